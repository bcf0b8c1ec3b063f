//! The rules of the COMARC/A manual (2012) and the COMARC/B manual (2014), as tables.
//!
//! Later editions add fields, which are left unchecked, and codes, which are accepted.

use std::sync::LazyLock;

pub(super) struct Manual {
    pub fields: Vec<FieldRule>,
    /// Tags, a subfield, and its values.
    pub values: &'static [(&'static str, char, Values)],
    /// The subfield that names the script of a heading.
    pub script: char,
}

pub(super) static AUTHORITY: LazyLock<Manual> = LazyLock::new(|| Manual {
    fields: field_rules(include_str!("authority.tsv")),
    values: AUTHORITY_VALUES,
    script: '7',
});

pub(super) static BIBLIOGRAPHIC: LazyLock<Manual> = LazyLock::new(|| Manual {
    fields: field_rules(include_str!("bibliographic.tsv")),
    values: BIBLIOGRAPHIC_VALUES,
    script: 's',
});

/// How often a field may occur.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Occurs {
    Once,
    Freely,
    /// Once for each script, which it then has to name.
    PerScript,
}

/// One field. Each string lists subfield codes or indicator values.
pub(super) struct FieldRule {
    pub tag: &'static str,
    pub occurs: Occurs,
    /// `#` is a blank. An indicator without values is not checked.
    pub indicators: [&'static str; 2],
    pub mandatory: &'static str,
    pub single: &'static str,
    pub repeatable: &'static str,
}

fn field_rules(table: &'static str) -> Vec<FieldRule> {
    let rule = |row: &'static str| {
        let mut cells = row.split('\t');
        let [tag, occurs, first, second, mandatory, single, repeatable] =
            std::array::from_fn(|_| cells.next().unwrap_or_default());
        let occurs = match occurs {
            "once" => Occurs::Once,
            "per script" => Occurs::PerScript,
            _ => Occurs::Freely,
        };
        FieldRule { tag, occurs, indicators: [first, second], mandatory, single, repeatable }
    };
    table.lines().skip(1).map(rule).collect()
}

/// What a subfield may hold.
pub(super) enum Values {
    /// One of these, which blanks divide.
    Listed(&'static str),
    Language,
    Country,
    Script,
    /// This many digits.
    Digits(usize),
    /// `YYYYMMDD`.
    Day,
    /// Four digits, with `?` for any that is unknown.
    Year,
    /// An ISSN, or one of COBISS's numbers of the same form.
    SerialNumber,
    /// The number that pairs two fields: 01 to 99.
    Pairing,
}

const NAME_FIELDS: &str = "200 210 400 410 500 510 700";
const RELATIONSHIPS: &str = "a b c d e f g h i j k l m n z \
    xxxc xxxd xxxe xxxg xxxh xxxj xxxk xxxl xxxm xxxn xxxp xxxq xxxs xxxt xxxz";

const AUTHORITY_VALUES: &[(&str, char, Values)] = {
    use Values::*;
    &[
        ("001", 'a', Listed("c d n r")),
        ("001", 'b', Listed("x y z")),
        ("001", 'c', Listed("a b c e f h i j l")),
        ("001", 'g', Listed("3")),
        ("100", 'b', Listed("a c x")),
        ("100", 'c', Language),
        ("100", 'd', Listed("a b c d e f y")),
        ("100", 'g', Script),
        ("101", 'a', Language),
        ("102", 'a', Country),
        ("102", 'b', Listed("br cr cs fb ko rs sr vj")),
        ("106", 'a', Listed("0 1 2")),
        ("120", 'a', Listed("a b c u")),
        ("120", 'b', Listed("a b")),
        ("150", 'a', Listed("a b c d e f g h y z")),
        ("190 191", 'a', Digits(4)),
        ("190 191", 'b', Digits(2)),
        ("190 191", 'c', Digits(2)),
        ("400 410 500 510 915", '5', Listed(RELATIONSHIPS)),
        (NAME_FIELDS, '7', Script),
        (NAME_FIELDS, '9', Language),
        ("835 836", 'd', Day),
        ("990", 'a', Day),
    ]
};

const SERIAL_LINKS: &str = "225 410 411 421 422 430 431 434 435 436 440 441 444 445 446 447 452 \
    453 454 488";
const PAIRED: &str = "600 601 602 605 606 607 608 609 701 702 711 712 901 902 911 912 960 961 962 \
    965 966 967 968 969";

/// The mapping itself reports an unknown typology, role, country or language of the text.
const BIBLIOGRAPHIC_VALUES: &[(&str, char, Values)] = {
    use Values::*;
    &[
        ("001", 'a', Listed("c d i n p r")),
        ("001", 'b', Listed("a b c d e f g i j k l m r u")),
        ("001", 'c', Listed("a c d i m s")),
        ("001", 'd', Listed("0 1 2")),
        ("001", 'g', Listed("1 2 3")),
        ("001", 'h', Listed("i n")),
        ("011", 'a', SerialNumber),
        ("011", 'c', SerialNumber),
        ("011", 'f', SerialNumber),
        ("011", 's', SerialNumber),
        ("100", 'b', Listed("a b c d e f g h i j k l")),
        ("100", 'c', Year),
        ("100", 'd', Year),
        ("100", 'h', Language),
        ("101", 'b', Language),
        ("101", 'c', Language),
        ("101", 'd', Language),
        ("101", 'g', Language),
        ("102", 'b', Listed("br cr cs fb ko rs sr vj")),
        ("115", 'a', Listed("a b c")),
        ("126", 'a', Listed("a b c d e f g h i j z")),
        ("200 225 330 510 541 610", 'z', Language),
        (SERIAL_LINKS, 'x', SerialNumber),
        (PAIRED, '6', Pairing),
        ("700 701 702 904", 's', Script),
        ("900 901 902 904", '9', Language),
    ]
};

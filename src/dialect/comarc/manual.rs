//! The rules of the COMARC/A manual (2012), as tables.
//!
//! Later editions add fields, which are left unchecked, and codes, which are accepted.

/// How often a field may occur.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Occurs {
    Once,
    Freely,
    /// Once for each script, which `$7` then has to name.
    PerScript,
}

/// One field. Each string lists subfield codes or indicator values.
pub(super) struct FieldRule {
    pub tag: &'static str,
    pub occurs: Occurs,
    pub indicators: [&'static str; 2],
    pub mandatory: &'static str,
    pub single: &'static str,
    pub repeatable: &'static str,
}

const fn field(
    tag: &'static str,
    occurs: Occurs,
    indicators: [&'static str; 2],
    mandatory: &'static str,
    single: &'static str,
    repeatable: &'static str,
) -> FieldRule {
    FieldRule { tag, occurs, indicators, mandatory, single, repeatable }
}

const NONE: [&str; 2] = [" ", " "];
pub(super) const PERSON: [&str; 2] = [" ", "01"];
const BODY: [&str; 2] = ["01", "012"];

pub(super) const FIELDS: &[FieldRule] = {
    use Occurs::*;
    &[
        field("001", Once, NONE, "abc", "abcgx", ""),
        field("035", Freely, NONE, "", "a", "z"),
        field("100", Once, NONE, "bcg", "bcdg", ""),
        field("101", Once, NONE, "", "", "a"),
        field("102", Once, NONE, "", "", "ab"),
        field("106", Once, NONE, "", "a", ""),
        field("120", Once, NONE, "b", "ab", ""),
        field("150", Once, NONE, "", "ab", ""),
        field("152", Once, NONE, "", "ab", ""),
        field("190", Once, ["01", "01"], "", "abc", ""),
        field("191", Once, ["01", "01"], "", "abc", ""),
        field("200", PerScript, PERSON, "a", "abdfr79", "c"),
        field("210", PerScript, BODY, "a", "adfgh79", "bce"),
        field("300", Freely, ["01", " "], "", "a", ""),
        field("320", Once, NONE, "", "", "a"),
        field("330", Freely, ["01", " "], "", "a", ""),
        field("340", Freely, NONE, "", "a", ""),
        field("400", Freely, PERSON, "a", "abdf579", "c"),
        field("410", Freely, BODY, "a", "adfgh579", "bce"),
        field("500", Freely, PERSON, "a", "abdf3579", "c"),
        field("510", Freely, BODY, "a", "adfgh3579", "bce"),
        field("686", Freely, NONE, "", "a2", ""),
        field("700", Freely, PERSON, "a", "abdf379", "c"),
        field("810", Freely, NONE, "", "ab", ""),
        field("815", Once, NONE, "", "", "a"),
        field("820", Freely, NONE, "", "", "a"),
        field("830", Freely, NONE, "", "", "a"),
        field("835", Freely, NONE, "d", "d", "ab"),
        field("836", Freely, NONE, "d", "bd", ""),
        field("856", Freely, [" 012347", " 0128"], "", "hjklnopqruy", "abcdfgimstvwxz"),
        field("911", Once, NONE, "", "bc", "a"),
        field("915", Freely, PERSON, "", "abdf5", "c"),
        field("916", Freely, NONE, "", "x", ""),
        field("990", Freely, NONE, "n", "an", "b"),
        field("992", Once, NONE, "", "b", ""),
    ]
};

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
}

const NAME_FIELDS: &str = "200 210 400 410 500 510 700";
const RELATIONSHIPS: &str = "a b c d e f g h i j k l m n z \
    xxxc xxxd xxxe xxxg xxxh xxxj xxxk xxxl xxxm xxxn xxxp xxxq xxxs xxxt xxxz";

/// Tags, a subfield, and its values.
pub(super) const VALUES: &[(&str, char, Values)] = {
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

//! Countries by ISO 3166 code or by name, former states included.

use crate::frad::{Attribute, Code, Text, Value};

/// States that ISO 3166-1 does not list, under their codes of two, three and four letters.
const UNLISTED: &[(&str, &str)] = &[
    ("CS", "Czechoslovakia, or Serbia and Montenegro"),
    ("CSK CSHH", "Czechoslovakia"),
    ("DD DDR DDDE", "German Democratic Republic"),
    ("SCG CSXX", "Serbia and Montenegro"),
    ("SU SUN SUHH", "Soviet Union"),
    ("XK XKS XKX QV", "Kosovo"),
    ("YU YUG YUCS", "Yugoslavia"),
    ("AAAT", "Austria (to 1918)"),
    ("DXDE", "German Reich"),
];

/// Headings of the Library of Congress that are not the country's ISO name.
const HEADINGS: &[(&str, &str)] = &[
    ("Burma", "MM"),
    ("Czech Republic", "CZ"),
    ("Georgia (Republic)", "GE"),
    ("Great Britain", "GB"),
    ("Korea (North)", "KP"),
    ("Korea (South)", "KR"),
    ("Russia (Federation)", "RU"),
    ("Turkey", "TR"),
    ("U.S.", "US"),
];
/// As headings, these are a state of the United States, an empire and two regions.
const NOT_THE_COUNTRY: &[&str] = &["Georgia", "Russia", "Palestine", "Micronesia"];

/// How MARC's geographic area codes begin, where that is a country.
const AREAS: &str = "\
    e-aa:AL e-an:AD e-au:AT e-be:BE e-bn:BA e-bu:BG e-bw:BY e-ci:HR e-cs:CSK e-dk:DK e-er:EE \
    e-fi:FI e-fr:FR e-ge:DD e-gi:GI e-gr:GR e-gx:DE e-hu:HU e-ic:IS e-ie:IE e-it:IT e-kv:XK \
    e-lh:LI e-li:LT e-lu:LU e-lv:LV e-mc:MC e-mm:MT e-mo:ME e-mv:MD e-ne:NL e-no:NO e-pl:PL \
    e-po:PT e-rb:RS e-rm:RO e-ru:RU e-sm:SM e-sp:ES e-sw:SE e-sz:CH e-uk:GB e-un:UA e-vc:VA \
    e-xn:MK e-xo:SK e-xr:CZ e-xv:SI a-af:AF a-ai:AM a-aj:AZ a-ba:BH a-bg:BD a-br:MM a-bt:BT \
    a-bx:BN a-cb:KH a-cc:CN a-ce:LK a-ch:TW a-cy:CY a-em:TL a-gs:GE a-ii:IN a-io:ID a-iq:IQ \
    a-ir:IR a-is:IL a-ja:JP a-jo:JO a-kg:KG a-kn:KP a-ko:KR a-ku:KW a-kz:KZ a-le:LB a-ls:LA \
    a-mk:OM a-mp:MN a-my:MY a-np:NP a-ph:PH a-pk:PK a-pp:PG a-qa:QA a-si:SG a-su:SA a-sy:SY \
    a-ta:TJ a-th:TH a-tk:TM a-ts:AE a-tu:TR a-uz:UZ a-vt:VN a-ye:YE f-ae:DZ f-ao:AO f-bd:BI \
    f-bs:BW f-cd:TD f-cf:CG f-cg:CD f-cm:CM f-cx:CF f-dm:BJ f-ea:ER f-eg:GQ f-et:ET f-ft:DJ \
    f-gh:GH f-gm:GM f-go:GA f-gv:GN f-iv:CI f-ke:KE f-lb:LR f-lo:LS f-ly:LY f-mg:MG f-ml:ML \
    f-mr:MA f-mu:MR f-mw:MW f-mz:MZ f-ng:NE f-nr:NG f-pg:GW f-rh:ZW f-rw:RW f-sa:ZA f-sd:SS \
    f-sf:ST f-sg:SN f-sj:SD f-sl:SL f-so:SO f-sq:SZ f-sx:NA f-tg:TG f-ti:TN f-tz:TZ f-ua:EG \
    f-ug:UG f-uv:BF f-za:ZM n-cn:CA n-mx:MX n-us:US ncbh:BZ nccr:CR nces:SV ncgt:GT ncho:HN \
    ncnq:NI ncpn:PA nwcu:CU nwdr:DO nwht:HT nwjm:JM s-ag:AR s-bl:BR s-bo:BO s-ck:CO s-cl:CL \
    s-ec:EC s-gy:GY s-pe:PE s-py:PY s-sr:SR s-uy:UY s-ve:VE u-at:AU u-nz:NZ";

/// The attribute that states a country: its code, or its name if it has no code today.
pub fn iso_country(code: &str) -> Option<(Attribute, Value)> {
    let code = code.trim().to_ascii_uppercase();
    if let Some((_, name)) = UNLISTED.iter().find(|row| row.0.split(' ').any(|c| c == code)) {
        return Some((Attribute::CountryName, Value::Text(Text::plain(*name))));
    }
    let country = rust_iso3166::from_alpha2(&code).or_else(|| rust_iso3166::from_alpha3(&code))?;
    Some((Attribute::Country, Value::Code(Code::Country(country.alpha2.to_owned()))))
}

/// The same for a code that may have a continent before it, as in the GND, or a region after it:
/// `XA-DE-BY`, `US-NY`.
pub fn country_of_area(code: &str) -> Option<(Attribute, Value)> {
    let is_continent = |part: &&str| part.len() == 2 && part.starts_with('X');
    iso_country(code.trim().split('-').find(|part| !is_continent(part))?)
}

/// The same for the country that a geographic area code of MARC lies in: `e-bu---`, `n-us-ct`.
pub fn country_of_marc_area(code: &str) -> Option<(Attribute, Value)> {
    let start = code.trim().get(..4)?;
    iso_country(AREAS.split(' ').find_map(|row| row.strip_prefix(start)?.strip_prefix(':'))?)
}

/// The same for a country's English name or heading. What is not recognized stays a name.
pub fn named_country(name: &str) -> (Attribute, Value) {
    let heading = HEADINGS.iter().find(|row| row.0 == name).map(|row| Code::Country(row.1.into()));
    match heading.or_else(|| Code::country_named(name)) {
        Some(code) if !NOT_THE_COUNTRY.contains(&name) => (Attribute::Country, Value::Code(code)),
        _ => (Attribute::CountryName, Value::Text(Text::plain(name))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coded(code: &str) -> (Attribute, Value) {
        (Attribute::Country, Value::Code(Code::Country(code.to_owned())))
    }

    fn named(name: &str) -> (Attribute, Value) {
        (Attribute::CountryName, Value::Text(Text::plain(name)))
    }

    #[test]
    fn codes_of_either_length_are_one_country() {
        assert_eq!(iso_country("bgr"), Some(coded("BG")));
        assert_eq!(iso_country("BG"), Some(coded("BG")));
        assert_eq!(iso_country("yug"), Some(named("Yugoslavia")));
        assert_eq!(iso_country("XX"), None);
    }

    #[test]
    fn a_continent_or_region_is_not_the_country() {
        assert_eq!(country_of_area("XA-DE-BY"), Some(coded("DE")));
        assert_eq!(country_of_area("XA-DDDE"), Some(named("German Democratic Republic")));
        assert_eq!(country_of_area("XK"), None);
        assert_eq!(country_of_marc_area("n-us-ct"), Some(coded("US")));
        assert_eq!(country_of_marc_area("e------"), None);
    }

    #[test]
    fn only_an_unmistakable_name_becomes_a_code() {
        assert_eq!(named_country("United States"), coded("US"));
        assert_eq!(named_country("Georgia (Republic)"), coded("GE"));
        assert_eq!(named_country("Georgia"), named("Georgia"));
        assert_eq!(named_country("England"), named("England"));
    }
}

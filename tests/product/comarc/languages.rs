//! Pages in Cyrillic languages show no English.

use super::{Catalogue, between, described, words};
use crate::support::records::record;

/// Every record's own text is Cyrillic, so any word in Latin letters is ours.
fn catalogue() -> Catalogue {
    let coded = |number: usize, (level, table): (char, char)| {
        let use_as_subject = number % 3;
        format!(
            "000 ## $x{number}\n001 ## $an$bx$cb\n100 ## $b{}$cbul$d{table}$gca\n101 ## $asla$aarm
102 ## $ayug$bvj$anpl\n106 ## $a{use_as_subject}\n150 ## $a{level}\n152 ## $aRAKK
210 02 $aДружество {number}\n510 02 $5n$aСъюз\n\n",
            ['a', 'c'][number % 2]
        )
    };
    let levels = "abcdefghy".chars().zip("bcdef".chars().cycle());
    let mut records: Vec<String> =
        levels.enumerate().map(|(at, codes)| coded(at + 1, codes)).collect();
    records.push(record(
        10,
        'a',
        "120 ## $aa\n200 #1 $aКосева$bАна$f1801-1880$r12345\n400 #0 $5l$aСестри",
    ));
    records.push(described(
        1,
        "$ap$bk$cc$d0$t2.16",
        "020 ## $b17\n116 ## $eaj\n130 ## $ae\n200 0# $aГрафики\n225 1# $aАлбуми\n317 ## $aДар.$550001
481 #1 $12000#$aРисунки\n514 1# $aОтпечатъци\n702 01 $310$aКосева$bАна$4919$4360",
    ));
    Catalogue::of(&records)
}

#[test]
fn coded_values_roles_and_names_of_codes_are_translated() {
    let catalogue = catalogue();
    let pages = (1..=10).map(|number| format!("/doc/auth/{number}?"));
    for path in pages.chain(["/doc/auth/bib/1?", "/browse?", "/search?q=1801&"].map(String::from)) {
        for language in ["bg", "sr"] {
            let text = words(&catalogue.html(&format!("{path}lang={language}")));
            let is_english =
                |word: &&str| word.len() > 2 && word.bytes().all(|b| b.is_ascii_lowercase());
            // The URI to cite is in Latin letters too.
            let shown = text.split(' ').filter(|word| !word.contains(['/', '=', '"']));
            let english: Vec<_> =
                shown.flat_map(|it| it.split([',', '(', ')'])).filter(is_english).collect();
            assert!(english.is_empty(), "{path} in {language}: {english:?}");
        }
    }
    let body = words(&catalogue.html("/doc/auth/1?lang=bg"));
    assert!(
        ["Непал", "Югославия", "славянски езици", "кирилица"].iter().all(|it| body.contains(it)),
        "{body}"
    );
    catalogue.states(&["a:1 nom:typeOfBody 'national government body'"]);
}

#[test]
fn the_switch_is_in_the_header_and_a_translation_says_who_made_it() {
    let catalogue = catalogue();
    let page = catalogue.server.get("/ontology?lang=sl", "text/html");
    let header = between(page.text(), "<header", "</header>");
    assert!(
        ["?lang=bg", "?lang=en", "?lang=sr"].iter().all(|link| header.contains(link)),
        "{header}"
    );
    assert!(between(page.text(), "<footer", "</footer>").contains("jezikovni model"));
    let bulgarian = catalogue.html("/ontology?lang=bg");
    assert!(bulgarian.contains("е свързано с") && !bulgarian.contains("lang=\"en\""));
}

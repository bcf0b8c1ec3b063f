//! References in the A to Z list. The phrases are those of COMARC/A's table for `$5`.

use super::{Catalogue, between, described, words};
use crate::support::eventually;
use crate::support::records::{body, person};

fn entries(catalogue: &Catalogue, query: &str) -> Vec<String> {
    let page = catalogue.html(&format!("/browse?{query}"));
    between(&page, "<ul class=\"entries\">", "</ul>").split("<li>").skip(1).map(words).collect()
}

#[test]
fn each_code_has_its_phrase_in_a_see_and_a_see_also_reference() {
    let phrases = [
        ('a', "по-късно име"),
        ('b', "предишно име"),
        ('d', "развитата форма"),
        ('e', "истинското име"),
        ('f', "псевдоним"),
        ('i', "светското име"),
        ('j', "името преди брака"),
        ('k', "името по мъж"),
        ('l', "истинските имена на авторите"),
        ('m', "духовното име"),
    ];
    let records = phrases.map(|(code, _)| {
        let traced = format!("400 #0 $5{code}$aВариант {code}\n500 #0 $5{code}$aБез запис {code}\n500 #0 $3r{code}$5{code}$aСъс запис {code}");
        person(code, &format!("200 #0 $aИме {code}\n{traced}")) + &person(format!("r{code}"), &format!("200 #0 $aСъс запис {code}"))
    });
    let listed = entries(&Catalogue::of(&records), "lang=bg");
    for (code, phrase) in phrases {
        for (from, see) in [("Вариант", "виж"), ("Без запис", "виж и"), ("Със запис", "виж и")]
        {
            let entry = format!("{from} {code} {see} под {phrase}: Име {code}");
            assert!(listed.contains(&entry), "{entry} is not in {listed:#?}");
        }
        // Only the record that traces a heading gives a reference from it.
        assert!(listed.contains(&format!("Име {code}")), "{listed:#?}");
    }
}

#[test]
fn a_suppressed_reference_is_not_listed_but_its_name_is_found() {
    let catalogue = Catalogue::of(&[
        described(1, "$an$by$ca", "200 #1 $aKos$bAna\n310 0# $aGlej$bRis, Ivo"),
        person(
            2,
            "200 #1 $aRis$bIvo\n400 #1 $5z0$aKos$bAna\n400 #1 $5e0$aSkrit\n500 #1 $33$5z0$aVuk$bJan\n500 #1 $5e0$aTajni",
        ),
        person(3, "200 #1 $aVuk$bJan\n500 #1 $32$5xxxg$aRis$bIvo"),
        body(4, "210 02 $aZavod"),
        body(5, "210 02 $aZavod$bArhiv"),
    ]);
    let expected = [
        "Kos, Ana see Ris, Ivo",
        "Ris, Ivo see also Vuk, Jan child",
        "Vuk, Jan",
        "Zavod",
        "Zavod. Arhiv",
    ];
    assert_eq!(entries(&catalogue, "lang=en"), expected);
    assert_eq!(catalogue.found("Skrit"), ["id/auth/2"]);
    assert_eq!(catalogue.found("Ris Ivo"), ["id/auth/2"], "a see-also reference is no name");
}

#[test]
fn a_reference_stays_with_its_record_among_namesakes_and_follows_its_heading() {
    let catalogue = Catalogue::of(&[
        body(1, "210 02 $aBanka"),
        body(2, "210 02 $aBanka"),
        body(3, "210 02 $aHranilnica\n510 02 $32$5a$aBanka"),
    ]);
    let page = catalogue.html("/browse");
    let referring = page.split("<li>").find(|entry| entry.contains("later name")).unwrap();
    assert!(
        referring.contains("/id/auth/2\"") && !referring.contains("/id/auth/1\""),
        "{referring}"
    );

    catalogue.library.import_text(&body(2, "210 02 $aPosojilnica"), &[]).exits(0);
    let expected = ["Banka", "Hranilnica", "Posojilnica see also under later name: Hranilnica"];
    eventually("the reference moves", || entries(&catalogue, "lang=en") == expected);
}

#[test]
fn the_list_opens_at_the_alphabet_of_the_page() {
    let catalogue = Catalogue::of(&[
        person(1, "200 #0 $aZala"),
        person(2, "200 #0 $aАна"),
        body(3, "210 02 $aMuzej"),
    ]);
    assert_eq!(entries(&catalogue, "lang=en"), ["Muzej", "Zala", "Ана"]);
    assert_eq!(entries(&catalogue, "lang=bg"), ["Ана"]);
    assert!(catalogue.html("/browse?lang=bg").contains("rel=\"prev\""));
    assert_eq!(entries(&catalogue, "lang=bg&kind=CorporateBody"), ["Muzej"]);
}

//! What the scripts add, and what works without them, in Chromium.

use serde_json::json;

use super::asking;
use crate::support::records::person;
use crate::support::{BASE, Browser, CONTROL, DOWN, ENTER, ESCAPE, Library, TAB};

#[test]
fn a_visitor_searches_follows_a_picture_and_runs_a_query() {
    for (width, with_scripts) in [(1200, true), (500, false)] {
        let Some(browser) = Browser::start(width, with_scripts) else { return };
        let library = Library::sample();
        let server = library.serve();
        browser.open(&server.origin);
        if with_scripts {
            browser.type_into("#q", "Ivan Minchov Vazov");
            assert!(
                browser
                    .text("//li[@role='option'][1][contains(., 'Минчов')]")
                    .starts_with("Вазов, Иван")
            );
            browser.type_into("#q", &[DOWN, ENTER].concat());
        } else {
            browser.type_into("#q", &["Ivan Minchov Vazov", ENTER].concat());
            browser.click(".hits a");
        }
        assert_eq!(browser.text("article h1"), "Вазов, Иван Минчов, 1850-1921");

        browser.click(&format!(
            "svg.{} a[href$='/auth/2']",
            if with_scripts { "wide" } else { "narrow" }
        ));
        assert_eq!(browser.text("//h1[contains(., 'Съба')]"), "Вазова, Съба, 1832-1912");

        browser.click("nav a[href$='/sparql']");
        browser.click(".editor button");
        assert!(browser.text("#results table").contains("Вазов"));
        assert!(browser.url().contains("/sparql?query=PREFIX"));
        browser.click("//aside//a[contains(., 'several people')]");
        browser.text("//table[contains(., 'Мормареви')]");
        assert_eq!(browser.errors(), json!([]));
    }
}

#[test]
fn the_editor_completes_terms_and_draws_a_network() {
    let Some(browser) = Browser::start(1200, true) else { return };
    let library = Library::sample();
    let server = library.serve();
    browser.open(&format!("{}{}", server.origin, asking("")));
    browser.clear("textarea");
    let type_in = |keys: &[&str]| browser.type_into("textarea", &keys.concat());

    type_in(&["SELECT ?source ?target { ?source a no"]);
    assert_eq!(browser.text("#query-suggestions [role=option] code"), "nom:");
    type_in(&[TAB, "Pers", DOWN]);
    assert_eq!(
        browser.text("textarea[aria-activedescendant] + ul [aria-selected=true] code"),
        "nom:Person"
    );
    type_in(&[ENTER, " ; nom:spous"]);
    browser.click("//li[@role='option']//code[. = 'nom:hasSpouse']");
    type_in(&["|nom:hasCh", ESCAPE]);
    browser.text("#query-suggestions[hidden]");
    type_in(&[CONTROL, " "]);
    type_in(&[TAB, " ?target } # nom:has"]);
    browser.text("#query-suggestions[hidden]");
    assert_eq!(
        browser.value("textarea"),
        "SELECT ?source ?target { ?source a nom:Person ; nom:hasSpouse|nom:hasChild ?target } # nom:has"
    );

    type_in(&[CONTROL, ENTER]);
    browser.text("#network svg path.tie[d]");
    assert_eq!(browser.count("#network path.tie"), browser.count("#results tbody tr"));
    browser.click("#network [data-zoom='1.5']");
    browser.click("#network [data-zoom='']");
    browser.click("#network a[href$='/id/auth/2'] circle");
    assert_eq!(browser.text("article h1"), "Вазова, Съба, 1832-1912");
    assert_eq!(browser.errors(), json!([]));
}

#[test]
fn a_long_list_unfolds_and_a_click_copies() {
    let variants: String = (10..40).map(|at| format!("\n400 #1 $aKoss$bJ{at}")).collect();
    let library = Library::of(&person(1, &format!("200 #1 $aKos & Co$bJan{variants}")));
    let server = library.serve();
    for with_scripts in [false, true] {
        let Some(browser) = Browser::start(500, with_scripts) else { return };
        browser.open(&format!("{}/doc/auth/1", server.origin));
        assert!(!browser.text("article").contains("Koss, J39"));
        browser.click(".fold summary");
        assert!(browser.text("article").contains("Koss, J39"));
        assert_eq!(browser.text("article").contains("Copy"), with_scripts);
        if with_scripts {
            for (place, text) in
                [("article", "Kos & Co, Jan"), ("aside", &format!("{BASE}id/auth/1"))]
            {
                browser.click(&format!("{place} .copy"));
                browser.text(&format!("//{place}//button[. = 'Copied']"));
                browser.clear("#q");
                browser.type_into("#q", &[CONTROL, "v"].concat());
                assert_eq!(browser.value("#q"), text);
                browser.type_into("#q", TAB);
            }
        }
    }
}

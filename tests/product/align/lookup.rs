//! Identifiers in the records, and `/lookup`.

use std::fs;

use super::{entity, marc21, record, same_as};
use crate::support::{Library, Server};

fn look_up(server: &Server, parameters: &[(&str, &str)]) -> (u16, String) {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish();
    let reply = server.get(&format!("/lookup?{query}"), "*/*");
    (reply.status, reply.header("location"))
}

#[test]
fn any_usual_spelling_leads_to_the_entity() {
    let library = Library::of(&marc21(
        1,
        "010 ## $an  79003362\n024 7# $a0000 0001 2099 9104$2isni\n024 7# $aQ5879$2wikidata\n024 7# $a118540239$2gnd\n\
         100 1# $aGoethe, Johann Wolfgang von,$d1749-1832",
    ));
    library.import_text(&record(2, "200 #1 $aCevc$bEmilijan$r02122"), &[]).exits(0);
    assert_eq!(
        same_as(&library, "1"),
        [
            "http://id.loc.gov/rwo/agents/n79003362",
            "http://www.wikidata.org/entity/Q5879",
            "https://isni.org/isni/0000000120999104",
        ]
    );
    let server = library.serve();
    let goethe = (303, "/id/auth/1".to_owned());
    for text in [
        "0000 0001 2099 9104",
        "ISNI 0000-0001-2099-9104",
        "http://www.isni.org/0000000120999104",
        "Q5879",
        "https://www.wikidata.org/wiki/Q5879",
        "n 79-3362",
        "https://id.loc.gov/authorities/names/n79003362.html",
        "goethe, johann wolfgang von (1749-1832)",
        &entity("1"),
    ] {
        assert_eq!(look_up(&server, &[("q", text)]), goethe, "{text}");
    }
    assert_eq!(look_up(&server, &[("wikidata", "q5879")]), goethe);
    assert_eq!(server.get("/lookup/isni/0000000120999104", "*/*").header("location"), goethe.1);
    assert_eq!(look_up(&server, &[("scheme", "researcher"), ("id", "02122")]).1, "/id/auth/2");
    for text in ["gnd:118540239", "viaf:5879", "Goethe"] {
        assert_eq!(look_up(&server, &[("q", text)]).0, 404, "{text}");
    }
    assert_eq!(look_up(&server, &[]).0, 400);
}

#[test]
fn two_claimants_are_offered_and_neither_is_chosen() {
    let claimant = |number, name| marc21(number, &format!("024 7# $a1001$2viaf\n100 1# $a{name}"));
    let library = Library::of(&[claimant(1, "Kos, Ana"), claimant(2, "Kos, <b>Anna")].concat());
    let server = library.serve();
    let reply = server.get("/lookup?q=viaf:1001", "application/json");
    assert_eq!((reply.status, reply.header("location").as_str()), (300, ""));
    assert!(reply.text().contains(&entity("1")) && reply.text().contains(&entity("2")));
    let page = server.get("/lookup?q=viaf:1001", "text/html");
    assert!(
        page.text().contains("href=\"/id/auth/2\"") && !page.text().contains("<b>"),
        "{}",
        page.text()
    );
}

#[test]
fn a_user_adds_a_scheme_with_a_row() {
    let library = Library::of(&marc21(1, "024 7# $aA17$2staff\n100 1# $aKos, Ana"));
    assert_eq!(same_as(&library, "1"), [""; 0]);
    fs::write(
        library.data().join("schemes.tsv"),
        "scheme\tthing\nStaff\thttps://other.example/staff/{id}#me\n",
    )
    .unwrap();
    assert_eq!(same_as(&library, "1"), ["https://other.example/staff/A17#me"]);
    assert_eq!(look_up(&library.serve(), &[("q", "staff:A17")]).1, "/id/auth/1");
}

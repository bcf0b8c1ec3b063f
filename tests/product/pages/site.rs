//! The pages about the site: dumps, changes and privacy, and what the settings add to every page.

use super::{BROWSER, JAVA, lacks, page, shows};
use crate::support::Library;
use crate::support::records::{person, publication};

#[test]
fn a_browser_gets_pages_of_dumps_and_changes_and_a_program_gets_json() {
    let persons: String =
        (1..=150).map(|at| person(at, &format!("200 #1 $aKos$bJan {at}"))).collect();
    let library = Library::of(&(persons + &person(151, "200 #1 $aSkrivnik$bUrh$f1980-")));
    library.run(&["erase", "151", "--yes"]).exits(0);
    let server = library.serve();
    for path in ["/dumps", "/changes", "/changes?after=0"] {
        for accept in [BROWSER, "*/*", "application/json, text/html", JAVA[0], JAVA[1]] {
            let reply = server.get(path, accept);
            let expected = if accept == BROWSER { "text/html" } else { "json" };
            assert!(reply.header("content-type").contains(expected), "{path} for {accept}");
            assert!(
                reply.header("vary").split(", ").any(|name| name.eq_ignore_ascii_case("accept"))
            );
        }
    }
    shows(&page(&server, "/dumps", 200), &["href=\"/dumps/nomina.nt.gz\"", "SHA256SUMS", "Gephi"]);
    let (latest, first) = (page(&server, "/changes", 200), page(&server, "/changes?after=0", 200));
    shows(&latest, &["Kos, Jan 150<", "auth/151", "Older"]);
    lacks(&latest, &["Skrivnik", "Kos, Jan 1<", "Newer"]);
    shows(&first, &["Kos, Jan 1<", "Newer"]);
    assert!(first.find("Kos, Jan 2<") < first.find("Kos, Jan 1<"));
    page(&server, "/changes?after=99999", 404);
    assert_eq!(server.get("/changes?format=json", BROWSER).json()["type"], "OrderedCollection");
}

#[test]
fn the_privacy_notice_follows_the_policy_and_names_the_contact() {
    let library = Library::new();
    library.set("contact = 'names@example.org'\n[policy]\npublish = ['gender']\nlifespan = 95");
    library.import_text(&(person(1, "200 #1 $aKos") + &person(2, "200 #1 $aKos")), &[]).exits(0);
    let server = library.serve();
    let notice = page(&server, "/privacy", 200);
    let (published, withheld) = notice.split_once("id=\"withheld\"").unwrap();
    shows(published, &["erasure", "href=\"mailto:names@example.org\"", "the gender of"]);
    shows(withheld, &["biographical notes", "95 years"]);
    lacks(withheld, &["the gender of"]);
    for (language, erasure) in [("bg", "изтриване"), ("sl", "izbris"), ("sr", "брисање")]
    {
        shows(&page(&server, &format!("/privacy?lang={language}"), 200), &[erasure]);
    }
    for (path, status) in [
        ("/", 200),
        ("/doc/auth/1", 200),
        ("/sparql", 200),
        ("/lookup?q=Kos", 300),
        ("/nowhere", 404),
    ] {
        shows(&page(&server, path, status), &["href=\"/privacy\"", "mailto:names@example.org"]);
    }
}

#[test]
fn a_library_gives_its_own_notice_and_links_to_its_catalogue() {
    let library = Library::of(&(person("a&1", "200 #1 $aKos") + &publication(7, "200 0# $aPesmi")));
    library.import_text(&person(1, "200 #1 $aVran"), &["--source", "other"]).exits(0);
    library.set(
        "privacy_notice.en = \"Ask <us>.\\n\\nWe answer.\"\n\
         privacy_notice.bg = 'https://example.org/лични'\n\
         catalogue.auth.authority = 'https://opac.example.org/find?author={id}'\n\
         catalogue.auth.bibliographic = 'https://opac.example.org/record/{id}'",
    );
    let server = library.serve();
    let notice = page(&server, "/privacy?lang=sl", 200);
    shows(&notice, &["lang=\"en\">Ask &#60;us&#62;.</bdi></p>", "We answer."]);
    lacks(&notice, &["izbris"]);
    let elsewhere = server.get("/privacy?lang=bg", BROWSER);
    assert_eq!(elsewhere.header("location"), "https://example.org/%D0%BB%D0%B8%D1%87%D0%BD%D0%B8");
    shows(
        &page(&server, "/doc/auth/a%261", 200),
        &["\"https://opac.example.org/find?author=a%261\""],
    );
    shows(&page(&server, "/doc/auth/bib/7", 200), &["\"https://opac.example.org/record/7\""]);
    lacks(&page(&server, "/doc/other/1", 200), &["opac.example.org"]);
}

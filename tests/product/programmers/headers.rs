//! The W3C draft "Content Negotiation by Profile".

use std::collections::BTreeMap;

use crate::support::records::{person, retired};
use crate::support::{BASE, Library, Reply};

const SKOS: &str = "http://www.w3.org/2004/02/skos/core";

type Link = (String, BTreeMap<String, String>);

/// The targets and attributes of a reply's links of one relation.
fn links(reply: &Reply, relation: &str) -> Vec<Link> {
    let read = |link: &str| {
        let (target, attributes) = link.trim_start_matches('<').split_once('>').unwrap();
        let pairs = attributes.split("; ").filter_map(|pair| pair.split_once('='));
        let pairs =
            pairs.map(|(name, value)| (name.to_owned(), value.trim_matches('"').to_owned()));
        (target.to_owned(), pairs.collect::<BTreeMap<_, _>>())
    };
    let header = reply.header("link");
    let all = header.split(", <").filter(|link| !link.is_empty()).map(read);
    all.filter(|(_, attributes)| attributes["rel"] == relation).collect()
}

fn targets(reply: &Reply, relation: &str) -> Vec<String> {
    links(reply, relation).into_iter().map(|(target, _)| target).collect()
}

#[test]
fn a_document_links_to_its_licence_its_canonical_address_and_true_alternatives() {
    let library = Library::of(&(person(1, "200 #1 $aKos") + &retired(2, &[], "200 #1 $aPen")));
    library.set("licence = 'https://example.org/лиценз'");
    let server = library.serve();
    let licence = ["https://example.org/%D0%BB%D0%B8%D1%86%D0%B5%D0%BD%D0%B7"];
    for (path, count) in
        [("1", 8), ("1.html", 8), ("1.json", 8), ("1.rdf?profile=ifla", 8), ("1?_profile=alt", 18)]
    {
        let reply = server.get(&format!("/doc/auth/{path}"), "*/*");
        assert_eq!(targets(&reply, "canonical"), [format!("{BASE}doc/auth/1")], "{path}");
        assert_eq!(links(&reply, "alternate").len(), count, "{path}");
        for (target, said) in links(&reply, "alternate") {
            let other = server.get(&target, "image/png");
            assert!(other.header("content-type").starts_with(&said["type"]), "{target}");
            assert_eq!(targets(&other, "profile"), Vec::from_iter(said.get("formats").cloned()));
            assert_eq!(targets(&other, "license"), licence);
            assert_eq!(targets(&other, "describes"), [format!("{BASE}id/auth/1")]);
        }
        let head: usize =
            reply.headers.iter().map(|(name, value)| name.as_str().len() + value.len() + 4).sum();
        assert!(head < 3600, "{path}: a proxy takes 4096 bytes, and this has {head}");
    }
    let canonical = &links(&server.get("/doc/auth/1.nt?version=1", "*/*"), "canonical")[0];
    assert_eq!(canonical.0, format!("{BASE}doc/auth/1?version=1"));
    assert_eq!(
        [&canonical.1["type"], &canonical.1["formats"]],
        ["text/turtle", &format!("{BASE}ontology")]
    );
    let dump = server.get("/dumps/nomina.nt.gz", "*/*").header("location");
    for path in ["/id/auth/2", "/doc/auth/2", "/terms", "/scheme", &dump] {
        assert_eq!(targets(&server.get(path, "*/*"), "license"), licence, "{path}");
    }
}

#[test]
fn a_profile_is_asked_for_by_header_or_parameter_and_by_iri_or_token() {
    let library = Library::of(&person(1, "200 #1 $aKos"));
    library.set("licence = \"A name\\r\\nSet-Cookie: x\"");
    let server = library.serve();
    let ask =
        |path: &str, wish: &str| server.request("GET", path, &[("Accept-Profile", wish)], b"");
    let own = format!("{BASE}ontology");
    for (query, wish, profile) in [
        (
            "",
            "<urn:x>, <http://schema.org/>;q=0.5, <http://www.w3.org/2004/02/skos/core>;q=0.8",
            SKOS,
        ),
        ("", "skos", SKOS),
        ("", "<urn:x>", &own),
        ("?_profile=skos", "schema", SKOS),
        ("?_profile=other,%3Chttp://schema.org/%3E,skos", "ifla", "http://schema.org/"),
        ("?_profile=other", "*", &own),
    ] {
        let reply = ask(&format!("/doc/auth/1{query}"), wish);
        assert_eq!(targets(&reply, "profile"), [profile], "{query} {wish}");
        assert_eq!(reply.header("content-profile"), format!("<{profile}>"));
        assert_eq!(reply.text().contains("skos:Concept"), profile == SKOS);
        assert!(targets(&reply, "license").is_empty() && reply.header("set-cookie").is_empty());
    }
    assert_eq!(targets(&ask("/id/auth/1", "skos"), "profile"), [SKOS]);
    let by_type = server.get("/doc/auth/1?_mediatype=image/png,application/rdf+xml", "text/turtle");
    assert_eq!(by_type.header("content-type"), "application/rdf+xml");
    assert_eq!(targets(&server.get("/doc/auth/1?_profile=skos", "text/html"), "profile"), [SKOS]);

    let list = server.get("/doc/auth/1?_profile=alt", "*/*");
    let (tokens, body) = (links(&list, "type"), list.json());
    assert_eq!(tokens.len(), 4);
    for ((class, said), listed) in tokens.iter().zip(body["profiles"].as_array().unwrap()) {
        assert_eq!(class, "http://www.w3.org/ns/dx/prof/Profile");
        assert_eq!([&listed["token"], &listed["uri"]], [said["token"].as_str(), &said["anchor"]]);
        assert_eq!(
            targets(&ask("/doc/auth/1", &said["token"]), "profile"),
            [said["anchor"].as_str()]
        );
    }
}

//! `SERVICE`, against endpoints that the tests start on loopback.

use std::process::Command;

use rustls::ServerConfig;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use super::remote::{Remote, reply, result};
use super::{JSON, library_with, rows, server_with};
use crate::support::records::person;
use crate::support::{BASE, Library, Run, peer};

const ONE_ROW: &str =
    r#"{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"literal","value":"far"}}]}}"#;

fn redirecting_to(other: &Remote) -> Remote {
    Remote::replying(reply("307 Temporary Redirect", &format!("Location: {}", other.url), ""))
}

fn marked(status: &str, header: &str) -> Remote {
    Remote::replying(reply(status, &format!("Content-Type: {JSON}\r\n{header}"), ONE_ROW))
}

#[test]
fn an_endpoint_that_is_not_listed_is_never_called() {
    let remote = Remote::replying(result(ONE_ROW));
    let url = &remote.url;
    for settings in
        [String::new(), format!("services = ['{url}/other', '{}']", url.trim_end_matches('q'))]
    {
        let (server, _library) = server_with(&settings);
        for query in [
            remote.query(),
            format!("ASK {{ FILTER EXISTS {{ SERVICE <{url}> {{ ?s ?p ?x }} }} }}"),
            format!("SELECT * {{ FILTER NOT EXISTS {{ SERVICE <{url}> {{ ?s ?p ?x }} }} }}"),
            format!(
                "SELECT * {{ VALUES ?e {{ <{url}> }} LATERAL {{ SERVICE ?e {{ ?s ?p ?x }} }} }}"
            ),
        ] {
            let reply = server.sparql(&query, JSON);
            assert!(
                reply.status == 403 && reply.text().contains("sparql.services"),
                "{query}: {}",
                reply.text()
            );
        }
        assert!(server.ask(&format!("SERVICE SILENT <{url}> {{ ?s ?p ?x }}")));
        assert_eq!(
            server.sparql(&format!("ASK FROM <{url}> {{ ?s ?p ?o }}"), JSON).json()["boolean"],
            false
        );
    }
    assert_eq!(remote.calls(), 0);
}

#[test]
fn a_redirect_is_followed_only_to_a_listed_endpoint() {
    let (listed, unlisted) = (Remote::replying(result(ONE_ROW)), Remote::replying(result(ONE_ROW)));
    let (to_listed, to_unlisted) = (redirecting_to(&listed), redirecting_to(&unlisted));
    let (server, _library) =
        server_with(&format!("services = {:?}", [&listed.url, &to_listed.url, &to_unlisted.url]));
    assert_eq!(server.sparql(&to_listed.query(), "text/csv").text(), "x\r\nfar\r\n");
    assert_eq!(server.sparql(&to_unlisted.query(), JSON).status, 403);
    assert_eq!((to_unlisted.calls(), unlisted.calls()), (1, 0));
}

#[test]
fn a_failing_endpoint_is_not_taken_for_an_empty_one() {
    let remotes = [
        Remote::replying(reply("500 Internal Server Error", "Server: test", "")),
        Remote::replying(reply("200 OK", "Content-Type: text/html", "<p>Log in")),
        Remote::replying(result(&ONE_ROW[..ONE_ROW.len() - 3])),
        marked("200 OK", "X-SPARQL-MaxRows: 1"),
        marked("200 OK", "X-SQL-State: S1TAT"),
        marked("206 Partial Content", "Server: test"),
        marked("429 Too Many Requests", "Retry-After: 3600"),
    ];
    let (server, _library) =
        server_with(&format!("services = {:?}", remotes.each_ref().map(|remote| &remote.url)));
    for remote in &remotes {
        let reply = server.sparql(&remote.query(), JSON);
        assert!(reply.status == 502 && reply.text().contains(&remote.url), "{}", reply.text());
        assert_eq!(remote.calls(), 1);
        let service = format!("<{}> {{ ?s ?p ?x }}", remote.url);
        let hidden = format!("ASK {{ FILTER NOT EXISTS {{ SERVICE {service} FILTER(?x = 1) }} }}");
        assert_eq!(server.sparql(&hidden, JSON).status, 502);
        assert!(server.ask(&format!("SERVICE SILENT {service} FILTER(!BOUND(?x))")));
    }
}

#[test]
fn one_nomina_joins_with_another() {
    let (other, _theirs) = server_with("");
    let endpoint = format!("{}/sparql", other.origin);
    let ours = library_with(&format!("services = ['{endpoint}']"));
    let query = format!(
        "SELECT ?died {{ ?who nom:birthYear 1850 SERVICE <{endpoint}> {{ ?who nom:deathYear ?died }} }}"
    );
    assert_eq!(ours.run(&["query", &query, "--format", "tsv"]).exits(0).stdout, "?died\n1921\n");
}

#[test]
fn a_service_that_is_no_web_address_is_a_mistake_in_the_settings() {
    library_with("services = ['query.example.org']")
        .run(&["query", "ASK {}"])
        .exits(2)
        .says("not an http or https");
}

#[test]
fn a_request_to_wait_is_honoured() {
    let remote = Remote::start(None, |earlier, _| match earlier {
        0 => reply("429 Too Many Requests", "Retry-After: 0", ""),
        _ => result(ONE_ROW),
    });
    let (server, _library) = server_with(&format!("services = ['{}']", remote.url));
    assert_eq!((rows(&server, &remote.query()), remote.calls()), ("far".to_owned(), 2));
}

#[test]
fn the_endpoint_is_asked_the_question_as_it_was_written() {
    let remote = Remote::holding("<urn:a> <urn:n> 2, 3 . <urn:b> <urn:n> 10 .");
    let (server, _library) = server_with(&format!("services = ['{}']", remote.url));
    for (pattern, expected) in [
        ("<urn:b> <urn:n> ?n BIND((?n + 2) * 3 AS ?x)", "36"),
        ("<urn:b> <urn:n> ?n BIND(?n - (4 - 1) AS ?x)", "7"),
        ("<urn:b> <urn:n> ?n BIND(-(?n + 1) AS ?x)", "-11"),
        ("?s <urn:n> ?x FILTER(!(?x != 3))", "3"),
        ("{ ?s <urn:n> ?x FILTER(!BOUND(?y)) } BIND(1 AS ?y) FILTER(?x > 3)", "10"),
        (
            "SELECT (SUM((?n + 1) * 2) AS ?x) { ?s <urn:n> ?n } GROUP BY ?s HAVING(COUNT(*) > 1)",
            "14",
        ),
    ] {
        let query = format!("SELECT ?x {{ SERVICE <{}> {{ {pattern} }} }}", remote.url);
        assert_eq!(rows(&server, &query), expected, "{pattern}");
    }
}

#[test]
fn bindings_go_in_batches_and_no_request_is_made_twice() {
    // We have persons born from 1001 to 1450. They know of the even years from 1000 to 1998.
    let persons = (1001..=1450).map(|year| person(year, &format!("200 #1 $aKos$f{year}-")));
    let library = Library::of(&persons.collect::<String>());
    let events = (1000..2000).step_by(2).map(|year| format!("[] <urn:year> {year} . "));
    let remote = Remote::holding(&events.collect::<String>());
    library.set(&format!("[sparql]\nservices = ['{}']", remote.url));
    let (server, url) = (library.serve(), &remote.url);
    let service = format!("SERVICE <{url}> {{ ?event <urn:year> ?year }}");
    for (rest, counts, requests) in [
        (service.clone(), "225,225", 3),
        (format!("OPTIONAL {{ {service} }}"), "450,225", 3),
        (format!("{service} FILTER(?year <= 1010 && isBlank(?event))"), "5,5", 1),
        (format!("FILTER(?year > 3000) {service}"), "0,0", 0),
        (format!("FILTER(?year <= 1005) FILTER EXISTS {{ {service} }}"), "2,0", 1),
        (format!("FILTER(?year <= 1005) FILTER NOT EXISTS {{ {service} }}"), "3,0", 1),
        (format!("FILTER(?year <= 1005) MINUS {{ {service} }}"), "3,0", 1),
        (
            format!("FILTER(?year <= 1005) BIND(EXISTS {{ {service} }} AS ?is) FILTER(?is)"),
            "2,0",
            1,
        ),
        (format!("{{ {service} }} UNION {{ {service} }}"), "450,225", 1),
        (service.replace("SERVICE", "SERVICE SILENT"), "225,225", 3),
    ] {
        let before = remote.calls();
        let query = format!(
            "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?event) AS ?events) {{ ?who nom:birthYear ?year {rest} }}"
        );
        assert_eq!(
            (rows(&server, &query), remote.calls() - before),
            (counts.into(), requests),
            "{rest}"
        );
    }
    assert!(remote.asked()[..3].iter().all(|asked| asked.query.contains("VALUES")));
}

#[test]
fn the_user_agent_carries_the_contact_or_else_the_base() {
    let remote = Remote::replying(result(ONE_ROW));
    let library = library_with("");
    for (setting, contact) in [("", BASE), ("contact = 'names@example.org'", "names@example.org")] {
        library.set(&format!("{setting}\n[sparql]\nservices = ['{}']", remote.url));
        library.run(&["query", &remote.query()]).exits(0);
        let agent = remote.asked().pop().unwrap().user_agent;
        assert!(
            agent.starts_with("Nomina/") && agent.ends_with(&format!("({contact})")),
            "{agent}"
        );
    }
}

#[test]
fn tls_trusts_the_authorities_of_the_system() {
    let Some(openssl) = peer("openssl") else { return };
    let library = library_with("");
    let (certificate, key) = (library.path("certificate.pem"), library.path("key.pem"));
    let arguments = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test \
                     -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -out";
    let mut make = Command::new(openssl);
    Run::of(make.args(arguments.split(' ')).arg(&certificate).arg("-keyout").arg(&key)).exits(0);
    #[expect(deprecated, reason = "it is the provider that the product is built with")]
    let tls = ServerConfig::builder_with_provider(rustls::crypto::ring::default_provider().into());
    let tls =
        tls.with_safe_default_protocol_versions().unwrap().with_no_client_auth().with_single_cert(
            vec![CertificateDer::from_pem_file(&certificate).unwrap()],
            PrivateKeyDer::from_pem_file(key).unwrap(),
        );
    let remote = Remote::start(Some(tls.unwrap()), |_, _| result(ONE_ROW));
    library.set(&format!("[sparql]\nservices = ['{}']", remote.url));
    let mut query = library.command(&["query", &remote.query()]);
    Run::of(&mut query).exits(2).says("certificate");
    assert!(Run::of(query.env("SSL_CERT_FILE", certificate)).exits(0).stdout.contains("far"));
}

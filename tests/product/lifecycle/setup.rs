//! Settings, tables and shapes that are broken.

use std::fs;

use crate::support::records::person;
use crate::support::{Library, Server, eventually};

const LIVING: &str = "190 11 $a1974$b03$c21\n200 #1 $aPotok$bIva";

fn health(server: &Server) -> (u16, String) {
    let reply = server.get("/health", "*/*");
    let body: serde_json::Value = serde_json::from_str(reply.text()).unwrap();
    (reply.status, body["status"].as_str().unwrap().to_owned())
}

#[test]
fn a_broken_file_shows_and_stops_no_reading_and_no_backup() {
    let library = Library::of(&person(1, LIVING));
    fs::create_dir(library.data().join("shapes")).unwrap();
    for (file, kind) in
        [("nomina.toml", "settings"), ("shapes/own.ttl", "shapes"), ("schemes.tsv", "tables")]
    {
        let (path, running) = (library.data().join(file), library.serve());
        fs::write(&path, "this is [ not\tright\nnor\tthis").unwrap();
        let servers = [running, library.serve()];
        for server in &servers {
            eventually("it shows", || health(server) == (200, "misconfigured".into()));
            let metrics = server.get("/metrics", "*/*");
            assert!(
                metrics.text().contains(&format!("nomina_setup_broken{{kind=\"{kind}\"}} 1\n")),
                "{file}"
            );
            for route in [
                "/doc/auth/1.html",
                "/doc/auth/1.nt?version=1",
                "/search?q=Potok",
                "/sparql?query=ASK%7B%7D",
                "/reconcile?queries=%7B%22q%22:%7B%22query%22:%22Potok%22%7D%7D",
            ] {
                assert_eq!(server.get(route, "*/*").status, 200, "{file}: {route}");
            }
            assert_eq!(server.get("/lookup?q=https://example.org/1", "*/*").status, 404, "{file}");
        }
        library.import_text(&person(2, LIVING), &[]).exits(2).says(file);
        let backup = library.path(kind);
        library.run(&["backup", backup.to_str().unwrap()]).exits(0);
        Library::new()
            .run(&["restore", backup.to_str().unwrap()])
            .exits(1)
            .says(file)
            .says("restored 1");
        fs::remove_file(&path).unwrap();
        servers
            .iter()
            .for_each(|server| eventually("it is mended", || health(server) == (200, "ok".into())));
    }
}

#[test]
fn a_lax_policy_that_cannot_be_replaced_fails_the_health_check() {
    let library = Library::new();
    library.set("[policy]\npublish = ['birthdays']");
    library.import_text(&person(1, LIVING), &[]).exits(0);
    let server = library.serve();
    library.set("[policy]\npublsh = []");
    eventually("it shows", || health(&server) == (503, "misconfigured".into()));
    // A broken shape does not hold the stricter policy back.
    fs::create_dir(library.data().join("shapes")).unwrap();
    fs::write(library.data().join("shapes/own.ttl"), "[").unwrap();
    library.set("[policy]\npublish = []");
    eventually("the birthday is withheld", || {
        health(&server).0 == 200 && !server.get("/doc/auth/1.nt", "*/*").text().contains("1974-03")
    });
}

//! The harvests that a server runs by itself.

use serde_json::Value;

use super::mock::{Repository, http};
use super::named;
use crate::support::{Library, Server, eventually};

fn standing(server: &Server) -> Value {
    let reply = server.get("/health", "*/*");
    serde_json::from_slice::<Value>(&reply.bytes).unwrap()["harvests"][0].clone()
}

#[test]
fn a_server_keeps_a_source_current_and_tells_how_it_fares() {
    let (library, repository) = (Library::of(&named(1, "Novak")), Repository::of(12));
    repository.misbehave(|_, _| Some(http("404 Not Found", "")));
    let server = library.serve();
    let url = &repository.url;
    library.set(&format!("[[harvest]]\nurl = '{url}'\nevery = '1s'\nfull_every = '3s'"));
    eventually("the failure shows", || standing(&server)["failing"] == true);
    assert!(standing(&server)["last_success"].is_null());
    let metrics = || server.get("/metrics", "*/*").text().to_owned();
    assert!(metrics().contains("nomina_harvest_failing{source=\"auth\"} 1\n"));
    assert!(!server.get("/health", "*/*").text().contains("127.0.0.1"));
    repository.misbehave(|_, _| None);
    eventually("the records are there", || server.ask("id:12 a nom:Person"));
    eventually("the success shows", || standing(&server)["failing"] == false);
    assert!(standing(&server)["last_success"].is_string());
    assert!(metrics().contains("nomina_harvest_last_success_timestamp_seconds{source=\"auth\"} 1"));
    repository.state().records.remove(&12);
    eventually("a full harvest retires it", || server.get("/id/auth/12", "*/*").status == 410);
}

#[test]
fn a_full_harvest_that_is_refused_keeps_out_no_changes() {
    let (library, repository) = (Library::new(), Repository::of(4));
    super::harvest(&library, &repository.url, &[]).exits(0);
    repository.state().records.remove(&1);
    repository.change(5, Some("Kos"));
    let url = &repository.url;
    library.set(&format!("[[harvest]]\nurl = '{url}'\nevery = '1s'\nfull_every = '1s'"));
    let server = library.serve();
    eventually("the change is there", || server.get("/id/auth/5", "*/*").status == 303);
    eventually("the refusal shows", || standing(&server)["failing"] == true);
    assert_eq!(server.get("/id/auth/1", "*/*").status, 303);
}

#[test]
fn a_fault_in_the_settings_shows_no_password() {
    let library = Library::of(&named(1, "Novak"));
    library.set("[[harvest]]\nurl = 'htp://reader:secret@127.0.0.1/oai'");
    let run = library.import_text(&named(2, "Kos"), &[]).exits(2).says("@127.0.0.1/oai");
    assert!(!run.stderr.contains("secret"), "{}", run.stderr);
}

#[test]
fn a_restart_does_not_harvest_before_the_time() {
    let (library, early, late) = (Library::new(), Repository::of(1), Repository::of(2));
    super::harvest(&library, &early.url, &[]).exits(0);
    early.lists_asked();
    library.set(&format!(
        "[[harvest]]\nurl = '{}'\n[[harvest]]\nurl = '{}'\nsource = 'late'\nfrom = '2011-03-01'",
        early.url, late.url
    ));
    let server = library.serve();
    eventually("the other is harvested", || server.get("/id/late/2", "*/*").status == 303);
    assert_eq!(late.lists_asked(), ["metadataPrefix=marcxml&from=2011-03-01"]);
    assert!(early.state().asked.is_empty());
}

//! The proxy configuration in deploy/, run by nginx in front of a base with a path.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};

use crate::support::records::{person, retired};
use crate::support::{Library, eventually, peer, repository};

struct Proxy(Child);

impl Drop for Proxy {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_visitor_stays_on_the_proxy() {
    let Some(nginx) = peer("nginx") else { return };
    let library = Library::new();
    let file = library.file(
        person("a/1", "200 #1 $aKos")
            + &person(2, "200 #1 $aPen")
            + &retired(3, &[2], "200 #1 $aPen"),
    );
    library
        .run(&["import", file.to_str().unwrap(), "--base", "https://example.org/names/"])
        .exits(0);
    let mut server = library.serve();
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let locations = fs::read_to_string(repository("deploy/nginx.conf"))
        .unwrap()
        .replace("http://127.0.0.1:8080", &server.origin);
    let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path {kind};"))
        .concat();
    let configuration = library.file(format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
         http {{ access_log off; {temporary} server {{ listen {address}; {locations} }} }}"
    ));
    let mut command = Command::new(nginx);
    command.args(["-e", "stderr", "-p"]).arg(library.path("")).arg("-c").arg(configuration);
    let _proxy = Proxy(command.spawn().unwrap());
    eventually("nginx listens", || TcpStream::connect(address).is_ok());
    server.origin = format!("http://{address}");

    assert_eq!(server.get("/names/id/auth/3", "*/*").header("location"), "/names/id/auth/2");
    let location = server.get("/names/id/auth/a%2F1", "*/*").header("location");
    assert!(
        server
            .get(&location, "application/n-triples")
            .text()
            .contains("<https://example.org/names/id/auth/a%2F1>")
    );
    let feed = server.get("/names/changes", "*/*").json();
    assert_eq!(feed["first"]["id"], format!("http://{address}/names/changes?after=0"));
    assert_eq!(
        server.get("/names/sparql?query=ASK%7B%7D", "application/sparql-results+json").json()["boolean"],
        true
    );
    assert_eq!(server.get("/names/metrics", "*/*").status, 404);
    for page in ["/names/", "/names/doc/auth/2", "/names/search?q=kos", "/names/sparql"] {
        let html = server.get(page, "text/html");
        let links = ["href=\"/", "src=\"/", "action=\"/"]
            .into_iter()
            .flat_map(|start| html.text().split(start).skip(1));
        let links: Vec<&str> = links.map(|rest| &rest[..rest.find('"').unwrap()]).collect();
        assert!(
            !links.is_empty() && links.iter().all(|link| link.starts_with("names/")),
            "{page}: {links:?}"
        );
    }
}

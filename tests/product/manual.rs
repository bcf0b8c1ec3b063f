//! The manual's examples run as printed after `make demo`, and its links lead somewhere.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use nomina::settings::Settings;
use regex::Regex;

use crate::support::{Library, Run, Server, nomina, peer, repository};

/// A reader leaves a server running and goes on in another terminal.
const SERVE_ASIDE: &str = r#"
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT
nomina() {
    if [ "$1" != serve ]; then command nomina "$@"; return; fi
    "$(type -P nomina)" "$@" >/dev/null 2>&1 &
    curl -fs --retry 120 --retry-delay 1 --retry-all-errors "http://${!#}/health"
}
"#;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "CONTRIBUTING.md", "examples/README.md"].map(repository);
    let pages = docs.chain(others).filter(|path| path.extension().is_some_and(|end| end == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn free_address() -> String {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string()
}

/// A checkout in which `make demo` is running.
fn demo() -> (Library, Server) {
    let (checkout, address) = (Library::new(), free_address());
    fs::create_dir_all(checkout.path("target/debug")).unwrap();
    symlink(env!("CARGO_BIN_EXE_nomina"), checkout.path("target/debug/nomina")).unwrap();
    symlink(repository("examples"), checkout.path("examples")).unwrap();
    let mut serve = nomina();
    serve.current_dir(checkout.path(""));
    serve.args(["serve", "examples/sample.txt", "examples/sample-publications.txt"]);
    serve.args(["--data", "target/demo", "--bind", &address]);
    serve.args(["--base", &format!("http://{address}/")]);
    (checkout, Server::start(serve))
}

#[test]
fn commands_run() {
    let Some(_) = peer("curl") else { return };
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let setup = readme.lines().find(|line| line.starts_with("export PATH=")).unwrap();
    let reaches_out = r#"sudo|cargo|ssh|(curl|wget|harvest|sync|match)\b.* ['"]?https://"#;
    let (reaches_out, mut failures) = (Regex::new(reaches_out).unwrap(), String::new());
    for (path, page) in pages() {
        let mut commands = blocks(&page, "sh");
        // The demo below stands for these, and the tests cannot run themselves.
        commands.retain(|block| !block.starts_with("make "));
        if commands.is_empty() {
            continue;
        }
        if let Some(found) = reaches_out.find(&commands.concat()) {
            failures += &format!("{}: not run, for {:?}\n", path.display(), found.as_str());
            continue;
        }
        let (checkout, server) = demo();
        let script = format!("{setup}\n{SERVE_ASIDE}\nset -x\n{}", commands.concat())
            .replace("127.0.0.1:8080", server.origin.trim_start_matches("http://"))
            .replace("127.0.0.1:8081", &free_address());
        // Without --fail, curl takes an error page for a success.
        fs::write(checkout.path(".curlrc"), "fail\nnoproxy = \"*\"\n").unwrap();
        let mut bash = Command::new("bash");
        bash.args(["-e", "-o", "pipefail", "-c", &script]).current_dir(checkout.path(""));
        let run = Run::of(bash.env("CURL_HOME", checkout.path("")));
        if run.code != Some(0) {
            failures += &format!("{}:\n{}\n", path.display(), run.stderr);
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn queries_give_rows() {
    let ((_checkout, server), mut tried) = (demo(), 0);
    let address = server.origin.trim_start_matches("http://");
    for (path, page) in pages() {
        for query in blocks(&page, "sparql").into_iter().filter(|query| !query.contains("wdt:")) {
            let query = query.replace("127.0.0.1:8080", address);
            let accept = "text/csv, application/n-triples";
            let headers = [("Accept", accept), ("Content-Type", "application/sparql-query")];
            let reply = server.request("POST", "/sparql", &headers, query.as_bytes());
            let has_rows = reply.text().lines().nth(1).is_some_and(|row| row.trim() != "0");
            assert!(reply.status == 200 && has_rows, "{}\n{query}{}", path.display(), reply.text());
            tried += 1;
        }
    }
    assert!(tried > 0);
}

#[test]
fn settings_load() {
    let library = Library::new();
    for (path, page) in pages() {
        for settings in blocks(&page, "toml") {
            Settings::load(&library.file(settings))
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        }
    }
}

#[test]
fn commands_that_need_another_machine_have_real_options() {
    let command = Regex::new(r"(?m)(?:^\$|-u nomina|=\S+) nomina ((?:align )?[a-z]+)([^#|>\n]*)");
    let command = command.unwrap();
    for (path, page) in pages() {
        for found in command.captures_iter(&blocks(&page, "console").concat()) {
            let help = Run::of(nomina().args(found[1].split(' ')).arg("--help")).exits(0).stdout;
            for option in found[2].split(' ').filter(|word| word.starts_with("--")) {
                let is_listed = help.split_whitespace().any(|word| word == option);
                assert!(is_listed, "{}: {} has no {option}", path.display(), &found[1]);
            }
        }
    }
}

/// As GitHub makes them from headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn links_lead_somewhere() {
    let (link, mut broken) = (Regex::new(r"\]\(([^):#]*)(?:#([^)]*))?\)").unwrap(), Vec::new());
    for (path, page) in pages() {
        for found in link.captures_iter(&page) {
            let target =
                if found[1].is_empty() { path.clone() } else { path.with_file_name(&found[1]) };
            let has =
                |anchor: regex::Match| anchors(&target).iter().any(|it| it == anchor.as_str());
            if !target.exists() || !found.get(2).is_none_or(has) {
                broken.push(format!("{}: {}", path.display(), &found[0]));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

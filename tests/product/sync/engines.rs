//! Virtuoso and the Oxigraph server on loopback, and their graphs as they give them out.

use std::collections::BTreeSet;
use std::fs;
use std::net::TcpListener;
use std::process::{Command, Stdio};

use oxigraph::io::RdfFormat;
use tempfile::TempDir;
use ureq::Agent;

use crate::support::{Background, Library, Run, eventually, parse_graph, peer};

pub const GRAPH: &str = "https://names.example.org/graph";
pub const PASSWORD: &str = "s3cret-of-the-test";
/// Far below its usual 10,000, so that small graphs meet it.
const VIRTUOSO_ROWS: usize = 700;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Oxigraph,
    Virtuoso,
}

pub struct Engine {
    pub kind: Kind,
    /// Host and port.
    pub address: String,
    sql_address: String,
    process: Option<Background>,
    folder: TempDir,
}

fn free_address() -> String {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string()
}

impl Engine {
    /// `None` if it is not installed.
    pub fn start(kind: Kind) -> Option<Self> {
        let (address, sql_address) = (free_address(), free_address());
        let folder = tempfile::tempdir().unwrap();
        let mut engine = Self { kind, address, sql_address, process: None, folder };
        fs::create_dir(engine.folder.path().join("db")).unwrap();
        engine.resume()?;
        if kind == Kind::Virtuoso {
            engine.sql(&format!(
                "USER_CREATE('nomina', '{PASSWORD}'); GRANT SPARQL_UPDATE TO \"nomina\"; checkpoint;"
            ));
        }
        Some(engine)
    }

    pub fn kill(&mut self) {
        self.process = None;
    }

    pub fn resume(&mut self) -> Option<()> {
        let (Self { address, sql_address, .. }, home) = (&*self, self.folder.path().join("db"));
        let is_virtuoso = self.kind == Kind::Virtuoso;
        let mut command = Command::new(peer(if is_virtuoso { "virtuoso-t" } else { "oxigraph" })?);
        if is_virtuoso {
            let settings = format!(
                "[Database]\nDatabaseFile = v.db\nErrorLogFile = v.log\nTransactionFile = v.trx\n\
                 LockFile = v.lck\nTempStorage = TempDatabase\n\
                 [TempDatabase]\nDatabaseFile = t.db\nTransactionFile = t.trx\n\
                 [Parameters]\nServerPort = {sql_address}\nDisableUnixSocket = 1\nDirsAllowed = .\n\
                 CaseMode = 2\n[HTTPServer]\nServerPort = {address}\nServerThreads = 4\n\
                 ServerRoot = .\n[SPARQL]\nResultSetMaxRows = {VIRTUOSO_ROWS}\n"
            );
            fs::write(home.join("virtuoso.ini"), settings).unwrap();
            let _ = fs::remove_file(home.join("v.lck"));
            command.args(["+foreground", "+configfile", "virtuoso.ini"]);
        } else {
            command.args(["serve", "--location", ".", "--bind", address]);
        }
        command.current_dir(home).stdout(Stdio::null()).stderr(Stdio::null());
        self.process = Some(Background::start(&mut command));
        eventually("the engine answers", || self.post("query", "ASK {}", "*/*").is_ok());
        Some(())
    }

    /// Runs `meanwhile`, and then has the engine forget all that it was sent in that time.
    pub fn losing(&mut self, meanwhile: impl FnOnce(&Self)) {
        let shell = |engine: &mut Self, script| {
            engine.kill();
            Run::of(Command::new("sh").args(["-ec", script]).current_dir(&engine.folder)).exits(0);
            engine.resume();
        };
        shell(self, "cp -a db saved");
        meanwhile(self);
        shell(self, "rm -r db; mv saved db");
    }

    /// `nomina sync` of [`GRAPH`], through a relay's address or the engine's own.
    pub fn sync_through(&self, address: &str, library: &Library) -> Command {
        let path = if self.kind == Kind::Virtuoso { "sparql-auth" } else { "update" };
        let mut command = library.command(&["sync", &format!("http://{address}/{path}")]);
        command.env("NOMINA_SYNC_USER", "nomina").env("NOMINA_SYNC_PASSWORD", PASSWORD);
        command.args(["--graph", GRAPH]);
        command
    }

    pub fn sync(&self, library: &Library, flags: &[&str]) -> Run {
        Run::of(self.sync_through(&self.address, library).args(flags))
    }

    pub fn update(&self, update: &str) {
        match self.kind {
            Kind::Oxigraph => drop(self.post("update", update, "*/*").unwrap()),
            Kind::Virtuoso => self.sql(&format!("SPARQL {update};")),
        }
    }

    /// Loads N-Triples into [`GRAPH`] by the engine's own means.
    pub fn load(&self, triples: &str) {
        if self.kind == Kind::Virtuoso {
            fs::write(self.folder.path().join("db/dump.nt"), triples).unwrap();
            return self.sql(&format!("ld_dir('.', 'dump.nt', '{GRAPH}'); rdf_loader_run();"));
        }
        let request = agent().post(format!("http://{}/store", self.address)).query("graph", GRAPH);
        request.content_type("application/n-triples").send(triples).unwrap();
    }

    /// As lines of N-Triples. The empty name is the default graph.
    pub fn graph(&self, name: &str) -> BTreeSet<String> {
        let (from, mut lines) = (
            if name.is_empty() { String::new() } else { format!("FROM <{name}>") },
            BTreeSet::new(),
        );
        let rows = if self.kind == Kind::Virtuoso { VIRTUOSO_ROWS - 1 } else { 1 << 30 };
        for offset in (0..).step_by(rows) {
            let query = format!(
                "CONSTRUCT {{ ?s ?p ?o }} {from} WHERE {{ ?s ?p ?o }} LIMIT {rows} OFFSET {offset}"
            );
            let page = self.post("query", &query, "application/n-triples").unwrap();
            let page = parse_graph(RdfFormat::NTriples, &page);
            if page.is_empty() {
                break;
            }
            // Virtuoso writes a boolean as a digit.
            let boolean = |text| format!("\"{text}\"^^<http://www.w3.org/2001/XMLSchema#boolean>");
            lines.extend(page.iter().map(|line| {
                line.replace(&boolean("1"), &boolean("true"))
                    .replace(&boolean("0"), &boolean("false"))
            }));
        }
        lines
    }

    fn post(&self, field: &str, text: &str, accept: &str) -> Result<Vec<u8>, ureq::Error> {
        let request = agent().post(format!("http://{}/sparql", self.address));
        request.header("Accept", accept).send_form([(field, text)])?.body_mut().read_to_vec()
    }

    fn sql(&self, statements: &str) {
        let mut command = Command::new(peer("isql-vt").unwrap());
        let run =
            Run::of(command.args([&self.sql_address, "dba", "dba", &format!("exec={statements}")]));
        assert!(!run.stderr.contains("Error") && !run.stdout.contains("Error"), "{run:?}");
    }
}

fn agent() -> Agent {
    Agent::config_builder().proxy(None).build().into()
}

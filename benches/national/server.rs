//! A server on loopback, and requests to it.

use std::net::{SocketAddr, TcpListener};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::process::spawn;

pub struct Server {
    child: Child,
    pub origin: String,
    pub seconds_to_start: f64,
}

pub fn free_address() -> Result<SocketAddr> {
    Ok(TcpListener::bind("127.0.0.1:0")?.local_addr()?)
}

impl Server {
    /// Starts a server that takes `--bind`.
    pub fn start(command: &mut Command, ready_path: &str) -> Result<Self> {
        let address = free_address()?;
        Self::start_at(command.args(["--bind", &address.to_string()]), address, ready_path)
    }

    pub fn start_at(command: &mut Command, address: SocketAddr, ready_path: &str) -> Result<Self> {
        let start = Instant::now();
        let child = spawn(command)?;
        let mut server = Self { child, origin: format!("http://{address}"), seconds_to_start: 0.0 };
        while server.fetch(ready_path, "*/*").is_err() {
            ensure!(start.elapsed() < Duration::from_secs(600), "{command:?} did not start");
            std::thread::sleep(Duration::from_millis(5));
        }
        server.seconds_to_start = start.elapsed().as_secs_f64();
        Ok(server)
    }

    /// The milliseconds that a whole reply took, and its lines.
    pub fn fetch(&self, path: &str, accept: &str) -> Result<(f64, usize)> {
        let start = Instant::now();
        let request = ureq::get(format!("{}{path}", self.origin)).header("Accept", accept);
        let mut reply = request
            // The peers do not compress.
            .header("Accept-Encoding", "identity")
            .config()
            .proxy(None)
            .timeout_global(Some(Duration::from_secs(120)))
            .build()
            .call()?;
        let body = reply.body_mut().with_config().limit(u64::MAX).read_to_string()?;
        Ok((start.elapsed().as_secs_f64() * 1000.0, body.lines().count()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn with_query(path: &str, query: &str) -> String {
    format!("{path}?query={}", encoded(query))
}

pub fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

//! nginx on loopback, with the files of deploy/.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};

use tempfile::TempDir;

use super::{eventually, peer, repository};

pub struct Proxy {
    /// `http://127.0.0.1:PORT`
    pub origin: String,
    child: Child,
    _folder: TempDir,
}

impl Proxy {
    /// `adapt` puts the test's addresses into the configuration. `None` without nginx.
    pub fn start(adapt: impl FnOnce(String) -> String) -> Option<Self> {
        let mut command = Command::new(peer("nginx")?);
        let folder = tempfile::tempdir().unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let [outer, locations] = ["deploy/nginx-http.conf", "deploy/nginx.conf"]
            .map(|path| fs::read_to_string(repository(path)).unwrap());
        let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|kind| format!("{kind}_temp_path {kind};"))
            .concat();
        let text = format!(
            "daemon off; master_process off; pid nginx.pid; error_log stderr crit; events {{}}
             http {{ access_log off; {temporary} {outer} server {{ listen {address}; {locations} }} }}"
        );
        let file = folder.path().join("nginx.conf");
        fs::write(&file, adapt(text)).unwrap();
        command.args(["-e", "stderr", "-p"]).arg(folder.path()).arg("-c").arg(file);
        let child = command.spawn().unwrap();
        let mut proxy = Self { origin: format!("http://{address}"), child, _folder: folder };
        eventually("nginx listens", || {
            assert!(proxy.child.try_wait().unwrap().is_none(), "nginx refuses its configuration");
            TcpStream::connect(address).is_ok()
        });
        Some(proxy)
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

//! Headless Chromium, driven through chromedriver's WebDriver protocol on loopback.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use super::peer;

const ELEMENT: &str = "element-6066-11e4-a52e-4f735466cecf";
/// How long an element may take to appear. Generous, since other tests share the machine.
const PATIENCE_MS: u32 = 60_000;

pub const TAB: &str = "\u{e004}";
/// Stays down for the rest of the keys that it comes with.
pub const CONTROL: &str = "\u{e009}";
pub const ESCAPE: &str = "\u{e00c}";
pub const ENTER: &str = "\u{e007}";
pub const DOWN: &str = "\u{e015}";

pub struct Browser {
    driver: Child,
    session: String,
    agent: ureq::Agent,
}

impl Browser {
    pub fn start(width: u32, with_scripts: bool) -> Option<Self> {
        let (chromium, chromedriver) = (peer("chromium")?, peer("chromedriver")?);
        let mut driver = Command::new(chromedriver)
            .arg("--port=0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port = lines.find_map(|line| {
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse::<u16>().ok()
        });
        std::thread::spawn(move || lines.count());

        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        if rustix::process::geteuid().is_root() {
            arguments.push("--no-sandbox");
        }
        let size = format!("--window-size={width},900");
        arguments.push(&size);
        let scripts = json!({"profile.managed_default_content_settings.javascript": if with_scripts { 1 } else { 2 }});
        let wanted = json!({
            "goog:chromeOptions": {"binary": chromium, "args": arguments, "prefs": scripts},
            "goog:loggingPrefs": {"browser": "SEVERE"},
            "timeouts": {"implicit": PATIENCE_MS},
        });
        let agent =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let session =
            format!("http://127.0.0.1:{}/session", port.expect("chromedriver says its port"));
        let mut browser = Self { driver, session, agent };
        let started = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session += &format!("/{}", started["sessionId"].as_str().unwrap());
        Some(browser)
    }

    pub fn open(&self, url: &str) {
        self.post("/url", json!({"url": url}));
    }

    pub fn click(&self, selector: &str) {
        self.post(&format!("{}/click", self.element(selector)), json!({}));
    }

    pub fn type_into(&self, selector: &str, keys: &str) {
        self.post(&format!("{}/value", self.element(selector)), json!({"text": keys}));
    }

    pub fn clear(&self, selector: &str) {
        self.post(&format!("{}/clear", self.element(selector)), json!({}));
    }

    /// As far as it is visible.
    pub fn text(&self, selector: &str) -> String {
        self.get(&format!("{}/text", self.element(selector)))
    }

    /// What a field holds.
    pub fn value(&self, selector: &str) -> String {
        self.get(&format!("{}/property/value", self.element(selector)))
    }

    pub fn url(&self) -> String {
        self.get("/url")
    }

    /// Waits for one match of a CSS selector, and counts them all.
    pub fn count(&self, selector: &str) -> usize {
        let found = self.post("/elements", json!({"using": "css selector", "value": selector}));
        found.as_array().unwrap().len()
    }

    /// Script errors, failed loads and breaches of the Content-Security-Policy.
    pub fn errors(&self) -> Value {
        self.post("/se/log", json!({"type": "browser"}))
    }

    /// Waits for the first match of a CSS selector, or of an XPath if it begins with a slash.
    fn element(&self, selector: &str) -> String {
        let using = if selector.starts_with('/') { "xpath" } else { "css selector" };
        let found = self.post("/element", json!({"using": using, "value": selector}));
        format!("/element/{}", found[ELEMENT].as_str().unwrap())
    }

    fn get(&self, path: &str) -> String {
        value(self.agent.get(format!("{}{path}", self.session)).call()).as_str().unwrap().to_owned()
    }

    fn post(&self, path: &str, body: Value) -> Value {
        value(self.agent.post(format!("{}{path}", self.session)).send(body.to_string()))
    }
}

fn value(reply: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Value {
    let mut reply: Value =
        serde_json::from_str(&reply.unwrap().body_mut().read_to_string().unwrap()).unwrap();
    assert!(reply["value"].get("error").is_none(), "{}", reply["value"]["message"]);
    reply["value"].take()
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.agent.delete(&self.session).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}

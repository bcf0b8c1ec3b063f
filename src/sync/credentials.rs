//! Proving who we are: a bearer token, or a password by the Basic or the Digest scheme (RFC 7616).

use std::collections::BTreeMap;
use std::env;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use md5::Md5;
use regex::Regex;
use sha2::{Digest, Sha256};

use super::error::{Error, Result};

/// It has no `Debug`, so that it cannot slip into a log.
#[derive(Clone)]
pub(crate) enum Credentials {
    None,
    Token(String),
    Password { user: String, password: String },
}

/// How an address wants a password.
pub(super) enum Challenge {
    Basic,
    Digest { parameters: BTreeMap<String, String>, uses: u32 },
}

impl Credentials {
    pub(crate) fn from_environment() -> Result<Self> {
        let [user, password, token] = ["USER", "PASSWORD", "TOKEN"]
            .map(|name| env::var(format!("NOMINA_SYNC_{name}")).ok().filter(|it| !it.is_empty()));
        match (user, password, token) {
            (None, None, None) => Ok(Self::None),
            (None, None, Some(token)) => Ok(Self::Token(token.trim().into())),
            (Some(user), password, None) => {
                Ok(Self::Password { user, password: password.unwrap_or_default() })
            }
            _ => Err(Error::Refusal(
                "set NOMINA_SYNC_USER with NOMINA_SYNC_PASSWORD, or else NOMINA_SYNC_TOKEN alone"
                    .into(),
            )),
        }
    }

    /// The `Authorization` of a POST. A password is sent only as the address has asked for it.
    pub(super) fn header(&self, challenge: Option<&mut Challenge>, path: &str) -> Option<String> {
        match (self, challenge) {
            (Self::Token(token), _) => Some(format!("Bearer {token}")),
            (Self::Password { user, password }, Some(Challenge::Basic)) => {
                Some(format!("Basic {}", basic(user, password)))
            }
            (Self::Password { user, password }, Some(Challenge::Digest { parameters, uses })) => {
                *uses += 1;
                let own_nonce = format!("{:016x}", getrandom::u64().ok()?);
                digest(parameters, (user, password), ("POST", path), (*uses, &own_nonce))
            }
            _ => None,
        }
    }

    /// An engine's words, which may repeat a header.
    pub(super) fn hidden_in(&self, text: &str) -> String {
        match self {
            Self::Token(token) if !token.is_empty() => text.replace(token, "…"),
            Self::Password { user, password } if !password.is_empty() => {
                text.replace(&basic(user, password), "…").replace(password, "…")
            }
            _ => text.to_owned(),
        }
    }
}

impl Challenge {
    /// The safest of those in a reply's `WWW-Authenticate`.
    pub(super) fn choose(header: &str) -> Option<Self> {
        static PART: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?"#).expect("a regex")
        });
        let mut offers: Vec<(String, BTreeMap<String, String>)> = Vec::new();
        for part in PART.captures_iter(header) {
            let name = part[1].to_lowercase();
            match (part.get(2).or(part.get(3)), offers.last_mut()) {
                (Some(value), Some((_, parameters))) => {
                    let value = value.as_str().replace("\\\"", "\"").replace("\\\\", "\\");
                    parameters.insert(name, value);
                }
                _ => offers.push((name, BTreeMap::new())),
            }
        }
        let has_basic = offers.iter().any(|(scheme, _)| scheme == "basic");
        let digest =
            offers.into_iter().find(|(scheme, it)| scheme == "digest" && hasher(it).is_some());
        let digest = digest.map(|(_, parameters)| Self::Digest { parameters, uses: 0 });
        digest.or(has_basic.then_some(Self::Basic))
    }
}

fn basic(user: &str, password: &str) -> String {
    BASE64_STANDARD.encode(format!("{user}:{password}"))
}

fn hasher(parameters: &BTreeMap<String, String>) -> Option<fn(String) -> String> {
    fn hex<H: Digest>(text: String) -> String {
        H::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
    }
    match parameters.get("algorithm").map(|name| name.to_uppercase()).as_deref() {
        None | Some("MD5") => Some(hex::<Md5>),
        Some("SHA-256") => Some(hex::<Sha256>),
        _ => None,
    }
}

fn digest(
    parameters: &BTreeMap<String, String>,
    (user, password): (&str, &str),
    (method, path): (&str, &str),
    (uses, own_nonce): (u32, &str),
) -> Option<String> {
    let (hash, realm, nonce) =
        (hasher(parameters)?, parameters.get("realm")?, parameters.get("nonce")?);
    let (secret, request) =
        (hash(format!("{user}:{realm}:{password}")), hash(format!("{method}:{path}")));
    let quoted = |name, value: &str| {
        format!("{name}=\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\""))
    };
    let mut parts = vec![
        quoted("username", user),
        quoted("realm", realm),
        quoted("nonce", nonce),
        quoted("uri", path),
    ];
    let response = if parameters.contains_key("qop") {
        parts.push(format!("qop=auth, nc={uses:08x}, {}", quoted("cnonce", own_nonce)));
        hash(format!("{secret}:{nonce}:{uses:08x}:{own_nonce}:auth:{request}"))
    } else {
        hash(format!("{secret}:{nonce}:{request}"))
    };
    parts.push(quoted("response", &response));
    parts.extend(parameters.get("opaque").map(|opaque| quoted("opaque", opaque)));
    parts.extend(parameters.get("algorithm").map(|name| format!("algorithm={name}")));
    Some(format!("Digest {}", parts.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values are those of RFC 7616, section 3.9.1.
    #[test]
    fn a_digest_is_preferred_and_agrees_with_the_standard() {
        for (algorithm, expected) in [
            ("MD5", "8ca523f5e9506fed4657c9700eebdbec"),
            ("SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"),
        ] {
            let header = format!(
                "Basic realm=\"a, Digest\", Digest realm=\"http-auth@example.org\", \
                 qop=\"auth, auth-int\", algorithm={algorithm}, \
                 nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\""
            );
            let Some(Challenge::Digest { parameters, .. }) = Challenge::choose(&header) else {
                panic!("no digest in {header}");
            };
            let own_nonce = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ";
            let (user, request) = (("Mufasa", "Circle of Life"), ("GET", "/dir/index.html"));
            let answer = digest(&parameters, user, request, (1, own_nonce)).unwrap();
            assert!(answer.contains(&format!("response=\"{expected}\"")), "{answer}");
        }
    }
}

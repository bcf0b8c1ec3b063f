//! The address at which a visitor reaches the site, for formats that need absolute links.

use std::convert::Infallible;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::uri::Authority;

use super::Site;

/// Scheme, host and base path, ending in a slash.
#[derive(Clone, Debug)]
pub(super) struct Origin(String);

impl Origin {
    pub(super) fn url(&self, route: &str) -> String {
        [&self.0, route].concat()
    }
}

impl FromRequestParts<Arc<Site>> for Origin {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, site: &Arc<Site>) -> Result<Self, Infallible> {
        let directory = site.directory();
        let base = directory.iris().base();
        let first =
            |name: &str| Some(parts.headers.get(name)?.to_str().ok()?.split(',').next()?.trim());
        let plain = |host: &&str| {
            let allowed = |c: char| c.is_ascii_alphanumeric() || "-_.:[]".contains(c);
            host.chars().all(allowed) && host.parse::<Authority>().is_ok()
        };
        let Some(host) = first("x-forwarded-host").or_else(|| first("host")).filter(plain) else {
            return Ok(Self(base.to_owned()));
        };
        let secure = match first("x-forwarded-proto") {
            Some(scheme) => scheme.eq_ignore_ascii_case("https"),
            None => base.starts_with(&format!("https://{host}/")),
        };
        Ok(Self(format!("http{}://{host}{}", if secure { "s" } else { "" }, site.href(""))))
    }
}

//! What all our requests to other servers share: who we say we are, whom we trust, and how we read
//! a request to wait or to go elsewhere.

use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use base64::prelude::{BASE64_STANDARD, Engine};
use iri_string::types::{UriAbsoluteStr, UriReferenceStr};
use ureq::Agent;
use ureq::config::ConfigBuilder;
use ureq::http::{Response, StatusCode, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::typestate::AgentScope;
use xxhash_rust::xxh3::xxh3_64;

/// The system's authorities, which `SSL_CERT_FILE` can replace. A bare container has none, and gets Mozilla's.
static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs().certs;
    if found.is_empty() {
        return RootCerts::WebPki;
    }
    found.iter().map(|der| Certificate::from_der(der).to_owned()).into()
});

/// An HTTP address that an operator has given. It is shown without its password and its arguments,
/// which may hold a key.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Endpoint(Uri);

impl Endpoint {
    pub(crate) fn uri(&self) -> &Uri {
        &self.0
    }

    /// Like the shown form, and different for addresses that differ only in their arguments.
    pub(crate) fn key(&self) -> String {
        let hash = self.0.query().map(|query| format!("?{:x}", xxh3_64(query.as_bytes())));
        format!("{self}{}", hash.unwrap_or_default())
    }

    /// The `Authorization` for its user and password. ureq would leave their escapes undecoded.
    pub(crate) fn authorization(&self) -> Option<String> {
        let (user, _) = self.0.authority()?.as_str().rsplit_once('@')?;
        let mut pair: Vec<u8> = percent_encoding::percent_decode_str(user).collect();
        pair.extend((!user.contains(':')).then_some(b':'));
        Some(format!("Basic {}", BASE64_STANDARD.encode(pair)))
    }

    /// The whole address with these arguments, in the place of any of the same names.
    pub(crate) fn with_arguments(&self, arguments: &[(&str, &str)]) -> String {
        let whole = self.0.to_string();
        let (base, own) = whole.split_once('?').unwrap_or((&whole, ""));
        let mut query = form_urlencoded::Serializer::new(String::new());
        let own = form_urlencoded::parse(own.as_bytes());
        query.extend_pairs(own.filter(|(name, _)| arguments.iter().all(|(ours, _)| ours != name)));
        // Not every server takes a plus for a space.
        format!("{base}?{}", query.extend_pairs(arguments).finish().replace('+', "%20"))
    }
}

impl FromStr for Endpoint {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let uri = text.trim().parse::<Uri>().ok();
        let uri = uri.filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        uri.map(Self).ok_or("this is no address that begins with http:// or https://")
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let host = self.0.authority().and_then(|it| it.as_str().rsplit('@').next());
        let scheme = self.0.scheme_str().unwrap_or_default();
        write!(f, "{scheme}://{}{}", host.unwrap_or_default(), self.0.path())
    }
}

/// A client for `url` that follows no redirect and takes no status for an error.
pub(crate) fn client(url: &Uri, contact: Option<&str>) -> ConfigBuilder<AgentScope> {
    let mut config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(user_agent(contact));
    if url.scheme_str() == Some("https") {
        // ureq is built without a provider of its own, and would panic.
        #[expect(deprecated, reason = "aws-lc-rs, which has post-quantum keys, is slow to build")]
        let provider = rustls::crypto::ring::default_provider().into();
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
        config = config.tls_config(tls.root_certs(ROOTS.clone()).build());
    }
    if is_loopback(url) { config.proxy(None) } else { config }
}

pub(crate) fn is_loopback(url: &Uri) -> bool {
    let host = url.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

fn user_agent(contact: Option<&str>) -> String {
    const PRODUCT: &str = concat!("Nomina/", env!("CARGO_PKG_VERSION"));
    const UNFIT: &percent_encoding::AsciiSet =
        &percent_encoding::CONTROLS.add(b'(').add(b')').add(b'\\');
    match contact {
        Some(contact) => {
            format!("{PRODUCT} ({})", percent_encoding::utf8_percent_encode(contact, UNFIT))
        }
        None => PRODUCT.to_owned(),
    }
}

/// Whether the same request may fare better later.
pub(crate) fn may_pass(status: StatusCode) -> bool {
    status.is_server_error() || matches!(status.as_u16(), 408 | 429)
}

/// What `Retry-After` asks for, in seconds or by a date.
pub(crate) fn wait_asked<B>(reply: &Response<B>) -> Option<Duration> {
    let text = |name| reply.headers().get(name)?.to_str().ok();
    let date = |name| httpdate::parse_http_date(text(name)?).ok();
    let until = || {
        // The other server's clock may differ from ours.
        let now = date(header::DATE).unwrap_or_else(SystemTime::now);
        Some(date(header::RETRY_AFTER)?.duration_since(now).unwrap_or_default())
    };
    text(header::RETRY_AFTER)?.trim().parse().ok().map(Duration::from_secs).or_else(until)
}

/// Where a redirect leads.
pub(crate) fn redirection<B>(reply: &Response<B>, from: &str) -> Option<String> {
    let location =
        reply.headers().get(header::LOCATION).filter(|_| reply.status().is_redirection())?;
    let location = UriReferenceStr::new(location.to_str().ok()?).ok()?;
    Some(location.resolve_against(UriAbsoluteStr::new(from).ok()?).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contact_stays_within_its_header() {
        let agent = user_agent(Some("библ (x)\r\nHost: y"));
        assert!(agent.ends_with("(%D0%B1%D0%B8%D0%B1%D0%BB %28x%29%0D%0AHost: y)"), "{agent}");
    }

    #[test]
    fn a_wait_until_a_date_goes_by_the_other_servers_clock() {
        let reply = Response::builder()
            .header("date", "Fri, 31 Dec 1999 23:58:59 GMT")
            .header("retry-after", "Fri, 31 Dec 1999 23:59:59 GMT");
        assert_eq!(wait_asked(&reply.body(()).unwrap()), Some(Duration::from_secs(60)));
    }
}

//! One request for a page: its language, its parameters, and links that keep to the visitor's host.

use askama::Template;
use axum::http::{HeaderMap, Uri, header};

use super::assets;
use super::locale::Locale;
use super::phrase::{Format, Phrase};
use crate::http::Site;
use crate::http::negotiation::weighted;
use crate::http::representation::{self, Representation};
use crate::rdf::{self, Address, Iris, Syntax};
use crate::settings::Settings;
use crate::store::Directory;

const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; \
                      connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const LANGUAGE_PARAMETER: &str = "lang";
const LANGUAGE_COOKIE: &str = "nomina-lang=";

pub(in crate::http) struct Visit {
    pub(super) locale: &'static Locale,
    directory: Directory,
    /// The path that all links begin with.
    root: String,
    path: String,
    parameters: Vec<(String, String)>,
}

impl Visit {
    /// The switch decides the language, then the cookie that it set, then `Accept-Language`.
    pub(in crate::http) fn new(site: &Site, uri: &Uri, headers: &HeaderMap) -> Self {
        let visit = Self {
            locale: Locale::fallback(),
            directory: site.directory(),
            root: site.href(""),
            path: uri.path().to_owned(),
            parameters: form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes())
                .into_owned()
                .collect(),
        };
        let remembered = || {
            let lines =
                headers.get_all(header::COOKIE).into_iter().filter_map(|line| line.to_str().ok());
            let mut cookies = lines.flat_map(|line| line.split(';'));
            cookies.find_map(|cookie| Locale::named(cookie.trim().strip_prefix(LANGUAGE_COOKIE)?))
        };
        let accepted = || Locale::best_of(weighted(headers, header::ACCEPT_LANGUAGE.as_str()));
        let chosen = visit.switched_to().or_else(remembered).or_else(accepted);
        Self { locale: chosen.unwrap_or(visit.locale), ..visit }
    }

    fn switched_to(&self) -> Option<&'static Locale> {
        Locale::named(self.parameter(LANGUAGE_PARAMETER)?)
    }

    /// A blank parameter, as a form sends it, counts as absent.
    pub(in crate::http) fn parameter(&self, name: &str) -> Option<&str> {
        let value = self.parameters.iter().find(|(known, _)| known == name)?.1.as_str();
        (!value.trim().is_empty()).then_some(value)
    }

    pub(super) fn render(&self, page: &impl Template) -> Representation {
        let html = page.render().expect("the templates call nothing that can fail");
        let reply = Representation::new(representation::Format::Html.content_type(), html)
            .header(header::CONTENT_LANGUAGE, self.locale.tag)
            .header(header::CONTENT_SECURITY_POLICY, POLICY)
            .header(header::VARY, "Accept-Language, Cookie");
        let Some(Locale { tag, .. }) = self.switched_to() else { return reply };
        let cookie =
            format!("{LANGUAGE_COOKIE}{tag}; Path={}; Max-Age=31536000; SameSite=Lax", self.root);
        reply.header(header::SET_COOKIE, cookie)
    }

    pub(super) fn t<'a>(&self, key: &'a str) -> &'a str {
        self.locale.text(key)
    }

    /// Where the A to Z list opens: at the alphabet of the page.
    pub(in crate::http) fn first_letter(&self) -> &'static str {
        self.locale.text("browse-start")
    }

    pub(super) fn settings(&self) -> &Settings {
        self.directory.settings()
    }

    pub(super) fn iris(&self) -> &Iris {
        self.directory.iris()
    }

    pub(super) fn is_at(&self, section: &str) -> bool {
        self.path.strip_prefix('/') == Some(section)
    }

    pub(super) fn href(&self, path: &str) -> String {
        [&self.root, path].concat()
    }

    pub(super) fn href_with<V: AsRef<str>>(
        &self,
        path: &str,
        parameters: impl AsRef<[(&'static str, V)]>,
    ) -> String {
        self.href(path)
            + "?"
            + &form_urlencoded::Serializer::new(String::new())
                .extend_pairs(parameters.as_ref())
                .finish()
    }

    /// This page with some parameters changed, or dropped if they are empty.
    pub(super) fn here_with(&self, changes: &[(&str, &str)]) -> String {
        let kept = self.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let kept = kept.filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
        let all = kept.chain(changes.iter().copied()).filter(|(_, value)| !value.is_empty());
        format!("?{}", form_urlencoded::Serializer::new(String::new()).extend_pairs(all).finish())
    }

    pub(super) fn asset(&self, name: &str) -> String {
        self.href(&format!("assets/{:x}/{name}", *assets::VERSION))
    }

    /// An entity's page. Going by its URI follows merges.
    pub(super) fn page_of(&self, address: &Address) -> String {
        self.href(&format!("id/{address}"))
    }

    /// Where an IRI leads a browser: nowhere unless it is http or https.
    pub(super) fn link(&self, iri: &str) -> Option<String> {
        if let Some(name) = self.iris().local_name(iri) {
            return Some(self.href(&format!("ontology#{name}")));
        }
        // A browser would read a further slash as the start of another host.
        if let Some(path) =
            iri.strip_prefix(self.iris().base()).filter(|path| !path.starts_with(['/', '\\']))
        {
            return Some(self.href(path));
        }
        let (scheme, _) = iri.split_once("://")?;
        let on_the_web =
            scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https");
        (on_the_web && !iri.contains(char::is_whitespace)).then(|| iri.to_owned())
    }

    /// An IRI in its short form, linked if it may be.
    pub(super) fn iri(&self, iri: &str) -> Phrase {
        let abbreviate = |(prefix, namespace): (&str, &str)| {
            Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?))
        };
        let short = rdf::prefixes(self.iris()).find_map(abbreviate);
        let own = || iri.strip_prefix(self.iris().base()).filter(|path| !path.is_empty());
        Phrase::plain(short.unwrap_or_else(|| own().unwrap_or(iri).to_owned())).to(self.link(iri))
    }

    /// An outside address without its scheme, linked if it may be.
    pub(super) fn web_address(&self, address: &str) -> Phrase {
        let href = self.link(address);
        let bare =
            href.as_ref().and_then(|_| address.split_once("://")).map_or(address, |(_, rest)| rest);
        Phrase::plain(bare.trim_start_matches("www.").trim_end_matches('/')).to(href)
    }

    /// The RDF syntaxes of the document at a path.
    pub(super) fn formats(&self, path: &str) -> Vec<Format> {
        let format = |syntax: Syntax| Format {
            name: syntax.title(),
            media_type: syntax.media_type(),
            href: self.href(&format!("{path}.{}", syntax.extension())),
        };
        Syntax::ALL.map(format).into()
    }

    pub(super) fn publisher(&self) -> Option<String> {
        Some(self.locale.fill("published-by", [("publisher", self.settings().publisher.as_ref()?)]))
    }

    pub(super) fn licence(&self) -> Option<Phrase> {
        Some(self.web_address(self.settings().licence.as_ref()?))
    }

    pub(super) fn contact(&self) -> Option<Phrase> {
        let contact = self.settings().contact.as_deref()?.trim();
        let mailbox = contact.strip_prefix("mailto:").unwrap_or(contact);
        let is_mailbox = mailbox.contains('@') && !mailbox.contains([' ', ':', '/', '?']);
        Some(match is_mailbox {
            true => Phrase::plain(mailbox).to(format!("mailto:{mailbox}")),
            false => self.web_address(contact),
        })
        .filter(|contact| !contact.text.is_empty())
    }

    /// The language switch.
    pub(super) fn languages(&self) -> Vec<Phrase> {
        let switch = |locale: &Locale| Phrase {
            lang: Some(locale.tag.to_owned()),
            href: (locale.tag != self.locale.tag)
                .then(|| self.here_with(&[(LANGUAGE_PARAMETER, locale.tag)])),
            ..Phrase::plain(&locale.name)
        };
        Locale::all().iter().map(switch).collect()
    }
}

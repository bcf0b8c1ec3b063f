//! `Accept` and its kin (RFC 9110, section 12).
//!
//! Parsed here because RDF clients send what strict parsers refuse, such as `*; q=.2`, and add
//! parameters such as `charset` and `profile` that must not spoil a match.

use axum::http::{HeaderMap, header};

/// The best of `offers`, which are media types in the server's order of preference.
pub(super) fn negotiate<T: Copy>(headers: &HeaderMap, offers: &[(&str, T)]) -> Option<T> {
    let ranges: Vec<(&str, f32)> = weighted(headers, header::ACCEPT.as_str()).collect();
    if ranges.is_empty() {
        return offers.first().map(|(_, offer)| *offer);
    }
    let rank = |media_type: &str| {
        let matching =
            ranges.iter().filter_map(|(range, q)| Some((specificity(range, media_type)?, *q)));
        let (specificity, q) =
            matching.reduce(|best, next| if next > best { next } else { best })?;
        (q > 0.0).then_some((q, specificity))
    };
    let ranked = offers.iter().filter_map(|(media_type, offer)| Some((rank(media_type)?, *offer)));
    ranked.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, offer)| offer)
}

/// Each value of a list header, with its weight.
pub(super) fn weighted<'a>(
    headers: &'a HeaderMap,
    name: &str,
) -> impl Iterator<Item = (&'a str, f32)> + use<'a> {
    let lines = headers.get_all(name).into_iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| split_outside_quotes(line, ',')).filter_map(|element| {
        let mut parts = split_outside_quotes(element, ';');
        let value = parts.next().filter(|value| !value.is_empty())?;
        let mut parameters = parts.filter_map(|parameter| parameter.split_once('='));
        let q = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("q"));
        let q = q.and_then(|(_, q)| q.trim().parse::<f32>().ok()).filter(|q| q.is_finite());
        Some((value, q.unwrap_or(1.0).clamp(0.0, 1.0)))
    })
}

fn split_outside_quotes(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let separates = move |c| {
        quoted ^= c == '"';
        c == separator && !quoted
    };
    text.split(separates).map(str::trim)
}

fn specificity(range: &str, media_type: &str) -> Option<u8> {
    let top_level = media_type.split('/').next().unwrap_or_default();
    match range.strip_suffix("/*").unwrap_or(range) {
        "*" => Some(0),
        top if top.len() < range.len() => top.eq_ignore_ascii_case(top_level).then_some(1),
        exact => exact.eq_ignore_ascii_case(media_type).then_some(2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OFFERS: [(&str, &str); 3] =
        [("text/turtle", "ttl"), ("application/ld+json", "jsonld"), ("text/html", "html")];

    fn choice(accept: &[u8]) -> Option<&'static str> {
        let value = axum::http::HeaderValue::from_bytes(accept).unwrap();
        negotiate(&HeaderMap::from_iter([(header::ACCEPT, value)]), &OFFERS)
    }

    #[test]
    fn weights_and_then_specificity_decide() {
        for (accept, expected) in [
            ("", Some("ttl")),
            ("*/*", Some("ttl")),
            ("text/html, */*", Some("html")),
            ("text/turtle;q=0.4, application/ld+json;q=0.9, */*;q=0.1", Some("jsonld")),
            ("text/*, text/turtle;q=0", Some("html")),
            ("TEXT/HTML; charset=utf-8; Q=0.5", Some("html")),
            ("application/ld+json;profile=\"a,b;q=0\", text/html;q=0.9", Some("jsonld")),
            ("image/gif, *; q=.2", Some("ttl")),
            ("image/png", None),
            ("*/*;q=0", None),
        ] {
            assert_eq!(choice(accept.as_bytes()), expected, "{accept}");
        }
    }

    /// `NOMINA_FUZZ_ROUNDS` makes it longer.
    #[test]
    fn junk_never_outranks_or_undoes_a_clear_wish() {
        let pieces = [
            "text/", "html", "turtle", "*", "/", ";", ",", "q=", "0", ".5", "NaN", "-1e99", "\"",
            " ", "=", "\\", "\t",
        ];
        let rounds =
            std::env::var("NOMINA_FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
        let mut random = fastrand::Rng::with_seed(9110);
        for _ in 0..rounds {
            let junk: String =
                (0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let accept = format!("application/ld+json, text/turtle;q=0.1, {junk}");
            let names_another = junk.contains("text/turtle");
            assert!(names_another || choice(accept.as_bytes()) == Some("jsonld"), "{accept}");
        }
    }
}

//! `/dumps` in a browser: the files of the latest dump.

use askama::Template;

use super::Visit;
use super::phrase::Phrase;
use crate::export::{Dump, DumpFile};
use crate::http::representation::Representation;

#[derive(Template)]
#[template(path = "dumps.html")]
struct DumpsPage<'a> {
    visit: &'a Visit,
    summary: String,
    files: Vec<File<'a>>,
    beside: Vec<Phrase>,
}

struct File<'a> {
    link: Phrase,
    format: &'a str,
    purpose: &'a str,
    size: String,
}

/// `route` gives the route to a file of this very dump.
pub(in crate::http) fn dumps(
    visit: &Visit,
    dump: &Dump,
    route: impl Fn(&str) -> String,
) -> Representation {
    let day = visit.locale.date(dump.created.split('T').next().unwrap_or_default());
    let figures = [("date", day), ("triples", visit.locale.number(dump.triples as usize))];
    let beside = [
        ("dumps-checksums", route("SHA256SUMS")),
        ("dumps-manifest", route("manifest.json")),
        ("dumps-changes", format!("changes?after={}", dump.position)),
    ];
    visit.render(&DumpsPage {
        visit,
        summary: visit.locale.fill("dumps-made", figures),
        files: dump.files.iter().map(|it| file(visit, it)).collect(),
        beside: beside
            .map(|(key, route)| Phrase::plain(visit.t(key)).to(visit.href(&route)))
            .into(),
    })
}

/// Its link always leads to the latest dump, so that it can be kept.
fn file<'a>(visit: &Visit, file: &'a DumpFile) -> File<'a> {
    let (format, purpose) = match file.media_type.as_str() {
        "application/n-triples" => ("N-Triples", visit.t("dumps-nt")),
        "text/turtle" => ("Turtle", visit.t("dumps-ttl")),
        "application/jsonl" => ("JSON Lines", visit.t("dumps-jsonl")),
        "application/graphml+xml" => ("GraphML", visit.t("dumps-graphml")),
        other => (other, ""),
    };
    let (unit, name) = if file.bytes < 10_000_000 { (1000, "kB") } else { (1_000_000, "MB") };
    File {
        link: Phrase::plain(&file.name).to(visit.href(&format!("dumps/{}", file.name))),
        format,
        purpose,
        size: format!("{}\u{a0}{name}", visit.locale.number(file.bytes.div_ceil(unit) as usize)),
    }
}

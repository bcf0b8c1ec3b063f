//! Tells the carrier from a file's first bytes, or says what the file is instead.

use super::Carrier;
use super::carrier::{self, looks_like_leader};
use super::error::{OpenError, excerpt};

/// Holds the directory of any ISO 2709 record.
pub(super) const SAMPLE_BYTES: usize = 100_000;
const SAMPLE_LINES: usize = 40;

const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"PK\x03\x04", "a ZIP archive or an office document (unpack an archive first)"),
    (257, b"ustar", "a tar archive (unpack it and give the folder)"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive (unpack it first)"),
    (0, b"Rar!", "a RAR archive (unpack it first)"),
    (0, b"\xfd7zXZ", "xz-compressed data (pipe it through `xz -dc`)"),
    (0, b"\x28\xb5\x2f\xfd", "zstd-compressed data (pipe it through `zstd -dc`)"),
    (0, b"\xff\xfe\0\0", "UTF-32 text (convert it to UTF-8)"),
    (0, b"\0\0\xfe\xff", "UTF-32 text (convert it to UTF-8)"),
    (0, b"%PDF", "a PDF document"),
    (0, b"{\\rtf", "an RTF document (save it as plain text)"),
    (0, b"\xd0\xcf\x11\xe0", "an office document"),
    (0, b"SQLite format", "an SQLite database"),
    (0, b"\x89PNG", "an image"),
    (0, b"\xff\xd8\xff", "an image"),
    (0, b"GIF8", "an image"),
    (0, b"\x7fELF", "a program"),
    (0, b"version https://git-lfs", "a Git LFS pointer (run `git lfs pull`)"),
];

pub(super) fn carrier_of(sample: &[u8]) -> Result<Carrier, OpenError> {
    let not_marc = |what: &str| Err(OpenError::NotMarc(what.to_owned()));
    for (at, signature, what) in SIGNATURES {
        if sample.get(*at..).is_some_and(|bytes| bytes.starts_with(signature)) {
            return not_marc(what);
        }
    }
    let text = String::from_utf8_lossy(sample);
    let start = text.trim_start();
    let lower: String = start.chars().take(2000).map(|c| c.to_ascii_lowercase()).collect();
    let first_line = lower.lines().next().unwrap_or_default();
    if start.is_empty() {
        Err(OpenError::Empty)
    } else if lower.contains("<!doctype html") || lower.starts_with("<html") {
        not_marc("an HTML page")
    } else if is_rdf_text(&lower, first_line) {
        not_marc("RDF (Turtle or N-Triples)")
    } else if start.starts_with('<') {
        Ok(Carrier::MarcXml)
    } else if is_json(start) {
        Ok(Carrier::Json)
    } else if is_iso2709(sample) {
        Ok(Carrier::Iso2709)
    } else if let Some(carrier) = line_carrier(&text) {
        Ok(carrier)
    } else if lower.contains("<?xml") {
        Ok(Carrier::MarcXml)
    } else if sample.iter().take(2000).any(|byte| *byte < 9) {
        not_marc("binary data")
    } else {
        let is_table = [',', ';', '\t'].into_iter().any(|separator| {
            let mut counts = start.lines().take(2).map(|line| line.matches(separator).count());
            counts.next().is_some_and(|first| first > 0 && counts.next() >= Some(first))
        });
        let kind = if is_table { "a table (CSV)" } else { "text" };
        not_marc(&format!("{kind} that starts {}", excerpt(start.lines().next().unwrap_or(start))))
    }
}

fn is_rdf_text(lower: &str, first_line: &str) -> bool {
    let directive =
        |line: &str| ["@prefix ", "@base ", "prefix "].iter().any(|d| line.starts_with(d));
    lower.lines().any(|line| directive(line) && line.contains('<'))
        || ["<http:", "<https:", "<urn:", "_:"].iter().any(|term| first_line.starts_with(term))
}

fn is_json(start: &str) -> bool {
    let inside = |bracket| start.strip_prefix(bracket).map(str::trim_start);
    inside('{').is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '}']))
        || inside('[').is_some_and(|rest| rest.is_empty() || rest.starts_with(['{', '[', ']', '"']))
}

/// Any record will do, since the first may be the broken one.
fn is_iso2709(sample: &[u8]) -> bool {
    let has_directory = |at: usize| {
        at >= 36 && sample[at - 9..at].iter().all(u8::is_ascii_digit) && sample.contains(&0x1f)
    };
    let start = sample.trim_ascii_start();
    let directory_follows = start.get(24).map_or(!start.contains(&b'\n'), u8::is_ascii_digit);
    (looks_like_leader(start) && directory_follows)
        || memchr::memchr_iter(0x1e, sample).any(has_directory)
}

/// The carrier that at least half of the first lines belong to.
fn line_carrier(text: &str) -> Option<Carrier> {
    let lines = text.split(['\n', '\r']).filter(|line| !carrier::is_remark(line.as_bytes()));
    let lines: Vec<&str> = lines.filter(|l| !l.trim().is_empty()).take(SAMPLE_LINES).collect();
    [Carrier::Aleph, Carrier::MarcEdit, Carrier::Yaz, Carrier::Line]
        .into_iter()
        .find(|carrier| carrier.claims(&lines))
}

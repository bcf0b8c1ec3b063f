//! Text made safe for each syntax.
//!
//! XML cannot carry most control characters, U+FFFE or U+FFFF in any form. Every syntax writes
//! U+FFFD for them, so that all four give one graph.

/// Appends a quoted string of Turtle or N-Triples.
pub(super) fn quoted(out: &mut String, text: &str) {
    out.push('"');
    escape(out, text, string_escape);
    out.push('"');
}

/// Appends a JSON string that cannot close an HTML `script` element.
pub(super) fn json(out: &mut String, text: &str) {
    out.push('"');
    escape(out, text, |c| if c == '<' { Some("\\u003C") } else { string_escape(c) });
    out.push('"');
}

/// Appends XML text or an attribute's value.
pub(super) fn xml(out: &mut String, text: &str) {
    escape(out, text, |c| match c {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\t' => Some("&#9;"),
        '\n' => Some("&#10;"),
        '\r' => Some("&#13;"),
        _ => None,
    });
}

fn string_escape(c: char) -> Option<&'static str> {
    match c {
        '"' => Some("\\\""),
        '\\' => Some("\\\\"),
        '\t' => Some("\\t"),
        '\n' => Some("\\n"),
        '\r' => Some("\\r"),
        // Some readers of line-based files break lines at these too.
        '\u{85}' => Some("\\u0085"),
        '\u{2028}' => Some("\\u2028"),
        '\u{2029}' => Some("\\u2029"),
        _ => None,
    }
}

fn escape(out: &mut String, text: &str, escape_of: impl Fn(char) -> Option<&'static str>) {
    // Nearly all text needs nothing, and a scan without early exit is vectorized.
    if !text.bytes().fold(false, |found, byte| found | may_start_special(byte)) {
        return out.push_str(text);
    }
    for c in text.chars() {
        match escape_of(c) {
            Some(escaped) => out.push_str(escaped),
            None if c < ' ' || matches!(c, '\u{fffe}' | '\u{ffff}') => out.push('\u{fffd}'),
            None => out.push(c),
        }
    }
}

fn may_start_special(byte: u8) -> bool {
    matches!(byte, ..0x20 | b'"' | b'\\' | b'&' | b'<' | b'>' | 0xC2 | 0xE2 | 0xEF)
}

//! JSON that keeps the order of its keys, and escapes text as the other syntaxes do.

use super::escape;

pub(super) type Members = Vec<(String, Json)>;

pub(super) enum Json {
    Written(String),
    Array(Vec<Json>),
    Object(Members),
}

impl Json {
    pub(super) fn string(text: &str) -> Self {
        let mut out = String::new();
        escape::json(&mut out, text);
        Self::Written(out)
    }

    pub(super) fn write(&self, out: &mut String, depth: usize) {
        match self {
            Self::Written(text) => out.push_str(text),
            Self::Array(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { ", " });
                    item.write(out, depth);
                }
                out.push(']');
            }
            Self::Object(members) => {
                for (index, (key, value)) in members.iter().enumerate() {
                    out.push_str(if index == 0 { "{\n" } else { ",\n" });
                    out.extend(std::iter::repeat_n("  ", depth + 1));
                    escape::json(out, key);
                    out.push_str(": ");
                    value.write(out, depth + 1);
                }
                out.push('\n');
                out.extend(std::iter::repeat_n("  ", depth).chain(["}"]));
            }
        }
    }
}

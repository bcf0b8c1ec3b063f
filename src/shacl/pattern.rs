//! `sh:pattern`: XPath's regular expressions, put into the `regex` crate's syntax.

use regex::{Regex, RegexBuilder};

#[derive(Debug)]
pub(super) struct Pattern {
    pub source: String,
    regex: Regex,
}

impl Pattern {
    pub fn new(source: &str, flags: &str) -> Result<Self, String> {
        if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
            return Err(format!("sh:flags has {flag:?}; the flags are s, m, i, x and q"));
        }
        let translated =
            if flags.contains('q') { regex::escape(source) } else { translate(source, flags) };
        let regex = RegexBuilder::new(&translated)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(true)
            .build()
            .map_err(|error| {
                let error = error.to_string();
                let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
                format!("sh:pattern {source:?} cannot be used: {cause}")
            })?;
        Ok(Self { source: source.to_owned(), regex })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.regex.is_match(text)
    }
}

/// The escapes whose meaning in XPath differs; the capital letter is the complement.
const CLASSES: [(char, &str); 4] = [
    ('s', r" \t\n\r"),
    ('w', r"\p{L}\p{M}\p{N}\p{S}"),
    ('i', r"\p{L}_:"),
    ('c', r"\p{L}\p{M}\p{Nd}_:.\-\u00B7"),
];

fn translate(source: &str, flags: &str) -> String {
    let mut out = String::new();
    let mut open_classes = 0_usize;
    let mut subtracted = false;
    let mut characters = source.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                let escaped = characters.next();
                let lower = escaped.map(|letter| letter.to_ascii_lowercase());
                match CLASSES.iter().find(|(letter, _)| Some(*letter) == lower) {
                    Some((_, members)) if escaped == lower => out.extend(["[", members, "]"]),
                    Some((_, members)) => out.extend(["[^", members, "]"]),
                    None => out.extend(['\\'].into_iter().chain(escaped)),
                }
            }
            '-' if open_classes > 0 && characters.next_if_eq(&'[').is_some() => {
                open_classes += 1;
                out.push_str("]--[[");
            }
            '[' | '&' | '~' if open_classes > 0 => out.extend(['\\', character]),
            // Doubled, so that a subtraction applies to the class after any `^`.
            '[' => {
                open_classes = 1;
                out.push_str("[[");
            }
            ']' if open_classes > 0 => {
                // A subtraction stands last in its class, whose inner bracket it has closed.
                out.push_str(if subtracted { "]" } else { "]]" });
                open_classes -= 1;
                subtracted = open_classes > 0;
            }
            '.' if open_classes == 0 && !flags.contains('s') => out.push_str(r"[^\n\r]"),
            ' ' | '\t' | '\n' | '\r' if open_classes == 0 && flags.contains('x') => {}
            _ => out.push(character),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_xpath_says() {
        for (pattern, flags, matching, other) in [
            ("^[a-z-[aeiou]]+$", "", "vzv", "vazov"),
            ("^[^0-9-[a]]$", "", "b", "a"),
            ("^[a-z-[a-f-[c]]]$", "", "c", "d"),
            ("^[a&&b]$", "", "&", "c"),
            (r"^\S+$", "", "a\u{a0}b", "a b"),
            (r"^[\s\d]+$", "", "1 2", "1a"),
            (r"^\w+$", "", "Вазов", "a_b"),
            ("^a.b$", "", "a-b", "a\rb"),
            ("^a.b$", "s", "a\nb", "ab"),
            ("^b$", "m", "a\nb", "ab"),
            ("a b [ ]#", "x", "ab #", "a b #"),
            ("A.B", "qi", "a.b", "a-b"),
        ] {
            let compiled = Pattern::new(pattern, flags).unwrap();
            assert!(compiled.matches(matching), "{pattern} on {matching:?}");
            assert!(!compiled.matches(other), "{pattern} on {other:?}");
        }
    }
}

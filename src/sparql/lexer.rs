//! Cuts a query into words and brackets, which is enough to measure nesting and to place errors.

use std::sync::LazyLock;

use regex::{Match, Regex};

/// A string in any of its four forms, for a pattern with the flags `x` and `s`.
pub(super) const STRING: &str = r#"
    """(?:"{0,2}(?:[^"\\]|\\.))*""" | '''(?:'{0,2}(?:[^'\\]|\\.))*'''
    | "(?:[^"\\\r\n]|\\.)*" | '(?:[^'\\\r\n]|\\.)*'
"#;

/// Strings, IRIs and escapes belong to the word around them, whatever brackets they hold.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r#"(?xs)
        \#[^\r\n]*
        | [(){}\[\],;]
        | (?: STRING
            | <[^<>"{}|^`\x00-\x20]*>
            | \\.
            | [^\#(){}\[\],;\x20\t\r\n]
          )+"#;
    Regex::new(&pattern.replace("STRING", STRING)).expect("the pattern is valid")
});

/// Without comments and white space.
pub(super) fn tokens(query: &str) -> impl Iterator<Item = Match<'_>> {
    TOKEN.find_iter(query).filter(|token| !token.as_str().starts_with('#'))
}

pub(super) fn nests_deeper(query: &str, limit: usize) -> bool {
    let mut depth = 0_usize;
    let could = query.bytes().filter(|byte| b"({[".contains(byte)).count() > limit;
    could
        && tokens(query).any(|token| {
            match token.as_str() {
                "(" | "{" | "[" => depth += 1,
                ")" | "}" | "]" => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth > limit
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_brackets_of_the_query_itself_nest() {
        let flat = r#"ASK { <a:(((> ?p "(\"((", '''(')((''', x:\(\( # ((("#;
        assert!(nests_deeper(flat, 0) && !nests_deeper(flat, 1));
        assert!(nests_deeper("{ FILTER(?a < ([ ?b > 1", 3));
        assert!(!nests_deeper("{}{}{}()()", 1));
    }
}

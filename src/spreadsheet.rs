//! Cells that a spreadsheet shows as text and never runs.

use std::borrow::Cow;

fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'')
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
}

pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_guarded() {
        for (text, cell) in
            [("=1+1", "'=1+1"), ("'=1", "''=1"), ("@home", "'@home"), ("'t Hart", "'t Hart")]
        {
            assert_eq!(guard(text), cell);
        }
    }
}

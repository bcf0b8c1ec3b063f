//! COMARC/B's typology of documents (001 `$t`), withdrawn codes included.

/// The English label of a code such as `1.01`.
pub fn typology_label(code: &str) -> Option<&'static str> {
    let mut rows = include_str!("typology.tsv").lines().skip(1);
    rows.find_map(|row| row.strip_prefix(code)?.strip_prefix('\t'))
}

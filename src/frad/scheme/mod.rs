//! Identifier schemes: which one a number belongs to, whether it is valid, and what it stands for.
//!
//! Schemes are rows of a table that a user can extend. A number is given to a scheme only when the
//! record names that scheme or the number's own form does, since a guess would become a wrong link.

mod row;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use self::row::Scheme;
use self::row::{COLUMNS, Fault, alias_key, without_protocol};
use super::{EntityClass, Identifier, Validity};

/// What the schemes make of an identifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Recognition {
    Known {
        scheme: String,
        /// In the scheme's canonical spelling.
        value: String,
        /// The IRI of the entity itself, where the scheme has one for its class.
        thing: Option<String>,
    },
    /// Malformed, cancelled, or with a wrong check character.
    Bad {
        reason: String,
    },
    Unknown,
}

/// A fault in a table of schemes.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {problem}")]
pub struct SchemeTableError {
    line: usize,
    problem: String,
}

/// The table of schemes.
#[derive(Clone, Debug, Default)]
pub struct Schemes {
    rows: Vec<Scheme>,
    by_alias: FxHashMap<String, Vec<usize>>,
}

/// The schemes that a text claims to belong to, each with its reading of the number.
type Readings<'s> = Vec<(&'s Scheme, Result<String, Fault>)>;

impl Schemes {
    pub fn bundled() -> Self {
        static BUNDLED: LazyLock<Schemes> = LazyLock::new(|| {
            let mut schemes = Schemes::default();
            schemes.extend_from(include_str!("schemes.tsv")).expect("the bundled table is valid");
            schemes
        });
        BUNDLED.clone()
    }

    /// Adds the rows of a table whose first line names its columns. A row replaces its namesake.
    pub fn extend_from(&mut self, tsv: &str) -> Result<(), SchemeTableError> {
        let mut lines = (1..)
            .zip(tsv.trim_start_matches('\u{feff}').lines())
            .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
        let Some((line, header)) = lines.next() else { return Ok(()) };
        let header: Vec<String> = header.trim_end().split('\t').map(alias_key).collect();
        if header.iter().any(|name| !COLUMNS.contains(&name.as_str())) {
            let problem = format!(
                "the first line must name columns, with tabs between: {}",
                COLUMNS.join(", ")
            );
            return Err(SchemeTableError { line, problem });
        }
        let mut rows = Vec::new();
        for (line, text) in lines {
            let cells: Vec<&str> = text.split('\t').map(str::trim).collect();
            let cell = |name| cells.get(header.iter().position(|column| column == name)?).copied();
            let row = Scheme::from_cells(COLUMNS.map(|name| cell(name).unwrap_or_default()));
            rows.push(row.map_err(|problem| SchemeTableError { line, problem })?);
        }
        self.rows.retain(|old| !rows.iter().any(|new| new.name().eq_ignore_ascii_case(old.name())));
        self.rows.splice(0..0, rows);
        self.by_alias.clear();
        for (index, row) in self.rows.iter().enumerate() {
            for alias in &row.aliases {
                self.by_alias.entry(alias.clone()).or_default().push(index);
            }
        }
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Scheme> {
        self.rows.iter()
    }

    /// The scheme of this name, or else the first that has it as an alias.
    pub fn named(&self, name: &str) -> Option<&Scheme> {
        let exact = self.iter().find(|scheme| scheme.name().eq_ignore_ascii_case(name));
        exact.or_else(|| self.called(name).next())
    }

    /// Checks an identifier that a record gives for an entity of this class.
    pub fn recognize(&self, identifier: &Identifier, class: EntityClass) -> Recognition {
        let text = identifier.value.trim();
        if identifier.validity == Validity::Cancelled {
            return Recognition::Bad { reason: format!("{text} is marked as cancelled or wrong") };
        }
        // UNIMARC 010 is always an ISNI, and its $2 tells who supplied it.
        let is_isni = identifier.field == "010"
            && class != EntityClass::Manifestation
            && text.chars().filter(char::is_ascii_digit).count() >= 15;
        let stated = if is_isni { Some("ISNI") } else { identifier.scheme.as_deref() };
        let readings = self.readings(stated, text);
        let valid =
            || readings.iter().filter_map(|(scheme, read)| Some((*scheme, read.as_ref().ok()?)));
        let first = valid().next();
        // Some names cover two files that are told apart by class alone, such as IdRef and Sudoc.
        let fitting =
            valid().find(|(scheme, number)| scheme.covers(class) && scheme.thing(number).is_some());
        if let Some((scheme, number)) = fitting.or(first) {
            let thing = scheme.covers(class).then(|| scheme.thing(number)).flatten();
            return Recognition::Known {
                scheme: scheme.name().into(),
                value: number.clone(),
                thing,
            };
        }
        let miscounted = readings.iter().find(|(_, read)| *read == Err(Fault::CheckCharacter));
        let reason = match (miscounted, readings.first()) {
            (Some((scheme, _)), _) => {
                format!("{} {text} has a wrong check character", scheme.name())
            }
            (None, Some((scheme, _))) => {
                format!("{text} does not have the form of {} numbers", scheme.name())
            }
            (None, None) => return Recognition::Unknown,
        };
        Recognition::Bad { reason }
    }

    /// The scheme and canonical number of a text that tells its scheme: a URL, or `viaf:123`.
    pub fn identify(&self, text: &str) -> Option<(&Scheme, String)> {
        self.readings(None, text).into_iter().find_map(|(scheme, read)| Some((scheme, read.ok()?)))
    }

    /// Whether a text tells a scheme, be its number valid or not.
    pub fn claims(&self, text: &str) -> bool {
        !self.readings(None, text).is_empty()
    }

    /// Every valid reading of what someone typed. A bare number may fit several schemes.
    pub fn interpret(&self, scheme: Option<&str>, text: &str) -> Vec<(&Scheme, String)> {
        let mut readings = self.readings(scheme, text);
        if readings.is_empty() && scheme.is_none() {
            readings = self.iter().map(|scheme| (scheme, scheme.read(text))).collect();
        }
        readings.into_iter().filter_map(|(scheme, read)| Some((scheme, read.ok()?))).collect()
    }

    fn called(&self, name: &str) -> impl Iterator<Item = &Scheme> + use<'_> {
        self.by_alias.get(&alias_key(name)).into_iter().flatten().map(|&index| &self.rows[index])
    }

    /// The text's own form outranks the stated scheme, which often names the supplier.
    fn readings(&self, stated: Option<&str>, text: &str) -> Readings<'_> {
        let text = text.trim().trim_start_matches('<').trim_end_matches('>');
        let (label, number) = self.split_label(text).unzip();
        let number = number.unwrap_or(text);
        if number.contains(['/', ':']) {
            let url = without_protocol(number);
            let known: Readings = self
                .iter()
                .map(|scheme| (scheme, scheme.read_url(url)))
                .filter(|(_, read)| *read != Err(Fault::Shape))
                .collect();
            if !known.is_empty() || url.len() < number.len() {
                return known;
            }
        }
        let is_bnf = number.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("FRBNF"));
        let name = if is_bnf { Some("BnF") } else { label.or(stated) };
        let schemes = name.into_iter().flat_map(|name| self.called(name));
        schemes.map(|scheme| (scheme, scheme.read(number))).collect()
    }

    /// Splits `(DE-588)123`, `viaf:123`, `DNB|123` or `ISNI 0000 …` after the scheme's name.
    fn split_label<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        if let Some((label, number)) = text.strip_prefix('(').and_then(|rest| rest.split_once(')'))
        {
            return Some((label, number.trim()));
        }
        if !text.starts_with(char::is_alphabetic) {
            return None;
        }
        let separators = [':', '|', '=', ' ', '\u{a0}'];
        let ends: Vec<usize> = text.match_indices(separators).take(4).map(|(at, _)| at).collect();
        let end = ends.into_iter().rev().find(|&end| self.called(&text[..end]).next().is_some())?;
        Some((&text[..end], text[end..].trim_start_matches(separators)))
    }
}

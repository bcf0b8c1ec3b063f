//! Serials: the numbers that one is cited by, and the serial or series that a publication is in.

use super::links::{by_issn, publication};
use super::titles::title_from;
use crate::dialect::language;
use crate::dialect::unimarc::{Reading, values};
use crate::frad::{Attribute, Issn, RecordKind, Relation};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(in crate::dialect::unimarc) fn own_issns(&self) -> Vec<Issn> {
        if self.kind != RecordKind::Bibliographic
            || !matches!(self.bibliographic_level(), Some("s" | "i"))
        {
            return Vec::new();
        }
        let codes = if self.is_comarc() { "cef" } else { "a" };
        let numbers = self.record.tagged("011").flat_map(|field| values(field, codes));
        numbers.filter_map(Issn::new).collect()
    }

    /// COMARC's 011 `$a` and `$s` are not an article's own ISSN but those of its serial.
    pub(super) fn host_serial(&mut self, field: Field) {
        for issn in values(field, "as") {
            let serial = publication(field, None, Some(issn), Some(by_issn(issn)));
            self.relate(Relation::IsPartOf, serial, None);
        }
    }

    /// 225. Each ISSN and number belongs to the series or subseries that is named before it.
    pub(super) fn series_statement(&mut self, field: Field<'r>) -> bool {
        let title_up_to = |end: usize| {
            title_from(field.subfields().take(end).filter(|(code, _)| "ahi".contains(*code)))
        };
        let whole = title_up_to(usize::MAX);
        let mut series = Vec::new();
        for (at, (code, value)) in field.subfields().enumerate() {
            let title = || title_up_to(at).or_else(|| whole.clone());
            match code {
                'x' if !value.trim().is_empty() => series.push((title(), Some(value))),
                'v' if let Some(title) = title() => {
                    self.add_text(Attribute::Numbering, &format!("{title} ; {value}"));
                }
                _ => {}
            }
        }
        if whole.is_some() && series.last().is_none_or(|(title, _)| *title != whole) {
            series.push((whole, None));
        }
        let found = !series.is_empty();
        // A 410 or 461 cites the same series in its established form.
        let is_traced = self.record.first("410").or(self.record.first("461")).is_some();
        for (title, issn) in series.into_iter().filter(|(_, issn)| issn.is_some() || !is_traced) {
            let title = title.map(|title| language::tagged(title, None)).or(issn.map(by_issn));
            let target = publication(field, None, issn, title);
            if !self.is_traced_by_issn(target.issn.as_ref()) {
                self.relate(Relation::IsPartOf, target, Some("series".to_owned()));
            }
        }
        found
    }

    fn is_traced_by_issn(&self, issn: Option<&Issn>) -> bool {
        let mut traced = self.record.tagged("410").filter_map(|field| self.cite_publication(field));
        issn.is_some() && traced.any(|series| series.issn.as_ref() == issn)
    }
}

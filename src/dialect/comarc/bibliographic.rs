//! What COMARC/B requires of a record as a whole, which depends on the kind of publication.

use super::breaches::Audit;
use super::manual::BIBLIOGRAPHIC;
use crate::frad::{Finding, Rule};
use crate::marc::{Field, Record};

/// Every breach in one bibliographic record.
pub fn publication_breaches(record: &Record) -> Vec<Finding> {
    let mut audit = Audit::new(record, &BIBLIOGRAPHIC);
    // What remains of a deleted record is not worth completing.
    if audit.code('a') == Some("d") {
        audit.require("001", "x");
        return audit.findings;
    }
    audit.input_mask();
    audit.levels();
    audit.pairs();
    audit.fields()
}

impl Audit<'_> {
    /// What the manual's input mask for this kind of publication makes mandatory.
    fn input_mask(&mut self) {
        let by_mask: &[(&str, &str)] = match (self.code('c'), self.code('b')) {
            (Some("a"), _) => &[("101", "a"), ("102", "a")],
            (Some("s" | "i"), _) => &[("100", "b"), ("101", "a"), ("110", "ab"), ("210", "ac")],
            (Some("m"), Some("a")) => &[("101", "a"), ("210", "acd")],
            _ => &[],
        };
        for tag in ["001", "100", "200", "675"] {
            if by_mask.iter().all(|row| row.0 != tag) {
                self.require(tag, "");
            }
        }
        by_mask.iter().for_each(|(tag, codes)| self.require(tag, codes));
        let has = |tag, codes: &str| {
            self.record.tagged(tag).any(|field| codes.chars().any(|code| field.get(code).is_some()))
        };
        let lack = match self.code('c') {
            Some("s") if !has("011", "cef") => "a serial has a number in 011 $c, $e or $f",
            Some("a") if !has("011", "a") && !has("464", "1") => {
                "a component part names its host in 011 $a or 464 $1"
            }
            _ => return,
        };
        self.report(Rule::MandatorySubfield, "011", lack);
    }

    fn require(&mut self, tag: &str, codes: &str) {
        let Some(field) = self.record.first(tag) else {
            return self.report(Rule::MandatoryField, tag, format!("field {tag} is missing"));
        };
        for code in codes.chars().filter(|code| field.get(*code).is_none()) {
            let message = format!("subfield ${code} is missing");
            self.report(Rule::MandatorySubfield, format!("{tag}${code}"), message);
        }
    }

    fn levels(&mut self) {
        if self.code('x').is_some() {
            self.report(Rule::CodeValue, "001$x", "only a deleted record names its replacement");
        }
        if self.code('c') == Some("a") && matches!(self.code('d'), Some("0" | "1")) {
            self.report(Rule::CodeValue, "001$d", "a component part is at level 2");
        }
        if self.code('b') == Some("u") && self.code('c').is_some_and(|level| level != "d") {
            self.report(
                Rule::CodeValue,
                "001$c",
                "an event has no physical form, so its level is d",
            );
        }
    }

    /// A variant in 9XX needs the field whose number it gives in `$6`.
    fn pairs(&mut self) {
        for variant in self.record.fields() {
            let accepted = match variant.tag().number() {
                Some(tag @ 900..=912) => tag - 200,
                Some(tag @ 960..=969) => tag - 360,
                _ => continue,
            };
            let Some(link) = variant.get('6') else { continue };
            let is_its_pair =
                |it: Field| it.tag().number() == Some(accepted) && it.get('6') == Some(link);
            if !self.record.fields().any(is_its_pair) {
                let message = format!("no field {accepted} has '{link}' in $6");
                self.report(Rule::CodeValue, format!("{}$6", variant.tag()), message);
            }
        }
    }
}

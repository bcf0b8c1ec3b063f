//! Checks an authority record against the COMARC/A manual.

use super::manual::{FIELDS, FieldRule, Occurs, PERSON, VALUES, Values};
use crate::dialect::{country, date, language, record_number};
use crate::frad::{Code, Finding, Rule};
use crate::marc::{Field, Record};

/// Every breach in one record.
pub fn breaches(record: &Record) -> Vec<Finding> {
    let mut audit = Audit { record, findings: Vec::new() };
    audit.mandatory_fields();
    audit.status();
    audit.record_type();
    for rule in FIELDS {
        audit.repetition(rule);
        for field in record.tagged(rule.tag) {
            audit.indicators(field, rule);
            audit.subfields(field, rule);
            audit.values(field);
        }
    }
    audit.findings
}

struct Audit<'r> {
    record: &'r Record,
    findings: Vec<Finding>,
}

impl Audit<'_> {
    fn report(&mut self, rule: Rule, place: impl std::fmt::Display, message: impl Into<String>) {
        self.findings.push(Finding::new(rule, place, message));
    }

    fn code(&self, subfield: char) -> Option<&str> {
        self.record.first("001")?.get(subfield).map(str::trim)
    }

    fn mandatory_fields(&mut self) {
        let heading = self.record.fields().find(|field| field.tag().as_str().starts_with('2'));
        let is_person = heading.is_some_and(|f| f.tag() == "200") && self.code('b') != Some("z");
        for (tag, applies) in [("001", true), ("100", true), ("120", is_person)] {
            if applies && self.record.first(tag).is_none() {
                self.report(Rule::MandatoryField, tag, format!("field {tag} is missing"));
            }
        }
        let Some(heading) = heading else {
            return self.report(Rule::MandatoryField, "2XX", "the record has no heading");
        };
        let expected =
            [("a", "200"), ("b", "210")].into_iter().find(|row| self.code('c') == Some(row.0));
        if let Some((code, tag)) = expected.filter(|(_, tag)| heading.tag() != *tag) {
            let message =
                format!("'{code}' calls for a {tag}, but the heading is a {}", heading.tag());
            self.report(Rule::CodeValue, "001$c", message);
        }
    }

    fn status(&mut self) {
        let successors = self.code('x').map_or(0, |list| record_number::numbers_in(list).count());
        let status = self.code('a').unwrap_or_default();
        let retired = matches!(status, "d" | "r");
        let breach = match (status, successors) {
            ("d", 0) => Some((Rule::MandatorySubfield, "a deleted record names its replacement")),
            ("r", ..2) => {
                Some((Rule::MandatorySubfield, "a split record names two or more successors"))
            }
            ("c" | "n", 1..) => {
                Some((Rule::CodeValue, "only a deleted or split record has successors"))
            }
            _ => None,
        };
        if let Some((rule, message)) = breach {
            self.report(rule, "001$x", message);
        }
        let (misplaced, owner) =
            if retired { ("836", "a live") } else { ("835", "a deleted or split") };
        if self.record.first(misplaced).is_some() {
            let message = format!("field {misplaced} belongs in {owner} record; check 001 $a");
            self.report(Rule::CodeValue, misplaced, message);
        }
    }

    /// An explanatory record has no authorized heading, and only it has an explanatory note.
    fn record_type(&mut self) {
        let Some(record_type @ ("x" | "z")) = self.code('b') else { return };
        let explains = record_type == "z";
        let status = self.record.first("100").and_then(|field| field.get('b')).map(str::trim);
        if matches!((explains, status), (true, Some("a" | "c")) | (false, Some("x"))) {
            let message =
                "'x' is the status of an explanatory record, and of no other; check 001 $b";
            self.report(Rule::CodeValue, "100$b", message);
        }
        if !explains && self.record.first("320").is_some() {
            let message = "field 320 belongs in an explanatory record; check 001 $b";
            self.report(Rule::CodeValue, "320", message);
        }
    }

    fn repetition(&mut self, rule: &FieldRule) {
        let fields: Vec<Field> = self.record.tagged(rule.tag).collect();
        let (tag, count) = (rule.tag, fields.len());
        let mut scripts: Vec<&str> = fields.iter().filter_map(|field| field.get('7')).collect();
        let all_named = scripts.len() == count;
        scripts.sort_unstable();
        scripts.dedup();
        match rule.occurs {
            _ if count < 2 => {}
            Occurs::Once => {
                let message = format!("field {tag} occurs {count} times; keep one");
                self.report(Rule::NonRepeatableField, tag, message);
            }
            Occurs::PerScript if !all_named => {
                let message = "a repeated heading names its script in $7";
                self.report(Rule::MandatorySubfield, format!("{tag}$7"), message);
            }
            Occurs::PerScript if scripts.len() < count => {
                let message = format!("field {tag} repeats only for another script");
                self.report(Rule::NonRepeatableField, tag, message);
            }
            Occurs::PerScript | Occurs::Freely => {}
        }
    }

    fn indicators(&mut self, field: Field, rule: &FieldRule) {
        let found = field.indicators();
        for (index, allowed) in rule.indicators.into_iter().enumerate() {
            if !allowed.contains(found[index]) {
                let values: Vec<String> = allowed.chars().map(indicator_name).collect();
                let (found, values) = (indicator_name(found[index]), values.join(" or "));
                let message = format!("indicator {} is {found}; it should be {values}", index + 1);
                self.report(Rule::Indicator, rule.tag, message);
            }
        }
        if rule.indicators == PERSON {
            let needed =
                [('b', '1'), ('d', '0')].into_iter().find(|row| field.get(row.0).is_some());
            if let Some((code, needed)) = needed.filter(|(_, needed)| found[1] != *needed) {
                let message = format!("a name with ${code} has {needed} as indicator 2");
                self.report(Rule::Indicator, rule.tag, message);
            }
        }
    }

    fn subfields(&mut self, field: Field, rule: &FieldRule) {
        let place = |code| format!("{}${code}", rule.tag);
        let is_missing = |code: &char| field.all(*code).all(|value| value.trim().is_empty());
        for code in rule.mandatory.chars().filter(is_missing) {
            self.report(
                Rule::MandatorySubfield,
                place(code),
                format!("subfield ${code} is missing"),
            );
        }
        for code in rule.single.chars().filter(|code| field.all(*code).count() > 1) {
            let message = format!("subfield ${code} is repeated; keep one");
            self.report(Rule::NonRepeatableSubfield, place(code), message);
        }
        let mut previous = None;
        for (code, _) in field.subfields() {
            if !rule.single.contains(code) && !rule.repeatable.contains(code) {
                let message = format!("field {} has no subfield ${code}", rule.tag);
                self.report(Rule::CodeValue, place(code), message);
            } else if (rule.tag, code) == ("102", 'b') && previous != Some('a') {
                let message = "each region follows its own country in $a";
                self.report(Rule::MandatorySubfield, place('a'), message);
            }
            previous = Some(code);
        }
    }

    fn values(&mut self, field: Field) {
        let tag = field.tag();
        for (_, code, values) in VALUES.iter().filter(|row| row.0.contains(tag.as_str())) {
            for value in field.all(*code).map(str::trim) {
                // A `0` after a relationship code suppresses the reference.
                let bare = value.strip_suffix('0').filter(|_| *code == '5').unwrap_or(value);
                if let Some(expected) = values.unless_met_by(bare) {
                    let message = format!("'{value}' is not {expected}");
                    self.report(Rule::CodeValue, format!("{tag}${code}"), message);
                }
            }
        }
    }
}

impl Values {
    /// What was expected, in words, if this value is something else.
    fn unless_met_by(&self, value: &str) -> Option<String> {
        let digits = |count| value.len() == count && value.bytes().all(|b| b.is_ascii_digit());
        let met = match self {
            Self::Listed(codes) => codes.split(' ').any(|code| code == value),
            Self::Language => {
                matches!(value, "und" | "zxx" | "mis") || Code::language(value).is_some()
            }
            Self::Country => {
                matches!(value, "xxx" | "zzz")
                    || value.len() == 3 && country::iso_country(value).is_some()
            }
            Self::Script => value == "zz" || language::unimarc_script(value).is_some(),
            Self::Digits(count) => digits(*count),
            Self::Day => digits(8) && date::coded_date(value, false, false).is_some(),
        };
        (!met).then(|| match self {
            Self::Listed(codes) => format!("one of: {codes}"),
            Self::Language => "an ISO 639-2 language code".to_owned(),
            Self::Country => "a three-letter ISO 3166 country code".to_owned(),
            Self::Script => "a script code, such as ba or ca".to_owned(),
            Self::Digits(count) => format!("a number of {count} digits"),
            Self::Day => "a date written YYYYMMDD".to_owned(),
        })
    }
}

fn indicator_name(value: char) -> String {
    if value == ' ' { "blank".to_owned() } else { value.to_string() }
}

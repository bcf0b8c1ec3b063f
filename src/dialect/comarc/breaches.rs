//! Checks each field of a record against a manual's tables.

use super::manual::{FieldRule, Manual, Occurs, Values};
use crate::dialect::{country, date, language};
use crate::frad::{Code, Finding, Issn, Rule};
use crate::marc::{Field, Record};

pub(super) struct Audit<'r> {
    pub record: &'r Record,
    manual: &'static Manual,
    pub findings: Vec<Finding>,
}

impl<'r> Audit<'r> {
    pub fn new(record: &'r Record, manual: &'static Manual) -> Self {
        Self { record, manual, findings: Vec::new() }
    }

    /// Adds the breaches of single fields to those found so far.
    pub fn fields(mut self) -> Vec<Finding> {
        for rule in &self.manual.fields {
            self.repetition(rule);
            for field in self.record.tagged(rule.tag) {
                self.indicators(field, rule);
                self.subfields(field, rule);
                self.values(field);
            }
        }
        self.findings
    }

    pub fn report(
        &mut self,
        rule: Rule,
        place: impl std::fmt::Display,
        message: impl Into<String>,
    ) {
        self.findings.push(Finding::new(rule, place, message));
    }

    pub fn code(&self, subfield: char) -> Option<&'r str> {
        self.record.first("001")?.get(subfield).map(str::trim)
    }

    fn repetition(&mut self, rule: &FieldRule) {
        let fields: Vec<Field> = self.record.tagged(rule.tag).collect();
        let (tag, count) = (rule.tag, fields.len());
        let script = self.manual.script;
        let mut scripts: Vec<&str> = fields.iter().filter_map(|field| field.get(script)).collect();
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
                let message = format!("a repeated heading names its script in ${script}");
                self.report(Rule::MandatorySubfield, format!("{tag}${script}"), message);
            }
            Occurs::PerScript if scripts.len() < count => {
                let message = format!("field {tag} repeats only for another script");
                self.report(Rule::NonRepeatableField, tag, message);
            }
            Occurs::PerScript | Occurs::Freely => {}
        }
    }

    fn indicators(&mut self, field: Field, rule: &FieldRule) {
        let found = field.indicators().map(|value| if value == ' ' { '#' } else { value });
        for (index, allowed) in rule.indicators.into_iter().enumerate() {
            if !allowed.is_empty() && !allowed.contains(found[index]) {
                let values: Vec<String> = allowed.chars().map(indicator_name).collect();
                let (found, values) = (indicator_name(found[index]), values.join(" or "));
                let message = format!("indicator {} is {found}; it should be {values}", index + 1);
                self.report(Rule::Indicator, rule.tag, message);
            }
        }
        let is_person = rule.indicators[1] == "01" && rule.single.contains('f');
        if is_person {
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
        // What follows `$1` belongs to the embedded fields.
        let embeds = rule.repeatable.contains('1');
        let count = |wanted: char| {
            let own = field.subfields().take_while(|(code, _)| !embeds || *code != '1');
            own.filter(|(code, _)| *code == wanted).count()
        };
        let is_missing = |code: &char| field.all(*code).all(|value| value.trim().is_empty());
        for code in rule.mandatory.chars().filter(is_missing) {
            self.report(
                Rule::MandatorySubfield,
                place(code),
                format!("subfield ${code} is missing"),
            );
        }
        for code in rule.single.chars().filter(|code| count(*code) > 1) {
            let message = format!("subfield ${code} is repeated; keep one");
            self.report(Rule::NonRepeatableSubfield, place(code), message);
        }
        let mut previous = None;
        for (code, _) in field.subfields().take_while(|(code, _)| !embeds || *code != '1') {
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
        for (_, code, values) in
            self.manual.values.iter().filter(|row| row.0.contains(tag.as_str()))
        {
            let embeds = tag.as_str().starts_with('4') && field.get('1').is_some();
            for value in field.all(*code).map(str::trim).filter(|_| !embeds) {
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
            Self::Year => {
                value.len() == 4 && value.bytes().all(|b| b.is_ascii_digit() || b == b'?')
            }
            Self::SerialNumber => value.len() == 9 && Issn::new(value).is_some(),
            Self::Pairing => digits(2) && value != "00",
        };
        (!met).then(|| match self {
            Self::Listed(codes) => format!("one of: {codes}"),
            Self::Language => "an ISO 639-2 language code".to_owned(),
            Self::Country => "a three-letter ISO 3166 country code".to_owned(),
            Self::Script => "a script code, such as ba or ca".to_owned(),
            Self::Digits(count) => format!("a number of {count} digits"),
            Self::Day => "a date written YYYYMMDD".to_owned(),
            Self::Year => "four digits, with ? for one that is unknown".to_owned(),
            Self::SerialNumber => "a serial's number, such as 0000-0019".to_owned(),
            Self::Pairing => "a number from 01 to 99".to_owned(),
        })
    }
}

fn indicator_name(value: char) -> String {
    if value == '#' { "blank".to_owned() } else { value.to_string() }
}

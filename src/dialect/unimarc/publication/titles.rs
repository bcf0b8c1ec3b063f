//! A publication's title proper, and its parallel and variant titles (200 and 51X to 54X).

use std::cmp::Ordering;

use super::codes::label;
use crate::dialect::unimarc::heading::join;
use crate::dialect::unimarc::{Reading, joined, values};
use crate::dialect::{language, text};
use crate::frad::{AccessPoint, Attribute, Code, Text, Usage, Value};
use crate::marc::Field;

impl<'r> Reading<'r> {
    /// The label is the title proper. A volume whose own title says little follows its set's.
    pub(super) fn title(&mut self) {
        let field = self.record.first("200");
        let parts = |codes: &str| {
            let subfields = field.into_iter().flat_map(Field::subfields);
            title_from(subfields.filter(|(code, _)| codes.contains(*code)))
        };
        let set = self.record.first("461").and_then(|field| self.cite_publication(field));
        let set = set.and_then(|set| set.headings.into_iter().next()).map(|title| title.value);
        let is_insignificant = field.is_none_or(|field| field.indicators()[0] == '0');
        let own = parts("achi")
            .or_else(|| parts("v"))
            .or_else(|| joined(self.record.first("500")?, "a", " "));
        let label = match (set, own) {
            (Some(mut set), Some(own)) if is_insignificant => {
                join(&mut set, ". ", &own);
                set
            }
            (set, own) => match own.or(set) {
                Some(title) => title,
                None => return,
            },
        };
        let full = parts("acehi").unwrap_or_else(|| label.clone());
        let language = self.title_language();
        self.add(Attribute::Title, Value::Text(language::tagged(full, language)));
        let label = language::tagged(label, language);
        self.entity.access_points.push(AccessPoint::new(Usage::Authorized, label.clone(), label));
    }

    /// 101 `$g` is given where the title is not in the language of the text.
    fn title_language(&self) -> Option<&'r str> {
        let field = self.record.first("101")?;
        field.get('g').or_else(|| field.get('a').filter(|_| field.all('a').count() == 1))
    }

    /// The languages in 200 `$z` follow the order of the titles, so each title needs one.
    pub(super) fn parallel_titles(&mut self, field: Field<'r>) {
        let is_paired = values(field, "d").count() == values(field, "z").count();
        let mut languages = values(field, "z").filter(|_| is_paired);
        for title in values(field, "d") {
            let language = languages.next();
            if let Some(title) = title_from([('a', title)].into_iter()) {
                self.add_title(title.clone(), language);
                self.other_title("510", title.clone(), title, language);
            }
        }
    }

    pub(super) fn variant_title(&mut self, tag: u16, field: Field<'r>) -> bool {
        let parts = |codes: &str| title_from(field.subfields().filter(|it| codes.contains(it.0)));
        let (Some(name), Some(mut whole)) = (parts("ahi"), parts("aehi")) else { return false };
        if let Some(qualifier) = joined(field, "b", " ").filter(|_| matches!(tag, 530 | 531)) {
            whole = format!("{whole} ({})", qualifier.trim_matches(['(', ')']));
        }
        let language = field.get('z').or_else(|| self.title_language().filter(|_| tag == 518));
        if let Some(title) = parts("a").filter(|_| matches!(tag, 510 | 530)) {
            self.add_title(title, language);
        }
        let dates = joined(field, "j", " ").filter(|_| tag == 520);
        if let Some(point) = self.other_title(field.tag().as_str(), whole, name, language) {
            point.name.attributes.add_text(Attribute::DatesOfUsage, dates.unwrap_or_default());
        }
        true
    }

    fn add_title(&mut self, title: String, language: Option<&str>) {
        let is_new = |known: &Value| !matches!(known, Value::Text(it) if it.value == title);
        if self.entity.attributes.values(Attribute::Title).all(is_new) {
            let title = match language.and_then(Code::language) {
                Some(_) => language::tagged(title, language),
                None => Text::plain(title),
            };
            self.add(Attribute::Title, Value::Text(title));
        }
    }

    /// `None` if the publication has this title already.
    fn other_title(
        &mut self,
        tag: &str,
        whole: String,
        name: String,
        language: Option<&str>,
    ) -> Option<&mut AccessPoint> {
        let name = language::tagged(name, language);
        let whole = Text { value: whole, language: name.language.clone() };
        let points = &mut self.entity.access_points;
        if let Some(known) = points.iter().position(|point| point.label.value == whole.value) {
            // 510 repeats 200 `$d`, and may add its language.
            if language.is_none() || points[known].usage != Usage::Parallel || tag != "510" {
                return None;
            }
            points.remove(known);
        }
        let usage = if tag == "510" { Usage::Parallel } else { Usage::Variant };
        let mut point = AccessPoint::new(usage, whole, name);
        point.name.attributes.add_text(Attribute::TypeOfName, label("title", tag)?);
        points.push(point);
        points.last_mut()
    }
}

/// A title from the subfields of a 200, with ISBD's punctuation between them.
pub fn title_from<'a>(subfields: impl Iterator<Item = (char, &'a str)>) -> Option<String> {
    let (mut title, mut previous) = (String::new(), None);
    for (code, value) in subfields {
        let separator = match (previous, code) {
            (_, 'a') => " ; ",
            (_, 'e') => " : ",
            (Some('h'), 'i') => ", ",
            _ => ". ",
        };
        let value = text::clean(value);
        let part = text::without_joining_marks(&value);
        if !part.is_empty() {
            join(&mut title, separator, part);
            previous = Some(code);
        }
    }
    // One pair of brackets may span subfields that are left out here.
    match title.matches('[').count().cmp(&title.matches(']').count()) {
        Ordering::Greater => title.push(']'),
        Ordering::Less => title.insert(0, '['),
        Ordering::Equal => {}
    }
    (!title.is_empty()).then_some(title)
}

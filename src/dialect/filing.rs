//! What a record marks as not filing: words between non-sort marks, and in MARC 21 as many first
//! characters of a title as its second indicator says.

use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};

use super::text::{clean, without_final_punctuation};
use crate::frad::{AccessPoint, Detail, Entity, Text, Value};
use crate::marc::{Field, Record};
use crate::spelling::is_silent;

const START: char = '\u{98}';
const END: char = '\u{9c}';

/// How many first characters of a field do not file.
pub(super) type Skipped = fn(Field<'_>) -> usize;

pub(super) fn note_heading(point: &mut AccessPoint, field: Field<'_>, skipped: usize) {
    if let Some(filed) = filed_as(&point.label.value, field, skipped) {
        let details = &mut point.attributes.particulars_mut().details;
        details.push((Detail::FiledAs, Value::Text(Text::plain(filed))));
    }
}

/// The same for the headings that a record cites, in case they have no record of their own.
pub(super) fn note_citations(record: &Record, entity: &mut Entity, skipped: Skipped) {
    let filed = entity.relationships.iter().filter_map(|link| {
        let field = record.fields().nth(*link.target.fields.first()?)?;
        let filed = filed_as(&link.target.headings.first()?.value, field, skipped(field))?;
        Some((link.target.clone(), filed))
    });
    for (target, filed) in filed.collect::<Vec<_>>() {
        entity.note_on(&target).filed_as = Some(filed);
    }
}

/// `None` if all of the heading files.
fn filed_as(heading: &str, field: Field<'_>, skipped: usize) -> Option<String> {
    let mut filed = None;
    for (_, value) in field.subfields().filter(|(_, value)| value.contains(END)) {
        let (whole, kept) = (clean(value), clean(&unmarked(value)));
        let [whole, kept] = [&whole, &kept].map(|text| without_final_punctuation(text));
        if !whole.is_empty() {
            filed = Some(filed.as_deref().unwrap_or(heading).replacen(whole, kept, 1));
        }
    }
    let filed: String = filed.or_else(|| after_article(heading, skipped).map(Into::into))?;
    (filed != heading && filed.contains(char::is_alphanumeric)).then(|| clean(&filed))
}

/// Where the first mark is missing, the words begin with the subfield.
fn unmarked(value: &str) -> String {
    let kept = value.split_inclusive(END).map(|part| match part.ends_with(END) {
        true => part.split_once(START).map_or("", |(before, _)| before),
        false => part,
    });
    kept.collect()
}

/// A count that ends inside a word is a slip, unless the script joins its article to the word.
fn after_article(heading: &str, count: usize) -> Option<&str> {
    if count == 0 {
        return None;
    }
    let ends_article = |c: char| {
        !c.is_alphanumeric()
            || is_silent(c)
            || matches!(c.script(), Script::Arabic | Script::Hebrew)
    };
    // The format counts a diacritic as a character, and some systems do not.
    [true, false].into_iter().find_map(|counts_diacritics| {
        let mut counted = 0;
        let (at, last) = heading.char_indices().find(|(_, c)| {
            counted += if counts_diacritics { c.nfd().count() } else { 1 };
            counted >= count
        })?;
        (counted == count && ends_article(last)).then(|| &heading[at + last.len_utf8()..])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_words_go_wherever_they_stand() {
        assert_eq!(unmarked("\u{98}L'\u{9c}Avare"), "Avare");
        assert_eq!(unmarked("Arnim, Bettina \u{98}von\u{9c}"), "Arnim, Bettina ");
        assert_eq!(unmarked("Die \u{9c}Zeit \u{98}und"), "Zeit \u{98}und");
    }

    #[test]
    fn an_indicator_counts_only_up_to_the_end_of_a_word() {
        assert_eq!(after_article("The Times", 4), Some("Times"));
        assert_eq!(after_article("Hē Kainē", 4), Some("Kainē"));
        assert_eq!(after_article("Hē Kainē", 3), Some("Kainē"));
        assert_eq!(after_article("الكتاب", 2), Some("كتاب"));
        assert_eq!(after_article("Theatre", 4), None);
        assert_eq!(after_article("A", 4), None);
    }
}

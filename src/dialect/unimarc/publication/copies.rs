//! Single copies of a publication (FRAD 4.7): their notes, history, location and owners.

use crate::dialect::text;
use crate::dialect::unimarc::{Reading, joined};
use crate::frad::{EntityClass, Exemplar, Holder, Relation, Tie};
use crate::marc::Field;

impl<'r> Reading<'r> {
    /// 316, 317, and UNIMARC's 852.
    pub(super) fn copy_note(&mut self, tag: u16, field: Field<'r>) -> bool {
        let Some(note) = joined(field, "a", " ") else { return false };
        let Some(copy) = self.copy_of(field) else { return false };
        match tag {
            316 => copy.notes.push(note),
            317 => copy.custodial_history.push(note),
            _ => {}
        }
        true
    }

    /// The holder of a name that belongs to one copy: its donor, binder or former owner. Whoever
    /// gave it or had it is its owner too.
    pub(super) fn of_copy(
        &mut self,
        field: Field<'r>,
        name: Option<&str>,
        ties: &mut Vec<Tie>,
    ) -> Option<Holder> {
        let copy = self.copy_of(field)?;
        let has =
            |code: &str| ties.iter().any(|tie| matches!(tie, Tie::Role(role) if role == code));
        copy.acquired_from.extend(name.filter(|_| has("dnr")).map(str::to_owned));
        if has("dnr") || has("fmo") {
            ties.push(Tie::Relation(Relation::HasOwner));
        }
        Some(Holder::Copy(copy.location()))
    }

    /// The copy that a field is about. A field that names only the institution means the one copy
    /// that the record knows there, and another copy if it knows several.
    fn copy_of(&mut self, field: Field<'r>) -> Option<&mut Exemplar> {
        if self.entity.class != EntityClass::Manifestation {
            return None;
        }
        let marks = self.marks(field);
        let copies = &mut self.entity.attributes.particulars_mut().copies;
        let fits = |at: &usize| {
            let known = &copies[*at].marks;
            known[0] == marks[0]
                && known.iter().zip(&marks).all(|(known, ours)| ours.is_empty() || known == ours)
        };
        let mut fitting = (0..copies.len()).filter(fits);
        let only = fitting.next().filter(|_| fitting.next().is_none());
        let at = only.or_else(|| copies.iter().position(|copy| copy.marks == marks));
        let at = at.unwrap_or_else(|| {
            copies.push(Exemplar { marks, ..Exemplar::default() });
            copies.len() - 1
        });
        copies.get_mut(at)
    }

    /// UNIMARC puts the shelf mark in `$5`, after a colon. In COMARC's 70X, `$9` is something else.
    fn marks(&self, field: Field<'r>) -> [String; 3] {
        let of = |codes| joined(field, codes, ", ").unwrap_or_default();
        if field.tag() == "852" {
            return [of("a"), of("bj"), String::new()];
        }
        let named = field.get('5').unwrap_or_default();
        let (institution, shelf_mark) = named.split_once(':').unwrap_or((named, ""));
        let (institution, shelf_mark) = (text::clean(institution), text::clean(shelf_mark));
        match self.is_comarc() && field.tag().as_str().starts_with('3') {
            true if shelf_mark.is_empty() => [institution, of("0"), of("9")],
            true => [institution, shelf_mark, of("9")],
            false => [institution, shelf_mark, String::new()],
        }
    }
}

//! One scheme: a row of the table, and the spellings that it accepts.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use regex::Regex;
use strum::{IntoEnumIterator, VariantNames};

use crate::frad::EntityClass;
use crate::frad::check::Check;

pub(super) const COLUMNS: [&str; 9] =
    ["scheme", "aliases", "pattern", "check", "thing", "classes", "forms", "viaf", "wikidata"];

const PLACEHOLDER: &str = "{id}";
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/').remove(b':');

/// A system of identifiers.
#[derive(Clone, Debug)]
pub struct Scheme {
    name: String,
    pub(super) aliases: Vec<String>,
    pattern: Regex,
    check: Check,
    thing: Option<String>,
    classes: Vec<EntityClass>,
    /// What stands before the number in a URL, without protocol and `www.`. `*` is one segment.
    forms: Vec<String>,
    /// What follows the number in the thing's IRI.
    thing_suffix: String,
    viaf_code: Option<String>,
    wikidata_property: Option<String>,
}

/// Why a text is not a number of a scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Shape,
    CheckCharacter,
}

impl Scheme {
    /// Reads a row, given its cell under each of [`COLUMNS`].
    pub(super) fn from_cells(cells: [&str; COLUMNS.len()]) -> Result<Self, String> {
        let [name, aliases, pattern, check, thing, classes, forms, viaf, wikidata] = cells;
        let filled = |cell: &str| (!cell.is_empty()).then(|| cell.to_owned());
        if name.is_empty() {
            return Err("the scheme has no name".into());
        }
        let pattern = if pattern.is_empty() { r"[^\s/?#]+" } else { pattern };
        let pattern = Regex::new(&format!("^(?:{pattern})$"))
            .map_err(|error| format!("the pattern is not a regular expression: {error}"))?;
        let check = if check.is_empty() { Ok(Check::None) } else { check.parse() }
            .map_err(|_| format!("the check must be one of {}", Check::VARIANTS.join(", ")))?;
        let example = thing.replace(PLACEHOLDER, "1");
        if !thing.is_empty()
            && (example == thing || iri_string::types::IriStr::new(&example).is_err())
        {
            return Err(format!("the thing must be an absolute IRI with {PLACEHOLDER} in it"));
        }
        let forms = forms.split_whitespace().chain((!thing.is_empty()).then_some(thing));
        let before_number =
            |form| without_protocol(form).split(PLACEHOLDER).next().map(String::from);
        Ok(Self {
            name: name.to_owned(),
            aliases: aliases
                .split('|')
                .chain([name])
                .map(alias_key)
                .filter(|a| !a.is_empty())
                .collect(),
            pattern,
            check,
            thing: filled(thing),
            classes: read_classes(classes)?,
            forms: forms.filter_map(before_number).filter(|form| !form.is_empty()).collect(),
            thing_suffix: thing.rsplit(PLACEHOLDER).next().unwrap_or_default().to_owned(),
            viaf_code: filled(viaf),
            wikidata_property: filled(wikidata),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The code of this scheme in VIAF's links dump.
    pub fn viaf_code(&self) -> Option<&str> {
        self.viaf_code.as_deref()
    }

    /// The Wikidata property that holds this scheme's numbers.
    pub fn wikidata_property(&self) -> Option<&str> {
        self.wikidata_property.as_deref()
    }

    /// The canonical spelling of a number, if it is a valid one.
    pub fn number(&self, text: &str) -> Option<String> {
        self.read(text).ok()
    }

    /// The IRI of the thing that a canonical number stands for, whatever its class.
    pub fn thing(&self, number: &str) -> Option<String> {
        let escaped = utf8_percent_encode(number, ESCAPED).to_string();
        Some(self.thing.as_ref()?.replace(PLACEHOLDER, &escaped))
    }

    /// Whether the scheme has things of this class.
    pub fn covers(&self, class: EntityClass) -> bool {
        self.classes.contains(&class)
    }

    pub(super) fn read(&self, text: &str) -> Result<String, Fault> {
        let mut number = self.check.spell(text.trim());
        if !self.pattern.is_match(&number) {
            let closed: String = number.split_whitespace().collect();
            number = [closed.to_uppercase(), closed.to_lowercase()]
                .into_iter()
                .find(|spelling| self.pattern.is_match(spelling))
                .ok_or(Fault::Shape)?;
        }
        if self.check.holds(&number) { Ok(number) } else { Err(Fault::CheckCharacter) }
    }

    /// Reads a URL that has lost its protocol. Its fault is `Shape` if it is none of this scheme's.
    pub(super) fn read_url(&self, url: &str) -> Result<String, Fault> {
        for rest in self.forms.iter().filter_map(|form| after_form(url, form)) {
            let path = rest.strip_suffix(&self.thing_suffix).unwrap_or(rest);
            let path = percent_decode_str(path.split(['?', '#']).next().unwrap_or(path));
            let path = path.decode_utf8_lossy();
            let segment = path.split('/').next().unwrap_or(&path);
            let stem = segment.split('.').next().unwrap_or(segment);
            for number in [path.as_ref(), segment, stem] {
                match self.read(number) {
                    Err(Fault::Shape) => {}
                    decided => return decided,
                }
            }
        }
        Err(Fault::Shape)
    }
}

fn read_classes(cell: &str) -> Result<Vec<EntityClass>, String> {
    let entities = || EntityClass::iter().filter(|class| *class != EntityClass::Explanation);
    let mut classes = Vec::new();
    for word in cell.split([' ', ',', '|']).filter(|word| !word.is_empty()) {
        let named = |class: &EntityClass| {
            word.eq_ignore_ascii_case((*class).into())
                || (word.eq_ignore_ascii_case("agent") && class.is_agent())
        };
        let before = classes.len();
        classes.extend(entities().filter(named));
        if classes.len() == before {
            return Err(format!(
                "{word:?} is no class; write agent, Person, CorporateBody, Work, …"
            ));
        }
    }
    Ok(if classes.is_empty() { entities().collect() } else { classes })
}

/// A scheme's name without case and punctuation.
pub(super) fn alias_key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn without_protocol(url: &str) -> &str {
    ["https://", "http://", "www."].iter().fold(url, |url, start| after(url, start).unwrap_or(url))
}

fn after<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then_some(rest)
}

fn after_form<'u>(url: &'u str, form: &str) -> Option<&'u str> {
    match form.split_once('*') {
        None => after(url, form),
        Some((head, tail)) => {
            let rest = after(url, head)?;
            after_form(&rest[rest.find('/')?..], tail)
        }
    }
}

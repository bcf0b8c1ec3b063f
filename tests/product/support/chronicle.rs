//! A seeded history of harvests, deletions, undoings and erasures, with a model of what it should leave.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::churn::Churn;
use super::harvests::{deletion, item, oai_page};
use super::records::{person, publication};

/// Namesakes and look-alikes, numbered from [`FIRST_AUTHOR`].
const AUTHORS: [(&str, &str, &str); 6] = [
    ("Lah", "Jan", "1980-"),
    ("Lah", "Jan", "1901-1970"),
    ("Lah", "Jana", "1975-"),
    ("Lah", "Mojca", "1982-"),
    ("Lahovnik", "Janez", "1960-"),
    ("Jan", "Lah", "1955-"),
];
const FIRST_AUTHOR: usize = 100;
const TITLES: [&str; 3] = ["Lahko v Janjevo", "Januar v Lahovem", "Lahovnikovi in Janezi"];

#[derive(Clone, PartialEq)]
enum Version {
    Text(String),
    /// A title, and each author with the form in which the title page names them.
    Book(String, Vec<(usize, String)>),
    Withdrawn,
}

pub struct Chronicle {
    random: Rng,
    churn: Churn,
    /// What each import changed, by record; nothing once it is undone.
    imports: Vec<BTreeMap<String, Version>>,
    erased: BTreeSet<usize>,
}

fn forms(author: usize) -> [String; 5] {
    let (surname, forename, _) = AUTHORS[author];
    let direct = format!("{forename} {surname}");
    let initial = format!("{}. {surname}", &forename[..1]);
    [
        direct.to_uppercase(),
        direct,
        initial,
        format!("{surname}, {forename}"),
        format!("{surname} {forename}"),
    ]
}

fn is_form_of(author: usize, text: &str) -> bool {
    forms(author).iter().any(|form| form.to_uppercase() == text.to_uppercase())
}

fn heading(author: usize) -> String {
    let (surname, forename, years) = AUTHORS[author];
    format!("$a{surname}$b{forename}$f{years}")
}

/// Authorities come under identifiers that end in another record's number.
fn identifier(name: &str) -> String {
    match name.strip_prefix("bib/") {
        Some(number) => format!("oai:books.example:{number}"),
        None => format!("oai:names.example:{}", name.parse::<u32>().unwrap() + 1),
    }
}

impl Chronicle {
    pub fn new(seed: u64) -> Self {
        let (random, churn) = (Rng::with_seed(seed), Churn::new(seed));
        Self { random, churn, imports: Vec::new(), erased: BTreeSet::new() }
    }

    /// The first harvest, which is never undone.
    pub fn opening(&mut self) -> String {
        let author = |at: usize| {
            let record = person(FIRST_AUTHOR + at, &format!("200 #1 {}", heading(at)));
            ((FIRST_AUTHOR + at).to_string(), Version::Text(record))
        };
        let mut sent: BTreeMap<_, _> = (0..AUTHORS.len()).map(author).collect();
        sent.extend((100..110).map(|number| (format!("bib/{number}"), self.book())));
        self.send(sent, &[])
    }

    /// Changed records of both kinds, one that is sent again as it was, and deletions.
    pub fn harvest(&mut self) -> String {
        let mut sent = BTreeMap::new();
        for record in
            self.churn.batch().split_inclusive("\n\n").filter(|record| record.contains("\n2"))
        {
            let number = record["000 ## $x".len()..].lines().next().unwrap();
            let kind = if record.contains("$ba$cm") { "bib/" } else { "" };
            sent.insert(format!("{kind}{number}"), Version::Text(record.to_owned()));
        }
        let again = format!("bib/{}", self.random.u32(100..110));
        sent.extend(self.last_record(&again).map(|version| (again, version.clone())));
        sent.insert(format!("bib/{}", self.random.u32(100..112)), self.book());
        let mut name = |_| {
            format!("{}{}", if self.random.bool() { "bib/" } else { "" }, self.random.u32(1..=24))
        };
        let deleted: Vec<String> =
            (0..5).map(&mut name).filter(|name| !sent.contains_key(name)).collect();
        self.send(sent, &deleted)
    }

    /// One of the last imports, with the later ones that changed any of its records.
    pub fn import_to_undo(&mut self) -> (usize, Vec<usize>) {
        let at = self.random.usize(self.imports.len().saturating_sub(3).max(1)..self.imports.len());
        let overlaps = |later: &usize| {
            self.imports[*later].keys().any(|name| self.imports[at].contains_key(name))
        };
        (at + 1, (at + 1..self.imports.len()).filter(overlaps).map(|later| later + 1).collect())
    }

    pub fn undo(&mut self, import: usize) {
        self.imports[import - 1].clear();
    }

    /// The number of the author who is now erased.
    pub fn erase(&mut self) -> usize {
        let author = self.random.usize(..AUTHORS.len());
        self.erased.insert(author);
        FIRST_AUTHOR + author
    }

    /// The last record under each number, and those of them that no deletion has withdrawn.
    pub fn outcome(&self) -> [String; 2] {
        let names: BTreeSet<&String> = self.imports.iter().flat_map(BTreeMap::keys).collect();
        let is_erased =
            |name: &str| self.erased.iter().any(|at| (FIRST_AUTHOR + at).to_string() == name);
        let (mut all, mut kept) = (String::new(), String::new());
        for name in names.into_iter().filter(|name| !is_erased(name)) {
            let Some(version) = self.last_record(name) else { continue };
            let record = render(name, version, &self.erased);
            if self.versions(name).next() != Some(&Version::Withdrawn) {
                kept += &record;
            }
            all += &record;
        }
        [all, kept]
    }

    fn book(&mut self) -> Version {
        let mut authors: Vec<usize> = (0..AUTHORS.len()).collect();
        self.random.shuffle(&mut authors);
        authors.truncate(self.random.usize(1..4));
        let named = authors
            .into_iter()
            .map(|author| (author, forms(author)[self.random.usize(..5)].clone()));
        let named = named.collect();
        Version::Book(format!("{} {}", TITLES[self.random.usize(..3)], self.imports.len()), named)
    }

    fn send(&mut self, mut sent: BTreeMap<String, Version>, deleted: &[String]) -> String {
        let day = format!("{}-01-01", 1990 + self.imports.len());
        let as_catalogued = |(name, version): (&String, _)| {
            item(&identifier(name), &day, &render(name, version, &BTreeSet::new()))
        };
        let mut items: Vec<String> = sent.iter().map(as_catalogued).collect();
        items.extend(deleted.iter().map(|name| deletion(&identifier(name), &day)));
        self.random.shuffle(&mut items);
        sent.retain(|name, version| self.versions(name).next() != Some(version));
        let is_live = |name: &&String| match self.versions(name).next() {
            Some(Version::Text(record)) => record.contains("001 ## $an"),
            _ => false,
        };
        sent.extend(deleted.iter().filter(is_live).map(|name| (name.clone(), Version::Withdrawn)));
        self.imports.push(sent);
        oai_page(&items.concat())
    }

    /// Newest first.
    fn versions(&self, name: &str) -> impl Iterator<Item = &Version> {
        self.imports.iter().rev().filter_map(move |import| import.get(name))
    }

    fn last_record(&self, name: &str) -> Option<&Version> {
        self.versions(name).find(|version| **version != Version::Withdrawn)
    }
}

/// A name goes where it can only be an erased author's.
fn render(name: &str, version: &Version, erased: &BTreeSet<usize>) -> String {
    let (title, named) = match version {
        Version::Book(title, named) => (title, named),
        Version::Text(record) => return record.clone(),
        Version::Withdrawn => return String::new(),
    };
    let left: Vec<usize> =
        named.iter().map(|(author, _)| *author).filter(|at| !erased.contains(at)).collect();
    let shown = named.iter().map(|(_, form)| {
        if left.iter().any(|author| is_form_of(*author, form)) { form.as_str() } else { "[erased]" }
    });
    let links =
        left.iter().map(|at| format!("\n701 #1 $3{}{}$4070", FIRST_AUTHOR + at, heading(*at)));
    let fields = format!(
        "200 0# $a{title}$f{}{}",
        shown.collect::<Vec<_>>().join(" ; "),
        links.collect::<String>()
    );
    publication(name["bib/".len()..].parse().unwrap(), &fields)
}

//! One `ListRecords` request, followed through its resumption tokens to the end.

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::client::{Client, Setback};
use super::error::{Error, Result};
use super::reply::Head;
use super::spool::Spool;
use crate::marc::{Content, OpenError, Page, ReadOptions, Reader};
use crate::store::{AtPath, Harvest};

/// How often a list is begun before its tokens are given up.
const STARTS: u32 = 4;
/// So many pages in a row without a new record are a list that never ends.
const BARREN_PAGES: u32 = 1000;
pub(super) const SHIFTED: &str = "the list changed while it was read";

pub(super) struct Selection {
    pub(super) prefix: String,
    pub(super) set: Option<String>,
    pub(super) from: Option<String>,
}

impl Selection {
    fn arguments(&self) -> Vec<(&str, &str)> {
        let mut arguments = vec![("verb", "ListRecords"), ("metadataPrefix", &*self.prefix)];
        arguments.extend(self.set.as_deref().map(|set| ("set", set)));
        arguments.extend(self.from.as_deref().map(|from| ("from", from)));
        arguments
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.prefix)?;
        self.set.iter().try_for_each(|set| write!(f, ", set {set}"))?;
        self.from.iter().try_for_each(|from| write!(f, ", from {from}"))
    }
}

/// By the hash of each identifier, the mark of the record that came last, or `None` for a deletion.
pub(super) type LastWords = FxHashMap<u64, Option<u64>>;

/// A page's envelope, and what it says under each identifier.
type Examined = (Page, Vec<(u64, Option<u64>)>);

/// A list as far as it has come.
#[derive(Default)]
pub(super) struct List {
    pub(super) files: Vec<PathBuf>,
    /// The repository's clock from before the first page.
    pub(super) clock: Option<Timestamp>,
    /// It began in an earlier harvest.
    pub(super) is_resumed: bool,
    /// A record came twice, or the list has shrunk.
    pub(super) has_shifted: bool,
    /// A token led to `noRecordsMatch`. Some repositories end a list so, and others fail so.
    ends_in_error: bool,
    pub(super) records: u64,
    /// How many records the repository last said that it has.
    pub(super) size: Option<u64>,
    largest_size: Option<u64>,
    /// That of the last page.
    token: Option<String>,
    pub(super) last_words: LastWords,
    /// Each page's first record and token.
    pages: FxHashSet<(u64, Option<String>)>,
    barren_pages: u32,
}

impl List {
    /// It has fewer records than it promised.
    pub(super) fn is_short(&self) -> bool {
        self.size.is_some_and(|size| self.records < size)
    }

    /// It is short, and lacks the empty token that ends a list.
    pub(super) fn is_cut(&self) -> bool {
        self.is_short() && self.token.is_none()
    }

    /// Why it may lack records though it is not short. When records move within a list, a
    /// repository that pages by position skips others.
    pub(super) fn suspicion(&self) -> Option<&'static str> {
        match self.largest_size {
            Some(size) if self.last_words.len() as u64 == size => None,
            None if self.ends_in_error => Some("the list ended with noRecordsMatch"),
            _ => self.has_shifted.then_some(SHIFTED),
        }
    }

    fn next_token(&self) -> Option<&str> {
        self.token.as_deref().filter(|token| !token.is_empty())
    }

    fn has_ended(&self) -> bool {
        !self.files.is_empty() && self.next_token().is_none()
    }

    /// `false` if the pages go round in a circle.
    fn add(&mut self, file: PathBuf, (page, words): Examined) -> bool {
        let (known, count) = (self.last_words.len(), words.len());
        self.last_words.extend(words);
        let new = self.last_words.len() - known;
        let has_shrunk = page.list_size.zip(self.size).is_some_and(|(now, was)| now < was);
        self.has_shifted |= new < count || has_shrunk;
        self.barren_pages = if new > 0 { 0 } else { self.barren_pages + 1 };
        self.records += page.records;
        self.size = page.list_size.or(self.size);
        self.largest_size = self.largest_size.max(self.size);
        self.ends_in_error = page.no_match.is_some() && !self.files.is_empty();
        self.token.clone_from(&page.token);
        self.files.push(file);
        self.pages.insert((page.opening, page.token)) && self.barren_pages < BARREN_PAGES
    }
}

pub(super) struct Lister<'a> {
    pub(super) client: &'a Client<'a>,
    pub(super) spool: &'a Spool,
    pub(super) reading: ReadOptions,
    /// The repository's clock when this harvest began.
    pub(super) clock: Option<Timestamp>,
}

impl Lister<'_> {
    /// `round` keeps apart lists of one harvest that ask for the same.
    pub(super) fn read(&self, selection: &Selection, round: usize) -> Result<List> {
        let name = format!("{round} {selection}");
        let mut list = self.saved(&name);
        let (mut starts, mut is_old_token) = (1, list.is_resumed);
        while !list.has_ended() {
            let file = self.spool.page(&name, list.files.len() + 1);
            let fetched = self.next_page(selection, &list, &file);
            // Repositories have many ways to say that they have forgotten a token.
            let has_expired = match &fetched {
                Ok((page, _)) => is_old_token && page.no_match.is_some(),
                Err(Error::Store(_)) => false,
                Err(error) => is_old_token || error.is("badResumptionToken"),
            };
            is_old_token = false;
            if has_expired && starts < STARTS {
                let note = "the repository has forgotten the resumption token; starting over";
                self.client.audience.note(note);
                self.spool.forget(&name)?;
                (starts, list) = (starts + 1, List::default());
                continue;
            }
            let page = fetched.map_err(|cause| {
                let _ = fs::remove_file(&file);
                match list.records {
                    0 => cause,
                    records => Error::BrokenOff { cause: cause.into(), records },
                }
            })?;
            if list.files.is_empty() {
                list.clock = self.clock.or_else(|| Head::of(&file).ok()?.clock());
                let path = self.spool.clock(&name);
                list.clock.map_or(Ok(()), |clock| fs::write(&path, clock.to_string())).at(&path)?;
            }
            if !list.add(file, page) {
                self.spool.forget(&name)?;
                return Err(Error::Repository(
                    "the repository's pages go round in a circle. Nothing was imported".into(),
                ));
            }
            self.client.audience.fetched(list.records, list.size);
        }
        Ok(list)
    }

    /// The sound pages that an earlier harvest has left.
    fn saved(&self, name: &str) -> List {
        let clock = fs::read_to_string(self.spool.clock(name)).ok().and_then(|it| it.parse().ok());
        let mut list = List { clock, ..List::default() };
        while clock.is_some() && !list.has_ended() {
            let file = self.spool.page(name, list.files.len() + 1);
            let Ok(page) = self.examine(&file) else { break };
            list.add(file, page);
            list.is_resumed = true;
        }
        if list.is_resumed {
            let records = list.records;
            self.client
                .audience
                .note(&format!("going on after {records} records that came before"));
        }
        list
    }

    fn next_page(&self, selection: &Selection, list: &List, file: &Path) -> Result<Examined> {
        let arguments = match list.next_token() {
            Some(token) => vec![("verb", "ListRecords"), ("resumptionToken", token)],
            None => selection.arguments(),
        };
        self.client.fetch(&arguments, file, |head| match head.error() {
            Some(error) if !error.is("noRecordsMatch") => Err(error.into()),
            _ => self.examine(file),
        })
    }

    fn examine(&self, file: &Path) -> Result<Examined, Setback> {
        let unsound = |cause: String| Setback::Passing(format!("a page is unsound ({cause})"));
        let opened = Reader::admitting_quiet(File::open(file).at(file)?, self.reading);
        let mut reader = opened.map_err(|error| match error {
            OpenError::NotMarc(kind) => Setback::Lasting(Error::Repository(format!(
                "the repository sends {kind}; name a MARC format with --metadata-prefix"
            ))),
            error => unsound(error.to_string()),
        })?;
        let mut words = Vec::new();
        while let Some((item, header)) = reader.next_enveloped() {
            let word = match item.map(|item| item.content) {
                Err(error) if error.fatal => return Err(unsound(error.cause)),
                Ok(Content::Deleted { identifier, .. }) => Some((identifier, None)),
                _ => header.map(|header| {
                    let mark = Harvest::mark(&header.identifier, header.datestamp.as_deref());
                    (header.identifier, Some(mark))
                }),
            };
            words.extend(word.map(|(identifier, mark)| (xxh3_64(identifier.as_bytes()), mark)));
        }
        match reader.pages() {
            [page] if page.is_list || page.no_match.is_some() => Ok((page.clone(), words)),
            _ => Err(unsound("it is not one list of records".into())),
        }
    }
}

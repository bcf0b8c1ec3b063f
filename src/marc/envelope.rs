//! What OAI-PMH and SRU say around their records, and whether a set of their pages is a whole list.

use std::collections::{BTreeMap, BTreeSet};

/// The header of an OAI-PMH record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub identifier: String,
    pub datestamp: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Protocol {
    #[default]
    Oai,
    Sru,
}

/// One reply of a server. A page that is given twice is equal to itself, and so counts once.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Page {
    pub protocol: Protocol,
    /// It answers OAI-PMH's `ListRecords`.
    pub is_list: bool,
    pub records: u64,
    /// A hash of its first record.
    pub opening: u64,
    /// How many records the whole list has.
    pub list_size: Option<u64>,
    /// How many records of the list come before it.
    pub offset: Option<u64>,
    /// The resumption token that it answers.
    pub answers: Option<String>,
    /// The resumption token that it ends with, which is empty on a list's last page.
    pub token: Option<String>,
    /// The server's word that the list is empty.
    pub no_match: Option<String>,
    /// SRU diagnostics that came beside records, and so were not fatal.
    pub remarks: Vec<String>,
}

impl Page {
    /// Whether the server says that it has nothing to give.
    pub fn is_quiet(&self) -> bool {
        let is_empty = match self.protocol {
            Protocol::Oai => self.no_match.is_some() || self.is_list,
            Protocol::Sru => self.list_size == Some(0),
        };
        self.records == 0 && is_empty
    }

    fn leads_on(&self) -> Option<&str> {
        self.token.as_deref().filter(|token| !token.is_empty())
    }
}

/// Why some pages are not the whole of their list.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Shortfall {
    #[error("a resumption token leads to a page that is not among the files")]
    LaterPage,
    #[error("the list's first page is not among the files")]
    FirstPage,
    #[error("the server counts {size} records, and the files hold {found}")]
    Records { found: u64, size: u64 },
    /// OAI-PMH lets a list's size be an estimate.
    #[error("the repository estimates {size} records, and the files hold {found}")]
    Estimate { found: u64, size: u64 },
}

/// What these pages lack by their own account. Their order does not matter.
pub(crate) fn shortfall(pages: &BTreeSet<Page>) -> Option<Shortfall> {
    let (oai, sru): (Vec<&Page>, Vec<&Page>) =
        pages.iter().partition(|page| page.protocol == Protocol::Oai);
    of_sru(&sru).or_else(|| of_oai(&oai))
}

fn of_oai(pages: &[&Page]) -> Option<Shortfall> {
    let count = |holds: fn(&Page) -> bool| pages.iter().filter(|page| holds(page)).count();
    let given: BTreeSet<&str> = pages.iter().filter_map(|page| page.leads_on()).collect();
    let answered: BTreeSet<&str> =
        pages.iter().filter_map(|page| page.answers.as_deref()).collect();
    let found = pages.iter().map(|page| page.records).sum();
    let size = pages.iter().filter_map(|page| page.list_size).max();
    let mut closing =
        count(|page| page.leads_on().is_none() && (page.token.is_some() || page.answers.is_some()));
    // Some repositories end a list with no token at all, and then only the count can tell.
    if size.is_some_and(|size| found >= size) {
        closing += count(|page| page.token.is_none() && page.answers.is_none() && page.records > 0);
    }
    let opening = count(|page| page.leads_on().is_some() && page.offset == Some(0));
    let is_open = opening.max(usize::from(!given.is_empty())) > closing;
    if is_open || (!answered.is_empty() && !given.is_subset(&answered)) {
        return Some(Shortfall::LaterPage);
    }
    if !answered.is_subset(&given) {
        return Some(Shortfall::FirstPage);
    }
    // Cursors are exact, so where they account for the pages, an estimate does not matter.
    let reach =
        pages.iter().filter_map(|page| Some(page.offset?.saturating_add(page.records))).max();
    match reach {
        Some(size) if size > found => Some(Shortfall::Records { found, size }),
        Some(size) if size == found => None,
        _ => size.filter(|size| found < *size).map(|size| Shortfall::Estimate { found, size }),
    }
}

/// Results of different sizes are different searches, or one that changed while it was paged.
fn of_sru(pages: &[&Page]) -> Option<Shortfall> {
    let mut results: BTreeMap<u64, Vec<(Option<u64>, u64)>> = BTreeMap::new();
    for page in pages {
        results.entry(page.list_size.unwrap_or(0)).or_default().push((page.offset, page.records));
    }
    results.into_iter().find_map(|(size, mut stretches)| {
        stretches.sort_unstable();
        let (mut found, mut reached) = (0_u64, 0_u64);
        for (offset, records) in stretches {
            let Some(start) = offset else {
                found += records;
                continue;
            };
            let end = start.saturating_add(records);
            found += end.saturating_sub(start.max(reached));
            reached = reached.max(end);
        }
        (found < size).then_some(Shortfall::Records { found, size })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn oai(answers: Option<&str>, token: Option<&str>, offset: Option<u64>) -> Page {
        let (answers, token) = (answers.map(str::to_owned), token.map(str::to_owned));
        Page { records: 10, answers, token, offset, ..Page::default() }
    }

    fn sru(offset: u64, records: u64) -> Page {
        let (offset, list_size) = (Some(offset), Some(30));
        Page { protocol: Protocol::Sru, records, offset, list_size, ..Page::default() }
    }

    fn lack(pages: &[&Page]) -> Option<Shortfall> {
        shortfall(&pages.iter().copied().cloned().collect())
    }

    #[test]
    fn every_token_needs_its_page() {
        let first = oai(None, Some("a"), None);
        let (middle, last) = (oai(Some("a"), Some("b"), None), oai(Some("b"), Some(""), None));
        assert_eq!(lack(&[&last, &first, &middle]), None);
        assert_eq!(lack(&[&first, &middle]), Some(Shortfall::LaterPage));
        assert_eq!(lack(&[&first, &last]), Some(Shortfall::LaterPage));
        assert_eq!(lack(&[&middle, &last]), Some(Shortfall::FirstPage));
        assert_eq!(lack(&[&oai(None, None, None)]), None);
    }

    #[test]
    fn one_finished_list_does_not_finish_another() {
        let [one, other] = ["a", "b"].map(|token| oai(None, Some(token), Some(0)));
        let last = oai(None, Some(""), Some(20));
        assert_eq!(lack(&[&one, &other, &last]), Some(Shortfall::LaterPage));
        assert_eq!(lack(&[&last]), Some(Shortfall::Records { found: 10, size: 30 }));
    }

    #[test]
    fn an_estimate_counts_only_where_cursors_do_not_tell() {
        let first = Page { list_size: Some(25), ..oai(None, Some("a"), Some(0)) };
        assert_eq!(lack(&[&first, &oai(None, Some(""), Some(10))]), None);
        let uncounted = lack(&[&first, &oai(None, Some(""), None)]);
        assert_eq!(uncounted, Some(Shortfall::Estimate { found: 20, size: 25 }));
    }

    #[test]
    fn a_page_that_is_given_twice_fills_no_gap() {
        let first = Page { list_size: Some(30), ..oai(None, Some("a"), Some(0)) };
        let last = oai(None, Some(""), Some(20));
        assert_eq!(
            lack(&[&first, &first, &last]),
            Some(Shortfall::Records { found: 20, size: 30 })
        );
        assert_eq!(
            lack(&[&sru(0, 20), &sru(10, 15)]),
            Some(Shortfall::Records { found: 25, size: 30 })
        );
        assert_eq!(lack(&[&sru(10, 20), &sru(0, 20)]), None);
    }
}

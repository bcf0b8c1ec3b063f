//! Several lists of one page, each with pages of its own.

use std::ops::Range;

use crate::http::pages::Visit;
use crate::http::pages::phrase::Pager;

/// The part of a list that `?list=NAME&page=N` asks for; its first page if another is meant.
pub(super) fn paged(visit: &Visit, name: &str, total: usize, size: usize) -> (Range<usize>, Pager) {
    let asked = visit.parameter("page").filter(|_| visit.parameter("list") == Some(name));
    let last = total.div_ceil(size).max(1);
    let page = asked.and_then(|page| page.parse().ok()).unwrap_or(1).clamp(1, last);
    let shown = (page - 1) * size..total.min(page * size);
    let href = |page: usize| {
        format!("{}#{name}", visit.here_with(&[("list", name), ("page", &page.to_string())]))
    };
    let pager = Pager {
        previous: (page > 1).then(|| href(page - 1)),
        next: (page < last).then(|| href(page + 1)),
        range: (last > 1).then(|| visit.locale.range(&shown, total)),
    };
    (shown, pager)
}

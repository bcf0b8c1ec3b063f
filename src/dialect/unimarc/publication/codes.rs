//! The code lists of bibliographic records.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

type Lists = FxHashMap<&'static str, FxHashMap<&'static str, &'static str>>;

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let mut lists = Lists::default();
    for row in include_str!("codes.tsv").lines().skip(1) {
        let [list, code, label] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("codes.tsv: {row}");
        };
        lists.entry(list).or_default().insert(code, label);
    }
    lists
});

/// What a code of one of the lists in `codes.tsv` stands for.
pub(super) fn label(list: &str, code: &str) -> Option<&'static str> {
    LISTS.get(list)?.get(code.trim()).copied()
}

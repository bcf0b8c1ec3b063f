//! The roles of agents in works and publications, as UNIMARC and COMARC number them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// A row of `roles.tsv`. A role with a MARC relator code has MARC's label.
#[derive(Clone, Copy)]
struct Role {
    is_comarcs_own: bool,
    digits: &'static str,
    /// Its MARC relator code, or else its digits.
    code: &'static str,
    /// The relator that a role without one of its own is a kind of.
    wider: &'static str,
    label: &'static str,
}

static ROLES: LazyLock<Vec<Role>> = LazyLock::new(|| {
    let role = |row: &'static str| {
        let [format, digits, relator, wider, label] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("roles.tsv: {row}");
        };
        let code = if relator.is_empty() { digits } else { relator };
        Role { is_comarcs_own: format == "COMARC", digits, code, wider, label }
    };
    include_str!("roles.tsv").lines().skip(1).map(role).collect()
});

/// Each role under its digits and under its relator code.
static BY_KEY: LazyLock<FxHashMap<&str, Role>> = LazyLock::new(|| {
    let keyed = ROLES.iter().flat_map(|role| [(role.digits, *role), (role.code, *role)]);
    keyed.filter(|(key, _)| !key.is_empty()).collect()
});

fn numbered(digits: &str) -> Option<&'static Role> {
    BY_KEY.get(digits).filter(|role| role.digits == digits)
}

fn coded(code: &str) -> Option<&'static Role> {
    BY_KEY.get(code).filter(|role| role.code == code)
}

/// The value of [`super::Code::Role`] for one of IFLA's three-digit codes.
pub fn unimarc_role(digits: &str) -> Option<&'static str> {
    numbered(digits).filter(|role| !role.is_comarcs_own).map(|role| role.code)
}

/// The same for COMARC, which has codes of its own and has withdrawn others.
pub fn comarc_role(digits: &str) -> Option<&'static str> {
    let replaced = WITHDRAWN.iter().find(|(withdrawn, _)| *withdrawn == digits);
    numbered(replaced.map_or(digits, |(_, successor)| successor)).map(|role| role.code)
}

/// The English label of a value of [`super::Code::Role`] that these tables can give.
pub fn role_label(code: &str) -> Option<&'static str> {
    coded(code).map(|role| role.label)
}

/// The MARC relator code of a role, given that code or its English label in any case.
pub fn marc_role(term: &str) -> Option<&'static str> {
    let mut relators = ROLES.iter().filter(|role| role.code != role.digits);
    let found = relators.find(|role| role.code == term || role.label.eq_ignore_ascii_case(term));
    found.map(|role| role.code)
}

/// The MARC relator that a numbered role is a kind of: an editor in chief is an editor.
pub(crate) fn wider_role(code: &str) -> Option<&'static str> {
    coded(code).map(|role| role.wider).filter(|wider| !wider.is_empty())
}

/// COMARC's withdrawn codes, each with the one that took its place. 902 and 924 are withdrawn
/// too, but have several successors and so keep their own rows.
const WITHDRAWN: &[(&str, &str)] = &[
    ("071", "070"),
    ("900", "080"),
    ("906", "080"),
    ("907", "080"),
    ("909", "040"),
    ("910", "070"),
    ("911", "080"),
    ("912", "080"),
    ("915", "340"),
    ("916", "341"),
    ("917", "070"),
    ("918", "080"),
    ("920", "440"),
    ("921", "440"),
    ("922", "550"),
    ("923", "721"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_can_be_found_and_has_its_own_label() {
        for Role { digits, label, .. } in ROLES.iter().filter(|role| !role.digits.is_empty()) {
            assert_eq!(comarc_role(digits).and_then(role_label), Some(*label), "{digits}");
        }
    }

    #[test]
    fn a_wider_role_is_a_known_relator() {
        for wider in ROLES.iter().filter_map(|role| wider_role(role.code)) {
            assert_eq!(marc_role(wider), Some(wider));
        }
        assert!((341..=349).all(|digits| wider_role(&digits.to_string()) == Some("edt")));
        assert_eq!(wider_role("914"), None, "an abstract's translator is not the book's");
    }

    #[test]
    fn a_withdrawn_code_stands_for_its_successor() {
        assert_eq!(comarc_role("071"), Some("aut"));
        assert_eq!(comarc_role("916"), Some("341"));
        assert!(WITHDRAWN.iter().all(|(withdrawn, _)| comarc_role(withdrawn).is_some()));
    }

    #[test]
    fn other_agencies_number_their_local_roles_differently() {
        assert_eq!(unimarc_role("730"), Some("trl"));
        assert_eq!(unimarc_role("991"), None);
        assert_eq!(comarc_role("991"), Some("991"));
    }
}

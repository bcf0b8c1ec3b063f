//! What IZUM's COMARC manuals add to UNIMARC: the rules of COMARC/A and the typology of COMARC/B.
//!
//! The mapping itself is shared with UNIMARC, from which COMARC differs in few places.

mod breaches;
mod manual;
mod typology;

pub(super) use breaches::breaches;
pub(super) use typology::typology_label;

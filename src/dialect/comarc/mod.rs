//! What IZUM's COMARC manuals add to UNIMARC: their rules, and the typology of COMARC/B.
//!
//! The mapping itself is shared with UNIMARC, from which COMARC differs in few places.

mod authority;
mod bibliographic;
mod breaches;
mod manual;
mod typology;

pub(super) use authority::breaches;
pub(super) use bibliographic::publication_breaches;
pub(super) use typology::typology_label;

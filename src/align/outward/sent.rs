//! An account of an export.

use crate::align::Audience;

#[derive(Debug, Default)]
pub(crate) struct Sent {
    pub written: u64,
    pub left_out: u64,
}

impl Sent {
    pub(super) fn leave_out(&mut self, audience: &dyn Audience, reason: String) {
        audience.remark(&format!("left out: {reason}"));
        self.left_out += 1;
    }
}

//! A refusal, with its reason.

use crate::view::printable;

/// Why a machine refused something. It displays as a phrase that is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn new(reason: impl AsRef<str>) -> Self {
        Self(printable(reason.as_ref()))
    }
}

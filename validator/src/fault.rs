//! The reason why something cannot be computed.

use std::fmt::Display;
use std::sync::Arc;

use stepwright_schemas::runtime::Scope;
use stepwright_schemas::{AccessError, Instance};

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a value cannot be had. It ends up as the reason of an `unchecked` check, so it names the
/// instance to look at. Cloning is cheap, since one fault may spoil many checks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Fault {
    message: Arc<str>,
    absence: bool,
}

impl Fault {
    pub(crate) fn new(message: impl Display) -> Self {
        Self {
            message: message.to_string().into(),
            absence: false,
        }
    }

    /// Reads as `#12 plane <problem>`.
    pub(crate) fn at<E: Scope>(instance: Instance<'_, E>, problem: impl Display) -> Self {
        Self::new(format_args!("{instance} {problem}"))
    }

    /// Reads as `#12 <problem>`.
    pub(crate) fn at_id(id: u64, problem: impl Display) -> Self {
        Self::new(format_args!("#{id} {problem}"))
    }

    /// Nothing is wrong with the file, but the subject has no such thing: the volume of a sheet.
    pub(crate) fn absent(message: impl Display) -> Self {
        Self {
            absence: true,
            ..Self::new(message)
        }
    }

    pub(crate) fn is_absence(&self) -> bool {
        self.absence
    }

    /// Reads as `<whole>: <this fault>`. That a part lacks something is a real fault of the whole.
    pub(crate) fn within(&self, whole: impl Display) -> Self {
        Self::new(format_args!("{whole}: {self}"))
    }
}

impl From<AccessError> for Fault {
    fn from(error: AccessError) -> Self {
        Self::new(error)
    }
}

impl From<&Fault> for Fault {
    fn from(fault: &Fault) -> Self {
        fault.clone()
    }
}

//! Why a value could not be built or measured.

/// The result of building or measuring geometry.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault, with the label of the innermost labelled thing that has it.
///
/// It prints as a verb phrase, so that the caller can put that thing's name before it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{kind}")]
pub struct Error {
    kind: ErrorKind,
    label: Option<u64>,
}

/// What went wrong. Distances are millimetres.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The defining data break a rule of the geometry.
    #[error("is invalid: {0}")]
    Invalid(&'static str),
    /// The geometry may be sound, but there is no method for it.
    #[error("cannot be measured: {0}")]
    Unsupported(&'static str),
    /// A curve or surface without limits was to be measured.
    #[error("is unbounded")]
    Unbounded,
    /// A contour or loop does not return to its start.
    #[error("does not close: the gap is {} mm", rounded(*gap))]
    OpenContour {
        /// The widest gap.
        gap: f64,
    },
    /// A curve does not lie on the surface or shell that it bounds.
    #[error("lies off its surface: the gap is {} mm", rounded(*gap))]
    OffSurface {
        /// The greatest distance found.
        gap: f64,
    },
    /// A shell or mesh that should enclose a volume has a rim.
    #[error("does not enclose a volume: {edges} edge(s) border one face only")]
    OpenShell {
        /// How many edges have no partner.
        edges: usize,
    },
    /// The numerical method did not reach a finite, settled value.
    #[error("cannot be measured: the computation does not converge")]
    NoConvergence,
}

/// Four significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The label of the innermost labelled thing at fault.
    pub fn label(&self) -> Option<u64> {
        self.label
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self { kind, label: None }
    }
}

/// Names the thing at fault, unless something inside it is named already.
pub(crate) trait Blame {
    fn blame(self, label: Option<u64>) -> Self;
}

impl<T> Blame for Result<T> {
    fn blame(self, label: Option<u64>) -> Self {
        self.map_err(|error| Error {
            label: error.label.or(label),
            ..error
        })
    }
}

pub(crate) fn ensure(holds: bool, otherwise: ErrorKind) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

pub(crate) fn require(holds: bool, fault: &'static str) -> Result<()> {
    ensure(holds, ErrorKind::Invalid(fault))
}

pub(crate) fn require_finite<'a>(numbers: impl IntoIterator<Item = &'a f64>) -> Result<()> {
    let finite = numbers.into_iter().all(|number| number.is_finite());
    require(finite, "a number is not finite")
}

pub(crate) fn require_positive(number: f64, fault: &'static str) -> Result<()> {
    require_finite([&number])?;
    require(number > 0.0, fault)
}

//! What the properties of one file are computed from.

use std::rc::Rc;

use stepwright_schemas::Model;

use crate::Document;
use crate::geometric::{external::Library, survey::Survey};
use crate::material::Masses;
use crate::product::Products;

/// A file, and the domain values read from it, each on first use and once.
///
/// Properties are computed one after another, and each fans out over threads as it likes. Never
/// fill one of these cells from inside a parallel job: a thread that waits there may be handed
/// another job that needs the same cell.
pub(crate) struct Context<'m> {
    pub(crate) document: &'m Document,
    pub(crate) products: Products<'m>,
    pub(crate) survey: Survey<'m>,
    pub(crate) masses: Masses<'m>,
    pub(crate) library: Rc<Library>,
}

impl<'m> Context<'m> {
    pub(crate) fn new(document: &'m Document) -> Self {
        Self {
            document,
            products: Products::default(),
            survey: Survey::default(),
            masses: Masses::default(),
            library: Rc::default(),
        }
    }

    /// For a file that another refers to.
    pub(crate) fn within(document: &'m Document, referrer: &Context<'_>) -> Self {
        Self {
            library: Rc::clone(&referrer.library),
            ..Self::new(document)
        }
    }

    pub(crate) fn model(&self) -> &'m Model {
        &self.document.model
    }
}

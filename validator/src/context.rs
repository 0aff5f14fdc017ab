//! What the properties of one file are computed from.

use stepwright_schemas::Model;

use crate::Document;

/// A file, and the domain values read from it, each on first use and once.
///
/// Properties are computed one after another, and each fans out over threads as it likes. Never
/// fill one of these cells from inside a parallel job: a thread that waits there may be handed
/// another job that needs the same cell.
pub(crate) struct Context<'m> {
    pub(crate) document: &'m Document,
}

impl<'m> Context<'m> {
    pub(crate) fn new(document: &'m Document) -> Self {
        Self { document }
    }

    pub(crate) fn model(&self) -> &'m Model {
        &self.document.model
    }
}

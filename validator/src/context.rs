//! What the properties of one file are computed from.

use std::cell::OnceCell;
use std::rc::Rc;

use stepwright_schemas::Model;

use crate::Document;
use crate::composite::Gauge;
use crate::geometric::{external::Library, survey::Survey};
use crate::layup::Layup;
use crate::material::Materials;
use crate::product::Products;

/// A file, and the domain values read from it, each on first use and once.
///
/// Properties are computed one after another, and each fans out over threads as it likes.
pub(crate) struct Context<'m> {
    pub(crate) document: &'m Document,
    pub(crate) products: Products<'m>,
    pub(crate) survey: Survey<'m>,
    pub(crate) materials: Materials<'m>,
    pub(crate) library: Rc<Library>,
    layup: OnceCell<Layup<'m>>,
    gauge: OnceCell<Gauge>,
}

impl<'m> Context<'m> {
    pub(crate) fn new(document: &'m Document) -> Self {
        Self {
            document,
            products: Products::default(),
            survey: Survey::default(),
            materials: Materials::default(),
            library: Rc::default(),
            layup: OnceCell::new(),
            gauge: OnceCell::new(),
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

    pub(crate) fn layup(&self) -> &Layup<'m> {
        self.layup.get_or_init(|| Layup::read(self.model()))
    }

    /// The geometry of the layup's plies and cores.
    pub(crate) fn gauge(&self) -> &Gauge {
        self.gauge
            .get_or_init(|| Gauge::of(self.model(), self.layup()))
    }
}

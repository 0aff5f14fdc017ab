//! Every validation property that is recomputed. `docs/properties.md` lists the same rows.

use super::Property;

pub(crate) static PROPERTIES: &[Property] = &[];

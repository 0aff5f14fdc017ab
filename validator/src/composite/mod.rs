//! The composite validation properties, and the geometry of plies and cores that they rest on.

mod body;
pub(crate) mod counts;
mod curves;
mod founding;
mod gauge;
mod ground;
mod marks;
pub(crate) mod mass;
pub(crate) mod measures;
pub(crate) mod orientations;
mod remarks;
pub(crate) mod rosette;
mod sheet;

pub(crate) use body::Body;
pub(crate) use gauge::Gauge;
pub(crate) use marks::Marks;
pub(crate) use remarks::remarks;
pub(crate) use sheet::{Outline, SheetMeasures};

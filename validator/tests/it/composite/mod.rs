//! Composite structures: `validate`, `inspect` and `compare`.

mod book;
mod command;
mod comparison;
mod faults;
pub(crate) mod models;
mod orientation;
mod shapes;
pub(crate) mod sketch;
mod stored;
mod structure;

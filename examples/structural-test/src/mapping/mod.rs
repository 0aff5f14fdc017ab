//! How a campaign is stored in AP209. README.md draws the structure.

mod names;
mod read;
mod values;
mod write;
mod writer;

pub(crate) use read::read;
pub(crate) use values::{direction_of, point_of};
pub(crate) use write::write;

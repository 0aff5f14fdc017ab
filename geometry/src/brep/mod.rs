//! Boundary representation: edges, loops, faces, shells and solids.

mod edge;
mod face;
mod loops;
mod nearest;
mod sewing;
mod shell;
mod solid;

pub use edge::Edge;
pub use face::Face;
pub(crate) use face::fit_plane;
pub use loops::Loop;
pub use nearest::Foot;
pub(crate) use nearest::{BoundaryPoint, Outline};
pub(crate) use sewing::{Sewing, Side};
pub use shell::Shell;
pub use solid::{Solid, SolidProperties};

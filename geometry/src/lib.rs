//! Lengths, areas, volumes and centroids of exact curves, surfaces and solids.
//!
//! Nothing is meshed: edges are projected into their surfaces' parameters, and the divergence
//! theorem and Green's theorem turn each measure into integrals along them. Every [`Measure`] has
//! an error estimate, and what cannot be measured is an [`Error`], never a partial sum.
//!
//! Lengths are millimetres and angles radians. Values are immutable, cheap to clone and safe to
//! share between threads, and results do not depend on the number of threads.
//!
//! ```
//! use std::f64::consts::PI;
//! use stepwright_geometry::{Curve, Edge, Face, Frame, Loop, Point, Shell, Solid, Surface};
//!
//! // Half a ball of radius 2: a dome and a disc that share one edge.
//! let vertex = Point::new(2.0, 0.0, 0.0);
//! let equator = Edge::new(Curve::circle(Frame::world(), 2.0)?, vertex, vertex, true);
//! let boundary = Loop::of_edges(vec![equator]);
//! let dome = Face::new(Surface::sphere(Frame::world(), 2.0)?, vec![boundary.clone()], true);
//! let disc = Face::new(Surface::plane(Frame::world()), vec![boundary.reversed()], false);
//!
//! let volume = Solid::new(Shell::new(vec![dome, disc]), vec![]).properties()?.volume;
//! assert!((volume.amount() - 16.0 * PI / 3.0).abs() < 1e-9);
//! assert!(volume.centroid().is_some_and(|centroid| (centroid.z - 0.75).abs() < 1e-9));
//! # Ok::<(), stepwright_geometry::Error>(())
//! ```

mod bevel;
mod bounds;
mod brep;
mod curve;
mod error;
mod measure;
mod mesh;
mod numeric;
mod ply;
mod region;
mod spline;
mod surface;
mod transform;

pub use bevel::beveled_sheet;
pub use bounds::Bounds;
pub use brep::{Edge, Face, Foot, Loop, Shell, Solid, SolidProperties};
pub use curve::{Curve, Trim};
pub use error::{Error, ErrorKind, Result};
pub use measure::Measure;
pub use mesh::Mesh;
pub use ply::{Contour, Region, Support};
pub use spline::Knots;
pub use surface::Surface;
pub use transform::{Frame, Transform};

/// A position in space.
pub type Point = nalgebra::Point3<f64>;

/// A displacement or direction in space.
pub type Vector = nalgebra::Vector3<f64>;

/// The two parameters of a surface.
type Uv = nalgebra::Vector2<f64>;

fn sign(positive: bool) -> f64 {
    if positive { 1.0 } else { -1.0 }
}

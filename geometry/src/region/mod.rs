//! Regions of a surface, as closed paths in its parameters.
//!
//! Curves are traced on the surface into [`Path`]s of polynomial [`Stroke`]s. On a periodic surface
//! the parameters run on past the seam, so a path is continuous, and one that goes round ends a
//! period from its start. Such paths are joined up into closed [`Cycles`], over which Green's
//! theorem gives every integral.

mod cycles;
mod density;
mod domain;
mod integral;
mod path;
mod ring;
mod stroke;
mod trace;

pub(crate) use cycles::Cycles;
pub(crate) use domain::Domain;
pub(crate) use integral::Flux;
pub(crate) use path::Path;
pub(crate) use ring::{Ring, Role};
pub(crate) use stroke::Stroke;
pub(crate) use trace::{Fit, Tracer};

//! The area inside contours that lie on a surface or on a shell.

mod contour;

pub use contour::Contour;

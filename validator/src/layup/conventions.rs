//! What differs between editions in how a layup is written.

use stepwright_schemas::editions::{Ap203e2, Ap209, Ap214, Ap242e1, Ap242e2, Ap242e3, Ap242e4};

/// A way to write a ply's orientation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generation {
    /// The angle is not stored, but lies between the ply's placement and the rosette's.
    TwoPlacements,
    /// A `ply_angle_representation` holds the angle.
    StoredAngle,
}

/// Each edition implements this, so a new one does not compile until its conventions are decided.
pub(super) trait Conventions {
    /// The ways to look for an orientation, of which the first that a ply has counts. Real files
    /// mix editions, so the other generation is tried before a ply is said to have none.
    const ORIENTATIONS: &'static [Generation];
}

const BEFORE_ROSETTE_ENTITIES: &[Generation] =
    &[Generation::TwoPlacements, Generation::StoredAngle];
const WITH_ROSETTE_ENTITIES: &[Generation] = &[Generation::StoredAngle, Generation::TwoPlacements];

impl Conventions for Ap203e2 {
    const ORIENTATIONS: &'static [Generation] = BEFORE_ROSETTE_ENTITIES;
}

impl Conventions for Ap209 {
    const ORIENTATIONS: &'static [Generation] = BEFORE_ROSETTE_ENTITIES;
}

/// It has no composites, so a file that does was read as AP214 only on request.
impl Conventions for Ap214 {
    const ORIENTATIONS: &'static [Generation] = BEFORE_ROSETTE_ENTITIES;
}

impl Conventions for Ap242e1 {
    const ORIENTATIONS: &'static [Generation] = BEFORE_ROSETTE_ENTITIES;
}

impl Conventions for Ap242e2 {
    const ORIENTATIONS: &'static [Generation] = WITH_ROSETTE_ENTITIES;
}

impl Conventions for Ap242e3 {
    const ORIENTATIONS: &'static [Generation] = WITH_ROSETTE_ENTITIES;
}

impl Conventions for Ap242e4 {
    const ORIENTATIONS: &'static [Generation] = WITH_ROSETTE_ENTITIES;
}

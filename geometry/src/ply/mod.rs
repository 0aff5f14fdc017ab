//! The area inside contours that lie on a surface or on a shell.

mod atlas;
mod contour;
mod cover;
mod crossings;
mod levels;
mod on_shell;
mod on_surface;

use std::sync::{Arc, OnceLock};

use atlas::Atlas;
pub use contour::Contour;

use crate::error::{Blame, require, require_positive};
use crate::{ErrorKind, Measure, Point, Result, Shell, Surface, Transform};

/// How many points of one contour are tested against another.
const SAMPLES: usize = 23;

/// At how many places a contour is checked for having the same side on its left.
const PROBES: usize = 48;

const CROSSES_ITSELF: ErrorKind = ErrorKind::Invalid("it crosses itself");

/// What contours are drawn on: one surface, or a shell of faces. Cloning shares it.
///
/// It is prepared once, by the first contour, and never starts threads of its own.
#[derive(Clone, Debug)]
pub struct Support(Arc<Kind>);

#[derive(Debug)]
enum Kind {
    Surface(Surface, OnceLock<Result<Measure>>),
    Shell(Shell, OnceLock<Result<Atlas>>),
}

/// The part of a support inside an outer contour and outside its cutouts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The area of the support there, so without the shell's own holes.
    pub area: Measure,
    /// The area as if the shell had no holes. Unknown if a hole is not within one face, since no
    /// one surface spans it, or if a contour crosses a hole.
    pub area_with_holes_filled: Option<Measure>,
}

impl Region {
    fn less(self, other: Self) -> Self {
        let filled = self
            .area_with_holes_filled
            .zip(other.area_with_holes_filled);
        Self {
            area: self.area + other.area.negated(),
            area_with_holes_filled: filled.map(|(own, other)| own + other.negated()),
        }
    }

    fn solid(area: Measure) -> Self {
        Self {
            area,
            area_with_holes_filled: Some(area),
        }
    }

    fn unsigned(self) -> Self {
        Self {
            area: self.area.unsigned(),
            area_with_holes_filled: self.area_with_holes_filled.map(Measure::unsigned),
        }
    }
}

type Membership<'a> = dyn Fn(&Point) -> Result<bool> + 'a;

/// One side of a contour.
struct Inside<'a> {
    region: Region,
    /// The contour goes round a tube, so neither side is its inside. The side taken is the same
    /// for all such contours, so that two of them bound a band.
    round: bool,
    /// Whether a point of the support is on this side.
    holds: Box<Membership<'a>>,
}

impl<'a> Inside<'a> {
    /// The band between two contours that go round a tube.
    fn band(self, other: Self) -> Self {
        Self {
            region: self.region.less(other.region).unsigned(),
            round: false,
            holds: Box::new(move |point| Ok((self.holds)(point)? != (other.holds)(point)?)),
        }
    }

    /// This side or the other, whichever is less of a closed support of area `whole`.
    fn smaller(self, whole: Option<Measure>) -> Self {
        match whole {
            Some(whole) if !self.round && 2.0 * self.region.area.amount() > whole.amount() => {
                Self {
                    region: Region::solid(whole).less(self.region),
                    round: false,
                    holds: Box::new(move |point| Ok(!(self.holds)(point)?)),
                }
            }
            _ => self,
        }
    }

    /// How many points of `other` are on this side of `own`, and how many on the other. Those on
    /// `own` itself are neither.
    fn census(&self, own: &[&Contour], other: &Contour, tolerance: f64) -> Result<[usize; 2]> {
        let mut census = [0, 0];
        let on_own = |point: &Point| -> Result<bool> {
            for contour in own {
                if (contour.curve().nearest(point)? - point).norm() <= 2.0 * tolerance {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        for point in other.landmarks(SAMPLES) {
            // One point on each side settles it.
            let side = usize::from(!(self.holds)(&point)?);
            if census[side] == 0 && !on_own(&point)? {
                census[side] += 1;
            }
        }
        Ok(census)
    }
}

impl Support {
    /// All of a surface.
    pub fn of_surface(surface: Surface) -> Self {
        Self(Arc::new(Kind::Surface(surface, OnceLock::new())))
    }

    /// The faces of a shell. They need not share edges, nor agree on their normals.
    pub fn of_shell(shell: &Shell) -> Self {
        Self(Arc::new(Kind::Shell(shell.clone(), OnceLock::new())))
    }

    /// The plane of a flat contour. If it is not flat within `tolerance`, the error has the gap.
    pub fn plane_through(contour: &Contour, tolerance: f64) -> Result<Self> {
        let frame = contour.plane()?;
        let bounds = contour.bounds(&Transform::from(frame).inverse())?;
        let gap = bounds.max.z.max(-bounds.min.z);
        crate::error::ensure(gap <= tolerance, ErrorKind::OffSurface { gap })
            .blame(contour.curve().label)?;
        Ok(Self::of_surface(Surface::plane(frame)))
    }

    /// The part inside `outer` and outside `cutouts`, all of which lie within `tolerance` of the
    /// support.
    ///
    /// The inside is the side away from the support's outer rim, or the smaller side where there is
    /// no rim. A contour round a tube needs one cutout that also goes round, and they bound a band.
    /// Cutouts that reach outside, or overlap, are refused.
    pub fn region(&self, outer: &Contour, cutouts: &[Contour], tolerance: f64) -> Result<Region> {
        let mut inside = self.inside(outer, tolerance)?;
        let mut limits = vec![outer];
        let mut holes = Vec::new();
        for cutout in cutouts {
            match self.inside(cutout, tolerance)? {
                hole if hole.round && inside.round => {
                    inside = inside.band(hole).smaller(self.whole()?);
                    limits.push(cutout);
                }
                hole => holes.push((
                    cutout,
                    hole.bounded(cutout)?,
                    cutout.bounds(&Transform::identity())?,
                )),
            }
        }
        let inside = inside.bounded(outer)?;
        let mut region = inside.region;
        for (index, (cutout, hole, bounds)) in holes.iter().enumerate() {
            let label = cutout.curve().label;
            let [_, outside] = inside.census(&limits, cutout, tolerance)?;
            require(
                outside == 0,
                "it is a cutout that is not inside the outer contour",
            )
            .blame(label)?;
            for (earlier, other, _) in holes[..index].iter().filter(|h| h.2.overlaps(bounds)) {
                let apart = hole.census(&[cutout], earlier, tolerance)? == [0, 1]
                    && other.census(&[earlier], cutout, tolerance)? == [0, 1];
                require(apart, "it is a cutout that overlaps another").blame(label)?;
            }
            region = region.less(hole.region);
        }
        let left = region.area.amount() > region.area.error();
        require(left, "it encloses no area").blame(outer.curve().label)?;
        Ok(region)
    }

    /// Whether `inner` lies inside `outer`. It may touch, but not be the same.
    pub fn encloses(&self, outer: &Contour, inner: &Contour, tolerance: f64) -> Result<bool> {
        let inside = self.inside(outer, tolerance)?;
        Ok(!inside.round && inside.census(&[outer], inner, tolerance)? == [1, 0])
    }

    fn inside(&self, contour: &Contour, tolerance: f64) -> Result<Inside<'_>> {
        require_positive(tolerance, "the tolerance is not positive")?;
        let inside = match &*self.0 {
            Kind::Surface(surface, _) => on_surface::inside(surface, contour, tolerance),
            Kind::Shell(shell, atlas) => {
                on_shell::inside(prepared(shell, atlas)?, contour, tolerance)
            }
        };
        Ok(inside.blame(contour.curve().label)?.smaller(self.whole()?))
    }

    /// The area of a support that has no rim.
    fn whole(&self) -> Result<Option<Measure>> {
        match &*self.0 {
            Kind::Surface(surface, area) if surface.is_closed() => {
                let whole = || crate::Face::new(surface.clone(), Vec::new(), true).area();
                area.get_or_init(whole).clone().map(Some)
            }
            Kind::Surface(..) => Ok(None),
            Kind::Shell(shell, atlas) => Ok(prepared(shell, atlas)?.closed_area),
        }
    }
}

impl Inside<'_> {
    fn bounded(self, contour: &Contour) -> Result<Self> {
        let fault = "it goes round its surface, so neither side is its inside";
        require(!self.round, fault)
            .blame(contour.curve().label)
            .map(|()| self)
    }
}

fn prepared<'a>(shell: &Shell, atlas: &'a OnceLock<Result<Atlas>>) -> Result<&'a Atlas> {
    let atlas = atlas.get_or_init(|| Atlas::new(shell).blame(shell.label));
    atlas.as_ref().map_err(Clone::clone)
}

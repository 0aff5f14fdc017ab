//! Closed curves, put together from loose ones.

use crate::brep::fit_plane;
use crate::error::{Blame, ensure, require};
use crate::numeric::tree::BoxTree;
use crate::{Bounds, Curve, ErrorKind, Frame, Measure, Point, Result, Transform};

/// A closed curve without a set direction, such as the edge of a ply. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Contour {
    curve: Curve,
    gap: f64,
    /// The sum of all gaps.
    missing: f64,
}

/// A curve with no joints inside.
struct Link {
    curve: Curve,
    ends: [Point; 2],
    /// Of the outermost curve that it was given in.
    label: Option<u64>,
}

impl Contour {
    /// The one contour that `curves` make, in any order and direction, with no gap wider than
    /// `tolerance`.
    pub fn new(curves: &[Curve], tolerance: f64) -> Result<Self> {
        let mut contours = Self::chain(curves, tolerance)?;
        let label = curves.first().and_then(|curve| curve.label);
        require(contours.len() < 2, "its curves make more than one contour").blame(label)?;
        (contours.pop()).ok_or(ErrorKind::Invalid("it has no curves").into())
    }

    /// All the contours that `curves` make. Each runs like the first of its curves.
    pub fn chain(curves: &[Curve], tolerance: f64) -> Result<Vec<Self>> {
        let mut contours = Vec::new();
        let mut loose = Vec::new();
        for whole in curves {
            let mut links = Vec::new();
            for curve in whole.segments() {
                let (ends, label) = (curve.ends().blame(whole.label)?, whole.label);
                links.push(Link { curve, ends, label });
            }
            // A curve that closes by itself is not joined to others, even if they touch it.
            let contour = Self::of(&links)?;
            if contour.gap <= tolerance && whole.rough_size() > 2.0 * tolerance {
                contours.push(contour);
            } else {
                loose.append(&mut links);
            }
        }
        for links in sort_into_rounds(loose, tolerance) {
            let contour = Self::of(&links)?;
            let gap = contour.gap;
            ensure(gap <= tolerance, ErrorKind::OpenContour { gap }).blame(contour.curve.label)?;
            // A speck that was passed over is no contour.
            if contour.curve.rough_size() > tolerance {
                contours.push(contour);
            }
        }
        Ok(contours)
    }

    fn of(links: &[Link]) -> Result<Self> {
        let joints = links.iter().zip(links.iter().cycle().skip(1));
        let gaps = joints.map(|(a, b)| (b.ends[0] - a.ends[1]).norm());
        let mut curve = match links {
            [only] => only.curve.clone(),
            _ => Curve::composite(links.iter().map(|link| link.curve.clone()).collect())?,
        };
        curve.label = links.first().and_then(|link| link.label);
        let missing: f64 = gaps.clone().sum();
        ensure(missing.is_finite(), ErrorKind::NoConvergence).blame(curve.label)?;
        Ok(Self {
            curve,
            gap: gaps.fold(0.0, f64::max),
            missing,
        })
    }

    /// The contour as one curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The widest gap between its curves.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The length and its centroid. The gaps count as error.
    pub fn length(&self) -> Result<Measure> {
        Ok((self.curve.length()?).doubting(self.missing, self.curve.rough_size()))
    }

    /// The exact box of the moved contour.
    pub fn bounds(&self, transform: &Transform) -> Result<Bounds> {
        self.curve.bounds(transform)
    }

    /// The moved contour.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        Self {
            curve: self.curve.transformed(transform),
            gap: self.gap * transform.scale(),
            missing: self.missing * transform.scale(),
        }
    }

    /// Evenly spaced points, and about as many of its corners.
    pub(super) fn landmarks(&self, count: usize) -> impl Iterator<Item = Point> {
        let cuts = self.curve.cuts(self.curve.range());
        let stride = cuts.len().div_ceil(count);
        let corners = cuts
            .into_iter()
            .step_by(stride)
            .map(|t| self.curve.point(t));
        self.curve.samples(count).chain(corners)
    }

    /// A frame on the plane that fits the contour.
    pub(super) fn plane(&self) -> Result<Frame> {
        let chords = self
            .curve
            .chords(|chord| chord.sag <= 0.1 * chord.length())?;
        let (origin, normal) = fit_plane(&Vec::from_iter(chords.iter().map(|c| c.ends[0])));
        require(normal.norm() > 0.0, "it encloses no area").blame(self.curve.label)?;
        Frame::new(origin, Some(normal), None)
    }
}

/// Follows each end to the nearest free end, until the start is nearer than any.
fn sort_into_rounds(links: Vec<Link>, tolerance: f64) -> Vec<Vec<Link>> {
    let ends = links.iter().flat_map(|link| link.ends);
    let tree = BoxTree::new(ends.map(|end| Bounds::of_points([end])));
    let mut links: Vec<Option<Link>> = links.into_iter().map(Some).collect();
    let mut rounds = Vec::new();
    for seed in 0..links.len() {
        let Some(first) = links[seed].take() else {
            continue;
        };
        let (start, mut end) = (first.ends[0], first.ends[1]);
        let mut round = vec![first];
        let mut strayed = false;
        loop {
            let home = (end - start).norm();
            strayed |= home > tolerance;
            // Short curves at the start are not the end of the round.
            let limit = if strayed { home } else { tolerance };
            let Some((index, backwards)) = nearest_free_end(&tree, &links, &end, limit) else {
                break;
            };
            let Some(mut next) = links[index].take() else {
                break;
            };
            if backwards {
                next.curve = next.curve.reversed();
                next.ends.reverse();
            }
            end = next.ends[1];
            round.push(next);
        }
        rounds.push(round);
    }
    rounds
}

/// The link with an end nearer than `limit`, and whether that is its far end.
fn nearest_free_end(
    tree: &BoxTree,
    links: &[Option<Link>],
    point: &Point,
    limit: f64,
) -> Option<(usize, bool)> {
    let (mut best, mut least) = (None, limit);
    tree.search(
        limit,
        |bounds| bounds.distance_to(point),
        |end| {
            if let Some(link) = &links[end / 2] {
                least = (link.ends[end % 2] - point).norm();
                best = Some((end / 2, end % 2 == 1));
            }
            least
        },
    );
    best
}

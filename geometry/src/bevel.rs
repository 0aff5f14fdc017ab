//! A flat sheet with a thickness and bevelled edges.
//!
//! Each level is the base with its boundary moved inwards and its corners mitred. For a polygon
//! that makes every measure a polynomial in the height. Curved edges are replaced by two fine
//! polygons, whose results are extrapolated.

use std::f64::consts::FRAC_PI_2;

use nalgebra::{SVector, Vector2};

use crate::brep::Sewing;
use crate::error::{Blame, ensure, require, require_positive};
use crate::numeric::quadrature::{Goal, integrate};
use crate::numeric::spaced;
use crate::numeric::tree::BoxTree;
use crate::{
    Bounds, Contour, Edge, ErrorKind, Frame, Measure, Point, Result, Shell, SolidProperties,
    Transform, Vector,
};

type Flat = Vector2<f64>;

/// The base is flat if it stays within this part of its size of a plane.
const FLATNESS: f64 = 1e-6;

/// The solid that rises `height` from a flat base, along its normal, with walls that lean inwards
/// by `angle` from that normal.
///
/// A curved base is refused, and so is a bevel so wide that it swallows an edge.
pub fn beveled_sheet(base: &Shell, height: f64, angle: f64) -> Result<SolidProperties> {
    require_positive(height, "the height is not positive")?;
    require(angle.abs() < FRAC_PI_2, "the bevel angle is not acute")?;
    let (place, rims) = flatten(base).blame(base.label)?;
    let inset = height * angle.tan();
    let mut results = Vec::new();
    for steps in [2, 4] {
        let polygons = rims.iter().map(|rim| Polygon::of(rim, steps, inset));
        let polygons = polygons.collect::<Result<Vec<_>>>().blame(base.label)?;
        if results.is_empty() {
            ensure(!cross(&polygons, inset), TOO_WIDE).blame(base.label)?;
        }
        results.push(measure(&polygons, height, angle));
    }
    let size = base.size()?;
    // A polygon's error falls with the square of its step.
    let [volume, area] = [0, 1].map(|index| {
        let (coarse, fine) = (results[0][index], results[1][index]);
        let change = (fine.amount() - coarse.amount()).abs();
        (fine.times(4.0 / 3.0) + coarse.times(-1.0 / 3.0)).doubting(change, size)
    });
    ensure(volume.amount() > 0.0, TOO_WIDE).blame(base.label)?;
    let properties = SolidProperties {
        volume: volume.finite()?,
        area: area.finite()?,
        wetted_area: area,
    };
    Ok(properties.transformed(&place))
}

const TOO_WIDE: ErrorKind =
    ErrorKind::Unsupported("the bevel is so wide that walls run into each other");

/// A frame on the base, and in it the closed curves that have the base on their left.
fn flatten(base: &Shell) -> Result<(Transform, Vec<Contour>)> {
    let centroid = base
        .area()?
        .centroid()
        .ok_or(ErrorKind::Invalid("it has no area"))?;
    let foot = base.nearest(&centroid)?;
    let place = Transform::from(Frame::new(foot.point, foot.normal, None)?);
    let to_plane = place.inverse();
    let bounds = base.bounds(&to_plane)?;
    let size = bounds.diagonal();
    let curved = ErrorKind::Unsupported("it is the curved base of a bevelled sheet");
    ensure(bounds.max.z - bounds.min.z <= FLATNESS * size, curved)?;

    let boundaries = base
        .faces()
        .iter()
        .map(|face| Ok(face.boundary(&face.outline()?.domain)));
    let boundaries = boundaries.collect::<Result<Vec<Vec<Edge>>>>()?;
    let sewing = Sewing::new(
        &Vec::from_iter(boundaries.iter().map(Vec::as_slice)),
        1e-5 * size,
    )?;
    let agreed = !sewing.joints.iter().any(|joint| joint.parallel);
    require(agreed, "its faces have no common outer side")?;
    let curves = sewing
        .rim
        .iter()
        .map(|side| boundaries[side.face][side.edge].curve());
    let curves = curves
        .map(|curve| Ok(curve?.transformed(&to_plane)))
        .collect::<Result<Vec<_>>>()?;
    Ok((place, Contour::chain(&curves, 1e-4 * size)?))
}

/// Corners, each with the way it moves when the sides move inwards by one.
struct Polygon {
    corners: Vec<(Flat, Flat)>,
    /// The area, over the cube of the inset, that is amiss where a curved side meets a corner.
    doubt: f64,
}

impl Polygon {
    /// With `steps` sides for each chord of a fine polyline.
    fn of(rim: &Contour, steps: usize, inset: f64) -> Result<Self> {
        let curve = rim.curve();
        let chords = curve.chords(|chord| chord.sag <= 2e-3 * chord.length())?;
        let chords = Vec::from_iter(chords.iter().filter(|chord| chord.length() > 0.0));
        // The point, the unit tangent and the curvature at each end of each side.
        let mut sides = Vec::new();
        for chord in chords {
            let [from, to] = chord.parameters;
            let bend = 8.0 * chord.sag / chord.length().powi(2);
            let at = |t| {
                let (point, tangent) = curve.at(t, from.midpoint(to));
                let direction = tangent
                    .try_normalize(0.0)
                    .unwrap_or((chord.ends[1] - chord.ends[0]).normalize());
                (point.coords.xy(), direction.xy(), bend)
            };
            let stations = spaced(from, to, steps).map(at);
            sides.extend(stations.clone().zip(stations.skip(1)));
        }
        let mut polygon = Self {
            corners: Vec::new(),
            doubt: 0.0,
        };
        let mut sharp = Vec::new();
        for ((_, arriving), (leaving, _)) in sides
            .iter()
            .cycle()
            .skip(sides.len().saturating_sub(1))
            .zip(&sides)
        {
            let cosine = arriving.1.dot(&leaving.1);
            ensure(cosine > -0.9999, TOO_WIDE)?;
            let along = (arriving.1 + leaving.1) / (1.0 + cosine);
            let slide = arriving.1.perp(&leaving.1).abs() / (1.0 + cosine);
            polygon
                .corners
                .push((leaving.0, Flat::new(-along.y, along.x)));
            polygon.doubt += (arriving.2 + leaving.2) * (slide.powi(3) + slide) / 2.0;
            sharp.push(slide > 1e-6);
        }
        ensure(polygon.keeps_its_sides(&sharp, inset), TOO_WIDE)?;
        Ok(polygon)
    }

    fn sides(&self, inset: f64) -> impl Iterator<Item = [Flat; 2]> {
        let moved = self
            .corners
            .iter()
            .map(move |(point, way)| point + way * inset);
        moved
            .clone()
            .zip(moved.cycle().skip(1))
            .map(<[Flat; 2]>::from)
    }

    /// Whether no smooth stretch is turned round by the inset. A side at a sharp corner takes all
    /// of the mitre, so it is judged with its stretch.
    fn keeps_its_sides(&self, sharp: &[bool], inset: f64) -> bool {
        let moved = self.sides(0.0).zip(self.sides(inset));
        let lengths =
            Vec::from_iter(moved.map(|([a, b], [c, d])| (b - a).normalize().dot(&(d - c))));
        let first = sharp.iter().position(|sharp| *sharp).unwrap_or(0);
        let mut stretch = 0.0;
        (first..first + sharp.len()).all(|number| {
            let (start, end) = (number % sharp.len(), (number + 1) % sharp.len());
            stretch = lengths[start] + if sharp[start] { 0.0 } else { stretch };
            if sharp[end] {
                stretch >= 0.0
            } else {
                sharp[start] || lengths[start] >= 0.0
            }
        })
    }
}

/// Whether sides that are not neighbours on one stretch cross once they are inset.
fn cross(polygons: &[Polygon], inset: f64) -> bool {
    let pairs = polygons
        .iter()
        .flat_map(|polygon| polygon.sides(0.0).zip(polygon.sides(inset)));
    let sides = Vec::from_iter(pairs);
    let boxed = |side: &[Flat; 2]| Bounds::of_points(side.map(|end| end.push(0.0).into()));
    let tree = BoxTree::new(sides.iter().map(|(_, moved)| boxed(moved)));
    let parts = |[a, b]: [Flat; 2], [c, d]: [Flat; 2]| {
        (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0
    };
    sides.iter().any(|(base, moved)| {
        let mut crossed = false;
        tree.overlapping(&boxed(moved), |other| {
            let (other_base, other_moved) = sides[other];
            // Near a corner the mitre doubles back. Walls that collide face each other instead.
            let facing = (base[1] - base[0]).dot(&(other_base[1] - other_base[0])) < 0.0;
            let apart =
                (base[0] - other_base[0]).norm() > (moved[0] - base[0]).norm().min(inset.abs());
            let mitred = |[a, b]: [Flat; 2], [c, d]: [Flat; 2]| (b - a).dot(&(d - c)) < 0.0;
            crossed |= facing
                && apart
                && !mitred(*base, *moved)
                && !mitred(other_base, other_moved)
                && parts(*moved, other_moved)
                && parts(other_moved, *moved);
        });
        crossed
    })
}

/// The area and first moment of a level, then the length and first moment of its boundary.
fn level(polygons: &[Polygon], inset: f64) -> SVector<f64, 6> {
    let mut sums = SVector::zeros();
    for polygon in polygons {
        for ([a, b], [from, to]) in polygon.sides(inset).zip(polygon.sides(0.0)) {
            let area = a.perp(&b) / 2.0;
            // Signed, because the side at a mitre may double back over its neighbours.
            let length = (b - a).norm().copysign((b - a).dot(&(to - from)));
            let (face, side) = ((a + b) * (area / 3.0), (a + b) * (length / 2.0));
            sums += SVector::from([area, face.x, face.y, length, side.x, side.y]);
        }
    }
    sums
}

/// The volume and the area.
fn measure(polygons: &[Polygon], height: f64, angle: f64) -> [Measure; 2] {
    let mut density = |z: f64| {
        let sums = level(polygons, z * angle.tan());
        sums.push(sums[0] * z).push(sums[3] * z)
    };
    let goal = Goal {
        relative: 1e-9,
        absolute: 0.0,
        splits: 0,
    };
    let (sums, _) = integrate(&mut density, 0.0, height, goal);
    let origin = Point::origin();
    let volume = Measure::about(&origin, 3, sums[0], Vector::new(sums[1], sums[2], sums[6]));
    let walls = Measure::about(&origin, 2, sums[3], Vector::new(sums[4], sums[5], sums[7]));
    let lids = [0.0, height].map(|z| {
        let sums = level(polygons, z * angle.tan());
        Measure::about(
            &origin,
            2,
            sums[0],
            Vector::new(sums[1], sums[2], sums[0] * z),
        )
    });
    let inset = (height * angle.tan()).abs();
    let doubt: f64 = polygons
        .iter()
        .map(|polygon| polygon.doubt * inset.powi(3))
        .sum();
    let size = lids[0].amount().abs().sqrt();
    let wall_doubt = if inset > 0.0 {
        doubt / angle.sin().abs()
    } else {
        0.0
    };
    [
        volume.doubting(doubt * height / 4.0, size),
        (walls.times(angle.cos().recip()) + lids[0] + lids[1]).doubting(doubt + wall_doubt, size),
    ]
}

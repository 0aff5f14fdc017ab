//! The directions that show a part best, however it lies in its coordinates.

use stepwright_geometry::Vector;

/// The directions in the plane that are tried, in a quarter turn.
const TURNS: u32 = 180;
/// Enough points to find the tightest of them.
const SAMPLES: usize = 400;

/// A unit direction, and the stretch along it that a part takes up.
#[derive(Clone, Copy)]
pub(super) struct Span {
    direction: Vector,
    start: f64,
    pub(super) length: f64,
}

impl Span {
    fn of<'a>(points: impl Iterator<Item = &'a [f64; 3]>, direction: Vector) -> Self {
        let places = points.map(|&point| direction.dot(&Vector::from(point)));
        let (start, end) = places.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| {
            (low.min(at), high.max(at))
        });
        Self {
            direction,
            start,
            length: end - start,
        }
    }

    /// How far a point lies from the start.
    pub(super) fn place(&self, point: [f64; 3]) -> f64 {
        self.direction.dot(&Vector::from(point)) - self.start
    }
}

/// The length, the width and the depth of some closed polylines.
pub(super) fn spans(contours: &[&[[f64; 3]]]) -> [Span; 3] {
    let normal = mean_normal(contours).unwrap_or_else(Vector::z);
    let seed = if normal.x.abs() < 0.9 {
        Vector::x()
    } else {
        Vector::y()
    };
    let up = normal.cross(&seed).normalize();
    let right = up.cross(&normal);

    let points = || contours.iter().copied().flatten();
    let samples = Vec::from_iter(points().step_by(points().count() / SAMPLES + 1));
    let length = |direction| Span::of(samples.iter().copied(), direction).length;
    let turned = (0..TURNS).map(|step| {
        let (sin, cos) = (90.0 * f64::from(step) / f64::from(TURNS))
            .to_radians()
            .sin_cos();
        let (along, across) = (right * cos + up * sin, up * cos - right * sin);
        let sides = [length(along), length(across)];
        (
            if sides[0] >= sides[1] { along } else { -across },
            sides[0] * sides[1],
        )
    });
    let along = turned
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(right, |(along, _)| along);
    [along, normal.cross(&along), normal].map(|direction| Span::of(points(), direction))
}

/// The normal of the enclosed areas, on the positive side of the axis that it is nearest to.
fn mean_normal(contours: &[&[[f64; 3]]]) -> Option<Vector> {
    let mut sum = Vector::zeros();
    for contour in contours {
        let edges = contour.iter().zip(contour.iter().cycle().skip(1));
        let area: Vector = edges
            .map(|(&from, &to)| Vector::from(from).cross(&Vector::from(to)))
            .sum();
        // Contours run in either direction.
        sum += area * sum.dot(&area).signum();
    }
    (sum * sum[sum.iamax()].signum()).try_normalize(f64::MIN_POSITIVE)
}

//! The directions that show a part best, however it lies in its coordinates.

use stepwright_geometry::Vector;

/// Enough points to find the direction of the length.
const SAMPLES: usize = 1000;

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
    let sides = |degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        [right * cos + up * sin, right * sin - up * cos]
    };
    // The smallest rectangle around them, to the degree and then finer.
    let best = [1.0, 1.0 / 45.0].into_iter().fold(0.0, |best: f64, step| {
        let turns = (-45..=45).map(|steps| best + f64::from(steps) * step);
        let areas = turns.map(|turn| (turn, sides(turn).map(length).iter().product::<f64>()));
        areas
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(best, |(turn, _)| turn)
    });
    let [first, second] = sides(best);
    let along = if length(first) >= length(second) {
        first
    } else {
        second
    };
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

//! The exact box of a bounded curve.

use super::{Conic, Curve, Shape};
use crate::error::{Blame, ensure};
use crate::numeric::{root, spaced};
use crate::{Bounds, ErrorKind, Point, Result, Transform};

impl Curve {
    /// The exact box of the moved curve.
    pub fn bounds(&self, transform: &Transform) -> Result<Bounds> {
        let mut bounds = Bounds::empty();
        self.widen(&mut bounds, transform).map(|()| bounds)
    }

    /// Widens a box until it holds the moved curve. The less that takes, the faster it is.
    pub(crate) fn widen(&self, bounds: &mut Bounds, transform: &Transform) -> Result<()> {
        let limits = self.limits()?;
        if self.is_straight() {
            limits
                .iter()
                .for_each(|t| bounds.include(&transform.point(&self.point(*t))));
        } else if !self.hull(transform).is_some_and(|hull| bounds.holds(&hull)) {
            for piece in self.cuts(limits).windows(2) {
                self.widen_by_piece([piece[0], piece[1]], bounds, transform)
                    .blame(self.label)?;
            }
        }
        Ok(())
    }

    fn widen_by_piece(
        &self,
        [from, to]: [f64; 2],
        bounds: &mut Bounds,
        transform: &Transform,
    ) -> Result<()> {
        let at = |t: f64| {
            let (point, tangent) = self.at(t, from.midpoint(to));
            (transform.point(&point), transform.vector(&tangent))
        };
        let mut last = None;
        for t in spaced(from, to, self.steps()) {
            let (point, tangent) = at(t);
            ensure(point.coords.sum().is_finite(), ErrorKind::NoConvergence)?;
            bounds.include(&point);
            let Some((before, start, earlier)) = last.replace((t, point, tangent)) else {
                continue;
            };
            // The turning point is short of where one of the two tangents leads in a step.
            let step = t - before;
            let beyond = Bounds::of_points([start + earlier * step, point - tangent * step]);
            for axis in (0..3).filter(|&axis| earlier[axis] * tangent[axis] < 0.0) {
                if bounds.excess(&beyond, axis) > 0.0 {
                    let rate = |t| at(t).1[axis];
                    bounds.include(&at(root(rate, (before, earlier[axis]), (t, tangent[axis]))).0);
                }
            }
        }
        Ok(())
    }

    /// A box that holds the moved curve, where one is cheap.
    fn hull(&self, transform: &Transform) -> Option<Bounds> {
        match &self.data.shape {
            Shape::Conic {
                kind: Conic::Circle | Conic::Ellipse,
                centre,
                x,
                y,
            } => {
                let [x, y] = [x, y].map(|axis| transform.vector(axis));
                let reach = (x.component_mul(&x) + y.component_mul(&y)).map(f64::sqrt);
                let centre: Point = transform.point(centre);
                Some(Bounds::of_points([centre - reach, centre + reach]))
            }
            Shape::Spline(spline) => Some(Bounds::of_points(
                spline.control_points().map(|p| transform.point(&p)),
            )),
            Shape::Part { basis, .. } => basis.hull(transform),
            _ => None,
        }
    }
}

//! Surfaces, parameterised as in ISO 10303-42.
//!
//! A surface is a [`Patch`] in its own coordinates, and a placement. Moving it shares the patch and
//! all that has been prepared on it.

mod build;
mod cells;
mod extremes;
mod patch;
mod profile;
mod project;
mod range;
mod sheets;

use std::sync::Arc;

pub(crate) use patch::{Form, Jet, Patch};
pub(crate) use profile::Profile;
pub(crate) use project::Projection;
pub(crate) use range::Range;

use crate::error::{Blame, ensure, require, require_finite};
use crate::{ErrorKind, Point, Result, Transform, Uv, Vector, sign};

/// A surface in space. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Surface {
    data: Arc<Data>,
    pub(crate) label: Option<u64>,
}

#[derive(Clone, Debug)]
struct Data {
    patch: Arc<Patch>,
    place: Transform,
    /// The normal is opposite to the patch's `du × dv`.
    flipped: bool,
    /// Of a trimmed surface: the corners at which its own parameters start and end.
    window: Option<[Uv; 2]>,
}

impl Surface {
    /// The same surface, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// Whether the surface has a finite area.
    pub fn is_bounded(&self) -> bool {
        self.extent().is_ok()
    }

    /// The factors that turn parameters into this surface's, if lengths were in units of
    /// `length_unit` millimetres and angles in units of `angle_unit` radians.
    pub fn parameter_scale(&self, length_unit: f64, angle_unit: f64) -> [f64; 2] {
        self.patch().parameter_scale(length_unit, angle_unit)
    }

    /// The point at two parameters.
    pub fn point_at(&self, u: f64, v: f64) -> Result<Point> {
        let (origin, signs) = self.chart();
        let uv = origin + signs.component_mul(&Uv::new(u, v));
        let inside = self.patch().confine(uv);
        let near =
            |axis: usize| (uv - inside)[axis].abs() <= 1e-4 * self.patch().ranges[axis].width();
        require(
            near(0) && near(1),
            "a parameter is outside the surface's range",
        )?;
        let point = self.point(inside);
        require_finite(point.iter()).map(|()| point)
    }

    /// The moved surface. Each point keeps its parameters, and the normal moves along.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        self.with(|data| data.place = data.place.then(transform))
    }

    fn with(&self, change: impl FnOnce(&mut Data)) -> Self {
        let mut changed = self.clone();
        change(Arc::make_mut(&mut changed.data));
        changed
    }

    pub(crate) fn patch(&self) -> &Patch {
        &self.data.patch
    }

    /// From the patch's coordinates to the world's.
    pub(crate) fn place(&self) -> &Transform {
        &self.data.place
    }

    /// 1 if the normal is the patch's `du × dv`, placed; -1 if it is the opposite.
    pub(crate) fn orientation(&self) -> f64 {
        sign(!self.data.flipped)
    }

    /// The origin and the directions of this surface's parameters among the patch's.
    pub(crate) fn chart(&self) -> (Uv, Uv) {
        match self.data.window {
            Some([start, end]) => (start, (end - start).map(f64::signum)),
            None => (Uv::zeros(), Uv::repeat(1.0)),
        }
    }

    /// The least and the greatest parameters of a bounded surface.
    pub(crate) fn extent(&self) -> Result<[Uv; 2]> {
        let [u, v] = &self.patch().ranges;
        let whole = [Uv::new(u.min, v.min), Uv::new(u.max, v.max)];
        let [a, b] = self.data.window.unwrap_or(whole);
        ensure((b - a).sum().is_finite(), ErrorKind::Unbounded).blame(self.label)?;
        Ok([a.inf(&b), a.sup(&b)])
    }

    /// Whether the surface has no rim, like a sphere or a torus, so that a loop bounds either side.
    pub(crate) fn is_closed(&self) -> bool {
        let [u, v] = &self.patch().ranges;
        let whole = |[start, end]: [Uv; 2]| {
            (end - start).product().abs() > 0.999_999 * u.width() * v.width()
        };
        self.patch().is_closed() && self.data.window.is_none_or(whole)
    }

    /// The poles along one parameter that are not trimmed away.
    pub(crate) fn poles(&self, axis: usize) -> Vec<f64> {
        let mut poles = self.patch().ranges[axis].poles.clone();
        if let Ok([low, high]) = self.extent() {
            poles.retain(|pole| (low[axis] - 1e-6..=high[axis] + 1e-6).contains(pole));
        }
        poles
    }

    pub(crate) fn is_trimmed(&self) -> bool {
        self.data.window.is_some()
    }

    pub(crate) fn jet(&self, uv: Uv) -> Jet {
        let (jet, place) = (self.patch().jet(uv), self.place());
        Jet {
            point: place.point(&jet.point),
            du: place.vector(&jet.du),
            dv: place.vector(&jet.dv),
        }
    }

    pub(crate) fn point(&self, uv: Uv) -> Point {
        self.place().point(&self.patch().jet(uv).point)
    }

    /// The unit normal, where there is one.
    pub(crate) fn normal(&self, uv: Uv) -> Option<Vector> {
        let normal = self.patch().normal(uv)?;
        Some(self.place().direction(&normal) * self.orientation())
    }

    /// The parameters of the point nearest to `point`, whatever the trimming.
    pub(crate) fn locate(&self, point: &Point) -> Uv {
        self.patch().project(&self.place().source_of(point)).uv
    }

    pub(crate) fn distance_to(&self, point: &Point) -> f64 {
        (self.point(self.locate(point)) - point).norm()
    }
}

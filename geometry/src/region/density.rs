//! The inner integral of Green's theorem: along one parameter, at one value of the other.

use nalgebra::SVector;

use crate::numeric::quadrature::{Goal, integrate};
use crate::spline::{SplineSurface, sized};
use crate::surface::{Form, Jet, Patch, Profile};
use crate::{Point, Uv, Vector};

/// The first components of a density: area, and its first moment.
pub(super) const AREA: usize = 4;

/// All components: those, the flux `r·n`, its first moment, and the vector area.
pub(super) const FLUX: usize = 11;

/// The closed form on a turned surface subtracts powers of the radius. Beyond this many times the
/// region's reach, too few digits would be left.
const FLATTEST: f64 = 30.0;

/// The densities on a patch. Positions are taken from `origin` in units of `reach`, so that all
/// components are areas of like size.
pub(super) struct Density<'a, const N: usize> {
    pub(super) patch: &'a Patch,
    pub(super) origin: Point,
    pub(super) reach: f64,
    /// The relative error that each quadrature aims at.
    pub(super) precision: f64,
}

/// The parameter along which strips run, and the value at which they start. Only those on a
/// B-spline may run along v.
pub(super) struct Base {
    axis: usize,
    value: f64,
    sin_cos: (f64, f64),
}

impl Base {
    pub(super) fn at(axis: usize, value: f64) -> Self {
        Self {
            axis,
            value,
            sin_cos: value.sin_cos(),
        }
    }
}

impl<const N: usize> Density<'_, N> {
    /// The integral from `base` to a point, and its error. With the base on v, the roles of u and v
    /// are exchanged, and so the normal is reversed.
    #[inline]
    pub(super) fn strip(&self, base: &Base, uv: Uv) -> (SVector<f64, N>, f64) {
        let (axis, from, to, v) = (base.axis, base.value, uv[base.axis], uv[1 - base.axis]);
        match &self.patch.form {
            Form::Plane => {
                let middle = self.patch.jet(Uv::new(from.midpoint(to), v));
                (self.at(&middle) * (to - from), 0.0)
            }
            Form::Turned(profile) if self.origin.coords.xy().amax() < FLATTEST * self.reach => {
                (self.turned_strip(profile, v, base, to), 0.0)
            }
            Form::Spline(spline) => sized!(
                spline.degree(),
                self.spline_strip(spline, axis, v, [from, to])
            ),
            _ => self.by_pieces(axis, from, to, |from, to| {
                let mut density = |u| self.at(&self.patch.jet(Uv::new(u, v)));
                integrate(&mut density, from, to, self.goal())
            }),
        }
    }

    fn goal(&self) -> Goal {
        Goal {
            relative: self.precision,
            absolute: 0.0,
            splits: 12,
        }
    }

    #[inline(always)]
    fn at(&self, jet: &Jet) -> SVector<f64, N> {
        let position = (jet.point - self.origin) * self.reach.recip();
        let normal = jet.du.cross(&jet.dv);
        let (area, flux) = (normal.dot(&normal).sqrt(), position.dot(&normal));
        pack(area, position * area, flux, position * flux, normal)
    }

    fn spline_strip<const ORDER: usize>(
        &self,
        spline: &SplineSurface,
        axis: usize,
        v: f64,
        [from, to]: [f64; 2],
    ) -> (SVector<f64, N>, f64) {
        let (along, across) = (&self.patch.ranges[axis], &self.patch.ranges[1 - axis]);
        let v = across.reduce(v);
        self.by_pieces(axis, from, to, |from, to| {
            let middle = from.midpoint(to);
            let turns = middle - along.reduce(middle);
            let section = spline.section::<ORDER>(axis, middle - turns, v);
            integrate(
                &mut |u| self.at(&section.jet(u)),
                from - turns,
                to - turns,
                self.goal(),
            )
        })
    }

    /// Sums `piece` over the smooth pieces between two values of a parameter.
    fn by_pieces(
        &self,
        axis: usize,
        from: f64,
        to: f64,
        piece: impl Fn(f64, f64) -> (SVector<f64, N>, f64),
    ) -> (SVector<f64, N>, f64) {
        let (mut total, mut error) = (SVector::zeros(), 0.0);
        let (mut start, last) = (from.min(to), from.max(to));
        for end in self.patch.ranges[axis]
            .knots_between(from, to)
            .chain([last])
        {
            let (sum, doubt) = piece(start, end);
            total += sum;
            error += doubt;
            start = end;
        }
        (total * crate::sign(from <= to), error)
    }

    /// Every density on a turned surface is a polynomial of degree two in `cos u` and `sin u`.
    #[inline]
    fn turned_strip(&self, profile: &Profile, v: f64, base: &Base, to: f64) -> SVector<f64, N> {
        let (from, (sin0, cos0), (sin1, cos1)) = (base.value, base.sin_cos, to.sin_cos());
        // The integrals of 1, cos, sin, cos², cos sin and sin².
        let (one, cos, sin) = (to - from, sin1 - sin0, cos0 - cos1);
        let cos_cos = 0.5 * (one + sin1 * cos1 - sin0 * cos0);
        let (cos_sin, sin_sin) = (0.5 * (sin1 + sin0) * cos, one - cos_cos);

        let meridian = profile.at(v);
        let unit = self.reach.recip();
        let origin = self.origin * unit;
        let (radius, height) = (meridian.radius * unit, meridian.height * unit - origin.z);
        // The normal is `(outward cos u, outward sin u, upward)`.
        let outward = meridian.radius * meridian.height_rate;
        let upward = -meridian.radius * meridian.radius_rate;
        // The integrals of a weight, and of the position times it, from those of it, cos and sin.
        let moment = |one: f64, cos: f64, sin: f64| {
            Vector::new(
                radius * cos - origin.x * one,
                radius * sin - origin.y * one,
                height * one,
            )
        };
        let flux = |one: f64, cos: f64, sin: f64| {
            (outward * radius + upward * height) * one - outward * (origin.x * cos + origin.y * sin)
        };
        let area = (outward * outward + upward * upward).sqrt();
        let total_flux = flux(one, cos, sin);
        pack(
            area * one,
            moment(one, cos, sin) * area,
            total_flux,
            moment(
                total_flux,
                flux(cos, cos_cos, cos_sin),
                flux(sin, cos_sin, sin_sin),
            ),
            Vector::new(outward * cos, outward * sin, upward * one),
        )
    }
}

#[inline(always)]
fn pack<const N: usize>(
    area: f64,
    a: Vector,
    flux: f64,
    f: Vector,
    normal: Vector,
) -> SVector<f64, N> {
    let all = [
        area, a.x, a.y, a.z, flux, f.x, f.y, f.z, normal.x, normal.y, normal.z,
    ];
    SVector::from(std::array::from_fn::<_, N, _>(|index| all[index]))
}

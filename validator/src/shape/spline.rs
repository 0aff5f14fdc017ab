//! B-spline curves and surfaces, in each way of giving their knots.

use stepwright_geometry::{self as geometry, Knots};
use stepwright_schemas::editions::AnyEdition;
use stepwright_schemas::runtime::List;
use stepwright_schemas::types::ParameterValue;
use stepwright_schemas::{Instance, entities::*};

use super::{Blame, Reader};
use crate::fault::{Fault, Result};

impl Reader {
    pub(super) fn spline_curve(&self, curve: BSplineCurve<'_>) -> Result<geometry::Curve> {
        let instance = curve.instance();
        let knots = match curve.cast::<BSplineCurveWithKnots>() {
            Some(given) => explicit(instance, given.knots()?, given.knot_multiplicities()?)?,
            None if curve.is::<BezierCurve>() => Knots::Bezier,
            None if curve.is::<QuasiUniformCurve>() => Knots::QuasiUniform,
            None if curve.is::<UniformCurve>() => Knots::Uniform,
            None => return Err(Fault::at(instance, "has no knots")),
        };
        let weights = curve
            .cast::<RationalBSplineCurve>()
            .map(|rational| rational.weights_data()?.to_vec());
        let points = self.points(curve.control_points_list()?)?;
        let degree = whole(instance, curve.degree()?)?;
        geometry::Curve::b_spline(degree, points, weights.transpose()?, knots).blame(instance)
    }

    pub(super) fn spline_surface(&self, surface: BSplineSurface<'_>) -> Result<geometry::Surface> {
        let instance = surface.instance();
        let knots = match surface.cast::<BSplineSurfaceWithKnots>() {
            Some(given) => [
                explicit(instance, given.u_knots()?, given.u_multiplicities()?)?,
                explicit(instance, given.v_knots()?, given.v_multiplicities()?)?,
            ],
            None if surface.is::<BezierSurface>() => [Knots::Bezier, Knots::Bezier],
            None if surface.is::<QuasiUniformSurface>() => {
                [Knots::QuasiUniform, Knots::QuasiUniform]
            }
            None if surface.is::<UniformSurface>() => [Knots::Uniform, Knots::Uniform],
            None => return Err(Fault::at(instance, "has no knots")),
        };
        let weights = surface.cast::<RationalBSplineSurface>().map(|rational| {
            let rows = rational.weights_data()?.iter();
            rows.map(|row| row?.to_vec()).collect::<Result<Vec<_>, _>>()
        });
        let rows = surface.control_points_list()?.iter();
        let points = rows.map(|row| self.points(row?)).collect::<Result<_>>()?;
        let degrees = [
            whole(instance, surface.u_degree()?)?,
            whole(instance, surface.v_degree()?)?,
        ];
        geometry::Surface::b_spline(degrees, points, weights.transpose()?, knots).blame(instance)
    }
}

fn explicit<'m>(
    spline: Instance<'m>,
    values: List<'m, AnyEdition, ParameterValue>,
    multiplicities: List<'m, AnyEdition, i64>,
) -> Result<Knots> {
    Ok(Knots::Explicit {
        values: values
            .iter()
            .map(|knot| Ok(knot?.0))
            .collect::<Result<_>>()?,
        multiplicities: multiplicities
            .iter()
            .map(|count| whole(spline, count?))
            .collect::<Result<_>>()?,
    })
}

fn whole(spline: Instance<'_>, number: i64) -> Result<usize> {
    usize::try_from(number).map_err(|_| {
        Fault::at(
            spline,
            format_args!("has {number} for a degree or a multiplicity"),
        )
    })
}

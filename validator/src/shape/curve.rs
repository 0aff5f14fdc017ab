//! Curves.

use stepwright_geometry::{self as geometry, Trim};
use stepwright_schemas::editions::AnyEdition;
use stepwright_schemas::entities::*;
use stepwright_schemas::runtime::List;
use stepwright_schemas::types::{TrimmingPreference, TrimmingSelect};

use super::{Blame, Reader, unsupported};
use crate::fault::{Fault, Result};
use crate::units::Units;

/// A trimming point and parameter that are this close, in millimetres, say the same.
const SAME_END: f64 = 1e-6;

impl Reader {
    /// A curve of any kind. One that is given both in space and on a surface is taken in space.
    pub(crate) fn curve(&mut self, curve: Curve<'_>) -> Result<geometry::Curve> {
        let instance = curve.instance();
        self.shared(
            instance,
            |reader| &mut reader.curves,
            |reader| Ok(reader.any_curve(curve)?.labelled(instance.id())),
        )
    }

    fn any_curve(&mut self, curve: Curve<'_>) -> Result<geometry::Curve> {
        let instance = curve.instance();
        if let Some(line) = curve.cast::<Line>() {
            geometry::Curve::line(self.cartesian(line.pnt()?)?, self.vector(line.dir()?)?)
                .blame(instance)
        } else if let Some(conic) = curve.cast::<Conic>() {
            self.conic(conic)
        } else if let Some(spline) = curve.cast::<BSplineCurve>() {
            self.spline_curve(spline)
        } else if let Some(on_surface) = curve.cast::<SurfaceCurve>() {
            self.curve(on_surface.curve_3d()?)
        } else if let Some(trimmed) = curve.cast::<TrimmedCurve>() {
            self.trimmed(trimmed)
        } else if let Some(composite) = curve.cast::<CompositeCurve>() {
            self.composite(composite)
        } else if let Some(polyline) = curve.cast::<Polyline>() {
            geometry::Curve::polyline(self.points(polyline.points()?)?).blame(instance)
        } else if let Some(pcurve) = curve.cast::<Pcurve>() {
            self.pcurve(pcurve)
        } else if let Some(offset) = curve.cast::<OffsetCurve3d>() {
            let (basis, reference) = (
                self.curve(offset.basis_curve()?)?,
                self.direction(offset.ref_direction()?)?,
            );
            geometry::Curve::offset(basis, offset.distance()?.0 * self.units.length, reference)
                .blame(instance)
        } else if let Some(offset) = curve.cast::<OffsetCurve2d>() {
            let basis = self.curve(offset.basis_curve()?)?;
            let distance = offset.distance()?.0 * self.units.length;
            geometry::Curve::offset(basis, distance, geometry::Vector::z()).blame(instance)
        } else if let Some(replica) = curve.cast::<CurveReplica>() {
            let placement = self.operator(replica.transformation()?)?;
            Ok(self.curve(replica.parent_curve()?)?.transformed(&placement))
        } else {
            Err(unsupported(instance))
        }
    }

    pub(super) fn points<'m>(
        &self,
        points: List<'m, AnyEdition, CartesianPoint<'m>>,
    ) -> Result<Vec<geometry::Point>> {
        let mut converted = Vec::with_capacity(points.len());
        for point in points {
            converted.push(self.cartesian(point?)?);
        }
        Ok(converted)
    }

    fn conic(&self, conic: Conic<'_>) -> Result<geometry::Curve> {
        let instance = conic.instance();
        let frame = self.frame(
            conic
                .position()?
                .instance()
                .ok_or_else(|| unsupported(instance))?,
        )?;
        let mm = self.units.length;
        let converted = if let Some(circle) = conic.cast::<Circle>() {
            geometry::Curve::circle(frame, circle.radius()?.0 * mm)
        } else if let Some(ellipse) = conic.cast::<Ellipse>() {
            geometry::Curve::ellipse(
                frame,
                ellipse.semi_axis_1()?.0 * mm,
                ellipse.semi_axis_2()?.0 * mm,
            )
        } else if let Some(parabola) = conic.cast::<Parabola>() {
            geometry::Curve::parabola(frame, parabola.focal_dist()?.0 * mm)
        } else if let Some(hyperbola) = conic.cast::<Hyperbola>() {
            geometry::Curve::hyperbola(
                frame,
                hyperbola.semi_axis()?.0 * mm,
                hyperbola.semi_imag_axis()?.0 * mm,
            )
        } else {
            return Err(unsupported(instance));
        };
        converted.blame(instance)
    }

    fn composite(&mut self, composite: CompositeCurve<'_>) -> Result<geometry::Curve> {
        let mut pieces = Vec::new();
        for segment in composite.segments()? {
            let segment = segment?;
            let piece = self.curve(segment.parent_curve()?)?;
            pieces.push(if segment.same_sense()? {
                piece
            } else {
                piece.reversed()
            });
        }
        geometry::Curve::composite(pieces).blame(composite.instance())
    }

    fn pcurve(&mut self, pcurve: Pcurve<'_>) -> Result<geometry::Curve> {
        let surface = self.surface(pcurve.basis_surface()?)?;
        let holder = pcurve.reference_to_curve()?;
        let item = holder
            .items()?
            .get(0)
            .ok_or_else(|| Fault::at(holder.instance(), "has no items"))??;
        let unscaled = Units {
            length: 1.0,
            ..self.units
        };
        let reader = self
            .parametric
            .get_or_insert_with(|| Box::new(Self::new(unscaled)));
        reader.depth = self.depth;
        let in_parameters = reader.curve(item.require::<Curve>()?)?;
        let scale = self.parameter_scale(&surface);
        geometry::Curve::on_surface(surface, in_parameters, scale).blame(pcurve.instance())
    }

    fn trimmed(&mut self, trimmed: TrimmedCurve<'_>) -> Result<geometry::Curve> {
        let instance = trimmed.instance();
        let basis = self.curve(trimmed.basis_curve()?)?;
        let scale = basis.parameter_scale(self.units.angle);
        let (mut start, mut end) = (
            self.end(trimmed.trim_1()?, scale)?,
            self.end(trimmed.trim_2()?, scale)?,
        );
        if !self.keeps_parameters(trimmed.basis_curve()?)? {
            if start.point.is_none() || end.point.is_none() {
                return Err(Fault::at(
                    instance,
                    "cuts a composite curve by parameters that cannot be converted",
                ));
            }
            (start.parameter, end.parameter) = (None, None);
        }
        let sense = trimmed.sense_agreement()?;
        let cut = |by_parameter| {
            let trims = start.trim(by_parameter).zip(end.trim(by_parameter));
            let (from, to) = trims
                .ok_or_else(|| Fault::at(instance, "has an end with no point and no parameter"))?;
            basis.trimmed(from, to, sense).blame(instance)
        };
        if trimmed.master_representation()? == TrimmingPreference::Parameter {
            return cut(true);
        }
        // Where the two agree, parameters also tell a whole turn from none.
        let agrees = |curve: &geometry::Curve| {
            curve
                .ends()
                .is_ok_and(|[from, to]| start.is_at(from) && end.is_at(to))
        };
        match (start.parameter.is_some() && end.parameter.is_some()).then(|| cut(true)) {
            Some(Ok(curve)) if agrees(&curve) => Ok(curve),
            _ => cut(false),
        }
    }

    /// A composite curve's parameter adds up those of its segments, which one factor cannot convert
    /// if some are degrees or are rescaled.
    fn keeps_parameters(&self, curve: Curve<'_>) -> Result<bool> {
        let Some(composite) = curve.cast::<CompositeCurve>() else {
            return Ok(true);
        };
        let segments = composite.segments()?.to_vec()?;
        Ok(self.units.angle == 1.0
            && !segments
                .iter()
                .any(|segment| segment.is::<ReparametrisedCompositeCurveSegment>()))
    }

    fn end<'m>(&self, given: List<'m, AnyEdition, TrimmingSelect<'m>>, scale: f64) -> Result<End> {
        let mut end = End::default();
        for member in given {
            let member = member?;
            if let TrimmingSelect::ParameterValue(parameter) = member {
                end.parameter = Some(parameter.0 * scale);
            } else if let Some(point) = member.cast::<CartesianPoint>() {
                end.point = Some(self.cartesian(point)?);
            }
        }
        Ok(end)
    }
}

/// One end of a trimmed curve, given in either way or both.
#[derive(Default)]
struct End {
    parameter: Option<f64>,
    point: Option<geometry::Point>,
}

impl End {
    fn trim(&self, prefer_parameter: bool) -> Option<Trim> {
        let (parameter, point) = (
            self.parameter.map(Trim::Parameter),
            self.point.map(Trim::Point),
        );
        if prefer_parameter {
            parameter.or(point)
        } else {
            point.or(parameter)
        }
    }

    fn is_at(&self, place: geometry::Point) -> bool {
        self.point
            .is_none_or(|point| (point - place).norm() <= SAME_END)
    }
}

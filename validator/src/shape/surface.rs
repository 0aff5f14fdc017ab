//! Surfaces.

use stepwright_geometry::{self as geometry, Loop};
use stepwright_schemas::entities::*;

use super::{Blame, Reader, unsupported};
use crate::fault::Result;

impl Reader {
    /// A surface of any kind. Of a curve-bounded surface this is the basis; see [`Self::sheet`].
    pub(crate) fn surface(&mut self, surface: Surface<'_>) -> Result<geometry::Surface> {
        let instance = surface.instance();
        self.shared(
            instance,
            |reader| &mut reader.surfaces,
            |reader| Ok(reader.any_surface(surface)?.labelled(instance.id())),
        )
    }

    /// A surface that stands alone, as a face out to its own boundary.
    pub(crate) fn sheet(&mut self, surface: Surface<'_>) -> Result<geometry::Face> {
        let instance = surface.instance();
        if let Some(replica) = surface.cast::<SurfaceReplica>() {
            let parent = self.nested(instance, |reader| reader.sheet(replica.parent_surface()?))?;
            return Ok(parent.transformed(&self.operator(*replica.transformation()?)?));
        }
        let basis = self.surface(surface)?;
        let mut loops = Vec::new();
        if let Some(bounded) = surface.cast::<CurveBoundedSurface>() {
            let boundaries = bounded.boundaries()?.to_vec()?;
            let has_outer = boundaries
                .iter()
                .any(|boundary| boundary.is::<OuterBoundaryCurve>());
            if bounded.implicit_outer()? && !has_outer {
                loops.push(Loop::rim().outer());
            }
            for boundary in boundaries {
                let bound = Loop::of_curve(self.curve(boundary.require::<Curve>()?)?);
                loops.push(if boundary.is::<OuterBoundaryCurve>() {
                    bound.outer()
                } else {
                    bound
                });
            }
        }
        Ok(geometry::Face::new(basis, loops, true).labelled(instance.id()))
    }

    /// What the file's parameters of a surface are multiplied by.
    pub(super) fn parameter_scale(&self, surface: &geometry::Surface) -> [f64; 2] {
        surface.parameter_scale(self.units.length, self.units.angle)
    }

    fn any_surface(&mut self, surface: Surface<'_>) -> Result<geometry::Surface> {
        let instance = surface.instance();
        if let Some(elementary) = surface.cast::<ElementarySurface>() {
            self.elementary(elementary)
        } else if let Some(spline) = surface.cast::<BSplineSurface>() {
            self.spline_surface(spline)
        } else if let Some(swept) = surface.cast::<SweptSurface>() {
            self.swept(swept, swept.swept_curve()?)
        } else if let Some(offset) = surface.cast::<OffsetSurface>() {
            let distance = offset.distance()?.0 * self.units.length;
            geometry::Surface::offset(self.surface(offset.basis_surface()?)?, distance)
                .blame(instance)
        } else if let Some(trimmed) = surface.cast::<RectangularTrimmedSurface>() {
            self.rectangle(trimmed)
        } else if let Some(bounded) = surface.cast::<CurveBoundedSurface>() {
            self.surface(bounded.basis_surface()?)
        } else if let Some(replica) = surface.cast::<SurfaceReplica>() {
            let placement = self.operator(*replica.transformation()?)?;
            Ok(self
                .surface(replica.parent_surface()?)?
                .transformed(&placement))
        } else {
            Err(unsupported(instance))
        }
    }

    fn elementary(&self, surface: ElementarySurface<'_>) -> Result<geometry::Surface> {
        let frame = self.frame(surface.position()?.instance())?;
        let mm = self.units.length;
        let converted = if surface.is::<Plane>() {
            Ok(geometry::Surface::plane(frame))
        } else if let Some(cylinder) = surface.cast::<CylindricalSurface>() {
            geometry::Surface::cylinder(frame, cylinder.radius()?.0 * mm)
        } else if let Some(cone) = surface.cast::<ConicalSurface>() {
            geometry::Surface::cone(
                frame,
                cone.radius()?.0 * mm,
                cone.semi_angle()?.0 * self.units.angle,
            )
        } else if let Some(sphere) = surface.cast::<SphericalSurface>() {
            geometry::Surface::sphere(frame, sphere.radius()?.0 * mm)
        } else if let Some(torus) = surface.cast::<ToroidalSurface>() {
            let (major, minor) = (torus.major_radius()?.0 * mm, torus.minor_radius()?.0 * mm);
            match torus.cast::<DegenerateToroidalSurface>() {
                Some(degenerate) => geometry::Surface::degenerate_torus(
                    frame,
                    major,
                    minor,
                    degenerate.select_outer()?,
                ),
                None => geometry::Surface::torus(frame, major, minor),
            }
        } else {
            return Err(unsupported(surface.instance()));
        };
        converted.blame(surface.instance())
    }

    fn swept(
        &mut self,
        surface: SweptSurface<'_>,
        profile: Curve<'_>,
    ) -> Result<geometry::Surface> {
        let profile = self.curve(profile)?;
        let converted = if let Some(revolution) = surface.cast::<SurfaceOfRevolution>() {
            let axis = self.frame(revolution.axis_position()?.instance())?;
            geometry::Surface::revolution(profile, axis.origin(), axis.z())
        } else if let Some(extrusion) = surface.cast::<SurfaceOfLinearExtrusion>() {
            geometry::Surface::extrusion(profile, self.vector(extrusion.extrusion_axis()?)?)
        } else {
            return Err(unsupported(surface.instance()));
        };
        converted.blame(surface.instance())
    }

    fn rectangle(&mut self, trimmed: RectangularTrimmedSurface<'_>) -> Result<geometry::Surface> {
        let basis = trimmed.basis_surface()?;
        let converted = self.surface(basis)?;
        self.cut(&converted, trimmed).or_else(|fault| {
            // A trimmed profile's parameter starts at zero, but some exporters keep that of its basis.
            let swept = basis.cast::<SweptSurface>().ok_or(&fault)?;
            let profile = swept.swept_curve()?.cast::<TrimmedCurve>().ok_or(&fault)?;
            let whole = self.swept(swept, profile.basis_curve()?)?;
            self.cut(&whole, trimmed)
        })
    }

    fn cut(
        &self,
        basis: &geometry::Surface,
        trimmed: RectangularTrimmedSurface<'_>,
    ) -> Result<geometry::Surface> {
        let [u, v] = self.parameter_scale(basis);
        let across = [trimmed.u1()?.0 * u, trimmed.u2()?.0 * u];
        let along = [trimmed.v1()?.0 * v, trimmed.v2()?.0 * v];
        basis
            .trimmed(across, along, [trimmed.usense()?, trimmed.vsense()?])
            .blame(trimmed.instance())
    }
}

//! The checked constructors.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::profile::Part;
use super::{Data, Form, Patch, Profile, Surface};
use crate::curve::Nesting;
use crate::error::{require, require_finite, require_positive};
use crate::spline::SplineSurface;
use crate::transform::unit;
use crate::{Curve, Frame, Knots, Point, Result, Transform, Uv, Vector, sign};

impl Surface {
    fn placed(form: Form, frame: Frame, nesting: Nesting) -> Self {
        let data = Data {
            patch: Arc::new(Patch::new(form, nesting)),
            place: frame.into(),
            flipped: false,
            window: None,
        };
        Self {
            data: Arc::new(data),
            label: None,
        }
    }

    fn turned(frame: Frame, profile: Profile) -> Self {
        Self::placed(Form::Turned(profile), frame, Nesting::LEAF)
    }

    /// The frame's xy plane.
    pub fn plane(frame: Frame) -> Self {
        Self::placed(Form::Plane, frame, Nesting::LEAF)
    }

    /// A cylinder about the frame's z. u is the angle and v the height.
    pub fn cylinder(frame: Frame, radius: f64) -> Result<Self> {
        require_positive(radius, "the radius is not positive")?;
        Ok(Self::turned(frame, Profile::Line { radius, slope: 0.0 }))
    }

    /// A double cone about the frame's z, with `radius` in its xy plane. u is the angle and v the
    /// height.
    pub fn cone(frame: Frame, radius: f64, semi_angle: f64) -> Result<Self> {
        require_finite([&radius])?;
        require(radius >= 0.0, "the radius is negative")?;
        let acute = semi_angle.abs() < FRAC_PI_2 && (semi_angle != 0.0 || radius > 0.0);
        require(acute, "the semi-angle is not an acute angle")?;
        let slope = semi_angle.tan();
        Ok(Self::turned(frame, Profile::Line { radius, slope }))
    }

    /// A sphere. u is the longitude and v the latitude.
    pub fn sphere(frame: Frame, radius: f64) -> Result<Self> {
        Self::round(frame, 0.0, radius, Part::Outer)
    }

    /// A torus about the frame's z.
    ///
    /// Exporters also write this for a torus that crosses its axis, some with a negative major
    /// radius. A face then takes the part, apple or lemon, on which its edges lie.
    pub fn torus(frame: Frame, major: f64, minor: f64) -> Result<Self> {
        let part = if major.abs() < minor {
            Part::Outer
        } else {
            Part::Whole
        };
        Self::round(frame, major.abs(), minor, part)
    }

    /// The outer (apple) or inner (lemon) part of a torus that crosses its axis.
    pub fn degenerate_torus(frame: Frame, major: f64, minor: f64, outer: bool) -> Result<Self> {
        require(major >= 0.0, "the radius is negative")?;
        match outer {
            true => Self::torus(frame, major, minor),
            false => {
                require(major < minor, "the torus has no inner part")?;
                Self::round(frame, major, minor, Part::Inner)
            }
        }
    }

    fn round(frame: Frame, major: f64, minor: f64, part: Part) -> Result<Self> {
        require_finite([&major])?;
        require_positive(minor, "the radius is not positive")?;
        let mut surface = Self::turned(frame, Profile::Circle { major, minor, part });
        // The normal points away from the tube's centre, which beyond the axis is not `du × dv`.
        Arc::make_mut(&mut surface.data).flipped = part == Part::Inner;
        Ok(surface)
    }

    /// A B-spline of degrees 1 to 31, rational if it has weights. Each row of `points` runs along v.
    pub fn b_spline(
        degrees: [usize; 2],
        points: Vec<Vec<Point>>,
        weights: Option<Vec<Vec<f64>>>,
        knots: [Knots; 2],
    ) -> Result<Self> {
        let spline = SplineSurface::new(degrees, &points, weights.as_deref(), &knots)?;
        let form = Form::Spline(Box::new(spline));
        Ok(Self::placed(form, Frame::world(), Nesting::LEAF))
    }

    /// `curve` turned about an axis through `origin`. u is the angle and v the curve's parameter.
    pub fn revolution(curve: Curve, origin: Point, axis: Vector) -> Result<Self> {
        let frame = Frame::new(origin, Some(axis), None)?;
        let nesting = Nesting::over([curve.nesting()], 1)?;
        let meridian = curve.transformed(&Transform::from(frame).inverse());
        Ok(Self::placed(Form::Revolution(meridian), frame, nesting))
    }

    /// `curve(u) + v step`.
    pub fn extrusion(curve: Curve, step: Vector) -> Result<Self> {
        unit(&step)?;
        let nesting = Nesting::over([curve.nesting()], 1)?;
        let form = Form::Extrusion(curve, step);
        Ok(Self::placed(form, Frame::world(), nesting))
    }

    /// `basis`, moved by `distance` along its normal.
    pub fn offset(basis: Self, distance: f64) -> Result<Self> {
        require_finite([&distance])?;
        let distance = distance * basis.orientation() / basis.place().scale();
        let (patch, distance) = match &basis.patch().form {
            Form::Offset(inner, more) => (inner, distance + more),
            _ => (&basis.data.patch, distance),
        };
        let nesting = Nesting::over([patch.nesting], 5)?;
        let patch = Patch::new(Form::Offset(Arc::clone(patch), distance), nesting);
        Ok(basis.with(|data| data.patch = Arc::new(patch)))
    }

    /// The part between two values of u and two of v, with parameters that start at zero.
    ///
    /// Where the surface is closed, `senses` say which way round to go.
    pub fn trimmed(&self, u: [f64; 2], v: [f64; 2], senses: [bool; 2]) -> Result<Self> {
        require_finite(u.iter().chain(&v))?;
        let [u, v] = match &self.patch().form {
            Form::Revolution(curve) if !self.is_trimmed() => [u, curve.own_parameters(v)],
            Form::Extrusion(curve, _) if !self.is_trimmed() => [curve.own_parameters(u), v],
            _ => [u, v],
        };
        let (origin, signs) = self.chart();
        let mut window = [0, 1].map(|end| origin + signs.component_mul(&Uv::new(u[end], v[end])));
        for (axis, range) in self.patch().ranges.iter().enumerate() {
            let [start, end] = window.map(|corner| corner[axis]);
            let direction = signs[axis] * sign(senses[axis]);
            let [first, last] = if range.periodic {
                let turns = ((end - start) * direction / range.width()).rem_euclid(1.0);
                let turns = if (1e-7..1.0 - 1e-7).contains(&turns) {
                    turns
                } else {
                    1.0
                };
                let start = range.reduce(start);
                [start, start + direction * turns * range.width()]
            } else {
                let inside = [start, end].map(|value| range.confine(value));
                let overshoot = (inside[0] - start).abs() + (inside[1] - end).abs();
                require(
                    overshoot <= 1e-4 * range.width(),
                    "a trimming parameter is outside the surface's range",
                )?;
                inside
            };
            require(start != end && first != last, "the trimming leaves nothing")?;
            (window[0][axis], window[1][axis]) = (first, last);
        }
        let turned_over = (window[1] - window[0]).component_mul(&signs).product() < 0.0;
        Ok(self.with(|data| {
            data.window = Some(window);
            data.flipped ^= turned_over;
        }))
    }
}

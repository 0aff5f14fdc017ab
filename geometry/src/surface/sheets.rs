//! Surfaces that pass through themselves: a closed curve turned about an axis that it crosses.

use std::sync::Arc;

use super::profile::Part;
use super::{Form, Patch, Profile, Surface};
use crate::numeric::spaced;
use crate::{Curve, Trim, Uv};

impl Surface {
    /// The two closed surfaces that this one consists of, if it does. A face is on one of them.
    pub(crate) fn sheets(&self) -> Option<[Self; 2]> {
        let sheet = |form: Form, flipped: bool| {
            self.with(|data| {
                data.patch = Arc::new(Patch::new(form, data.patch.nesting));
                data.flipped ^= flipped;
            })
        };
        match &self.patch().form {
            &Form::Turned(Profile::Circle {
                major,
                minor,
                part: Part::Outer,
            }) if major > 0.0 => {
                let part = Part::Inner;
                Some([
                    self.clone(),
                    sheet(Form::Turned(Profile::Circle { major, minor, part }), true),
                ])
            }
            Form::Revolution(curve) if !self.is_trimmed() => {
                let range = &self.patch().ranges[1];
                let first = *range.poles.first().filter(|_| range.periodic)?;
                let elsewhere = |v: &&f64| {
                    (*v - first - range.turns_in(*v - first)).abs() > 1e-3 * range.width()
                };
                let second = *range.poles.iter().find(elsewhere)?;
                let arc = |from, to| -> Option<Curve> {
                    curve
                        .trimmed(Trim::Parameter(from), Trim::Parameter(to), true)
                        .ok()
                };
                Some(
                    [arc(first, second)?, arc(second, first)?]
                        .map(|arc| sheet(Form::Revolution(arc), false)),
                )
            }
            _ => None,
        }
    }

    /// Whether the normal of a closed surface of revolution points out of it.
    pub(crate) fn looks_outward(&self) -> bool {
        let range = &self.patch().ranges[1];
        let flux = spaced(range.min, range.max, 16).map(|v| {
            let jet = self.patch().jet(Uv::new(0.0, v));
            jet.du.cross(&jet.dv).xy().dot(&jet.point.coords.xy())
        });
        flux.sum::<f64>() * self.orientation() > 0.0
    }
}

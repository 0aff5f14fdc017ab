//! The facts of rosettes.

use stepwright_geometry::{Point, Transform, Vector};

use super::digest::Entry;
use super::fact::{Datum, count, map, of};
use super::layup::Digester;
use crate::composite::rosette;
use crate::fault::Result;
use crate::layup::{Constituent, Rosette, RosetteKind};
use crate::shape::Blame;
use crate::value::{Computed, Kind, Value};

impl<'m> Digester<'_, 'm> {
    /// Tells apart rosettes that share a name.
    pub(super) fn zero_direction(&self, constituent: &Constituent<'m>) -> Result<Option<Datum>> {
        let Some(rosette) = constituent.rosette()? else {
            return Ok(None);
        };
        map(
            rosette::axes(self.context, &self.layup.rosettes[rosette]),
            |axes| Datum::Direction(axes.vector(&Vector::x())),
        )
    }

    pub(super) fn point(&self, point: Point) -> Datum {
        Datum::Property(Kind::Point, Computed::point(point, 0.0, self.size))
    }

    fn points(&self, points: impl Iterator<Item = Point>) -> Datum {
        let value = Value::Points(points.map(Into::into).collect());
        Datum::Property(
            Kind::Cloud,
            Computed {
                size: self.size,
                ..Computed::exact(value)
            },
        )
    }

    pub(super) fn rosette(&self, rosette: &Rosette<'m>) -> Entry {
        let mut entry = Entry::new(&rosette.subject());
        entry.add(
            "kind",
            of(rosette.item.as_ref(), |(kind, _)| {
                Some(Datum::Text(kind.name().to_owned()))
            }),
        );
        let axes = rosette::axes(self.context, rosette);
        entry.add(
            "origin",
            map(axes.clone(), |axes| {
                self.point(axes.point(&Point::origin()))
            }),
        );
        entry.add(
            "direction",
            map(axes.clone(), |axes| {
                Datum::Direction(axes.vector(&Vector::x()))
            }),
        );
        entry.add(
            "normal",
            map(axes, |axes| Datum::Direction(axes.vector(&Vector::z()))),
        );
        entry.add(
            "offset",
            rosette
                .offset
                .clone()
                .map(|offset| Some(Datum::Angle(offset))),
        );
        if let Err(fault) = self
            .guide(&mut entry, rosette)
            .and_then(|()| self.array(&mut entry, rosette))
        {
            entry.add("guide curve", Err(fault));
        }
        entry
    }

    /// The way a guide curve runs is the 0° direction, so here it matters.
    fn guide(&self, entry: &mut Entry, rosette: &Rosette<'m>) -> Result<()> {
        let Some(curve) = rosette::curve(self.context, rosette)? else {
            return Ok(());
        };
        let basis = rosette.basis.instance();
        if let Some(axis) = rosette::axis(self.context, rosette)? {
            entry.put("axis", Datum::Direction(axis));
            entry.put(
                "axis position",
                self.point(curve.nearest(&Point::origin()).blame(basis)?),
            );
            return Ok(());
        }
        let curve = if rosette.is_reversed {
            curve.reversed()
        } else {
            curve
        };
        let size = curve
            .bounds(&Transform::identity())
            .blame(basis)?
            .diagonal();
        let path = curve.to_polyline(size * 1e-5).blame(basis)?;
        let (start, end) = (
            path.first().copied().unwrap_or_default(),
            path.last().copied().unwrap_or_default(),
        );
        // An open curve runs from its start; a closed one runs round its vector area.
        let turning: Vector = path
            .windows(2)
            .map(|chord| (chord[0] - start).cross(&(chord[1] - start)))
            .sum();
        if (end - start).norm() > size * 1e-3 {
            entry.put("start of guide curve", self.point(start));
        } else {
            let tip = Point::from(turning.normalize() * self.size.max(size));
            entry.put(
                "sense of guide curve",
                Datum::Property(Kind::Box, Computed::point(tip, 0.0, self.size.max(size))),
            );
        }
        entry.put("guide curve", Datum::Curves(vec![curve], size));
        Ok(())
    }

    fn array(&self, entry: &mut Entry, rosette: &Rosette<'m>) -> Result<()> {
        if rosette.item.as_ref()?.0 == RosetteKind::PointArray {
            let samples = rosette::samples(self.context, rosette)?;
            entry.put("number of points", count(samples.len()));
            entry.put(
                "points",
                self.points(samples.iter().map(|&(point, _)| point)),
            );
            for (number, (_, direction)) in samples.into_iter().enumerate() {
                entry.put(
                    format!("direction at point {}", number + 1),
                    Datum::Direction(direction),
                );
            }
        }
        Ok(())
    }
}

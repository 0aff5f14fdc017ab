//! Geometry that only marks a place on a laminate: sample points, zone edges, edges of part.

use stepwright_geometry::{Bounds, Curve, Point, Transform, Vector};
use stepwright_schemas::entities::{Direction, ProductDefinition};

use crate::context::Context;
use crate::fault::Result;
use crate::layup::{Feature, features};
use crate::shape::{Blame, Element, Reader};
use crate::units::Units;

/// One feature of a table, a zone or an indicator, in the part's coordinates.
pub(crate) struct Marks {
    pub(crate) name: String,
    pub(crate) points: Vec<Point>,
    pub(crate) curves: Vec<Curve>,
    pub(crate) length: f64,
    pub(crate) bounds: Bounds,
    /// Beside a base surface, the side that material is laid on.
    pub(crate) direction: Option<Vector>,
}

impl Marks {
    /// The features of a definition, by name.
    pub(crate) fn of(context: &Context<'_>, owner: ProductDefinition<'_>) -> Result<Vec<Self>> {
        let mut all = features(owner)?
            .into_iter()
            .map(|feature| Self::read(context, feature))
            .collect::<Result<Vec<_>>>()?;
        all.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(all)
    }

    fn read(context: &Context<'_>, Feature { name, component }: Feature<'_>) -> Result<Self> {
        let holder = component.representation;
        let placement = context.gauge().placement(holder)?;
        let mut reader = Reader::new(Units::of(holder)?);
        let (mut points, mut curves) = (Vec::new(), Vec::new());
        for element in component.elements()? {
            match element {
                Element::Point(point) => points.push(placement.point(&reader.point(point)?)),
                Element::Curve(curve) => curves.push(reader.curve(curve)?.transformed(&placement)),
                Element::Edge(edge) => curves.push(
                    reader
                        .edge(edge)?
                        .curve()
                        .blame(edge.instance())?
                        .transformed(&placement),
                ),
                _ => {}
            }
        }
        let (mut length, mut bounds) = (0.0, Bounds::of_points(points.iter().copied()));
        for curve in &curves {
            length += curve.length().blame(holder.instance())?.amount();
            bounds = bounds.union(
                &curve
                    .bounds(&Transform::identity())
                    .blame(holder.instance())?,
            );
        }
        let direction = component
            .items()?
            .iter()
            .find_map(|item| item.cast::<Direction>());
        let direction = direction
            .map(|direction| reader.direction(direction))
            .transpose()?;
        let name = crate::names::first_given([name, holder.name().unwrap_or_default()])
            .unwrap_or("shape")
            .to_owned();
        Ok(Self {
            name,
            points,
            curves,
            length,
            bounds,
            direction: direction.map(|direction| placement.vector(&direction)),
        })
    }
}

//! The displacement at a sensor, from the values at its element's nodes.

use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{
    DegreeOfFreedom, EnumeratedDegreeOfFreedom as Freedom, MeasureOrUnspecifiedValue,
};

use super::mesh::Site;
use super::shape::Vector;
use super::{Solution, frames};
use crate::error::{Error, Result};

/// Interpolates the nodes' motion, and carries it rigidly across the sensor's offset.
pub(super) fn along(solution: Solution<'_>, site: &Site<'_>, direction: Vector) -> Result<f64> {
    // direction . (rotation x offset) = rotation . (offset x direction)
    let lever = site.place.offset.cross(&direction);
    let is_slight = lever.norm() <= 1e-3 * site.shape.size();
    let mut sum = 0.0;
    let weighted = site
        .nodes
        .iter()
        .zip(site.shape.weights(site.place.natural));
    for (&node, weight) in weighted.filter(|(_, weight)| weight.abs() > 1e-12) {
        let (motion, owner) = (
            Motion::of(node, solution)?,
            format!("node `{}`", node.name()?),
        );
        let shift = dot(&motion.translation, direction);
        let shift = shift
            .ok_or_else(|| Error::lacks(&owner, "single displacement in the sensor's direction"))?;
        let swing = dot(&motion.rotation, lever).or(is_slight.then_some(0.0));
        let swing = swing
            .ok_or_else(|| Error::lacks(&owner, "rotation to carry across the sensor's offset"))?;
        sum += weight * (shift + swing);
    }
    Ok(sum)
}

/// The components of a vector that the file gives, each with its axis.
type Components = Vec<(Vector, f64)>;

/// The vector's product with another, if the components determine it, each once.
fn dot(components: &Components, other: Vector) -> Option<f64> {
    let covered: Vector = components
        .iter()
        .map(|(axis, _)| axis * axis.dot(&other))
        .sum();
    let product = components
        .iter()
        .map(|(axis, value)| value * axis.dot(&other))
        .sum();
    ((covered - other).norm() <= 1e-9 * other.norm()).then_some(product)
}

#[derive(Default)]
struct Motion {
    translation: Components,
    rotation: Components,
}

impl Motion {
    /// Gathers the values given for the node itself, and for groups that hold it.
    fn of(node: NodeRepresentation<'_, Ap209>, solution: Solution<'_>) -> Result<Self> {
        let mut subjects = vec![node.instance()];
        for group in node.used_in(NodeGroup::NODES) {
            subjects.push(group?.instance());
        }
        let mut motion = Self::default();
        for values in subjects
            .iter()
            .flat_map(|it| it.used_in(NodalFreedomAndValueDefinition::NODE))
        {
            if let Some(values) = values?.cast::<NodalFreedomValues>()
                && values.defined_state()? == solution
            {
                motion.add(values, node)?;
            }
        }
        Ok(motion)
    }

    fn add(
        &mut self,
        values: NodalFreedomValues<'_, Ap209>,
        node: NodeRepresentation<'_, Ap209>,
    ) -> Result<()> {
        let (freedoms, numbers) = (values.degrees_of_freedom()?.freedoms()?, values.values()?);
        if freedoms.len() != numbers.len() {
            return Err(Error::lacks(
                values.instance(),
                "single value for each freedom",
            ));
        }
        let axes = frames::axes_at(
            values.coordinate_system()?,
            node.model_ref()?,
            frames::position_of(node)?,
        )?;
        for (freedom, number) in freedoms.iter().zip(numbers) {
            let (
                DegreeOfFreedom::EnumeratedDegreeOfFreedom(freedom),
                MeasureOrUnspecifiedValue::ContextDependentMeasure(number),
            ) = (freedom?, number?)
            else {
                continue;
            };
            let (components, axis) = match freedom {
                Freedom::XTranslation => (&mut self.translation, 0),
                Freedom::YTranslation => (&mut self.translation, 1),
                Freedom::ZTranslation => (&mut self.translation, 2),
                Freedom::XRotation => (&mut self.rotation, 0),
                Freedom::YRotation => (&mut self.rotation, 1),
                Freedom::ZRotation => (&mut self.rotation, 2),
                _ => continue,
            };
            components.push((axes.column(axis).into(), number.0));
        }
        Ok(())
    }
}

//! The finite element side of a file: what it holds, and its results at a sensor.

mod displacement;
mod frames;
mod mesh;
mod shape;
mod strain;
mod summary;
mod units;

use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;

pub(crate) use mesh::cell_of;
pub(crate) use shape::Vector;
pub(crate) use summary::{Summary, summarise};

use crate::Model;
use crate::campaign::{Link, Quantity, Sensor};
use crate::error::{Error, Result};
use mesh::Site;

pub(crate) type Element<'m> = ElementRepresentation<'m, Ap209>;
type Solution<'m> = CalculatedState<'m, Ap209>;

/// What the analysis says that a sensor component should read.
pub(crate) struct Prediction {
    pub(crate) value: f64,
    /// The reference element that holds the sensor.
    pub(crate) element: String,
    /// The distance from that element's mid-surface or axis.
    pub(crate) offset: f64,
}

/// The result of a load case at the sensor, along a unit direction. An error says why there is none.
pub(crate) fn predict(
    model: &Model,
    load_case: &Link,
    sensor: &Sensor,
    direction: Vector,
) -> Result<Prediction> {
    let along = match sensor.sensor_type.quantity {
        Quantity::Displacement => displacement::along,
        Quantity::Strain => strain::along,
        Quantity::Acceleration => {
            return Err(Error::content("a static analysis has no accelerations"));
        }
    };
    let solution = static_solution(model, load_case)?;
    let site = Site::of(model, sensor)?;
    let value = along(solution, &site, direction)?;
    if !value.is_finite() {
        return Err(Error::content("the result is not finite"));
    }
    Ok(Prediction {
        value,
        element: site.name.to_owned(),
        offset: site.offset(),
    })
}

fn static_solution<'m>(model: &'m Model, load_case: &Link) -> Result<Solution<'m>> {
    let owner = format!("load case `{}`", load_case.name);
    let step = model
        .instance(load_case.instance)
        .ok_or_else(|| Error::lacks("the file", &owner))?;
    let mut solutions = Vec::new();
    for link in step.used_in(ControlResultRelationship::CONTROL) {
        if let Some(result) = link?.result()?.cast::<ResultLinearStaticAnalysisSubStep>() {
            solutions.push(result.state()?);
        }
    }
    match solutions[..] {
        [solution] => Ok(solution),
        [] => Err(Error::lacks(owner, "static results")),
        _ => Err(Error::content(format!(
            "{owner} has several static results"
        ))),
    }
}

/// The version of the product that a model analyses, if the file says.
pub(crate) fn analysed_version(
    model: FeaModel<'_, Ap209>,
) -> Result<Option<ProductDefinitionFormation<'_, Ap209>>> {
    for link in model.used_in(PropertyDefinitionRepresentation::USED_REPRESENTATION) {
        if let Some(property) = link?.definition()?.cast::<PropertyDefinition>()
            && let Some(aspect) = property.definition()?.cast::<FeaModelDefinition>()
            && let Some(view) = aspect.of_shape()?.definition()?.cast::<ProductDefinition>()
        {
            return Ok(Some(view.formation()?));
        }
    }
    Ok(None)
}

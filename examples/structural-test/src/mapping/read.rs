//! Reads a campaign back from a file.

use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;

use super::names::*;
use super::values::{Property, Values, direction_of, point_of};
use crate::Model;
use crate::campaign::{
    Campaign, Component, Link, Mount, Orientation, Quantity, Sensor, SensorType, Series, Test,
};
use crate::error::{Error, Result};

type Definition<'m> = ProductDefinition<'m, Ap209>;

/// A file with no test data gives an empty campaign.
pub(crate) fn read(model: &Model) -> Result<Campaign> {
    let mut tests = Vec::new();
    for action in model.all::<Action>() {
        if action.chosen_method()?.name()? == STRUCTURAL_TEST {
            tests.push(test(action)?);
        }
    }
    Ok(Campaign {
        tested_part: definitions_in(model, TESTED_PART)?
            .first()
            .map(|&it| name_of(it))
            .transpose()?,
        sensors: definitions_in(model, SENSOR)?
            .into_iter()
            .map(sensor)
            .collect::<Result<_>>()?,
        tests,
    })
}

fn definitions_in<'m>(model: &'m Model, category: &str) -> Result<Vec<Definition<'m>>> {
    let mut definitions = Vec::new();
    for group in model.all::<ProductRelatedProductCategory>() {
        if group.name()? != category {
            continue;
        }
        for product in group.products()? {
            for version in product?.used_in(ProductDefinitionFormation::OF_PRODUCT) {
                for definition in version?.used_in(ProductDefinition::FORMATION) {
                    definitions.push(definition?);
                }
            }
        }
    }
    Ok(definitions)
}

fn sensor(definition: Definition<'_>) -> Result<Sensor> {
    let values = values_of(definition, SENSOR)?;
    let placement = values
        .required(ORIENTATION)?
        .require::<Axis2Placement3d>()?;
    let mut components = Vec::new();
    for usage in definition.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION) {
        if let Some(usage) = usage?.cast::<NextAssemblyUsageOccurrence>() {
            components.push(component(
                usage
                    .related_product_definition()?
                    .require::<ProductDefinition>()?,
            )?);
        }
    }
    Ok(Sensor {
        name: name_of(definition)?,
        sensor_type: sensor_type(parent(definition, SENSOR_TYPE)?)?,
        position: point_of(values.required(POSITION)?.require::<CartesianPoint>()?)?,
        orientation: Orientation {
            axis: placement
                .axis()?
                .map_or(Ok([0.0, 0.0, 1.0]), direction_of)?,
            reference: placement.ref_direction()?.map(direction_of).transpose()?,
        },
        mounts: properties(definition, REFERENCE_ELEMENT)?
            .into_iter()
            .map(mount)
            .collect::<Result<_>>()?,
        components,
    })
}

fn sensor_type(definition: Definition<'_>) -> Result<SensorType> {
    let values = values_of(definition, SENSOR_TYPE)?;
    let quantity = Quantity::named(&values.required_text(QUANTITY)?);
    Ok(SensorType {
        name: name_of(definition)?,
        quantity: quantity.ok_or_else(|| Error::lacks(definition.instance(), "known quantity"))?,
        manufacturer: values.text(MANUFACTURER)?,
        model: values.text(MODEL)?,
        description: definition.description()?.map(str::to_owned),
    })
}

fn mount(property: Property<'_>) -> Result<Mount> {
    let values = Values::of(property)?;
    let element = values
        .element
        .ok_or_else(|| Error::lacks(property.instance(), "element"))?;
    Ok(Mount {
        element: Link {
            name: element.name()?.to_owned(),
            instance: element.instance().id(),
        },
        face: values.integer(FACE)?,
    })
}

fn component(definition: Definition<'_>) -> Result<Component> {
    let values = values_of(definition, SENSOR_COMPONENT)?;
    Ok(Component {
        id: values.required_text(ID)?,
        direction: direction_of(values.required(DIRECTION)?.require::<Direction>()?)?,
    })
}

fn test(action: Action<'_, Ap209>) -> Result<Test> {
    let view = action
        .used_in(ActionViewRelationship::IDEALISED_ACTION)
        .next()
        .transpose()?;
    let step = view.map(|view| view.discretised_model()).transpose()?;
    let step = step.and_then(|it| it.cast::<ControlAnalysisStep>());
    let step = step.ok_or_else(|| Error::lacks(action.instance(), "load case"))?;
    let mut all_series = Vec::new();
    for output in outputs(action)? {
        for link in output.used_in(PropertyDefinitionRelationship::RELATING_PROPERTY_DEFINITION) {
            all_series.push(series(link?.related_property_definition()?)?);
        }
    }
    Ok(Test {
        name: action.name()?.to_owned(),
        method: action.chosen_method()?.description()?.map(str::to_owned),
        load_case: Link {
            name: step.step_id()?.to_owned(),
            instance: step.instance().id(),
        },
        series: all_series,
    })
}

fn outputs(action: Action<'_, Ap209>) -> Result<Vec<Property<'_>>> {
    let mut outputs = Vec::new();
    for assignment in action.used_in(ActionAssignment::ASSIGNED_ACTION) {
        if let Some(assignment) = assignment?.cast::<AppliedActionAssignment>()
            && let Some(role) = assignment.used_in(RoleAssociation::ITEM_WITH_ROLE).next()
            && role?.role()?.name()? == OUTPUT
        {
            let items = assignment.items()?.to_vec()?;
            outputs.extend(
                items
                    .iter()
                    .filter_map(|item| item.cast::<PropertyDefinition>()),
            );
        }
    }
    Ok(outputs)
}

fn series(property: Property<'_>) -> Result<Series> {
    let (values, source) = (
        Values::of(property)?,
        property.definition()?.require::<ProductDefinition>()?,
    );
    Ok(Series {
        sensor: name_of(parent(source, SENSOR_COMPONENT)?)?,
        component: component(source)?.id,
        channel: values.required_text(CHANNEL)?,
        rate: values.frequency(RATE)?,
        filter: values.text(FILTER)?,
        scale: values.real(SCALE)?,
        gauge_factor: values.real(GAUGE_FACTOR)?,
        readings: values
            .required(READINGS)?
            .require::<ListedRealData>()?
            .values()?
            .to_vec()?,
    })
}

/// The definition that leads to this one by a relationship of the given name.
fn parent<'m>(definition: Definition<'m>, relationship: &str) -> Result<Definition<'m>> {
    for link in definition.used_in(ProductDefinitionRelationship::RELATED_PRODUCT_DEFINITION) {
        let link = link?;
        if link.name()? == relationship {
            return Ok(link
                .relating_product_definition()?
                .require::<ProductDefinition>()?);
        }
    }
    Err(Error::lacks(
        definition.instance(),
        format!("relationship `{relationship}`"),
    ))
}

fn properties<'m>(definition: Definition<'m>, name: &str) -> Result<Vec<Property<'m>>> {
    let mut named = Vec::new();
    for property in definition.used_in(PropertyDefinition::DEFINITION) {
        let property = property?;
        if property.name()? == name {
            named.push(property);
        }
    }
    Ok(named)
}

fn values_of<'m>(definition: Definition<'m>, name: &str) -> Result<Values<'m>> {
    let property = properties(definition, name)?.pop();
    Values::of(
        property
            .ok_or_else(|| Error::lacks(definition.instance(), format!("property `{name}`")))?,
    )
}

fn name_of(definition: Definition<'_>) -> Result<String> {
    Ok(definition.formation()?.of_product()?.name()?.to_owned())
}

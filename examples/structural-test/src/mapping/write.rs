//! Adds a campaign to the file of the analysis that it refers to.

use std::collections::HashMap;

use stepwright_schemas::entities::*;
use stepwright_schemas::{Choice, Ref};

use super::names::*;
use super::writer::{Context, Definition, Property, Version, Writer};
use crate::Model;
use crate::analysis::analysed_version;
use crate::campaign::{Campaign, Component, Link, Mount, Sensor, Series, Test};
use crate::error::{Error, Result};

struct CampaignWriter<'m, 'c> {
    out: Writer<'m>,
    /// The finite element model's, for positions and directions.
    model_context: Context,
    part: Definition,
    types: HashMap<&'c str, Definition>,
    sensors: HashMap<&'c str, Definition>,
    /// By sensor and component.
    components: HashMap<(&'c str, &'c str), Definition>,
}

pub(crate) fn write(model: &mut Model, campaign: &Campaign) -> Result<()> {
    let meshes: Vec<_> = model.all::<FeaModel>().collect();
    let [mesh] = meshes[..] else {
        let count = meshes.len();
        return Err(Error::content(format!(
            "the file has {count} finite element models, where one is needed"
        )));
    };
    let analysed = analysed_version(mesh)?;
    let usual_name = analysed.map_or(mesh.name(), |version| version.of_product()?.name())?;
    let name = campaign
        .tested_part
        .as_deref()
        .unwrap_or(usual_name)
        .to_owned();
    let (model_context, analysed) = (Ref::to(mesh.context_of_items()?), analysed.map(Ref::to));

    let mut out = Writer::new(model.edit())?;
    let part = tested_part(&mut out, &name, analysed)?;
    let results = out.product(TEST_RESULTS, &name)?;
    let (types, sensors, components) = Default::default();
    let mut writer = CampaignWriter {
        out,
        model_context,
        part,
        types,
        sensors,
        components,
    };
    for sensor in &campaign.sensors {
        writer.sensor(sensor)?;
    }
    for test in &campaign.tests {
        writer.test(test, results)?;
    }
    writer.out.finish()
}

fn tested_part(out: &mut Writer<'_>, name: &str, analysed: Option<Version>) -> Result<Definition> {
    let version = out.product(TESTED_PART, name)?;
    let part = out.definition(version, name, None)?;
    out.editor.add(NewProductDefinitionShape {
        name: name.into(),
        description: None,
        definition: Choice::of(part),
    })?;
    if let Some(analysed) = analysed {
        out.editor.add(NewProductDefinitionFormationRelationship {
            id: name.into(),
            name: TESTED_PART.into(),
            description: None,
            relating_product_definition_formation: analysed,
            related_product_definition_formation: version,
        })?;
    }
    Ok(part)
}

impl<'c> CampaignWriter<'_, 'c> {
    fn sensor(&mut self, sensor: &'c Sensor) -> Result<()> {
        let sensor_type = self.sensor_type(sensor)?;
        let version = self.out.product(SENSOR, &sensor.name)?;
        let definition = self.out.definition(version, &sensor.name, None)?;
        self.sensors.insert(&sensor.name, definition);
        self.out
            .assemble(SENSOR, &sensor.name, self.part, definition)?;
        self.out.editor.add(NewProductDefinitionRelationship {
            id: sensor.name.clone(),
            name: SENSOR_TYPE.into(),
            description: None,
            relating_product_definition: Choice::of(sensor_type),
            related_product_definition: Choice::of(definition),
        })?;
        self.placement(definition, sensor)?;
        for mount in &sensor.mounts {
            self.mount(definition, mount)?;
        }
        for component in &sensor.components {
            let part = self.component(&sensor.name, component)?;
            self.out
                .assemble(SENSOR_COMPONENT, &component.id, definition, part)?;
            self.components.insert((&sensor.name, &component.id), part);
        }
        Ok(())
    }

    fn sensor_type(&mut self, sensor: &'c Sensor) -> Result<Definition> {
        let (out, kind) = (&mut self.out, &sensor.sensor_type);
        if let Some(&written) = self.types.get(kind.name.as_str()) {
            return Ok(written);
        }
        let version = out.product(SENSOR_TYPE, &kind.name)?;
        let definition = out.definition(version, &kind.name, kind.description.clone())?;
        let mut items = vec![
            out.text(QUANTITY, kind.quantity.name())?,
            out.integer(COMPONENTS, sensor.components.len() as f64)?,
        ];
        items.extend(
            kind.manufacturer
                .as_ref()
                .map(|it| out.text(MANUFACTURER, it))
                .transpose()?,
        );
        items.extend(
            kind.model
                .as_ref()
                .map(|it| out.text(MODEL, it))
                .transpose()?,
        );
        out.property(definition, SENSOR_TYPE, items, out.plain_context)?;
        self.types.insert(&kind.name, definition);
        Ok(definition)
    }

    fn placement(&mut self, definition: Definition, sensor: &Sensor) -> Result<Property> {
        let out = &mut self.out;
        let location = out.point(POSITION, sensor.position)?;
        let orientation = NewAxis2Placement3d {
            name: ORIENTATION.into(),
            location,
            axis: Some(out.direction("", sensor.orientation.axis)?),
            ref_direction: sensor
                .orientation
                .reference
                .map(|it| out.direction("", it))
                .transpose()?,
        };
        let items = vec![location.upcast(), out.editor.add(orientation)?.upcast()];
        out.property(definition, SENSOR, items, self.model_context)
    }

    fn mount(&mut self, sensor: Definition, mount: &Mount) -> Result<()> {
        let out = &mut self.out;
        let face = mount
            .face
            .map(|face| out.integer(FACE, face as f64))
            .transpose()?;
        let property = out.property(
            sensor,
            REFERENCE_ELEMENT,
            face.into_iter().collect(),
            out.plain_context,
        )?;
        let element = out.editor.cast::<Representation>(mount.element.instance);
        out.represent(property, element.ok_or_else(|| broken(&mount.element))?)
    }

    fn component(&mut self, sensor: &str, component: &Component) -> Result<Definition> {
        let out = &mut self.out;
        let version = out.product(SENSOR_COMPONENT, &format!("{sensor} {}", component.id))?;
        let definition = out.definition(version, &component.id, None)?;
        let items = vec![
            out.text(ID, &component.id)?,
            out.direction(DIRECTION, component.direction)?.upcast(),
        ];
        out.property(definition, SENSOR_COMPONENT, items, self.model_context)?;
        Ok(definition)
    }

    fn test(&mut self, test: &Test, results: Version) -> Result<()> {
        let action = self.action(test)?;
        let definition = self.out.definition(results, &test.name, None)?;
        let output =
            self.out
                .property(definition, TEST_RESULTS, Vec::new(), self.out.plain_context)?;
        let mut inputs = vec![self.part];
        for series in &test.series {
            let sensor = self.sensors.get(series.sensor.as_str());
            inputs.extend(sensor.filter(|it| !inputs.contains(it)));
            let related_property_definition = self.series(series)?;
            self.out.editor.add(NewPropertyDefinitionRelationship {
                name: SENSOR_RESULT.into(),
                description: String::new(),
                relating_property_definition: output,
                related_property_definition,
            })?;
        }
        let editor = &mut self.out.editor;
        for (role, items) in [
            (INPUT, inputs.into_iter().map(Choice::of).collect()),
            (OUTPUT, vec![Choice::of(output)]),
        ] {
            let assignment = editor.add(NewAppliedActionAssignment {
                assigned_action: action,
                items,
            })?;
            let role = editor.add(NewObjectRole {
                name: role.into(),
                description: None,
            })?;
            editor.add(NewRoleAssociation {
                role,
                item_with_role: Choice::of(assignment.upcast::<ActionAssignment>()),
            })?;
        }
        Ok(())
    }

    /// The test as an action, tied to its load case.
    fn action(&mut self, test: &Test) -> Result<Ref<Action<'static>>> {
        let editor = &mut self.out.editor;
        let chosen_method = editor.add(NewActionMethod {
            name: STRUCTURAL_TEST.into(),
            description: test.method.clone(),
            consequence: String::new(),
            purpose: String::new(),
        })?;
        let action = editor.add(NewExecutedAction {
            name: test.name.clone(),
            description: None,
            chosen_method,
        })?;
        let action = action.upcast::<Action>();
        let step = editor.cast::<AnalysisStep>(test.load_case.instance);
        editor.add(NewActionViewRelationship {
            id: test.name.clone(),
            name: STRUCTURAL_TEST.into(),
            description: None,
            discretised_model: Choice::of(step.ok_or_else(|| broken(&test.load_case))?),
            idealised_action: Choice::of(action),
        })?;
        Ok(action)
    }

    fn series(&mut self, series: &Series) -> Result<Property> {
        let source = self
            .components
            .get(&(series.sensor.as_str(), series.component.as_str()));
        let &component = source.ok_or_else(|| Error::lacks(&series.sensor, &series.component))?;
        let out = &mut self.out;
        let mut items = vec![
            out.text(CHANNEL, &series.channel)?,
            out.listed_data(READINGS, &series.readings)?,
        ];
        items.extend(series.rate.map(|it| out.frequency(RATE, it)).transpose()?);
        items.extend(
            series
                .filter
                .as_ref()
                .map(|it| out.text(FILTER, it))
                .transpose()?,
        );
        items.extend(series.scale.map(|it| out.real(SCALE, it)).transpose()?);
        items.extend(
            series
                .gauge_factor
                .map(|it| out.real(GAUGE_FACTOR, it))
                .transpose()?,
        );
        out.property(component, SENSOR_RESULT, items, out.plain_context)
    }
}

fn broken(link: &Link) -> Error {
    Error::lacks(
        "the analysis",
        format!("`{}` at #{}", link.name, link.instance),
    )
}

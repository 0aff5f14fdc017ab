//! The file of sensors: a row for each component.

use std::collections::HashMap;

use stepwright_schemas::entities::ElementRepresentation;

use super::number::whole;
use super::sheet::{Layout, Row, Sheet};
use super::{Sheets, same_name};
use crate::Model;
use crate::analysis::{Element, Vector, cell_of};
use crate::campaign::{Component, Link, Mount, Orientation, Quantity, Sensor, SensorType, Triple};
use crate::error::Result;

const LAYOUT: Layout = Layout {
    key: "sensor",
    required: &[
        "sensor", "quantity", "element", "x", "y", "z", "dx", "dy", "dz",
    ],
    text: &[
        "sensor",
        "component",
        "quantity",
        "type",
        "manufacturer",
        "model",
        "description",
        "element",
        "face",
    ],
    numbers: Some(&["x", "y", "z", "dx", "dy", "dz", "nx", "ny", "nz"]),
};

/// The elements by name, in lower case.
type Elements<'m> = HashMap<String, Vec<Element<'m>>>;

pub(super) fn read(model: &Model, sheets: &Sheets) -> Result<Vec<Sensor>> {
    let sheet = Sheet::open(&sheets.sensors, &LAYOUT, sheets.encoding)?;
    let mut elements = Elements::new();
    for element in model.all::<ElementRepresentation>() {
        elements
            .entry(element.name()?.trim().to_lowercase())
            .or_default()
            .push(element);
    }
    let mut groups: Vec<(Row<'_>, Vec<Row<'_>>)> = Vec::new();
    for row in sheet.rows() {
        let name = row.required_text("sensor")?;
        let is_same = |first: &Row<'_>| first.text("sensor").is_some_and(|it| same_name(it, name));
        match groups.iter_mut().find(|(first, _)| is_same(first)) {
            Some((_, rows)) => rows.push(row),
            None => groups.push((row, vec![row])),
        }
    }
    let mut sensors: Vec<Sensor> = Vec::new();
    for (first, rows) in groups {
        let mut sensor = sensor(first, &rows, &elements)?;
        share_type(&mut sensor, &sensors, first)?;
        sensors.push(sensor);
    }
    Ok(sensors)
}

fn sensor(first: Row<'_>, rows: &[Row<'_>], elements: &Elements<'_>) -> Result<Sensor> {
    let mut components: Vec<Component> = Vec::new();
    for &row in rows {
        check_agreement(row, first)?;
        let id = row
            .text("component")
            .map_or_else(|| (components.len() + 1).to_string(), str::to_owned);
        if components.iter().any(|it| same_name(&it.id, &id)) {
            return Err(row.error(format!("the sensor already has a component `{id}`")));
        }
        let direction = direction(row, ["dx", "dy", "dz"])?;
        let direction = direction.ok_or_else(|| row.error("`dx`, `dy` and `dz` are empty"))?;
        components.push(Component { id, direction });
    }
    let position = triple(first, ["x", "y", "z"])?;
    Ok(Sensor {
        name: first.required_text("sensor")?.to_owned(),
        sensor_type: sensor_type(first, components.len())?,
        position: position.ok_or_else(|| first.error("`x`, `y` and `z` are empty"))?,
        orientation: orientation(direction(first, ["nx", "ny", "nz"])?, &components),
        mounts: mounts(first, elements)?,
        components,
    })
}

/// What belongs to the whole sensor stands in its first row. A later row may only repeat it.
fn check_agreement(row: Row<'_>, first: Row<'_>) -> Result<()> {
    let differs = |column| row.error(format!("`{column}` differs from the sensor's first row"));
    let is_shared = |column: &&str| !matches!(*column, "sensor" | "component");
    for column in LAYOUT.text.iter().copied().filter(is_shared) {
        if row
            .text(column)
            .is_some_and(|it| !same_name(it, first.text(column).unwrap_or_default()))
        {
            return Err(differs(column));
        }
    }
    for column in ["x", "y", "z", "nx", "ny", "nz"] {
        if row.text(column).is_some() && row.number(column)? != first.number(column)? {
            return Err(differs(column));
        }
    }
    Ok(())
}

fn sensor_type(row: Row<'_>, components: usize) -> Result<SensorType> {
    let text = |column| row.text(column).map(str::to_owned);
    let quantity = row.required_text("quantity")?;
    let quantity = Quantity::named(quantity).ok_or_else(|| {
        row.error(format!(
            "unknown quantity `{quantity}`; give displacement, strain or acceleration"
        ))
    })?;
    let unnamed = || format!("{components}-axis {} sensor", quantity.name());
    Ok(SensorType {
        name: text("type").or(text("model")).unwrap_or_else(unnamed),
        quantity,
        manufacturer: text("manufacturer"),
        model: text("model"),
        description: text("description"),
    })
}

/// A type is described where it first stands. A later sensor may only repeat that.
fn share_type(sensor: &mut Sensor, earlier: &[Sensor], row: Row<'_>) -> Result<()> {
    let own = &sensor.sensor_type;
    let Some(other) = earlier
        .iter()
        .find(|it| same_name(&it.sensor_type.name, &own.name))
    else {
        return Ok(());
    };
    let shared = &other.sensor_type;
    let fits = |own: &Option<String>, shared: &Option<String>| {
        own.as_ref()
            .is_none_or(|own| same_name(own, shared.as_deref().unwrap_or_default()))
    };
    if own.quantity != shared.quantity
        || sensor.components.len() != other.components.len()
        || !fits(&own.manufacturer, &shared.manufacturer)
        || !fits(&own.model, &shared.model)
        || !fits(&own.description, &shared.description)
    {
        let (name, other) = (&own.name, &other.name);
        return Err(row.error(format!(
            "the type `{name}` has other properties or components at sensor `{other}`"
        )));
    }
    sensor.sensor_type = shared.clone();
    Ok(())
}

fn triple(row: Row<'_>, columns: [&str; 3]) -> Result<Option<Triple>> {
    match columns.map(|column| row.number(column)) {
        [Ok(Some(x)), Ok(Some(y)), Ok(Some(z))] => Ok(Some([x, y, z])),
        [Ok(None), Ok(None), Ok(None)] => Ok(None),
        [Err(error), _, _] | [_, Err(error), _] | [_, _, Err(error)] => Err(error),
        _ => Err(row.error(format!("give all of `{}`", columns.join("`, `")))),
    }
}

fn direction(row: Row<'_>, columns: [&str; 3]) -> Result<Option<Triple>> {
    match triple(row, columns)? {
        Some(it) if !Vector::from(it).norm().is_normal() => {
            Err(row.error(format!("`{}` give no direction", columns.join("`, `"))))
        }
        direction => Ok(direction),
    }
}

/// Without a normal, the axis is square to the first two components, or else along the only one.
fn orientation(normal: Option<Triple>, components: &[Component]) -> Orientation {
    let across = |axis: Triple| {
        let sine = |it: Triple| {
            Vector::from(axis)
                .normalize()
                .cross(&Vector::from(it).normalize())
                .norm()
        };
        components
            .iter()
            .map(|it| it.direction)
            .find(|&it| sine(it) > 1e-6)
    };
    let first = components
        .first()
        .map_or([0.0, 0.0, 1.0], |it| it.direction);
    let square = across(first).map(|second| {
        Vector::from(first)
            .cross(&Vector::from(second))
            .normalize()
            .into()
    });
    let axis = normal.or(square).unwrap_or(first);
    Orientation {
        axis,
        reference: across(axis),
    }
}

fn mounts(row: Row<'_>, elements: &Elements<'_>) -> Result<Vec<Mount>> {
    let names = row.required_text("element")?;
    let names: Vec<_> = match elements.contains_key(&names.to_lowercase()) {
        true => vec![names],
        false => names.split_whitespace().collect(),
    };
    let faces: Vec<_> = row
        .text("face")
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    if faces.len() > 1 && faces.len() != names.len() {
        return Err(row.error("give one face, or one for each element"));
    }
    let mount = |(place, name): (usize, &&str)| {
        let found = elements
            .get(&name.to_lowercase())
            .or_else(|| elements.get(&whole(name)?.to_string()));
        let element = match found.map(Vec::as_slice) {
            Some(&[element]) => element,
            Some(_) => return Err(row.error(format!("several elements are named `{name}`"))),
            None => return Err(row.error(format!("unknown element `{name}`"))),
        };
        let face = faces
            .get(place)
            .or(faces.first())
            .map(|text| face(row, element, text));
        let link = Link {
            name: element.name()?.to_owned(),
            instance: element.instance().id(),
        };
        Ok(Mount {
            element: link,
            face: face.transpose()?,
        })
    };
    names.iter().enumerate().map(mount).collect()
}

fn face(row: Row<'_>, element: Element<'_>, text: &str) -> Result<i64> {
    let (name, faces) = (
        element.name()?,
        cell_of(element)?.map_or(0, |cell| cell.faces()),
    );
    let face = whole(text).filter(|face| (1..=faces).contains(face));
    face.ok_or_else(|| {
        row.error(format!(
            "unknown face `{text}`; element `{name}` has {faces} faces"
        ))
    })
}

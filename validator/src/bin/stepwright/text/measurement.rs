//! The text of `measure`.

use std::io::{self, Write};

use stepwright::report::{
    Material, MeasuredProperty, MeasuredSolid, Measurement, Status, Substance, Value,
};

use super::{Harmless, coloured, counted, point, quantity, significant, write_notes};

pub(crate) fn write(out: &mut dyn Write, report: &Measurement) -> io::Result<()> {
    let solids = counted(report.solids.len(), "solid", "solids");
    writeln!(
        out,
        "{}: {}, {solids}",
        Harmless(&report.source.file),
        report.source.edition_title
    )?;
    write_notes(out, &report.source)?;
    for subject in &report.subjects {
        writeln!(
            out,
            "\n{} '{}' (#{})",
            subject.level,
            Harmless(&subject.name),
            subject.id
        )?;
        for property in &subject.properties {
            write_property(out, property)?;
        }
        if let Some(substance) = &subject.substance {
            write_substance(out, substance)?;
        }
    }
    report
        .solids
        .iter()
        .try_for_each(|solid| write_solid(out, solid))
}

fn line(out: &mut dyn Write, label: &str, value: &str) -> io::Result<()> {
    writeln!(out, "  {label:<34} {value}")
}

fn not_computed(reason: &str) -> String {
    format!(
        "{}: {}",
        coloured("not computed", Status::Unchecked),
        Harmless(reason)
    )
}

fn write_property(out: &mut dyn Write, property: &MeasuredProperty) -> io::Result<()> {
    let reason = property.reason.as_deref();
    let value = match (&property.value, reason) {
        (Some(value), None) => quantity(value, property.unit),
        (Some(value), Some(remark)) => {
            format!("{} ({})", quantity(value, property.unit), Harmless(remark))
        }
        (None, _) => not_computed(reason.unwrap_or_default()),
    };
    line(out, property.property, &value)
}

/// The materials, mass and centre of gravity of a product, a line each.
pub(crate) fn write_substance(out: &mut dyn Write, substance: &Substance) -> io::Result<()> {
    for material in &substance.materials {
        line(out, "material", &describe(material))?;
    }
    match (
        substance.mass.zip(substance.centre_of_gravity),
        &substance.reason,
    ) {
        (Some((mass, centre)), _) => {
            line(out, "mass", &format!("{} kg", significant(mass, 6)))?;
            line(out, "centre of gravity", &format!("{} mm", point(&centre)))
        }
        (None, Some(reason)) => line(out, "mass", &not_computed(reason)),
        (None, None) => Ok(()),
    }
}

pub(crate) fn describe(material: &Material) -> String {
    let mut names: Vec<_> = [&material.id, &material.name]
        .into_iter()
        .flatten()
        .collect();
    names.dedup();
    let names = names
        .into_iter()
        .map(|name| format!("'{}'", Harmless(name)));
    let density = material
        .density
        .map(|density| format!("{} kg/m³", significant(density, 6)));
    let unusable = material
        .reason
        .as_ref()
        .map(|_| "density unusable".to_owned());
    let portion = material.shape_aspect.map(|id| format!("for #{id}"));
    names
        .chain(density)
        .chain(unusable)
        .chain(portion)
        .collect::<Vec<_>>()
        .join(", ")
}

fn write_solid(out: &mut dyn Write, solid: &MeasuredSolid) -> io::Result<()> {
    writeln!(out, "\nsolid '{}' (#{})", Harmless(&solid.name), solid.id)?;
    let values = [
        ("volume", solid.volume.map(Value::Number), "mm3"),
        ("area", solid.area.map(Value::Number), "mm2"),
        ("centroid", solid.centroid.map(Value::Point), "mm"),
    ];
    for (label, value, unit) in values {
        value.map_or(Ok(()), |value| {
            line(out, label, &quantity(&value, Some(unit)))
        })?;
    }
    solid
        .reason
        .iter()
        .try_for_each(|reason| writeln!(out, "  {}", not_computed(reason)))
}

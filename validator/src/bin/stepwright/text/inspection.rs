//! The text of `inspect`.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use stepwright::report::{Feature, Indicator, Inspection, Layer, Product, Status, Table, Zone};

use super::measurement::write_substance;
use super::{Harmless, coloured, counted, decimals, grid, point, significant, write_notes};

/// The tree is indented no deeper than this.
const DEEPEST_INDENT: usize = 40;

pub(crate) fn write(out: &mut dyn Write, report: &Inspection) -> io::Result<()> {
    write_head(out, report)?;
    if !report.breaches.is_empty() {
        writeln!(
            out,
            "\n{}",
            coloured("Breaches of the composite materials practice", Status::Warn)
        )?;
        for breach in &report.breaches {
            let (subject, message) = (Harmless(&breach.subject), Harmless(&breach.message));
            writeln!(
                out,
                "  {} '{subject}' (#{}): {message}",
                breach.level, breach.instance
            )?;
        }
    }
    if !report.products.is_empty() {
        writeln!(out, "\nProducts")?;
        write_tree(out, &report.products)?;
    }
    for product in &report.products {
        if let Some(substance) = &product.substance {
            writeln!(
                out,
                "\nMaterial of '{}' (#{})",
                Harmless(&product.name),
                product.id
            )?;
            write_substance(out, substance)?;
        }
    }
    for laminate in &report.laminates {
        write!(
            out,
            "\nLaminate '{}': {}",
            Harmless(&laminate.name),
            counted(laminate.tables.len(), "table", "tables")
        )?;
        match (
            laminate.mass.zip(laminate.centre_of_gravity),
            &laminate.reason,
        ) {
            (Some((mass, centre)), _) => writeln!(
                out,
                ", {} kg, centre of gravity {} mm",
                significant(mass, 5),
                point(&centre)
            )?,
            (None, Some(reason)) => writeln!(out, ", mass not known ({})", Harmless(reason))?,
            (None, None) => writeln!(out)?,
        }
    }
    report
        .tables
        .iter()
        .try_for_each(|table| write_table(out, table))?;
    report
        .zones
        .iter()
        .try_for_each(|zone| write_zone(out, zone))?;
    report
        .indicators
        .iter()
        .try_for_each(|indicator| write_indicator(out, indicator))?;
    write_rosettes(out, report)?;
    write_materials(out, report)
}

fn write_head(out: &mut dyn Write, report: &Inspection) -> io::Result<()> {
    let (source, header) = (&report.source, &report.header);
    let instances = counted(source.instances, "instance", "instances");
    let stored = counted(
        report.stored_properties,
        "validation property",
        "validation properties",
    );
    writeln!(
        out,
        "{}: {}, {instances}, {stored}",
        Harmless(&source.file),
        source.edition_title
    )?;
    let fields = [
        ("name", header.name.clone()),
        ("written", header.time_stamp.clone()),
        ("author", header.author.join(" ")),
        ("organization", header.organization.join(" ")),
        ("system", header.originating_system.clone()),
        ("preprocessor", header.preprocessor.clone()),
        ("schema", header.schemas.join(", ")),
    ];
    for (label, value) in fields.iter().filter(|(_, value)| !value.trim().is_empty()) {
        writeln!(out, "  {label}: {}", Harmless(value.trim()))?;
    }
    write_notes(out, source)
}

/// An assembly is opened only where it first occurs, which also ends a cycle.
fn write_tree(out: &mut dyn Write, products: &[Product]) -> io::Result<()> {
    let by_id: HashMap<_, _> = products
        .iter()
        .map(|product| (product.id, product))
        .collect();
    let children: HashSet<_> = products
        .iter()
        .flat_map(|product| &product.children)
        .map(|child| child.id)
        .collect();
    let mut shown = HashSet::new();
    for root in products
        .iter()
        .filter(|product| !children.contains(&product.id))
        .chain(products)
    {
        let mut pending = if shown.contains(&root.id) {
            Vec::new()
        } else {
            vec![(root, 1, 1)]
        };
        while let Some((product, count, depth)) = pending.pop() {
            let times = if count > 1 {
                format!("{count} × ")
            } else {
                String::new()
            };
            write!(
                out,
                "{}{times}{} (#{})",
                "  ".repeat(DEEPEST_INDENT.min(depth)),
                Harmless(&product.name),
                product.id
            )?;
            if shown.insert(product.id) {
                pending.extend(
                    product
                        .children
                        .iter()
                        .rev()
                        .filter_map(|child| Some((*by_id.get(&child.id)?, child.count, depth + 1))),
                );
            } else if !product.children.is_empty() {
                write!(out, ", as above")?;
            }
            match &product.reason {
                Some(reason) => writeln!(out, ": {}", Harmless(reason))?,
                None => writeln!(out)?,
            }
        }
    }
    Ok(())
}

fn cell<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

fn write_layers(out: &mut dyn Write, layers: &[Layer]) -> io::Result<()> {
    let row = |layer: &Layer, indent: &str| {
        [
            layer.sequence.clone().unwrap_or_default(),
            format!("{indent}{}", layer.name),
            if layer.kind == "ply" { "" } else { layer.kind }.to_owned(),
            layer.material.clone().unwrap_or_default(),
            layer.rosette.clone().unwrap_or_default(),
            cell(layer.angle, |angle| format!("{}°", decimals(angle, 3))),
            cell(layer.thickness, |thickness| format!("{thickness:.3}")),
            cell(layer.percentage, |percentage| format!("{percentage:.1}")),
            cell(layer.area, |area| format!("{area:.1}")),
            cell(layer.volume, |volume| format!("{volume:.1}")),
            cell(layer.mass, |mass| format!("{:.2}", mass * 1e3)),
        ]
    };
    let rows = layers.iter().flat_map(|layer| {
        std::iter::once(row(layer, "")).chain(layer.pieces.iter().map(|piece| row(piece, "  ")))
    });
    let headings = [
        "sequence",
        "ply",
        "kind",
        "material",
        "rosette",
        "angle",
        "thickness mm",
        "share %",
        "area mm²",
        "volume mm³",
        "mass g",
    ];
    grid::write(out, headings, 5, rows)
}

fn write_features(out: &mut dyn Write, features: &[Feature]) -> io::Result<()> {
    for feature in features {
        let points = match &feature.points[..] {
            [] => None,
            [only] => Some(format!("at {} mm", point(only))),
            many => Some(format!("{} points", many.len())),
        };
        let length = feature
            .length
            .map(|length| format!("{} mm of curves", significant(length, 6)));
        let side = feature
            .direction
            .map(|direction| format!("towards {}", point(&direction)));
        let details: Vec<_> = [points, length, side].into_iter().flatten().collect();
        writeln!(
            out,
            "    {}{}{}",
            Harmless(&feature.name),
            if details.is_empty() { "" } else { ": " },
            details.join(", ")
        )?;
    }
    Ok(())
}

fn write_title(
    out: &mut dyn Write,
    what: &str,
    name: &str,
    id: u64,
    details: impl IntoIterator<Item = Option<String>>,
) -> io::Result<()> {
    let details: Vec<_> = details.into_iter().flatten().collect();
    writeln!(
        out,
        "\n{what} '{}' (#{id}): {}",
        Harmless(name),
        Harmless(&details.join(", "))
    )
}

fn write_table(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let kind = format!(
        "{}{}",
        table.kind,
        cell(table.part.as_ref(), |part| format!(" of '{part}'"))
    );
    let mass = table
        .mass
        .map(|mass| format!("{} kg", significant(mass, 5)));
    write_title(
        out,
        "Table",
        &table.name,
        table.id,
        [Some(kind), table.stacking.clone(), mass],
    )?;
    write_layers(out, &table.layers)?;
    write_features(out, &table.features)
}

fn write_zone(out: &mut dyn Write, zone: &Zone) -> io::Result<()> {
    let is_sample = zone.kind == "core sample"
        || zone
            .features
            .iter()
            .any(|feature| feature.length.is_none() && !feature.points.is_empty());
    let thickness = zone
        .thickness
        .map(|thickness| format!("{} mm thick", decimals(thickness, 3)));
    let kind = (zone.kind != "core sample").then(|| format!("{} table", zone.kind));
    write_title(
        out,
        if is_sample { "Core sample" } else { "Zone" },
        &zone.name,
        zone.id,
        [kind, zone.stacking.clone(), thickness],
    )?;
    write_features(out, &zone.features)?;
    write_layers(out, &zone.layers)
}

fn write_indicator(out: &mut dyn Write, indicator: &Indicator) -> io::Result<()> {
    let owners = (!indicator.applies_to.is_empty())
        .then(|| format!("on '{}'", indicator.applies_to.join("', '")));
    let values = indicator
        .values
        .iter()
        .map(|(name, &value)| Some(format!("{name} {}", significant(value, 6))));
    let details = [
        Some(indicator.kind.clone()),
        indicator.description.clone(),
        owners,
    ]
    .into_iter()
    .chain(values);
    write_title(out, "Indicator", &indicator.name, indicator.id, details)?;
    write_features(out, &indicator.features)
}

fn write_rosettes(out: &mut dyn Write, report: &Inspection) -> io::Result<()> {
    if !report.rosettes.is_empty() {
        writeln!(out, "\nRosettes")?;
    }
    let rows = report.rosettes.iter().map(|rosette| {
        [
            rosette.name.clone(),
            format!(
                "{}{}",
                rosette.kind,
                if rosette.reversed { ", reversed" } else { "" }
            ),
            cell(rosette.origin.as_ref(), point),
            cell(rosette.direction.as_ref(), point),
            cell(rosette.offset, |offset| format!("{}°", decimals(offset, 3))),
            cell(rosette.plies, |plies| plies.to_string()),
        ]
    });
    grid::write(
        out,
        ["name", "kind", "origin mm", "x axis", "offset", "plies"],
        4,
        rows,
    )
}

fn write_materials(out: &mut dyn Write, report: &Inspection) -> io::Result<()> {
    if !report.materials.is_empty() {
        writeln!(out, "\nStock materials")?;
    }
    let rows = report.materials.iter().map(|material| {
        [
            material.name.clone(),
            cell(material.density, |density| significant(density, 5)),
            cell(material.plies, |plies| plies.to_string()),
            cell(material.mass, |mass| format!("{:.2}", mass * 1e3)),
        ]
    });
    grid::write(out, ["name", "density kg/m³", "plies", "mass g"], 1, rows)
}

//! The page of `inspect`.

use std::collections::HashMap;
use std::io::{self, Write};

use stepwright::report::{
    Breach, Indicator, Inspection, Layer, Rosette, Status, StockMaterial, Table, Value, Zone,
};

use super::drawing::{self, Marks};
use super::{Cell, Column, Layout, Page, Row};
use crate::output::Report;
use crate::text::{self, counted};

const BREACHES: Layout = Layout {
    title: "Breaches",
    columns: &[
        Column::new("level"),
        Column::new("subject"),
        Column::new("instance"),
        Column::new("message"),
    ],
};
const PLY_BOOK: Layout = Layout {
    title: "Ply book",
    columns: &[
        Column::data("part"),
        Column::new("table"),
        Column::new("sequence"),
        Column::new("ply"),
        Column::data("id"),
        Column::new("kind"),
        Column::new("material"),
        Column::new("angle_deg"),
        Column::data("orientation"),
        Column::new("rosette"),
        Column::new("thickness_mm"),
        Column::new("area_mm2"),
        Column::data("volume_mm3"),
        Column::new("mass_kg"),
        Column::new("remark"),
    ],
};
const TABLES: Layout = Layout {
    title: "Laminate tables",
    columns: &[
        Column::new("part"),
        Column::new("table"),
        Column::new("kind"),
        Column::new("stacking"),
        Column::new("mass_kg"),
        Column::new("features"),
    ],
};
const ZONES: Layout = Layout {
    title: "Zones",
    columns: &[
        Column::new("zone"),
        Column::new("kind"),
        Column::new("stacking"),
        Column::new("thickness_mm"),
        Column::new("layers"),
    ],
};
const INDICATORS: Layout = Layout {
    title: "Indicators",
    columns: &[
        Column::new("indicator"),
        Column::new("kind"),
        Column::new("applies_to"),
        Column::new("values"),
        Column::new("description"),
    ],
};
const ROSETTES: Layout = Layout {
    title: "Rosettes",
    columns: &[
        Column::new("rosette"),
        Column::new("kind"),
        Column::new("origin_mm"),
        Column::new("direction"),
        Column::new("normal"),
        Column::new("offset_deg"),
        Column::new("plies"),
    ],
};
const MATERIALS: Layout = Layout {
    title: "Materials",
    columns: &[
        Column::new("material"),
        Column::new("density_kg_m3"),
        Column::new("plies"),
        Column::new("mass_kg"),
    ],
};
const PRODUCTS: Layout = Layout {
    title: "Products",
    columns: &[
        Column::new("product"),
        Column::new("id"),
        Column::new("children"),
        Column::new("material"),
        Column::new("mass_kg"),
        Column::new("remark"),
    ],
};

impl Report for Inspection {
    const COMMAND: &'static str = "inspect";
    const MAIN_TABLE: &'static Layout = &PLY_BOOK;

    fn status(&self) -> Option<Status> {
        None
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::inspection::write(out, self)
    }

    fn page(&self) -> Page {
        let layers = self.tables.iter().map(|table| table.layers.len()).sum();
        let summary = [
            counted(self.products.len(), "product", "products"),
            counted(self.tables.len(), "laminate table", "laminate tables"),
            counted(layers, "layer", "layers"),
            counted(self.breaches.len(), "breach", "breaches"),
        ];
        let mut page = Page::about(&self.source, summary.join(", "));
        page.fact("Written by", self.header.originating_system.clone());
        page.fact("Written on", self.header.time_stamp.clone());
        for part in &self.laminates {
            let mass = part
                .mass
                .map(|it| mass(Some(it)).text())
                .or_else(|| part.reason.clone());
            page.fact(
                "Mass",
                mass.map(|mass| format!("{}: {mass}", part.name))
                    .unwrap_or_default(),
            );
        }
        let marks: Marks = self
            .breaches
            .iter()
            .map(|breach| (breach.instance, Status::Warn))
            .collect();
        page.drawings = drawing::drawings(self, &marks, &[]);
        page.table(&BREACHES, self.breaches.iter().map(breach));
        page.table(&PLY_BOOK, self.tables.iter().flat_map(ply_book));
        page.table(&TABLES, self.tables.iter().map(table));
        page.table(&ZONES, self.zones.iter().map(zone));
        page.table(&INDICATORS, self.indicators.iter().map(indicator));
        page.table(&ROSETTES, self.rosettes.iter().map(rosette));
        page.table(&MATERIALS, self.materials.iter().map(material));
        page.table(&PRODUCTS, products(self));
        page
    }
}

fn measure(number: Option<f64>, unit: &str) -> Cell {
    number.map(|number| Cell::rounded(number, 6, unit)).into()
}

fn mass(kilograms: Option<f64>) -> Cell {
    kilograms
        .map(|number| Cell::rounded(number, 4, "kg"))
        .into()
}

fn list(members: impl Iterator<Item = String>) -> Cell {
    Vec::from_iter(members).join(", ").into()
}

fn breach(breach: &Breach) -> Row {
    let Breach {
        level,
        subject,
        message,
        ..
    } = breach;
    Row {
        finding: Some((Status::Warn, format!("{level} {subject}"))),
        ..Row::plain([
            level.to_string().into(),
            subject.into(),
            Cell::id(breach.instance),
            message.into(),
        ])
    }
}

/// A piece follows its ply.
fn ply_book(table: &Table) -> impl Iterator<Item = Row> {
    let row = |ply: &Layer, layer: &Layer| {
        Row::plain([
            table.part.as_ref().into(),
            (&table.name).into(),
            ply.sequence.as_ref().into(),
            (&layer.name).into(),
            Cell::id(layer.id),
            layer.kind.into(),
            layer.material.as_ref().into(),
            measure(layer.angle, "°"),
            layer.orientation.as_ref().into(),
            layer.rosette.as_ref().into(),
            measure(layer.thickness, "mm"),
            measure(layer.area, "mm²"),
            measure(layer.volume, "mm³"),
            mass(layer.mass),
            (layer.id != ply.id)
                .then(|| format!("part of {}", ply.name))
                .into(),
        ])
    };
    table
        .layers
        .iter()
        .flat_map(move |ply| drawing::with_pieces(ply).map(move |layer| row(ply, layer)))
}

fn table(table: &Table) -> Row {
    let features = list(table.features.iter().map(|feature| feature.name.clone()));
    Row::plain([
        table.part.as_ref().into(),
        (&table.name).into(),
        table.kind.into(),
        table.stacking.as_ref().into(),
        mass(table.mass),
        features,
    ])
}

fn zone(zone: &Zone) -> Row {
    let layers = list(zone.layers.iter().map(|layer| match layer.percentage {
        Some(share) => format!("{} ({} %)", layer.name, text::decimals(share, 2)),
        None => layer.name.clone(),
    }));
    Row::plain([
        (&zone.name).into(),
        zone.kind.into(),
        zone.stacking.as_ref().into(),
        measure(zone.thickness, "mm"),
        layers,
    ])
}

fn indicator(indicator: &Indicator) -> Row {
    Row::plain([
        (&indicator.name).into(),
        (&indicator.kind).into(),
        list(indicator.applies_to.iter().cloned()),
        list(
            indicator
                .values
                .iter()
                .map(|(name, &value)| format!("{name} {}", text::significant(value, 6))),
        ),
        indicator.description.as_ref().into(),
    ])
}

fn rosette(rosette: &Rosette) -> Row {
    let point =
        |point: Option<[f64; 3]>, unit| point.map(|it| Cell::value(&Value::Point(it), unit)).into();
    Row::plain([
        (&rosette.name).into(),
        format!(
            "{}{}",
            rosette.kind,
            if rosette.reversed { ", reversed" } else { "" }
        )
        .into(),
        point(rosette.origin, Some("mm")),
        point(rosette.direction, None),
        point(rosette.normal, None),
        measure(rosette.offset, "°"),
        rosette.plies.into(),
    ])
}

fn material(material: &StockMaterial) -> Row {
    Row::plain([
        (&material.name).into(),
        measure(material.density, "kg/m³"),
        material.plies.into(),
        mass(material.mass),
    ])
}

fn products(report: &Inspection) -> impl Iterator<Item = Row> {
    let names: HashMap<_, _> = report
        .products
        .iter()
        .map(|product| (product.id, &product.name))
        .collect();
    report.products.iter().map(move |product| {
        let children = list(
            product
                .children
                .iter()
                .map(|child| match names.get(&child.id) {
                    Some(name) => format!("{} × {name}", child.count),
                    None => format!("{} × #{}", child.count, child.id),
                }),
        );
        let substance = product.substance.as_ref();
        let materials = substance.iter().flat_map(|substance| &substance.materials);
        let materials =
            list(materials.filter_map(|material| material.name.clone().or(material.id.clone())));
        let reason = product
            .reason
            .as_ref()
            .or(substance.and_then(|it| it.reason.as_ref()));
        Row::plain([
            (&product.name).into(),
            Cell::id(product.id),
            children,
            materials,
            mass(substance.and_then(|it| it.mass)),
            reason.into(),
        ])
    })
}

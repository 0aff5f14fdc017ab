//! The text and CSV forms of the reports. Names from the file stay text in both.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::analysis::Summary;
use crate::campaign::{Campaign, Sensor, Series};
use crate::correlate::Correlation;

pub(crate) fn analysis_text(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    let mut lines = Vec::new();
    for model in &summary.models {
        let product = model.product.as_deref().unwrap_or("no product");
        let unit = model.length_unit.as_deref().unwrap_or("not stated");
        lines.push(format!(
            "Model {} of {product}, by {}; length unit {unit}",
            model.name, model.software
        ));
    }
    lines.push(format!("Nodes: {}", summary.nodes));
    lines.push(format!(
        "Elements: {} ({})",
        summary.elements,
        counts(&summary.element_shapes)
    ));
    for case in &summary.load_cases {
        let results = counts(&case.results);
        lines.push(format!(
            "Load case {}: {} ({}); results: {results}",
            case.sequence, case.name, case.kind
        ));
    }
    print(out, lines)
}

pub(crate) fn campaign_text(out: &mut dyn Write, campaign: &Campaign) -> io::Result<()> {
    let mut lines: Vec<_> = campaign
        .tested_part
        .iter()
        .map(|name| format!("Tested part: {name}"))
        .collect();
    for sensor in &campaign.sensors {
        lines.push(sensor_line(sensor));
        let components = sensor.components.iter();
        lines
            .extend(components.map(|it| format!("  component {} along {:?}", it.id, it.direction)));
    }
    for test in &campaign.tests {
        lines.push(format!(
            "Test {}, of load case {}",
            test.name, test.load_case.name
        ));
        lines.extend(test.series.iter().map(series_line));
    }
    print(out, lines)
}

fn sensor_line(sensor: &Sensor) -> String {
    let mounts = sensor.mounts.iter().map(|mount| match mount.face {
        Some(face) => format!("element {} face {face}", mount.element.name),
        None => format!("element {}", mount.element.name),
    });
    let (mounts, kind) = (mounts.collect::<Vec<_>>().join(", "), &sensor.sensor_type);
    format!(
        "Sensor {} ({}; {}) at {:?} on {mounts}",
        sensor.name,
        kind.quantity.name(),
        kind.name,
        sensor.position
    )
}

fn series_line(series: &Series) -> String {
    let Series {
        channel,
        sensor,
        component,
        ..
    } = series;
    let details = [
        Some(format!(
            "  {channel}: {sensor} {component}, {} readings",
            series.readings.len()
        )),
        series.rate.map(|it| format!("{it} Hz")),
        series.filter.as_ref().map(|it| format!("filter {it}")),
        series.scale.map(|it| format!("scale {it}")),
        series.gauge_factor.map(|it| format!("gauge factor {it}")),
    ];
    details.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn counts(counts: &BTreeMap<String, usize>) -> String {
    let parts: Vec<_> = counts
        .iter()
        .map(|(kind, count)| format!("{count} {kind}"))
        .collect();
    if parts.is_empty() {
        "none".to_owned()
    } else {
        parts.join(", ")
    }
}

pub(crate) fn correlation_text(out: &mut dyn Write, rows: &[Correlation]) -> io::Result<()> {
    let width = rows
        .iter()
        .map(|row| source(row).chars().count())
        .max()
        .unwrap_or(0);
    let mut lines = Vec::new();
    for test in rows.chunk_by(|a, b| a.test == b.test) {
        lines.extend(
            test.first()
                .map(|it| format!("Test {}, of load case {}", it.test, it.load_case)),
        );
        lines.push(format!(
            "  {:width$}  {:12}  {:>11}  {:>11}  {:>11}",
            "", "", "measured", "analysis", "deviation"
        ));
        let line = |row: &Correlation| {
            format!(
                "  {:width$}  {:12}  {:>11.4e}  {}",
                source(row),
                row.quantity.name(),
                row.measured,
                outcome(row)
            )
        };
        lines.extend(test.iter().map(line));
    }
    let missing = rows.iter().filter(|row| row.missing.is_some()).count();
    lines.push(match rows.len() {
        0 => "The file holds no tests".to_owned(),
        all => format!("{} correlated, {missing} missing", all - missing),
    });
    print(out, lines)
}

fn source(row: &Correlation) -> String {
    format!("{} {}", row.sensor, row.component)
}

fn outcome(row: &Correlation) -> String {
    let Some((analysis, deviation)) = row.analysis.zip(row.deviation) else {
        return format!(
            "    missing: {}",
            row.missing.as_deref().unwrap_or_default()
        );
    };
    let percent = row.deviation_percent.map(|it| format!("  {it:>+6.1} %"));
    let offset = row
        .offset
        .filter(|&it| it > 0.0)
        .map(|it| format!("  offset {it:.3}"));
    format!(
        "{analysis:>11.4e}  {deviation:>11.4e}{}{}",
        percent.unwrap_or_default(),
        offset.unwrap_or_default()
    )
}

pub(crate) fn correlation_csv(out: &mut dyn Write, rows: Vec<Correlation>) -> io::Result<()> {
    let mut table = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut table);
    for mut row in rows {
        let names = [
            &mut row.test,
            &mut row.load_case,
            &mut row.sensor,
            &mut row.component,
            &mut row.channel,
        ];
        // A spreadsheet would run a cell that starts like a formula.
        for name in names
            .into_iter()
            .chain(&mut row.element)
            .chain(&mut row.missing)
        {
            let quote = if name.trim_start().starts_with(['=', '+', '-', '@']) {
                "'"
            } else {
                ""
            };
            *name = format!("{quote}{}", printable(name));
        }
        writer.serialize(row)?;
    }
    drop(writer);
    out.write_all(&table)
}

fn print(out: &mut dyn Write, lines: Vec<String>) -> io::Result<()> {
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))
}

/// Without the control characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

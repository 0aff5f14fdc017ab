//! The file of tests, with a row for each channel of each, and the files of their readings.

use std::collections::HashMap;

use stepwright_schemas::entities::ControlAnalysisStep;

use super::number::whole;
use super::sheet::{Layout, Row, Sheet};
use super::{Sheets, same_name};
use crate::Model;
use crate::campaign::{Link, Sensor, Series, Test};
use crate::error::Result;

const TESTS: Layout = Layout {
    key: "test",
    required: &["test", "load case", "channel", "sensor"],
    text: &[
        "test",
        "load case",
        "method",
        "channel",
        "sensor",
        "component",
        "filter",
    ],
    numbers: Some(&["rate", "scale", "gauge factor"]),
};

const READINGS: Layout = Layout {
    key: "test",
    required: &["test"],
    text: &["test", "time", "time (s)", "sample"],
    numbers: None,
};

pub(super) fn read(model: &Model, sensors: &[Sensor], sheets: &Sheets) -> Result<Vec<Test>> {
    let sheet = Sheet::open(&sheets.tests, &TESTS, sheets.encoding)?;
    let (mut tests, mut origins) = (Vec::new(), Vec::new());
    for row in sheet.rows() {
        let place = test_of(row, &mut tests, model)?;
        let (test, new) = (&mut tests[place], series(row, sensors)?);
        if test
            .series
            .iter()
            .any(|it| same_name(&it.channel, &new.channel))
        {
            return Err(row.error(format!("the test already has a channel `{}`", new.channel)));
        }
        if test
            .series
            .iter()
            .any(|it| it.sensor == new.sensor && it.component == new.component)
        {
            return Err(row.error("the test already has a channel for this sensor component"));
        }
        origins.push((row, place, test.series.len()));
        test.series.push(new);
    }
    for path in &sheets.readings {
        add_readings(&Sheet::open(path, &READINGS, sheets.encoding)?, &mut tests)?;
    }
    for (row, test, series) in origins {
        let series = &tests[test].series[series];
        if series.readings.is_empty() {
            return Err(row.error(format!(
                "the channel `{}` has no readings in this test",
                series.channel
            )));
        }
    }
    Ok(tests)
}

/// The place of the row's test, which is added if it is new.
fn test_of(row: Row<'_>, tests: &mut Vec<Test>, model: &Model) -> Result<usize> {
    let (name, method) = (
        row.required_text("test")?,
        row.text("method").map(str::to_owned),
    );
    let Some(place) = tests.iter().position(|it| same_name(&it.name, name)) else {
        let load_case = load_case(row, model)?;
        tests.push(Test {
            name: name.to_owned(),
            method,
            load_case,
            series: Vec::new(),
        });
        return Ok(tests.len() - 1);
    };
    if row.text("load case").is_some() && load_case(row, model)? != tests[place].load_case {
        return Err(row.error("`load case` differs from the test's first row"));
    }
    if method.is_some_and(|it| !same_name(&it, tests[place].method.as_deref().unwrap_or_default()))
    {
        return Err(row.error("`method` differs from the test's first row"));
    }
    Ok(place)
}

/// Goes by the step's id or, if none has that, by its sequence number.
fn load_case(row: Row<'_>, model: &Model) -> Result<Link> {
    let wanted = row.required_text("load case")?;
    let (mut named, mut numbered, mut all) = (Vec::new(), Vec::new(), Vec::new());
    for step in model.all::<ControlAnalysisStep>() {
        let link = Link {
            name: step.step_id()?.to_owned(),
            instance: step.instance().id(),
        };
        all.push(format!("`{}`", link.name));
        if same_name(link.name.trim(), wanted) {
            named.push(link);
        } else if whole(wanted) == Some(step.sequence()?) {
            numbered.push(link);
        }
    }
    match (named.as_slice(), numbered.as_slice()) {
        ([link], _) | ([], [link]) => Ok(link.clone()),
        ([], []) => Err(row.error(format!(
            "unknown load case `{wanted}`; the analysis has [{}]",
            all.join(", ")
        ))),
        _ => Err(row.error(format!("several load cases answer to `{wanted}`"))),
    }
}

fn series(row: Row<'_>, sensors: &[Sensor]) -> Result<Series> {
    let name = row.required_text("sensor")?;
    let sensor = sensors.iter().find(|it| same_name(&it.name, name));
    let sensor = sensor.ok_or_else(|| row.error(format!("unknown sensor `{name}`")))?;
    let id = match (row.text("component"), sensor.components.as_slice()) {
        (None, [only]) => &only.id,
        _ => row.required_text("component")?,
    };
    let component = sensor.components.iter().find(|it| same_name(&it.id, id));
    let component = component
        .ok_or_else(|| row.error(format!("unknown component `{id}` of sensor `{name}`")))?;
    let (rate, scale) = (row.number("rate")?, row.number("scale")?);
    if rate.is_some_and(|rate| rate <= 0.0) {
        return Err(row.error("`rate` must be above zero"));
    }
    if scale == Some(0.0) {
        return Err(row.error("`scale` must not be zero"));
    }
    Ok(Series {
        sensor: sensor.name.clone(),
        component: component.id.clone(),
        channel: row.required_text("channel")?.to_owned(),
        rate,
        filter: row.text("filter").map(str::to_owned),
        scale,
        gauge_factor: row.number("gauge factor")?,
        readings: Vec::new(),
    })
}

/// Where one column's readings go in one test.
struct Feed {
    series: Option<usize>,
    /// A series may stop early, but a gap would shift the later readings in time.
    ended: bool,
    /// Whether an earlier file has already given the series.
    taken: bool,
}

fn add_readings(sheet: &Sheet, tests: &mut [Test]) -> Result<()> {
    let columns = channel_columns(sheet, tests)?;
    let mut feeds: HashMap<usize, Vec<Feed>> = HashMap::new();
    for row in sheet.rows() {
        let name = row.required_text("test")?;
        let found = tests
            .iter_mut()
            .enumerate()
            .find(|(_, it)| same_name(&it.name, name));
        let (place, test) = found.ok_or_else(|| row.error(format!("unknown test `{name}`")))?;
        let feeds = feeds
            .entry(place)
            .or_insert_with(|| columns.iter().map(|it| feed(test, it.1)).collect());
        for (&(column, channel), feed) in columns.iter().zip(feeds) {
            let problem = match (row.number_at(column)?, feed.series) {
                (None, _) => {
                    feed.ended = true;
                    continue;
                }
                (_, None) => format!("unknown channel `{channel}` in test `{name}`"),
                _ if feed.taken => {
                    format!("an earlier file has the readings of `{channel}` in test `{name}`")
                }
                _ if feed.ended => format!("the readings of `{channel}` go on after an empty cell"),
                (Some(reading), Some(series)) => {
                    test.series[series].readings.push(reading);
                    continue;
                }
            };
            return Err(row.error(problem));
        }
    }
    Ok(())
}

/// Leaves out columns of remarks: those that name no channel and hold no number.
fn channel_columns<'s>(sheet: &'s Sheet, tests: &[Test]) -> Result<Vec<(usize, &'s str)>> {
    let mut columns: Vec<(usize, &str)> = Vec::new();
    for (place, channel) in sheet.numeric_columns(&READINGS) {
        if columns.iter().any(|(_, other)| same_name(other, channel)) {
            return Err(sheet
                .header()
                .error(format!("the channel `{channel}` stands twice")));
        } else if tests
            .iter()
            .any(|test| feed(test, channel).series.is_some())
        {
            columns.push((place, channel));
        } else if sheet
            .rows()
            .any(|row| matches!(row.number_at(place), Ok(Some(_))))
        {
            return Err(sheet.header().error(format!("unknown channel `{channel}`")));
        } else {
            sheet.note_unused(channel);
        }
    }
    Ok(columns)
}

fn feed(test: &Test, channel: &str) -> Feed {
    let series = test
        .series
        .iter()
        .position(|it| same_name(&it.channel, channel));
    let taken = series.is_some_and(|it| !test.series[it].readings.is_empty());
    Feed {
        series,
        ended: false,
        taken,
    }
}

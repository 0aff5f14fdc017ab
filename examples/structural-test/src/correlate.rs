//! Sets each measured peak beside the analysis result.

use serde::Serialize;

use crate::Model;
use crate::analysis::{Vector, predict};
use crate::campaign::{Campaign, Quantity, Series, Test};
use crate::error::{Error, Result};

/// One sensor component in one test. Lengths are in the model's unit.
#[derive(Serialize)]
pub(crate) struct Correlation {
    pub(crate) test: String,
    pub(crate) load_case: String,
    pub(crate) sensor: String,
    pub(crate) component: String,
    pub(crate) channel: String,
    pub(crate) quantity: Quantity,
    pub(crate) measured: f64,
    pub(crate) analysis: Option<f64>,
    /// Measured less analysis.
    pub(crate) deviation: Option<f64>,
    /// Of the analysis result, so that it is positive where the part gave way more than predicted.
    pub(crate) deviation_percent: Option<f64>,
    pub(crate) element: Option<String>,
    pub(crate) offset: Option<f64>,
    /// Why there is no analysis result.
    pub(crate) missing: Option<String>,
}

pub(crate) fn correlate(model: &Model, campaign: &Campaign) -> Result<Vec<Correlation>> {
    let all = campaign
        .tests
        .iter()
        .flat_map(|test| test.series.iter().map(move |series| (test, series)));
    all.map(|(test, series)| correlation(model, campaign, test, series))
        .collect()
}

fn correlation(
    model: &Model,
    campaign: &Campaign,
    test: &Test,
    series: &Series,
) -> Result<Correlation> {
    let lacks = |thing| {
        Error::lacks(
            format!("channel `{}` of test `{}`", series.channel, test.name),
            thing,
        )
    };
    let (sensor, component) = campaign.source_of(series).ok_or_else(|| lacks("sensor"))?;
    let measured = series
        .peak()
        .filter(|it| it.is_finite())
        .ok_or_else(|| lacks("finite readings"))?;
    let direction = Vector::from(component.direction)
        .try_normalize(0.0)
        .ok_or_else(|| lacks("direction"))?;
    let (prediction, missing) = match predict(model, &test.load_case, sensor, direction) {
        Ok(prediction) => (Some(prediction), None),
        Err(reason) => (None, Some(reason.to_string())),
    };
    let analysis = prediction.as_ref().map(|it| it.value);
    Ok(Correlation {
        test: test.name.clone(),
        load_case: test.load_case.name.clone(),
        sensor: sensor.name.clone(),
        component: component.id.clone(),
        channel: series.channel.clone(),
        quantity: sensor.sensor_type.quantity,
        measured,
        analysis,
        deviation: analysis.map(|it| measured - it),
        deviation_percent: analysis
            .map(|it| 100.0 * (measured - it) / it)
            .filter(|it| it.is_finite()),
        offset: prediction.as_ref().map(|it| it.offset),
        element: prediction.map(|it| it.element),
        missing,
    })
}

//! Sensors, tests and readings as plain values: what `import` writes and the other commands read.

use serde::Serialize;

/// Coordinates in the finite element model's system and units.
pub(crate) type Triple = [f64; 3];

#[derive(Debug, Default, Serialize)]
pub(crate) struct Campaign {
    pub(crate) tested_part: Option<String>,
    pub(crate) sensors: Vec<Sensor>,
    pub(crate) tests: Vec<Test>,
}

/// An instance of the analysis that test data points at.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Link {
    pub(crate) name: String,
    pub(crate) instance: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct SensorType {
    pub(crate) name: String,
    pub(crate) quantity: Quantity,
    pub(crate) manufacturer: Option<String>,
    pub(crate) model: Option<String>,
    pub(crate) description: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Quantity {
    Displacement,
    Strain,
    Acceleration,
}

impl Quantity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Displacement => "displacement",
            Self::Strain => "strain",
            Self::Acceleration => "acceleration",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let mut all = [Self::Displacement, Self::Strain, Self::Acceleration].into_iter();
        all.find(|quantity| quantity.name().eq_ignore_ascii_case(name))
    }
}

/// A sensor assembly on the tested part.
#[derive(Debug, Serialize)]
pub(crate) struct Sensor {
    pub(crate) name: String,
    #[serde(rename = "type")]
    pub(crate) sensor_type: SensorType,
    pub(crate) position: Triple,
    pub(crate) orientation: Orientation,
    pub(crate) mounts: Vec<Mount>,
    pub(crate) components: Vec<Component>,
}

/// The sensor's own z axis and, unless it is free to turn about that, its x axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Orientation {
    pub(crate) axis: Triple,
    pub(crate) reference: Option<Triple>,
}

/// A reference element, and the face of it that carries the sensor.
#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Mount {
    pub(crate) element: Link,
    pub(crate) face: Option<i64>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Component {
    pub(crate) id: String,
    pub(crate) direction: Triple,
}

#[derive(Debug, Serialize)]
pub(crate) struct Test {
    pub(crate) name: String,
    pub(crate) method: Option<String>,
    pub(crate) load_case: Link,
    pub(crate) series: Vec<Series>,
}

/// What one sensor component recorded in one test.
#[derive(Debug, Serialize)]
pub(crate) struct Series {
    pub(crate) sensor: String,
    pub(crate) component: String,
    pub(crate) channel: String,
    /// In hertz.
    pub(crate) rate: Option<f64>,
    pub(crate) filter: Option<String>,
    pub(crate) scale: Option<f64>,
    pub(crate) gauge_factor: Option<f64>,
    pub(crate) readings: Vec<f64>,
}

impl Series {
    /// The scaled reading of the greatest magnitude, with its sign. The first wins a tie.
    pub(crate) fn peak(&self) -> Option<f64> {
        let readings = self.readings.iter().copied();
        let peak = readings.reduce(|peak, next| if next.abs() > peak.abs() { next } else { peak });
        Some(peak? * self.scale.unwrap_or(1.0))
    }
}

impl Campaign {
    pub(crate) fn source_of(&self, series: &Series) -> Option<(&Sensor, &Component)> {
        let sensor = self.sensors.iter().find(|it| it.name == series.sensor)?;
        let component = sensor
            .components
            .iter()
            .find(|it| it.id == series.component)?;
        Some((sensor, component))
    }
}

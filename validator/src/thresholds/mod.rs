//! How far a computed value may lie from a stored one (geometric practice, clause 4.13).

mod file;

pub use file::ThresholdsError;

use crate::value::Kind;

/// Below this diagonal in millimetres, a share of the size is less than a model's accuracy.
const SMALL_SUBJECT: f64 = 20.0;

/// The limits that checks are judged by. Counts and lists are always exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Thresholds {
    name: String,
    length: Band<Share>,
    area: Band<Share>,
    volume: Band<Share>,
    point: Band<Distance>,
    bounding_box: Band<Distance>,
    notional: Band<Distance>,
    cloud: Band<Distance>,
    /// In degrees. Only the comparison of two files has angles that are not exact.
    angle: f64,
}

/// A deviation passes up to one limit, and may get `warn` up to a second.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Band<L> {
    pub(crate) pass: L,
    pub(crate) warn: Option<L>,
}

/// A limit on a measure.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Share {
    #[serde(deserialize_with = "file::limit")]
    percent: f64,
}

/// A limit on a position: the larger of a length and a share of the subject's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Distance {
    #[serde(deserialize_with = "file::limit")]
    mm: f64,
    #[serde(deserialize_with = "file::limit")]
    percent: f64,
    /// A further length, for small subjects only.
    #[serde(deserialize_with = "file::limit")]
    small_mm: f64,
}

impl Distance {
    fn for_size(self, size: f64) -> f64 {
        let small = if size < SMALL_SUBJECT {
            self.small_mm
        } else {
            0.0
        };
        self.mm.max(self.percent / 100.0 * size).max(small)
    }
}

impl<L> Band<L> {
    fn up_to(pass: L) -> Self {
        Self { pass, warn: None }
    }

    fn map(self, limit: impl Fn(L) -> f64) -> Band<f64> {
        Band {
            pass: limit(self.pass),
            warn: self.warn.map(&limit),
        }
    }
}

impl Thresholds {
    /// The limits used in production (clause 4.13.3). This is the default.
    pub fn industry() -> Self {
        let measure = Band::up_to(Share { percent: 0.5 });
        let within = |mm, percent| {
            Band::up_to(Distance {
                mm,
                percent,
                small_mm: 0.0,
            })
        };
        Self {
            name: "industry".to_owned(),
            length: measure,
            area: measure,
            volume: measure,
            point: within(0.02, 0.1),
            bounding_box: within(0.02, 0.5),
            notional: within(0.05, 0.0),
            cloud: within(0.02, 0.1),
            angle: 0.01,
        }
    }

    /// The green, yellow and red of interoperability testing (clause 4.13.1), as pass, warn and fail.
    pub fn interop() -> Self {
        let measure = Band {
            pass: Share { percent: 1.0 },
            warn: Some(Share { percent: 10.0 }),
        };
        let scaled = |percent, small_mm| Distance {
            mm: 0.0,
            percent,
            small_mm,
        };
        let point = Band {
            pass: scaled(0.1, 1.0),
            warn: Some(scaled(1.0, 5.0)),
        };
        Self {
            name: "interop".to_owned(),
            length: measure,
            area: measure,
            volume: measure,
            point,
            bounding_box: point,
            notional: point,
            cloud: point,
            ..Self::industry()
        }
    }

    /// The name that reports give.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The limits for a subject of a size: fractions for measures, millimetres for points.
    pub(crate) fn limits(&self, kind: Kind, size: f64) -> Band<f64> {
        let share = |band: Band<Share>| band.map(|limit| limit.percent / 100.0);
        let distance = |band: Band<Distance>| band.map(|limit| limit.for_size(size));
        match kind {
            Kind::Count | Kind::Angles | Kind::Names | Kind::Sequence => Band::up_to(0.0),
            Kind::Length => share(self.length),
            Kind::Area => share(self.area),
            Kind::Volume => share(self.volume),
            Kind::Point => distance(self.point),
            Kind::Box => distance(self.bounding_box),
            Kind::NotionalPoint => distance(self.notional),
            Kind::Cloud => distance(self.cloud),
        }
    }

    /// The degrees by which two directions may differ.
    pub(crate) fn angle(&self) -> f64 {
        self.angle
    }
}

impl Default for Thresholds {
    fn default() -> Self {
        Self::industry()
    }
}

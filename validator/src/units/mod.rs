//! Measures and contexts, converted to millimetres, radians and kilograms.

mod unit;

use stepwright_schemas::entities::*;
use stepwright_schemas::types::MeasureValue;

use crate::fault::{Fault, Result};
use unit::{Dimensions, Unit};

/// What the bare numbers of a representation mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Units {
    /// Millimetres in one unit of length.
    pub(crate) length: f64,
    /// Radians in one unit of plane angle.
    pub(crate) angle: f64,
    /// The distance in millimetres below which the sender takes two points for one.
    pub(crate) uncertainty: Option<f64>,
}

impl Units {
    /// The units of a representation's items.
    pub(crate) fn of(representation: Representation<'_>) -> Result<Self> {
        Self::of_context(representation.context_of_items()?)
    }

    /// Length must be declared. Angles are radians unless the context says otherwise.
    pub(crate) fn of_context(context: RepresentationContext<'_>) -> Result<Self> {
        let no_length = || Fault::at(context.instance(), "declares no length unit");
        let assigned = context
            .cast::<GlobalUnitAssignedContext>()
            .ok_or_else(no_length)?;
        let (mut length, mut angle, mut unreadable) = (None, None, None);
        for member in assigned.units()? {
            let unit = member
                .map_err(Fault::from)
                .and_then(|unit| Unit::of(unit.instance().ok_or_else(no_length)?));
            let (slot, scale) = match unit {
                Ok(unit) if unit.dimensions == Dimensions::LENGTH => (&mut length, unit.scale),
                Ok(unit) if unit.dimensions == Dimensions::ANGLE => (&mut angle, unit.scale),
                Ok(_) => continue,
                Err(fault) => {
                    unreadable.get_or_insert(fault);
                    continue;
                }
            };
            if slot.replace(scale).is_some_and(|other| other != scale) {
                return Err(Fault::at(
                    context.instance(),
                    "declares two units for one quantity",
                ));
            }
        }
        // A unit that cannot be read matters only if it may be one of the two.
        if let Some(fault) = unreadable.filter(|_| length.is_none() || angle.is_none()) {
            return Err(fault);
        }
        Ok(Self {
            length: length.ok_or_else(no_length)?,
            angle: angle.unwrap_or(1.0),
            uncertainty: uncertainty(context),
        })
    }
}

fn uncertainty(context: RepresentationContext<'_>) -> Option<f64> {
    let measures = context
        .cast::<GlobalUncertaintyAssignedContext>()?
        .uncertainty()
        .ok()?;
    let lengths = measures
        .iter()
        .filter_map(|measure| length(*measure.ok()?).ok());
    lengths.filter(|&distance| distance > 0.0).reduce(f64::max)
}

/// The number in a measure value of any kind.
pub(crate) fn value(value: MeasureValue<'_>) -> Option<f64> {
    Some(match value {
        MeasureValue::AreaMeasure(number) => number.0,
        MeasureValue::ContextDependentMeasure(number) => number.0,
        MeasureValue::CountMeasure(number) => number.0,
        MeasureValue::LengthMeasure(number) => number.0,
        MeasureValue::MassMeasure(number) => number.0,
        MeasureValue::NonNegativeLengthMeasure(number) => number.0,
        MeasureValue::NumericMeasure(number) => number.0,
        MeasureValue::ParameterValue(number) => number.0,
        MeasureValue::PlaneAngleMeasure(number) => number.0,
        MeasureValue::PositiveLengthMeasure(number) => number.0,
        MeasureValue::PositivePlaneAngleMeasure(number) => number.0,
        MeasureValue::PositiveRatioMeasure(number) => number.0,
        MeasureValue::RatioMeasure(number) => number.0,
        MeasureValue::SolidAngleMeasure(number) => number.0,
        MeasureValue::TimeMeasure(number) => number.0,
        MeasureValue::VolumeMeasure(number) => number.0,
        _ => return None,
    })
}

/// A measure's number, as written.
pub(crate) fn number(measure: MeasureWithUnit<'_>) -> Result<f64> {
    value(measure.value_component()?)
        .filter(|number| number.is_finite())
        .ok_or_else(|| Fault::at(measure.instance(), "holds no finite number"))
}

/// A length in millimetres.
pub(crate) fn length(measure: MeasureWithUnit<'_>) -> Result<f64> {
    convert(
        measure,
        Unit::of_measure(measure)?,
        Dimensions::LENGTH,
        "a length",
    )
}

/// An area in square millimetres. A plain length unit stands for its square.
pub(crate) fn area(measure: MeasureWithUnit<'_>) -> Result<f64> {
    power_of_length(measure, 2.0, "an area")
}

/// A volume in cubic millimetres. A plain length unit stands for its cube.
pub(crate) fn volume(measure: MeasureWithUnit<'_>) -> Result<f64> {
    power_of_length(measure, 3.0, "a volume")
}

/// A plane angle in radians.
pub(crate) fn angle(measure: MeasureWithUnit<'_>) -> Result<f64> {
    convert(
        measure,
        Unit::of_measure(measure)?,
        Dimensions::ANGLE,
        "a plane angle",
    )
}

/// A density in kilograms per cubic millimetre.
pub(crate) fn density(measure: MeasureWithUnit<'_>) -> Result<f64> {
    convert(
        measure,
        Unit::of_measure(measure)?,
        Dimensions::DENSITY,
        "mass per volume",
    )
}

fn power_of_length(measure: MeasureWithUnit<'_>, power: f64, quantity: &str) -> Result<f64> {
    let dimensions = Dimensions::length(power);
    let mut unit = Unit::of_measure(measure)?;
    if unit.dimensions == Dimensions::LENGTH {
        unit = Unit {
            scale: unit.scale.powf(power),
            dimensions,
        };
    }
    convert(measure, unit, dimensions, quantity)
}

fn convert(
    measure: MeasureWithUnit<'_>,
    unit: Unit,
    wanted: Dimensions,
    quantity: &str,
) -> Result<f64> {
    if unit.dimensions != wanted {
        let problem = format!("has a unit of {}, which is not {quantity}", unit.dimensions);
        return Err(Fault::at(measure.instance(), problem));
    }
    Some(number(measure)? * unit.scale)
        .filter(|converted| converted.is_finite())
        .ok_or_else(|| Fault::at(measure.instance(), "is too large"))
}

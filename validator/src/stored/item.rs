//! The values of stored items, in millimetres.

use stepwright_schemas::editions::Composites;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{CompoundItemDefinition, MeasureValue};

use crate::fault::{Fault, Result};
use crate::units::{self, Units};
use crate::value::{Kind, Value};

/// Beyond this, a real no longer tells one count from the next.
const LARGEST_COUNT: f64 = 9e15;

/// Whether the item is of the type that properties of a kind are stored as.
pub(super) fn fits(item: RepresentationItem<'_>, kind: Kind) -> bool {
    let measure = measure_value(item).ok();
    match kind {
        Kind::Count => {
            item.read_as::<Composites>()
                .is::<IntegerRepresentationItem>()
                || matches!(measure, Some(MeasureValue::CountMeasure(_)))
        }
        Kind::Length => matches!(
            measure,
            Some(
                MeasureValue::LengthMeasure(_)
                    | MeasureValue::PositiveLengthMeasure(_)
                    | MeasureValue::NonNegativeLengthMeasure(_)
            )
        ),
        Kind::Area => matches!(measure, Some(MeasureValue::AreaMeasure(_))),
        Kind::Volume => matches!(measure, Some(MeasureValue::VolumeMeasure(_))),
        Kind::Point | Kind::NotionalPoint | Kind::Box | Kind::Cloud => item.is::<CartesianPoint>(),
        Kind::Angles | Kind::Names => item.is::<DescriptiveRepresentationItem>(),
        Kind::Sequence => item.is::<CompoundRepresentationItem>(),
    }
}

/// The value that the items hold together.
pub(super) fn value(
    items: &[RepresentationItem<'_>],
    holder: Representation<'_>,
    kind: Kind,
) -> Result<Value> {
    let &item = items
        .first()
        .ok_or_else(|| Fault::at(holder.instance(), "has no items"))?;
    Ok(match kind {
        Kind::Count => Value::Count(count(item)?),
        Kind::Length => Value::Number(measure(item, holder, 1, units::length)?),
        Kind::Area => Value::Number(measure(item, holder, 2, units::area)?),
        Kind::Volume => Value::Number(measure(item, holder, 3, units::volume)?),
        Kind::Point | Kind::NotionalPoint => Value::Point(point(item, Units::of(holder)?)?),
        Kind::Cloud => Value::Points(points(items, holder)?),
        Kind::Box => match points(items, holder)?[..] {
            [a, b] => Value::Points(vec![
                std::array::from_fn(|axis| a[axis].min(b[axis])),
                std::array::from_fn(|axis| a[axis].max(b[axis])),
            ]),
            _ => {
                return Err(Fault::at(
                    holder.instance(),
                    format_args!("has {} box corners, not 2", items.len()),
                ));
            }
        },
        Kind::Angles | Kind::Names => Value::Text(text(item)?),
        Kind::Sequence => Value::List(list(item)?),
    })
}

fn measure_value(item: RepresentationItem<'_>) -> Result<MeasureValue<'_>> {
    Ok(match item.cast::<ValueRepresentationItem>() {
        Some(bare) => bare.value_component()?,
        None => item.require::<MeasureWithUnit>()?.value_component()?,
    })
}

fn bare_number(item: RepresentationItem<'_>) -> Result<f64> {
    let number = match item.read_as::<Composites>().cast::<LiteralNumber>() {
        Some(literal) => Some(literal.the_value()?),
        None => units::value(measure_value(item)?),
    };
    number
        .filter(|number| number.is_finite())
        .ok_or_else(|| Fault::at(item.instance(), "holds no finite number"))
}

fn count(item: RepresentationItem<'_>) -> Result<i64> {
    let number = bare_number(item)?;
    if number.fract() != 0.0 || number.abs() > LARGEST_COUNT {
        return Err(Fault::at(
            item.instance(),
            format_args!("holds {number:?}, which is not a count"),
        ));
    }
    Ok(number as i64)
}

/// A measure with no unit of its own is in the units of its representation.
fn measure(
    item: RepresentationItem<'_>,
    holder: Representation<'_>,
    power: i32,
    convert: fn(MeasureWithUnit<'_>) -> Result<f64>,
) -> Result<f64> {
    match item.cast::<MeasureWithUnit>() {
        Some(measure) => convert(measure),
        None => Ok(bare_number(item)? * Units::of(holder)?.length.powi(power)),
    }
}

fn point(item: RepresentationItem<'_>, units: Units) -> Result<[f64; 3]> {
    let coordinates = item.require::<CartesianPoint>()?.coordinates()?.to_vec()?;
    let [x, y, z] = coordinates[..] else {
        return Err(Fault::at(
            item.instance(),
            "does not have three coordinates",
        ));
    };
    Some([x, y, z].map(|coordinate| coordinate.0 * units.length))
        .filter(|point| point.iter().all(|coordinate| coordinate.is_finite()))
        .ok_or_else(|| Fault::at(item.instance(), "is not finite"))
}

fn points(items: &[RepresentationItem<'_>], holder: Representation<'_>) -> Result<Vec<[f64; 3]>> {
    let units = Units::of(holder)?;
    items.iter().map(|&item| point(item, units)).collect()
}

fn text(item: RepresentationItem<'_>) -> Result<String> {
    Ok(item
        .require::<DescriptiveRepresentationItem>()?
        .description()?
        .trim()
        .to_owned())
}

fn list(item: RepresentationItem<'_>) -> Result<Vec<String>> {
    match item
        .require::<CompoundRepresentationItem>()?
        .item_element()?
    {
        CompoundItemDefinition::ListRepresentationItem(members) => {
            members.iter().map(|member| text(member?)).collect()
        }
        _ => Err(Fault::at(item.instance(), "holds no ordered list")),
    }
}

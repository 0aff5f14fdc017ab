//! The units of a representation's context.

use stepwright_schemas::Instance;
use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{MeasureValue, SiUnitName};

use crate::error::{Error, Result};

type Context<'m> = RepresentationContext<'m, Ap209>;

/// The name of the length unit, such as `millimetre` or `inch`.
pub(super) fn length_unit(context: Context<'_>) -> Result<Option<String>> {
    let Some(unit) = units(context)?
        .into_iter()
        .find(|unit| unit.is::<LengthUnit>())
    else {
        return Ok(None);
    };
    let name = if let Some(unit) = unit.cast::<SiUnit>() {
        unit.prefix()?
            .map_or_else(|| "metre".to_owned(), |prefix| format!("{prefix:?}metre"))
    } else if let Some(unit) = unit.cast::<ContextDependentUnit>() {
        unit.name()?.to_owned()
    } else {
        unit.require::<ConversionBasedUnit>()?.name()?.to_owned()
    };
    Ok(Some(name.to_lowercase()))
}

pub(super) fn radians(angle: f64, context: Context<'_>) -> Result<f64> {
    let unit = units(context)?
        .into_iter()
        .find(|unit| unit.is::<PlaneAngleUnit>());
    if angle == 0.0 || is_radian(unit)? {
        return Ok(angle);
    }
    if let Some(unit) = unit.and_then(|unit| unit.cast::<ConversionBasedUnit>())
        && let factor = unit.conversion_factor()?
        && is_radian(factor.unit_component()?.instance())?
        && let MeasureValue::PlaneAngleMeasure(radians) = factor.value_component()?
    {
        return Ok(angle * radians.0);
    }
    Err(Error::lacks(
        context.instance(),
        "angle unit based on the radian",
    ))
}

fn is_radian(unit: Option<Instance<'_, Ap209>>) -> Result<bool> {
    match unit.and_then(|unit| unit.cast::<SiUnit>()) {
        Some(unit) => Ok(unit.name()? == SiUnitName::Radian && unit.prefix()?.is_none()),
        None => Ok(false),
    }
}

/// Skips units that cannot be read: a context lists many kinds that are never needed.
fn units(context: Context<'_>) -> Result<Vec<Instance<'_, Ap209>>> {
    let Some(context) = context.cast::<GlobalUnitAssignedContext>() else {
        return Ok(Vec::new());
    };
    Ok(context
        .units()?
        .iter()
        .filter_map(|unit| unit.ok()?.instance())
        .collect())
}

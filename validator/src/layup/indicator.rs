//! The limited length or area indicators of AP242 edition 4.

use stepwright_schemas::entities::ProductDefinition;

use super::{NamedMeasure, measures};
use crate::fault::Result;
use crate::{names, units};

pub(crate) fn kind(indicator: ProductDefinition<'_>) -> String {
    indicator.entity_name().replace('_', " ")
}

/// Lengths in millimetres, angles in degrees, and other numbers as written.
pub(crate) fn values(indicator: ProductDefinition<'_>) -> Result<Vec<(String, f64)>> {
    let value = |named: NamedMeasure<'_>| {
        let [item, holder, description, property] = named.names;
        let name = names::first_given([description, property, item, holder]).unwrap_or("value");
        let other = || {
            units::angle(named.measure)
                .map(f64::to_degrees)
                .or_else(|_| units::number(named.measure))
        };
        Ok((
            name.to_owned(),
            if named.is_length() {
                units::length(named.measure)?
            } else {
                other()?
            },
        ))
    };
    measures(indicator, |_| true)?
        .into_iter()
        .map(value)
        .collect()
}

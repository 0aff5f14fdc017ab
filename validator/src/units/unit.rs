//! One unit, reduced to a scale and its dimensions.

use std::fmt;

use stepwright_schemas::types::{SiPrefix, SiUnitName};
use stepwright_schemas::{Instance, entities::*};

use super::number;
use crate::fault::{Fault, Result};

/// Units are defined through a few others at most, so a longer chain is a cycle.
const MAX_DEPTH: u8 = 8;
/// Keeps the work for nested derived units small.
const MAX_FACTORS: u16 = 256;

/// The exponents of length, mass, time, plane angle, and of all other quantities together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dimensions([f64; 5]);

impl Dimensions {
    pub(crate) const NONE: Self = Self([0.0; 5]);
    pub(crate) const LENGTH: Self = Self::length(1.0);
    pub(crate) const DENSITY: Self = Self([-3.0, 1.0, 0.0, 0.0, 0.0]);
    pub(crate) const ANGLE: Self = Self([0.0, 0.0, 0.0, 1.0, 0.0]);
    const MASS: Self = Self([0.0, 1.0, 0.0, 0.0, 0.0]);
    const TIME: Self = Self([0.0, 0.0, 1.0, 0.0, 0.0]);
    const FORCE: Self = Self([1.0, 1.0, -2.0, 0.0, 0.0]);
    const OTHER: Self = Self([0.0, 0.0, 0.0, 0.0, 1.0]);

    pub(crate) const fn length(power: f64) -> Self {
        Self([power, 0.0, 0.0, 0.0, 0.0])
    }
}

impl fmt::Display for Dimensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [length, mass, time, angle, other] = self.0;
        let named = [
            ("mass", mass),
            ("length", length),
            ("time", time),
            ("angle", angle),
            ("another quantity", other),
        ];
        let factors: Vec<_> = named
            .into_iter()
            .filter(|&(_, power)| power != 0.0)
            .map(|(name, power)| {
                if power == 1.0 {
                    name.to_owned()
                } else {
                    format!("{name}^{power}")
                }
            })
            .collect();
        if factors.is_empty() {
            return f.write_str("a plain number");
        }
        f.write_str(&factors.join(" * "))
    }
}

/// A unit as a multiple of millimetres, kilograms, seconds and radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) scale: f64,
    pub(crate) dimensions: Dimensions,
}

impl Unit {
    const ONE: Self = Self::new(1.0, Dimensions::NONE);

    const fn new(scale: f64, dimensions: Dimensions) -> Self {
        Self { scale, dimensions }
    }

    /// Reads an SI, conversion-based or derived unit.
    pub(crate) fn of(unit: Instance<'_>) -> Result<Self> {
        let reduced = reduce(unit, 0, &mut 0)?;
        if reduced.scale.is_normal() && reduced.scale > 0.0 {
            Ok(reduced)
        } else {
            Err(Fault::at(
                unit,
                "has a conversion factor that is not a positive number",
            ))
        }
    }

    /// The unit that a measure is given in.
    pub(crate) fn of_measure(measure: MeasureWithUnit<'_>) -> Result<Self> {
        Self::of(unit_of(measure)?)
    }

    fn times(self, factor: Self, power: f64) -> Self {
        let mut dimensions = self.dimensions;
        for (sum, exponent) in dimensions.0.iter_mut().zip(factor.dimensions.0) {
            *sum += exponent * power;
        }
        Self::new(self.scale * factor.scale.powf(power), dimensions)
    }
}

fn unit_of(measure: MeasureWithUnit<'_>) -> Result<Instance<'_>> {
    let unit = measure.unit_component()?.instance();
    unit.ok_or_else(|| Fault::at(measure.instance(), "has no unit"))
}

fn reduce(unit: Instance<'_>, depth: u8, factors: &mut u16) -> Result<Unit> {
    *factors += 1;
    if depth > MAX_DEPTH || *factors > MAX_FACTORS {
        return Err(Fault::at(
            unit,
            "is defined through itself, or through too many units",
        ));
    }
    if let Some(si) = unit.cast::<SiUnit>() {
        let (base, dimensions) = si_base(si.name()?);
        let exponent = si.prefix()?.map_or(Some(0), si_exponent);
        let exponent = exponent.ok_or_else(|| Fault::at(unit, "has an unknown prefix"))?;
        return Ok(Unit::new(10f64.powi(base + exponent), dimensions));
    }
    if let Some(converted) = unit.cast::<ConversionBasedUnit>() {
        let factor = converted.conversion_factor()?;
        let base = reduce(unit_of(factor)?, depth + 1, factors)?;
        return Ok(exact_degree(Unit::new(
            base.scale * number(factor)?,
            base.dimensions,
        )));
    }
    if let Some(derived) = unit.cast::<DerivedUnit>() {
        return derived
            .elements()?
            .iter()
            .try_fold(Unit::ONE, |product, element| {
                let element = element?;
                let factor = reduce(element.unit()?.instance(), depth + 1, factors)?;
                Ok(product.times(factor, element.exponent()?))
            });
    }
    plain_number(unit.require::<NamedUnit>()?)
}

/// A unit that is tied to no SI unit has a size only if it has no dimensions.
fn plain_number(unit: NamedUnit<'_>) -> Result<Unit> {
    let of = unit.dimensions()?;
    let exponents = [
        of.length_exponent()?,
        of.mass_exponent()?,
        of.time_exponent()?,
    ];
    if exponents == [0.0; 3] && !unit.is::<PlaneAngleUnit>() && !unit.is::<LengthUnit>() {
        Ok(Unit::ONE)
    } else {
        Err(Fault::at(
            unit.instance(),
            "has no conversion to an SI unit",
        ))
    }
}

/// Files round the size of a degree, which would leave an arc of 360 degrees open or overlapping.
fn exact_degree(unit: Unit) -> Unit {
    let degree = 1f64.to_radians();
    let is_degree =
        unit.dimensions == Dimensions::ANGLE && (unit.scale / degree - 1.0).abs() < 1e-3;
    if is_degree {
        Unit::new(degree, unit.dimensions)
    } else {
        unit
    }
}

/// The power of ten that an SI unit is of our own, and its dimensions.
fn si_base(name: SiUnitName) -> (i32, Dimensions) {
    match name {
        SiUnitName::Metre => (3, Dimensions::LENGTH),
        SiUnitName::Gram => (-3, Dimensions::MASS),
        SiUnitName::Second => (0, Dimensions::TIME),
        SiUnitName::Radian => (0, Dimensions::ANGLE),
        SiUnitName::Newton => (3, Dimensions::FORCE),
        _ => (0, Dimensions::OTHER),
    }
}

fn si_exponent(prefix: SiPrefix) -> Option<i32> {
    Some(match prefix {
        SiPrefix::Exa => 18,
        SiPrefix::Peta => 15,
        SiPrefix::Tera => 12,
        SiPrefix::Giga => 9,
        SiPrefix::Mega => 6,
        SiPrefix::Kilo => 3,
        SiPrefix::Hecto => 2,
        SiPrefix::Deca => 1,
        SiPrefix::Deci => -1,
        SiPrefix::Centi => -2,
        SiPrefix::Milli => -3,
        SiPrefix::Micro => -6,
        SiPrefix::Nano => -9,
        SiPrefix::Pico => -12,
        SiPrefix::Femto => -15,
        SiPrefix::Atto => -18,
        _ => return None,
    })
}

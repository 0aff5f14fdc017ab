//! Reads the named values of a property.

use stepwright_schemas::Instance;
use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::MeasureValue;

use crate::campaign::Triple;
use crate::error::{Error, Result};

pub(super) type Property<'m> = PropertyDefinition<'m, Ap209>;
type Item<'m> = RepresentationItem<'m, Ap209>;

/// What the representations of one property hold.
pub(super) struct Values<'m> {
    owner: Instance<'m, Ap209>,
    items: Vec<Item<'m>>,
    /// An element is a representation too, so a property can point straight at one.
    pub(super) element: Option<ElementRepresentation<'m, Ap209>>,
}

impl<'m> Values<'m> {
    pub(super) fn of(property: Property<'m>) -> Result<Self> {
        let mut values = Self {
            owner: property.instance(),
            items: Vec::new(),
            element: None,
        };
        for link in property.used_in(PropertyDefinitionRepresentation::DEFINITION) {
            let representation = link?.used_representation()?;
            match representation.cast::<ElementRepresentation>() {
                Some(element) => values.element = Some(element),
                None => values.items.extend(representation.items()?.to_vec()?),
            }
        }
        Ok(values)
    }

    fn item(&self, name: &str) -> Result<Option<Item<'m>>> {
        for &item in &self.items {
            if item.name()? == name {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    pub(super) fn required(&self, name: &str) -> Result<Item<'m>> {
        self.item(name)?
            .ok_or_else(|| Error::lacks(self.owner, format!("item `{name}`")))
    }

    pub(super) fn required_text(&self, name: &str) -> Result<String> {
        text_of(self.required(name)?)
    }

    pub(super) fn text(&self, name: &str) -> Result<Option<String>> {
        self.item(name)?.map(text_of).transpose()
    }

    pub(super) fn integer(&self, name: &str) -> Result<Option<i64>> {
        let read = |item: Item<'_>| Ok(item.require::<IntegerRepresentationItem>()?.the_value()?);
        self.item(name)?.map(read).transpose()
    }

    pub(super) fn real(&self, name: &str) -> Result<Option<f64>> {
        let read = |item: Item<'_>| Ok(item.require::<RealRepresentationItem>()?.the_value()?);
        self.item(name)?.map(read).transpose()
    }

    pub(super) fn frequency(&self, name: &str) -> Result<Option<f64>> {
        let read = |item: Item<'_>| match item
            .require::<MeasureRepresentationItem>()?
            .value_component()?
        {
            MeasureValue::FrequencyMeasure(hertz) => Ok(hertz.0),
            _ => Err(Error::lacks(item.instance(), "frequency")),
        };
        self.item(name)?.map(read).transpose()
    }
}

fn text_of(item: Item<'_>) -> Result<String> {
    Ok(item
        .require::<DescriptiveRepresentationItem>()?
        .description()?
        .to_owned())
}

pub(crate) fn point_of(point: CartesianPoint<'_, Ap209>) -> Result<Triple> {
    match point.coordinates()?.to_vec()?[..] {
        [x, y, z] => Ok([x.0, y.0, z.0]),
        _ => Err(Error::lacks(point.instance(), "three coordinates")),
    }
}

pub(crate) fn direction_of(direction: Direction<'_, Ap209>) -> Result<Triple> {
    let ratios = direction.direction_ratios()?.to_vec()?.try_into();
    ratios.map_err(|_| Error::lacks(direction.instance(), "three ratios"))
}

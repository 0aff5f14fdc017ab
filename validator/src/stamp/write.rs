//! The instances that hold new values.

use rustc_hash::FxHashMap;
use stepwright_schemas::editions::{AnyEdition, Composites, SinceAp242e2};
use stepwright_schemas::runtime::Disagreement;
use stepwright_schemas::{BuildError, Choice, Editor, Model, Ref, entities::*, types::*};

use super::digits::{magnitude, rounded};
use super::place::{Host, Space};
use super::plan::{Addition, Edits};
use crate::catalogue::Property;
use crate::value::{Computed, Kind, Value};

type Built<T> = Result<Ref<T>, BuildError>;
type Item = RepresentationItem<'static>;

pub(super) fn apply(model: &mut Model, edits: &Edits) -> Result<(), BuildError> {
    let has_integer_items = match model.disagreement() {
        // AP203 edition 1 is read as edition 2, but lacks them.
        Some(Disagreement::Nearest { .. }) => false,
        Some(Disagreement::Content { declared, .. }) => declared.name() != "ap214",
        _ => true,
    };
    let mut writer = Writer {
        editor: model.edit(),
        has_integer_items,
        powers: FxHashMap::default(),
    };
    for remainder in &edits.remainders {
        let values = writer.editor.add(NewRepresentation {
            name: remainder.name.clone(),
            items: remainder.items.clone(),
            context_of_items: remainder.context,
        })?;
        writer.link(remainder.definition, values)?;
    }
    edits
        .additions
        .iter()
        .try_for_each(|addition| writer.add(addition))
}

struct Writer<'m> {
    editor: Editor<'m, AnyEdition>,
    /// Whether the schema that the header declares may have them.
    has_integer_items: bool,
    /// The squares and cubes of length units that have been written.
    powers: FxHashMap<(u64, i32), Ref<DerivedUnit<'static>>>,
}

impl Writer<'_> {
    fn add(&mut self, addition: &Addition) -> Result<(), BuildError> {
        let mut items = Vec::new();
        // Open CASCADE ignores the items' names, and keeps the last point and area that it meets.
        // The catalogue lists those of solids first.
        for (row, computed) in addition.values.iter().rev() {
            items.extend(self.items(row, computed, addition.space)?);
        }
        let context_of_items = addition.space.context;
        let values = self.editor.add(NewRepresentation {
            name: String::new(),
            items,
            context_of_items,
        })?;
        for &host in &addition.hosts {
            let definition = self.definition(host, addition.practice.property_name())?;
            self.link(definition, values)?;
        }
        Ok(())
    }

    fn link(
        &mut self,
        definition: Ref<PropertyDefinition<'static>>,
        values: Ref<Representation<'static>>,
    ) -> Built<PropertyDefinitionRepresentation<'static>> {
        self.editor.add(NewPropertyDefinitionRepresentation {
            definition: Choice::of(definition),
            used_representation: values,
        })
    }

    fn definition(&mut self, host: Host, name: &str) -> Built<PropertyDefinition<'static>> {
        // AP203 edition 1 demands a description.
        let (name, description) = (name.to_owned(), Some(String::new()));
        let definition = match host {
            Host::Definition(definition) => {
                // It may name one of the values that it now holds together.
                self.editor
                    .set(definition, PropertyDefinition::DESCRIPTION, description)?;
                return Ok(definition);
            }
            Host::Product(product) => Choice::of(product),
            Host::Shape(shape) => Choice::of(shape),
            Host::Usage(usage) => Choice::of(usage),
            Host::Rosette(usage) => {
                let definition = Choice::of(usage);
                return self.since_ap242e2()?.add(NewPropertyDefinition {
                    name,
                    description,
                    definition,
                });
            }
            Host::BareRosette {
                definition,
                basis,
                item,
            } => {
                let usage = self
                    .since_ap242e2()?
                    .add(NewItemIdentifiedRepresentationUsage {
                        name: String::new(),
                        description: None,
                        definition: Choice::of(definition),
                        used_representation: basis,
                        identified_item: Choice::of(item),
                    })?;
                return self.definition(Host::Rosette(usage), &name);
            }
        };
        self.editor.add(NewPropertyDefinition {
            name,
            description,
            definition,
        })
    }

    fn since_ap242e2(&mut self) -> Result<Editor<'_, SinceAp242e2>, BuildError> {
        self.editor
            .edit_as()
            .ok_or(BuildError::NotSettable("property_definition.definition"))
    }

    fn items(
        &mut self,
        row: &Property,
        computed: &Computed,
        space: Space,
    ) -> Result<Vec<Ref<Item>>, BuildError> {
        let name = row.item.to_owned();
        let size = magnitude(computed) / space.millimetres;
        let point = |point: &[f64; 3]| NewCartesianPoint {
            name: row.item.to_owned(),
            coordinates: point
                .map(|x| LengthMeasure(rounded(x / space.millimetres, size)))
                .to_vec(),
        };
        Ok(vec![match &computed.value {
            Value::Count(count) => self.count(name, *count as f64)?,
            Value::Number(number) => self.measure(name, *number, row.kind, space)?,
            Value::Point(position) => self.editor.add(point(position))?.upcast(),
            Value::Points(corners) => {
                return corners
                    .iter()
                    .map(|corner| Ok(self.editor.add(point(corner))?.upcast()))
                    .collect();
            }
            Value::Text(text) => self.text(name, text)?,
            Value::List(names) => self.sequence(name, names)?,
        }])
    }

    /// Clause 4.10.1 of the geometric practice gives the two forms.
    fn count(&mut self, name: String, the_value: f64) -> Built<Item> {
        let has_integer_items = self.has_integer_items;
        if let Some(mut editor) = self
            .editor
            .edit_as::<Composites>()
            .filter(|_| has_integer_items)
        {
            return Ok(editor
                .add(NewIntegerRepresentationItem { name, the_value })?
                .upcast());
        }
        let value_component = MeasureValue::count_measure(the_value);
        Ok(self
            .editor
            .add(NewValueRepresentationItem {
                name,
                value_component,
            })?
            .upcast())
    }

    fn measure(&mut self, name: String, number: f64, kind: Kind, space: Space) -> Built<Item> {
        let in_units = |power| {
            let number = number / space.millimetres.powi(power);
            rounded(number, number.abs())
        };
        let (value_component, unit_component) = match kind {
            Kind::Volume => (
                MeasureValue::volume_measure(in_units(3)),
                Choice::of(self.power(space, 3)?),
            ),
            Kind::Area => (
                MeasureValue::area_measure(in_units(2)),
                Choice::of(self.power(space, 2)?),
            ),
            _ => (
                MeasureValue::length_measure(in_units(1)),
                Choice::of(space.unit),
            ),
        };
        Ok(self
            .editor
            .add(NewMeasureRepresentationItem {
                name,
                value_component,
                unit_component,
            })?
            .upcast())
    }

    fn power(&mut self, space: Space, exponent: i32) -> Built<DerivedUnit<'static>> {
        let key = (space.unit.id(), exponent);
        if let Some(&unit) = self.powers.get(&key) {
            return Ok(unit);
        }
        let element = self.editor.add(NewDerivedUnitElement {
            unit: space.unit,
            exponent: exponent.into(),
        })?;
        let unit = self.editor.add(NewDerivedUnit {
            elements: vec![element],
        })?;
        self.powers.insert(key, unit);
        Ok(unit)
    }

    fn text(&mut self, name: String, text: &str) -> Built<Item> {
        Ok(self
            .editor
            .add(NewDescriptiveRepresentationItem {
                name,
                description: text.to_owned(),
            })?
            .upcast())
    }

    fn sequence(&mut self, name: String, names: &[String]) -> Built<Item> {
        let members = names
            .iter()
            .map(|name| self.text("sequence name".to_owned(), name));
        let members = members.collect::<Result<_, _>>()?;
        if let Some(mut editor) = self.editor.edit_as::<Composites>() {
            let item_element = CompoundItemDefinition::list_representation_item(members);
            let row = NewRowRepresentationItem { name, item_element };
            return Ok(editor.add(row)?.upcast());
        }
        let item_element = CompoundItemDefinition::list_representation_item(members);
        Ok(self
            .editor
            .add(NewCompoundRepresentationItem { name, item_element })?
            .upcast())
    }
}

//! The small patterns that the mapping is made of: products, properties and their items.

use std::collections::BTreeMap;

use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{LengthMeasure, MeasureValue, SiUnitName, YearNumber, ZeroOrOne};
use stepwright_schemas::{Choice, Complex, Editor, Ref};

use super::names::STRUCTURAL_TEST;
use crate::campaign::Triple;
use crate::error::Result;

pub(super) type Version = Ref<ProductDefinitionFormation<'static>>;
pub(super) type Definition = Ref<ProductDefinition<'static>>;
pub(super) type Property = Ref<PropertyDefinition<'static>>;
pub(super) type Item = Ref<RepresentationItem<'static>>;
pub(super) type Context = Ref<RepresentationContext<'static>>;

pub(super) struct Writer<'m> {
    pub(super) editor: Editor<'m, Ap209>,
    /// For values that are not geometry.
    pub(super) plain_context: Context,
    product_context: Ref<ProductContext<'static>>,
    definition_context: Ref<ProductDefinitionContext<'static>>,
    categories: BTreeMap<&'static str, Vec<Ref<Product<'static>>>>,
    hertz: Option<Ref<FrequencyUnit<'static>>>,
}

impl<'m> Writer<'m> {
    pub(super) fn new(mut editor: Editor<'m, Ap209>) -> Result<Self> {
        let application = editor.add(NewApplicationContext {
            application: STRUCTURAL_TEST.into(),
        })?;
        editor.add(NewApplicationProtocolDefinition {
            status: "international standard".into(),
            application_interpreted_model_schema_name:
                "ap209_multidisciplinary_analysis_and_design".into(),
            application_protocol_year: YearNumber(2014),
            application,
        })?;
        Ok(Self {
            plain_context: editor.add(NewRepresentationContext {
                context_identifier: STRUCTURAL_TEST.into(),
                context_type: "properties".into(),
            })?,
            product_context: editor.add(NewProductContext {
                name: STRUCTURAL_TEST.into(),
                frame_of_reference: application,
                discipline_type: "mechanical".into(),
            })?,
            definition_context: editor.add(NewProductDefinitionContext {
                name: STRUCTURAL_TEST.into(),
                frame_of_reference: application,
                life_cycle_stage: "test".into(),
            })?,
            categories: BTreeMap::new(),
            hertz: None,
            editor,
        })
    }

    /// Lists every product in its category.
    pub(super) fn finish(mut self) -> Result<()> {
        for (name, products) in self.categories {
            self.editor.add(NewProductRelatedProductCategory {
                name: name.into(),
                description: None,
                products,
            })?;
        }
        Ok(())
    }

    /// A product with one version.
    pub(super) fn product(&mut self, category: &'static str, name: &str) -> Result<Version> {
        let members = self.categories.entry(category).or_default();
        let product = self.editor.add(NewProduct {
            id: format!("{category} {}", members.len() + 1),
            name: name.into(),
            description: None,
            frame_of_reference: vec![self.product_context],
        })?;
        members.push(product);
        Ok(self.editor.add(NewProductDefinitionFormation {
            id: "1".into(),
            description: None,
            of_product: product,
        })?)
    }

    pub(super) fn definition(
        &mut self,
        formation: Version,
        id: &str,
        description: Option<String>,
    ) -> Result<Definition> {
        let frame_of_reference = self.definition_context;
        Ok(self.editor.add(NewProductDefinition {
            id: id.into(),
            description,
            formation,
            frame_of_reference,
        })?)
    }

    pub(super) fn assemble(
        &mut self,
        role: &str,
        id: &str,
        whole: Definition,
        part: Definition,
    ) -> Result<()> {
        self.editor.add(NewNextAssemblyUsageOccurrence {
            id: id.into(),
            name: role.into(),
            description: None,
            relating_product_definition: Choice::of(whole),
            related_product_definition: Choice::of(part),
            reference_designator: Some(id.into()),
        })?;
        Ok(())
    }

    /// A property, with a representation of the same name if there are items.
    pub(super) fn property(
        &mut self,
        owner: Definition,
        name: &str,
        items: Vec<Item>,
        context: Context,
    ) -> Result<Property> {
        let property = NewPropertyDefinition {
            name: name.into(),
            description: None,
            definition: Choice::of(owner),
        };
        let property = self.editor.add(property)?;
        if !items.is_empty() {
            let values = self.editor.add(NewRepresentation {
                name: name.into(),
                items,
                context_of_items: context,
            })?;
            self.represent(property, values)?;
        }
        Ok(property)
    }

    pub(super) fn represent(
        &mut self,
        property: Property,
        by: Ref<Representation<'static>>,
    ) -> Result<()> {
        self.editor.add(NewPropertyDefinitionRepresentation {
            definition: Choice::of(property),
            used_representation: by,
        })?;
        Ok(())
    }

    pub(super) fn text(&mut self, name: &str, text: &str) -> Result<Item> {
        let item = NewDescriptiveRepresentationItem {
            name: name.into(),
            description: text.into(),
        };
        Ok(self.editor.add(item)?.upcast())
    }

    /// The supertype declares a NUMBER, which files hold as a real.
    pub(super) fn integer(&mut self, name: &str, the_value: f64) -> Result<Item> {
        Ok(self
            .editor
            .add(NewIntegerRepresentationItem {
                name: name.into(),
                the_value,
            })?
            .upcast())
    }

    pub(super) fn real(&mut self, name: &str, the_value: f64) -> Result<Item> {
        Ok(self
            .editor
            .add(NewRealRepresentationItem {
                name: name.into(),
                the_value,
            })?
            .upcast())
    }

    /// The data is also an item that gives its size, so that a representation can hold it.
    /// A `property_distribution_description` would break one of AP209's global rules.
    pub(super) fn listed_data(&mut self, name: &str, values: &[f64]) -> Result<Item> {
        let size = NewIntegerRepresentationItem {
            name: name.into(),
            the_value: values.len() as f64,
        };
        let data = NewListedRealData {
            index_base: ZeroOrOne(1),
            values: values.into(),
        };
        Ok(self.editor.add(Complex::of(size).and(data))?.upcast())
    }

    pub(super) fn point(
        &mut self,
        name: &str,
        point: Triple,
    ) -> Result<Ref<CartesianPoint<'static>>> {
        let coordinates = point.map(LengthMeasure).into();
        Ok(self.editor.add(NewCartesianPoint {
            name: name.into(),
            coordinates,
        })?)
    }

    pub(super) fn direction(
        &mut self,
        name: &str,
        ratios: Triple,
    ) -> Result<Ref<Direction<'static>>> {
        Ok(self.editor.add(NewDirection {
            name: name.into(),
            direction_ratios: ratios.into(),
        })?)
    }

    pub(super) fn frequency(&mut self, name: &str, hertz: f64) -> Result<Item> {
        let item = NewMeasureRepresentationItem {
            name: name.into(),
            value_component: MeasureValue::frequency_measure(hertz),
            unit_component: Choice::of(self.hertz()?.upcast::<DerivedUnit>()),
        };
        Ok(self.editor.add(item)?.upcast())
    }

    fn hertz(&mut self) -> Result<Ref<FrequencyUnit<'static>>> {
        if let Some(unit) = self.hertz {
            return Ok(unit);
        }
        let second = Complex::of(NewSiUnit {
            prefix: None,
            name: SiUnitName::Second,
        })
        .also::<TimeUnit>();
        let unit = self.editor.add(second)?.upcast();
        let elements = vec![self.editor.add(NewDerivedUnitElement {
            unit,
            exponent: -1.0,
        })?];
        Ok(*self
            .hertz
            .insert(self.editor.add(NewFrequencyUnit { elements })?))
    }
}

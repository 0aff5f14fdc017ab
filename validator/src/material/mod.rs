//! Materials and densities (material identification and density practice).

mod mass;
mod report;

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use stepwright_schemas::{Instance, entities::*};

pub(crate) use mass::{Mass, Weighting, mass};
pub(crate) use report::substance;

use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric::Node;
use crate::stored::representations;
use crate::{names, product, units};

const DENSITY_NAMES: [&str; 4] = [
    "density",
    "density measure",
    "density of part",
    "mass density",
];

/// What has been read and worked out for a file.
#[derive(Default)]
pub(crate) struct Materials<'m> {
    stated: RefCell<FxHashMap<u64, Result<Material>>>,
    masses: RefCell<FxHashMap<(Node<'m>, Weighting), Result<Mass>>>,
}

/// What something is made of. A sender may give a name, a density or both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Material {
    pub(crate) id: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) density: Option<Density>,
}

#[derive(Clone, Debug)]
pub(crate) struct Density {
    /// Kilograms per cubic millimetre, or why the file's number cannot be taken for that.
    pub(crate) value: Result<f64>,
    /// The file's number, whatever its unit.
    as_written: Option<f64>,
}

impl Material {
    fn is_given(&self) -> bool {
        self.id.is_some() || self.name.is_some() || self.density.is_some()
    }

    fn named(&mut self, id: &str, name: &str) {
        if self.id.is_none() && self.name.is_none() {
            let given = |text| names::first_given([text]).map(str::to_owned);
            (self.id, self.name) = (given(id), given(name));
        }
    }

    /// Takes what is still missing from the properties of a product, a shape or a shape aspect.
    fn read_properties(&mut self, owner: Instance<'_>) -> Result<()> {
        for property in owner.used_in(PropertyDefinition::DEFINITION) {
            let property = property?;
            let name = property.name().unwrap_or_default();
            // Only the practice's own form counts: a user attribute may be called anything.
            if !property.is::<MaterialProperty>() && !names::same(name, "material property") {
                continue;
            }
            let description = property.description().ok().flatten().unwrap_or_default();
            for representation in representations(property) {
                self.read_items(representation?, [name, description])?;
            }
        }
        for designation in owner.used_in(MaterialDesignation::DEFINITIONS) {
            let designation = designation?;
            self.named("", designation.name()?);
            for link in designation.used_in(MaterialDesignationCharacterization::DESIGNATION) {
                if let Some(held) = link?.property()?.cast::<PropertyDefinitionRepresentation>() {
                    self.read_items(held.used_representation()?, ["", ""])?;
                }
            }
        }
        Ok(())
    }

    /// The property's name and description may say what its items are, as may their holder's name.
    fn read_items(
        &mut self,
        representation: Representation<'_>,
        [name, description]: [&str; 2],
    ) -> Result<()> {
        let labels = [name, description, representation.name().unwrap_or_default()];
        let says_density = |label: &str| names::among(label, &DENSITY_NAMES);
        let items = representation.items()?;
        for item in items {
            let item = item?;
            if let Some(measure) = item.cast::<MeasureWithUnit>() {
                let is_density = says_density(item.name().unwrap_or_default())
                    || items.len() == 1 && labels.into_iter().any(says_density);
                if is_density && self.density.is_none() {
                    self.density = Some(Density::of(measure));
                }
            } else if labels
                .iter()
                .any(|label| names::same(label, "material name"))
            {
                // One exporter writes id and name as a single string, which leaves the item unreadable.
                let text = item
                    .cast::<DescriptiveRepresentationItem>()
                    .map(|text| text.description());
                self.named(
                    item.name().unwrap_or_default(),
                    text.and_then(Result::ok).unwrap_or_default(),
                );
            }
        }
        Ok(())
    }
}

impl Density {
    fn of(measure: MeasureWithUnit<'_>) -> Self {
        let positive = |density| {
            if density > 0.0 {
                Ok(density)
            } else {
                Err(Fault::at(measure.instance(), "is not a positive density"))
            }
        };
        Self {
            value: units::density(measure).and_then(positive),
            as_written: units::number(measure).ok(),
        }
    }
}

/// The material of a whole product: from its properties, or from the product that it is made from.
pub(crate) fn of_product(
    context: &Context<'_>,
    product: ProductDefinition<'_>,
) -> Result<Option<Material>> {
    let mut material = own(context, product)?;
    if let Some(stock) = raw_material(context, product)? {
        let named = stock.formation()?.of_product()?;
        material.named(named.id()?, named.name()?);
        material.density = material.density.or(own(context, stock)?.density);
    }
    Ok(material.is_given().then_some(material))
}

/// The materials that the sub-shapes of a product have of their own.
pub(crate) fn of_aspects(
    product: ProductDefinition<'_>,
) -> Result<Vec<(ShapeAspect<'_>, Material)>> {
    let mut found = Vec::new();
    for shape in product::shape_definitions(product.instance())? {
        for aspect in shape.used_in(ShapeAspect::OF_SHAPE) {
            let (aspect, mut material) = (aspect?, Material::default());
            material.read_properties(aspect.instance())?;
            found.extend(material.is_given().then_some((aspect, material)));
        }
    }
    Ok(found)
}

/// The density in kilograms per cubic millimetre that a material product, or a ply, states itself.
pub(crate) fn density(definition: ProductDefinition<'_>) -> Result<f64> {
    let density = read_own(definition)?.density;
    density.map_or_else(
        || {
            Err(Fault::absent(format_args!(
                "{} has no density",
                definition.instance()
            )))
        },
        |density| density.value,
    )
}

/// Remembered, since the search passes every part that is made from a material.
fn own(context: &Context<'_>, product: ProductDefinition<'_>) -> Result<Material> {
    let mut known = context.materials.stated.borrow_mut();
    known
        .entry(product.instance().id())
        .or_insert_with(|| read_own(product))
        .clone()
}

fn read_own(product: ProductDefinition<'_>) -> Result<Material> {
    let mut material = Material::default();
    material.read_properties(product.instance())?;
    for shape in product::shape_definitions(product.instance())? {
        material.read_properties(shape.instance())?;
    }
    Ok(material)
}

/// The preferred one of the materials that a product is made from. It may be made from a part too.
fn raw_material<'m>(
    context: &Context<'_>,
    product: ProductDefinition<'m>,
) -> Result<Option<ProductDefinition<'m>>> {
    let mut options = Vec::new();
    for link in product.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION) {
        if let Some(option) = link?.cast::<MakeFromUsageOption>()
            && let Some(stock) = option
                .related_product_definition()?
                .cast::<ProductDefinition>()
            && is_material(context, stock)?
        {
            options.push((option.ranking().unwrap_or(i64::MAX), stock));
        }
    }
    Ok(options
        .into_iter()
        .min_by_key(|option| option.0)
        .map(|option| option.1))
}

fn is_material(context: &Context<'_>, stock: ProductDefinition<'_>) -> Result<bool> {
    const CATEGORIES: [&str; 7] = [
        "raw material",
        "isotropic material",
        "anisotropic material",
        "filament assembly",
        "discontinuous fiber assembly",
        "stock core",
        "stock material",
    ];
    for category in stock
        .formation()?
        .of_product()?
        .used_in(ProductRelatedProductCategory::PRODUCTS)
    {
        if names::among(category?.name()?, &CATEGORIES) {
            return Ok(true);
        }
    }
    Ok(own(context, stock)?.density.is_some())
}

//! Materials and masses as reports give them.

use stepwright_schemas::entities::ProductDefinition;

use super::{Material, Weighting, mass, of_aspects, of_product};
use crate::context::Context;
use crate::fault::Result;
use crate::geometric::Node;
use crate::report::{self, Substance};

const CUBIC_MILLIMETRES_IN_A_CUBIC_METRE: f64 = 1e9;

/// Nothing, unless the product has a material or its children give it a mass or a faulty density.
/// No geometry is measured for a product without densities.
pub(crate) fn substance<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
) -> Option<Substance> {
    let materials = materials(product);
    let mass = materials
        .as_ref()
        .map_err(Into::into)
        .and_then(|_| mass(context, Node::of(product.instance()), Weighting::Density));
    let mut substance = Substance {
        materials: materials.unwrap_or_default(),
        ..Substance::default()
    };
    match mass {
        Ok(mass) if let Some(centre) = mass.centre() => {
            substance.mass = Some(mass.kilograms);
            substance.centre_of_gravity = Some(centre.into());
        }
        Err(fault) if !fault.is_absence() || !substance.materials.is_empty() => {
            substance.reason = Some(fault.to_string())
        }
        _ => {}
    }
    Some(substance).filter(|substance| *substance != Substance::default())
}

fn materials(product: ProductDefinition<'_>) -> Result<Vec<report::Material>> {
    let whole = of_product(product)?.map(|material| reported(material, None));
    let portions = of_aspects(product)?.into_iter();
    Ok(whole
        .into_iter()
        .chain(portions.map(|(aspect, material)| reported(material, Some(aspect.instance().id()))))
        .collect())
}

fn reported(material: Material, shape_aspect: Option<u64>) -> report::Material {
    let density = material.density.map(|density| density.value).transpose();
    report::Material {
        id: material.id,
        name: material.name,
        shape_aspect,
        reason: density.as_ref().err().map(ToString::to_string),
        density: density
            .ok()
            .flatten()
            .map(|density| density * CUBIC_MILLIMETRES_IN_A_CUBIC_METRE),
    }
}

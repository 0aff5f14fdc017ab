//! Materials and masses as reports give them.

use stepwright_schemas::entities::ProductDefinition;

use super::{Mass, Material, Weighting, mass, of_aspects, of_product};
use crate::context::Context;
use crate::fault::Result;
use crate::geometric::Node;
use crate::report::{self, Substance};

const CUBIC_MILLIMETRES_IN_A_CUBIC_METRE: f64 = 1e9;

/// Nothing, unless the product has a material or each solid in it has a density.
/// No geometry is measured for a product without densities.
pub(crate) fn substance<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
) -> Option<Substance> {
    let materials = match materials(context, product) {
        Ok(materials) => materials,
        Err(fault) => {
            return Some(Substance {
                reason: Some(fault.to_string()),
                ..Substance::default()
            });
        }
    };
    let weigh = |weighting| mass(context, Node::of(product.instance()), weighting);
    if materials.is_empty() && !weigh(Weighting::AsWritten).is_ok_and(|mass| mass.kilograms != 0.0)
    {
        return None;
    }
    let mass = weigh(Weighting::Density);
    let centre = mass.as_ref().ok().and_then(Mass::centre);
    Some(Substance {
        materials,
        mass: centre.and(mass.as_ref().ok()).map(|mass| mass.kilograms),
        centre_of_gravity: centre.map(Into::into),
        reason: mass.err().map(|fault| fault.to_string()),
    })
}

fn materials(
    context: &Context<'_>,
    product: ProductDefinition<'_>,
) -> Result<Vec<report::Material>> {
    let whole = of_product(context, product)?.map(|material| reported(material, None));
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

//! Mass and centre of gravity, from the volumes of solids and their densities.

use rustc_hash::FxHashMap;
use stepwright_geometry::{Measure, Point, Transform, Vector};
use stepwright_schemas::{Instance, entities::*};

use super::{Density, Material, of_aspects, of_product};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric::{Class, Group, Node, external, survey};

/// What volumes are multiplied by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Weighting {
    Density,
    /// The files' numbers with their units ignored. This gives no mass; it only explains failures.
    AsWritten,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mass {
    pub(crate) kilograms: f64,
    moment: Vector,
}

impl Mass {
    fn of(volume: Measure, density: f64) -> Self {
        let kilograms = volume.amount() * density;
        Self {
            kilograms,
            moment: volume
                .centroid()
                .map_or(Vector::zeros(), |centroid| centroid.coords * kilograms),
        }
    }

    pub(crate) fn centre(&self) -> Option<Point> {
        let centre = self.moment / self.kilograms;
        centre.iter().all(|x| x.is_finite()).then(|| centre.into())
    }

    fn add(&mut self, other: &Self, placement: &Transform) {
        if let Some(centre) = other.centre() {
            let kilograms = other.kilograms * placement.scale().powi(3);
            self.kilograms += kilograms;
            self.moment += placement.point(&centre).coords * kilograms;
        }
    }
}

/// The mass of the solids in a product or a usage. It is absent unless every one has a density.
pub(crate) fn mass<'m>(
    context: &Context<'m>,
    root: Node<'m>,
    weighting: Weighting,
) -> Result<Mass> {
    let known = |node| {
        context
            .materials
            .masses
            .borrow()
            .get(&(node, weighting))
            .cloned()
    };
    for node in survey::members_first(context, [root].into_iter(), |node| known(node).is_some()) {
        let mass = Scale::new(context, node, weighting).and_then(|scale| scale.weigh(&known));
        context
            .materials
            .masses
            .borrow_mut()
            .insert((node, weighting), mass);
    }
    known(root).unwrap_or_else(|| Err(survey::cycle(root)))
}

/// Weighs one node.
struct Scale<'a, 'm> {
    context: &'a Context<'m>,
    node: Node<'m>,
    weighting: Weighting,
    whole: Option<Density>,
    /// By the solid, or the mapped representation, that a shape aspect names.
    portions: FxHashMap<Instance<'m>, Option<Density>>,
}

impl<'a, 'm> Scale<'a, 'm> {
    fn new(context: &'a Context<'m>, node: Node<'m>, weighting: Weighting) -> Result<Self> {
        let mut scale = Self {
            context,
            node,
            weighting,
            whole: None,
            portions: FxHashMap::default(),
        };
        let Some(product) = node.instance.cast::<ProductDefinition>() else {
            return Ok(scale);
        };
        let whole = of_product(context, product)?.unwrap_or_default();
        for (aspect, material) in of_aspects(product)? {
            let group = survey::group(context, Node::of(aspect.instance()))?;
            let bodies = group.bodies.iter().map(|(body, _)| body.element.instance());
            for named in bodies.chain(group.members.iter().map(|member| member.node.instance)) {
                // Name and density may come on two aspects of one solid.
                let density = scale.portions.entry(named).or_default();
                *density = density.take().or_else(|| density_within(&material, &whole));
            }
        }
        scale.whole = whole.density;
        Ok(scale)
    }

    fn weigh(&self, known: &dyn Fn(Node<'m>) -> Option<Result<Mass>>) -> Result<Mass> {
        let group: &Group<'m> = &*survey::group(self.context, self.node)?;
        if let Some(reference) = &group.external {
            return match self.density(self.node.instance) {
                Err(fault) if fault.is_absence() => {
                    external::mass(self.context, reference, self.weighting)
                }
                density => Ok(Mass::of(self.volume(self.node)?, density?)),
            };
        }
        let mut total = Mass::default();
        for (body, placement) in group
            .bodies
            .iter()
            .filter(|(body, _)| body.class == Some(Class::Solids))
        {
            let density = self.density(body.element.instance())?;
            total.add(
                &Mass::of(
                    survey::body_sum(self.context, body, Class::Solids)?.measure,
                    density,
                ),
                placement,
            );
        }
        for member in &group.members {
            let mass = match known(member.node).unwrap_or_else(|| Err(survey::cycle(member.node))) {
                // Mapped geometry is of the product's own material.
                Err(fault)
                    if fault.is_absence() && !member.node.instance.is::<ProductDefinition>() =>
                {
                    let density = self.density(member.node.instance)?;
                    Mass::of(self.volume(member.node)?, density)
                }
                mass => mass?,
            };
            if mass.kilograms != 0.0 {
                total.add(&mass, member.placement.as_ref()?);
            }
        }
        Ok(total)
    }

    fn volume(&self, node: Node<'m>) -> Result<Measure> {
        Ok(survey::sum(self.context, node, Class::Solids)?.measure)
    }

    fn density(&self, of: Instance<'m>) -> Result<f64> {
        let absent = || Fault::absent(format_args!("{of} has no density"));
        let density = self
            .portions
            .get(&of)
            .unwrap_or(&self.whole)
            .as_ref()
            .ok_or_else(absent)?;
        match self.weighting {
            Weighting::Density => density.value.clone(),
            Weighting::AsWritten => density.as_written.ok_or_else(absent),
        }
    }
}

/// A sub-shape of another material does not take the density of the whole.
fn density_within(portion: &Material, whole: &Material) -> Option<Density> {
    let is_same = whole.id.is_none() && whole.name.is_none()
        || (&portion.id, &portion.name) == (&whole.id, &whole.name);
    portion
        .density
        .clone()
        .or_else(|| whole.density.clone().filter(|_| is_same))
}

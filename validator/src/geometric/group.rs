//! What a subject is made of: bodies of its own, and other subjects placed in it.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_geometry::Transform;
use stepwright_schemas::editions::Ap242;
use stepwright_schemas::{Instance, entities::*};

use super::sum::{Class, Converted};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::product::{self, Founded, Hidden, Occurrences, Reference, Usage};
use crate::shape::{self, Bevel, Element, Reader};
use crate::units::Units;

/// Something that has geometry: a product, a usage, a representation, a shape aspect or an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node<'m> {
    pub(crate) instance: Instance<'m>,
    pub(crate) counts_hidden: bool,
}

impl<'m> Node<'m> {
    /// Products leave out what is invisible; geometry that is named directly counts (clause 4.2).
    pub(crate) fn of(instance: Instance<'m>) -> Self {
        let is_product =
            instance.is::<ProductDefinition>() || instance.is::<NextAssemblyUsageOccurrence>();
        Self {
            instance,
            counts_hidden: !is_product,
        }
    }

    pub(crate) fn with_hidden(self) -> Self {
        Self {
            counts_hidden: true,
            ..self
        }
    }

    fn beside(self, instance: Instance<'m>) -> Self {
        Self { instance, ..self }
    }
}

/// An element, with what it takes to measure it.
#[derive(Clone, Copy)]
pub(crate) struct Body<'m> {
    pub(crate) element: Element<'m>,
    pub(crate) units: Units,
    /// The class that it counts in, besides that of facets.
    pub(crate) class: Option<Class>,
}

/// An item that stands in contexts with different units is different bodies.
pub(super) type BodyKey = (u64, [u64; 2]);

impl<'m> Body<'m> {
    pub(crate) fn new(element: Element<'m>, units: Units) -> Self {
        let class = match element {
            Element::Solid(_) => Some(Class::Solids),
            Element::Shell(_) | Element::Face(_) | Element::Surface(_) => Some(Class::Surfaces),
            Element::Curve(_) | Element::Edge(_) => Some(Class::Curves),
            Element::Point(_) => Some(Class::Points),
            Element::Tessellated(_) | Element::Mapped(_) => None,
        };
        Self {
            element,
            units,
            class,
        }
    }

    pub(super) fn convert(&self) -> Result<Converted<'m>> {
        Converted::read(&mut Reader::new(self.units), self.element)
    }

    pub(super) fn key(&self) -> BodyKey {
        (
            self.element.instance().id(),
            [self.units.length, self.units.angle].map(f64::to_bits),
        )
    }

    pub(super) fn is_in(&self, class: Class) -> bool {
        self.class == Some(class)
            || class == Class::Facets && matches!(self.element, Element::Tessellated(_))
    }
}

/// A node inside another.
pub(crate) struct Member<'m> {
    pub(crate) node: Node<'m>,
    /// A fault here matters only if the node has geometry.
    pub(crate) placement: Result<Transform>,
}

#[derive(Default)]
pub(crate) struct Group<'m> {
    pub(crate) bodies: Vec<(Body<'m>, Transform)>,
    pub(crate) members: Vec<Member<'m>>,
    /// Where its geometry is, if in another file.
    pub(crate) external: Option<Reference>,
}

impl<'m> Group<'m> {
    pub(super) fn of(context: &Context<'m>, node: Node<'m>) -> Result<Self> {
        let hidden = if node.counts_hidden {
            None
        } else {
            Some(product::hidden(context)?)
        };
        let hidden = hidden.filter(|hidden| !hidden.is_empty());
        let mut builder = Builder {
            context,
            node,
            hidden,
            seen: FxHashSet::default(),
            wholes: FxHashMap::default(),
            group: Self::default(),
        };
        if let Some(product) = node.instance.cast::<ProductDefinition>() {
            builder.product(product)?;
        } else if let Some(usage) = node.instance.cast::<NextAssemblyUsageOccurrence>() {
            builder.child(
                usage,
                &*product::occurrences(context, product::parent(usage)?)?,
            )?;
        } else if let Some(representation) = node.instance.cast::<Representation>() {
            builder.shapes(
                &product::founded_on(context, vec![representation])?,
                &Occurrences::default(),
            )?;
        } else {
            for selection in product::selections(node.instance)? {
                builder.items(selection.items, selection.units, Transform::identity())?;
            }
        }
        builder.group.let_meshes_stand_in();
        Ok(builder.group)
    }

    /// A tessellation beside exact geometry shows the same part again; alone, it is the part.
    fn let_meshes_stand_in(&mut self) {
        let has = |class| {
            self.bodies
                .iter()
                .any(|(body, _)| body.class == Some(class))
        };
        let (has_solids, has_surfaces) = (has(Class::Solids), has(Class::Surfaces));
        for (body, _) in &mut self.bodies {
            let Element::Tessellated(item) = body.element else {
                continue;
            };
            if item.is::<TessellatedSolid>() {
                body.class = (!has_solids).then_some(Class::Solids);
            } else if has_facets(item) {
                body.class = (!has_solids && !has_surfaces).then_some(Class::Surfaces);
            }
        }
    }
}

fn has_facets(item: TessellatedItem<'_, Ap242>) -> bool {
    item.is::<TessellatedShell>()
        || item.is::<TessellatedFace>()
        || item.is::<TessellatedSurfaceSet>()
        || item.is::<TessellatedGeometricSet>()
}

struct Builder<'a, 'm> {
    context: &'a Context<'m>,
    node: Node<'m>,
    hidden: Option<&'a Hidden>,
    seen: FxHashSet<u64>,
    wholes: FxHashMap<u64, Instance<'m>>,
    group: Group<'m>,
}

impl<'m> Builder<'_, 'm> {
    fn shows(&self, item: Instance<'m>) -> bool {
        !self.hidden.is_some_and(|hidden| hidden.contains(item))
    }

    fn product(&mut self, product: ProductDefinition<'m>) -> Result<()> {
        let occurrences = product::occurrences(self.context, product)?;
        self.shapes(&product::shapes(self.context, product)?, &occurrences)?;
        for occurrence in &occurrences.list {
            if occurrence
                .mapped
                .is_none_or(|item| self.shows(item.instance()))
            {
                self.child(occurrence.usage, &occurrences)?;
            }
        }
        // Datum points and curves may stand in the structure file beside the reference.
        let has_body =
            |(body, _): &(Body<'m>, _)| !matches!(body.class, Some(Class::Curves | Class::Points));
        if self.group.members.is_empty() && !self.group.bodies.iter().any(has_body) {
            self.group.external = product::reference(self.context, product)?;
            if self.group.external.is_some() {
                self.group.bodies.clear();
            }
        }
        Ok(())
    }

    fn child(&mut self, usage: Usage<'m>, occurrences: &Occurrences<'m>) -> Result<()> {
        let node = self.node.beside(product::child(usage)?.instance());
        self.group.members.push(Member {
            node,
            placement: occurrences.get(usage)?.placement.clone(),
        });
        Ok(())
    }

    fn shapes(&mut self, shapes: &[Founded<'m>], occurrences: &Occurrences<'m>) -> Result<()> {
        for &Founded {
            representation,
            placement,
        } in shapes
        {
            if !self.shows(representation.instance()) {
                continue;
            }
            if Bevel::of(representation)?.is_some() {
                return Err(Fault::at(
                    representation.instance(),
                    "is measured only as the core of a layup",
                ));
            }
            let mut items = shape::items(representation)?;
            items.retain(|item| {
                !item.is::<Placement>()
                    && !item
                        .cast::<MappedItem>()
                        .is_some_and(|item| occurrences.claims(item))
            });
            if !items.is_empty() {
                self.items(items, Units::of(representation)?, placement)?;
            }
        }
        Ok(())
    }

    fn items(
        &mut self,
        items: Vec<Instance<'m>>,
        units: Units,
        placement: Transform,
    ) -> Result<()> {
        for element in shape::elements_of(items, |item| Ok(self.shows(item)))? {
            if !self.seen.insert(element.instance().id()) {
                continue;
            }
            match element {
                Element::Mapped(item) => self.mapped(item, units, placement)?,
                Element::Shell(_) if self.hidden.is_some() => {
                    self.shell(element, units, placement)?
                }
                _ => self
                    .group
                    .bodies
                    .push((Body::new(element, units), placement)),
            }
        }
        Ok(())
    }

    /// The faces of a surface model can be hidden one by one.
    fn shell(&mut self, shell: Element<'m>, units: Units, placement: Transform) -> Result<()> {
        let faces = shape::faces(shell)?;
        let shown: Vec<_> = faces
            .iter()
            .filter(|face| self.shows(face.instance()))
            .map(|&face| Element::Face(face))
            .collect();
        let elements = if shown.len() == faces.len() {
            vec![shell]
        } else {
            shown
        };
        self.group.bodies.extend(
            elements
                .into_iter()
                .map(|element| (Body::new(element, units), placement)),
        );
        Ok(())
    }

    fn mapped(&mut self, item: MappedItem<'m>, units: Units, placement: Transform) -> Result<()> {
        let (source, step) = shape::mapping(item, units)?;
        let whole = self.whole(source)?;
        self.group.members.push(Member {
            node: self.node.beside(whole),
            placement: Ok(step.then(&placement)),
        });
        Ok(())
    }

    /// The shape of another product stands for that product, and so brings its children along.
    fn whole(&mut self, source: Representation<'m>) -> Result<Instance<'m>> {
        let source_id = source.instance().id();
        if let Some(&known) = self.wholes.get(&source_id) {
            return Ok(known);
        }
        let mut whole = source.instance();
        for owner in product::owners(source)? {
            let shapes = product::shapes(self.context, owner)?;
            let is_first = shapes
                .first()
                .is_some_and(|first| first.representation.instance() == whole);
            if is_first && owner.instance() != self.node.instance {
                whole = owner.instance();
            }
        }
        self.wholes.insert(source_id, whole);
        Ok(whole)
    }
}

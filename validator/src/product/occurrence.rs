//! Where the children of an assembly stand: by transformation, or by mapped item.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_geometry::Transform;
use stepwright_schemas::entities::*;

use super::{Founded, Usage, attached, child, shape_definitions, shapes, usages};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::shape;
use crate::units::{self, Units};

/// One child in its parent.
pub(crate) struct Occurrence<'m> {
    pub(crate) usage: Usage<'m>,
    /// From the child's coordinates to the parent's.
    pub(crate) placement: Result<Transform>,
    /// The item that places it, if one does.
    pub(crate) mapped: Option<MappedItem<'m>>,
}

/// The children of one product, in the file's order.
#[derive(Default)]
pub(crate) struct Occurrences<'m> {
    pub(crate) list: Vec<Occurrence<'m>>,
    places: FxHashMap<u64, usize>,
    claimed: FxHashSet<u64>,
}

impl<'m> Occurrences<'m> {
    pub(super) fn of(context: &Context<'m>, parent: ProductDefinition<'m>) -> Result<Self> {
        let mut occurrences = Self::default();
        let usages = usages(context, parent)?;
        if usages.is_empty() {
            return Ok(occurrences);
        }
        let mut parent = shapes(context, parent).and_then(|shapes| Parent::new(&shapes, &usages));
        for usage in usages {
            let placed = match &mut parent {
                Ok(parent) => parent.place(context, usage),
                Err(fault) => Err(fault.clone()),
            };
            let mapped = placed.as_ref().ok().and_then(|placed| placed.1);
            occurrences
                .claimed
                .extend(mapped.map(|item| item.instance().id()));
            occurrences
                .places
                .insert(usage.instance().id(), occurrences.list.len());
            occurrences.list.push(Occurrence {
                usage,
                placement: placed.map(|placed| placed.0),
                mapped,
            });
        }
        Ok(occurrences)
    }

    pub(crate) fn get(&self, usage: Usage<'m>) -> Result<&Occurrence<'m>> {
        let place = self.places.get(&usage.instance().id());
        place
            .and_then(|&place| self.list.get(place))
            .ok_or_else(|| Fault::at(usage.instance(), "is part of a layup, not of an assembly"))
    }

    /// Whether a mapped item of the parent's shape stands for a child, and so is not its own geometry.
    pub(crate) fn claims(&self, item: MappedItem<'m>) -> bool {
        self.claimed.contains(&item.instance().id())
    }
}

/// The shape that children are placed in.
struct Parent<'m> {
    frames: FxHashMap<u64, Transform>,
    context: Option<RepresentationContext<'m>>,
    /// The representation that holds each mapped item.
    holders: FxHashMap<u64, Founded<'m>>,
    /// The mapped items that no usage names, by their source; the file's first comes last.
    unnamed: FxHashMap<u64, Vec<MappedItem<'m>>>,
}

impl<'m> Parent<'m> {
    fn new(shapes: &[Founded<'m>], usages: &[Usage<'m>]) -> Result<Self> {
        let named = usages.iter().filter_map(|&usage| named_item(usage).ok()?);
        let named: FxHashSet<_> = named.map(|(item, _)| item.instance().id()).collect();
        let mut parent = Self {
            frames: FxHashMap::default(),
            context: shapes
                .first()
                .and_then(|first| first.representation.context_of_items().ok()),
            holders: FxHashMap::default(),
            unnamed: FxHashMap::default(),
        };
        for &founded in shapes.iter().rev() {
            parent
                .frames
                .insert(founded.representation.instance().id(), founded.placement);
            // An unreadable item is a fault of the parent's own geometry, and is reported there.
            let items = founded.representation.items()?.iter().rev().flatten();
            for item in items.filter_map(|item| item.cast::<MappedItem>()) {
                let id = item.instance().id();
                if parent.holders.insert(id, founded).is_none() && !named.contains(&id) {
                    let source = item.mapping_source()?.mapped_representation()?;
                    parent
                        .unnamed
                        .entry(source.instance().id())
                        .or_default()
                        .push(item);
                }
            }
        }
        Ok(parent)
    }

    fn place(
        &mut self,
        context: &Context<'m>,
        usage: Usage<'m>,
    ) -> Result<(Transform, Option<MappedItem<'m>>)> {
        if let Some(quantified) = usage.cast::<QuantifiedAssemblyComponentUsage>()
            && units::number(quantified.quantity()?)? != 1.0
        {
            return Err(Fault::at(
                usage.instance(),
                "stands for a quantity of children, which have no places of their own",
            ));
        }
        let child = shapes(context, child(usage)?)?;
        let mapped = match named_item(usage)? {
            Some((item, representation)) => Some((item, Some(representation))),
            None => self.take_unnamed(&child).map(|item| (item, None)),
        };
        // An exporter may write both for one child.
        let placement = match (relationship(usage)?, mapped) {
            (Some(link), _) => self.by_relationship(link, &child)?,
            (None, Some((item, named_in))) => self.by_item(item, named_in, &child)?,
            (None, None) => self
                .by_context(&child)
                .ok_or_else(|| Fault::at(usage.instance(), "has no placement"))?,
        };
        Ok((placement, mapped.map(|mapped| mapped.0)))
    }

    fn take_unnamed(&mut self, child: &[Founded<'m>]) -> Option<MappedItem<'m>> {
        child.iter().find_map(|founded| {
            self.unnamed
                .get_mut(&founded.representation.instance().id())?
                .pop()
        })
    }

    /// `rep_1` should be the child's, but exporters write both orders.
    fn by_relationship(
        &self,
        link: RepresentationRelationship<'m>,
        child: &[Founded<'m>],
    ) -> Result<Transform> {
        let [first, second] = shape::related(link)?;
        let forward = shape::transformation(link)?;
        let through = |from, step: Transform, to: Representation<'m>| {
            Some(
                frame_of(child, from)?
                    .inverse()
                    .then(&step)
                    .then(self.frames.get(&to.instance().id())?),
            )
        };
        let placement =
            through(first, forward, second).or_else(|| through(second, forward.inverse(), first));
        placement.ok_or_else(|| {
            Fault::at(
                link.instance(),
                "does not join the shapes of the child and its parent",
            )
        })
    }

    fn by_item(
        &self,
        item: MappedItem<'m>,
        named_in: Option<Representation<'m>>,
        child: &[Founded<'m>],
    ) -> Result<Transform> {
        let beside = named_in.map(|representation| Founded {
            representation,
            placement: Transform::identity(),
        });
        let strays = || {
            Fault::at(
                item.instance(),
                "does not map the child's shape into its parent's",
            )
        };
        let holder = self
            .holders
            .get(&item.instance().id())
            .copied()
            .or(beside)
            .ok_or_else(strays)?;
        let (source, step) = shape::mapping(item, Units::of(holder.representation)?)?;
        Ok(frame_of(child, source)
            .ok_or_else(strays)?
            .inverse()
            .then(&step)
            .then(&holder.placement))
    }

    /// Shapes that share a context are in the same coordinates.
    fn by_context(&self, child: &[Founded<'m>]) -> Option<Transform> {
        let context = child.first()?.representation.context_of_items().ok()?;
        (context.instance() == self.context?.instance()).then(Transform::identity)
    }
}

fn frame_of(shapes: &[Founded<'_>], representation: Representation<'_>) -> Option<Transform> {
    let id = representation.instance().id();
    shapes
        .iter()
        .find(|founded| founded.representation.instance().id() == id)
        .map(|founded| founded.placement)
}

fn relationship(usage: Usage<'_>) -> Result<Option<RepresentationRelationship<'_>>> {
    for shape in shape_definitions(usage.instance())? {
        if let Some(link) = shape
            .used_in(ContextDependentShapeRepresentation::REPRESENTED_PRODUCT_RELATION)
            .next()
        {
            return Ok(Some(*link?.representation_relation()?));
        }
    }
    Ok(None)
}

/// The mapped item in a usage's own shape, and that shape.
fn named_item(usage: Usage<'_>) -> Result<Option<(MappedItem<'_>, Representation<'_>)>> {
    for representation in attached(usage.instance())? {
        let items = shape::items(representation)?;
        let mut mapped = items.iter().filter_map(|item| item.cast::<MappedItem>());
        if let (Some(item), None) = (mapped.next(), mapped.next()) {
            return Ok(Some((item, representation)));
        }
    }
    Ok(None)
}

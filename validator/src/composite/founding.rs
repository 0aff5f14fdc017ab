//! Where each representation of a layup lies in its part (composite materials practice, clause 5).

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_geometry::Transform;
use stepwright_schemas::editions::Composites;
use stepwright_schemas::{Model, entities::*};

use crate::fault::{Fault, Result};
use crate::layup::{Layup, features};
use crate::shape;

/// Transformations to the part's coordinates.
///
/// A representation that a transformation ties to a placed one goes where that says. Any other
/// goes with the rest of its context, and contexts that nothing relates are taken to coincide.
#[derive(Default)]
pub(super) struct Founding {
    representations: FxHashMap<u64, Result<Transform>>,
    contexts: FxHashMap<u64, Result<Transform>>,
}

/// The transformations of a file, as a graph of representations.
#[derive(Default)]
struct Graph<'m> {
    /// Each link, its other end, and whether that end is `rep_1`.
    links: FxHashMap<u64, Vec<(RepresentationRelationship<'m>, Representation<'m>, bool)>>,
    ends: Vec<[Representation<'m>; 2]>,
}

impl Founding {
    pub(super) fn of(model: &Model, layup: &Layup<'_>) -> Self {
        let mut founding = Self::default();
        if !layup.constituents.is_empty() {
            let shapes = layup
                .top_parts()
                .flat_map(|part| features(part.named.definition).unwrap_or_default());
            let anchors = shapes
                .filter(|feature| feature.name.is_empty())
                .map(|feature| feature.component.representation);
            founding.spread(&Graph::of(model), anchors.collect());
        }
        founding
    }

    pub(super) fn place(&self, representation: Representation<'_>) -> Result<Transform> {
        self.known(representation)
            .unwrap_or(Ok(Transform::identity()))
    }

    /// Places a component of the shape that `whole` defines.
    pub(super) fn place_within(
        &self,
        component: Representation<'_>,
        whole: Representation<'_>,
    ) -> Result<Transform> {
        let has_own = self.representations.contains_key(&id(component))
            || context(component) != context(whole);
        has_own
            .then(|| self.known(component))
            .flatten()
            .unwrap_or_else(|| self.place(whole))
    }

    fn known(&self, representation: Representation<'_>) -> Option<Result<Transform>> {
        let own = self.representations.get(&id(representation));
        own.or_else(|| self.contexts.get(&context(representation)?))
            .cloned()
    }

    fn spread<'m>(&mut self, graph: &Graph<'m>, anchors: Vec<Representation<'m>>) {
        let moved_in_place: FxHashSet<_> = graph
            .ends
            .iter()
            .filter(|[from, to]| context(*from) == context(*to))
            .map(|[from, _]| id(*from))
            .collect();
        let mut by_context = FxHashMap::<_, Vec<_>>::default();
        for &end in graph
            .ends
            .iter()
            .flatten()
            .filter(|&&end| !moved_in_place.contains(&id(end)))
        {
            by_context.entry(context(end)).or_default().push(end);
        }
        // Where no part's shape anchors them, what is placed in nothing else stays put.
        let placed_in_another: FxHashSet<_> =
            graph.ends.iter().map(|[from, _]| id(*from)).collect();
        let mut roots = graph
            .ends
            .iter()
            .map(|&[_, to]| to)
            .filter(|&to| !placed_in_another.contains(&id(to)));

        let at_rest = |representation| (representation, Ok(Transform::identity()));
        let mut tied: VecDeque<_> = anchors.into_iter().map(at_rest).collect();
        let mut alongside = VecDeque::new();
        while let Some((next, placement)) = tied
            .pop_front()
            .or_else(|| alongside.pop_front())
            .or_else(|| roots.next().map(at_rest))
        {
            if self.representations.contains_key(&id(next)) {
                continue;
            }
            for &(link, other, is_source) in graph.links.get(&id(next)).into_iter().flatten() {
                let step = shape::transformation(link)
                    .map(|step| if is_source { step } else { step.inverse() });
                tied.push_back((
                    other,
                    step.and_then(|step| Ok(step.then(placement.as_ref()?))),
                ));
            }
            let neighbours = by_context.remove(&context(next)).unwrap_or_default();
            alongside.extend(
                neighbours
                    .into_iter()
                    .map(|neighbour| (neighbour, placement.clone())),
            );
            if let Some(context) = context(next) {
                self.contexts
                    .entry(context)
                    .or_insert_with(|| placement.clone());
            }
            self.representations.insert(id(next), placement);
        }
        for &end in graph.ends.iter().flatten() {
            let fault = || {
                Err(Fault::at(
                    end.instance(),
                    "is placed by a cycle of transformations",
                ))
            };
            self.representations.entry(id(end)).or_insert_with(fault);
        }
    }
}

impl<'m> Graph<'m> {
    fn of(model: &'m Model) -> Self {
        let mut graph = Self::default();
        for link in model
            .all::<RepresentationRelationshipWithTransformation>()
            .filter(|&link| is_placement(link))
        {
            // A link that cannot be read is a fault of the shapes that it touches.
            if let Ok([from, to]) = shape::related(*link) {
                graph
                    .links
                    .entry(id(to))
                    .or_default()
                    .push((*link, from, true));
                graph
                    .links
                    .entry(id(from))
                    .or_default()
                    .push((*link, to, false));
                graph.ends.push([from, to]);
            }
        }
        graph
    }
}

/// Flat patterns and ply angles are written with transformations too.
fn is_placement(link: RepresentationRelationshipWithTransformation<'_>) -> bool {
    let operator = link
        .transformation_operator()
        .ok()
        .and_then(|operator| operator.instance());
    !link
        .read_as::<Composites>()
        .is::<FlatPatternPlyRepresentationRelationship>()
        && !operator.is_some_and(|operator| {
            operator
                .read_as::<Composites>()
                .is::<TransformationWithDerivedAngle>()
        })
}

fn id(representation: Representation<'_>) -> u64 {
    representation.instance().id()
}

fn context(representation: Representation<'_>) -> Option<u64> {
    Some(representation.context_of_items().ok()?.instance().id())
}

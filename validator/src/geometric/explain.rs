//! The mistakes that exporters are known to make, each tried against a stored value that failed.

use stepwright_geometry::{Point, Transform};
use stepwright_schemas::{Instance, entities::*};

use super::extent::Enclosing;
use super::quantity::bounding_box;
use super::{Class, Node, Quantity, subject, survey};
use crate::catalogue::{Failure, Method};
use crate::context::Context;
use crate::material::{self, Weighting};
use crate::product;
use crate::subject::{Subject, product_name};
use crate::value::{Computed, Value};

/// How many other items or placements are tried, so that many failures stay cheap.
const CANDIDATES: usize = 64;

pub(crate) fn explain<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    failure: &Failure<'_>,
) -> Option<String> {
    let Method::Shape(quantity) = failure.property.method else {
        return None;
    };
    let case = Case {
        context,
        node: Node::of(subject.instance),
        quantity,
        failure,
    };
    (case.invisible_items())
        .or_else(|| case.other_rule())
        .or_else(|| case.density_weighted())
        .or_else(|| case.other_coordinates())
        .or_else(|| case.wrong_item())
}

struct Case<'a, 'm> {
    context: &'a Context<'m>,
    node: Node<'m>,
    quantity: Quantity,
    failure: &'a Failure<'a>,
}

impl<'m> Case<'_, 'm> {
    fn fits(&self, quantity: Quantity, node: Node<'m>) -> bool {
        quantity
            .compute(self.context, node)
            .is_ok_and(|other| (self.failure.agrees_with)(&other))
    }

    fn fits_point(&self, point: Point) -> bool {
        (self.failure.agrees_with)(&Computed {
            value: Value::Point(point.into()),
            ..self.failure.computed.clone()
        })
    }

    fn invisible_items(&self) -> Option<String> {
        product::hidden(self.context)
            .ok()
            .filter(|hidden| !hidden.is_empty())?;
        let other = Node {
            counts_hidden: !self.node.counts_hidden,
            ..self.node
        };
        let cause = if other.counts_hidden {
            "the stored value counts invisible items, which clause 4.2 leaves out"
        } else {
            "the stored value leaves out invisible items of the geometry that it names"
        };
        self.fits(self.quantity, other).then(|| cause.to_owned())
    }

    /// The stored value is right for a neighbouring property of the same subject.
    fn other_rule(&self) -> Option<String> {
        let cause = match self.quantity {
            Quantity::Area if self.fits(Quantity::WettedArea, self.node) => {
                "the stored value is the wetted area, without the voids"
            }
            Quantity::WettedArea if self.fits(Quantity::Area, self.node) => {
                "the stored value is the whole area, with the voids"
            }
            Quantity::Area if self.fits_area_of_all() => {
                "the stored value adds the independent surfaces to the solids"
            }
            Quantity::Box if self.fits_box_without_points() => {
                "the stored box leaves out the independent points"
            }
            _ => return None,
        };
        Some(cause.to_owned())
    }

    fn fits_area_of_all(&self) -> bool {
        let sum = |class| survey::sum(self.context, self.node, class).ok();
        sum(Class::Solids)
            .zip(sum(Class::Surfaces))
            .is_some_and(|(solids, surfaces)| {
                let area = solids.area + surfaces.measure;
                (self.failure.agrees_with)(&Computed::number(area.amount(), area.error()))
            })
    }

    fn fits_box_without_points(&self) -> bool {
        bounding_box(self.context, self.node, Enclosing::AllButPoints)
            .is_ok_and(|other| (self.failure.agrees_with)(&other))
    }

    /// A sender weighs by the numbers that it wrote, whatever unit it put on them.
    fn density_weighted(&self) -> Option<String> {
        let fits = |weighting| {
            let centre = material::mass(self.context, self.node, weighting)
                .ok()
                .and_then(|mass| mass.centre());
            centre.is_some_and(|centre| self.fits_point(centre))
        };
        (self.quantity == Quantity::Centroid(Class::Solids) && (fits(Weighting::Density) || fits(Weighting::AsWritten)))
            .then(|| "the stored point is the centre of gravity, weighted by density, not the centre of volume".to_owned())
    }

    fn other_coordinates(&self) -> Option<String> {
        let Value::Point(centroid) = self.failure.computed.value else {
            return None;
        };
        let mut start = product::behind(self.node.instance)?;
        if let Some(usage) = self.node.instance.cast::<NextAssemblyUsageOccurrence>() {
            if self.fits(self.quantity, Node::of(start.instance())) {
                return Some(
                    "the stored point is in the child's own coordinates, not in its parent's"
                        .to_owned(),
                );
            }
            start = product::parent(usage).ok()?;
        }
        let mut places = self.ancestors(start).into_iter().skip(1);
        let (ancestor, _) =
            places.find(|(_, placement)| self.fits_point(placement.point(&centroid.into())))?;
        Some(format!(
            "the stored point is in the coordinates of the parent assembly '{}'",
            product_name(ancestor)
        ))
    }

    /// The product and the assemblies above it, nearest first, with the way into each.
    fn ancestors(&self, product: ProductDefinition<'m>) -> Vec<(ProductDefinition<'m>, Transform)> {
        let mut found = vec![(product, Transform::identity())];
        let mut next = 0;
        while let Some(&(child, so_far)) = found.get(next) {
            next += 1;
            let step = |&usage| {
                let parent = product::parent(usage).ok()?;
                let siblings = product::occurrences(self.context, parent).ok()?;
                let placement = siblings.get(usage).ok()?.placement.as_ref().ok()?;
                Some((parent, so_far.then(placement)))
            };
            let uses = product::uses(self.context, child).unwrap_or_default();
            found.extend(uses.iter().filter_map(step).take(CANDIDATES - found.len()));
        }
        found
    }

    fn wrong_item(&self) -> Option<String> {
        if matches!(self.quantity, Quantity::Count(_)) {
            return None;
        }
        let mut others = self
            .neighbours()
            .into_iter()
            .filter(|&other| other != self.node.instance);
        let other = others.find(|&other| {
            self.is_cheap(Node::of(other)) && self.fits(self.quantity, Node::of(other))
        })?;
        let name = match subject(self.context, other) {
            Ok(subject) if other.is::<ProductDefinition>() => subject.to_string(),
            _ => other.to_string(),
        };
        Some(format!(
            "the stored value is that of {name}, so it may be hung on the wrong item"
        ))
    }

    /// An oblique box has to be measured anew, which is too much to do on a guess.
    fn is_cheap(&self, node: Node<'m>) -> bool {
        match self.quantity {
            Quantity::Box => survey::extent(self.context, node).is_exact(),
            quantity => quantity != Quantity::FacetBox,
        }
    }

    /// The subject's product, what that is made of, and then the same for its parent.
    fn neighbours(&self) -> Vec<Instance<'m>> {
        let Some(product) = product::behind(self.node.instance) else {
            return Vec::new();
        };
        let (mut found, mut next) = (Vec::new(), 0);
        for (root, _) in self.ancestors(product).into_iter().take(2) {
            found.push(root.instance());
            while let Some(&owner) = found.get(next) {
                next += 1;
                let group = owner
                    .is::<ProductDefinition>()
                    .then(|| survey::group(self.context, Node::of(owner)));
                let Some(Ok(group)) = group else { continue };
                let bodies = group.bodies.iter().map(|(body, _)| body.element.instance());
                let members = group.members.iter().map(|member| member.node.instance);
                for other in members
                    .chain(bodies.filter(|_| owner == product.instance()))
                    .take(CANDIDATES)
                {
                    if found.len() < CANDIDATES && !found.contains(&other) {
                        found.push(other);
                    }
                }
            }
        }
        found
    }
}

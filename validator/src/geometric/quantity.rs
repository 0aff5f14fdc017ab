//! The values that the rows of the catalogue take from a subject's totals.

use stepwright_geometry::{Measure, Transform};
use stepwright_schemas::entities::ClosedShell;

use super::extent::{self, Enclosing};
use super::group::Node;
use super::sum::{Class, Sum};
use super::survey::{self, Need};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::subject::Level;
use crate::value::{Computed, Value};

/// A property of the geometry in a subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// The volume, the area or the length of a class.
    Amount(Class),
    Centroid(Class),
    Count(Class),
    /// The area of solids.
    Area,
    /// The area of solids, without their voids.
    WettedArea,
    Box,
    FacetBox,
}

impl Quantity {
    pub(super) fn needs(self) -> impl Iterator<Item = Need> {
        let has_size = matches!(self, Self::Centroid(_) | Self::Box);
        self.class()
            .map(Need::Sum)
            .into_iter()
            .chain(has_size.then_some(Need::Extent))
    }

    /// An instance adds nothing to its child but a position (clause 5).
    pub(crate) fn is_stated_at(self, level: Level) -> bool {
        level != Level::Instance || matches!(self, Self::Centroid(_))
    }

    fn class(self) -> Option<Class> {
        match self {
            Self::Amount(class) | Self::Centroid(class) | Self::Count(class) => Some(class),
            Self::Area | Self::WettedArea => Some(Class::Solids),
            Self::Box | Self::FacetBox => None,
        }
    }

    /// The value for a subject that has geometry of the quantity's own class.
    pub(crate) fn strictly<'m>(self, context: &Context<'m>, node: Node<'m>) -> Result<Computed> {
        let Some(class) = self.class() else {
            let enclosing = if self == Self::Box {
                Enclosing::Everything
            } else {
                Enclosing::Facets
            };
            return bounding_box(context, node, enclosing);
        };
        let sum = survey::sum(context, node, class)?;
        if sum.count == 0 {
            return Err(Fault::absent(format_args!("there is no {}", class.noun())));
        }
        self.read(context, node, &sum)
    }

    /// The value to hold a stored one against. What the sender had and the subject lacks is zero,
    /// unless the subject has no geometry at all, as in a file of structure alone (clause 7).
    pub(super) fn compute<'m>(self, context: &Context<'m>, node: Node<'m>) -> Result<Computed> {
        let absence = match self.strictly(context, node) {
            Err(fault) if fault.is_absence() => fault,
            other => return other,
        };
        for &(other, class) in self.substitutes() {
            match other.strictly(context, node) {
                Err(fault) if fault.is_absence() => {}
                other => {
                    return Ok(remarked(
                        other?,
                        format!("no solid: the {}s are used", class.noun()),
                    ));
                }
            }
        }
        let zero = match self {
            _ if survey::extent(context, node.with_hidden()).is_empty() => {
                return Err(Fault::at(node.instance, "has no geometry"));
            }
            Self::Centroid(_) | Self::Box | Self::FacetBox => {
                return Err(missing(self, context, node, &absence));
            }
            Self::Count(_) => Computed::count(0),
            Self::Amount(_) | Self::Area | Self::WettedArea => Computed::number(0.0, 0.0),
        };
        Ok(remarked(zero, absence.to_string()))
    }

    /// Without solids, the plain area and centroid are those of the next class (clause 4.5).
    fn substitutes(self) -> &'static [(Self, Class)] {
        use Class::{Curves, Solids, Surfaces};
        match self {
            Self::Area | Self::WettedArea => &[(Self::Amount(Surfaces), Surfaces)],
            Self::Centroid(Solids) => &[
                (Self::Centroid(Surfaces), Surfaces),
                (Self::Centroid(Curves), Curves),
            ],
            _ => &[],
        }
    }

    fn read<'m>(self, context: &Context<'m>, node: Node<'m>, sum: &Sum) -> Result<Computed> {
        let number = |measure: Measure| {
            let finite = measure
                .amount()
                .is_finite()
                .then(|| Computed::number(measure.amount(), measure.error()));
            finite.ok_or_else(|| Fault::at(node.instance, "is too large to measure"))
        };
        match self {
            Self::Count(_) => Ok(Computed::count(sum.count)),
            Self::Area => number(sum.area),
            Self::WettedArea => number(sum.wetted_area),
            Self::Centroid(_) => {
                let centroid = sum
                    .measure
                    .centroid()
                    .filter(|centroid| centroid.iter().all(|x| x.is_finite()));
                let centroid = centroid.ok_or_else(|| {
                    Fault::at(
                        node.instance,
                        "has no centroid: its size is zero or too large",
                    )
                })?;
                Ok(Computed::point(
                    centroid,
                    sum.measure.centroid_error(),
                    survey::extent(context, node).size(),
                ))
            }
            _ => number(sum.measure),
        }
    }

    /// As [`Self::compute`], with a second and costlier look if the stored value does not pass.
    pub(crate) fn compute_against<'m>(
        self,
        context: &Context<'m>,
        node: Node<'m>,
        passes: &dyn Fn(&Computed) -> bool,
    ) -> Result<Computed> {
        let first = self.compute(context, node)?;
        let second = (!passes(&first)).then(|| self.reconsider(context, node, &first, passes));
        Ok(second.flatten().unwrap_or(first))
    }

    /// A sender may name a solid by its shell (clause 4.5).
    fn enclosed<'m>(self, context: &Context<'m>, node: Node<'m>) -> Option<Computed> {
        let group = survey::group(context, node).ok()?;
        let ([(body, placement)], []) = (&group.bodies[..], &group.members[..]) else {
            return None;
        };
        let shell = body.element.instance();
        if !matches!(
            self,
            Self::Amount(Class::Solids) | Self::Centroid(Class::Solids)
        ) || !node.counts_hidden
            || !shell.is::<ClosedShell>()
        {
            return None;
        }
        let sum = survey::body_sum(context, body, Class::Solids).ok()?;
        self.read(context, node, &Sum::default().plus(&sum, placement))
            .ok()
    }

    fn reconsider<'m>(
        self,
        context: &Context<'m>,
        node: Node<'m>,
        first: &Computed,
        passes: &dyn Fn(&Computed) -> bool,
    ) -> Option<Computed> {
        if let Some(enclosed) = self.enclosed(context, node).filter(passes) {
            return Some(remarked(
                enclosed,
                "of the space inside the closed shell".to_owned(),
            ));
        }
        match self {
            // The limit grows with the size, of which only a lower bound was known.
            Self::Centroid(_) if !survey::extent(context, node).is_exact() => {
                let size = bounding_box(context, node, Enclosing::Everything)
                    .ok()?
                    .size;
                Some(Computed {
                    size,
                    ..first.clone()
                })
            }
            // Clause 4.11 lets the sender choose between the two.
            Self::Box => {
                let of_edges = bounding_box(context, node, Enclosing::Wires)
                    .ok()
                    .filter(passes)?;
                Some(remarked(
                    of_edges,
                    "the box of the edges and vertices, which faces reach beyond".to_owned(),
                ))
            }
            _ => None,
        }
    }
}

fn remarked(computed: Computed, remark: String) -> Computed {
    Computed {
        remark: Some(remark),
        ..computed
    }
}

/// Why there is no position to compare.
fn missing<'m>(
    quantity: Quantity,
    context: &Context<'m>,
    node: Node<'m>,
    absence: &Fault,
) -> Fault {
    if !node.counts_hidden && quantity.strictly(context, node.with_hidden()).is_ok() {
        return Fault::new(format_args!(
            "{absence} that is visible, and invisible items do not count (clause 4.2)"
        ));
    }
    absence.clone()
}

pub(super) fn bounding_box<'m>(
    context: &Context<'m>,
    node: Node<'m>,
    enclosing: Enclosing,
) -> Result<Computed> {
    if enclosing == Enclosing::Facets && survey::sum(context, node, Class::Facets)?.count == 0 {
        return Err(Fault::absent("there is no tessellation"));
    }
    let bounds = extent::bounds(context, node, &[Transform::identity()], enclosing)?;
    let corners = bounds
        .corners()
        .ok_or_else(|| Fault::absent("there is no geometry"))?;
    let corners = Value::Points(corners.map(Into::into).to_vec());
    Ok(Computed {
        size: bounds.diagonal(),
        ..Computed::exact(corners)
    })
}

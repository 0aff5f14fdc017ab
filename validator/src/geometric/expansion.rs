//! A node as the bodies in it, each with every place where it stands.
//!
//! Sums never need this. It serves what does not add up: oblique boxes and nearest points.

use rustc_hash::FxHashMap;
use stepwright_geometry::Transform;

use super::group::{Body, Node};
use super::survey;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::product::Reference;

/// How many placed nodes and bodies one subject may expand to.
const MAX_PLACES: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Expansion<'m> {
    pub(super) bodies: Vec<(Body<'m>, Vec<Transform>)>,
    pub(super) externals: Vec<(Node<'m>, Reference, Vec<Transform>)>,
}

impl<'m> Expansion<'m> {
    /// `enter` says whether to open a placed node.
    pub(super) fn of(
        context: &Context<'m>,
        root: Node<'m>,
        places: &[Transform],
        mut enter: impl FnMut(Node<'m>, &Transform) -> bool,
    ) -> Result<Self> {
        let mut expansion = Self::default();
        let (mut bodies, mut externals) = (FxHashMap::default(), FxHashMap::default());
        let mut pending: Vec<_> = places.iter().map(|&place| (root, place)).collect();
        let mut count = 0;
        while let Some((node, place)) = pending.pop() {
            if !enter(node, &place) {
                continue;
            }
            let group = survey::group(context, node)?;
            count += 1 + group.bodies.len() + group.members.len();
            if count > MAX_PLACES {
                let problem = format_args!(
                    "contains itself, or expands to more than {MAX_PLACES} placed items"
                );
                return Err(Fault::at(root.instance, problem));
            }
            for (body, placement) in &group.bodies {
                let index = *bodies.entry(body.key()).or_insert_with(|| {
                    expansion.bodies.push((*body, Vec::new()));
                    expansion.bodies.len() - 1
                });
                expansion.bodies[index].1.push(placement.then(&place));
            }
            if let Some(reference) = &group.external {
                let index = *externals.entry(node).or_insert_with(|| {
                    expansion
                        .externals
                        .push((node, reference.clone(), Vec::new()));
                    expansion.externals.len() - 1
                });
                expansion.externals[index].2.push(place);
            }
            for member in &group.members {
                match &member.placement {
                    Ok(placement) => pending.push((member.node, placement.then(&place))),
                    Err(_) if survey::extent(context, member.node).is_empty() => {}
                    Err(fault) => return Err(fault.clone()),
                }
            }
        }
        Ok(expansion)
    }
}

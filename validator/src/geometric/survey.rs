//! Measures each body once, in parallel, and adds the results up through the product structure.
//!
//! A part's totals are kept and moved to wherever it is used, so an assembly costs as much as its
//! distinct nodes, however many occurrences they expand to.

use std::cell::RefCell;
use std::rc::Rc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_geometry::Transform;

use super::extent::Extent;
use super::external;
use super::group::{Body, BodyKey, Group, Node};
use super::sum::{Class, Converted, Sum};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::shape::{Element, Reader};
use crate::units::Units;

/// What is wanted of a node or a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    Sum(Class),
    Extent,
}

impl Need {
    pub(crate) const ALL: [Self; 6] = [
        Self::Sum(Class::Solids),
        Self::Sum(Class::Surfaces),
        Self::Sum(Class::Curves),
        Self::Sum(Class::Points),
        Self::Sum(Class::Facets),
        Self::Extent,
    ];
}

/// The answers to needs, for things of one kind.
pub(super) struct Totals<K> {
    pub(super) sums: FxHashMap<(K, Class), Result<Sum>>,
    pub(super) extents: FxHashMap<K, Extent>,
}

impl<K> Default for Totals<K> {
    fn default() -> Self {
        Self {
            sums: FxHashMap::default(),
            extents: FxHashMap::default(),
        }
    }
}

impl<K: Copy + Eq + std::hash::Hash> Totals<K> {
    pub(super) fn has(&self, key: K, need: Need) -> bool {
        match need {
            Need::Sum(class) => self.sums.contains_key(&(key, class)),
            Need::Extent => self.extents.contains_key(&key),
        }
    }
}

impl Totals<BodyKey> {
    fn sum_of(&self, body: &Body<'_>, class: Class) -> Result<Sum> {
        let known = self.sums.get(&(body.key(), class)).cloned();
        known.unwrap_or_else(|| body.convert()?.sum(class))
    }

    fn extent_of(&self, body: &Body<'_>) -> Extent {
        let known = self.extents.get(&body.key()).cloned();
        known.unwrap_or_else(|| {
            Extent::of(
                &body
                    .convert()
                    .and_then(|converted| converted.bounds(&Transform::identity())),
            )
        })
    }
}

/// What has been measured of a file. It holds numbers only, no geometry.
#[derive(Default)]
pub(crate) struct Survey<'m> {
    groups: RefCell<FxHashMap<Node<'m>, Result<Rc<Group<'m>>>>>,
    nodes: RefCell<Totals<Node<'m>>>,
    bodies: RefCell<Totals<BodyKey>>,
}

pub(crate) fn group<'m>(context: &Context<'m>, node: Node<'m>) -> Result<Rc<Group<'m>>> {
    let groups = &context.survey.groups;
    if let Some(known) = groups.borrow().get(&node) {
        return known.clone();
    }
    let group = Group::of(context, node).map(Rc::new);
    groups.borrow_mut().insert(node, group.clone());
    group
}

/// The total of one class in a node. A fault in any part of it is a fault of the whole.
pub(crate) fn sum<'m>(context: &Context<'m>, node: Node<'m>, class: Class) -> Result<Sum> {
    prepare(context, &[(node, Need::Sum(class))]);
    let known = context
        .survey
        .nodes
        .borrow()
        .sums
        .get(&(node, class))
        .cloned();
    known.unwrap_or_else(|| Err(cycle(node)))
}

pub(crate) fn extent<'m>(context: &Context<'m>, node: Node<'m>) -> Extent {
    prepare(context, &[(node, Need::Extent)]);
    let known = context.survey.nodes.borrow().extents.get(&node).cloned();
    known.unwrap_or_else(Extent::unknown)
}

/// The total of one body, in its own coordinates.
pub(crate) fn body_sum<'m>(context: &Context<'m>, body: &Body<'m>, class: Class) -> Result<Sum> {
    measure(context, vec![(*body, Need::Sum(class))]);
    context.survey.bodies.borrow().sum_of(body, class)
}

/// Answers many needs at once, which is what lets bodies be converted once and run side by side.
pub(crate) fn prepare<'m>(context: &Context<'m>, requests: &[(Node<'m>, Need)]) {
    let is_known = |node, need| context.survey.nodes.borrow().has(node, need);
    if requests.iter().all(|&(node, need)| is_known(node, need)) {
        return;
    }
    let mut steps = Vec::new();
    for need in Need::ALL {
        let roots = requests
            .iter()
            .filter(|request| request.1 == need)
            .map(|request| request.0);
        let order = members_first(context, roots, |node| is_known(node, need));
        steps.extend(order.into_iter().map(|node| (node, need)));
    }
    let (mut wanted, mut remote) = (Vec::new(), Vec::new());
    for &(node, need) in &steps {
        let Ok(group) = group(context, node) else {
            continue;
        };
        let bodies = group.bodies.iter().map(|placed| placed.0);
        wanted.extend(
            bodies
                .filter(|body| needs_measuring(body, need))
                .map(|body| (body, need)),
        );
        remote.extend(
            group
                .external
                .clone()
                .map(|reference| (node, reference, need)),
        );
    }
    measure(context, wanted);
    external::prepare(context, remote, &context.survey.nodes);
    for (node, need) in steps {
        if !is_known(node, need) {
            total(context, node, need);
        }
    }
}

/// A point is cheaper to read again than to remember, and a scan may have millions.
fn needs_measuring(body: &Body<'_>, need: Need) -> bool {
    match need {
        _ if body.is_in(Class::Points) => false,
        Need::Sum(class) => body.is_in(class),
        Need::Extent => true,
    }
}

/// The nodes under the roots that are not done, each after its members unless it is in a cycle.
pub(crate) fn members_first<'m>(
    context: &Context<'m>,
    roots: impl Iterator<Item = Node<'m>>,
    is_done: impl Fn(Node<'m>) -> bool,
) -> Vec<Node<'m>> {
    let mut pending: Vec<_> = roots.map(|root| (root, false)).collect();
    let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
    while let Some((node, is_opened)) = pending.pop() {
        if is_opened {
            order.push(node);
        } else if !is_done(node) && seen.insert(node) {
            pending.push((node, true));
            if let Ok(group) = group(context, node) {
                pending.extend(group.members.iter().map(|member| (member.node, false)));
            }
        }
    }
    order
}

pub(crate) fn cycle(node: Node<'_>) -> Fault {
    Fault::at(node.instance, "contains itself")
}

fn total<'m>(context: &Context<'m>, node: Node<'m>, need: Need) {
    let group = group(context, node);
    let (bodies, mut nodes) = (
        context.survey.bodies.borrow(),
        context.survey.nodes.borrow_mut(),
    );
    match need {
        Need::Sum(class) => {
            let sum = group.and_then(|group| add_sums(&group, class, &bodies, &nodes));
            nodes.sums.insert((node, class), sum);
        }
        Need::Extent => {
            let extent = group.map_or_else(
                |_| Extent::unknown(),
                |group| add_extents(&group, &bodies, &nodes),
            );
            nodes.extents.insert(node, extent);
        }
    }
}

fn add_sums<'m>(
    group: &Group<'m>,
    class: Class,
    bodies: &Totals<BodyKey>,
    nodes: &Totals<Node<'m>>,
) -> Result<Sum> {
    let mut total = Sum::default();
    for (body, placement) in group.bodies.iter().filter(|(body, _)| body.is_in(class)) {
        total = total.plus(&bodies.sum_of(body, class)?, placement);
    }
    for member in &group.members {
        let sum = nodes
            .sums
            .get(&(member.node, class))
            .ok_or_else(|| cycle(member.node))?
            .as_ref()?;
        if sum.count > 0 {
            total = total.plus(sum, member.placement.as_ref()?);
        }
    }
    Ok(total)
}

fn add_extents<'m>(
    group: &Group<'m>,
    bodies: &Totals<BodyKey>,
    nodes: &Totals<Node<'m>>,
) -> Extent {
    let own = group
        .bodies
        .iter()
        .map(|(body, placement)| (Some(bodies.extent_of(body)), Some(placement)));
    let members = group.members.iter().map(|member| {
        (
            nodes.extents.get(&member.node).cloned(),
            member.placement.as_ref().ok(),
        )
    });
    own.chain(members)
        .fold(Extent::empty(), |total, part| match part {
            (Some(extent), _) if extent.is_empty() => total,
            (Some(extent), Some(placement)) => total.plus(&extent, placement),
            _ => total.plus(&Extent::unknown(), &Transform::identity()),
        })
}

/// Measures the bodies that are not known yet. Each job is independent of the others, so the
/// results are the same on any number of threads.
pub(crate) fn measure<'m>(context: &Context<'m>, wanted: Vec<(Body<'m>, Need)>) {
    let mut known = context.survey.bodies.borrow_mut();
    let mut places = FxHashMap::default();
    let mut jobs: Vec<(Body<'m>, Vec<Need>)> = Vec::new();
    for (body, need) in wanted
        .into_iter()
        .filter(|(body, need)| !known.has(body.key(), *need))
    {
        let place = *places.entry(body.key()).or_insert_with(|| {
            jobs.push((body, Vec::new()));
            jobs.len() - 1
        });
        if !jobs[place].1.contains(&need) {
            jobs[place].1.push(need);
        }
    }
    if jobs.is_empty() {
        return;
    }
    let answers: Vec<_> = jobs
        .par_iter()
        .map_init(|| None, |reader, (body, needs)| answer(reader, body, needs))
        .collect();
    for ((body, _), answers) in jobs.iter().zip(answers) {
        for answer in answers {
            match answer {
                Answer::Sum(class, sum) => drop(known.sums.insert((body.key(), class), sum)),
                Answer::Extent(extent) => drop(known.extents.insert(body.key(), extent)),
            }
        }
    }
}

enum Answer {
    Sum(Class, Result<Sum>),
    Extent(Extent),
}

/// Loose faces and curves may share a large surface, so a run of them shares a reader.
fn answer(shared: &mut Option<(Units, Reader)>, body: &Body<'_>, needs: &[Need]) -> Vec<Answer> {
    shared.take_if(|(units, _)| *units != body.units);
    let (_, reader) = shared.get_or_insert_with(|| (body.units, Reader::new(body.units)));
    let converted = Converted::read(reader, body.element);
    if matches!(body.element, Element::Solid(_) | Element::Shell(_)) {
        *shared = None;
    }
    let converted = || converted.as_ref().map_err(Fault::from);
    let answer = |&need| match need {
        Need::Sum(class) => Answer::Sum(
            class,
            converted().and_then(|converted| converted.sum(class)),
        ),
        Need::Extent => Answer::Extent(Extent::of(
            &converted().and_then(|converted| converted.bounds(&Transform::identity())),
        )),
    };
    needs.iter().map(answer).collect()
}

//! Which representations an item is in, for all items at once.
//!
//! The functions of ISO 10303-43 climb from each item along every path, and nearly every instance
//! of a file calls them. Descending once from each representation gives the same sets.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_codegen::model::{AggregateKind, AttributeId, EntityId};

use super::{Eval, Halt, Machine};
use crate::conformance::program::{Query, Shortcut, Variable};
use crate::conformance::value::{Aggregate, InstanceIndex, Tag, Value};

/// The most steps that a table may take for each instance; past it, the functions are interpreted.
const STEPS_PER_INSTANCE: usize = 2000;

#[derive(Default)]
pub(super) struct Tables {
    representations: Option<Option<Table>>,
    contexts: Option<Option<Table>>,
}

/// A set of owners for each instance. Instances with the same owners share one chain of links.
struct Table {
    set_of: Vec<usize>,
    /// Each set but the empty one, 0, is an earlier set and one more owner.
    links: Vec<(usize, InstanceIndex)>,
    values: FxHashMap<usize, Rc<Aggregate>>,
    /// For an instance below a damaged one, which may hide an owner: that one.
    doubts: Vec<Option<InstanceIndex>>,
}

/// Who refers to whom, turned to point downwards.
#[derive(Default)]
struct Graph {
    children: Vec<Vec<InstanceIndex>>,
    /// Each representation with each of its items.
    roots: Vec<(InstanceIndex, InstanceIndex)>,
    /// Each damaged instance with each instance that it mentions.
    damaged: Vec<(InstanceIndex, InstanceIndex)>,
}

impl Table {
    fn new(graph: &Graph) -> Option<Self> {
        let size = graph.children.len();
        let mut table = Self {
            set_of: vec![0; size],
            links: vec![(0, InstanceIndex::MAX)],
            values: FxHashMap::default(),
            doubts: vec![None; size],
        };
        let mut steps = size.saturating_mul(STEPS_PER_INSTANCE);
        for group in graph.roots.chunk_by(|a, b| a.0 == b.0) {
            let owner = group[0].0;
            let mut extended = FxHashMap::default();
            let mut pending: Vec<_> = group.iter().map(|it| it.1).collect();
            while let Some(item) = pending.pop() {
                steps = steps.checked_sub(1)?;
                let set = &mut table.set_of[item as usize];
                if table.links[*set].1 != owner {
                    *set = *extended.entry(*set).or_insert_with(|| {
                        table.links.push((*set, owner));
                        table.links.len() - 1
                    });
                    pending.extend(&graph.children[item as usize]);
                }
            }
        }
        let mut pending = graph.damaged.clone();
        while let Some((damaged, item)) = pending.pop() {
            if table.doubts[item as usize].replace(damaged).is_none() {
                pending.extend(
                    graph.children[item as usize]
                        .iter()
                        .map(|&child| (damaged, child)),
                );
            }
        }
        Some(table)
    }

    fn owners(&mut self, item: InstanceIndex) -> Eval<Rc<Aggregate>> {
        if let Some(damaged) = self.doubts[item as usize] {
            return Err(Halt::Damaged(damaged));
        }
        let set = self.set_of[item as usize];
        Ok(Rc::clone(self.values.entry(set).or_insert_with(|| {
            let chain = std::iter::successors(Some(set), |&it| Some(self.links[it].0))
                .take_while(|&it| it != 0);
            let owners: Vec<_> = chain.map(|it| Value::Instance(self.links[it].1)).collect();
            Rc::new(Aggregate::collect(
                AggregateKind::Set,
                owners.into_iter().rev(),
            ))
        })))
    }
}

impl Machine<'_> {
    /// `None` where the function must be interpreted after all.
    pub(super) fn shortcut(&mut self, shortcut: Shortcut, base: usize) -> Option<Eval> {
        match (shortcut, &self.variables[base..]) {
            (Shortcut::UsingRepresentations, &[Value::Instance(item)]) => {
                if self.cache.founding.representations.is_none() {
                    let graph = self.graph(&self.item_entities());
                    self.cache.founding.representations = Some(graph.as_ref().and_then(Table::new));
                }
                let table = self.cache.founding.representations.as_mut()?.as_mut()?;
                Some(table.owners(item).map(|it| Value::Aggregate(it, Tag::NONE)))
            }
            (Shortcut::ItemInContext, &[Value::Instance(item), Value::Instance(context)]) => Some(
                self.contexts(item)?
                    .map(|it| it.contains(&Value::Instance(context)).into()),
            ),
            (Shortcut::UsingItems, [Value::Instance(item), Value::Aggregate(checked, _)])
                if checked.len() == 0 =>
            {
                Some(self.using_items(*item))
            }
            _ => None,
        }
    }

    /// Leaves out of a query the contexts that its condition would reject first thing.
    pub(super) fn narrowed(&mut self, query: &Query, source: Rc<Aggregate>) -> Eval<Rc<Aggregate>> {
        if let Some(slot) = query.contexts_of.filter(|_| source.is_set())
            && let Value::Instance(item) = *self.variable(Variable::Local(slot))
            && let Some(contexts) = self.contexts(item).transpose()?
        {
            let present = contexts.elements().iter().filter(|it| source.contains(it));
            return Ok(Rc::new(Aggregate::collect(
                AggregateKind::Set,
                present.cloned(),
            )));
        }
        Ok(source)
    }

    fn entities_named(&self, names: &[&str]) -> Vec<EntityId> {
        names
            .iter()
            .filter_map(|it| self.schema.entity_named(it))
            .map(|it| it.id)
            .collect()
    }

    fn item_entities(&self) -> Vec<EntityId> {
        self.entities_named(&["representation_item", "founded_item"])
    }

    fn representation_attribute(&self, name: &str) -> Option<AttributeId> {
        self.schema
            .find_attribute(self.schema.entity_named("representation")?.id, name)
    }

    fn contexts(&mut self, item: InstanceIndex) -> Option<Eval<Rc<Aggregate>>> {
        if self.cache.founding.contexts.is_none() {
            self.cache.founding.contexts = Some(self.context_table());
        }
        Some(
            self.cache
                .founding
                .contexts
                .as_mut()?
                .as_mut()?
                .owners(item),
        )
    }

    fn context_table(&self) -> Option<Table> {
        let attribute = self.representation_attribute("context_of_items")?;
        let mut graph = self.graph(&self.entities_named(&["representation_item"]))?;
        for (representation, item) in std::mem::take(&mut graph.roots) {
            let position = self.classes[self.population.class(representation)?].position(attribute);
            match position.and_then(|at| self.population.value(representation, at)) {
                Some(&Value::Instance(context)) => graph.roots.push((context, item)),
                Some(_) => {}
                None => graph.damaged.push((representation, item)),
            }
        }
        graph.roots.sort_unstable();
        Table::new(&graph)
    }

    /// Membership passes down through instances of the `passing` entities.
    fn graph(&self, passing: &[EntityId]) -> Option<Graph> {
        let items = self.representation_attribute("items")?;
        let mut graph = Graph {
            children: vec![Vec::new(); self.population.len()],
            ..Graph::default()
        };
        for item in self.population.indices() {
            for &used in self.population.uses(item) {
                let class = self.population.class(used.user).map(|it| &self.classes[it]);
                if class.is_some_and(|class| passing.iter().any(|&it| class.is(it))) {
                    graph.children[used.user as usize].push(item);
                }
                match self.attribute_of(used) {
                    Ok(attribute) if attribute == items => graph.roots.push((used.user, item)),
                    Err(_) if class.is_none_or(|it| it.is(items.entity)) => {
                        graph.damaged.push((used.user, item))
                    }
                    _ => {}
                }
            }
        }
        graph.roots.sort_unstable();
        Some(graph)
    }

    /// Every item above this one. The published function leaves out the item itself, even in a cycle.
    fn using_items(&mut self, item: InstanceIndex) -> Eval {
        let passing = self.item_entities();
        let mut seen = FxHashSet::from_iter([item]);
        let mut found = vec![item];
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            self.spend(1 + self.population.uses(current).len())?;
            for used in self.population.uses(current) {
                let class = &self.classes[self
                    .population
                    .class(used.user)
                    .ok_or(Halt::Damaged(used.user))?];
                if passing.iter().any(|&it| class.is(it)) && seen.insert(used.user) {
                    found.push(used.user);
                }
            }
            next += 1;
        }
        Ok(Aggregate::collect(
            AggregateKind::Set,
            found.into_iter().skip(1).map(Value::Instance),
        )
        .into())
    }
}

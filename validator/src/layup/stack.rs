//! All that a subject holds, through any depth of nested laminates.

use rustc_hash::FxHashMap;

use super::{Chain, Constituent, ConstituentKind, Layup, Part, TableKind, ZoneKind};
use crate::fault::{Fault, Result};
use crate::subject::{Level, Subject};

/// The distinct tables, sequences and constituents under a subject. A fault spoils each of the
/// three only if it may hide some of them.
pub(crate) struct Stack<'l, 'm> {
    layup: &'l Layup<'m>,
    tables: Chain,
    sequences: Chain,
    members: Chain,
    cycle: Option<Subject<'m>>,
}

/// The outermost kind of thing that a fault may hide.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Hides {
    Members,
    Sequences,
    Tables,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Table(usize),
    Sequence(usize),
    Member(usize),
}

enum Step {
    Enter(Node),
    Leave(Node),
}

impl<'m> Layup<'m> {
    /// What a part, table, sequence or sample holds, or the plies that use a rosette or material.
    pub(crate) fn stack(&self, subject: &Subject<'_>) -> Result<Stack<'_, 'm>> {
        self.stack_to(subject, true)
    }

    /// The same, but taking a nested laminate as one closed thing.
    pub(crate) fn shallow_stack(&self, subject: &Subject<'_>) -> Result<Stack<'_, 'm>> {
        self.stack_to(subject, false)
    }

    fn stack_to(&self, subject: &Subject<'_>, opens_laminates: bool) -> Result<Stack<'_, 'm>> {
        let mut stack = Stack::new(self);
        let roots = match (subject.level, self.place_of(subject)) {
            // A part that has lost its tables has none.
            (Level::Part, Err(_)) => Vec::new(),
            (Level::Part, Ok(place)) => stack.roots_of(&self.parts[place]),
            (Level::Table, place) => vec![Node::Table(place?)],
            (Level::Sequence, place) => vec![Node::Sequence(place?)],
            (Level::Sample, place) => {
                let zone = &self.zones[place?];
                if matches!(zone.kind, ZoneKind::Percentage | ZoneKind::Smeared) {
                    return Err(Fault::absent(format_args!(
                        "{subject} gives shares of a thickness, not plies"
                    )));
                }
                zone.members
                    .all()?
                    .iter()
                    .copied()
                    .map(Node::Member)
                    .collect()
            }
            (Level::Material, place) => self.laid_among(
                &self.materials[place?].users,
                &self.unknown_material,
                |ply| ply.material.clone(),
            )?,
            (Level::Rosette, place) => self.laid_among(
                &self.rosettes[place?].users,
                &self.unknown_rosette,
                Constituent::rosette,
            )?,
            (_, place) => vec![Node::Member(place?)],
        };
        stack.walk(roots, opens_laminates);
        Ok(stack)
    }

    /// A ply that no table reaches is not in the part, however well it is described.
    fn laid_among(
        &self,
        users: &[usize],
        unknown: &[usize],
        read: impl Fn(&Constituent<'m>) -> Result<Option<usize>>,
    ) -> Result<Vec<Node>> {
        let mut laid = Vec::new();
        for &place in unknown.iter().chain(users) {
            let user = &self.constituents[place];
            if user.level() == Level::Piece {
                continue;
            }
            match &self.incomplete {
                _ if user.is_laid => laid.push(Node::Member(place)),
                Some(fault) => return Err(fault.clone()),
                None => continue,
            }
            if user.level() == Level::Ply {
                read(user).map_err(|fault| fault.within(user.subject()))?;
            }
        }
        Ok(laid)
    }

    /// Marks the constituents and pieces of all tables, and records why there may be more.
    pub(super) fn mark_laid(&mut self) {
        let mut stack = Stack::new(self);
        let mut roots: Vec<_> = (0..self.tables.len()).map(Node::Table).collect();
        for part in self.top_parts() {
            roots.extend(stack.roots_of(part));
        }
        stack.walk(roots, true);
        let Stack { members, cycle, .. } = stack;
        let pieces = members
            .found
            .iter()
            .flat_map(|&ply| &self.constituents[ply].pieces.found);
        let laid: Vec<_> = pieces.chain(&members.found).copied().collect();
        for place in laid {
            self.constituents[place].is_laid = true;
        }
        self.incomplete = members.fault;
        self.nested_in_itself = cycle;
    }
}

impl<'l, 'm> Stack<'l, 'm> {
    fn new(layup: &'l Layup<'m>) -> Self {
        Self {
            layup,
            tables: Chain::default(),
            sequences: Chain::default(),
            members: Chain::default(),
            cycle: None,
        }
    }

    pub(crate) fn tables(&self) -> Result<&[usize]> {
        self.tables.all()
    }

    pub(crate) fn sequences(&self) -> Result<&[usize]> {
        self.sequences.all()
    }

    /// The constituents of the given kinds, by name, so that sums do not depend on the file's order.
    pub(crate) fn members(
        &self,
        kinds: &[ConstituentKind],
    ) -> Result<Vec<(usize, &'l Constituent<'m>)>> {
        let all = self
            .members
            .all()?
            .iter()
            .map(|&place| (place, &self.layup.constituents[place]));
        Ok(all
            .filter(|(_, member)| member.kind.as_ref().is_ok_and(|kind| kinds.contains(kind)))
            .collect())
    }

    /// The constituents of every kind.
    pub(crate) fn constituents(&self) -> Result<&[usize]> {
        self.members.all()
    }

    fn spoil(&mut self, hides: Hides, fault: &Fault) {
        let chains = [
            (Hides::Members, &mut self.members),
            (Hides::Sequences, &mut self.sequences),
            (Hides::Tables, &mut self.tables),
        ];
        for (_, chain) in chains.into_iter().filter(|(level, _)| *level <= hides) {
            chain.fault.get_or_insert_with(|| fault.clone());
        }
    }

    /// A part may be made from zone tables alone.
    fn roots_of(&mut self, part: &Part<'m>) -> Vec<Node> {
        let tables = part.tables.as_deref().unwrap_or_else(|fault| {
            self.spoil(Hides::Tables, fault);
            &[]
        });
        let mut roots: Vec<_> = tables.iter().copied().map(Node::Table).collect();
        if roots.is_empty() {
            let layup = self.layup;
            for zone in part.zones.iter().map(|&zone| &layup.zones[zone].members) {
                zone.fault
                    .iter()
                    .for_each(|fault| self.spoil(Hides::Members, fault));
                roots.extend(zone.found.iter().copied().map(Node::Member));
            }
        }
        roots
    }

    fn walk(&mut self, roots: Vec<Node>, opens_laminates: bool) {
        let mut is_open = FxHashMap::default();
        let mut pending: Vec<_> = roots.into_iter().rev().map(Step::Enter).collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Leave(node) => drop(is_open.insert(node, false)),
                Step::Enter(node) => match is_open.get(&node) {
                    Some(true) => self.close_cycle(node),
                    Some(false) => {}
                    None => {
                        is_open.insert(node, true);
                        pending.push(Step::Leave(node));
                        pending.extend(
                            self.enter(node, opens_laminates)
                                .into_iter()
                                .rev()
                                .map(Step::Enter),
                        );
                    }
                },
            }
        }
        self.layup.sort_by_name(&mut self.members.found);
    }

    /// Records a node, and returns what it holds.
    fn enter(&mut self, node: Node, opens_laminates: bool) -> Vec<Node> {
        let layup = self.layup;
        let unless_nesting = |kind, hides| {
            if kind == TableKind::CompositeAssembly {
                Hides::Tables
            } else {
                hides
            }
        };
        match node {
            Node::Table(place) => {
                let table = &layup.tables[place];
                self.tables.found.push(place);
                if let Some(fault) = &table.chain.fault {
                    self.spoil(unless_nesting(table.kind, Hides::Sequences), fault);
                }
                table
                    .chain
                    .found
                    .iter()
                    .copied()
                    .map(Node::Sequence)
                    .collect()
            }
            Node::Sequence(place) => {
                let sequence = &layup.sequences[place];
                self.sequences.found.push(place);
                if let Err(fault) = &sequence.members {
                    self.spoil(unless_nesting(sequence.kind, Hides::Members), fault);
                }
                sequence
                    .members
                    .iter()
                    .flatten()
                    .copied()
                    .map(Node::Member)
                    .collect()
            }
            Node::Member(place) => {
                let member = &layup.constituents[place];
                self.members.found.push(place);
                let has_tables = layup
                    .place(Level::Part, member.named.id())
                    .map(|part| &layup.parts[part]);
                let is_table = layup.place(Level::Table, member.named.id());
                if let Err(fault) = &member.kind {
                    self.spoil(Hides::Members, fault);
                }
                match has_tables {
                    _ if !opens_laminates => Vec::new(),
                    Some(part) if member.level() == Level::Part => self.roots_of(part),
                    _ => is_table.into_iter().map(Node::Table).collect(),
                }
            }
        }
    }

    fn close_cycle(&mut self, node: Node) {
        let subject = match node {
            Node::Table(place) => self.layup.tables[place].named.subject(Level::Table),
            Node::Sequence(place) => self.layup.sequences[place].named.subject(Level::Sequence),
            Node::Member(place) => self.layup.constituents[place].subject(),
        };
        self.spoil(
            Hides::Tables,
            &Fault::new(format_args!("{subject} is nested in itself: a cycle")),
        );
        self.cycle.get_or_insert(subject);
    }
}

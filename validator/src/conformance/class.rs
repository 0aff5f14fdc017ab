//! A class is a combination of entities. Inheritance is worked out once a class, not once an instance.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use stepwright_codegen::Schema;
use stepwright_codegen::model::{AttributeId, AttributeKind, EntityId};

use super::program::{Program, RoutineId};
use super::symbols::{Symbol, Symbols};

pub(super) type ClassId = usize;

/// How to get an attribute's value.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Stored(usize),
    Derived(RoutineId),
    Inverse(AttributeId),
}

pub(super) struct Class {
    /// The entities whose explicit attributes are stored, in that order.
    pub(super) parts: Vec<EntityId>,
    /// The parts and all their supertypes, each after its own supertypes.
    pub(super) entities: Vec<EntityId>,
    members: Vec<u64>,
    pub(super) parameters: Vec<Parameter>,
    /// The derived and inverse declarations in force.
    pub(super) computed: Vec<AttributeId>,
    by_declaration: FxHashMap<AttributeId, Access>,
    by_name: FxHashMap<Symbol, Access>,
}

pub(super) struct Parameter {
    /// The first declaration, which decides how the value is written.
    pub(super) attribute: AttributeId,
    /// The declarations that no other overrides; several where supertypes redeclare it apart.
    pub(super) in_force: Vec<AttributeId>,
    pub(super) optional: bool,
    pub(super) derived: bool,
}

impl Class {
    fn new(
        schema: &Schema,
        program: &Program,
        symbols: &mut Symbols,
        parts: Vec<EntityId>,
    ) -> Self {
        let mut members = vec![0_u64; schema.entities().len().div_ceil(64)];
        let mut entities = Vec::new();
        for &entity in parts.iter().flat_map(|&part| &schema[part].lineage) {
            let (word, bit) = (
                &mut members[entity.index() / 64],
                1 << (entity.index() % 64),
            );
            if *word & bit == 0 {
                *word |= bit;
                entities.push(entity);
            }
        }
        let declarations = || entities.iter().flat_map(|&it| schema[it].own_attributes());
        let mut in_force: FxHashMap<AttributeId, Vec<AttributeId>> = FxHashMap::default();
        for (id, attribute) in declarations() {
            let current = in_force
                .entry(attribute.redeclares.unwrap_or(id))
                .or_default();
            current.retain(|earlier| !schema[id.entity].is_a(earlier.entity));
            current.push(id);
        }

        let stored = parts
            .iter()
            .flat_map(|&part| schema[part].explicit_attributes());
        let parameters: Vec<_> = stored
            .map(|(id, _)| Parameter::new(schema, id, in_force[&id].clone()))
            .collect();
        let positions = parameters.iter().enumerate();
        let mut by_declaration: FxHashMap<_, _> = positions
            .map(|(at, it)| (it.attribute, Access::Stored(at)))
            .collect();
        let mut computed = Vec::new();
        for (id, attribute) in declarations() {
            let first = attribute.redeclares.unwrap_or(id);
            let access = match attribute.kind {
                AttributeKind::Explicit => continue,
                AttributeKind::Derived => Access::Derived(program.derivations[&id]),
                AttributeKind::Inverse(_) => Access::Inverse(id),
            };
            by_declaration.insert(first, access);
            computed.extend(in_force[&first].contains(&id).then_some(id));
        }
        let mut by_name = FxHashMap::default();
        for (id, attribute) in declarations() {
            if let Some(&access) = by_declaration.get(&attribute.redeclares.unwrap_or(id)) {
                by_name
                    .entry(symbols.intern(&attribute.name))
                    .or_insert(access);
            }
        }
        Self {
            parts,
            entities,
            members,
            parameters,
            computed,
            by_declaration,
            by_name,
        }
    }

    pub(super) fn is(&self, entity: EntityId) -> bool {
        self.members[entity.index() / 64] >> (entity.index() % 64) & 1 == 1
    }

    pub(super) fn has_same_entities(&self, other: &Self) -> bool {
        self.members == other.members
    }

    pub(super) fn access(&self, declaration: Option<AttributeId>, name: Symbol) -> Option<Access> {
        let declared = declaration.and_then(|it| self.by_declaration.get(&it));
        declared.or_else(|| self.by_name.get(&name)).copied()
    }

    pub(super) fn position(&self, attribute: AttributeId) -> Option<usize> {
        self.parameters
            .iter()
            .position(|it| it.attribute == attribute)
    }

    /// The entities that have no subtype here.
    pub(super) fn leaves(&self, schema: &Schema) -> Vec<EntityId> {
        let is_leaf = |&id: &EntityId| !schema[id].subtypes.iter().any(|&it| self.is(it));
        self.entities.iter().copied().filter(is_leaf).collect()
    }
}

impl Parameter {
    fn new(schema: &Schema, attribute: AttributeId, in_force: Vec<AttributeId>) -> Self {
        Self {
            attribute,
            optional: in_force.iter().all(|&it| schema[it].optional),
            derived: in_force
                .iter()
                .any(|&it| schema[it].kind == AttributeKind::Derived),
            in_force,
        }
    }
}

/// The classes met so far, in the file or built by rules.
#[derive(Default)]
pub(super) struct Classes {
    all: Vec<Rc<Class>>,
    by_parts: FxHashMap<Vec<EntityId>, ClassId>,
}

impl Classes {
    pub(super) fn of(
        &mut self,
        schema: &Schema,
        program: &Program,
        symbols: &mut Symbols,
        parts: &[EntityId],
    ) -> ClassId {
        if let Some(&id) = self.by_parts.get(parts) {
            return id;
        }
        self.all.push(Rc::new(Class::new(
            schema,
            program,
            symbols,
            parts.to_vec(),
        )));
        self.by_parts.insert(parts.to_vec(), self.all.len() - 1);
        self.all.len() - 1
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }
}

impl std::ops::Index<ClassId> for Classes {
    type Output = Rc<Class>;

    fn index(&self, id: ClassId) -> &Rc<Class> {
        &self.all[id]
    }
}

//! Reads resolved schemas into the merged form.

use std::collections::HashMap;

use super::editions::note;
use super::{AttributeKey, Declaration, Editions, Merged, Name, Select, Shape, Slot, TypedMember};
use crate::Schema;
use crate::model::{
    self, AttributeId, AttributeKind, Definition, NamedType, SimpleType, Type, TypeId,
};

/// Deeper than this, an aggregate can only be one that contains itself.
const DEEPEST_AGGREGATE: usize = 16;

impl Merged {
    /// Merges schemas that come oldest first. Within each list of the result the newest is first.
    pub(crate) fn of<'a>(
        schemas: impl DoubleEndedIterator<Item = &'a Schema> + ExactSizeIterator,
    ) -> Self {
        let mut merged = Self::default();
        for (number, schema) in schemas.enumerate().rev() {
            let source = Source::new(schema, Editions::one(number));
            schema
                .entities()
                .iter()
                .for_each(|entity| source.add_entity(entity, &mut merged));
            schema
                .types()
                .iter()
                .for_each(|defined| source.add_type(defined, &mut merged));
        }
        merged
    }
}

/// One edition, as it is being merged.
struct Source<'a> {
    schema: &'a Schema,
    edition: Editions,
    /// For each type, those that are defined on top of it.
    specialisations: HashMap<TypeId, Vec<Name>>,
}

impl<'a> Source<'a> {
    fn new(schema: &'a Schema, edition: Editions) -> Self {
        let mut specialisations: HashMap<_, Vec<_>> = HashMap::new();
        for defined in schema.types() {
            let mut step = defined;
            while let Definition::Alias(Type::Defined(base)) = step.definition {
                specialisations
                    .entry(base)
                    .or_default()
                    .push(Name::from(&*defined.name));
                step = &schema[base];
            }
        }
        Self {
            schema,
            edition,
            specialisations,
        }
    }

    fn add_entity(&self, declared: &model::Entity, merged: &mut Merged) {
        let name = self.spell(
            &declared.name,
            declared.scope,
            &declared.syntax.name,
            merged,
        );
        let entity = merged.entities.entry(name).or_default();
        entity.editions |= self.edition;
        if declared.is_abstract {
            entity.abstract_in |= self.edition;
        }
        for &ancestor in declared.lineage.iter().filter(|&&id| id != declared.id) {
            *entity
                .ancestors
                .entry(self.entity_name(ancestor))
                .or_default() |= self.edition;
        }
        note(
            &mut entity.declarations,
            self.declaration(declared),
            self.edition,
        );
        note(&mut entity.layouts, self.layout(declared), self.edition);
    }

    fn declaration(&self, entity: &model::Entity) -> Declaration {
        let mut declaration = Declaration {
            supertypes: entity
                .supertypes
                .iter()
                .map(|&id| self.entity_name(id))
                .collect(),
            ..Declaration::default()
        };
        for (id, attribute) in entity.explicit_attributes() {
            declaration.attributes.push(self.key(id));
            declaration
                .optional
                .extend(attribute.optional.then(|| self.key(id)));
        }
        for attribute in &entity.attributes {
            let stored = |&id: &AttributeId| self.schema[id].kind == AttributeKind::Explicit;
            let Some(original) = attribute.redeclares.filter(stored) else {
                continue;
            };
            if attribute.kind == AttributeKind::Derived {
                declaration.derived.push(self.key(original));
            } else if self.schema[original].optional && !attribute.optional {
                declaration.mandatory.push(self.key(original));
            }
        }
        declaration
    }

    fn layout(&self, entity: &model::Entity) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::new();
        for slot in &entity.layout {
            let key = self.key(slot.attribute);
            let mut label = self.label(slot.effective).to_owned();
            if slots
                .iter()
                .any(|earlier| earlier.label.eq_ignore_ascii_case(&label))
            {
                label = format!("{}_{label}", key.owner);
            }
            let first = &self.schema[slot.attribute].ty;
            // A derived value is never stored, so the type that it is given there does not matter.
            let ty = if slot.derived { first } else { &slot.ty };
            let written = if self.is_encoded_alike(ty, first) {
                ty
            } else {
                first
            };
            let shape = |ty| optional_if(slot.optional, self.shape(ty, 0));
            slots.push(Slot {
                key,
                label,
                shape: shape(ty),
                written: shape(written),
                derived: slot.derived,
            });
        }
        slots
    }

    /// A redeclaration changes the encoding by making a NUMBER an INTEGER, or by picking from a
    /// SELECT a member that needs its keyword.
    fn is_encoded_alike(&self, narrowed: &Type, first: &Type) -> bool {
        let shapes = (self.shape(first, 0), self.shape(narrowed, 0));
        let mut levels = (&shapes.0, &shapes.1);
        loop {
            levels = match levels {
                (Shape::List(first), Shape::List(narrowed)) => (first, narrowed),
                (Shape::Optional(first), narrowed) => (first, narrowed),
                (first, Shape::Optional(narrowed)) => (first, narrowed),
                (Shape::Select(_), member) => {
                    return matches!(member, Shape::Select(_) | Shape::Entity(_));
                }
                (Shape::Any, _) => return true,
                _ => return self.is_integer(narrowed) == self.is_integer(first),
            };
        }
    }

    fn is_integer(&self, ty: &Type) -> bool {
        let mut ty = ty;
        for _ in 0..2 * DEEPEST_AGGREGATE {
            ty = match ty {
                Type::Aggregate(aggregate) => &aggregate.element,
                Type::Defined(id)
                    if let Definition::Alias(base) = &self.schema.underlying(*id).definition =>
                {
                    base
                }
                _ => break,
            };
        }
        matches!(ty, Type::Simple(SimpleType::Integer, _))
    }

    fn add_type(&self, defined: &model::DefinedType, merged: &mut Merged) {
        let name = self.spell(&defined.name, defined.scope, &defined.syntax.name, merged);
        match (
            &defined.definition,
            &self.schema.underlying(defined.id).definition,
        ) {
            (_, Definition::Select(_)) => {
                let select = merged.selects.entry(name).or_default();
                select.editions |= self.edition;
                select.adopt(self.members(defined.id));
            }
            (Definition::Enumeration(items), _) => {
                let enumeration = merged.enumerations.entry(name).or_default();
                enumeration.editions |= self.edition;
                for item in items {
                    note(&mut enumeration.items, Name::from(&**item), self.edition);
                }
            }
            (_, Definition::Alias(base)) => {
                if let simple @ (Shape::Real | Shape::Integer) = self.shape(base, 0) {
                    let (known, editions) = merged
                        .numbers
                        .entry(name)
                        .or_insert((Shape::Integer, self.edition));
                    *editions |= self.edition;
                    if simple == Shape::Real {
                        *known = simple;
                    }
                }
            }
            _ => {}
        }
    }

    fn members(&self, select: TypeId) -> Select {
        let mut members = Select::default();
        for leaf in self.schema.select_leaves(select) {
            let name = Name::from(self.schema.name_of(leaf));
            match leaf {
                NamedType::Entity(_) => {
                    members.entities.insert(name, self.edition);
                }
                NamedType::Defined(id) => {
                    let member = TypedMember {
                        shape: self.shape(&Type::Defined(id), 0),
                        editions: self.edition,
                        specialisations: self
                            .specialisations
                            .get(&id)
                            .into_iter()
                            .flatten()
                            .cloned()
                            .collect(),
                    };
                    members.types.insert(name, member);
                }
            }
        }
        members
    }

    fn shape(&self, ty: &Type, depth: usize) -> Shape {
        match ty {
            Type::Simple(SimpleType::Real | SimpleType::Number, _) => Shape::Real,
            Type::Simple(SimpleType::Integer, _) => Shape::Integer,
            Type::Simple(SimpleType::Boolean, _) => Shape::Boolean,
            Type::Simple(SimpleType::Logical, _) => Shape::Logical,
            Type::Simple(SimpleType::String, _) => Shape::String,
            Type::Simple(SimpleType::Binary, _) => Shape::Binary,
            Type::Entity(id) => Shape::Entity(self.entity_name(*id)),
            Type::Aggregate(aggregate) if depth < DEEPEST_AGGREGATE => {
                let element = self.shape(&aggregate.element, depth + 1);
                Shape::List(Box::new(optional_if(aggregate.optional, element)))
            }
            Type::Aggregate(_) | Type::Generic => Shape::Any,
            Type::Defined(id) => {
                let (name, underlying) = (
                    Name::from(&*self.schema[*id].name),
                    self.schema.underlying(*id),
                );
                match &underlying.definition {
                    Definition::Select(_) => Shape::Select(name),
                    Definition::Enumeration(_) => Shape::Enumeration(Name::from(&*underlying.name)),
                    Definition::Alias(base) => match self.shape(base, depth) {
                        Shape::Real | Shape::Integer => Shape::Number(name),
                        shape => shape,
                    },
                }
            }
        }
    }

    fn entity_name(&self, id: model::EntityId) -> Name {
        Name::from(&*self.schema[id].name)
    }

    fn key(&self, id: AttributeId) -> AttributeKey {
        AttributeKey {
            owner: self.entity_name(id.entity),
            name: Name::from(&*self.schema[id].name),
        }
    }

    fn label(&self, id: AttributeId) -> &'a str {
        let entity = &self.schema[id.entity];
        let declared = &entity.syntax.attributes[id.index];
        let written = declared.renamed.as_ref().unwrap_or(&declared.target.name);
        self.spelling(&self.schema[id].name, entity.scope, written)
    }

    fn spell(
        &self,
        name: &str,
        scope: model::ScopeId,
        written: &crate::syntax::Ident,
        merged: &mut Merged,
    ) -> Name {
        let spelling = self.spelling(name, scope, written);
        if spelling != name {
            merged
                .spellings
                .entry(Name::from(name))
                .or_insert_with(|| spelling.to_owned());
        }
        Name::from(name)
    }

    /// Letter case is kept only where it marks the words, as in `IfcWall`.
    fn spelling<'n>(
        &self,
        name: &'n str,
        scope: model::ScopeId,
        written: &crate::syntax::Ident,
    ) -> &'n str
    where
        'a: 'n,
    {
        let written = self.schema.source(scope).slice(written.span);
        let humps = written.chars().skip(1).any(|c| c.is_ascii_uppercase())
            && written.chars().any(|c| c.is_ascii_lowercase());
        if humps && written.eq_ignore_ascii_case(name) {
            written
        } else {
            name
        }
    }
}

fn optional_if(optional: bool, shape: Shape) -> Shape {
    if optional {
        Shape::Optional(Box::new(shape))
    } else {
        shape
    }
}

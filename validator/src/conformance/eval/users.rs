//! Who refers to an instance: `USEDIN`, `ROLESOF` and inverse attributes.

use stepwright_codegen::model::{AggregateKind, AttributeId, AttributeKind, EntityId, Type};

use super::{Eval, Halt, Machine};
use crate::conformance::population::Use;
use crate::conformance::symbols::Symbol;
use crate::conformance::value::{Aggregate, InstanceIndex, Value};

/// The answer is kept for an instance with more users than this.
const MANY_USERS: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Any,
    /// An entity that this long form leaves out.
    Absent,
    Attribute(EntityId, AttributeId),
}

impl Machine<'_> {
    pub(super) fn used_in(&mut self, value: &Value, name: Symbol) -> Eval {
        let role = self.role(name)?;
        let &Value::Instance(index) = value else {
            return Ok(Aggregate::collect(AggregateKind::Bag, []).into());
        };
        let is_busy = self.population.uses(index).len() > MANY_USERS;
        if is_busy && let Some(known) = self.cache.users.get(&(index, name)) {
            return Ok(known.clone());
        }
        let users: Value = Aggregate::collect(
            AggregateKind::Bag,
            self.users(index, role)?.into_iter().map(Value::Instance),
        )
        .into();
        if is_busy {
            self.cache.users.insert((index, name), users.clone());
        }
        Ok(users)
    }

    fn role(&mut self, name: Symbol) -> Eval<Role> {
        if let Some(&known) = self.cache.roles.get(&name) {
            return known;
        }
        let role = self
            .parse_role(self.symbols.text(name))
            .map_err(|message| self.error(&message));
        *self.cache.roles.entry(name).or_insert(role)
    }

    /// A role that can match nothing is a slip in the schema; taking it at its word would accuse sound files.
    fn parse_role(&self, text: &str) -> Result<Role, String> {
        let lower = text.to_ascii_lowercase();
        match lower.split('.').collect::<Vec<_>>()[..] {
            [""] => Ok(Role::Any),
            [schema, entity, attribute] if self.schema.scope_names().any(|it| it == schema) => {
                let Some(entity) = self.schema.entity_named(entity) else {
                    return Ok(Role::Absent);
                };
                let found = self.schema.find_attribute(entity.id, attribute);
                let found = found.ok_or_else(|| {
                    format!(
                        "USEDIN names `{}.{attribute}`, which does not exist",
                        entity.name
                    )
                })?;
                Ok(Role::Attribute(entity.id, found))
            }
            _ => Err(format!(
                "USEDIN is given '{text}', which is not a role in this schema"
            )),
        }
    }

    /// Halts where a damaged instance may be among them.
    pub(super) fn users(&mut self, index: InstanceIndex, role: Role) -> Eval<Vec<InstanceIndex>> {
        self.spend(self.population.uses(index).len())?;
        let uses = self.population.uses(index).iter();
        let (entity, attribute) = match role {
            Role::Any => return Ok(uses.map(|it| it.user).collect()),
            Role::Absent => return Ok(Vec::new()),
            Role::Attribute(entity, attribute) => (entity, attribute),
        };
        let mut users = Vec::new();
        for &used in uses {
            let class = self
                .population
                .class(used.user)
                .ok_or(Halt::Damaged(used.user))?;
            if self.classes[class].is(entity) && self.attribute_of(used)? == attribute {
                users.push(used.user);
            }
        }
        Ok(users)
    }

    pub(super) fn attribute_of(&self, used: Use) -> Eval<AttributeId> {
        let (class, position) = self
            .population
            .class(used.user)
            .zip(used.position())
            .ok_or(Halt::Damaged(used.user))?;
        Ok(self.classes[class].parameters[position].attribute)
    }

    pub(super) fn roles_of(&mut self, value: &Value) -> Eval {
        let uses = if let Value::Instance(index) = value {
            self.population.uses(*index).to_vec()
        } else {
            Vec::new()
        };
        self.spend(uses.len())?;
        let roles = uses.into_iter().map(|used| {
            let attribute = self.attribute_of(used)?;
            let schema = self.schema;
            let name = [
                schema.name(),
                &schema[attribute.entity].name,
                &schema[attribute].name,
            ]
            .join(".");
            Ok(self.string(&name.to_ascii_uppercase()))
        });
        Ok(Aggregate::distinct(roles.collect::<Eval<Vec<_>>>()?).into())
    }

    /// The users that an inverse attribute counts, whatever its cardinality.
    pub(in crate::conformance) fn inverse_users(
        &mut self,
        index: InstanceIndex,
        inverse: AttributeId,
    ) -> Eval<Vec<InstanceIndex>> {
        let declared = &self.schema[inverse];
        let (user, is_bag) = match &declared.ty {
            Type::Aggregate(aggregate) => {
                (&aggregate.element, aggregate.kind == AggregateKind::Bag)
            }
            single => (single, false),
        };
        let (&Type::Entity(user), AttributeKind::Inverse(forward)) = (user, declared.kind) else {
            return Ok(Vec::new());
        };
        let users = self.users(index, Role::Attribute(user, forward))?;
        if !is_bag {
            return Ok(users);
        }
        // A bag holds a user once for each time that it refers to the instance.
        let mentions = |user| {
            let position = self
                .population
                .class(user)
                .and_then(|class| self.classes[class].position(forward));
            position
                .and_then(|at| self.population.value(user, at))
                .map_or(1, |it| count(it, index))
        };
        Ok(users
            .into_iter()
            .flat_map(|user| std::iter::repeat_n(user, mentions(user)))
            .collect())
    }

    pub(super) fn inverse(&mut self, value: &Value, inverse: AttributeId) -> Eval {
        let &Value::Instance(index) = value else {
            return Ok(self.inverse_value(inverse, &[]));
        };
        if let Some(known) = self.cache.inverses.get(&(index, inverse)) {
            return Ok(known.clone());
        }
        let users = self.inverse_users(index, inverse)?;
        let value = self.inverse_value(inverse, &users);
        Ok(self
            .cache
            .inverses
            .entry((index, inverse))
            .or_insert(value)
            .clone())
    }

    fn inverse_value(&self, inverse: AttributeId, users: &[InstanceIndex]) -> Value {
        match (&self.schema[inverse].ty, users) {
            (Type::Aggregate(declared), _) => {
                Aggregate::collect(declared.kind, users.iter().map(|&it| Value::Instance(it)))
                    .into()
            }
            (_, &[only]) => Value::Instance(only),
            _ => Value::Indeterminate,
        }
    }
}

fn count(value: &Value, wanted: InstanceIndex) -> usize {
    match value {
        Value::Instance(index) => usize::from(*index == wanted),
        Value::Aggregate(aggregate, _) => aggregate
            .elements()
            .iter()
            .map(|it| count(it, wanted))
            .sum(),
        _ => 0,
    }
}

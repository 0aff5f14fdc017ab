//! `TYPEOF` (ISO 10303-11, 15.25).

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_codegen::Schema;
use stepwright_codegen::model::{AggregateKind, Definition, NamedType, SimpleType, Type, TypeId};

use super::{Eval, Machine};
use crate::conformance::value::{Aggregate, Logic, Value};

/// For each entity or type, the selects that list it and the aliases that rename such a select.
pub(super) type Selects = FxHashMap<NamedType, Vec<TypeId>>;

fn selects(schema: &Schema) -> Selects {
    let mut selects = Selects::default();
    for ty in schema.types() {
        if let Definition::Select(members) = &schema.underlying(ty.id).definition {
            members
                .iter()
                .for_each(|&member| selects.entry(member).or_default().push(ty.id));
        }
    }
    selects
}

impl Machine<'_> {
    pub(super) fn type_names(&mut self, value: &Value) -> Eval {
        let Some(class) = self.class_of(value)? else {
            return Ok(self.value_type_names(value));
        };
        if let Some(Some(known)) = self.cache.class_names.get(class) {
            return Ok(known.clone());
        }
        let entities = self.classes[class]
            .entities
            .iter()
            .map(|&it| NamedType::Entity(it))
            .collect();
        let names = self.names(entities, &[]);
        self.cache.class_names.resize(self.classes.len(), None);
        Ok(self.cache.class_names[class].insert(names).clone())
    }

    fn value_type_names(&mut self, value: &Value) -> Value {
        let key = (value.tag(), self.builtin_names(value));
        if let Some(known) = self.cache.value_names.get(&key) {
            return known.clone();
        }
        let chain = std::iter::successors(value.tag().get(self.schema), |ty| match ty.definition {
            Definition::Alias(Type::Defined(next)) => Some(&self.schema[next]),
            _ => None,
        });
        let names = self.names(chain.map(|it| NamedType::Defined(it.id)).collect(), key.1);
        self.cache.value_names.entry(key).or_insert(names).clone()
    }

    fn builtin_names(&self, value: &Value) -> &'static [&'static str] {
        let declared = value
            .tag()
            .get(self.schema)
            .map(|it| &self.schema.underlying(it.id).definition);
        match (value, declared) {
            (Value::Integer(..), Some(Definition::Alias(Type::Simple(SimpleType::Real, _))))
            | (Value::Real(..), _) => &["REAL", "NUMBER"],
            (Value::Integer(..), _) => &["INTEGER", "REAL", "NUMBER"],
            (Value::Logical(Logic::Unknown, _), _) => &["LOGICAL"],
            (Value::Logical(..), _) => &["BOOLEAN", "LOGICAL"],
            (Value::String(..), _) => &["STRING"],
            (Value::Binary(..), _) => &["BINARY"],
            (Value::Aggregate(aggregate, _), _) => match aggregate.kind {
                Some(AggregateKind::Array) => &["ARRAY"],
                Some(AggregateKind::Bag) => &["BAG"],
                Some(AggregateKind::Set) => &["SET", "BAG"],
                Some(AggregateKind::List) | None => &["LIST"],
            },
            _ => &[],
        }
    }

    fn names(&mut self, mut types: Vec<NamedType>, builtin: &[&str]) -> Value {
        let schema = self.schema;
        let selects = self.cache.selects.get_or_insert_with(|| selects(schema));
        let mut seen: FxHashSet<_> = types.iter().copied().collect();
        let mut next = 0;
        while let Some(member) = types.get(next) {
            let holders = selects
                .get(member)
                .into_iter()
                .flatten()
                .map(|&it| NamedType::Defined(it));
            types.extend(holders.filter(|&it| seen.insert(it)));
            next += 1;
        }
        let qualified = types.into_iter().flat_map(|ty| qualified_names(schema, ty));
        let names = qualified.chain(builtin.iter().map(|&it| it.to_owned()));
        Aggregate::distinct(names.map(|it| self.string(&it))).into()
    }
}

/// The name in the root schema, and in the schema that declares it.
fn qualified_names(schema: &Schema, ty: NamedType) -> [String; 2] {
    let (scope, declared) = match ty {
        NamedType::Entity(id) => (schema[id].scope, &schema[id].syntax.name.text),
        NamedType::Defined(id) => (schema[id].scope, &schema[id].syntax.name.text),
    };
    let home = schema.scope_names().nth(scope.index()).unwrap_or_default();
    [
        format!("{}.{}", schema.name(), schema.name_of(ty)),
        format!("{home}.{declared}"),
    ]
    .map(|it| it.to_ascii_uppercase())
}

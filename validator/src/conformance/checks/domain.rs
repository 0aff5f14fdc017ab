//! Whether a value belongs to a type, with the rules of the defined types on the way.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_codegen::model::{
    self, AggregateKind, AttributeId, Bound, Definition, NamedType, SimpleType, Type, TypeId,
};
use stepwright_codegen::syntax::{Expr, Width};

use super::Run;
use crate::conformance::class::ClassId;
use crate::conformance::program::address;
use crate::conformance::structure::Structure;
use crate::conformance::value::{Aggregate, InstanceIndex, Logic, Tag, Value};

/// Where a value stands.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) instance: InstanceIndex,
    pub(super) attribute: AttributeId,
    /// Whether the file wrote the value for this very type, and so had to name a select's member.
    pub(super) is_written: bool,
}

pub(super) struct Misfit {
    pub(super) kind: Structure,
    /// The indices that lead to the element at fault.
    path: String,
    problem: String,
}

impl Misfit {
    fn new(kind: Structure, problem: String) -> Self {
        Self {
            kind,
            path: String::new(),
            problem,
        }
    }

    pub(super) fn message(&self, attribute: &str) -> String {
        format!("{attribute}{}: {}", self.path, self.problem)
    }
}

type Fit = Result<(), Misfit>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Candidate {
    Class(ClassId),
    Tagged(TypeId),
}

/// The nested selects that a candidate must pass through to be a member; `None` if it is none.
type Route = Option<Rc<[TypeId]>>;

pub(super) type Routes = FxHashMap<(TypeId, Candidate), Route>;

/// What the count should have been, if it is out of bounds.
pub(super) fn count_misfit(count: usize, lower: i64, upper: Option<i64>) -> Option<String> {
    match upper {
        _ if (lower..=upper.unwrap_or(i64::MAX)).contains(&(count as i64)) => None,
        None => Some(format!("at least {lower}")),
        Some(upper) if upper == lower => Some(format!("exactly {lower}")),
        Some(upper) => Some(format!("{lower} to {upper}")),
    }
}

impl Run<'_> {
    pub(super) fn conform(&mut self, site: Site, value: &Value, ty: &Type) -> Fit {
        let fits = match (ty, value) {
            (Type::Generic, _) => true,
            (Type::Defined(id), _) => return self.defined(site, value, *id),
            (Type::Aggregate(declared), Value::Aggregate(aggregate, _)) => {
                return self.aggregate(site, aggregate, declared);
            }
            (Type::Entity(entity), _) => match self.machine.class_of(value) {
                Ok(class) => class.is_some_and(|it| self.machine.classes[it].is(*entity)),
                // The unknown instance has a finding of its own.
                Err(_) => true,
            },
            (Type::Simple(SimpleType::String, width), Value::String(text, _))
            | (Type::Simple(SimpleType::Binary, width), Value::Binary(text, _)) => {
                let Some(width) = width else { return Ok(()) };
                return self.width(
                    site,
                    self.machine.symbols.text(*text).chars().count(),
                    width,
                );
            }
            (Type::Simple(SimpleType::Real | SimpleType::Number, _), _) => value.number().is_some(),
            (Type::Simple(SimpleType::Integer, _), _) => {
                value.number().is_some_and(|it| it.fract() == 0.0)
            }
            (Type::Simple(SimpleType::Boolean, _), Value::Logical(logic, _)) => {
                *logic != Logic::Unknown
            }
            (Type::Simple(SimpleType::Logical, _), Value::Logical(..)) => true,
            _ => false,
        };
        if fits {
            Ok(())
        } else {
            Err(self.misfit(
                Structure::AttributeType,
                &self.machine.schema.type_text(ty),
                value,
            ))
        }
    }

    fn misfit(&self, kind: Structure, expected: &str, found: &Value) -> Misfit {
        Misfit::new(
            kind,
            format!(
                "expected {expected}, found {}",
                self.machine.describe(found)
            ),
        )
    }

    fn defined(&mut self, site: Site, value: &Value, id: TypeId) -> Fit {
        let ty = &self.machine.schema[id];
        match (&ty.definition, value) {
            (Definition::Alias(underlying), _) => self.conform(site, value, underlying)?,
            (Definition::Select(_), _) => self.select(site, value, id)?,
            (Definition::Enumeration(items), Value::Item(item, _))
                if items
                    .iter()
                    .any(|it| it == self.machine.symbols.text(*item)) => {}
            (Definition::Enumeration(_), _) => {
                return Err(self.misfit(
                    Structure::Enumeration,
                    &format!("an item of {}", ty.name),
                    value,
                ));
            }
        }
        self.type_rules(site, value, id);
        Ok(())
    }

    fn type_rules(&mut self, site: Site, value: &Value, id: TypeId) {
        for &rule in &self.machine.program.type_rules[id.index()] {
            if self.chosen[rule.rule] {
                self.where_rule(rule, site.instance, value, Some(site.attribute));
            }
        }
    }

    fn select(&mut self, site: Site, value: &Value, select: TypeId) -> Fit {
        let schema = self.machine.schema;
        let expected = || format!("a member of {}", schema[select].name);
        let candidate = match (self.machine.class_of(value), value.tag().get(schema)) {
            (Ok(Some(class)), _) => Candidate::Class(class),
            (_, Some(ty)) => Candidate::Tagged(ty.id),
            (Ok(None), None) if site.is_written => {
                return Err(self.misfit(
                    Structure::Select,
                    &format!("{} that names its type", expected()),
                    value,
                ));
            }
            _ => return Ok(()),
        };
        if !self.routes.contains_key(&(select, candidate)) {
            let route = self.route(select, candidate, &mut FxHashMap::default());
            self.routes.insert((select, candidate), route);
        }
        match (self.routes[&(select, candidate)].clone(), candidate) {
            (Some(route), _) => {
                if let Candidate::Tagged(ty) = candidate {
                    self.defined(site, value, ty)?;
                }
                route
                    .iter()
                    .for_each(|&nested| self.type_rules(site, value, nested));
                Ok(())
            }
            (None, Candidate::Tagged(ty)) => Err(Misfit::new(
                Structure::Select,
                format!("expected {}, found a {}", expected(), schema[ty].name),
            )),
            (None, Candidate::Class(_)) => Err(self.misfit(Structure::Select, &expected(), value)),
        }
    }

    /// The type, and each that it is an alias of.
    fn aliases(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&it| match self.machine.schema[it].definition {
            Definition::Alias(Type::Defined(next)) => Some(next),
            _ => None,
        })
    }

    /// Where several members admit the candidate, only the selects on every route can bind it.
    fn route(
        &self,
        select: TypeId,
        candidate: Candidate,
        visited: &mut FxHashMap<TypeId, Route>,
    ) -> Route {
        let Definition::Select(members) = &self.machine.schema.underlying(select).definition else {
            return None;
        };
        if let Some(known) = visited.get(&select) {
            return known.clone();
        }
        visited.insert(select, None);
        let routes = members
            .iter()
            .filter_map(|&member| match (member, candidate) {
                (NamedType::Entity(entity), Candidate::Class(class)) => {
                    self.machine.classes[class].is(entity).then(Vec::new)
                }
                (NamedType::Entity(_), Candidate::Tagged(_)) => None,
                (NamedType::Defined(member), Candidate::Tagged(ty))
                    if self.aliases(ty).any(|it| it == member) =>
                {
                    Some(Vec::new())
                }
                (NamedType::Defined(nested), _) => {
                    let inner = self.route(nested, candidate, visited)?;
                    Some(self.aliases(nested).chain(inner.iter().copied()).collect())
                }
            });
        let route = routes
            .reduce(|common, next| common.into_iter().filter(|it| next.contains(it)).collect())
            .map(Rc::from);
        visited.insert(select, route.clone());
        route
    }

    fn aggregate(&mut self, site: Site, aggregate: &Aggregate, declared: &model::Aggregate) -> Fit {
        let (lower, upper) = match (
            self.bound(site.instance, &declared.lower),
            self.bound(site.instance, &declared.upper),
        ) {
            (lower, upper) if declared.kind != AggregateKind::Array => (lower.unwrap_or(0), upper),
            (first, last) => {
                let length = first
                    .zip(last)
                    .map(|(first, last)| last.saturating_sub(first).saturating_add(1));
                (length.unwrap_or(0), length)
            }
        };
        if let Some(expected) = count_misfit(aggregate.len(), lower, upper) {
            return Err(Misfit::new(
                Structure::Bounds,
                format!("has {} elements; expected {expected}", aggregate.len()),
            ));
        }
        for (offset, element) in (0..).zip(aggregate.elements()) {
            let fit = match element {
                Value::Indeterminate
                    if declared.optional
                        || self.machine.schema[site.attribute].kind
                            != model::AttributeKind::Explicit =>
                {
                    Ok(())
                }
                Value::Indeterminate => Err(Misfit::new(
                    Structure::MissingValue,
                    "the element is $".to_owned(),
                )),
                element => self.conform(site, element, &declared.element),
            };
            fit.map_err(|it| Misfit {
                path: format!(
                    "[{}]{}",
                    aggregate.first_index.saturating_add(offset),
                    it.path
                ),
                ..it
            })?;
        }
        match declared.unique.then(|| repeated(aggregate)).flatten() {
            Some(twice) => Err(Misfit::new(
                Structure::Duplicate,
                format!("holds {} more than once", self.machine.describe(twice)),
            )),
            None => Ok(()),
        }
    }

    fn width(&mut self, site: Site, length: usize, width: &Width) -> Fit {
        let Some(size) = self.limit(site.instance, &width.size) else {
            return Ok(());
        };
        match count_misfit(length, if width.fixed { size } else { 0 }, Some(size)) {
            Some(expected) => Err(Misfit::new(
                Structure::Width,
                format!("has a length of {length}; expected {expected}"),
            )),
            None => Ok(()),
        }
    }

    /// `None` if there is no bound, or it has no value.
    pub(super) fn bound(&mut self, instance: InstanceIndex, bound: &Bound) -> Option<i64> {
        match bound {
            Bound::Fixed(value) => Some(*value),
            Bound::Unbounded => None,
            Bound::Computed(expr, _) => self.limit(instance, expr),
        }
    }

    fn limit(&mut self, instance: InstanceIndex, expr: &Expr) -> Option<i64> {
        expr.as_integer().or_else(|| {
            let routine = *self.machine.program.limits.get(&address(expr))?;
            self.attempt(Structure::Bounds.rule(), Some(instance), |it| {
                it.apply(routine, Value::Instance(instance))
            })?
            .whole()
        })
    }
}

/// Equal numbers of different types, as a select may hold, are different elements.
fn repeated(aggregate: &Aggregate) -> Option<&Value> {
    let mut seen = FxHashSet::<(_, Tag)>::default();
    aggregate
        .elements()
        .iter()
        .filter(|it| it.exists())
        .find(|it| !seen.insert((it.key(), it.tag())))
}

//! Whether a combination of entities may be instantiated (ISO 10303-11, 9.2.5 and annex B).

use stepwright_codegen::Schema;
use stepwright_codegen::model::{Entity, EntityId};
use stepwright_codegen::syntax::SupertypeExpr;

use super::class::Class;
use super::structure::Structure;

pub(super) fn fault(schema: &Schema, class: &Class) -> Option<(Structure, String)> {
    let judge = Judge { schema, class };
    let complex = |message| (Structure::ComplexInstance, message);
    let entities = || class.entities.iter().map(|&it| &schema[it]);
    judge
        .missing_part()
        .or_else(|| judge.unrelated_parts())
        .map(complex)
        .or_else(|| entities().find_map(|it| judge.lacking_subtype(it)))
        .or_else(|| {
            entities()
                .find_map(|it| judge.broken_constraint(it))
                .map(complex)
        })
}

struct Judge<'a> {
    schema: &'a Schema,
    class: &'a Class,
}

impl Judge<'_> {
    fn names(&self, entities: &[EntityId], separator: &str) -> String {
        entities
            .iter()
            .map(|&it| format!("`{}`", self.schema[it].name))
            .collect::<Vec<_>>()
            .join(separator)
    }

    fn missing_part(&self) -> Option<String> {
        let missing: Vec<_> = self
            .class
            .entities
            .iter()
            .copied()
            .filter(|it| !self.class.parts.contains(it))
            .collect();
        (!missing.is_empty()).then(|| {
            format!(
                "the parts leave out the supertype {}",
                self.names(&missing, " and ")
            )
        })
    }

    fn unrelated_parts(&self) -> Option<String> {
        let mut apart = self.class.leaves(self.schema);
        let first = apart.pop()?;
        let mut joined = self.schema[first].lineage.clone();
        while let Some(at) = apart
            .iter()
            .position(|&it| self.schema[it].lineage.iter().any(|it| joined.contains(it)))
        {
            joined.extend(&self.schema[apart.swap_remove(at)].lineage);
        }
        Some(format!(
            "{} share no supertype",
            self.names(&[*apart.first()?, first], " and ")
        ))
    }

    fn lacking_subtype(&self, entity: &Entity) -> Option<(Structure, String)> {
        let lacks = |subtypes: &[EntityId]| !subtypes.iter().any(|&it| self.class.is(it));
        if entity.is_abstract && lacks(&entity.subtypes) {
            return Some((
                Structure::Abstract,
                format!(
                    "`{}` is abstract, and none of its subtypes is present",
                    entity.name
                ),
            ));
        }
        let over = entity.total_over.iter().find(|it| lacks(it))?;
        Some((
            Structure::ComplexInstance,
            format!(
                "every `{}` must be a {} (TOTAL_OVER)",
                entity.name,
                self.names(over, " or ")
            ),
        ))
    }

    fn broken_constraint(&self, entity: &Entity) -> Option<String> {
        let breach = entity.constraints.iter().find_map(|it| self.breach(it))?;
        Some(format!("as subtypes of `{}`, {breach}", entity.name))
    }

    fn present(&self, expr: &SupertypeExpr<EntityId>) -> Vec<EntityId> {
        let mut present: Vec<_> = expr
            .entities()
            .into_iter()
            .copied()
            .filter(|&it| self.class.is(it))
            .collect();
        present.sort_unstable();
        present.dedup();
        present
    }

    /// Long forms name a subtype in several operands of one ANDOR, and mean each to hold by itself.
    fn breach(&self, expr: &SupertypeExpr<EntityId>) -> Option<String> {
        let present = self.present(expr);
        match expr {
            _ if present.is_empty() => None,
            SupertypeExpr::Entity(_) => None,
            SupertypeExpr::AndOr(parts) => parts.iter().find_map(|it| self.breach(it)),
            SupertypeExpr::And(parts) => {
                match parts.iter().find(|it| self.present(it).is_empty()) {
                    Some(absent) => {
                        let absent: Vec<_> = absent.entities().into_iter().copied().collect();
                        Some(format!(
                            "{} needs {} too (AND)",
                            self.names(&present, " with "),
                            self.names(&absent, " or ")
                        ))
                    }
                    None => parts.iter().find_map(|it| self.breach(it)),
                }
            }
            SupertypeExpr::OneOf(parts) => {
                let breaches = parts
                    .iter()
                    .filter(|it| self.present(it) == present)
                    .map(|it| self.breach(it));
                // Where the schema itself derives an entity from all of them, no file is to blame.
                let inherited = || {
                    self.class
                        .entities
                        .iter()
                        .any(|&it| present.iter().all(|&other| self.schema[it].is_a(other)))
                };
                breaches.min().unwrap_or_else(|| {
                    (!inherited()).then(|| {
                        format!(
                            "{} exclude each other (ONEOF)",
                            self.names(&present, " and ")
                        )
                    })
                })
            }
        }
    }
}

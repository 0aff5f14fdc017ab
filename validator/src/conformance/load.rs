//! Reads a store's records as instances of a schema, noting what is wrong with how they are written.
//!
//! Whether a value suits its attribute is left to `checks::domain`.

use std::rc::Rc;

use stepwright_codegen::Schema;
use stepwright_codegen::model::{Definition, EntityId, SimpleType, Type};
use stepwright_runtime::{Form, Record, Store, Value as Written};

use super::class::{ClassId, Classes, Parameter};
use super::combination;
use super::eval::Machine;
use super::population::{Instance, Numbering, Population, as_declared};
use super::program::Program;
use super::structure::Structure;
use super::symbols::Symbols;
use super::value::{Aggregate, InstanceIndex, Logic, Tag, Value};

pub(super) struct Fault {
    pub(super) instance: InstanceIndex,
    pub(super) kind: Structure,
    pub(super) message: String,
}

pub(super) fn load<'c>(
    schema: &'c Schema,
    program: &'c Program,
    store: &'c Store,
) -> (Machine<'c>, Vec<Fault>) {
    let mut loader = Loader {
        schema,
        program,
        symbols: program.symbols.clone(),
        classes: Classes::default(),
        numbering: Numbering::of(store),
        problems: Vec::new(),
    };
    let forms: Vec<_> = store.forms().iter().map(|form| loader.form(form)).collect();
    let (mut instances, mut faults) = (Vec::new(), Vec::new());
    for (instance, record) in (0..).zip(store.records()) {
        instances.push(loader.instance(record, &forms[record.form_index()]));
        faults.extend(loader.problems.drain(..).map(|(kind, message)| Fault {
            instance,
            kind,
            message,
        }));
    }
    let population = Population::new(instances, &loader.numbering, &loader.classes);
    (
        Machine::new(schema, program, loader.symbols, loader.classes, population),
        faults,
    )
}

struct Loader<'c> {
    schema: &'c Schema,
    program: &'c Program,
    symbols: Symbols,
    classes: Classes,
    numbering: Numbering,
    /// What is wrong with the form or instance being read.
    problems: Vec<(Structure, String)>,
}

/// What holds for every record of one form.
struct BoundForm {
    class: Option<ClassId>,
    /// Whether the parameters line up with the class's attributes.
    readable: bool,
    problems: Vec<(Structure, String)>,
}

impl Loader<'_> {
    fn form(&mut self, form: &Form) -> BoundForm {
        let schema = self.schema;
        let (mut parts, mut known, mut readable) =
            (Vec::<EntityId>::new(), !form.parts().is_empty(), true);
        for part in form.parts() {
            let Some(entity) = schema.entity_named(part.name()) else {
                known = false;
                self.problems.push((
                    Structure::UnknownEntity,
                    format!("there is no entity `{}`", part.name().to_ascii_lowercase()),
                ));
                continue;
            };
            let own = if form.is_complex() {
                std::slice::from_ref(&entity.id)
            } else {
                &entity.lineage
            };
            let attributes = own.iter().flat_map(|&it| schema[it].explicit_attributes());
            let names: Vec<_> = attributes.map(|(_, it)| it.name.as_str()).collect();
            if parts.contains(&entity.id) {
                readable = false;
                self.problems.push((
                    Structure::ComplexInstance,
                    format!("`{}` is listed twice", entity.name),
                ));
                continue;
            }
            if names.len() != part.arity() {
                readable = false;
                let (name, found) = (&entity.name, part.arity());
                let message = format!(
                    "`{name}` has {found} parameters and should have {}: ({})",
                    names.len(),
                    names.join(", ")
                );
                self.problems.push((Structure::AttributeCount, message));
            }
            parts.extend(own);
        }
        let class = known.then(|| {
            self.classes
                .of(schema, self.program, &mut self.symbols, &parts)
        });
        self.problems
            .extend(class.and_then(|it| combination::fault(schema, &self.classes[it])));
        BoundForm {
            class,
            readable,
            problems: std::mem::take(&mut self.problems),
        }
    }

    fn instance<'s>(&mut self, record: Record<'s>, form: &BoundForm) -> Instance<'s> {
        if let Some(fault) = record.fault() {
            self.problems.push((Structure::Syntax, fault.to_string()));
            // The fault may have hidden later parts of a complex instance.
            return Instance {
                record,
                class: form.class.filter(|_| !record.form().is_complex()),
                values: None,
            };
        }
        self.problems.extend(form.problems.iter().cloned());
        let values = form.class.filter(|_| form.readable).map(|class| {
            let class = Rc::clone(&self.classes[class]);
            class
                .parameters
                .iter()
                .zip(record.values().iter())
                .map(|(parameter, written)| self.parameter(parameter, written))
                .collect()
        });
        Instance {
            record,
            class: form.class,
            values,
        }
    }

    fn parameter(&mut self, parameter: &Parameter, written: Written) -> Option<Value> {
        let attribute = &self.schema[parameter.attribute];
        let before = self.problems.len();
        let value = match written {
            Written::Derived if parameter.derived => Some(Value::Indeterminate),
            _ if parameter.derived => {
                let deriving = parameter
                    .in_force
                    .last()
                    .map_or("", |it| &self.schema[it.entity].name);
                self.problems.push((
                    Structure::DerivedValue,
                    format!("`{deriving}` derives it, so it should be *"),
                ));
                Some(Value::Indeterminate)
            }
            _ => self.value(written, &attribute.ty),
        };
        // One problem an attribute is enough; a long list may have thousands.
        self.problems.truncate(before + 1);
        if let Some((_, message)) = self.problems.get_mut(before) {
            *message = format!("{}: {message}", attribute.name);
        }
        value
    }

    fn unreadable(&mut self, kind: Structure, message: String) -> Option<Value> {
        self.problems.push((kind, message));
        None
    }

    fn value(&mut self, written: Written, ty: &Type) -> Option<Value> {
        let (tag, ty) = match ty {
            Type::Defined(id) => match &self.schema.underlying(*id).definition {
                Definition::Alias(underlying) => (Tag::of(*id), Some(underlying)),
                Definition::Enumeration(_) => (Tag::of(*id), None),
                Definition::Select(_) => (Tag::NONE, Some(&Type::Generic)),
            },
            ty => (Tag::NONE, Some(ty)),
        };
        let value = self.plain_value(written, ty)?;
        Some(if tag == Tag::NONE {
            value
        } else {
            value.tagged(tag)
        })
    }

    /// `ty` is `None` for an enumeration, and generic for a select.
    fn plain_value(&mut self, written: Written, ty: Option<&Type>) -> Option<Value> {
        let simple = if let Some(Type::Simple(simple, _)) = ty {
            Some(*simple)
        } else {
            None
        };
        Some(match written {
            Written::Null => Value::Indeterminate,
            Written::Derived => {
                return self.unreadable(
                    Structure::DerivedValue,
                    "it is *, but no subtype derives it".to_owned(),
                );
            }
            Written::Dangling(id) => {
                return self.unreadable(Structure::DanglingReference, format!("there is no #{id}"));
            }
            Written::Reference(record) => Value::Instance(self.numbering.get(record)),
            Written::Integer(number) if simple == Some(SimpleType::Real) => (number as f64).into(),
            Written::Integer(number) => number.into(),
            Written::Real(number) => {
                if simple == Some(SimpleType::Integer) && number.fract() == 0.0 {
                    self.problems.push((
                        Structure::AttributeType,
                        format!("expected INTEGER, found the real {number:?}"),
                    ));
                }
                number.into()
            }
            Written::String(text) => Value::String(self.symbols.intern(text), Tag::NONE),
            Written::Binary(digits) => Value::Binary(self.symbols.intern(&bits(digits)), Tag::NONE),
            Written::Enumeration(item) => match item.to_ascii_lowercase().as_str() {
                "t" if ty.is_some() => Logic::True.into(),
                "f" if ty.is_some() => Logic::False.into(),
                "u" if ty.is_some() => Logic::Unknown.into(),
                item => Value::Item(self.symbols.intern(item), Tag::NONE),
            },
            Written::List(list) => {
                let element = if let Some(Type::Aggregate(it)) = ty {
                    &it.element
                } else {
                    &Type::Generic
                };
                let elements = list
                    .iter()
                    .map(|it| self.value(it, element))
                    .collect::<Option<_>>()?;
                as_declared(
                    Aggregate::new(None, elements).into(),
                    ty.unwrap_or(&Type::Generic),
                )
            }
            Written::Typed(typed) => {
                let name = || typed.name().to_ascii_lowercase();
                if !matches!(ty, Some(Type::Generic)) {
                    self.problems.push((
                        Structure::AttributeType,
                        format!(
                            "only the value of a SELECT names its type, as {}(...) does",
                            name()
                        ),
                    ));
                    return self.plain_value(typed.value(), ty);
                }
                let Some(named) = self.schema.type_named(typed.name()) else {
                    return self
                        .unreadable(Structure::Select, format!("there is no type `{}`", name()));
                };
                self.value(typed.value(), &Type::Defined(named.id))?
            }
            // Something in another file, which cannot be judged here.
            _ => return None,
        })
    }
}

/// A file gives the count of unused leading bits, then hexadecimal digits.
fn bits(written: &str) -> String {
    let mut digits = written.chars().filter_map(|it| it.to_digit(16));
    let unused = digits.next().unwrap_or(0) as usize;
    let bits =
        digits.flat_map(|digit| [8, 4, 2, 1].map(|bit| if digit & bit == 0 { '0' } else { '1' }));
    bits.skip(unused).collect()
}

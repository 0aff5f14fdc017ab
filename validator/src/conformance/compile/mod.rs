//! A resolved schema to a [`Program`]. Nothing fails here: an error becomes an `Invalid` node.

mod expression;
mod names;
mod rules;
mod shortcuts;
mod statement;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_codegen::Schema;
use stepwright_codegen::model::{Definition, EntityId, ScopeId};
use stepwright_codegen::syntax::{self, Algorithm, Declaration};

use super::program::*;
use super::value::Tag;
use types::Declared;

pub(super) fn compile(schema: &Schema) -> Program {
    let mut compiler = Compiler::new(schema);
    // The first routines are the functions, the procedures and the constants, in that order.
    let algorithms = schema.functions().iter().chain(schema.procedures());
    for algorithm in algorithms.clone() {
        let id = compiler.reserve();
        compiler.program.routines[id].shortcut = shortcuts::recognise(schema, algorithm);
    }
    let constants: Vec<_> = schema
        .constants()
        .iter()
        .map(|it| (compiler.reserve(), it))
        .collect();
    for (id, algorithm) in algorithms.enumerate() {
        compiler.scope = Some(algorithm.scope);
        compiler.algorithm(id, &algorithm.syntax, &mut |_| ());
    }
    for (id, constant) in constants {
        compiler.scope = Some(constant.scope);
        compiler.constant(id, &constant.syntax);
    }
    compiler.all_rules();
    compiler.program
}

struct Compiler<'s> {
    schema: &'s Schema,
    program: Program,
    /// Each enumeration item, with its type if it has only one.
    items: FxHashMap<&'s str, Tag>,
    attribute_names: FxHashSet<&'s str>,
    scope: Option<ScopeId>,
    /// The entity whose attributes are in scope.
    entity: Option<EntityId>,
    /// The routines being compiled, innermost last.
    frames: Vec<Frame>,
    /// Variables and nested declarations in scope, innermost last.
    names: Vec<(&'s str, Meaning<'s>)>,
    /// Whether a violation would show the operands now being compiled.
    showing: bool,
}

struct Frame {
    routine: RoutineId,
    /// For each slot, how often it has been mentioned and whether it has been assigned.
    slots: Vec<(usize, bool)>,
}

#[derive(Clone)]
enum Meaning<'s> {
    Variable {
        frame: usize,
        slot: Slot,
        declared: Declared,
    },
    Algorithm(RoutineId, &'s Algorithm),
    Constant(RoutineId),
    Population(EntityId),
}

impl<'s> Compiler<'s> {
    fn new(schema: &'s Schema) -> Self {
        let mut items = FxHashMap::default();
        for ty in schema.types() {
            if let Definition::Enumeration(names) = &ty.definition {
                for name in names {
                    items
                        .entry(name.as_str())
                        .and_modify(|it| *it = Tag::NONE)
                        .or_insert(Tag::of(ty.id));
                }
            }
        }
        let attributes = schema.entities().iter().flat_map(|it| &it.attributes);
        Self {
            schema,
            program: Program::default(),
            items,
            attribute_names: attributes.map(|it| it.name.as_str()).collect(),
            scope: None,
            entity: None,
            frames: Vec::new(),
            names: Vec::new(),
            showing: false,
        }
    }

    fn reserve(&mut self) -> RoutineId {
        self.program.routines.push(Routine::default());
        self.program.routines.len() - 1
    }

    /// Compiles a routine in a frame of its own.
    fn define(&mut self, id: RoutineId, build: impl FnOnce(&mut Self) -> Routine) {
        self.frames.push(Frame {
            routine: id,
            slots: Vec::new(),
        });
        let routine = self.scoped(build);
        let frame_size = self.frames.pop().map_or(0, |frame| frame.slots.len());
        let shortcut = self.program.routines[id].shortcut;
        self.program.routines[id] = Routine {
            frame_size,
            shortcut,
            ..routine
        };
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.names.len();
        let built = build(self);
        self.names.truncate(outer);
        built
    }

    fn slots(&mut self) -> &mut Vec<(usize, bool)> {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost].slots
    }

    fn new_slot(&mut self) -> Slot {
        self.slots().push((0, false));
        self.slots().len() - 1
    }

    fn bind(&mut self, name: &'s str, slot: Slot, declared: Declared) {
        let frame = self.frames.len() - 1;
        self.names.push((
            name,
            Meaning::Variable {
                frame,
                slot,
                declared,
            },
        ));
    }

    fn declare(&mut self, name: &'s str, declared: Declared) -> Slot {
        let slot = self.new_slot();
        self.bind(name, slot, declared);
        slot
    }

    fn meaning(&self, name: &str) -> Option<Meaning<'s>> {
        self.names
            .iter()
            .rev()
            .find(|it| it.0 == name)
            .map(|it| it.1.clone())
    }

    /// `finish` runs with the algorithm's variables still in scope.
    fn algorithm(
        &mut self,
        id: RoutineId,
        algorithm: &'s Algorithm,
        finish: &mut dyn FnMut(&mut Self),
    ) {
        let remembered = self.frames.is_empty() && algorithm.result.is_some();
        self.define(id, |this| {
            let parameters = this.parameters(&algorithm.parameters);
            for name in &algorithm.populations {
                if let Some(entity) = this.entity_named(&name.text) {
                    this.names.push((&name.text, Meaning::Population(entity)));
                }
            }
            let nested = this.declare_nested(&algorithm.declarations);
            let mut body = this.locals(&algorithm.locals);
            for (id, declaration) in nested {
                match declaration {
                    Declaration::Function(it) | Declaration::Procedure(it) => {
                        this.algorithm(id, it, &mut |_| ())
                    }
                    Declaration::Constant(it) => this.constant(id, it),
                    _ => {}
                }
            }
            body.extend(this.block(&algorithm.body));
            let result = algorithm
                .result
                .as_ref()
                .map(|ty| this.declared(ty).coercion);
            finish(this);
            Routine {
                parameters,
                body,
                result: result.unwrap_or_default(),
                remembered,
                ..Routine::default()
            }
        });
    }

    /// A parameter's bounds may name any other parameter, so all are declared first.
    fn parameters(&mut self, parameters: &'s [syntax::Variable]) -> Vec<Coercion> {
        for parameter in parameters {
            self.declare(&parameter.name.text, Declared::default());
        }
        let typed = parameters.iter().enumerate().map(|(slot, parameter)| {
            let declared = self.declared(&parameter.ty);
            self.bind(&parameter.name.text, slot, declared.clone());
            declared.coercion
        });
        typed.collect()
    }

    fn declare_nested(
        &mut self,
        declarations: &'s [Declaration],
    ) -> Vec<(RoutineId, &'s Declaration)> {
        let mut nested = Vec::new();
        for declaration in declarations {
            let id = self.reserve();
            let meaning = match declaration {
                Declaration::Function(it) | Declaration::Procedure(it) => {
                    Meaning::Algorithm(id, it)
                }
                Declaration::Constant(_) => Meaning::Constant(id),
                _ => continue,
            };
            self.names.push((&declaration.name().text, meaning));
            nested.push((id, declaration));
        }
        nested
    }

    fn locals(&mut self, locals: &'s [syntax::Variable]) -> Vec<Statement> {
        let slots: Vec<_> = locals
            .iter()
            .map(|it| self.declare(&it.name.text, Declared::default()))
            .collect();
        let mut initial = Vec::new();
        for (local, slot) in locals.iter().zip(slots) {
            let declared = self.declared(&local.ty);
            self.bind(&local.name.text, slot, declared.clone());
            let value = local.value.as_ref().map(|it| self.expression(it));
            if let Some(value) = value.or_else(|| self.blank_array(&local.ty)) {
                let place = Place {
                    variable: Variable::Local(slot),
                    steps: Vec::new(),
                    coercion: declared.coercion,
                };
                initial.push(Statement::Assign(place, value));
            }
        }
        initial
    }

    fn constant(&mut self, id: RoutineId, constant: &'s syntax::Variable) {
        let remembered = self.frames.is_empty();
        self.define(id, |this| Routine {
            body: Vec::from_iter(
                constant
                    .value
                    .as_ref()
                    .map(|it| Statement::Return(this.expression(it))),
            ),
            result: this.declared(&constant.ty).coercion,
            remembered,
            ..Routine::default()
        });
    }

    fn invalid(&mut self, message: String) -> Expr {
        Expr::Invalid(self.program.symbols.intern(&message))
    }
}

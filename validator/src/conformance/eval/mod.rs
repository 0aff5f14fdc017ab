//! The interpreter: runs a [`Program`] on the instances of one file.

mod aggregates;
mod builtins;
mod compare;
mod describe;
mod entities;
mod expression;
mod format;
mod founding;
mod like;
mod operators;
mod statement;
mod type_names;
mod users;

use rustc_hash::FxHashMap;
use stepwright_codegen::model::{AttributeId, EntityId};
use stepwright_codegen::{Schema, Span};

use super::class::{ClassId, Classes};
use super::population::Population;
use super::program::{Program, RoutineId, Slot, Statement};
use super::symbols::{Symbol, Symbols};
use super::value::{InstanceIndex, Tag, Value};
use statement::Flow;

/// How deep calls, derivations and comparisons may nest.
pub(super) const MAX_DEPTH: usize = 5000;

/// The stack of the thread that a check runs on.
pub(super) const STACK_BYTES: usize = 256 << 20;

/// What one call can need at most, with expressions nested as deep as the parser allows.
const STACK_RESERVE: usize = 32 << 20;

/// Why an evaluation gave no result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Halt {
    Steps,
    Depth,
    /// It needs an instance that could not be read.
    Damaged(InstanceIndex),
    /// The schema asks for something that has no meaning for these values.
    Error(Symbol),
}

pub(super) type Eval<T = Value> = Result<T, Halt>;

pub(super) struct Machine<'c> {
    pub(super) schema: &'c Schema,
    pub(super) program: &'c Program,
    pub(super) symbols: Symbols,
    pub(super) classes: Classes,
    pub(super) population: Population<'c>,
    /// What the current evaluation may still spend.
    pub(super) steps: u64,
    /// While a violation is being explained, the values met so far.
    pub(super) shown: Option<Vec<(Span, Value)>>,
    pub(super) trail: Trail,
    variables: Vec<Value>,
    /// Where the current frame starts in `variables`.
    base: usize,
    /// The same for the latest call of each routine, for the algorithms nested in it.
    bases: Vec<usize>,
    depth: usize,
    stack_start: usize,
    cache: Cache,
}

/// Follows a global rule's loops, to tell which instances they were at when it became false.
#[derive(Default)]
pub(super) struct Trail {
    /// Loops are followed in calls up to this depth.
    depth: usize,
    current: Vec<InstanceIndex>,
    /// Where each of the rule's variables last turned false.
    pub(super) turned_false: FxHashMap<Slot, Vec<InstanceIndex>>,
    /// Where the function that a clause last called returned FALSE, if it did.
    pub(super) returned_false: Vec<InstanceIndex>,
}

#[derive(Default)]
struct Cache {
    results: FxHashMap<(RoutineId, [InstanceIndex; 2]), Value>,
    constants: Vec<Option<Value>>,
    extents: FxHashMap<EntityId, Value>,
    inverses: FxHashMap<(InstanceIndex, AttributeId), Value>,
    users: FxHashMap<(InstanceIndex, Symbol), Value>,
    roles: FxHashMap<Symbol, Eval<users::Role>>,
    combinations: FxHashMap<(ClassId, ClassId), ClassId>,
    class_names: Vec<Option<Value>>,
    value_names: FxHashMap<(Tag, &'static [&'static str]), Value>,
    selects: Option<type_names::Selects>,
    founding: founding::Tables,
}

fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl<'c> Machine<'c> {
    pub(super) fn new(
        schema: &'c Schema,
        program: &'c Program,
        symbols: Symbols,
        classes: Classes,
        population: Population<'c>,
    ) -> Self {
        Self {
            schema,
            program,
            symbols,
            classes,
            population,
            steps: 0,
            shown: None,
            trail: Trail::default(),
            variables: Vec::new(),
            base: 0,
            bases: vec![0; program.routines.len()],
            depth: 0,
            stack_start: stack_position(),
            cache: Cache {
                constants: vec![None; program.routines.len()],
                ..Cache::default()
            },
        }
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Eval<()> {
        self.steps = self.steps.checked_sub(steps as u64).ok_or(Halt::Steps)?;
        Ok(())
    }

    #[cold]
    fn error(&mut self, message: &str) -> Halt {
        Halt::Error(self.symbols.intern(message))
    }

    #[cold]
    fn mismatch(&mut self, operation: &str, expected: &str, found: &Value) -> Halt {
        self.error(&format!(
            "{operation} needs {expected}, but gets {}",
            describe::kind(found)
        ))
    }

    fn string(&mut self, text: &str) -> Value {
        Value::String(self.symbols.intern(text), Tag::NONE)
    }

    fn deeper<T>(&mut self, run: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        if self.depth >= MAX_DEPTH
            || self.stack_start.abs_diff(stack_position()) > STACK_BYTES - STACK_RESERVE
        {
            return Err(Halt::Depth);
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    /// Runs `run` in a frame for the routine, whose arguments lie at `base` and are then dropped.
    fn in_frame<T>(
        &mut self,
        id: RoutineId,
        base: usize,
        run: impl FnOnce(&mut Self) -> Eval<T>,
    ) -> Eval<T> {
        let routine = &self.program.routines[id];
        self.variables
            .resize(base + routine.frame_size, Value::Indeterminate);
        let outer = (
            std::mem::replace(&mut self.base, base),
            std::mem::replace(&mut self.bases[id], base),
        );
        let result = self.deeper(|this| {
            for (slot, coercion) in routine.parameters.iter().enumerate() {
                let argument = std::mem::take(&mut this.variables[base + slot]);
                this.variables[base + slot] = this.coerce(argument, coercion)?;
            }
            run(this)
        });
        (self.base, self.bases[id]) = outer;
        self.variables.truncate(base);
        result
    }

    /// Runs a rule, derivation or limit with this value as `SELF`.
    pub(super) fn apply(&mut self, id: RoutineId, subject: Value) -> Eval {
        self.variables.push(subject);
        self.call(id, self.variables.len() - 1)
    }

    /// Calls a function whose arguments lie at `base`.
    fn call(&mut self, id: RoutineId, base: usize) -> Eval {
        let routine = &self.program.routines[id];
        if let Some(shortcut) = routine.shortcut
            && let Some(result) = self.shortcut(shortcut, base)
        {
            self.variables.truncate(base);
            return result;
        }
        let key = match self.variables[base..] {
            _ if !routine.remembered => None,
            [] => return self.constant(id),
            [Value::Instance(only)] => Some((id, [only, only])),
            [Value::Instance(first), Value::Instance(second)] => Some((id, [first, second])),
            _ => None,
        };
        if let Some(known) = key.and_then(|key| self.cache.results.get(&key)) {
            self.variables.truncate(base);
            return Ok(known.clone());
        }
        let result = self.run(id, base)?;
        if let Some(key) = key {
            self.cache.results.insert(key, result.clone());
        }
        Ok(result)
    }

    fn constant(&mut self, id: RoutineId) -> Eval {
        if let Some(known) = &self.cache.constants[id] {
            return Ok(known.clone());
        }
        let value = self.run(id, self.variables.len())?;
        Ok(self.cache.constants[id].insert(value).clone())
    }

    fn run(&mut self, id: RoutineId, base: usize) -> Eval {
        let routine = &self.program.routines[id];
        self.in_frame(id, base, |this| {
            let result = match &routine.body[..] {
                [Statement::Return(value)] => this.eval(value)?,
                body => match this.block(body)? {
                    Flow::Return(value) => value,
                    _ => Value::Indeterminate,
                },
            };
            this.coerce(result, &routine.result)
        })
    }

    /// Runs a global rule's statements, and leaves their variables in place for its clauses.
    pub(super) fn enter_global_rule(&mut self, id: RoutineId) -> Eval<()> {
        let routine = &self.program.routines[id];
        self.variables
            .resize(routine.frame_size, Value::Indeterminate);
        (self.depth, self.trail.depth) = (1, 1);
        let result = self.block(&routine.body);
        // A rule without statements leaves its loops to the functions that it calls.
        self.trail.depth = 2;
        result.map(drop)
    }

    pub(super) fn leave_global_rule(&mut self) {
        self.variables.clear();
        self.depth = 0;
        self.trail = Trail::default();
    }
}

//! Compiles statements.

use stepwright_codegen::syntax::{self, BinaryOp, ExprKind, Ident, StatementKind};

use super::Compiler;
use super::types::Declared;
use crate::conformance::program::*;

impl<'s> Compiler<'s> {
    pub(super) fn block(
        &mut self,
        statements: impl IntoIterator<Item = &'s syntax::Statement>,
    ) -> Vec<Statement> {
        let mut block = Vec::new();
        for statement in statements {
            if let Err(message) = self.statement(statement, &mut block) {
                block.push(Statement::Invalid(self.program.symbols.intern(&message)));
            }
        }
        block
    }

    fn statement(
        &mut self,
        statement: &'s syntax::Statement,
        block: &mut Vec<Statement>,
    ) -> Result<(), String> {
        match &statement.kind {
            StatementKind::Alias(name, target, body) => {
                block.extend(self.alias(name, target, body)?)
            }
            StatementKind::Assign(target, value) => block.push(self.assignment(target, value)?),
            StatementKind::Call(name, arguments) => {
                block.push(self.procedure_call(&name.text, arguments)?)
            }
            StatementKind::Case(selector, actions, otherwise) => {
                let actions = actions
                    .iter()
                    .map(|(labels, action)| (self.expressions(labels), self.block([action])))
                    .collect();
                block.push(Statement::Case(
                    self.expression(selector),
                    actions,
                    self.block(otherwise.as_deref()),
                ));
            }
            StatementKind::Compound(body) => block.extend(self.block(body)),
            StatementKind::If(condition, then, otherwise) => {
                block.push(Statement::If(
                    self.expression(condition),
                    self.block(then),
                    self.block(otherwise),
                ));
            }
            StatementKind::Repeat(repeat) => block.push(Statement::Repeat(Box::new(
                self.scoped(|this| this.repeat(repeat)),
            ))),
            StatementKind::Return(Some(value)) => {
                block.push(Statement::Return(self.expression(value)))
            }
            StatementKind::Return(None) => {
                block.push(Statement::Return(Expr::Literal(Literal::Indeterminate)))
            }
            StatementKind::Escape => block.push(Statement::Escape),
            StatementKind::Skip => block.push(Statement::Skip),
            StatementKind::Null => {}
        }
        Ok(())
    }

    fn place(&mut self, target: &'s syntax::Expr) -> Result<Place, String> {
        let (base, qualifiers) = match &target.kind {
            ExprKind::Qualified(base, qualifiers) => (&**base, &qualifiers[..]),
            _ => (target, &[][..]),
        };
        let ExprKind::Name(name) = &base.kind else {
            return Err("only a variable can be assigned".to_owned());
        };
        let (variable, declared) = self
            .variable(&name.text)
            .ok_or_else(|| format!("`{}` is not a variable", name.text))?;
        if let Variable::Local(slot) = variable {
            self.slots()[slot].1 = true;
        }
        let steps = self.steps(declared.entity, qualifiers)?.0;
        let coercion =
            steps
                .iter()
                .fold(declared.coercion, |coercion, step| match (coercion, step) {
                    (Coercion::Aggregate(aggregate), Step::Index(_)) => aggregate.element,
                    _ => Coercion::None,
                });
        Ok(Place {
            variable,
            steps,
            coercion,
        })
    }

    fn assignment(
        &mut self,
        target: &'s syntax::Expr,
        value: &'s syntax::Expr,
    ) -> Result<Statement, String> {
        let place = self.place(target)?;
        let (Variable::Local(slot), []) = (place.variable, &place.steps[..]) else {
            return Ok(Statement::Assign(place, self.expression(value)));
        };
        let mentions = self.slots()[slot].0;
        let mut value = self.expression(value);
        if self.slots()[slot].0 == mentions + 1 && !self.has_nested_algorithms() {
            take_first_operand(&mut value, slot);
        }
        Ok(Statement::Assign(place, value))
    }

    /// Such an algorithm can read a variable without the caller mentioning it.
    fn has_nested_algorithms(&self) -> bool {
        self.names
            .iter()
            .any(|it| matches!(it.1, super::Meaning::Algorithm(..)))
    }

    /// An alias is a copy, written back at the end if the body assigns to it.
    fn alias(
        &mut self,
        name: &'s Ident,
        target: &'s syntax::Expr,
        body: &'s [syntax::Statement],
    ) -> Result<Vec<Statement>, String> {
        let (value, entity) = self.typed(target);
        let (slot, body) = self.scoped(|this| {
            (
                this.declare(&name.text, Declared::of(entity)),
                this.block(body),
            )
        });
        let variable = Variable::Local(slot);
        let mut block = vec![Statement::Assign(
            Place {
                variable,
                steps: Vec::new(),
                coercion: Coercion::None,
            },
            value,
        )];
        block.extend(body);
        if self.slots()[slot].1 {
            block.push(Statement::Assign(
                self.place(target)?,
                Expr::Variable(variable),
            ));
        }
        Ok(block)
    }

    fn procedure_call(
        &mut self,
        name: &str,
        arguments: &'s [syntax::Expr],
    ) -> Result<Statement, String> {
        match (name, arguments) {
            ("insert", [list, element, position]) => {
                return Ok(Statement::Insert(
                    self.place(list)?,
                    self.expression(element),
                    self.expression(position),
                ));
            }
            ("remove", [list, position]) => {
                return Ok(Statement::Remove(
                    self.place(list)?,
                    self.expression(position),
                ));
            }
            _ => {}
        }
        let found = self
            .algorithm_named(name)
            .filter(|(_, it)| it.result.is_none() && it.parameters.len() == arguments.len());
        let (id, procedure) = found.ok_or_else(|| {
            format!(
                "there is no procedure `{name}` of {} parameters",
                arguments.len()
            )
        })?;
        let mut results = Vec::new();
        for (slot, (parameter, argument)) in procedure.parameters.iter().zip(arguments).enumerate()
        {
            if parameter.by_reference {
                results.push((slot, self.place(argument)?));
            }
        }
        Ok(Statement::Call(id, self.expressions(arguments), results))
    }

    fn repeat(&mut self, repeat: &'s syntax::Repeat) -> Repeat {
        let counter = repeat.increment.as_ref().map(|it| {
            let step = it
                .by
                .as_ref()
                .map_or(Expr::Literal(Literal::Integer(1)), |by| self.expression(by));
            let range = [self.expression(&it.from), self.expression(&it.to), step];
            (self.declare(&it.variable.text, Declared::default()), range)
        });
        let walks = match &counter {
            Some((
                _,
                [
                    _,
                    Expr::Builtin(Builtin::HiIndex | Builtin::SizeOf, aggregate),
                    _,
                ],
            )) => aggregate.first().cloned(),
            _ => None,
        };
        Repeat {
            counter,
            walks,
            while_condition: repeat
                .while_condition
                .as_ref()
                .map(|it| self.expression(it)),
            until_condition: repeat
                .until_condition
                .as_ref()
                .map(|it| self.expression(it)),
            body: self.block(&repeat.body),
        }
    }
}

fn take_first_operand(expr: &mut Expr, assigned: Slot) {
    match expr {
        Expr::Chain(first, rest) if rest.iter().all(|(op, _)| *op == BinaryOp::Add) => {
            take_first_operand(first, assigned)
        }
        Expr::Variable(Variable::Local(slot)) if *slot == assigned => *expr = Expr::Take(assigned),
        _ => {}
    }
}

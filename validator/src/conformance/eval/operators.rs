//! Arithmetic, and the dispatch of every other operator (ISO 10303-11, clause 12).

use stepwright_codegen::syntax::{BinaryOp, UnaryOp};

use super::like::like;
use super::{Eval, Machine};
use crate::conformance::symbols::Symbol;
use crate::conformance::value::{Logic, Tag, Value};

impl Machine<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Value) -> Eval {
        match (op, operand) {
            (UnaryOp::Not, _) => Ok((!self.logic(operand)?).into()),
            (UnaryOp::Minus, _) => self.arithmetic(BinaryOp::Subtract, &0.into(), operand),
            (UnaryOp::Plus, _) => self.arithmetic(BinaryOp::Add, &0.into(), operand),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Eval {
        use BinaryOp::*;
        let logic = match op {
            Equal => self.equal(&left, &right)?,
            NotEqual => !self.equal(&left, &right)?,
            Same => self.same(&left, &right)?,
            NotSame => !self.same(&left, &right)?,
            Less | LessOrEqual | Greater | GreaterOrEqual => self.order(op, &left, &right)?,
            In => self.member(&left, &right)?,
            Like => self.like(&left, &right)?,
            And => self.logic(&left)?.min(self.logic(&right)?),
            Or => self.logic(&left)?.max(self.logic(&right)?),
            Xor => match (self.logic(&left)?, self.logic(&right)?) {
                (Logic::Unknown, _) | (_, Logic::Unknown) => Logic::Unknown,
                (left, right) => (left != right).into(),
            },
            Combine => return self.combine(left, right),
            Add | Subtract | Multiply | Divide | Div | Mod | Power => {
                return self.compute(op, left, right);
            }
        };
        Ok(logic.into())
    }

    fn compute(&mut self, op: BinaryOp, left: Value, right: Value) -> Eval {
        match (op, left, right) {
            (_, Value::Indeterminate, _) | (_, _, Value::Indeterminate) => Ok(Value::Indeterminate),
            (BinaryOp::Add, Value::Aggregate(left, _), right) => self.union(left, right),
            (BinaryOp::Add, left, Value::Aggregate(right, _)) => self.prepend(left, right),
            (BinaryOp::Subtract, Value::Aggregate(left, _), right) => {
                self.difference(&left, &right)
            }
            (BinaryOp::Multiply, Value::Aggregate(left, _), Value::Aggregate(right, _)) => {
                self.intersection(&left, &right)
            }
            (BinaryOp::Add, Value::String(left, _), Value::String(right, _)) => {
                Ok(Value::String(self.concatenate(left, right)?, Tag::NONE))
            }
            (BinaryOp::Add, Value::Binary(left, _), Value::Binary(right, _)) => {
                Ok(Value::Binary(self.concatenate(left, right)?, Tag::NONE))
            }
            (_, left, right) => self.arithmetic(op, &left, &right),
        }
    }

    fn concatenate(&mut self, left: Symbol, right: Symbol) -> Eval<Symbol> {
        let text = [self.symbols.text(left), self.symbols.text(right)].concat();
        self.spend(text.len() / 4)?;
        Ok(self.symbols.intern(&text))
    }

    fn arithmetic(&mut self, op: BinaryOp, left: &Value, right: &Value) -> Eval {
        if let (&Value::Integer(a, _), &Value::Integer(b, _)) = (left, right)
            && let Some(exact) = integer_arithmetic(op, a, b)
        {
            return Ok(exact.into());
        }
        let (a, b) = match (left.number(), right.number()) {
            (Some(a), Some(b)) => (a, b),
            _ if !(left.exists() && right.exists()) => return Ok(Value::Indeterminate),
            (None, _) => return Err(self.mismatch("arithmetic", "a number", left)),
            (_, None) => return Err(self.mismatch("arithmetic", "a number", right)),
        };
        self.real(match op {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            BinaryOp::Power => a.powf(b),
            _ => {
                let exact = integer_arithmetic(op, a as i64, b as i64);
                return exact
                    .map(Value::from)
                    .ok_or_else(|| self.error("a division by zero"));
            }
        })
    }

    pub(super) fn real(&mut self, number: f64) -> Eval {
        if number.is_finite() {
            Ok(number.into())
        } else {
            Err(self.error("a calculation has no finite result"))
        }
    }

    fn like(&mut self, text: &Value, pattern: &Value) -> Eval<Logic> {
        match (text, pattern) {
            (Value::String(text, _), Value::String(pattern, _)) => {
                self.spend(
                    self.symbols
                        .text(*text)
                        .len()
                        .saturating_mul(self.symbols.text(*pattern).len())
                        / 16,
                )?;
                Ok(like(self.symbols.text(*text), self.symbols.text(*pattern)).into())
            }
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => Ok(Logic::Unknown),
            (Value::String(..), other) | (other, _) => {
                Err(self.mismatch("LIKE", "a string", other))
            }
        }
    }
}

/// `None` where the result is not an integer, or too large for one.
fn integer_arithmetic(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    // The remainder takes the divisor's sign, and (a DIV b) * b + a MOD b = a.
    let remainder = || {
        a.checked_rem(b).map(|it| {
            if it != 0 && (it < 0) != (b < 0) {
                it + b
            } else {
                it
            }
        })
    };
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Subtract => a.checked_sub(b),
        BinaryOp::Multiply => a.checked_mul(b),
        BinaryOp::Power => a.checked_pow(u32::try_from(b).ok()?),
        BinaryOp::Mod => remainder(),
        BinaryOp::Div => a.checked_sub(remainder()?)?.checked_div(b),
        _ => None,
    }
}

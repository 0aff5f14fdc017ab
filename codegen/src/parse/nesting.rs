//! Refuses text that would make the recursive parser overflow its stack.

use super::tokens::{TokenKind, tokens};
use super::{Fault, Parsed};
use crate::Span;

/// How deep brackets, statements, declarations, aggregate types and remarks may nest.
pub(super) const MAX_NESTING: usize = 100;

const OPENERS: [&str; 10] = [
    "(",
    "[",
    "{",
    "if",
    "repeat",
    "case",
    "begin",
    "alias",
    "function",
    "procedure",
];
const CLOSERS: [&str; 10] = [
    ")",
    "]",
    "}",
    "end_if",
    "end_repeat",
    "end_case",
    "end",
    "end_alias",
    "end_function",
    "end_procedure",
];

pub(super) fn check(text: &str) -> Parsed<()> {
    let mut depth = 0_usize;
    for token in tokens(text) {
        let among = |words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(token.text));
        match token.kind {
            TokenKind::Unclosed => {
                let what = if token.text.starts_with('\'') {
                    "string"
                } else {
                    "remark"
                };
                return Err(Fault::new(
                    token.span,
                    format!("this {what} is never closed"),
                ));
            }
            TokenKind::Remark(depth) if depth > MAX_NESTING => return Err(too_deep(token.span)),
            _ if among(&OPENERS) => depth += 1,
            _ if among(&CLOSERS) => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            return Err(too_deep(token.span));
        }
    }
    Ok(())
}

pub(super) fn too_deep(span: Span) -> Fault {
    Fault::new(span, format!("nested more than {MAX_NESTING} deep"))
}

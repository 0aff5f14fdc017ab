//! Text to syntax tree: the grammar, and the builders that walk pest's output.

mod declaration;
mod expression;
mod message;
mod nesting;
mod node;
mod statement;
pub(crate) mod tokens;

use std::sync::Arc;

use pest::Parser;

use crate::source::MAX_SOURCE_BYTES;
use crate::syntax::{SchemaDecl, SyntaxTree};
use crate::{Error, Source, Span};
use grammar::{Grammar, Rule};
use node::Node;

#[allow(unreachable_pub, clippy::upper_case_acronyms, reason = "generated")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "parse/express.pest"]
    pub(super) struct Grammar;
}

/// Room for the deepest nesting allowed, in an unoptimised build.
const STACK_BYTES: usize = 64 << 20;

/// A message about a span of the text being parsed.
struct Fault {
    span: Span,
    message: String,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
        }
    }
}

type Parsed<T> = Result<T, Fault>;

pub(crate) fn parse(source: Source) -> Result<SyntaxTree, Error> {
    match on_large_stack(source.text()) {
        Ok(schemas) => Ok(SyntaxTree {
            source: Arc::new(source),
            schemas,
        }),
        Err(fault) => Err(source.diagnostic(fault.span, fault.message).into()),
    }
}

/// Makes the nesting limit hold whatever stack the caller has, where threads exist.
fn on_large_stack(text: &str) -> Parsed<Vec<SchemaDecl>> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, || schemas(text)) {
            Ok(handle) => handle
                .join()
                .unwrap_or_else(|it| std::panic::resume_unwind(it)),
            Err(_) => schemas(text),
        }
    })
}

fn schemas(text: &str) -> Parsed<Vec<SchemaDecl>> {
    if text.len() > MAX_SOURCE_BYTES {
        let message = format!("a schema may have at most {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Fault::new(Span::default(), message));
    }
    message::refuse_other_formats(text)?;
    nesting::check(text)?;
    let pairs = Grammar::parse(Rule::syntax, text).map_err(|it| message::explain(text, &it))?;
    pairs
        .flat_map(|pair| Node::new(pair).all(Rule::schema_decl))
        .map(declaration::schema)
        .collect()
}

//! The syntax tree: all that a source says, with spans. Names are lower case and unresolved.

mod declaration;
mod expression;
mod statement;

use std::sync::Arc;

pub use declaration::*;
pub use expression::*;
pub use statement::*;

use crate::{Source, Span};

/// A parsed source. Cloning shares the declarations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SyntaxTree {
    /// The text that the spans point into.
    pub source: Arc<Source>,
    /// The schemas, in the order written.
    pub schemas: Vec<SchemaDecl>,
}

/// A name where it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ident {
    /// The name in lower case.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

//! What can go wrong in reading a schema, and how it is shown.

use std::fmt;
use std::path::PathBuf;

/// The most diagnostics that one error prints.
const MOST_SHOWN: usize = 20;

/// The most characters of a source line shown on either side of a fault.
const CONTEXT: usize = 80;

/// A schema could not be read, parsed or resolved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: std::io::Error,
    },
    /// The text is not valid EXPRESS. There is at least one diagnostic.
    #[error("{}", list(.0))]
    Invalid(Vec<Diagnostic>),
    /// No source declares the schema that was asked for.
    #[error("no schema is named `{name}`; the sources declare {}", declared.join(", "))]
    UnknownSchema {
        /// The name asked for.
        name: String,
        /// The names that there are.
        declared: Vec<String>,
    },
    /// There are several schemas, and no single one interfaces all the others.
    #[error("cannot tell which schema is the root; name one of {}", declared.join(", "))]
    AmbiguousRoot {
        /// The names that there are.
        declared: Vec<String>,
    },
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(vec![diagnostic])
    }
}

fn list(diagnostics: &[Diagnostic]) -> String {
    let shown = diagnostics.iter().take(MOST_SHOWN);
    let mut parts: Vec<String> = shown.map(Diagnostic::to_string).collect();
    if diagnostics.len() > MOST_SHOWN {
        parts.push("and more".to_owned());
    }
    parts.join("\n\n")
}

/// A fault at a place in a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    excerpt: String,
    underline: String,
}

impl Diagnostic {
    /// `before` and `rest` are the faulty line, split where the fault's `width` characters start.
    pub(crate) fn new(
        message: String,
        file: &str,
        line: usize,
        (before, rest): (&str, &str),
        width: usize,
    ) -> Self {
        let column = before.chars().count() + 1;
        let before = before.chars().skip(column.saturating_sub(CONTEXT));
        let indent = " ".repeat(before.clone().count());
        let shown = before.chain(rest.chars().take(CONTEXT));
        Self {
            message,
            file: file.to_owned(),
            line,
            column,
            excerpt: shown
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect(),
            underline: indent + &"^".repeat(width.clamp(1, CONTEXT)),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gutter = " ".repeat(self.line.to_string().len());
        writeln!(f, "{}", self.message)?;
        writeln!(f, "{gutter}--> {}:{}:{}", self.file, self.line, self.column)?;
        writeln!(f, "{gutter} |")?;
        writeln!(f, "{} | {}", self.line, self.excerpt.trim_end())?;
        write!(f, "{gutter} | {}", self.underline)
    }
}

//! Syntax errors in the reader's words.

use pest::error::{ErrorVariant, InputLocation};

use super::tokens::tokens;
use super::{Fault, Parsed, Rule};
use crate::Span;

const OTHER_FORMATS: [(&str, &str); 6] = [
    ("ISO-10303-21", "a STEP exchange file"),
    ("%PDF", "a PDF document"),
    ("version https://git-lfs", "a Git LFS pointer"),
    ("<", "XML or HTML"),
    ("PK\u{3}\u{4}", "a zip archive; unpack it first"),
    ("\u{1f}\u{8b}", "a gzip file; unpack it first"),
];

pub(super) fn refuse_other_formats(text: &str) -> Parsed<()> {
    let start = text.trim_start();
    let message = match OTHER_FORMATS
        .iter()
        .find(|(mark, _)| start.starts_with(mark))
    {
        Some((_, format)) => format!("this is not an EXPRESS schema: it looks like {format}"),
        None if start.is_empty() => "the file is empty".to_owned(),
        None => return Ok(()),
    };
    Err(Fault::new(Span::default(), message))
}

pub(super) fn explain(text: &str, error: &pest::error::Error<Rule>) -> Fault {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let (span, found) = match tokens(text).find(|it| it.span.end > at && !it.is_remark()) {
        Some(token) => (
            token.span,
            format!("`{:.40}`", token.text.replace(char::is_control, "?")),
        ),
        None => (
            Span {
                start: text.len(),
                end: text.len(),
            },
            "the end of the file".to_owned(),
        ),
    };
    let mut expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.iter().map(describe).collect(),
        ErrorVariant::CustomError { message } => return Fault::new(span, message),
    };
    Fault::new(
        span,
        format!("expected {}, found {found}", alternatives(&mut expected)),
    )
}

fn alternatives(expected: &mut Vec<String>) -> String {
    expected.sort();
    expected.dedup();
    match expected.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    }
}

fn describe(rule: &Rule) -> String {
    let words = match rule {
        Rule::ASSIGN => "`:=`",
        Rule::CLOSE => "`)`",
        Rule::CLOSE_BRACE => "`}`",
        Rule::CLOSE_BRACKET => "`]`",
        Rule::COLON | Rule::type_label => "`:`",
        Rule::COMMA => "`,`",
        Rule::EQUALS => "`=`",
        Rule::OPEN | Rule::id_list | Rule::actual_parameter_list => "`(`",
        Rule::SEMICOLON => "`;`",
        Rule::EOI => "the end of the file",
        Rule::syntax | Rule::schema_decl => "`SCHEMA`",
        Rule::where_clause => "`WHERE`",
        Rule::subtype_declaration => "`SUBTYPE`",
        Rule::supertype_constraint => "`SUPERTYPE`",
        Rule::bound_spec => "`[`",
        Rule::simple_id | Rule::name_or_rename | Rule::rule_label => "a name",
        Rule::rel_op | Rule::binary_op => "an operator",
        Rule::interval_op => "`<`, `<=`",
        Rule::stmt | Rule::block => "a statement",
        Rule::attribute_decl | Rule::explicit_attr | Rule::referenced_attribute => "an attribute",
        Rule::parameter_type
        | Rule::aggregation
        | Rule::simple_type
        | Rule::generic_type
        | Rule::enumeration_type
        | Rule::select_type => "a type",
        Rule::expression
        | Rule::simple_expression
        | Rule::simple_factor
        | Rule::element
        | Rule::domain_rule => "an expression",
        Rule::interface_specification
        | Rule::constant_decl
        | Rule::entity_decl
        | Rule::type_decl
        | Rule::function_decl
        | Rule::procedure_decl
        | Rule::rule_decl
        | Rule::subtype_constraint_decl => "a declaration",
        other => {
            let name = format!("{other:?}");
            let is_keyword = name.starts_with(|c: char| c.is_ascii_uppercase());
            return if is_keyword {
                format!("`{name}`")
            } else {
                name.replace('_', " ")
            };
        }
    };
    words.to_owned()
}

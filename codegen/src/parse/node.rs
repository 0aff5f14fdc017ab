//! A node of pest's output, with its children found by rule.

use pest::iterators::Pair;

use super::{Fault, Parsed, Rule};
use crate::Span;
use crate::syntax::Ident;

#[derive(Clone)]
pub(super) struct Node<'t>(Pair<'t, Rule>);

impl<'t> Node<'t> {
    pub(super) fn new(pair: Pair<'t, Rule>) -> Self {
        Self(pair)
    }

    pub(super) fn rule(&self) -> Rule {
        self.0.as_rule()
    }

    pub(super) fn text(&self) -> &'t str {
        self.0.as_str()
    }

    /// Exact for a node that ends in a token; otherwise it may take in the blanks that follow.
    pub(super) fn span(&self) -> Span {
        let span = self.0.as_span();
        Span {
            start: span.start(),
            end: span.end(),
        }
    }

    pub(super) fn children(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.0.clone().into_inner().map(Node)
    }

    pub(super) fn all(&self, rule: Rule) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub(super) fn find(&self, rule: Rule) -> Option<Node<'t>> {
        self.all(rule).next()
    }

    pub(super) fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    pub(super) fn nth(&self, rule: Rule, index: usize) -> Parsed<Node<'t>> {
        self.all(rule).nth(index).ok_or_else(|| self.malformed())
    }

    pub(super) fn get(&self, rule: Rule) -> Parsed<Node<'t>> {
        self.nth(rule, 0)
    }

    pub(super) fn first(&self) -> Parsed<Node<'t>> {
        self.children().next().ok_or_else(|| self.malformed())
    }

    /// Builds the first child of this rule, if there is one.
    pub(super) fn optional<T>(
        &self,
        rule: Rule,
        build: fn(Node<'t>) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.find(rule).map(build).transpose()
    }

    /// Builds every child of this rule.
    pub(super) fn each<T>(&self, rule: Rule, build: fn(Node<'t>) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.all(rule).map(build).collect()
    }

    pub(super) fn ident(self) -> Ident {
        Ident {
            text: self.text().to_ascii_lowercase(),
            span: self.span(),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Ident> + use<'t> {
        self.all(Rule::simple_id).map(Node::ident)
    }

    pub(super) fn name(&self) -> Parsed<Ident> {
        self.get(Rule::simple_id).map(Node::ident)
    }

    /// The names in the child of this rule; none if there is no such child.
    pub(super) fn names_in(&self, rule: Rule) -> Vec<Ident> {
        self.all(rule).flat_map(|list| list.names()).collect()
    }

    /// The grammar and a builder disagree.
    pub(super) fn malformed(&self) -> Fault {
        Fault::new(
            self.span(),
            format!("internal error: unexpected form of {:?}", self.rule()),
        )
    }
}

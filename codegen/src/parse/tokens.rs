//! A rough split into tokens, for what needs no grammar: limits, messages and comparing texts.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, keyword or run of digits.
    Word,
    String,
    /// A remark, and how deep remarks nest in it.
    Remark(usize),
    /// A string or remark that the text ends in.
    Unclosed,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'t> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'t str,
    pub(crate) span: Span,
}

impl Token<'_> {
    pub(crate) fn is_remark(&self) -> bool {
        matches!(self.kind, TokenKind::Remark(_))
    }
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest)?;
        let (token, tail) = rest.split_at_checked(length)?;
        rest = tail;
        let span = Span {
            start,
            end: start + length,
        };
        Some(Token {
            kind,
            text: token,
            span,
        })
    })
}

fn first_token(text: &str) -> Option<(TokenKind, usize)> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    Some(match text.as_bytes() {
        [b'(', b'*', ..] => embedded_remark(text.as_bytes()),
        [b'-', b'-', ..] => (TokenKind::Remark(1), text.find('\n').unwrap_or(text.len())),
        [b'\'', rest @ ..] => match rest.iter().position(|&byte| byte == b'\'') {
            Some(length) => (TokenKind::String, length + 2),
            None => (TokenKind::Unclosed, text.len()),
        },
        [first, ..] if is_word(first) => {
            (TokenKind::Word, text.bytes().take_while(is_word).count())
        }
        _ => (TokenKind::Symbol, text.chars().next()?.len_utf8()),
    })
}

fn embedded_remark(text: &[u8]) -> (TokenKind, usize) {
    let (mut at, mut depth, mut deepest) = (2, 1, 1);
    while let Some(pair) = text.get(at..at + 2) {
        match pair {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
        deepest = deepest.max(depth);
        if depth == 0 {
            return (TokenKind::Remark(deepest), at);
        }
    }
    (TokenKind::Unclosed, text.len())
}

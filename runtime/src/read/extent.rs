//! Finds where a statement ends without parsing it, even if it is damaged.

use super::tokens::{after, closing_apostrophe, comment_end, is_blank, is_line_end, unwrapped};
use crate::store::HeaderEntity;

/// How far past a likely end the search for the proper end goes on.
const PATIENCE: usize = 1 << 16;

/// The longest `<uri>` in which a semicolon or an apostrophe is taken as part of the address.
const URI_BYTES: usize = 4096;

/// The places where a statement may end.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// By the rules: after the first semicolon outside strings and comments.
    pub(super) end: usize,
    /// An earlier place inside a string, where another statement seems to start. It is the end if
    /// the statement does not parse, so that a stray apostrophe spoils one statement only.
    pub(super) fallback: Option<usize>,
}

/// The extent of the statement at `start`, unless more bytes are needed to tell.
pub(super) fn find(bytes: &[u8], start: usize, is_all: bool) -> Option<Extent> {
    let mut fallback = None;
    let mut at = start;
    while let Some(&byte) = bytes.get(at) {
        let quoted_end = match byte {
            b';' => {
                return Some(Extent {
                    end: at + 1,
                    fallback,
                });
            }
            b'#' if at > start && after_instance_name(bytes, at).is_some() => {
                // The semicolon is missing.
                let end = start + bytes[start..at].trim_ascii_end().len();
                return Some(Extent { end, fallback });
            }
            b'\'' => closing_apostrophe(bytes, at + 1).map_or(bytes.len(), |end| end + 1),
            b'<' => uri_end(bytes, at, is_all),
            b'/' if let Some(text) = after(bytes, at, "/*") => {
                at = comment_end(bytes, text).unwrap_or(bytes.len());
                continue;
            }
            _ => {
                at += 1;
                continue;
            }
        };
        fallback = fallback.or_else(|| likely_end(bytes, at, quoted_end));
        at = quoted_end;
        if fallback.is_some_and(|end| at - end > PATIENCE) {
            break;
        }
    }
    let end = fallback.filter(|end| is_all || at - end > PATIENCE)?;
    Some(Extent {
        end,
        fallback: None,
    })
}

fn uri_end(bytes: &[u8], at: usize, is_all: bool) -> usize {
    let uri = &bytes[at + 1..bytes.len().min(at + URI_BYTES)];
    match uri.iter().position(|byte| b"<> ".contains(byte)) {
        Some(len) if uri[len] == b'>' => at + len + 2,
        None if !is_all && at + URI_BYTES > bytes.len() => bytes.len(),
        _ => at + 1,
    }
}

/// The place after the first semicolon in the range that is followed by the start of a statement.
fn likely_end(bytes: &[u8], start: usize, end: usize) -> Option<usize> {
    let mut ends = memchr::memchr_iter(b';', &bytes[start..end]).map(|at| start + at + 1);
    ends.find(|&end| starts_statement(bytes, after_gap(bytes, end)))
}

fn starts_statement(bytes: &[u8], at: usize) -> bool {
    let is_followed_by = |word, sign| {
        after(bytes, at, word).is_some_and(|at| bytes.get(after_gap(bytes, at)) == Some(&sign))
    };
    after_instance_name(bytes, at).is_some()
        || is_followed_by("ENDSEC", b';')
        || HeaderEntity::ALL
            .iter()
            .any(|entity| is_followed_by(entity.keyword(), b'('))
}

/// The place after `#12 =`, if that stands at `at`.
pub(super) fn after_instance_name(bytes: &[u8], at: usize) -> Option<usize> {
    let digits = unwrapped(bytes, after(bytes, at, "#")?);
    bytes.get(digits).filter(|byte| byte.is_ascii_digit())?;
    let len = bytes[digits..]
        .iter()
        .position(|&b| !b.is_ascii_digit() && !is_line_end(b))?;
    after(bytes, after_gap(bytes, digits + len), "=")
}

/// Steps over blanks and short comments. Looking further would take quadratic time on a text full
/// of comments that never close.
fn after_gap(bytes: &[u8], at: usize) -> usize {
    match bytes.get(at) {
        Some(&byte) if is_blank(byte) || byte == b'/' => {
            super::tokens::next_token(&bytes[..bytes.len().min(at + 512)], at)
        }
        _ => at,
    }
}

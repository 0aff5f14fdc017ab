//! Puts into words why the parser stopped.

use super::parser::Stop;
use crate::limits;

/// The cause of a stop at `at`, in a statement without line ends.
pub(super) fn cause(stop: Stop, text: &[u8], at: usize) -> String {
    let (before, rest) = text.split_at(at.min(text.len()));
    if let Some(number) = not_finite(stop, before, rest) {
        return format!("`{}` is not a finite number", excerpt(number));
    }
    let expected = match stop {
        Stop::OpenString => return "the string is never closed".to_owned(),
        Stop::HugeId => return format!("an id is above {}", u64::MAX),
        Stop::TooDeep => return format!("more than {} levels of nesting", limits::NESTING),
        Stop::Id => "an instance such as `#1=NAME(...);`, or `ENDSEC;`",
        Stop::Equals => "`=`",
        Stop::EntityName => "an entity name",
        Stop::Opening => "`(`",
        Stop::Value | Stop::NotFinite => "a value",
        Stop::Separator => "`,` or `)`",
        Stop::Closing => "`)`",
        Stop::Semicolon => "`;`",
    };
    let hint = match stop {
        Stop::Separator if before.ends_with(b"'") => "; an apostrophe in a string must be doubled",
        _ => "",
    };
    unexpected(expected, rest) + hint
}

pub(super) fn unexpected(expected: &str, found: &[u8]) -> String {
    match found {
        [] => format!("expected {expected}"),
        _ => format!("expected {expected}, found `{}`", excerpt(found)),
    }
}

/// The value around the stop, if it is one of the ways that programs print NaN and infinity.
fn not_finite<'a>(stop: Stop, before: &'a [u8], rest: &'a [u8]) -> Option<&'a [u8]> {
    let len = rest.iter().position(|byte| b",() ;".contains(byte));
    let word = &rest[..len.unwrap_or(rest.len())];
    let start = word.iter().position(u8::is_ascii_alphabetic).unwrap_or(0);
    let letters = word[start..word.len().min(start + 12)].to_ascii_uppercase();
    let names: &[&str] = match stop {
        Stop::NotFinite => return Some(word),
        Stop::Separator if before.ends_with(b"1.") => &["INF", "IND", "QNAN", "SNAN"],
        Stop::Value => &["NAN", "NAN.", "INF", "INF.", "INFINITY"],
        _ => return None,
    };
    let matches = |name: &&str| match stop {
        Stop::Separator => letters.starts_with(name.as_bytes()),
        _ => letters == name.as_bytes(),
    };
    names.iter().any(matches).then_some(word)
}

/// The start of a text, safe to print on a terminal.
pub(super) fn excerpt(text: &[u8]) -> String {
    const BYTES: usize = 24;
    let mut shown = String::new();
    for letter in String::from_utf8_lossy(&text[..text.len().min(BYTES)]).chars() {
        if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    if text.len() > BYTES {
        shown.push_str("...");
    }
    shown
}

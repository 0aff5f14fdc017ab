//! Where tokens end. Part 21 gives line ends no meaning, so they may stand inside any token.

use memchr::{memchr, memchr2};

#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

const NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The length of the run of letters, digits and underscores that `bytes` starts with.
#[inline]
pub(super) fn name_len(bytes: &[u8]) -> usize {
    let end = bytes
        .iter()
        .position(|&byte| !NAME_BYTES[usize::from(byte)]);
    end.unwrap_or(bytes.len())
}

/// The length of the entity or type name that `bytes` starts with; `!` marks a user-defined one.
#[inline]
pub(super) fn keyword_len(bytes: &[u8]) -> usize {
    match bytes {
        [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => name_len(bytes),
        [b'!', name @ ..] if name_len(name) > 0 => 1 + name_len(name),
        _ => 0,
    }
}

/// The length of the `<uri>`, `@name` or `#CONSTANT` that `bytes` starts with.
pub(super) fn external_len(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b'<', uri @ ..] => {
            let end = uri
                .iter()
                .position(|&b| !b.is_ascii_graphic() || b == b'<' || b == b'>')?;
            (uri[end] == b'>').then_some(end + 2)
        }
        [b'#', b'0'..=b'9', ..] => None,
        [b'@' | b'#', name @ ..] => Some(1 + name_len(name)).filter(|&len| len > 1),
        _ => None,
    }
}

pub(crate) fn is_keyword(text: &[u8]) -> bool {
    !text.is_empty() && keyword_len(text) == text.len()
}

pub(crate) fn is_name(text: &[u8]) -> bool {
    is_keyword(text) && !text.starts_with(b"!")
}

pub(crate) fn is_binary(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'3', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit))
}

pub(crate) fn is_external(text: &[u8]) -> bool {
    external_len(text) == Some(text.len())
}

/// The place of the first byte from `at` on that is no line end.
#[inline]
pub(super) fn unwrapped(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).copied().is_some_and(is_line_end) {
        at += 1;
    }
    at
}

/// The place after `word`, if that stands at `at`, in either case.
#[inline]
pub(super) fn after(bytes: &[u8], at: usize, word: &str) -> Option<usize> {
    word.bytes().try_fold(at, |at, wanted| {
        let at = unwrapped(bytes, at);
        bytes
            .get(at)?
            .eq_ignore_ascii_case(&wanted)
            .then_some(at + 1)
    })
}

/// The place after the comment whose text starts at `at`.
pub(super) fn comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr(b'*', bytes.get(at..)?)? + 1;
        if let Some(end) = after(bytes, at, "/") {
            return Some(end);
        }
    }
}

/// The place of the next token: after blanks, whole comments and print directives.
pub(super) fn next_token(bytes: &[u8], mut at: usize) -> usize {
    loop {
        let next = match bytes.get(at) {
            Some(&byte) if is_blank(byte) => Some(at + 1),
            Some(b'/') => after(bytes, at, "/*").and_then(|text| comment_end(bytes, text)),
            Some(b'\\') => after(bytes, at, r"\N\").or_else(|| after(bytes, at, r"\F\")),
            // A no-break space, from text that went through a web page or a mail.
            Some(0xC2) => after(bytes, at, "\u{A0}"),
            _ => None,
        };
        match next {
            Some(next) => at = next,
            None => return at,
        }
    }
}

/// The place of the apostrophe that closes the string whose text starts at `at`.
pub(super) fn closing_apostrophe(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr2(b'\'', b'\\', bytes.get(at..)?)?;
        at = if bytes[at] == b'\\' {
            after_backslash(bytes, at)
        } else if let Some(next) = after(bytes, at, "''") {
            next
        } else {
            return Some(at);
        };
    }
}

/// Steps over as much of an escape as could be mistaken for the end of the string or for the
/// start of another escape.
fn after_backslash(bytes: &[u8], at: usize) -> usize {
    let mut letters = (at + 1..bytes.len()).filter(|&place| !is_line_end(bytes[place]));
    let mut next = || {
        letters
            .next()
            .map_or((0, bytes.len()), |place| (bytes[place], place + 1))
    };
    match [next(), next(), next()] {
        [(b'\\', end), ..] => end,
        [(b'S', _), (b'\\', _), (b'\'', end)] => {
            // Some writers double this apostrophe too; then no delimiter follows the second.
            let delimited = |&end: &usize| {
                let next = bytes[end..].iter().find(|&&byte| !is_blank(byte));
                matches!(next, Some(b',' | b')' | b'/'))
            };
            match after(bytes, end, "'") {
                Some(second) if after(bytes, second, "'").is_none() && !delimited(&second) => {
                    second
                }
                _ => end,
            }
        }
        [(b'S', _), (b'\\', _), (_, end)]
        | [(b'P', _), (b'A'..=b'I', _), (b'\\', end)]
        | [(b'X', _), (b'0', _), (b'\\', end)] => end,
        _ => at + 1,
    }
}

/// The number of line ends, of which CR LF is one.
pub(super) fn count_lines(bytes: &[u8]) -> u64 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    ends.filter(|&at| at == 0 || bytes[at - 1..=at] != *b"\r\n")
        .count() as u64
}

/// Replaces the content of `out` with `bytes`, less their line ends.
pub(super) fn unwrap_into(out: &mut Vec<u8>, bytes: &[u8]) {
    out.clear();
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
        out.extend_from_slice(&bytes[start..end]);
        start = end + 1;
    }
    out.extend_from_slice(&bytes[start..]);
}

/// Every `#n` in a text without line ends, in strings and comments too.
pub(super) fn mentions(text: &[u8]) -> impl Iterator<Item = u64> {
    memchr::memchr_iter(b'#', text).filter_map(|at| {
        let digits = &text[at + 1..];
        let len = digits
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        str::from_utf8(&digits[..len]).ok()?.parse().ok()
    })
}

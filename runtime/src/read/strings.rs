//! Decodes the text between the apostrophes of a string.

use std::borrow::Cow;

use encoding_rs as sets;

use super::{Encoding, tokens};

pub(super) struct Decoder {
    /// How to read bytes above 127. Without one, each string is UTF-8 if it can be.
    encoding: Option<Encoding>,
    /// Set when a string was not in that encoding, or not UTF-8. The caller clears it.
    pub(super) doubtful: bool,
    unwrapped: Vec<u8>,
    text: String,
}

impl Decoder {
    pub(super) fn new(encoding: Option<Encoding>) -> Self {
        Self {
            encoding,
            doubtful: false,
            unwrapped: Vec::new(),
            text: String::new(),
        }
    }

    pub(super) fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }

    /// Line ends go first, as they may split a character. Escapes go last, as the second byte of a
    /// Shift-JIS or GBK character may look like a backslash.
    pub(super) fn decode(&mut self, raw: &[u8]) -> &str {
        tokens::unwrap_into(&mut self.unwrapped, raw);
        let bytes = self.unwrapped.as_slice();
        let (escaped, doubtful) = match (self.encoding, str::from_utf8(bytes)) {
            (Some(encoding), _) => encoding.0.decode_without_bom_handling(bytes),
            (None, Ok(text)) => (Cow::Borrowed(text), false),
            (None, Err(_)) => (
                sets::WINDOWS_1252.decode_without_bom_handling(bytes).0,
                true,
            ),
        };
        self.doubtful |= doubtful;
        self.text.clear();
        unescape(&escaped, &mut self.text);
        &self.text
    }
}

/// A backslash that starts no escape stands for itself, as in the file paths that exporters write.
fn unescape(mut rest: &str, out: &mut String) {
    let mut page = b'A';
    while let Some(at) = rest.find(['\\', '\'']) {
        out.push_str(&rest[..at]);
        rest = &rest[at..];
        let len = escape(rest.as_bytes(), &mut page, out).unwrap_or_else(|| {
            out.push_str(&rest[..1]);
            1
        });
        rest = &rest[len..];
    }
    out.push_str(rest);
}

/// Decodes the escape that `bytes` starts with, and gives its length.
fn escape(bytes: &[u8], page: &mut u8, out: &mut String) -> Option<usize> {
    let (letter, len) = match *bytes {
        [b'\'', b'\'', ..] => ('\'', 2),
        [b'\\', b'\\', ..] => ('\\', 2),
        [b'\\', b'S', b'\\', b'\'', ref rest @ ..] => {
            let apostrophes = rest
                .iter()
                .take(2)
                .take_while(|&&byte| byte == b'\'')
                .count();
            (upper_half(*page, b'\''), 4 + apostrophes % 2)
        }
        [b'\\', b'S', b'\\', byte @ b' '..=b'~', ..] => (upper_half(*page, byte), 4),
        [b'\\', b'X', b'\\', high, low, ..] => (char::from_u32(hexadecimal(&[high, low])?)?, 5),
        [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = letter;
            return Some(4);
        }
        [b'\\', b'X', b'2', b'\\', ref rest @ ..] => return Some(4 + wide_run(rest, 4, out)?),
        [b'\\', b'X', b'4', b'\\', ref rest @ ..] => return Some(4 + wide_run(rest, 8, out)?),
        _ => return None,
    };
    out.push(letter);
    Some(len)
}

/// Decodes groups of hexadecimal digits up to `\X0\`, and gives the length of both.
fn wide_run(bytes: &[u8], width: usize, out: &mut String) -> Option<usize> {
    const END: &[u8] = br"\X0\";
    let len = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_hexdigit())
        .count();
    if len % width != 0 || !bytes[len..].starts_with(END) {
        return None;
    }
    let codes = bytes[..len].chunks(width).filter_map(hexadecimal);
    let or_replacement = |letter: Option<char>| letter.unwrap_or(char::REPLACEMENT_CHARACTER);
    if width == 4 {
        // Strictly UCS-2, but exporters write surrogate pairs.
        let letters = char::decode_utf16(codes.map(|code| code as u16));
        out.extend(letters.map(Result::ok).map(or_replacement));
    } else {
        out.extend(codes.map(char::from_u32).map(or_replacement));
    }
    Some(len + END.len())
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| {
        Some(code << 4 | char::from(digit).to_digit(16)?)
    })
}

/// The character 128 above `byte` in the part of ISO 8859 that `page` names.
fn upper_half(page: u8, byte: u8) -> char {
    let set = match page {
        b'B' => sets::ISO_8859_2,
        b'C' => sets::ISO_8859_3,
        b'D' => sets::ISO_8859_4,
        b'E' => sets::ISO_8859_5,
        b'F' => sets::ISO_8859_6,
        b'G' => sets::ISO_8859_7,
        b'H' => sets::ISO_8859_8,
        // From 160 on this is ISO 8859-9.
        b'I' => sets::WINDOWS_1254,
        _ => return char::from(byte | 0x80),
    };
    let byte = [byte | 0x80];
    let (text, _) = set.decode_without_bom_handling(&byte);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

//! Spells values and statements, in ASCII alone.

use std::io::{self, Write};

use crate::store::HeaderEntity;
use crate::{Header, OwnedValue, Record, Value};

/// Writes `#1=NAME(...);`.
pub(super) fn record(out: &mut impl Write, record: Record<'_>) -> io::Result<()> {
    if let Some(broken) = record.broken() {
        return out.write_all(&broken.text);
    }
    let form = record.form();
    let (open, close) = if form.is_complex() {
        ("(", ")")
    } else {
        ("", "")
    };
    write!(out, "#{}={open}", record.id())?;
    let mut values = record.values().iter();
    for part in form.parts() {
        out.write_all(part.name().as_bytes())?;
        list(out, values.by_ref().take(part.arity()), value)?;
    }
    write!(out, "{close};")
}

/// Writes `FILE_NAME(...);` or one of its kind.
pub(super) fn header_entity(
    out: &mut impl Write,
    header: &Header,
    entity: HeaderEntity,
) -> io::Result<()> {
    out.write_all(entity.keyword().as_bytes())?;
    list(out, header.get(entity).iter(), header_value)?;
    out.write_all(b";")
}

fn header_value<W: Write>(out: &mut W, value: &OwnedValue) -> io::Result<()> {
    match value {
        OwnedValue::List(items) => list(out, items.iter(), header_value),
        OwnedValue::String(text) => string(out, text),
        _ => out.write_all(b"$"),
    }
}

fn list<W: Write, T>(
    out: &mut W,
    items: impl Iterator<Item = T>,
    write_item: fn(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"(")?;
    for (position, item) in items.enumerate() {
        if position > 0 {
            out.write_all(b",")?;
        }
        write_item(out, item)?;
    }
    out.write_all(b")")
}

fn value<W: Write>(out: &mut W, item: Value<'_>) -> io::Result<()> {
    match item {
        Value::Null => out.write_all(b"$"),
        Value::Derived => out.write_all(b"*"),
        Value::Integer(number) => write!(out, "{number}"),
        Value::Real(number) => real(out, number),
        Value::String(text) => string(out, text),
        Value::Binary(digits) => write!(out, "\"{digits}\""),
        Value::Enumeration(name) => write!(out, ".{name}."),
        Value::Reference(record) => write!(out, "#{}", record.id()),
        Value::Dangling(id) => write!(out, "#{id}"),
        Value::External(name) => out.write_all(name.as_bytes()),
        Value::List(items) => list(out, items.iter(), value),
        Value::Typed(typed) => {
            out.write_all(typed.name().as_bytes())?;
            list(out, [typed.value()].into_iter(), value)
        }
    }
}

/// The fewest digits that read back as the same number, with the point that Part 21 requires.
fn real(out: &mut impl Write, number: f64) -> io::Result<()> {
    if number == 0.0 || (1e-4..1e15).contains(&number.abs()) {
        let point = if number.fract() == 0.0 { "." } else { "" };
        return write!(out, "{number}{point}");
    }
    let text = format!("{number:E}");
    let text = if text.contains('.') {
        text
    } else {
        text.replace('E', ".E")
    };
    out.write_all(text.as_bytes())
}

fn string(out: &mut impl Write, text: &str) -> io::Result<()> {
    out.write_all(b"'")?;
    // The number of bytes for each character in the run of escapes that is open, or 0.
    let mut open = 0;
    for letter in text.chars() {
        let width = match letter {
            ' '..='~' => 0,
            '\0'..='\u{FFFF}' => 2,
            _ => 4,
        };
        if width != open && open != 0 {
            out.write_all(br"\X0\")?;
        }
        if width != open && width != 0 {
            write!(out, r"\X{width}\")?;
        }
        open = width;
        match letter {
            '\'' | '\\' => out.write_all(&[letter as u8; 2])?,
            ' '..='~' => out.write_all(&[letter as u8])?,
            _ => write!(out, "{:0digits$X}", u32::from(letter), digits = 2 * width)?,
        }
    }
    out.write_all(if open == 0 { b"'" } else { br"\X0\'" })
}

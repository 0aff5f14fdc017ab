//! Reports for people. Whatever came from a file goes through [`Harmless`].

pub(crate) mod comparison;
mod grid;
pub(crate) mod inspection;
pub(crate) mod measurement;
pub(crate) mod stamping;
pub(crate) mod validation;

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use stepwright::report::{Source, Status, Value};

/// How many members of a list are shown.
const SHOWN_MEMBERS: usize = 12;

/// Text that cannot move a terminal's cursor, colour it, forge a line or reorder what follows.
pub(crate) struct Harmless<'a>(pub(crate) &'a str);

impl Display for Harmless<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let steers_layout = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            let breaks_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
            if c.is_control() || steers_layout || breaks_xml { write!(f, "{}", c.escape_default()) } else { f.write_char(c) }
        })
    }
}

/// A word in the colour of a status.
pub(crate) fn coloured(word: &str, status: Status) -> String {
    let colour = match status {
        Status::Pass => AnsiColor::Green,
        Status::Warn | Status::Unchecked => AnsiColor::Yellow,
        Status::Fail => AnsiColor::Red,
    };
    let style = Style::new().bold().fg_color(Some(colour.into()));
    format!("{style}{word}{style:#}")
}

/// A number to the given count of significant digits, without trailing zeros.
pub(crate) fn significant(number: f64, digits: i32) -> String {
    if number == 0.0 {
        return "0".to_owned();
    }
    if !(1e-4..1e15).contains(&number.abs()) {
        return format!("{number:.*e}", digits.clamp(1, 3) as usize - 1);
    }
    decimals(
        number,
        (digits - 1 - number.abs().log10().floor() as i32).max(0) as usize,
    )
}

/// A number to at most the given count of decimals.
pub(crate) fn decimals(number: f64, decimals: usize) -> String {
    if number.abs() >= 1e15 {
        return format!("{number:.2e}");
    }
    let text = format!("{number:.decimals$}");
    let text = if decimals > 0 {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    };
    if text == "-0" { "0" } else { text }.to_owned()
}

pub(crate) fn point(point: &[f64; 3]) -> String {
    format!(
        "({})",
        point.map(|coordinate| decimals(coordinate, 4)).join(", ")
    )
}

/// A value with its unit, as in a report's `unit` field.
pub(crate) fn quantity(value: &Value, unit: Option<&str>) -> String {
    let text = match value {
        Value::Count(count) => count.to_string(),
        Value::Number(number) => significant(*number, 8),
        Value::Point(position) => point(position),
        Value::Points(points) => match &points[..] {
            [low, high] => format!("{} to {}", point(low), point(high)),
            _ => return format!("{} points", points.len()),
        },
        Value::Text(text) => format!("'{}'", Harmless(text)),
        Value::List(names) => {
            let shown: Vec<_> = names
                .iter()
                .take(SHOWN_MEMBERS)
                .map(|name| Harmless(name).to_string())
                .collect();
            match names.len() - shown.len() {
                0 => format!("[{}]", shown.join(", ")),
                more => format!("[{}, and {more} more]", shown.join(", ")),
            }
        }
        other => format!("{other:?}"),
    };
    match unit {
        Some("mm2") => format!("{text} mm²"),
        Some("mm3") => format!("{text} mm³"),
        Some(unit) => format!("{text} {unit}"),
        None => text,
    }
}

/// A deviation or its limit: a percentage if it is relative, else in the value's unit.
pub(crate) fn deviation(number: f64, relative: bool, unit: Option<&str>) -> String {
    match unit {
        _ if relative => format!("{} %", significant(number * 100.0, 3)),
        Some(unit) => format!("{} {unit}", significant(number, 3)),
        None => significant(number, 3),
    }
}

/// `1 ply`, `2 plies`.
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The practices that a file cites, and what was assumed in reading it.
pub(crate) fn write_notes(out: &mut dyn Write, source: &Source) -> io::Result<()> {
    for practice in &source.practices {
        writeln!(out, "  cites: {}", Harmless(practice))?;
    }
    for note in &source.notes {
        writeln!(out, "  note: {}", Harmless(note))?;
    }
    Ok(())
}

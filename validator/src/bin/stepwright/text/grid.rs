//! Columns of text.

use std::io::{self, Write};

use super::Harmless;

/// A column wider than this is not padded to, so that one long name does not widen every line.
const WIDEST: usize = 40;

/// Writes rows under their headings. Columns from `numeric` on are set to the right, and columns
/// that are empty throughout are left out.
pub(crate) fn write<const N: usize>(
    out: &mut dyn Write,
    headings: [&str; N],
    numeric: usize,
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = rows
        .into_iter()
        .map(|row| row.map(|cell| Harmless(&cell).to_string()))
        .collect();
    let widths: [_; N] = std::array::from_fn(|column| {
        rows.iter()
            .map(|row| row[column].chars().count().min(WIDEST))
            .max()
            .unwrap_or(0)
    });
    let heading_row = (!rows.is_empty()).then(|| headings.map(str::to_owned));
    for row in heading_row.iter().chain(&rows) {
        let mut line = "  ".to_owned();
        for (column, cell) in row
            .iter()
            .enumerate()
            .filter(|&(column, _)| widths[column] > 0)
        {
            let width = widths[column].max(headings[column].chars().count());
            line += &if column >= numeric {
                format!("  {cell:>width$}")
            } else {
                format!("  {cell:<width$}")
            };
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

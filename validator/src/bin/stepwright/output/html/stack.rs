//! The stack of a laminate, in the colours of its angles.

use std::collections::BTreeSet;
use std::io::{self, Write};

use stepwright::report::Status;

use crate::output::markup::Escaped;
use crate::page::{Drawing, Ply};
use crate::text::decimals;

/// A stack with more sequences than this is drawn without their names.
const NAMED_SEQUENCES: usize = 48;

/// None is red, which marks failures.
pub(super) fn colour(angle: Option<f64>) -> String {
    match angle.map(tenths) {
        None => "#c9c2b2".to_owned(),
        Some(0) => "#7db3f0".to_owned(),
        Some(450) => "#6fcf97".to_owned(),
        Some(900) => "#c3a0ee".to_owned(),
        Some(-450) => "#f2c14e".to_owned(),
        Some(300) => "#5fd0d6".to_owned(),
        Some(-300) => "#c5d65c".to_owned(),
        Some(600) => "#eba6cf".to_owned(),
        Some(-600) => "#d2a27c".to_owned(),
        Some(other) => format!("hsl({} 30% 62%)", 50 + (other + 900) * 27 / 180),
    }
}

/// Fibres have no sense, so 135 degrees is -45.
fn tenths(angle: f64) -> i32 {
    900 - (900.0 - angle * 10.0).round().rem_euclid(1800.0) as i32
}

pub(super) fn label(ply: &Ply) -> String {
    match ply.angle {
        Some(angle) => format!("{} {}°", ply.name, decimals(angle, 1)),
        None => ply.name.clone(),
    }
}

pub(super) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let height: usize = drawing
        .stacks
        .iter()
        .map(|stack| stack.sequences.len())
        .sum();
    let density = if height > NAMED_SEQUENCES {
        " dense"
    } else {
        ""
    };
    writeln!(out, r#"<figure class="stack{density}">"#)?;
    for stack in drawing.stacks.iter().rev() {
        writeln!(out, "<h3>{}</h3>", Escaped(&stack.name))?;
        for (name, plies) in stack.sequences.iter().rev() {
            write!(out, "<div><i>{}</i>", Escaped(name))?;
            plies.iter().try_for_each(|ply| write_ply(out, ply))?;
            writeln!(out, "</div>")?;
        }
    }
    write!(out, "<figcaption>The first laid is lowest.")?;
    for tenths in BTreeSet::from_iter(drawing.plies().filter_map(|ply| ply.angle).map(tenths)) {
        let angle = f64::from(tenths) / 10.0;
        write!(
            out,
            r#" <span><b style="background:{}"></b>{angle}°</span>"#,
            colour(Some(angle))
        )?;
    }
    writeln!(out, "</figcaption>\n</figure>")
}

fn write_ply(out: &mut dyn Write, ply: &Ply) -> io::Result<()> {
    let (label, colour, status) = (label(ply), colour(ply.angle), ply.status);
    let (label, material) = (Escaped(&label), Escaped(&ply.material));
    write!(
        out,
        r#"<span style="background:{colour}" title="{label} {material}""#
    )?;
    match status {
        Status::Pass => write!(out, ">{label}</span>"),
        _ => write!(out, r#" class="marked {status}">{label} · {status}</span>"#),
    }
}

//! The contours of plies, seen from above and from the side.

use std::io::{self, Write};

use stepwright::report::Status;

use super::frame::{self, Span};
use super::stack::{colour, label};
use crate::output::markup::Escaped;
use crate::page::{Centroid, Drawing, Ply};
use crate::text::{point, significant};

/// The room for the contours, and around them, in the picture's units.
const FRAME: [f64; 2] = [400.0, 250.0];
const MARGIN: f64 = 16.0;
/// A part whose depth is less than this share of its length is flat, and needs one view.
const FLAT: f64 = 0.01;

struct View {
    name: &'static str,
    across: Span,
    up: Span,
    scale: f64,
}

pub(super) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let contours = drawing.plies().flat_map(|ply| &ply.contours);
    let [length, width, depth] = frame::spans(&Vec::from_iter(contours.map(Vec::as_slice)));
    if !length.length.is_normal() {
        return Ok(());
    }
    let scale = (FRAME[0] / length.length).min(FRAME[1] / width.length.max(depth.length));
    let side = (depth.length > FLAT * length.length).then_some(("Side", depth));
    for (name, up) in [("Plan", width)].into_iter().chain(side) {
        View {
            name,
            across: length,
            up,
            scale,
        }
        .write(out, drawing)?;
    }
    Ok(())
}

impl View {
    fn write(&self, out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
        let [width, height] =
            [self.across, self.up].map(|span| span.length * self.scale + 2.0 * MARGIN);
        write!(
            out,
            r#"<figure class="contours"><svg role="img" aria-label="Ply contours""#
        )?;
        writeln!(
            out,
            r#" width="{width:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
        )?;
        // What is wrong goes on top.
        let mut plies = Vec::from_iter(drawing.plies().filter(|ply| !ply.contours.is_empty()));
        plies.sort_by_key(|ply| ply.status);
        plies
            .into_iter()
            .try_for_each(|ply| self.write_ply(out, ply))?;
        let mut centroids = Vec::from_iter(&drawing.centroids);
        centroids.sort_by_key(|centroid| centroid.status);
        centroids
            .into_iter()
            .try_for_each(|centroid| self.write_centroid(out, centroid))?;

        let [across, up] = [self.across, self.up].map(|span| significant(span.length, 3));
        let key = if drawing.centroids.is_empty() {
            ""
        } else {
            " Centroids: ○ stored, + computed."
        };
        writeln!(
            out,
            "</svg><figcaption>{}, {across} × {up} mm.{key}</figcaption></figure>",
            self.name
        )
    }

    fn project(&self, point: &[f64; 3]) -> [f64; 2] {
        let place = [
            self.across.place(*point),
            self.up.length - self.up.place(*point),
        ];
        // A stored point may lie anywhere.
        place.map(|at| (at * self.scale + MARGIN).clamp(-1e6, 1e6))
    }

    fn write_ply(&self, out: &mut dyn Write, ply: &Ply) -> io::Result<()> {
        write!(out, r#"<path d=""#)?;
        for contour in ply.contours.iter().filter(|contour| !contour.is_empty()) {
            let mut points = Vec::from_iter(contour.iter().map(|point| self.project(point)));
            points.dedup_by(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.5);
            write!(out, "M")?;
            points
                .iter()
                .try_for_each(|[x, y]| write!(out, "{x:.1} {y:.1} "))?;
            write!(out, "Z")?;
        }
        match ply.status {
            Status::Pass => write!(out, r#"" stroke="{}">"#, colour(ply.angle))?,
            status => write!(out, r#"" class="marked {status}">"#)?,
        }
        writeln!(out, "<title>{}</title></path>", Escaped(&label(ply)))
    }

    fn write_centroid(&self, out: &mut dyn Write, centroid: &Centroid) -> io::Result<()> {
        let Centroid {
            name,
            stored,
            computed,
            status,
        } = centroid;
        let ([sx, sy], [cx, cy]) = (self.project(stored), self.project(computed));
        write!(
            out,
            r#"<g class="centroid {status}"><title>{}"#,
            Escaped(name)
        )?;
        write!(
            out,
            ": stored {}, computed {}</title>",
            point(stored),
            point(computed)
        )?;
        write!(out, r#"<circle cx="{sx:.1}" cy="{sy:.1}" r="4"/>"#)?;
        writeln!(
            out,
            r#"<path d="M{sx:.1} {sy:.1}L{cx:.1} {cy:.1}m-5 0h10m-5-5v10"/></g>"#
        )
    }
}

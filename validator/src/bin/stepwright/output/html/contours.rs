//! The contours of plies, seen along an axis.

use std::io::{self, Write};

use stepwright::report::Status;

use super::stack::{colour, label};
use crate::output::markup::Escaped;
use crate::page::{Centroid, Drawing, Ply};
use crate::text::{point, significant};

/// The room for the contours, and around them, in the picture's units.
const FRAME: [f64; 2] = [560.0, 340.0];
const MARGIN: f64 = 16.0;
/// A part whose depth is less than this share of its length is flat, and needs one view.
const FLAT: f64 = 0.05;

struct View {
    /// The axes that run to the right and upwards.
    axes: [usize; 2],
    low: [f64; 3],
    extent: [f64; 3],
    scale: f64,
}

pub(super) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for point in drawing.plies().flat_map(|ply| &ply.contours).flatten() {
        low = std::array::from_fn(|axis| low[axis].min(point[axis]));
        high = std::array::from_fn(|axis| high[axis].max(point[axis]));
    }
    let extent: [f64; 3] = std::array::from_fn(|axis| high[axis] - low[axis]);
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| extent[b].total_cmp(&extent[a]));
    let [long, wide, deep] = axes;
    if !extent[long].is_normal() {
        return Ok(());
    }
    let scale = (FRAME[0] / extent[long]).min(FRAME[1] / extent[wide]);
    let side = (extent[deep] > FLAT * extent[long]).then_some([long, deep]);
    for axes in [[long, wide]].into_iter().chain(side) {
        View {
            axes,
            low,
            extent,
            scale,
        }
        .write(out, drawing)?;
    }
    Ok(())
}

impl View {
    fn write(&self, out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
        let [width, height] = self
            .axes
            .map(|axis| self.extent[axis] * self.scale + 2.0 * MARGIN);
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

        let [across, up] = self.axes.map(|axis| {
            format!(
                "{} mm in {}",
                significant(self.extent[axis], 4),
                ["x", "y", "z"][axis]
            )
        });
        let key = if drawing.centroids.is_empty() {
            ""
        } else {
            " Centroids: ○ stored, + computed."
        };
        writeln!(
            out,
            "</svg><figcaption>{across} across, {up} up.{key}</figcaption></figure>"
        )
    }

    fn project(&self, point: &[f64; 3]) -> [f64; 2] {
        let [x, y] = self
            .axes
            .map(|axis| (point[axis] - self.low[axis]) * self.scale);
        // A stored point may lie anywhere.
        [x, self.extent[self.axes[1]] * self.scale - y].map(|at| (at + MARGIN).clamp(-1e6, 1e6))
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

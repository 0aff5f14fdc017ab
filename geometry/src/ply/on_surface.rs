//! The inside of a contour on one surface.

use super::{CROSSES_ITSELF, Inside, PROBES, Region};
use crate::error::ensure;
use crate::numeric::clamp;
use crate::region::{Cycles, Path, Tracer};
use crate::{Contour, ErrorKind, Result, Surface, Uv};

pub(super) fn inside<'a>(
    surface: &'a Surface,
    contour: &Contour,
    tolerance: f64,
) -> Result<Inside<'a>> {
    let patch = surface.patch();
    let mut tracer = Tracer::new(surface);
    let traced = tracer.follow(contour.curve(), contour.curve().limits()?, [0.0, 1.0]);
    tracer.close();
    let Tracer { mut path, fit, .. } = tracer;
    let gap = fit.gap.max(overhang(surface, &path));
    ensure(gap <= tolerance, ErrorKind::OffSurface { gap })?;
    traced?;
    ensure(fit.jump <= 4.0 * tolerance, ErrorKind::NoConvergence)?;

    let (mut lid, mut round) = (None, false);
    let turned = match path.round_axis(patch) {
        None => path.area() < 0.0,
        Some(axis) => {
            let pole = path.nearest_level(axis, &surface.poles(1 - axis));
            round = pole.is_none();
            // Without a pole, any one level will do to measure from.
            let datum = || (patch.ranges[1 - axis].confine(0.0), !path.looks_up(axis));
            let (level, on_left) = pole.unwrap_or_else(datum);
            lid = Some((axis, level));
            !on_left
        }
    };
    if turned {
        path.reverse();
    }
    let probes = path.probes(PROBES, 10.0 * tolerance / surface.place().scale(), patch);
    let lid = lid.map(|(axis, level)| path.return_at(axis, level, patch));
    let cycles = Cycles::new([path].into_iter().chain(lid), patch)?;
    let simple = |uv: &Uv| matches!(cycles.count(*uv, patch), 0 | 1);
    ensure(round || probes.iter().all(simple), CROSSES_ITSELF)?;
    Ok(Inside {
        region: Region::solid(cycles.area(surface, fit.area_error())?),
        round,
        holds: Box::new(move |point| Ok(cycles.count(surface.locate(point), patch) % 2 != 0)),
    })
}

/// How far a path goes beyond the limits of a trimmed surface.
fn overhang(surface: &Surface, path: &Path) -> f64 {
    let (true, Ok([low, high])) = (surface.is_trimmed(), surface.extent()) else {
        return 0.0;
    };
    let beyond = |uv: Uv| {
        let uv = uv + surface.patch().turns_in((low + high) / 2.0 - uv);
        let within = uv.zip_zip_map(&low, &high, clamp);
        (surface.point(uv) - surface.point(within)).norm()
    };
    let points =
        (path.strokes.iter()).flat_map(|stroke| [-1.0, -0.5, 0.0, 0.5].map(|s| stroke.at(s).0));
    points.map(beyond).fold(0.0, f64::max)
}

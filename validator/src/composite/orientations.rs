//! The properties that count and list ply orientations.

use super::counts::Survey;
use crate::catalogue::Failure;
use crate::context::Context;
use crate::fault::Result;
use crate::judge::ANGLE_RESOLUTION;
use crate::layup::ConstituentKind::{self, Core, Ply};
use crate::layup::Orientation;
use crate::subject::Subject;
use crate::value::{Computed, Value};

/// An angle in steps of [`ANGLE_RESOLUTION`], so that equal angles compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Degrees(i64);

impl Degrees {
    pub(crate) fn of(radians: f64) -> Self {
        Self((radians.to_degrees() / ANGLE_RESOLUTION).round() as i64)
    }

    pub(crate) fn get(self) -> f64 {
        self.0 as f64 / ANGLE_RESOLUTION.recip().round()
    }
}

fn angle(orientation: &Orientation) -> Result<Degrees> {
    Ok(Degrees::of(orientation.angle.clone()?))
}

/// An orientation that has no name goes by its angle.
fn name(orientation: &Orientation) -> Result<String> {
    orientation
        .name
        .clone()
        .map_or_else(|| Ok(angle(orientation)?.get().to_string()), Ok)
}

fn survey<'m, T>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    kinds: &[ConstituentKind],
    read: impl Fn(&Orientation) -> Result<T>,
) -> Result<Survey<T>> {
    Survey::of(context, subject, kinds, "orientation", |member| {
        member.orientation.as_ref()?.as_ref().map(&read).transpose()
    })
}

fn listed<T: Ord>(
    Survey { mut found, remark }: Survey<T>,
    word: impl Fn(&T) -> String,
) -> Computed {
    found.sort_unstable();
    found.dedup();
    let words: Vec<_> = found.iter().map(word).collect();
    Computed {
        remark,
        ..Computed::exact(Value::Text(words.join(" ")))
    }
}

fn listed_angles(survey: Survey<Degrees>) -> Computed {
    listed(survey, |angle| angle.get().to_string())
}

pub(crate) fn count<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(survey(context, subject, &[Ply], angle)?.distinct())
}

pub(crate) fn count_with_cores<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    Ok(survey(context, subject, &[Ply, Core], angle)?.distinct())
}

pub(crate) fn count_of_names<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(survey(context, subject, &[Ply], name)?.distinct())
}

pub(crate) fn values<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    survey(context, subject, &[Ply], angle).map(listed_angles)
}

pub(crate) fn values_with_cores<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    survey(context, subject, &[Ply, Core], angle).map(listed_angles)
}

pub(crate) fn values_with_offsets<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    let with_offset = |orientation: &Orientation| {
        let offset = orientation.rosette.clone()?.map_or(Ok(0.0), |rosette| {
            context.layup().rosettes[rosette].offset.clone()
        })?;
        Ok(Degrees::of(orientation.angle.clone()? + offset))
    };
    survey(context, subject, &[Ply], with_offset).map(listed_angles)
}

/// Two placements cannot tell -90° from 270°.
pub(crate) fn values_in_one_turn<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    let turn = Degrees::of(std::f64::consts::TAU).0;
    survey(context, subject, &[Ply], |orientation| {
        Ok(Degrees(angle(orientation)?.0.rem_euclid(turn)))
    })
    .map(listed_angles)
}

pub(crate) fn names<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(listed(
        survey(context, subject, &[Ply], name)?,
        String::clone,
    ))
}

pub(crate) fn names_with_cores<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    Ok(listed(
        survey(context, subject, &[Ply, Core], name)?,
        String::clone,
    ))
}

pub(crate) fn names_by_angle<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    let both = survey(context, subject, &[Ply], |orientation| {
        Ok((angle(orientation)?, name(orientation)?))
    })?;
    Ok(listed(both, |(_, name)| name.clone()))
}

/// Names a ply whose angle the sender did not list.
pub(crate) fn unlisted_ply<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    failure: &Failure<'_>,
) -> Option<String> {
    let Value::Text(stored) = failure.stored else {
        return None;
    };
    let degrees = |word: &str| Some(Degrees::of(word.parse::<f64>().ok()?.to_radians()));
    let listed: Vec<_> = stored
        .split_whitespace()
        .map(degrees)
        .collect::<Option<_>>()?;
    let plies = context.layup().stack(subject).ok()?.members(&[Ply]).ok()?;
    plies.into_iter().find_map(|(_, ply)| {
        let own = angle(ply.orientation.as_ref().ok()?.as_ref()?).ok()?;
        (!listed.contains(&own)).then(|| {
            format!(
                "{} lies at {}°, which is not listed",
                ply.subject(),
                own.get()
            )
        })
    })
}

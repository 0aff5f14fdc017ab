//! The properties that count and list a layup's parts.

use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::fault::Result;
use crate::layup::ConstituentKind::{self, Core, FilamentLaminate, Ply};
use crate::layup::{Constituent, Stack, ZoneKind};
use crate::subject::{Level, Subject};
use crate::value::{Computed, Value};

pub(crate) fn tables<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(Computed::count(
        context.layup().stack(subject)?.tables()?.len(),
    ))
}

pub(crate) fn tables_and_zones<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    let layup = context.layup();
    let zones = layup.parts[layup.place_of(subject)?].zones.iter();
    let zones = zones
        .filter(|&&zone| layup.zones[zone].kind != ZoneKind::CoreSample)
        .count();
    Ok(Computed::count(
        layup.stack(subject)?.tables()?.len() + zones,
    ))
}

pub(crate) fn outer_tables<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(Computed::count(
        context.layup().shallow_stack(subject)?.tables()?.len(),
    ))
}

pub(crate) fn sequences<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(Computed::count(
        context.layup().stack(subject)?.sequences()?.len(),
    ))
}

/// Those of a nested laminate belong to its own table.
pub(crate) fn outer_sequences<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    Ok(Computed::count(
        context.layup().shallow_stack(subject)?.sequences()?.len(),
    ))
}

pub(crate) fn sequence_order<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    let layup = context.layup();
    let order = layup.tables[layup.place_of(subject)?].chain.in_order()?;
    let names = order
        .iter()
        .map(|&sequence| layup.sequences[sequence].named.name.clone());
    Ok(Computed::exact(Value::List(names.collect())))
}

fn members(stack: Result<Stack<'_, '_>>, kinds: &[ConstituentKind]) -> Result<Computed> {
    Ok(Computed::count(stack?.members(kinds)?.len()))
}

pub(crate) fn plies<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    members(context.layup().stack(subject), &[Ply])
}

pub(crate) fn plies_and_cores<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    members(context.layup().stack(subject), &[Ply, Core])
}

pub(crate) fn outer_plies<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    members(context.layup().shallow_stack(subject), &[Ply])
}

pub(crate) fn cores<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    members(context.layup().stack(subject), &[Core])
}

pub(crate) fn pieces<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    let layup = context.layup();
    Ok(Computed::count(
        layup.constituents[layup.place_of(subject)?]
            .pieces
            .all()?
            .len(),
    ))
}

/// What each of a subject's constituents of the given kinds has of something.
pub(super) struct Survey<T> {
    pub(super) found: Vec<T>,
    /// Names a constituent that has none, which the bare result would hide.
    pub(super) remark: Option<String>,
}

impl<T> Survey<T> {
    pub(super) fn of<'m>(
        context: &Context<'m>,
        subject: &Subject<'m>,
        kinds: &[ConstituentKind],
        what: &str,
        read: impl Fn(&Constituent<'m>) -> Result<Option<T>>,
    ) -> Result<Self> {
        let mut survey = Self {
            found: Vec::new(),
            remark: None,
        };
        for (_, member) in context.layup().stack(subject)?.members(kinds)? {
            match read(member).map_err(|fault| fault.within(member.subject()))? {
                Some(found) => survey.found.push(found),
                None if survey.remark.is_none() && member.level() == Level::Ply => {
                    survey.remark = Some(format!("{} has no {what}", member.subject()))
                }
                None => {}
            }
        }
        Ok(survey)
    }

    pub(super) fn distinct(self) -> Computed
    where
        T: Eq + std::hash::Hash,
    {
        let distinct: FxHashSet<_> = self.found.into_iter().collect();
        Computed {
            remark: self.remark,
            ..Computed::count(distinct.len())
        }
    }
}

fn materials_of<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    kinds: &[ConstituentKind],
) -> Result<Computed> {
    Ok(Survey::of(context, subject, kinds, "material", |member| {
        member.material.clone()
    })?
    .distinct())
}

pub(crate) fn materials<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    materials_of(context, subject, &[Ply, Core, FilamentLaminate])
}

pub(crate) fn ply_materials<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    materials_of(context, subject, &[Ply])
}

/// A rosette whose direction is lost has not arrived, so it is not just counted.
fn rosettes_of<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    kinds: &[ConstituentKind],
) -> Result<Computed> {
    let survey = Survey::of(context, subject, kinds, "rosette", Constituent::rosette)?;
    for &rosette in &survey.found {
        context.layup().rosettes[rosette].item.as_ref()?;
    }
    Ok(survey.distinct())
}

pub(crate) fn rosettes<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    rosettes_of(context, subject, &[Ply])
}

pub(crate) fn rosettes_with_cores<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    rosettes_of(context, subject, &[Ply, Core])
}

//! Comparing the models of two files. Each is boiled down to named things with facts, free of
//! ids, units and editions; the things are matched by name and their facts held against each other.

mod digest;
mod fact;
mod geometry;
mod layup;
mod rosette;

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::report::{Change, Comparison, Difference, FORMAT_VERSION, Status};
use crate::{Document, Thresholds};
use digest::{Entry, PartDigest};

/// How strictly to compare.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The limits within which two values count as the same.
    pub thresholds: Thresholds,
}

/// Says how the layups and geometry of two files differ. Stored properties play no part.
pub fn compare(first: &Document, second: &Document, options: &CompareOptions) -> Comparison {
    let [before, after] = [first, second].map(|document| digest::parts(&Context::new(document)));
    let pairs = pair_up(&before, &after);
    let outcomes: Vec<_> = pairs
        .par_iter()
        .map(|pair| pair.differences(&options.thresholds))
        .collect();
    let compared = outcomes.iter().map(|(compared, _)| compared).sum();
    let differences: Vec<_> = outcomes
        .into_iter()
        .flat_map(|(_, differences)| differences)
        .collect();

    let (first, second) = (first.source(), second.source());
    let at_best = match compared {
        0 => Status::Unchecked,
        _ if first.unreadable_instances + second.unreadable_instances > 0 => Status::Warn,
        _ => Status::Pass,
    };
    Comparison {
        format_version: FORMAT_VERSION,
        first,
        second,
        status: differences
            .iter()
            .map(|difference| difference.status)
            .fold(at_best, Status::max),
        thresholds: options.thresholds.name().to_owned(),
        matched: pairs
            .iter()
            .filter(|pair| pair.sides.iter().all(Option::is_some))
            .count(),
        compared,
        differences,
    }
}

/// A thing in the first file, in the second, or in both.
struct Pair<'a> {
    part: &'a str,
    sides: [Option<&'a Entry>; 2],
}

fn pair_up<'a>(before: &'a [PartDigest], after: &'a [PartDigest]) -> Vec<Pair<'a>> {
    let mut parts = matched(
        before,
        after,
        &[
            |part| format!("{}\n{}", part.own.name, part.version),
            |part| part.own.name.clone(),
        ],
    );
    // A receiver often renames the one top product after its file.
    let lone = |side: usize| {
        (0..parts.len())
            .filter(|&place| parts[place][side].is_none())
            .collect::<Vec<_>>()
    };
    if let (&[added], &[dropped]) = (&lone(0)[..], &lone(1)[..]) {
        parts[dropped][1] = parts[added][1];
        parts.remove(added);
    }

    let mut pairs = Vec::new();
    for sides in parts {
        let part = sides
            .into_iter()
            .flatten()
            .next()
            .map_or("", |part| &part.own.name);
        pairs.push(Pair {
            part,
            sides: sides.map(|side| side.map(|side| &side.own)),
        });
        // Of a layup that cannot be read whole, nothing may be called dropped or added.
        if let [Some(Some(before)), Some(Some(after))] =
            sides.map(|side| side.map(|side| side.layup.as_ref()))
        {
            let keys: [fn(&Entry) -> String; 2] = [
                |entry| format!("{}\n{}", entry.key(), entry.holder),
                Entry::key,
            ];
            pairs.extend(
                matched(before, after, &keys)
                    .into_iter()
                    .map(|sides| Pair { part, sides }),
            );
        }
    }
    pairs
}

/// Pairs things by each key in turn, and things with the same key in their order.
fn matched<'a, T>(
    before: &'a [T],
    after: &'a [T],
    keys: &[fn(&T) -> String],
) -> Vec<[Option<&'a T>; 2]> {
    let mut pairs: Vec<_> = before.iter().map(|thing| [Some(thing), None]).collect();
    let mut left: Vec<_> = after.iter().map(Some).collect();
    for key in keys {
        let mut waiting = FxHashMap::<_, VecDeque<_>>::default();
        for (place, thing) in left
            .iter()
            .enumerate()
            .filter_map(|(place, thing)| Some((place, (*thing)?)))
        {
            waiting.entry(key(thing)).or_default().push_back(place);
        }
        for (thing, [_, partner]) in before
            .iter()
            .zip(&mut pairs)
            .filter(|(_, pair)| pair[1].is_none())
        {
            *partner = waiting
                .get_mut(&key(thing))
                .and_then(|places| left[places.pop_front()?].take());
        }
    }
    pairs.extend(left.into_iter().flatten().map(|thing| [None, Some(thing)]));
    pairs
}

impl Pair<'_> {
    /// How many facts were compared, and those that differ.
    fn differences(&self, thresholds: &Thresholds) -> (usize, Vec<Difference>) {
        let (before, after) = match self.sides {
            [Some(before), Some(after)] => (before, after),
            [Some(lone), None] => return (0, vec![self.difference(lone, Change::Dropped)]),
            [None, Some(lone)] => return (0, vec![self.difference(lone, Change::Added)]),
            [None, None] => return (0, Vec::new()),
        };
        let facts = matched(&before.facts, &after.facts, &[|fact| fact.aspect.clone()]);
        let differences = facts.iter().filter_map(|&facts| {
            fact::difference(facts, thresholds, self.difference(before, Change::Changed))
        });
        let compared = facts
            .iter()
            .filter(|facts| facts.iter().flatten().any(|fact| fact.is_substance()))
            .count();
        (compared, differences.collect())
    }

    fn difference(&self, entry: &Entry, change: Change) -> Difference {
        let [first_id, second_id] = self.sides.map(|side| side.map(|entry| entry.id));
        Difference {
            part: self.part.to_owned(),
            level: entry.level,
            subject: entry.name.clone(),
            first_id,
            second_id,
            change,
            aspect: None,
            first: None,
            second: None,
            unit: None,
            deviation: None,
            limit: None,
            relative: false,
            status: Status::Fail,
            reason: None,
        }
    }
}

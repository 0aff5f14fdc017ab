//! The properties that belong together: those of one practice about one subject.

use rustc_hash::FxHashMap;

use crate::catalogue::{Method, PROPERTIES, Practice, Property};
use crate::context::Context;
use crate::geometric::{self, Quantity};
use crate::stamp::StampOptions;
use crate::stored::{Inventory, Stored};
use crate::subject::{Level, Subject};

pub(super) struct Group<'a, 'm> {
    pub(super) subject: Subject<'m>,
    pub(super) practice: Practice,
    /// The rows to write even if they are not stored yet.
    pub(super) wanted: Vec<&'static Property>,
    pub(super) stored: Vec<&'a Stored<'m>>,
}

impl<'a, 'm> Group<'a, 'm> {
    /// The rows that are wanted or stored, in the catalogue's order.
    pub(super) fn rows(&self) -> impl Iterator<Item = &'static Property> {
        let is_wanted = |row| self.wanted.iter().any(|&wanted| std::ptr::eq(wanted, row));
        PROPERTIES
            .iter()
            .filter(move |&row| is_wanted(row) || self.stored_as(row).next().is_some())
    }

    pub(super) fn stored_as(&self, row: &'static Property) -> impl Iterator<Item = &'a Stored<'m>> {
        let is_its =
            move |stored: &&Stored<'m>| stored.property.is_some_and(|own| std::ptr::eq(own, row));
        self.stored.iter().copied().filter(is_its)
    }
}

/// The groups of a file, and the stored properties that fit in none.
pub(super) fn gather<'a, 'm>(
    context: &Context<'m>,
    inventory: &'a Inventory<'m>,
    options: &StampOptions,
) -> (Vec<Group<'a, 'm>>, Vec<&'a Stored<'m>>) {
    let mut groups = wanted(context, options);
    let keys = groups
        .iter()
        .map(|group| (group.subject.id(), group.practice));
    let mut places: FxHashMap<_, _> = keys.zip(0..).collect();
    let mut unknown = Vec::new();
    for stored in &inventory.stored {
        match (&stored.subject, stored.practice, stored.property) {
            (_, Some(practice), _) if !options.includes(practice) => {}
            (Ok(subject), Some(practice), Some(_)) => {
                let place = *places.entry((subject.id(), practice)).or_insert_with(|| {
                    groups.push(Group {
                        subject: subject.clone(),
                        practice,
                        wanted: Vec::new(),
                        stored: Vec::new(),
                    });
                    groups.len() - 1
                });
                groups[place].stored.push(stored);
            }
            _ => unknown.push(stored),
        }
    }
    (groups, unknown)
}

fn wanted<'a, 'm>(context: &Context<'m>, options: &StampOptions) -> Vec<Group<'a, 'm>> {
    let layup = context.layup();
    // Properties of a thing whose kind cannot be read would not be recognised again.
    let is_clear = |subject: &Subject<'m>| {
        subject.level == Level::Rosette || layup.subject(subject.instance).is_ok()
    };
    let laid = layup
        .subjects()
        .into_iter()
        .filter(is_clear)
        .map(|subject| (subject, Practice::Composite));
    let shaped = geometric::subjects(context).into_iter();
    let shaped = shaped.flat_map(|subject| {
        [
            (subject.clone(), Practice::Geometric),
            (subject, Practice::Assembly),
        ]
    });
    let group = |(subject, practice): (Subject<'m>, Practice)| {
        let rows = Property::at(practice, subject.level);
        let wanted: Vec<_> = rows
            .filter(|row| is_recommended(row, subject.level, options.level))
            .collect();
        (options.includes(practice) && !wanted.is_empty()).then_some(Group {
            subject,
            practice,
            wanted,
            stored: Vec::new(),
        })
    };
    laid.chain(shaped).filter_map(group).collect()
}

/// The clauses are those of the geometric practice.
fn is_recommended(row: &Property, level: Level, vp_level: u8) -> bool {
    match (row.method, level) {
        // The sender of a cloud chooses its points (6), and the wetted area is one system's
        // stand-in for the surface area (4.7.2).
        (Method::Project(_) | Method::Shape(Quantity::WettedArea), _) => false,
        // Boxes are for parts alone (4.11).
        (Method::Shape(Quantity::Box), Level::Assembly) => false,
        // The centroids of instances are an extension (5).
        (Method::Shape(quantity), Level::Instance) => vp_level > 1 && quantity.is_stated_at(level),
        _ => row.vp_level <= vp_level,
    }
}

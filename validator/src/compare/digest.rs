//! A file as named things with facts.

use rustc_hash::FxHashSet;
use stepwright_schemas::entities::ProductDefinition;

use super::fact::{Datum, Fact};
use super::layup;
use crate::catalogue::{Practice, Property};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric::{Class, Node, Quantity};
use crate::report::Substance;
use crate::subject::{Level, Subject, product_name};
use crate::value::{Computed, Kind, Value};
use crate::{geometric, material, product};

pub(super) struct PartDigest {
    pub(super) own: Entry,
    /// Tells apart the versions and views of one product.
    pub(super) version: String,
    /// Its tables, sequences, plies and so on; nothing if they cannot all be found.
    pub(super) layup: Option<Vec<Entry>>,
}

pub(super) struct Entry {
    pub(super) level: Level,
    pub(super) name: String,
    pub(super) id: u64,
    /// What holds it, which tells apart things of one name.
    pub(super) holder: String,
    pub(super) facts: Vec<Fact>,
}

impl Entry {
    pub(super) fn new(subject: &Subject<'_>) -> Self {
        Self {
            level: subject.level,
            name: lasting_name(subject),
            id: subject.id(),
            holder: String::new(),
            facts: Vec::new(),
        }
    }

    pub(super) fn key(&self) -> String {
        format!("{}\n{}", self.level, self.name)
    }

    /// Records a fact, unless the thing has no such thing.
    pub(super) fn add(&mut self, aspect: impl Into<String>, datum: Result<Option<Datum>>) {
        self.facts.extend(datum.transpose().map(|datum| Fact {
            aspect: aspect.into(),
            datum,
        }));
    }

    pub(super) fn put(&mut self, aspect: impl Into<String>, datum: Datum) {
        self.add(aspect, Ok(Some(datum)));
    }

    pub(super) fn held_by(mut self, holder: String) -> Self {
        self.put("place", Datum::Holder(holder.clone()));
        Self { holder, ..self }
    }
}

/// What has no name goes by its id, which the other file does not share.
pub(super) fn lasting_name(subject: &Subject<'_>) -> String {
    if subject.name == format!("#{}", subject.id()) {
        "(unnamed)".to_owned()
    } else {
        subject.name.clone()
    }
}

pub(super) fn parts(context: &Context<'_>) -> Vec<PartDigest> {
    let mut products = product::all(context);
    let mut seen: FxHashSet<_> = products
        .iter()
        .map(|product| product.instance().id())
        .collect();
    let laminates = context
        .layup()
        .top_parts()
        .map(|part| part.named.definition);
    products.extend(laminates.filter(|part| seen.insert(part.instance().id())));
    let subjects: Vec<_> = products
        .iter()
        .map(|&product| subject(context, product))
        .collect();
    geometric::prepare(
        context,
        subjects
            .iter()
            .flat_map(|subject| rows(subject.level).map(move |row| (row, subject))),
    );
    let mut parts: Vec<_> = products
        .into_iter()
        .zip(subjects)
        .map(|(product, subject)| part(context, product, subject))
        .collect();
    parts.extend(layup::tables_of_no_part(context));
    parts
}

fn subject<'m>(context: &Context<'m>, product: ProductDefinition<'m>) -> Subject<'m> {
    let has_children = product::usages(context, product).is_ok_and(|usages| !usages.is_empty());
    let level = if has_children {
        Level::Assembly
    } else {
        Level::Part
    };
    Subject {
        level,
        instance: product.instance(),
        name: product_name(product),
    }
}

/// Facet counts belong to the exporter, so the tessellated practice plays no part.
fn rows(level: Level) -> impl Iterator<Item = &'static Property> {
    [Practice::Geometric, Practice::Assembly]
        .into_iter()
        .flat_map(move |practice| Property::at(practice, level))
}

fn part<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
    subject: Subject<'m>,
) -> PartDigest {
    let children = children(context, product);
    let mut own = Entry::new(&subject);
    own.put("name", Datum::Name(own.name.clone()));
    own.add(
        "children",
        children.map(|children| (!children.is_empty()).then(|| Datum::Text(tally(children)))),
    );
    for row in rows(subject.level) {
        let computed = row.compute(context, &subject).transpose();
        let is_something = |computed: &Computed| computed.value != Value::Count(0);
        own.add(
            row.name,
            computed.map(|computed| {
                computed
                    .filter(is_something)
                    .map(|computed| Datum::Property(row.kind, computed))
            }),
        );
    }
    if subject.level == Level::Part {
        // A small solid can vanish within the limits of the totals.
        match Quantity::Count(Class::Solids).strictly(context, Node::of(subject.instance)) {
            Err(fault) if fault.is_absence() => {}
            solids => own.add(
                "number of solids",
                solids.map(|solids| Some(Datum::Property(Kind::Count, solids))),
            ),
        }
        add_materials(
            &mut own,
            material::substance(context, product).unwrap_or_default(),
        );
    }
    let layup = layup::entries(
        context,
        &Subject {
            level: Level::Part,
            ..subject
        },
    )
    .map_err(|fault| own.add("layup", Err(fault)))
    .ok();
    let version = product
        .formation()
        .and_then(|formation| Ok(format!("{}\n{}", formation.id()?, product.id()?)))
        .unwrap_or_default();
    PartDigest {
        own,
        version,
        layup,
    }
}

fn add_materials(entry: &mut Entry, substance: Substance) {
    for material in substance.materials {
        let name = material.id.or(material.name).unwrap_or_default();
        entry.put("material", Datum::Text(name));
        let density = material
            .reason
            .map_or(Ok(material.density), |reason| Err(Fault::new(reason)));
        entry.add(
            "density",
            density.map(|density| Some(Datum::Amount(density?, Some("kg/m3")))),
        );
    }
}

fn children<'m>(context: &Context<'m>, product: ProductDefinition<'m>) -> Result<Vec<String>> {
    let name = |child: ProductDefinition<'m>| {
        lasting_name(&Subject {
            level: Level::Part,
            instance: child.instance(),
            name: product_name(child),
        })
    };
    product::usages(context, product)?
        .into_iter()
        .map(|usage| Ok(name(product::child(usage)?)))
        .collect()
}

/// As in `2 × bolt, 1 × plate`.
fn tally(mut names: Vec<String>) -> String {
    names.sort_unstable();
    let runs: Vec<_> = names
        .chunk_by(PartialEq::eq)
        .map(|run| format!("{} × {}", run.len(), run[0]))
        .collect();
    runs.join(", ")
}

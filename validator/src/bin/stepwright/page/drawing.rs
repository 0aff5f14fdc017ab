//! A laminate to draw, with the verdicts on its plies.

use std::collections::HashMap;

use stepwright::report::{Check, Inspection, Layer, Status, Table, Value};

/// The worst status of each instance that has one.
pub(super) type Marks = HashMap<u64, Status>;

/// One composite part.
pub(crate) struct Drawing {
    pub(crate) title: String,
    pub(crate) stacks: Vec<Stack>,
    pub(crate) centroids: Vec<Centroid>,
}

impl Drawing {
    pub(crate) fn plies(&self) -> impl Iterator<Item = &Ply> {
        let sequences = self.stacks.iter().flat_map(|stack| &stack.sequences);
        sequences.flat_map(|(_, plies)| plies)
    }
}

/// One laminate table.
pub(crate) struct Stack {
    pub(crate) name: String,
    /// Each sequence's name and plies, from the first laid to the last.
    pub(crate) sequences: Vec<(String, Vec<Ply>)>,
}

/// A ply or a core.
pub(crate) struct Ply {
    pub(crate) name: String,
    pub(crate) material: String,
    /// In degrees. A core has none here, whatever its ribbon direction.
    pub(crate) angle: Option<f64>,
    pub(crate) status: Status,
    /// Closed polylines, those of its pieces too.
    pub(crate) contours: Vec<Vec<[f64; 3]>>,
}

pub(crate) struct Centroid {
    pub(crate) name: String,
    pub(crate) stored: [f64; 3],
    pub(crate) computed: [f64; 3],
    pub(crate) status: Status,
}

pub(super) fn marks(statuses: impl Iterator<Item = (Option<u64>, Status)>) -> Marks {
    let mut marks = Marks::new();
    for (id, status) in statuses.filter_map(|(id, status)| Some((id?, status))) {
        marks
            .entry(id)
            .and_modify(|worst| *worst = status.max(*worst))
            .or_insert(status);
    }
    marks
}

/// A drawing for each part, and one for the tables that belong to none.
pub(super) fn drawings(layup: &Inspection, marks: &Marks, checks: &[Check]) -> Vec<Drawing> {
    let owners = layup
        .laminates
        .iter()
        .flat_map(|part| part.tables.iter().map(move |&table| (table, part)));
    let owners: HashMap<_, _> = owners.collect();
    let owner = |table: &Table| owners.get(&table.id).map(|part| part.id);
    let mut tables = Vec::from_iter(layup.tables.iter().filter(|table| !table.layers.is_empty()));
    tables.sort_by_key(|table| owner(table));
    let mut centroids = HashMap::<_, Vec<_>>::new();
    for check in checks {
        centroids
            .entry(check.subject_id)
            .or_default()
            .extend(centroid(check));
    }
    let drawing = |tables: &[&Table]| {
        let layers = tables
            .iter()
            .flat_map(|table| &table.layers)
            .flat_map(with_pieces);
        let ids = layers
            .map(|layer| layer.id)
            .chain(tables.iter().map(|table| table.id))
            .chain(owner(tables[0]));
        Drawing {
            title: tables[0]
                .part
                .clone()
                .unwrap_or_else(|| "Tables of no part".to_owned()),
            stacks: tables.iter().map(|table| stack(table, marks)).collect(),
            centroids: ids
                .filter_map(|id| centroids.remove(&Some(id)))
                .flatten()
                .collect(),
        }
    };
    tables
        .chunk_by(|a, b| owner(a) == owner(b))
        .map(drawing)
        .collect()
}

pub(super) fn with_pieces(layer: &Layer) -> impl Iterator<Item = &Layer> {
    [layer].into_iter().chain(&layer.pieces)
}

fn stack(table: &Table, marks: &Marks) -> Stack {
    let ply = |layer: &Layer| Ply {
        name: layer.name.clone(),
        material: layer.material.clone().unwrap_or_default(),
        angle: layer.angle.filter(|_| layer.kind != "core"),
        status: with_pieces(layer)
            .filter_map(|it| marks.get(&it.id).copied())
            .max()
            .unwrap_or(Status::Pass),
        contours: with_pieces(layer)
            .flat_map(|it| it.contours.clone())
            .collect(),
    };
    let sequences = table.layers.chunk_by(|a, b| a.sequence == b.sequence);
    Stack {
        name: table.name.clone(),
        sequences: sequences
            .map(|run| {
                (
                    run[0].sequence.clone().unwrap_or_default(),
                    run.iter().map(ply).collect(),
                )
            })
            .collect(),
    }
}

/// A notional centroid is no place on the part.
fn centroid(check: &Check) -> Option<Centroid> {
    let (&Some(Value::Point(stored)), &Some(Value::Point(computed))) =
        (&check.stored, &check.computed)
    else {
        return None;
    };
    (check.practice == Some("composite") && !check.property.contains("notional")).then(|| {
        Centroid {
            name: format!("{} {}: {}", check.level, check.subject, check.property),
            stored,
            computed,
            status: check.status,
        }
    })
}

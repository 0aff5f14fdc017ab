//! Damages a model and leaves its syntax sound, so that the damage reaches the traversals and the
//! geometry. The `validate` fuzz target includes this file too.

use fastrand::Rng;
use stepwright_runtime::{OwnedValue, Store};

const REALS: &[f64] = &[
    0.0,
    1.0,
    -1.0,
    1e-320,
    1e-30,
    1e-7,
    1e9,
    1e30,
    1e154,
    f64::MAX,
    f64::MIN,
];
const INTEGERS: &[i64] = &[0, -1, 1, 2, 50, 1_000_000, 1 << 32, i64::MAX, i64::MIN];

/// Changes one value somewhere in the store, and says which.
pub(crate) fn mutate(store: &mut Store, rng: &mut Rng) -> Option<String> {
    // By form first, or nearly every mutation would hit a point.
    let form = rng.choice(0..store.forms().len())?;
    let record = rng.choice(
        store
            .records()
            .filter(|r| r.form_index() == form)
            .collect::<Vec<_>>(),
    )?;
    let position = rng.choice(0..record.values().len())?;
    let mut value = OwnedValue::from(record.values().get(position)?);
    damage(&mut value, record.id(), store, rng);
    let change = format!("#{} [{position}] = {value:?}", record.id());
    store.set(record.index(), position, value).ok()?;
    Some(change)
}

fn damage(value: &mut OwnedValue, owner: u64, store: &Store, rng: &mut Rng) {
    match value {
        _ if rng.u8(..16) == 0 => *value = OwnedValue::Null,
        OwnedValue::Real(number) if rng.bool() => {
            *number *= [-1.0, 1.001, 1e3, 1e-3][rng.usize(..4)]
        }
        OwnedValue::Real(number) => *number = REALS[rng.usize(..REALS.len())],
        OwnedValue::Integer(number) => *number = INTEGERS[rng.usize(..INTEGERS.len())],
        OwnedValue::Enumeration(item) => *item = if item == "T" { "F" } else { "T" }.to_owned(),
        OwnedValue::Reference(id) => *value = retarget(*id, owner, store, rng),
        OwnedValue::Typed(_, inner) => damage(inner, owner, store, rng),
        OwnedValue::List(items) if !items.is_empty() => {
            let at = rng.usize(..items.len());
            match rng.u8(..10) {
                0 => items.truncate(at),
                1 => drop(items.remove(at)),
                2 => items.push(items[at].clone()),
                3 => rng.shuffle(items),
                _ => damage(&mut items[at], owner, store, rng),
            }
        }
        _ => *value = any_value(store, rng).unwrap_or(OwnedValue::Derived),
    }
}

/// Nothing, the owner or a user of it (which makes a cycle), another of the same form, or anything.
fn retarget(id: u64, owner: u64, store: &Store, rng: &mut Rng) -> OwnedValue {
    let form = store.get(id).map(|target| target.form_index());
    let candidates: Vec<u64> = match rng.u8(..8) {
        0 => return OwnedValue::Dangling(u64::MAX),
        1 => vec![owner],
        2 => store
            .get(owner)
            .into_iter()
            .flat_map(|r| r.users())
            .map(|(r, _)| r.id())
            .collect(),
        3 => store.records().map(|r| r.id()).collect(),
        _ => store
            .records()
            .filter(|r| Some(r.form_index()) == form)
            .map(|r| r.id())
            .collect(),
    };
    OwnedValue::Reference(rng.choice(candidates).unwrap_or(owner))
}

fn any_value(store: &Store, rng: &mut Rng) -> Option<OwnedValue> {
    let record = store.records().nth(rng.choice(0..store.len())?)?;
    rng.choice(record.values().iter()).map(OwnedValue::from)
}

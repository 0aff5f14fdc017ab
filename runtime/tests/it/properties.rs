//! Seeded random files.

use fastrand::Rng;
use stepwright_runtime::{Header, OwnedValue as V, Store};

use crate::support::{SAMPLE, content, file, rewritten, wrapped, written};

fn text(rng: &mut Rng) -> String {
    const AWKWARD: &[&str] = &[
        "'", "\\", "\\S\\", "\\X2\\", "\\X0\\", ";", "#1=", "/*", "\n", "S", ")",
    ];
    let pieces = (0..rng.usize(..6)).map(|_| match rng.u8(..4) {
        0 => rng.char(..).to_string(),
        1 => rng.char('\0'..'\u{200}').to_string(),
        _ => AWKWARD[rng.usize(..AWKWARD.len())].to_owned(),
    });
    pieces.collect()
}

fn value(rng: &mut Rng, ids: u64, depth: u8) -> V {
    match rng.u8(..if depth < 4 { 10 } else { 7 }) {
        0 => V::Integer(rng.i64(..) >> rng.u8(..64)),
        1 => Some(f64::from_bits(rng.u64(..)))
            .filter(|x| x.is_finite())
            .map_or(V::Null, V::Real),
        2 => V::Real((rng.f64() - 0.5) * 10f64.powi(rng.i32(-6..18))),
        3 | 4 => V::String(text(rng)),
        5 if ids > 0 => V::Reference(rng.u64(1..=ids)),
        5 | 6 => V::Enumeration(rng.uppercase().to_string()),
        7 => V::Typed("T".to_owned(), Box::new(value(rng, ids, depth + 1))),
        _ => V::List(values(rng, ids, depth + 1)),
    }
}

fn values(rng: &mut Rng, ids: u64, depth: u8) -> Vec<V> {
    (0..rng.usize(..5))
        .map(|_| value(rng, ids, depth))
        .collect()
}

fn store(rng: &mut Rng) -> Store {
    let mut store = Store::new(Header::new("DEMO"));
    for ids in 0..40 {
        let part = |_| (rng.uppercase().to_string(), values(rng, ids, 0));
        let parts: Vec<_> = (0..=ids % 3).map(part).collect();
        let given: Vec<_> = parts
            .iter()
            .flat_map(|(_, values)| values.clone())
            .collect();
        let index = store.insert(parts).unwrap();
        assert!(
            store
                .at(index)
                .unwrap()
                .values()
                .iter()
                .map(V::from)
                .eq(given)
        );
    }
    store
}

#[test]
fn what_is_written_reads_back_however_it_is_wrapped_or_ordered() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let store = store(&mut rng);
        let text = String::from_utf8(written(&store)).unwrap();
        assert!(text.is_ascii());
        let mut lines: Vec<_> = text.lines().filter(|line| line.starts_with('#')).collect();
        rng.shuffle(&mut lines);
        let shuffled = file(&lines.join("\n")).into_bytes();
        for copy in [
            wrapped(text.as_bytes(), rng.usize(1..100), "\r\n"),
            shuffled,
        ] {
            let mut found = content(&Store::from_bytes(&copy).unwrap());
            found.sort_by_key(|record| record.0);
            assert_eq!(found, content(&store), "seed {seed}");
        }
    }
}

#[test]
fn rewriting_gives_the_edited_store() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let original = wrapped(&written(&store(&mut rng)), 72, "\n");
        let mut store = Store::from_bytes(&original).unwrap();
        // Some of these are refused, which must leave no trace.
        let outcomes = (0..30).map(|_| match rng.u8(..3) {
            0 => store.remove(&[rng.u32(..40)]),
            1 => store.set(rng.u32(..40), rng.usize(..3), value(&mut rng, 40, 0)),
            _ => store
                .insert(vec![("N".to_owned(), values(&mut rng, 40, 0))])
                .map(drop),
        });
        assert!(outcomes.flatten().count() > 5);
        let again = Store::from_bytes(&rewritten(&store, &original)).unwrap();
        assert_eq!(content(&again), content(&store), "seed {seed}");
    }
}

#[test]
fn a_mutated_file_is_refused_or_copied_faithfully() {
    const SIGNS: &[u8] = b"'\\/*#=;(),.<>\"\r\n 09ES\xFF";
    let mut accepted = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = file(SAMPLE).into_bytes();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..bytes.len() - 1);
            bytes.splice(at..at + rng.usize(..2), rng.choice(SIGNS).copied());
        }
        if let Ok(store) = Store::from_bytes(&bytes) {
            assert_eq!(rewritten(&store, &bytes), bytes, "seed {seed}");
            accepted += 1;
        }
    }
    assert!(accepted > 1000);
}

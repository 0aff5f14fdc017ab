//! Who refers to whom: the references of a store, turned round.

use super::Store;

/// Compressed sparse rows: the uses of record `i` are at `starts[i]..starts[i + 1]`.
#[derive(Clone)]
pub(super) struct Users {
    starts: Vec<u32>,
    users: Vec<u32>,
    positions: Vec<u16>,
}

/// The position of a mention in a broken record.
const UNKNOWN: u16 = u16::MAX;

impl Users {
    pub(super) fn new(store: &Store) -> Self {
        // Counts go two places up. Summing leaves each row's start one place up, and filling the
        // row moves that on to the start of the next.
        let mut starts = vec![0u32; store.slots.len() + 2];
        each_use(store, |target, _, _| starts[target + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut users = vec![0; total as usize];
        let mut positions = vec![0; total as usize];
        each_use(store, |target, user, position| {
            let place = &mut starts[target + 1];
            users[*place as usize] = user;
            positions[*place as usize] = position;
            *place += 1;
        });
        Self {
            starts,
            users,
            positions,
        }
    }

    /// Each user's index and position, once.
    #[inline]
    pub(super) fn of(&self, target: u32) -> impl Iterator<Item = (u32, Option<usize>)> + '_ {
        let row = self.starts[target as usize] as usize..self.starts[target as usize + 1] as usize;
        let uses = self.users[row.clone()].iter().zip(&self.positions[row]);
        let mut last = None;
        uses.filter(move |&used| last.replace(used) != Some(used))
            .map(|(&user, &position)| (user, (position != UNKNOWN).then_some(position.into())))
    }
}

fn each_use(store: &Store, mut visit: impl FnMut(usize, u32, u16)) {
    let tape = &store.tape;
    for record in store.records() {
        let user = record.index();
        let attributes = tape.cells(record.run());
        for (position, &cell) in (0..).zip(attributes) {
            tape.each_reference(cell, &mut |target| visit(target, user, position));
        }
        if let Some(broken) = record.broken() {
            tape.each_reference(broken.mentions, &mut |target| visit(target, user, UNKNOWN));
        }
    }
}

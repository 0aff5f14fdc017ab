//! Finds a record by its id, in memory that depends on the number of ids and not on their size.

/// The range of ids, cut into buckets that hold about one id each.
#[derive(Clone, Default)]
pub(super) struct Directory {
    lowest: u64,
    shift: u32,
    /// Where each bucket starts among the ids in ascending order, and where the last one ends.
    starts: Vec<u32>,
    /// The record indices in ascending order of id. Empty when the file is in that order.
    order: Vec<u32>,
    /// The records from here on were inserted later, with ever higher ids.
    covered: usize,
}

/// The indices of two records with the same id, in file order.
pub(crate) struct Duplicate(pub(crate) u32, pub(crate) u32);

impl Directory {
    pub(super) fn new(ids: &[u64]) -> Result<Self, Duplicate> {
        let lowest = ids.iter().copied().min().unwrap_or(0);
        let range = ids.iter().copied().max().unwrap_or(0) - lowest;
        let most_buckets = ids.len() as u64 * 3 / 2 + 2;
        let shift = (0..63)
            .find(|shift| range >> shift < most_buckets)
            .unwrap_or(63);
        let mut directory = Self {
            lowest,
            shift,
            starts: vec![0; (range >> shift) as usize + 2],
            order: Vec::new(),
            covered: ids.len(),
        };
        directory.count(ids);
        if !ids.is_sorted_by(|a, b| a < b) {
            directory.sort(ids)?;
        }
        Ok(directory)
    }

    #[inline]
    fn bucket(&self, id: u64) -> usize {
        usize::try_from(id.wrapping_sub(self.lowest) >> self.shift).unwrap_or(usize::MAX)
    }

    fn count(&mut self, ids: &[u64]) {
        for &id in ids {
            let bucket = self.bucket(id);
            self.starts[bucket + 1] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
    }

    fn sort(&mut self, ids: &[u64]) -> Result<(), Duplicate> {
        let mut next = self.starts.clone();
        self.order = vec![0; ids.len()];
        for (index, &id) in (0..).zip(ids) {
            let place = &mut next[self.bucket(id)];
            self.order[*place as usize] = index;
            *place += 1;
        }
        for bounds in self.starts.windows(2) {
            let bucket = &mut self.order[bounds[0] as usize..bounds[1] as usize];
            bucket.sort_unstable_by_key(|&index| (ids[index as usize], index));
            let same = |pair: &&[u32]| ids[pair[0] as usize] == ids[pair[1] as usize];
            if let Some(pair) = bucket.windows(2).find(same) {
                return Err(Duplicate(pair[0], pair[1]));
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn find(&self, ids: &[u64], id: u64) -> Option<u32> {
        self.find_covered(ids, id).or_else(|| {
            let place = ids[self.covered..].binary_search(&id).ok()?;
            Some((self.covered + place) as u32)
        })
    }

    #[inline]
    fn find_covered(&self, ids: &[u64], id: u64) -> Option<u32> {
        let &[start, end, ..] = self.starts.get(self.bucket(id)..)? else {
            return None;
        };
        let bucket = start as usize..end as usize;
        if self.order.is_empty() {
            return Some(start + ids[bucket].binary_search(&id).ok()? as u32);
        }
        let bucket = &self.order[bucket];
        let place = bucket.binary_search_by_key(&id, |&index| ids[index as usize]);
        Some(bucket[place.ok()?])
    }
}

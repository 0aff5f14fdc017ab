//! Sets of editions.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of editions, by their place in the configuration: oldest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Editions(pub(crate) u32);

impl Editions {
    /// How many editions one module can merge.
    pub(crate) const MOST: usize = u32::BITS as usize;

    pub(crate) fn one(edition: usize) -> Self {
        Self(1 << edition)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = usize> {
        (0..Self::MOST).filter(move |&edition| self.contains(Self::one(edition)))
    }

    pub(crate) fn newest(self) -> usize {
        self.iter().next_back().unwrap_or(0)
    }
}

impl FromIterator<usize> for Editions {
    fn from_iter<I: IntoIterator<Item = usize>>(editions: I) -> Self {
        editions
            .into_iter()
            .map(Self::one)
            .fold(Self::default(), BitOr::bitor)
    }
}

impl BitOr for Editions {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Editions {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for Editions {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Editions {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// Notes that some editions have `item`, keeping the order in which items first came.
pub(crate) fn note<T: PartialEq>(items: &mut Vec<(T, Editions)>, item: T, editions: Editions) {
    match items.iter_mut().find(|(known, _)| *known == item) {
        Some((_, having)) => *having |= editions,
        None => items.push((item, editions)),
    }
}

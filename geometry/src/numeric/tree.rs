//! A hierarchy of boxes, for finding what is near.

use crate::{Bounds, Point};

/// Items, known by their index, under a balanced tree of boxes.
#[derive(Debug)]
pub(crate) struct BoxTree {
    /// In preorder. A subtree of `n` items takes `2n - 1` nodes.
    nodes: Vec<Node>,
}

#[derive(Debug)]
struct Node {
    bounds: Bounds,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Item(usize),
    /// The first child follows its parent.
    Children {
        second: usize,
    },
}

impl BoxTree {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut items: Vec<_> = boxes.into_iter().enumerate().collect();
        let mut tree = Self {
            nodes: Vec::with_capacity(2 * items.len()),
        };
        tree.grow(&mut items);
        tree
    }

    fn grow(&mut self, items: &mut [(usize, Bounds)]) {
        match *items {
            [] => {}
            [(index, bounds)] => self.nodes.push(Node {
                bounds,
                content: Content::Item(index),
            }),
            _ => {
                let bounds = (items.iter()).fold(Bounds::empty(), |all, item| all.union(&item.1));
                let axis = (bounds.max - bounds.min).imax();
                let key = |item: &(usize, Bounds)| item.1.min[axis] + item.1.max[axis];
                let half = items.len() / 2;
                items.select_nth_unstable_by(half, |a, b| key(a).total_cmp(&key(b)));
                let second = self.nodes.len() + 2 * half;
                let content = Content::Children { second };
                self.nodes.push(Node { bounds, content });
                let (lower, upper) = items.split_at_mut(half);
                self.grow(lower);
                self.grow(upper);
            }
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.nodes.first().map_or_else(Bounds::empty, |n| n.bounds)
    }

    /// Visits items in roughly ascending `cost` of their boxes, and skips those whose cost is not
    /// below the limit. Each visit returns the new limit. A box must cost no more than one in it.
    pub(crate) fn search(
        &self,
        mut limit: f64,
        cost: impl Fn(&Bounds) -> f64,
        mut visit: impl FnMut(usize) -> f64,
    ) {
        if self.nodes.first().is_some_and(|n| cost(&n.bounds) < limit) {
            self.descend(0, &mut limit, &cost, &mut visit);
        }
    }

    fn descend(
        &self,
        node: usize,
        limit: &mut f64,
        cost: &impl Fn(&Bounds) -> f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) {
        match self.nodes[node].content {
            Content::Item(index) => *limit = visit(index),
            Content::Children { second } => {
                let mut children = [node + 1, second].map(|n| (cost(&self.nodes[n].bounds), n));
                if children[1].0 < children[0].0 {
                    children.swap(0, 1);
                }
                for (child_cost, child) in children {
                    if child_cost < *limit {
                        self.descend(child, limit, cost, visit);
                    }
                }
            }
        }
    }

    /// Visits the items that may be nearer to `point` than the distance the last visit returned.
    pub(crate) fn nearest(&self, point: &Point, visit: impl FnMut(usize) -> f64) {
        self.search(f64::INFINITY, |bounds| bounds.distance_to(point), visit);
    }

    /// Visits the items whose boxes overlap `bounds`.
    pub(crate) fn overlapping(&self, bounds: &Bounds, mut visit: impl FnMut(usize)) {
        let apart = |other: &Bounds| f64::from(!other.overlaps(bounds));
        self.search(1.0, apart, |index| {
            visit(index);
            1.0
        });
    }
}

//! The boundaries of faces.

use crate::region::Role;
use crate::{Curve, Edge, ErrorKind, Point, Result, Transform};

/// A closed boundary of a face, which lies on its left as seen against the face's normal.
#[derive(Clone, Debug)]
pub struct Loop {
    pub(super) kind: Kind,
    outer: bool,
    /// Its direction is known to say on which side the face is.
    directed: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Edges(Vec<Edge>),
    Vertex(Point),
    Rim,
}

impl Loop {
    fn of(kind: Kind) -> Self {
        Self {
            kind,
            outer: false,
            directed: true,
        }
    }

    /// Edges, each of which starts where the one before ends. If they do not, but their vertices
    /// allow it, they are put in order.
    pub fn of_edges(edges: Vec<Edge>) -> Self {
        Self::of(Kind::Edges(edges))
    }

    /// A closed curve. Marked as [`outer`](Self::outer), it bounds its inside in the surface's
    /// parameters whichever way it runs, since exporters give such curves no reliable direction.
    pub fn of_curve(curve: Curve) -> Self {
        Self {
            directed: false,
            ..Self::of_edges(vec![Edge::along(curve)])
        }
    }

    /// A single point, such as the apex of a cone.
    pub fn vertex(point: Point) -> Self {
        Self::of(Kind::Vertex(point))
    }

    /// Straight edges through the points and back to the first.
    pub fn polygon(points: Vec<Point>) -> Self {
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        let edges = sides
            .filter(|(a, b)| a != b)
            .map(|(a, b)| Edge::straight(*a, *b));
        Self::of_edges(edges.collect())
    }

    /// The limits of the face's own surface, for a face whose other loops are all holes.
    pub fn rim() -> Self {
        Self::of(Kind::Rim)
    }

    /// The same loop, marked as the face's outer one. The mark is seldom needed.
    #[must_use]
    pub fn outer(mut self) -> Self {
        self.outer = true;
        self
    }

    /// The same loop, run the other way.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        if let Kind::Edges(edges) = &mut self.kind {
            edges.reverse();
            edges.iter_mut().for_each(Edge::reverse);
        }
        self
    }

    /// The edges as one curve.
    pub fn curve(&self) -> Result<Curve> {
        match &self.kind {
            Kind::Edges(edges) => {
                Curve::composite(edges.iter().map(Edge::curve).collect::<Result<_>>()?)
            }
            _ => Err(ErrorKind::Invalid("the loop has no edges").into()),
        }
    }

    pub(super) fn role(&self) -> Role {
        match (self.outer, self.directed) {
            (false, _) => Role::Unknown,
            (true, true) => Role::Outer,
            (true, false) => Role::Enclosing,
        }
    }

    pub(super) fn edges(&self) -> &[Edge] {
        match &self.kind {
            Kind::Edges(edges) => edges,
            _ => &[],
        }
    }

    pub(super) fn transformed(&self, transform: &Transform) -> Self {
        let kind = match &self.kind {
            Kind::Edges(edges) => {
                Kind::Edges(edges.iter().map(|e| e.transformed(transform)).collect())
            }
            Kind::Vertex(point) => Kind::Vertex(transform.point(point)),
            Kind::Rim => Kind::Rim,
        };
        let moved = Self { kind, ..*self };
        // In a mirror the face would be on the right.
        if transform.is_mirror() {
            moved.reversed()
        } else {
            moved
        }
    }

    /// The closed chains that are left without the seams, and one of the seams: edges that the loop
    /// runs along both ways.
    pub(super) fn without_seams(&self) -> (Vec<Vec<Edge>>, Option<&Edge>) {
        let edges = self.edges();
        let mut keys: Vec<_> = edges.iter().map(Edge::key).zip(0..).collect();
        keys.sort_unstable();
        let mut twins = Vec::new();
        for uses in keys.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, a), (_, b)] = *uses
                && Edge::is_forward(&edges[a]) != Edge::is_forward(&edges[b])
            {
                twins.resize(edges.len(), None);
                (twins[a], twins[b]) = (Some(b), Some(a));
            }
        }
        if twins.is_empty() {
            return (vec![in_order(edges)], None);
        }
        // On meeting a seam, go on from where its twin ends.
        let mut visited = vec![false; edges.len()];
        let mut chains = Vec::new();
        for mut index in 0..edges.len() {
            let mut chain = Vec::new();
            while !std::mem::replace(&mut visited[index], true) {
                chain.extend(twins[index].is_none().then(|| edges[index].clone()));
                index = (twins[index].unwrap_or(index) + 1) % edges.len();
            }
            chains.extend((!chain.is_empty()).then_some(chain));
        }
        (
            chains,
            twins.iter().flatten().next().map(|seam| &edges[*seam]),
        )
    }
}

/// The edges so that each starts at the vertex where the last one ends; as given if that fails.
fn in_order(edges: &[Edge]) -> Vec<Edge> {
    /// Beyond this many edges the search, which is quadratic, is not tried.
    const MOST_EDGES: usize = 1000;
    let joins = |a: &Edge, b: &Edge| a.vertices()[1] == b.vertices()[0];
    if edges.len() > MOST_EDGES || edges.windows(2).all(|pair| joins(&pair[0], &pair[1])) {
        return edges.to_vec();
    }
    let (mut chain, mut rest) = (edges[..1].to_vec(), edges[1..].to_vec());
    while let Some(last) = chain.last().filter(|_| !rest.is_empty()) {
        let onward = rest.iter().position(|edge| joins(last, edge));
        let next =
            match onward.or_else(|| rest.iter().position(|edge| joins(last, &edge.reversed()))) {
                Some(index) if onward.is_some() => rest.remove(index),
                Some(index) => rest.remove(index).reversed(),
                None => return edges.to_vec(),
            };
        chain.push(next);
    }
    chain
}

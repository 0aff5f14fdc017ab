//! Shape functions of linear and quadratic elements. Knows nothing of STEP.
//!
//! Every cell is a product of simplices: a wedge is a triangle times a line. A corner's function is
//! the product of its barycentric coordinates, and each mid-edge node adds a bubble on its edge.

use nalgebra::{Matrix3, Vector3};

pub(crate) type Vector = Vector3<f64>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell {
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Pyramid,
    Wedge,
    Hexahedron,
}

/// Which vertex of each simplex.
type Corner = [usize; 3];

#[rustfmt::skip]
const CUBE: [Corner; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
const SIMPLEX: [Corner; 4] = [[0, 0, 0], [1, 0, 0], [2, 0, 0], [3, 0, 0]];
const PRISM: [Corner; 6] = [
    [0, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
    [2, 1, 0],
];

impl Cell {
    /// The dimension of each simplex, and the corners in node order.
    /// A pyramid is a cube whose top corners are all its apex.
    fn layout(self) -> (&'static [usize], &'static [Corner]) {
        match self {
            Self::Line => (&[1], &SIMPLEX[..2]),
            Self::Triangle => (&[2], &SIMPLEX[..3]),
            Self::Tetrahedron => (&[3], &SIMPLEX),
            Self::Quadrilateral => (&[1, 1], &CUBE[..4]),
            Self::Wedge => (&[2, 1], &PRISM),
            Self::Pyramid | Self::Hexahedron => (&[1, 1, 1], &CUBE),
        }
    }

    pub(crate) fn dimension(self) -> usize {
        self.layout().0.iter().sum()
    }

    pub(crate) fn faces(self) -> i64 {
        match self {
            Self::Line => 0,
            Self::Triangle | Self::Quadrilateral => 2,
            Self::Tetrahedron => 4,
            Self::Pyramid | Self::Wedge => 5,
            Self::Hexahedron => 6,
        }
    }

    fn corner_nodes(self) -> usize {
        if self == Self::Pyramid {
            5
        } else {
            self.layout().1.len()
        }
    }

    fn node_at(self, corner: usize) -> usize {
        corner.min(self.corner_nodes() - 1)
    }

    /// For each simplex, the barycentric coordinates of a point. Natural coordinates run from 0 to 1.
    fn barycentric(self, natural: Vector) -> Vec<Vec<f64>> {
        let mut coordinates = natural.iter().copied();
        let simplex = |&dimension: &usize| {
            let own: Vec<_> = coordinates.by_ref().take(dimension).collect();
            [vec![1.0 - own.iter().sum::<f64>()], own].concat()
        };
        self.layout().0.iter().map(simplex).collect()
    }

    /// The linear shape function of each corner.
    pub(crate) fn corner_weights(self, natural: Vector) -> Vec<f64> {
        let simplices = self.barycentric(natural);
        let weight = |corner: &Corner| {
            simplices
                .iter()
                .zip(corner)
                .map(|(it, &at)| it[at])
                .product()
        };
        self.layout().1.iter().map(weight).collect()
    }

    /// How far outside the cell a point is, in natural coordinates.
    fn excess(self, natural: Vector) -> f64 {
        let coordinates = self.barycentric(natural).into_iter().flatten();
        coordinates.fold(0.0, |most, it| most.max(-it))
    }

    /// The pairs of corners that differ in one simplex only.
    fn edges(self) -> impl Iterator<Item = [usize; 2]> {
        let corners = self.layout().1;
        let pairs = (0..corners.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        pairs.filter(move |&[a, b]| {
            let differing = corners[a].iter().zip(corners[b]).filter(|(a, b)| *a != b);
            differing.count() == 1 && self.node_at(a) != self.node_at(b)
        })
    }

    /// 1 in the middle of the edge, and 0 at every corner and on every other edge.
    fn bubble(self, [a, b]: [usize; 2], natural: Vector) -> f64 {
        let corners = self.layout().1;
        let ends = corners[a].into_iter().zip(corners[b]);
        let simplices = self.barycentric(natural).into_iter().zip(ends);
        simplices
            .map(|(it, (a, b))| if a == b { it[a] } else { 4.0 * it[a] * it[b] })
            .product()
    }
}

/// An element's geometry.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) cell: Cell,
    nodes: Vec<Vector>,
    /// The edge of each node that follows the corners.
    edges: Vec<[usize; 2]>,
}

/// The place in an element that is nearest to a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) natural: Vector,
    /// From there to the point. Only shells and beams leave one.
    pub(crate) offset: Vector,
    pub(crate) excess: f64,
}

impl Shape {
    /// Takes the corners in order, then any mid-edge nodes in any order. Other nodes give `None`.
    pub(crate) fn new(cell: Cell, nodes: Vec<Vector>) -> Option<Self> {
        let mut edges = Vec::new();
        for node in nodes.get(cell.corner_nodes()..)? {
            let distance = |edge: [usize; 2]| {
                let [a, b] = edge.map(|corner| nodes[cell.node_at(corner)]);
                (node - (a + b) / 2.0).norm() / (a - b).norm()
            };
            let edge = cell
                .edges()
                .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
            // A quarter-point node is as far from the middle as one can be.
            if distance(edge) > 0.3 || edges.contains(&edge) {
                return None;
            }
            edges.push(edge);
        }
        Some(Self { cell, nodes, edges })
    }

    /// The shape function of each node.
    pub(crate) fn weights(&self, natural: Vector) -> Vec<f64> {
        let mut weights = vec![0.0; self.cell.corner_nodes()];
        for (corner, weight) in self.cell.corner_weights(natural).into_iter().enumerate() {
            weights[self.cell.node_at(corner)] += weight;
        }
        for &edge in &self.edges {
            let bubble = self.cell.bubble(edge, natural);
            for corner in edge {
                weights[self.cell.node_at(corner)] -= bubble / 2.0;
            }
            weights.push(bubble);
        }
        weights
    }

    pub(crate) fn point(&self, natural: Vector) -> Vector {
        let weighted = self.nodes.iter().zip(self.weights(natural));
        weighted.map(|(node, weight)| node * weight).sum()
    }

    /// The derivatives by each natural coordinate, as columns. The functions are at most quadratic
    /// in each coordinate, so central differences are exact.
    pub(crate) fn tangents(&self, natural: Vector) -> Matrix3<f64> {
        let column = |axis| {
            let step = Vector::ith(axis, 0.5);
            self.point(natural + step) - self.point(natural - step)
        };
        Matrix3::from_columns(&[0, 1, 2].map(column))
    }

    /// The greatest distance from the first node to another.
    pub(crate) fn size(&self) -> f64 {
        let distances = self.nodes.iter().map(|node| (node - self.nodes[0]).norm());
        distances.fold(0.0, f64::max)
    }

    /// Finds a point by Gauss-Newton iteration. A collapsed element gives `None`.
    pub(crate) fn locate(&self, point: Vector) -> Option<Place> {
        let is_used = |axis| f64::from(axis < self.cell.dimension());
        let padding = Matrix3::from_diagonal(&Vector::from_fn(|axis, _| 1.0 - is_used(axis)));
        let mut natural = Vector::from_fn(|axis, _| 0.3 * is_used(axis));
        for _ in 0..50 {
            let offset = point - self.point(natural);
            let place = Place {
                natural,
                offset,
                excess: self.cell.excess(natural),
            };
            if offset.norm() <= 1e-13 * self.size() {
                return Some(place);
            }
            let tangents = self.tangents(natural);
            let step =
                (tangents.tr_mul(&tangents) + padding).try_inverse()? * tangents.tr_mul(&offset);
            if step.norm() < 1e-10 {
                return Some(place);
            }
            natural += step;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TETRAHEDRON: [[f64; 3]; 4] = [[0., 0., 0.], [2., 0., 0.], [0., 3., 0.], [0., 0., 1.]];

    /// Corners whose map from natural coordinates is affine, but for the pyramid's.
    fn corners(cell: Cell) -> Vec<Vector> {
        let cube = CUBE.map(|[x, y, z]| [2. * x as f64, 3. * y as f64, z as f64]);
        let points = match cell {
            Cell::Line | Cell::Triangle | Cell::Tetrahedron => TETRAHEDRON.to_vec(),
            Cell::Wedge => [0, 1, 3, 4, 5, 7].map(|corner| cube[corner]).to_vec(),
            _ => cube.to_vec(),
        };
        points[..cell.corner_nodes()]
            .iter()
            .map(|&it| it.into())
            .collect()
    }

    fn with_mid_edge_nodes(cell: Cell) -> Vec<Vector> {
        let corners = corners(cell);
        let middle =
            |[a, b]: [usize; 2]| (corners[cell.node_at(a)] + corners[cell.node_at(b)]) / 2.;
        let mut middles: Vec<_> = cell.edges().map(middle).collect();
        middles.reverse();
        [corners, middles].concat()
    }

    fn assert_reproduces(cell: Cell, nodes: Vec<Vector>, field: fn(Vector) -> f64) {
        let point =
            Vector::from_fn(|axis, _| [0.5, 0.4, 0.2][axis] * f64::from(axis < cell.dimension()));
        let shape = Shape::new(cell, nodes.clone()).unwrap();
        let place = shape.locate(point).unwrap();
        let weighted = nodes.iter().zip(shape.weights(place.natural));
        let value: f64 = weighted.map(|(&node, weight)| field(node) * weight).sum();
        assert!(
            place.excess == 0. && (value - field(point)).abs() < 1e-9,
            "{cell:?}: {value}"
        );
    }

    #[test]
    fn cells_reproduce_fields_of_their_order() {
        use Cell::*;
        let linear = |p: Vector| 1. + 2. * p.x - 3. * p.y + 5. * p.z;
        let quadratic = |p: Vector| (1. + p.x - 2. * p.y + 3. * p.z).powi(2) + p.x * p.y;
        for cell in [
            Line,
            Triangle,
            Quadrilateral,
            Tetrahedron,
            Pyramid,
            Wedge,
            Hexahedron,
        ] {
            assert_reproduces(cell, corners(cell), linear);
            let field = if cell == Pyramid { linear } else { quadratic };
            assert_reproduces(cell, with_mid_edge_nodes(cell), field);
        }
    }

    #[test]
    fn a_point_beside_a_shell_has_an_offset_and_an_excess() {
        let shape = Shape::new(Cell::Quadrilateral, corners(Cell::Quadrilateral)).unwrap();
        let place = shape.locate(Vector::new(3., 1., 0.25)).unwrap();
        assert!((place.offset - Vector::new(0., 0., 0.25)).norm() < 1e-12);
        assert!((place.excess - 0.5).abs() < 1e-12);
    }

    #[test]
    fn centre_nodes_and_missing_corners_are_refused() {
        let mut nodes = with_mid_edge_nodes(Cell::Quadrilateral);
        nodes.push(Vector::new(1., 1.5, 0.));
        assert!(Shape::new(Cell::Quadrilateral, nodes).is_none());
        assert!(Shape::new(Cell::Hexahedron, corners(Cell::Wedge)).is_none());
    }
}

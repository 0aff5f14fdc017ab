//! Points, curves, faces and solids.

use super::*;

impl Step {
    pub(crate) fn point(&self, coordinates: &[f64]) -> Id {
        add!(self, "CARTESIAN_POINT('',{})", reals(coordinates))
    }

    pub(crate) fn points(&self, points: &[Triple]) -> String {
        list(points.iter().map(|point| self.point(point)))
    }

    pub(crate) fn direction(&self, ratios: &[f64]) -> Id {
        add!(self, "DIRECTION('',{})", reals(ratios))
    }

    pub(crate) fn frame(&self, origin: Triple, axis: Triple, reference: Triple) -> Id {
        add!(
            self,
            "AXIS2_PLACEMENT_3D('',{},{},{})",
            self.point(&origin),
            self.direction(&axis),
            self.direction(&reference)
        )
    }

    pub(crate) fn at(&self, origin: Triple) -> Id {
        self.frame(origin, Z, X)
    }

    /// The parameter runs from 0 to 1 over `along`.
    pub(crate) fn line(&self, from: &[f64], along: &[f64]) -> Id {
        let length = along.iter().map(|x| x * x).sum::<f64>().sqrt();
        let vector = add!(self, "VECTOR('',{},{length:?})", self.direction(along));
        add!(self, "LINE('',{},{vector})", self.point(from))
    }

    pub(crate) fn trimmed(&self, basis: Id, from: f64, to: f64) -> Id {
        add!(
            self,
            "TRIMMED_CURVE('',{basis},(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?})),.T.,.PARAMETER.)"
        )
    }

    pub(crate) fn polyline(&self, points: &[Triple]) -> Id {
        add!(self, "POLYLINE('',{})", self.points(points))
    }

    pub(crate) fn vertex(&self, point: Triple) -> Id {
        add!(self, "VERTEX_POINT('',{})", self.point(&point))
    }

    /// A bound of edges, each with whether it is run forward.
    pub(crate) fn bound(&self, edges: &[(Id, bool)]) -> Id {
        let oriented = edges.iter().map(|&(edge, forward)| {
            add!(
                self,
                "ORIENTED_EDGE('',*,*,{edge},.{}.)",
                if forward { 'T' } else { 'F' }
            )
        });
        let boundary = add!(self, "EDGE_LOOP('',{})", list(oriented));
        add!(self, "FACE_BOUND('',{boundary},.T.)")
    }

    /// Rectangles that share their edges.
    pub(crate) fn rectangles(&self, points: &[Triple], sides: &[[usize; 4]]) -> Vec<Id> {
        let vertices: Vec<_> = points.iter().map(|&point| self.vertex(point)).collect();
        let along = |from: usize, to: usize| -> Triple {
            std::array::from_fn(|axis| points[to][axis] - points[from][axis])
        };
        let mut edges = std::collections::BTreeMap::new();
        let mut edge = |from: usize, to: usize| {
            let (low, high) = (from.min(to), from.max(to));
            let new = || {
                add!(
                    self,
                    "EDGE_CURVE('',{},{},{},.T.)",
                    vertices[low],
                    vertices[high],
                    self.line(&points[low], &along(low, high))
                )
            };
            (*edges.entry((low, high)).or_insert_with(new), from < to)
        };
        let face = |&[a, b, c, d]: &[usize; 4]| {
            let (u, v) = (along(a, b), along(a, d));
            let normal = std::array::from_fn(|i| {
                u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]
            });
            let plane = add!(self, "PLANE('',{})", self.frame(points[a], normal, u));
            add!(
                self,
                "ADVANCED_FACE('',({}),{plane},.T.)",
                self.bound(&[edge(a, b), edge(b, c), edge(c, d), edge(d, a)])
            )
        };
        sides.iter().map(face).collect()
    }

    /// The bottom comes first, then the top.
    pub(crate) fn faces(&self, low: Triple, high: Triple) -> Vec<Id> {
        self.rectangles(&corners(low, high), &SIDES)
    }

    pub(crate) fn solid(&self, faces: &[Id]) -> Id {
        let shell = add!(self, "CLOSED_SHELL('',{})", list(faces));
        add!(self, "MANIFOLD_SOLID_BREP('',{shell})")
    }

    pub(crate) fn cuboid(&self, low: Triple, high: Triple) -> Id {
        self.solid(&self.faces(low, high))
    }

    pub(crate) fn sheet(&self, faces: &[Id]) -> Id {
        let shell = add!(self, "OPEN_SHELL('',{})", list(faces));
        add!(self, "SHELL_BASED_SURFACE_MODEL('',({shell}))")
    }

    pub(crate) fn set(&self, elements: &[Id]) -> Id {
        add!(self, "GEOMETRIC_SET('',{})", list(elements))
    }
}

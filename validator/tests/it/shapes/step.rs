//! Writes small STEP files as text, independently of the types under test.

use std::cell::RefCell;
use std::fmt::{self, Display};

use stepwright::report::{Measurement, Validation};
use stepwright::{Document, OpenOptions, ValidateOptions};

pub(super) type Triple = [f64; 3];

pub(super) const ORIGIN: Triple = [0.0; 3];
pub(super) const X: Triple = [1.0, 0.0, 0.0];
pub(super) const Y: Triple = [0.0, 1.0, 0.0];
pub(super) const Z: Triple = [0.0, 0.0, 1.0];

/// The corners of each face of a cuboid, anticlockwise from outside. Bits 0 to 2 are x, y and z.
pub(super) const SIDES: [[usize; 4]; 6] = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id(pub(super) u64);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// Adds an instance, given as for `format!`.
macro_rules! add {
    ($step:expr, $($text:tt)*) => { $step.add(format!($($text)*)) };
}
pub(super) use add;

pub(super) fn list<T: Display>(members: impl IntoIterator<Item = T>) -> String {
    let members: Vec<_> = members
        .into_iter()
        .map(|member| member.to_string())
        .collect();
    format!("({})", members.join(","))
}

pub(super) fn reals(numbers: &[f64]) -> String {
    list(numbers.iter().map(|number| format!("{number:.17E}")))
}

pub(super) fn corners(low: Triple, high: Triple) -> [Triple; 8] {
    std::array::from_fn(|bits| {
        std::array::from_fn(|axis| {
            if bits >> axis & 1 == 0 {
                low[axis]
            } else {
                high[axis]
            }
        })
    })
}

/// A context and its length unit.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub(super) context: Id,
    pub(super) length: Id,
}

#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) definition: Id,
    pub(super) shape: Id,
    pub(super) representation: Id,
    pub(super) origin: Id,
}

pub(super) struct Step {
    instances: RefCell<Vec<String>>,
    pub(super) mm: Space,
}

impl Step {
    pub(super) fn new() -> Self {
        let mut step = Self {
            instances: RefCell::default(),
            mm: Space {
                context: Id(0),
                length: Id(0),
            },
        };
        step.mm = step.space(step.metre(".MILLI."), step.radian());
        step
    }

    pub(super) fn add(&self, instance: String) -> Id {
        let mut instances = self.instances.borrow_mut();
        instances.push(instance);
        Id(instances.len() as u64)
    }

    /// The id that the next instance gets.
    pub(super) fn next(&self) -> Id {
        Id(self.instances.borrow().len() as u64 + 1)
    }

    pub(super) fn text(&self) -> String {
        let instances = self.instances.borrow();
        let data = instances
            .iter()
            .zip(1..)
            .map(|(instance, id)| format!("#{id}={instance};\n"));
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
             FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            data.collect::<String>()
        )
    }

    fn document(&self) -> Document {
        Document::read(self.text().as_bytes(), "test.stp", &OpenOptions::default()).unwrap()
    }

    pub(super) fn validate(&self) -> Validation {
        stepwright::validate(&self.document(), &ValidateOptions::default())
    }

    pub(super) fn measure(&self) -> Measurement {
        stepwright::measure(&self.document())
    }

    pub(super) fn metre(&self, prefix: &str) -> Id {
        add!(
            self,
            "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))"
        )
    }

    pub(super) fn radian(&self) -> Id {
        add!(self, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
    }

    /// A unit of a quantity such as `LENGTH`, as a multiple of another.
    pub(super) fn converted(&self, quantity: &str, factor: f64, base: Id) -> Id {
        let factor = add!(
            self,
            "MEASURE_WITH_UNIT({quantity}_MEASURE({factor:?}),{base})"
        );
        let exponents = add!(self, "DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)");
        add!(
            self,
            "(CONVERSION_BASED_UNIT('',{factor}){quantity}_UNIT()NAMED_UNIT({exponents}))"
        )
    }

    pub(super) fn derived(&self, factors: &[(Id, f64)]) -> Id {
        let elements = factors
            .iter()
            .map(|(unit, power)| add!(self, "DERIVED_UNIT_ELEMENT({unit},{power:?})"));
        add!(self, "DERIVED_UNIT({})", list(elements))
    }

    pub(super) fn space(&self, length: Id, angle: Id) -> Space {
        let context = add!(
            self,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))"
        );
        Space { context, length }
    }

    /// Inches and degrees.
    pub(super) fn imperial(&self) -> Space {
        self.space(
            self.converted("LENGTH", 25.4, self.mm.length),
            self.converted("PLANE_ANGLE", 0.0174532925, self.radian()),
        )
    }

    pub(super) fn point(&self, coordinates: &[f64]) -> Id {
        add!(self, "CARTESIAN_POINT('',{})", reals(coordinates))
    }

    pub(super) fn points(&self, points: &[Triple]) -> String {
        list(points.iter().map(|point| self.point(point)))
    }

    pub(super) fn direction(&self, ratios: &[f64]) -> Id {
        add!(self, "DIRECTION('',{})", reals(ratios))
    }

    pub(super) fn frame(&self, origin: Triple, axis: Triple, reference: Triple) -> Id {
        add!(
            self,
            "AXIS2_PLACEMENT_3D('',{},{},{})",
            self.point(&origin),
            self.direction(&axis),
            self.direction(&reference)
        )
    }

    pub(super) fn at(&self, origin: Triple) -> Id {
        self.frame(origin, Z, X)
    }

    /// The parameter runs from 0 to 1 over `along`.
    pub(super) fn line(&self, from: &[f64], along: &[f64]) -> Id {
        let length = along.iter().map(|x| x * x).sum::<f64>().sqrt();
        let vector = add!(self, "VECTOR('',{},{length:?})", self.direction(along));
        add!(self, "LINE('',{},{vector})", self.point(from))
    }

    pub(super) fn trimmed(&self, basis: Id, from: f64, to: f64) -> Id {
        add!(
            self,
            "TRIMMED_CURVE('',{basis},(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?})),.T.,.PARAMETER.)"
        )
    }

    pub(super) fn polyline(&self, points: &[Triple]) -> Id {
        add!(self, "POLYLINE('',{})", self.points(points))
    }

    pub(super) fn vertex(&self, point: Triple) -> Id {
        add!(self, "VERTEX_POINT('',{})", self.point(&point))
    }

    /// A bound of edges, each with whether it is run forward.
    pub(super) fn bound(&self, edges: &[(Id, bool)]) -> Id {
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
    pub(super) fn rectangles(&self, points: &[Triple], sides: &[[usize; 4]]) -> Vec<Id> {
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
    pub(super) fn faces(&self, low: Triple, high: Triple) -> Vec<Id> {
        self.rectangles(&corners(low, high), &SIDES)
    }

    pub(super) fn solid(&self, faces: &[Id]) -> Id {
        let shell = add!(self, "CLOSED_SHELL('',{})", list(faces));
        add!(self, "MANIFOLD_SOLID_BREP('',{shell})")
    }

    pub(super) fn cuboid(&self, low: Triple, high: Triple) -> Id {
        self.solid(&self.faces(low, high))
    }

    pub(super) fn sheet(&self, faces: &[Id]) -> Id {
        let shell = add!(self, "OPEN_SHELL('',{})", list(faces));
        add!(self, "SHELL_BASED_SURFACE_MODEL('',({shell}))")
    }

    pub(super) fn set(&self, elements: &[Id]) -> Id {
        add!(self, "GEOMETRIC_SET('',{})", list(elements))
    }

    pub(super) fn representation(&self, items: &[Id], space: Space) -> Id {
        add!(
            self,
            "SHAPE_REPRESENTATION('',{},{})",
            list(items),
            space.context
        )
    }

    /// A product and its definition.
    pub(super) fn product(&self, id: &str, name: &str) -> (Id, Id) {
        let application = add!(self, "APPLICATION_CONTEXT('')");
        let product = add!(
            self,
            "PRODUCT('{id}','{name}','',({}))",
            add!(self, "PRODUCT_CONTEXT('',{application},'')")
        );
        let formation = add!(self, "PRODUCT_DEFINITION_FORMATION('','',{product})");
        let context = add!(self, "PRODUCT_DEFINITION_CONTEXT('',{application},'')");
        (
            product,
            add!(
                self,
                "PRODUCT_DEFINITION('design','',{formation},{context})"
            ),
        )
    }

    pub(super) fn part_in(&self, space: Space, name: &str, items: &[Id]) -> Part {
        let (_, definition) = self.product(name, name);
        let origin = self.at(ORIGIN);
        let representation = self.representation(&[&[origin], items].concat(), space);
        let shape = add!(self, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
        add!(
            self,
            "SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"
        );
        Part {
            definition,
            shape,
            representation,
            origin,
        }
    }

    pub(super) fn part(&self, name: &str, items: &[Id]) -> Part {
        self.part_in(self.mm, name, items)
    }

    /// A part that is a cuboid from the origin to (10, 20, 30).
    pub(super) fn block(&self, name: &str) -> Part {
        self.part(name, &[self.cuboid(ORIGIN, [10.0, 20.0, 30.0])])
    }

    /// A shape aspect that names items through a representation.
    pub(super) fn aspect(&self, part: Part, items: &[Id]) -> Id {
        let aspect = add!(self, "SHAPE_ASPECT('portion','',{},.F.)", part.shape);
        let property = add!(self, "PROPERTY_DEFINITION('','',{aspect})");
        add!(
            self,
            "SHAPE_DEFINITION_REPRESENTATION({property},{})",
            self.representation(items, self.mm)
        );
        aspect
    }

    /// Makes one product a child of another, and gives the usage's shape.
    pub(super) fn usage(&self, parent: Part, child: Part) -> Id {
        let usage = add!(
            self,
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)",
            parent.definition,
            child.definition
        );
        add!(self, "PRODUCT_DEFINITION_SHAPE('','',{usage})")
    }

    pub(super) fn relate(&self, representations: [Id; 2], items: [Id; 2]) -> Id {
        let ([first, second], [from, to]) = (representations, items);
        let transformation = add!(self, "ITEM_DEFINED_TRANSFORMATION('','',{from},{to})");
        add!(
            self,
            "(REPRESENTATION_RELATIONSHIP('','',{first},{second})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
    }

    pub(super) fn place(&self, parent: Part, child: Part, frame: Id) -> Id {
        let usage = self.usage(parent, child);
        let link = self.relate(
            [child.representation, parent.representation],
            [child.origin, frame],
        );
        add!(
            self,
            "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{usage})"
        );
        usage
    }

    pub(super) fn hide(&self, item: Id) {
        let style = add!(self, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
        add!(
            self,
            "INVISIBILITY(({}))",
            add!(self, "STYLED_ITEM('',({style}),{item})")
        );
    }

    /// Hangs items on an owner, and gives the first.
    pub(super) fn hang(&self, owner: Id, property: &str, representation: &str, items: &[Id]) -> Id {
        let property = add!(self, "PROPERTY_DEFINITION('{property}','',{owner})");
        let representation = add!(
            self,
            "REPRESENTATION('{representation}',{},{})",
            list(items),
            self.mm.context
        );
        add!(
            self,
            "PROPERTY_DEFINITION_REPRESENTATION({property},{representation})"
        );
        items[0]
    }

    pub(super) fn store(&self, owner: Id, items: &[Id]) -> Id {
        self.hang(owner, "geometric validation property", "", items)
    }

    /// A length, an area or a volume in millimetres.
    pub(super) fn amount(&self, name: &str, power: usize, value: f64) -> Id {
        let quantity = ["LENGTH", "AREA", "VOLUME"][power - 1];
        let unit = self.derived(&[(self.mm.length, power as f64)]);
        add!(
            self,
            "MEASURE_REPRESENTATION_ITEM('{name}',{quantity}_MEASURE({value:?}),{unit})"
        )
    }

    pub(super) fn position(&self, name: &str, point: Triple) -> Id {
        add!(self, "CARTESIAN_POINT('{name}',{})", reals(&point))
    }

    pub(super) fn count(&self, name: &str, count: u64) -> Id {
        add!(self, "INTEGER_REPRESENTATION_ITEM('{name}',{count}.)")
    }

    pub(super) fn store_volume(&self, owner: Id, volume: f64) -> Id {
        self.store(owner, &[self.amount("volume measure", 3, volume)])
    }

    pub(super) fn store_area(&self, owner: Id, area: f64) -> Id {
        self.store(owner, &[self.amount("surface area measure", 2, area)])
    }

    pub(super) fn store_centroid(&self, owner: Id, centroid: Triple) -> Id {
        self.store(owner, &[self.position("centre point", centroid)])
    }

    pub(super) fn store_box(&self, owner: Id, low: Triple, high: Triple) -> Id {
        self.store(
            owner,
            &[low, high].map(|corner| self.position("bounding box corner point", corner)),
        )
    }

    /// A density in kilograms per cubic metre.
    pub(super) fn density(&self, value: f64) -> Id {
        let kilogram = add!(self, "(MASS_UNIT()NAMED_UNIT(*)SI_UNIT(.KILO.,.GRAM.))");
        let unit = self.derived(&[(kilogram, 1.0), (self.metre("$"), -3.0)]);
        add!(
            self,
            "MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE({value:?}),{unit})"
        )
    }

    pub(super) fn store_density(&self, owner: Id, density: Id) {
        self.hang(owner, "material property", "density", &[density]);
    }
}

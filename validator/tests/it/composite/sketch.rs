//! Writes small composite parts, one pattern a method.

use std::fmt::{self, Display};

use stepwright::report::{Check, Comparison, Inspection, Status, Validation};
use stepwright::{Document, OpenOptions};

pub(crate) const AP242: &str =
    "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 7 1 4 }";
pub(crate) const AP203: &str =
    "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Id(pub(crate) u64);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

pub(crate) const MM: Id = Id(4);
pub(crate) const DEGREE: Id = Id(8);
pub(crate) const CONTEXT: Id = Id(9);
pub(crate) const ONE: Id = Id(10);
pub(crate) const PLANE: Id = Id(14);
pub(crate) const ORIGIN: Id = Id(13);

const PREAMBLE: [&str; 14] = [
    "APPLICATION_CONTEXT('')",
    "PRODUCT_CONTEXT('',#1,'')",
    "PRODUCT_DEFINITION_CONTEXT('',#1,'')",
    "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))",
    "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))",
    "DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)",
    "PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199433),#5)",
    "(CONVERSION_BASED_UNIT('DEGREE',#7)NAMED_UNIT(#6)PLANE_ANGLE_UNIT())",
    "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5))REPRESENTATION_CONTEXT('',''))",
    "NAMED_UNIT(#6)",
    "MEASURE_WITH_UNIT(COUNT_MEASURE(1.),#10)",
    "CARTESIAN_POINT('',(0.,0.,0.))",
    "AXIS2_PLACEMENT_3D('',#12,$,$)",
    "PLANE('',#13)",
];

/// A file under construction, with one part.
#[derive(Clone)]
pub(crate) struct Sketch {
    pub(crate) schema: &'static str,
    records: Vec<String>,
    /// The context of the representations that are made next.
    pub(crate) context: Id,
    pub(crate) part: Id,
    pub(crate) formation: Id,
    pub(crate) part_shape: Id,
}

fn list(ids: &[Id]) -> String {
    ids.iter().map(Id::to_string).collect::<Vec<_>>().join(",")
}

impl Sketch {
    pub(crate) fn new() -> Self {
        let records = PREAMBLE.map(str::to_owned).to_vec();
        let mut sketch = Self {
            schema: AP242,
            records,
            context: CONTEXT,
            part: Id(0),
            formation: Id(0),
            part_shape: Id(0),
        };
        sketch.part = sketch.product("panel", "part");
        sketch.formation = Id(sketch.part.0 - 1);
        sketch.part_shape = sketch.holder("SHAPE_REPRESENTATION", "", &[ORIGIN]);
        let shape = sketch.shape_of(sketch.part);
        sketch.add(format!(
            "SHAPE_DEFINITION_REPRESENTATION({shape},{})",
            sketch.part_shape
        ));
        sketch
    }

    pub(crate) fn add(&mut self, record: impl Into<String>) -> Id {
        self.records.push(record.into());
        Id(self.records.len() as u64)
    }

    /// Rewrites an instance; an empty text removes it.
    pub(crate) fn set(&mut self, id: Id, record: impl Into<String>) {
        self.records[id.0 as usize - 1] = record.into();
    }

    pub(crate) fn holder(&mut self, entity: &str, name: &str, items: &[Id]) -> Id {
        self.add(format!(
            "{entity}('{name}',({}),{})",
            list(items),
            self.context
        ))
    }

    pub(crate) fn product(&mut self, name: &str, category: &str) -> Id {
        let product = self.add(format!("PRODUCT('{name}','{name}','',(#2))"));
        if !category.is_empty() {
            self.add(format!(
                "PRODUCT_RELATED_PRODUCT_CATEGORY('{category}',$,({product}))"
            ));
        }
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        self.add(format!("PRODUCT_DEFINITION('design','',{formation},#3)"))
    }

    /// A table, a sequence or an indicator that shares the part's product.
    pub(crate) fn view(&mut self, entity: &str, name: &str) -> Id {
        self.add(format!("{entity}('{name}','{name}',{},#3)", self.formation))
    }

    pub(crate) fn uses(&mut self, parent: Id, child: Id, description: &str) -> Id {
        self.add(format!(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','{description}',{parent},{child},$)"
        ))
    }

    pub(crate) fn chain(&mut self, links: &[Id], description: &str) {
        for pair in links.windows(2) {
            self.uses(pair[0], pair[1], description);
        }
    }

    pub(crate) fn made_from(&mut self, made: Id, source: Id) -> Id {
        self.add(format!(
            "MAKE_FROM_USAGE_OPTION('','',$,{made},{source},1,'',#11)"
        ))
    }

    /// Chains a sequence for each layer under a table, and returns them.
    pub(crate) fn lay(&mut self, table: Id, entity: &str, layers: &[&[Id]]) -> Vec<Id> {
        let mut chain = vec![table];
        for (number, members) in layers.iter().enumerate() {
            let sequence = self.view(entity, &format!("S{}", number + 1));
            for &member in *members {
                self.uses(sequence, member, "");
            }
            chain.push(sequence);
        }
        self.chain(&chain, "");
        chain.split_off(1)
    }

    /// A composite assembly table of the part.
    pub(crate) fn table(&mut self, name: &str, layers: &[&[Id]]) -> Id {
        let table = self.view("COMPOSITE_ASSEMBLY_TABLE", name);
        self.made_from(self.part, table);
        self.lay(table, "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION", layers);
        table
    }

    pub(crate) fn property(&mut self, owner: Id, name: &str, representation: Id) -> Id {
        let property = self.add(format!("PROPERTY_DEFINITION('{name}',$,{owner})"));
        self.add(format!(
            "PROPERTY_DEFINITION_REPRESENTATION({property},{representation})"
        ));
        property
    }

    pub(crate) fn measure(&mut self, owner: Id, name: &str, value: &str, unit: Id) {
        let item = self.add(format!("MEASURE_REPRESENTATION_ITEM('',{value},{unit})"));
        let holder = self.holder("REPRESENTATION", "", &[item]);
        self.property(owner, name, holder);
    }

    pub(crate) fn thickness(&mut self, owner: Id, millimetres: f64) {
        self.measure(
            owner,
            "",
            &format!("POSITIVE_LENGTH_MEASURE({millimetres:?})"),
            MM,
        );
    }

    /// A material whose density is given in kilograms a cubic metre.
    pub(crate) fn material(&mut self, name: &str, density: f64) -> Id {
        let material = self.product(name, "filament_assembly");
        let kilogram = self.add("(MASS_UNIT()NAMED_UNIT(*)SI_UNIT(.KILO.,.GRAM.))");
        let elements = [
            self.add(format!("DERIVED_UNIT_ELEMENT({kilogram},1.)")),
            self.add("DERIVED_UNIT_ELEMENT(#4,-3.)"),
        ];
        let unit = self.add(format!("DERIVED_UNIT(({}))", list(&elements)));
        let item = self.add(format!(
            "MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE({:.15}),{unit})",
            density * 1e-9
        ));
        let holder = self.holder("REPRESENTATION", "density", &[item]);
        let property = self.add(format!(
            "PROPERTY_DEFINITION('material property','density',{material})"
        ));
        self.add(format!(
            "PROPERTY_DEFINITION_REPRESENTATION({property},{holder})"
        ));
        material
    }

    pub(crate) fn point(&mut self, [x, y, z]: [f64; 3]) -> Id {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    pub(crate) fn direction(&mut self, [x, y, z]: [f64; 3]) -> Id {
        self.add(format!("DIRECTION('',({x:?},{y:?},{z:?}))"))
    }

    /// The attributes of a placement turned about z.
    fn axes(&mut self, origin: [f64; 3], degrees: f64) -> [Id; 3] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        [
            self.point(origin),
            self.direction([0.0, 0.0, 1.0]),
            self.direction([cosine, sine, 0.0]),
        ]
    }

    pub(crate) fn placement(&mut self, origin: [f64; 3], degrees: f64) -> Id {
        let axes = self.axes(origin, degrees);
        self.add(format!("AXIS2_PLACEMENT_3D('',{})", list(&axes)))
    }

    /// The item of a `CARTESIAN_11` or `POLAR_11` rosette.
    pub(crate) fn placed_11(&mut self, kind: &str, origin: [f64; 3], degrees: f64) -> Id {
        let [origin, axis, x] = self.axes(origin, degrees);
        self.add(format!("(AXIS2_PLACEMENT_3D({axis},{x}){kind}()GEOMETRIC_REPRESENTATION_ITEM()PLACEMENT({origin})REPRESENTATION_ITEM(''))"))
    }

    /// Declares a rosette on a table. Returns it, and the owner for its properties.
    pub(crate) fn rosette(&mut self, table: Id, name: &str, item: Id) -> (Id, Id) {
        let basis = self.holder("REINFORCEMENT_ORIENTATION_BASIS", name, &[item]);
        let property = self.property(table, "basis", basis);
        (
            basis,
            self.add(format!(
                "ITEM_IDENTIFIED_REPRESENTATION_USAGE('',$,{property},{basis},{item})"
            )),
        )
    }

    pub(crate) fn plain_rosette(&mut self, table: Id, name: &str) -> (Id, Id) {
        let item = self.placed_11("CARTESIAN_11", [0.0; 3], 0.0);
        self.rosette(table, name, item)
    }

    /// Returns the angle's representation.
    pub(crate) fn orient(&mut self, ply: Id, rosette: Id, name: &str, degrees: f64) -> Id {
        let item = self.add(format!(
            "MEASURE_REPRESENTATION_ITEM('',PLANE_ANGLE_MEASURE({degrees:?}),{DEGREE})"
        ));
        let angle = self.holder("PLY_ANGLE_REPRESENTATION", name, &[item]);
        self.add(format!("LAID_ORIENTATION_ANGLE('',$,{rosette},{angle})"));
        self.property(ply, "", angle);
        angle
    }

    pub(crate) fn corners(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2]) -> [Id; 4] {
        [
            [x, y],
            [x + width, y],
            [x + width, y + height],
            [x, y + height],
        ]
        .map(|[x, y]| self.point([x, y, 0.0]))
    }

    pub(crate) fn polyline(&mut self, points: &[Id]) -> Id {
        self.add(format!("POLYLINE('',({}))", list(points)))
    }

    pub(crate) fn rectangle(&mut self, corner: [f64; 2], size: [f64; 2]) -> Id {
        let [a, b, c, d] = self.corners(corner, size);
        self.polyline(&[a, b, c, d, a])
    }

    pub(crate) fn shape_of(&mut self, owner: Id) -> Id {
        self.add(format!("PRODUCT_DEFINITION_SHAPE('',$,{owner})"))
    }

    pub(crate) fn aspect(&mut self, shape: Id, name: &str, representation: Id) {
        let aspect = self.add(format!("SHAPE_ASPECT('{name}',$,{shape},.T.)"));
        let property = self.add(format!("PROPERTY_DEFINITION('',$,{aspect})"));
        self.add(format!(
            "SHAPE_DEFINITION_REPRESENTATION({property},{representation})"
        ));
    }

    /// Gives an owner one more shape, of one representation.
    pub(crate) fn feature(&mut self, owner: Id, name: &str, entity: &str, items: &[Id]) -> Id {
        let (shape, representation) = (self.shape_of(owner), self.holder(entity, "", items));
        self.aspect(shape, name, representation);
        representation
    }

    /// A defining representation with its components. Returns the defining one.
    pub(crate) fn sheet(&mut self, owner: Id, name: &str, components: &[(&str, &[Id])]) -> Id {
        let shape = self.shape_of(owner);
        let defining = self.holder("COMPOSITE_SHEET_REPRESENTATION", "", &[ORIGIN]);
        self.aspect(shape, name, defining);
        for &(role, items) in components {
            let component = self.holder("SHAPE_REPRESENTATION", "", items);
            self.aspect(shape, role, component);
            self.add(format!(
                "SHAPE_REPRESENTATION_RELATIONSHIP('',$,{defining},{component})"
            ));
        }
        defining
    }

    /// Lays a rectangle on the plane z = 0.
    pub(crate) fn cover(&mut self, owner: Id, corner: [f64; 2], size: [f64; 2]) -> Id {
        let contour = self.rectangle(corner, size);
        self.sheet(
            owner,
            "laid ply shape",
            &[("basis surface", &[PLANE]), ("outer edge", &[contour])],
        )
    }

    /// A ply of 100 by 50 millimetres, with its corner at the origin.
    pub(crate) fn ply(&mut self, name: &str) -> Id {
        let ply = self.product(name, "ply");
        self.cover(ply, [0.0; 2], [100.0, 50.0]);
        ply
    }

    /// Stores a composite validation property, and returns its item.
    pub(crate) fn store(&mut self, owner: Id, holder_name: &str, item: impl Into<String>) -> Id {
        let item = self.add(item);
        let holder = self.add(format!(
            "REPRESENTATION('{holder_name}',({item}),{CONTEXT})"
        ));
        self.property(owner, "composite validation property", holder);
        item
    }

    pub(crate) fn count(&mut self, owner: Id, name: &str, count: usize) -> Id {
        self.store(
            owner,
            "",
            format!("INTEGER_REPRESENTATION_ITEM('{name}',{count}.)"),
        )
    }

    /// Stores a length, an area or a volume, as the name suggests.
    pub(crate) fn amount(&mut self, owner: Id, name: &str, amount: f64) -> Id {
        let kind = ["area", "volume"]
            .into_iter()
            .find(|kind| name.contains(kind))
            .unwrap_or("length")
            .to_uppercase();
        self.store(
            owner,
            "",
            format!("MEASURE_REPRESENTATION_ITEM('{name}',{kind}_MEASURE({amount:?}),{MM})"),
        )
    }

    pub(crate) fn centre(&mut self, owner: Id, name: &str, [x, y, z]: [f64; 3]) -> Id {
        self.store(
            owner,
            "",
            format!("CARTESIAN_POINT('{name}',({x:?},{y:?},{z:?}))"),
        )
    }

    pub(crate) fn words(&mut self, owner: Id, name: &str, words: &str) -> Id {
        self.store(
            owner,
            "",
            format!("DESCRIPTIVE_REPRESENTATION_ITEM('{name}','{words}')"),
        )
    }

    pub(crate) fn order(&mut self, table: Id, names: &[&str]) -> Id {
        let items: Vec<_> = names
            .iter()
            .map(|name| {
                self.add(format!(
                    "DESCRIPTIVE_REPRESENTATION_ITEM('sequence name','{name}')"
                ))
            })
            .collect();
        self.store(table, "", format!("ROW_REPRESENTATION_ITEM('ordered sequences per laminate table',LIST_REPRESENTATION_ITEM(({})))", list(&items)))
    }

    pub(crate) fn text(&self) -> String {
        let records = (1..)
            .zip(&self.records)
            .filter(|(_, record)| !record.is_empty());
        let data: String = records
            .map(|(id, record)| format!("#{id}={record};\n"))
            .collect();
        let header = format!(
            "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{}'));",
            self.schema
        );
        format!("ISO-10303-21;\nHEADER;{header}ENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n")
    }

    pub(crate) fn open(&self) -> Document {
        Document::read(
            self.text().as_bytes(),
            "sketch.stp",
            &OpenOptions::default(),
        )
        .unwrap()
    }

    pub(crate) fn validate(&self) -> Verdicts {
        Verdicts(stepwright::validate(&self.open(), &Default::default()))
    }

    pub(crate) fn inspect(&self) -> Inspection {
        stepwright::inspect(&self.open(), &Default::default())
    }

    pub(crate) fn compare(&self, other: &Self) -> Comparison {
        stepwright::compare(&self.open(), &other.open(), &Default::default())
    }

    /// Every stored value passes, and to far better than the thresholds ask.
    #[track_caller]
    pub(crate) fn assert_exact(&self) {
        let report = self.validate().0;
        for check in &report.checks {
            assert!(
                check.status == Status::Pass
                    && check.deviation.is_none_or(|deviation| deviation < 1e-7),
                "{check:#?}"
            );
        }
        assert_eq!(report.status, Status::Pass);
    }
}

pub(crate) struct Verdicts(pub(crate) Validation);

impl Verdicts {
    #[track_caller]
    pub(crate) fn of(&self, item: Id) -> &Check {
        self.0
            .checks
            .iter()
            .find(|check| check.item == item.0)
            .expect("the item has a check")
    }

    #[track_caller]
    pub(crate) fn assert(&self, item: Id, status: Status, reason: &str) -> &Self {
        let check = self.of(item);
        assert!(
            check.status == status && check.reason.as_deref().unwrap_or_default().contains(reason),
            "{check:#?}"
        );
        self
    }
}

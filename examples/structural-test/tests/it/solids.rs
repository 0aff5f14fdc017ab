//! A made-up block whose nodes, displacements and strains each have a coordinate system of their own.

use crate::{Inputs, assert_missing, assert_near, cells, edit};

/// The block spans 10 to 12 in x, 0 to 2 in y and z. Its nodes are given in a context that is
/// moved there and turned a quarter about z. Its strains are in a system turned the same way.
const BLOCK: &str = "
#600=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#14,#15))REPRESENTATION_CONTEXT('',''));
#601=POINT_REPRESENTATION('',(#602),#600);
#602=FEA_AXIS2_PLACEMENT_3D('',#21,$,$,.CARTESIAN.,'');
#603=FEA_AXIS2_PLACEMENT_3D('',#604,$,#605,.CARTESIAN.,'');
#604=CARTESIAN_POINT('',(12.,0.,0.));
#605=DIRECTION('',(0.,1.,0.));
#606=ITEM_DEFINED_TRANSFORMATION('',$,#603,#602);
#607=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION('',$,#12,#601,#606);
#608=FEA_AXIS2_PLACEMENT_3D('',#21,$,$,.CYLINDRICAL.,'');
#609=ARBITRARY_VOLUME_3D_ELEMENT_COORDINATE_SYSTEM('',#603);
#610=VOLUME_3D_ELEMENT_DESCRIPTOR(.LINEAR_ORDER.,'',(),.HEXAHEDRON.);
#611=VOLUME_3D_ELEMENT_REPRESENTATION('block',(#609),#16,(#700,#710,#720,#730,#740,#750,#760,#770,#120),#12,#610,#220);
#612=VOLUME_3D_ELEMENT_LOCATION_POINT_VARIABLE_VALUES(#400,#611,.F.,(#703,#713,#723,#733,#743,#753,#763,#773),
  VOLUME_TENSOR2_3D_VARIABLE(.TOTAL_STRAIN.));
#613=FREEDOMS_LIST((ENUMERATED_DEGREE_OF_FREEDOM(.Y_TRANSLATION.),ENUMERATED_DEGREE_OF_FREEDOM(.X_TRANSLATION.)));
";

/// The block swells by 1 % and turns by 0.02 about the model's z axis. Independently of that, it has
/// the strains xx = z, yy = 2 and xy = 0.5 in the model's axes.
fn block() -> String {
    let mut block = BLOCK.to_owned();
    let square = [(0_f64, 0_f64), (2., 0.), (2., 2.), (0., 2.)];
    let corners = [0., 2.]
        .into_iter()
        .flat_map(|z| square.map(|(u, v)| (u, v, z)));
    for ((u, v, z), id) in corners.zip(70..) {
        let radius = (12. - v).hypot(u);
        let (around, outward) = (0.02 * radius, 0.01 * radius);
        let (xi, eta, zeta) = (u - 1., v - 1., z - 1.);
        block += &format!(
            "#{id}0=NODE('b{id}',(#{id}1),#600,#12);
             #{id}1=CARTESIAN_POINT('',({u:?},{v:?},{z:?}));
             #{id}2=NODAL_FREEDOM_VALUES(#400,#{id}0,#608,#613,
               (CONTEXT_DEPENDENT_MEASURE({around:?}),CONTEXT_DEPENDENT_MEASURE({outward:?})));
             #{id}3=VOLUME_3D_ELEMENT_VALUE_AND_LOCATION(
               ANISOTROPIC_SYMMETRIC_TENSOR2_3D((2.,-0.5,0.,{z:?},0.,0.)),#{id}4,$);
             #{id}4=VOLUME_ELEMENT_LOCATION(#{id}5);
             #{id}5=FEA_PARAMETRIC_POINT('',({xi:?},{eta:?},{zeta:?}));\n"
        );
    }
    let mut analysis = Inputs::sample().analysis;
    edit(&mut analysis, "/* Nodes */", &block);
    analysis
}

#[test]
fn results_are_brought_into_the_sensors_direction() {
    let [x, y, z] = [10.5, 1.25, 0.75];
    let probe = |quantity, direction| {
        format!(
            "{quantity},block,,{},{}",
            cells([x, y, z]),
            cells(direction)
        )
    };
    let probes = [
        probe("displacement", [3., 4., 0.]),
        probe("strain", [3., 4., 0.]),
        probe("displacement", [0., 1., 1.]),
    ];
    let rows = Inputs::probing(block(), "tension", &probes)
        .import()
        .correlations();
    assert_near(
        &rows[0],
        "analysis",
        0.6 * (0.01 * x - 0.02 * y) + 0.8 * (0.01 * y + 0.02 * x),
        1e-12,
    );
    assert_near(
        &rows[1],
        "analysis",
        0.36 * z + 0.64 * 2. + 2. * 0.48 * 0.5,
        1e-12,
    );
    assert_missing(&rows[2], "no single displacement");
}

#[test]
fn nodes_that_nothing_places_give_no_result() {
    let mut analysis = block();
    edit(
        &mut analysis,
        "#607=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION('',$,#12,#601,#606);",
        "",
    );
    let inputs = Inputs::probing(
        analysis,
        "tension",
        &["displacement,block,,1,1,1,1,0,0".into()],
    );
    assert_missing(
        &inputs.import().correlations()[0],
        "no transformation into the model",
    );
}

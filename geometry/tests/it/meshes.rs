use stepwright_geometry::*;

use crate::models::*;
use crate::*;

/// A pyramid of height 3 on a square of side 8, as a strip and a fan with points of their own.
fn pyramid() -> [Mesh; 2] {
    let mut points = rectangle([-4.0, 4.0], [-4.0, 4.0]);
    points.push(p(0.0, 0.0, 3.0));
    let base = Mesh::new(points.clone(), Mesh::strip(&[0, 3, 1, 2]).collect());
    let roof = Mesh::new(points, Mesh::fan(&[4, 0, 1, 2, 3, 0]).collect());
    [base.unwrap(), roof.unwrap()]
}

#[test]
fn strips_and_fans_close_a_pyramid() {
    let mesh = Mesh::joined(&pyramid()).unwrap();
    assert_eq!(mesh.facets(), 6);
    assert_measure(mesh.volume().unwrap(), 64.0, [0.0, 0.0, 0.75]);
    assert_measure(mesh.area(), 144.0, [0.0, 0.0, 80.0 / 144.0]);
    assert_eq!(
        pyramid()[0]
            .bounds(&Transform::identity())
            .corners()
            .unwrap()[1],
        p(4.0, 4.0, 0.0)
    );
}

#[test]
fn a_point_in_the_middle_of_a_side_leaves_no_hole() {
    let mut points = rectangle([-4.0, 4.0], [-4.0, 4.0]);
    points.push(p(0.0, -4.0, 0.0));
    let base = Mesh::new(points, Mesh::fan(&[4, 0, 3, 2, 1]).collect()).unwrap();
    let [_, roof] = pyramid();
    assert_amount(
        Mesh::joined(&[base, roof]).unwrap().volume().unwrap(),
        64.0,
        EXACT,
    );
}

#[test]
fn open_and_broken_meshes_are_refused() {
    let [_, roof] = pyramid();
    assert_eq!(
        roof.volume().unwrap_err().kind(),
        &ErrorKind::OpenShell { edges: 4 }
    );
    let square = rectangle([-4.0, 4.0], [-4.0, 4.0]);
    let upward = Mesh::new(square.clone(), Mesh::fan(&[0, 1, 2, 3]).collect()).unwrap();
    assert_refused(Mesh::joined(&[upward, roof]).unwrap().volume(), "same way");
    assert_refused(Mesh::new(square, vec![[0, 1, 4]]), "not there");
}

//! The command line of `stamp`.

use crate::reports::Desk;
use crate::shapes::step::Step;

fn desk() -> (Desk, String) {
    let (desk, step) = (Desk::new(), Step::new());
    step.store_volume(step.block("block").shape, 7000.0);
    let text = step
        .text()
        .replace("DATA;", "DATA; /* a comment */")
        .replace('\n', "\r\n");
    desk.save("block.stp", &text);
    (desk, text)
}

#[test]
fn it_says_what_changed_and_keeps_the_layout() {
    let (desk, _) = desk();
    let run = desk.run("stamp block.stp -o copy.stp");
    assert!(
        run.status == 0
            && run
                .out
                .starts_with("STAMPED copy.stp: 3 added, 1 replaced\n"),
        "{}",
        run.out
    );
    assert!(run.out.contains(
        "replaced part 'block': volume measure\n    was     7000 mm³\n    is      6000 mm³\n"
    ));
    let copy = desk.read("copy.stp");
    assert!(copy.contains("/* a comment */") && !copy.replace("\r\n", "").contains('\n'));
    assert_eq!(desk.run("stamp block.stp -o packed.stpZ").status, 0);
    assert_eq!(desk.run("validate copy.stp packed.stpZ").status, 0);
    assert_eq!(
        desk.run("stamp block.stp -o copy.stp --kinds composite,assembly")
            .status,
        3
    );
}

#[test]
fn the_input_is_replaced_only_if_asked() {
    let (desk, original) = desk();
    for options in [
        "",
        " -o ./block.stp",
        " -o -",
        " -o copy.zip",
        " -o no/such/folder.stp",
        " -o copy.stp --in-place",
    ] {
        assert_eq!(
            desk.run(&format!("stamp block.stp{options}")).status,
            2,
            "{options}"
        );
        assert_eq!(desk.read("block.stp"), original);
    }
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 1);
    assert_eq!(desk.run("stamp block.stp --in-place").status, 0);
    assert_eq!(desk.run("validate block.stp").status, 0);
}

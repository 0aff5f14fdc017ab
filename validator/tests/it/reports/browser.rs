//! The HTML report in headless Chromium.

use std::process::Command;

use super::{Desk, Run, hostile_layup};

/// Works the filters as a user would, and leaves what it sees in the title.
const PROBE: &str = r#"<script>
const seen = [document.title.split(":")[0], document.images.length];
const rows = () => [...document.querySelectorAll("tbody tr")].filter((row) => row.offsetHeight > 0).length;
seen.push(rows());
document.querySelector("input[name=pass]").click();
seen.push(rows());
document.querySelector("input[name=pass]").click();
search.value = "=CMD()";
search.dispatchEvent(new Event("input", { bubbles: true }));
seen.push(rows(), document.querySelector("output").value.startsWith("Filtered"));
seen.push(document.querySelector("svg path").getBBox().width > 100, document.documentElement.scrollWidth <= innerWidth);
document.title = seen.join(" ");
</script></body>"#;

#[test]
#[ignore = "needs Chromium, as `chromium` or named in CHROMIUM"]
fn the_page_filters_draws_and_runs_nothing_from_the_file() {
    let desk = Desk::new();
    desk.save("panel.stp", hostile_layup());
    desk.run("validate panel.stp -o report.html");
    desk.save(
        "probe.html",
        desk.read("report.html").replace("</body>", PROBE),
    );
    let report = desk
        .run("validate panel.stp --format json")
        .json()
        .remove(0);
    let checks = report["checks"].as_array().unwrap();
    let faults = checks
        .iter()
        .filter(|check| check["status"] != "pass")
        .count();
    let named = checks
        .iter()
        .filter(|check| check.to_string().contains("=cmd()"))
        .count();
    assert!(faults > 0 && named > 0);

    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    // The sandbox does not start as root, which is usual in containers.
    chromium.args([
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        "--window-size=1280,900",
        "--dump-dom",
    ]);
    chromium
        .arg(format!(
            "--user-data-dir={}",
            desk.path("profile").display()
        ))
        .arg(desk.path("probe.html"));
    let page = Run::of(&mut chromium, b"");
    let title = page
        .out
        .split("title>")
        .nth(1)
        .unwrap_or_else(|| panic!("{}", page.err));
    assert_eq!(
        title,
        format!("fail 0 {} {faults} {named} true true true</", checks.len())
    );
}

//! `squall render --field`.

use squall::{Arrivals, Field};

use crate::workspace::{Workspace, level_db};

/// Holds `a.field`, whose sources fall by 2 dB for each metre along `x`.
fn workspace(sources: &[&str]) -> Workspace {
    let arrivals = |_, [x, ..]: [f32; 3]| {
        let mut arrivals = Arrivals::SILENT;
        (arrivals.loudest_db, arrivals.densities[0]) = (-2.0 * x, 1.0);
        arrivals
    };
    let workspace = Workspace::new();
    workspace.write(
        "a.field",
        Field::from_fn([12.0, 2.0, 2.0], sources, |_| false, arrivals).to_bytes(),
    );
    workspace
}

#[test]
fn the_listener_is_placed_by_set_and_moved_by_automation() {
    let workspace = workspace(&["rain"]);
    let render = |more: &str| workspace.render(&format!("rain --seconds 3 --field a.field {more}"));
    let [near, far] = ["--set listener_x=1", "--set listener_x=11"].map(|it| level_db(&render(it)));
    assert!((near - far - 20.0).abs() < 1.0, "{near} and {far} dB");

    workspace.write("walk.csv", "time,listener_x\n0,1\n1,1\n1.2,11\n");
    let walk = render("--automation walk.csv");
    let (start, end) = (level_db(&walk[..walk.len() / 3]), level_db(&walk[walk.len() * 2 / 3..]));
    assert!((start - near).abs() < 1.5 && (end - far).abs() < 1.5, "{start} and {end} dB");
}

#[test]
fn a_source_that_is_not_heard_is_reported() {
    for (sources, succeeds, words) in [
        (&["river"][..], false, "a.field: the field's source `river` is not played"),
        (&["rain", "river"], true, "`river` is not played"),
        (&["stream"], true, "`stream` is silent, because stream_flow is 0"),
    ] {
        let output = workspace(sources).run("render rain --seconds 0.1 --field a.field -o out.wav");
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() == succeeds && said.contains(words), "{said}");
    }
}

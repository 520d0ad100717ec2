//! The program's files, streams and exit codes.

use crate::support::*;

#[test]
fn every_example_runs_from_init_to_report() {
    let folder = Folder::new();
    let listed = String::from_utf8(folder.shiproll(&["init"], 0).stdout).unwrap();
    for name in shiproll::example_names() {
        assert!(listed.contains(name));
        folder.shiproll(&["init", name], 0);
        let output = folder.shiproll(&["run", &format!("{name}.toml"), "--json"], 0);
        assert_eq!(
            String::from_utf8(output.stdout).unwrap(),
            folder.read(&format!("output/{name}/summary.json"))
        );
        let page = folder.read(&format!("output/{name}/report.html"));
        assert!(
            page.contains("<svg") && !page.contains("NaN") && !page.contains("src="),
            "{name}"
        );
    }
    folder.shiproll(&["init", "mathieu"], 2);
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    let overrides = [
        "title='<script>x</script>'",
        "place.0.name=\"=1+1 <b>&\\u0007\"",
        "simulate.duration_s=100",
    ];
    attempt("simulate", "beam-sea", &overrides)
        .unwrap()
        .write(folder.path())
        .unwrap();
    let (page, drawing) = (folder.read("report.html"), folder.read("history.svg"));
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<b>"));
    assert!(drawing.contains("&lt;b&gt;&amp;") && !drawing.contains('\u{7}'));
    assert!(
        folder
            .read("history.csv")
            .lines()
            .next()
            .unwrap()
            .contains(",'=1+1")
    );
}

#[test]
fn a_failed_run_leaves_earlier_results_whole() {
    let folder = Folder::new();
    folder.shiproll(&["init", "mathieu"], 0);
    let simulate = ["simulate", "mathieu.toml", "--out", "kept", "--set"];
    folder.shiproll(&[&simulate[..], &["damping.ratio=0.06"]].concat(), 0);
    let before = (
        folder.read("kept/summary.json"),
        folder.read("kept/history.csv"),
    );
    folder.shiproll(&[&simulate[..], &["damping.ratio=-1"]].concat(), 2);
    std::fs::remove_file(folder.path().join("kept/history.png")).unwrap();
    std::fs::create_dir(folder.path().join("kept/history.png")).unwrap();
    folder.shiproll(&[&simulate[..], &["damping.ratio=0.07"]].concat(), 1);
    assert_eq!(
        before,
        (
            folder.read("kept/summary.json"),
            folder.read("kept/history.csv")
        )
    );
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::new();
    let text =
        |arguments: &[&str]| String::from_utf8(folder.shiproll(arguments, 0).stdout).unwrap();
    let script = text(&["completions", "bash"]);
    for command in shiproll::Analysis::ALL
        .iter()
        .map(|analysis| analysis.name())
        .chain(["run", "init", "merge", "schema"])
    {
        assert!(
            text(&[command, "--help"]).contains(&format!("  shiproll {command} "))
                && script.contains(command),
            "{command}"
        );
    }
    let schema: serde_json::Value = serde_json::from_str(&text(&["schema"])).unwrap();
    assert_eq!(
        schema["properties"]["sea"]["properties"]["height_m"]["minimum"],
        0
    );
}

//! Commands, flags and exit codes.

use super::{Facts, assert_still_offered};
use crate::support::*;

/// The indented lines under a heading of a help text.
fn lines_under<'a>(help: &'a str, heading: &str) -> Vec<&'a str> {
    let from_heading = help.lines().skip_while(|line| *line != heading);
    let indented = from_heading
        .skip(1)
        .take_while(|line| line.is_empty() || line.starts_with(' '));
    indented
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect()
}

/// Adds the command's flags, its arguments by their position, and the words that these may hold.
fn add_usage(facts: &mut Facts, command: &str, help: &str) {
    for line in lines_under(help, "Options:") {
        // Two spaces part a flag from its description.
        let usage = line.split("  ").next().unwrap();
        let value = if usage.contains('<') { " VALUE" } else { "" };
        for flag in usage.split([',', ' ']).filter(|word| word.starts_with('-')) {
            facts.insert(format!("{command} {flag}{value}"));
        }
    }
    for (line, position) in lines_under(help, "Arguments:").into_iter().zip(1..) {
        let argument = format!("{command} argument {position}");
        if line.starts_with('[') {
            facts.insert(format!("{argument}: optional"));
        }
        if line.split(' ').next().unwrap().ends_with("...") {
            facts.insert(format!("{argument}: repeated"));
        }
        if let Some((_, words)) = line.split_once("[possible values: ") {
            for word in words.trim_end_matches(']').split(", ") {
                facts.insert(format!("{argument}: {word}"));
            }
        }
        facts.insert(argument);
    }
}

#[test]
fn commands_and_flags_remain() {
    let folder = Folder::new();
    let overview = folder.printed(&["-h"]);
    let mut facts = Facts::new();
    add_usage(&mut facts, "shiproll", &overview);
    for line in lines_under(&overview, "Commands:") {
        let name = line.split(' ').next().unwrap();
        let command = format!("shiproll {name}");
        if name != "help" {
            add_usage(&mut facts, &command, &folder.printed(&[name, "-h"]));
        }
        facts.insert(command);
    }
    assert_still_offered("commands.txt", &facts);
}

/// The exit code of an interrupted run, 1, is tested with the signals.
#[test]
fn exit_codes_remain() {
    let folder = Folder::new();
    folder.shiproll(&["--version"], 0);
    folder.shiproll(&["init", "pure-loss"], 0);

    // The verdict on the ship does not change the code.
    let fast = "ship.speed_kn=30";
    let surf_riding = "assess.modes='surf-riding-level1'";
    let summary = folder.json(&[
        "assess",
        "pure-loss.toml",
        "--json",
        "--set",
        fast,
        "--set",
        surf_riding,
    ]);
    assert_eq!(summary["assess"]["surf_riding_level1"]["vulnerable"], true);

    let bad_inputs: [&[&str]; 9] = [
        &[],
        &["no-such-command"],
        &["init", "no-such-example"],
        &["init", "pure-loss"],
        &["assess", "no-such-file.toml"],
        &["assess", "pure-loss.toml", "--no-such-flag"],
        &["assess", "pure-loss.toml", "--set", "ship.length_m=-1"],
        &["sweep", "pure-loss.toml", "--shard", "3/2"],
        &["merge", "pure-loss.toml"],
    ];
    for arguments in bad_inputs {
        folder.shiproll(arguments, 2);
    }

    // A file stands where the folder for the results should be.
    folder.shiproll(&["assess", "pure-loss.toml", "--out", "pure-loss.toml"], 1);
}

#[test]
fn shards_keep_their_names_and_their_json() {
    let folder = Folder::new();
    folder.shiproll(&["init", "pure-loss"], 0);
    let flags = ["--shard", "2/3", "--restart", "--threads", "1", "--json"];
    let printed = folder.json(&[&["sweep", "pure-loss.toml"], &flags[..]].concat());
    assert_eq!(printed["shard"]["number"], 2);
    assert_eq!(printed["shard"]["count"], 3);
    let file = std::path::Path::new(printed["shard"]["file"].as_str().unwrap());
    assert_eq!(
        file,
        std::path::Path::new("output/pure-loss/sweep-2-of-3.shard")
    );
    assert!(folder.path().join(file).is_file());
}

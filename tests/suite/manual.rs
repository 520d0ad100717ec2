//! The manual says what the product does.

use crate::support::*;
use serde_json::Value;
use std::path::{Path, PathBuf};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn page(name: &str) -> String {
    std::fs::read_to_string(in_project("docs").join(name)).unwrap()
}

/// Runs the page's commands in order, and returns their folder and all that they printed.
fn follow(name: &str) -> (Folder, String) {
    let folder = Folder::new();
    let run = |line: &str| {
        let words = line.split('"').enumerate().flat_map(|(i, part)| {
            if i % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        });
        String::from_utf8(folder.shiproll(&words.collect::<Vec<_>>(), 0).stdout).unwrap()
    };
    let printed = page(name)
        .lines()
        .filter_map(|line| line.strip_prefix("    shiproll "))
        .map(run)
        .collect();
    (folder, printed)
}

#[test]
fn the_walk_through_of_boundaries_runs() {
    let printed = follow("boundaries.md").1;
    assert!(
        [
            "onset at GM variation h 0.557",
            "folds at 0.2698",
            "is unsafe",
            "smallest kick",
            "With roll alone"
        ]
        .iter()
        .all(|words| printed.contains(words)),
        "{printed}"
    );
}

#[test]
fn the_walk_through_of_statistics_runs() {
    let printed = follow("capsize.md").1;
    assert!(
        [
            "realisation 17",
            "at the precision",
            "Subset simulation",
            "worst course",
            "Over the climate"
        ]
        .iter()
        .all(|words| printed.contains(words)),
        "{printed}"
    );
}

#[test]
fn the_walk_through_of_figures_runs() {
    let folder = follow("figures.md").0;
    assert!(
        folder
            .read("annex/report.html")
            .contains("Yard number 12, dead ship")
            && folder.read("annex/history-close.svg").contains("160mm")
    );
    assert_ne!(
        folder.read("annex/history.csv"),
        folder.read("annex-2/history.csv")
    );
}

#[cfg(unix)]
#[test]
fn the_job_array_gives_what_the_shards_give() {
    let (folder, text) = (follow("long-runs.md").0, page("long-runs.md"));
    let (merged, script) = (
        folder.read("output/beam-sea/summary.json"),
        text.split("```").nth(1).unwrap().trim_start_matches("sh"),
    );
    std::fs::remove_dir_all(folder.path().join("output")).unwrap();
    for task in ["1", "2", "3", "4"] {
        let programs = Path::new(env!("CARGO_BIN_EXE_shiproll")).parent().unwrap();
        let mut job = std::process::Command::new("/bin/sh");
        job.args(["-c", script])
            .current_dir(folder.path())
            .env("PATH", programs);
        assert!(
            job.envs([
                ("SLURM_ARRAY_TASK_ID", task),
                ("SLURM_ARRAY_TASK_COUNT", "4")
            ])
            .output()
            .unwrap()
            .status
            .success()
        );
    }
    folder.shiproll(&["merge", "beam-sea.toml"], 0);
    assert_eq!(folder.read("output/beam-sea/summary.json"), merged);
}

fn values(key: &Value) -> String {
    let words: Vec<String> = key["enum"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|word| Some(format!("`{}`", word.as_str()?)))
        .collect();
    let end = |name: &str| {
        key[name].as_f64().map(|end| {
            if end != 0.0 && !(1e-3..1e5).contains(&end.abs()) {
                format!("{end:e}")
            } else {
                end.to_string()
            }
        })
    };
    match (
        key["type"]
            .as_str()
            .or(key["type"][0].as_str())
            .unwrap_or("value"),
        end("minimum").zip(end("maximum")),
    ) {
        _ if !words.is_empty() => words.join(", "),
        ("array", _) if key["minItems"].is_number() && key["minItems"] == key["maxItems"] => {
            format!("list of {}: {}", key["minItems"], values(&key["items"]))
        }
        ("array", _) => format!("list: {}", values(&key["items"])),
        ("object", _) => "table".into(),
        (_, Some((low, high))) => format!("{low} to {high}"),
        (kind, None) => kind.into(),
    }
}

#[test]
fn the_page_of_keys_is_that_of_the_schema() {
    let schema: Value = serde_json::from_str(&shiproll::Scenario::json_schema()).unwrap();
    let about = |item: &Value| item["description"].as_str().unwrap().replace('\n', " ");
    let table = |keys: &mut dyn Iterator<Item = (&String, &Value)>| {
        let rows: String = keys
            .map(|(name, key)| format!("| `{name}` | {} | {} |\n", values(key), about(key)))
            .collect();
        format!("\n| Key | Values | Meaning |\n|---|---|---|\n{rows}")
    };
    let (sections, top): (Vec<_>, Vec<_>) = schema["properties"]
        .as_object()
        .unwrap()
        .iter()
        .partition(|(name, item)| item["properties"].is_object() || *name == "place");
    let mut text = "# Keys\n\nThis page is made from the types that read a scenario. [Scenarios and commands](scenario.md) says how keys are read.\n".to_owned();
    text += &table(&mut top.into_iter());
    for (name, section) in sections {
        let (heading, keys) = section
            .get("items")
            .map_or((format!("[{name}]"), section), |item| {
                (format!("[[{name}]]"), item)
            });
        text += &format!(
            "\n## `{heading}`\n\n{}\n{}",
            about(section),
            table(&mut keys["properties"].as_object().unwrap().iter())
        );
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(in_project("docs/keys.md"), &text).unwrap();
    }
    assert!(
        page("keys.md").replace('\r', "") == text,
        "run UPDATE_DOCS=1 cargo test manual"
    );
}

#[test]
fn folders_use_only_those_above_them() {
    fn source(path: &Path) -> String {
        match std::fs::read_dir(path) {
            Ok(entries) => entries
                .map(|entry| source(&entry.unwrap().path()))
                .collect(),
            Err(_) => std::fs::read_to_string(path)
                .unwrap()
                .split("mod tests {")
                .next()
                .filter(|_| !path.ends_with("tests.rs"))
                .unwrap_or("")
                .into(),
        }
    }
    let text = page("architecture.md");
    let folders: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split('`').next())
        .collect();
    assert_eq!(
        folders.len(),
        std::fs::read_dir(in_project("src"))
            .unwrap()
            .filter(|entry| entry.as_ref().unwrap().path().is_dir())
            .count()
    );
    for (index, folder) in folders.iter().enumerate() {
        let code = source(&in_project("src").join(folder));
        folders[index + 1..].iter().for_each(|lower| {
            assert!(
                !code.contains(&format!("crate::{lower}::")),
                "{folder} uses {lower}"
            )
        });
    }
}

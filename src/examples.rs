//! The commented example scenarios, built into the library.

use crate::error::{Error, Result};
use crate::input::schema::nearest;

macro_rules! examples {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../scenarios/", $name, ".toml")))),*] };
}

const EXAMPLES: &[(&str, &str)] = examples![
    "container-ship",
    "coupled",
    "mathieu",
    "mathieu-hardening",
    "mathieu-softening",
    "basin",
    "beam-sea",
    "rare",
    "polar",
    "criteria",
    "vessel-a",
    "vessel-b",
    "vessel-c",
    "pure-loss"
];

/// The names of the built-in examples.
pub fn example_names() -> impl Iterator<Item = &'static str> {
    EXAMPLES.iter().map(|example| example.0)
}

/// The TOML text of a built-in example. None of them needs another file.
pub fn example(name: &str) -> Result<&'static str> {
    EXAMPLES
        .iter()
        .find(|example| example.0 == name)
        .map(|example| example.1)
        .ok_or_else(|| {
            let near = nearest(name, example_names()).unwrap_or_default();
            Error::input(format!(
                "there is no example \"{name}\". Did you mean {near}? `shiproll init` lists them"
            ))
        })
}

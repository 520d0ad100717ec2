//! A scenario file with its overrides.

use super::case::portable::Bundle;
use super::files::{self, text};
use super::schema::{self, SCHEMA};
use super::settings::{ALTERNATIVES, FORMAT_VERSION, Settings};
use crate::error::{Error, Place, Position, Result, refuse};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

/// A ship, a sea, and the analyses to run on them. Its keys are checked as they are read or set.
#[derive(Debug, Clone)]
pub struct Scenario {
    /// The file that messages name, and beside which relative paths start.
    path: PathBuf,
    text: String,
    table: Table,
    overridden: Vec<String>,
    pub(crate) settings: Settings,
    /// Doubts about how the file was read.
    pub(crate) doubts: Vec<String>,
    /// What an unpacked scenario has in place of its files.
    pub(crate) bundle: Arc<Bundle>,
}

/// All of a scenario, for another machine.
#[derive(Serialize, Deserialize)]
pub(crate) struct Packed {
    path: PathBuf,
    text: String,
    table: String,
    overridden: Vec<String>,
    doubts: Vec<String>,
    bundle: Bundle,
}

impl Packed {
    pub fn new(scenario: &Scenario, bundle: Bundle) -> Self {
        let Scenario {
            path,
            text,
            table,
            overridden,
            doubts,
            ..
        } = scenario.clone();
        Self {
            path,
            text,
            table: table.to_string(),
            overridden,
            doubts,
            bundle,
        }
    }

    pub fn unpacked(self) -> Result<Scenario> {
        let Self {
            path,
            text,
            table,
            overridden,
            doubts,
            bundle,
        } = self;
        Ok(Scenario {
            text,
            overridden,
            doubts,
            bundle: bundle.into(),
            ..Scenario::parse(&table, path)?
        })
    }
}

impl Scenario {
    /// Reads a TOML file. Paths in it are relative to that file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text::Decoded { text, doubt } = files::read(path)
            .and_then(|bytes| text::decode(&bytes))
            .map_err(|e| e.in_file(path))?;
        let doubts = doubt
            .map(|doubt| format!("{}: {doubt}", path.display()))
            .into_iter()
            .collect();
        Ok(Self {
            doubts,
            ..Self::parse(&text, path)?
        })
    }

    /// Reads TOML text as if it stood in the file `path`, which need not exist.
    pub fn parse(toml: &str, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let table = toml.parse::<Table>().map_err(|problem| {
            let line = problem.span().map_or(1, |span| line_of(toml, span.start));
            let typed: String = toml.lines().nth(line - 1).unwrap_or_default().trim().chars().take(80).collect();
            let hint =
                "Write key = value, with a decimal point in numbers, straight quotes around words and / in paths";
            Error::input(format!("{}:{line}: {} in `{typed}`. {hint}", path.display(), problem.message().trim()))
        })?;
        let (text, settings) = (toml.to_owned(), Settings::default());
        Self {
            path,
            text,
            table,
            overridden: Vec::new(),
            settings,
            doubts: Vec::new(),
            bundle: Arc::default(),
        }
        .checked()
    }

    /// Overrides or adds the key at a dotted path, such as `sea.height_m`. The value is TOML, or else a bare string.
    ///
    /// A key replaces those that say the same in another way: setting `ship.gm_m` removes `ship.kg_m`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let (key, value) = (key.trim(), value.trim());
        self.set_value(
            key,
            value
                .parse()
                .unwrap_or_else(|_| Value::String(value.to_owned())),
        )
    }

    /// The JSON Schema of a scenario, for editors.
    pub fn json_schema() -> String {
        format!("{:#}", *SCHEMA)
    }

    /// The file's name without its extension.
    pub fn name(&self) -> String {
        self.path.file_stem().map_or("scenario".into(), |stem| {
            stem.to_string_lossy().into_owned()
        })
    }

    pub(crate) fn set_value(&mut self, key: &str, value: Value) -> Result<()> {
        let mut changed = self.clone();
        for group in ALTERNATIVES.iter().filter(|group| group.contains(&key)) {
            group
                .iter()
                .filter(|other| **other != key)
                .for_each(|other| changed.remove(other));
        }
        let mut root = Value::Table(std::mem::take(&mut changed.table));
        let mut slot = &mut root;
        for (depth, part) in key.split('.').enumerate() {
            let empty = || {
                if depth == 0 && part == "place" {
                    Value::Array(Vec::new())
                } else {
                    Value::Table(Table::new())
                }
            };
            slot = match (slot, part.parse::<usize>()) {
                (Value::Table(table), _) if !part.is_empty() && depth < 4 => {
                    table.entry(part).or_insert_with(empty)
                }
                (Value::Array(items), Ok(index)) if index <= items.len() => {
                    if index == items.len() {
                        items.push(empty());
                    }
                    &mut items[index]
                }
                _ => refuse!(
                    "--set {key}: there is no such key. Write section.key, and count a list's items from 0"
                ),
            };
        }
        *slot = value;
        if let Value::Table(table) = root {
            changed.table = table;
        }
        changed.overridden.push(key.to_owned());
        *self = changed.checked()?;
        Ok(())
    }

    pub(crate) fn without(&self, key: &str) -> Result<Self> {
        let mut changed = self.clone();
        changed.remove(key);
        changed.checked()
    }

    fn remove(&mut self, key: &str) {
        match key.split_once('.') {
            Some((section, name)) => self
                .table
                .get_mut(section)
                .and_then(|section| section.as_table_mut()?.remove(name)),
            None => self.table.remove(key),
        };
    }

    fn checked(mut self) -> Result<Self> {
        let version = self
            .table
            .get("format_version")
            .and_then(Value::as_integer)
            .unwrap_or(1);
        if version > FORMAT_VERSION.into() {
            let problem = format!(
                "format_version is {version}, and this release reads up to {FORMAT_VERSION}. Update shiproll"
            );
            return Err(self.fault("format_version", problem));
        }
        let mut root = Value::Table(self.table.clone());
        schema::check(&mut root, &SCHEMA, "")
            .map_err(|(key, problem)| self.fault(&key, problem))?;
        self.table = root.as_table().cloned().unwrap_or_default();
        self.settings = root
            .try_into()
            .map_err(|problem: toml::de::Error| self.fault("", problem.message()))?;
        Ok(self)
    }

    /// An input error that starts with the place of `key`, or of its section if the key is absent.
    pub(crate) fn fault(&self, key: &str, problem: impl Into<String>) -> Error {
        let error = Error::bad_value(key, problem);
        let at = |error: Error, position| {
            error.placed(
                Place {
                    file: self.path.clone(),
                    position,
                },
                None,
            )
        };
        let covers = |outer: &str, inner: &str| {
            inner
                .strip_prefix(outer)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        if let Some(set) = self
            .overridden
            .iter()
            .find(|set| covers(set, key) || (!self.table.contains_key(key) && covers(key, set)))
        {
            return at(error, Position::Override(set.clone()));
        }
        let document = DeTable::parse(&self.text).map(|table| DeValue::Table(table.into_inner()));
        let (mut node, mut start) = (document.as_ref().ok(), None);
        for part in key.split('.') {
            let child = node.and_then(|node| {
                part.parse::<usize>()
                    .map_or_else(|_| node.get(part), |index| node.get(index))
            });
            start = child.map(|child| child.span().start).or(start);
            node = child.map(|child| child.get_ref());
        }
        match start {
            Some(start) => at(error, Position::Line(line_of(&self.text, start))),
            None => at(error, Position::Nowhere),
        }
    }

    /// The scenario with its overrides.
    pub(crate) fn table(&self) -> &Table {
        &self.table
    }

    /// Where a path in the scenario leads.
    pub(crate) fn locate(&self, file: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(file)
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text
        .bytes()
        .take(offset)
        .filter(|&byte| byte == b'\n')
        .count()
}

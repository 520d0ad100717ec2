//! The one error type of all layers.
//!
//! A layer says what is wrong and which key that concerns. The scenario then adds where the key
//! stands. Nothing reads a message again: whoever must tell errors apart asks for the [`Problem`].

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// Why a scenario could not be read or run.
///
/// The message names the file, the key or line, and the remedy. The same facts are at hand as data.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    problem: Problem,
    key: Option<String>,
    /// What is wrong, and the remedy. A missing key needs no words of its own.
    message: Option<String>,
    /// What the missing key stands for.
    description: Option<String>,
    /// Where the key stands in the scenario.
    place: Option<Place>,
    /// The file that cannot be read, and the line of it.
    data_file: Option<PathBuf>,
    data_line: Option<usize>,
}

/// Whose move it is after an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The scenario or a file that it names must be changed.
    Input,
    /// The input was accepted, but a solver or the file system failed.
    Failure,
    /// The run was cancelled before it had anything to report.
    Interrupted,
}

/// What went wrong in an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// A key that is needed is absent.
    MissingKey,
    /// A value is out of range, of the wrong type, or at odds with another.
    BadValue,
    /// The values are sound, but the chosen method gives no result for this ship.
    NotApplicable,
    /// A file cannot be opened, or its content is not understood.
    UnreadableFile,
    /// A solver did not converge.
    Solver,
    /// The system refused something, such as a write or a thread.
    System,
    /// The run was cancelled.
    Interrupted,
}

/// Where a key stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    /// The scenario's file.
    pub file: PathBuf,
    /// Where in that file.
    pub position: Position,
}

/// A position in a scenario.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Position {
    /// Neither the key nor its section is there.
    Nowhere,
    /// The line, from 1.
    Line(usize),
    /// The override of this key.
    Override(String),
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        match self.0.problem {
            Problem::MissingKey
            | Problem::BadValue
            | Problem::NotApplicable
            | Problem::UnreadableFile => ErrorKind::Input,
            Problem::Solver | Problem::System => ErrorKind::Failure,
            Problem::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// What went wrong.
    pub fn problem(&self) -> Problem {
        self.0.problem
    }

    /// The dotted path of the key or section that it concerns, such as `sea.height_m`.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// The file to look in: the one that cannot be read, or else the scenario.
    pub fn file(&self) -> Option<&Path> {
        let scenario = self.0.place.as_ref().map(|place| place.file.as_path());
        self.0.data_file.as_deref().or(scenario)
    }

    /// The line of [`Error::file`], from 1. An overridden key has none.
    pub fn line(&self) -> Option<usize> {
        if self.0.data_file.is_some() {
            return self.0.data_line;
        }
        match self.0.place.as_ref()?.position {
            Position::Line(line) => Some(line),
            _ => None,
        }
    }
}

// These serve shiproll's own layers, and are no part of its public interface.
#[doc(hidden)]
impl Error {
    fn new(problem: Problem, message: Option<String>) -> Self {
        Self(Box::new(Details {
            problem,
            key: None,
            message,
            description: None,
            place: None,
            data_file: None,
            data_line: None,
        }))
    }

    /// A key that is needed and absent.
    pub fn missing(key: &str) -> Self {
        Self::new(Problem::MissingKey, None).of_key(key)
    }

    /// The same, where the remedy is more than adding that one key.
    pub fn missing_with(key: &str, message: impl Into<String>) -> Self {
        Self::new(Problem::MissingKey, Some(message.into())).of_key(key)
    }

    /// A value of `key` that cannot be used. The message names the key.
    pub fn bad_value(key: &str, message: impl Into<String>) -> Self {
        Self::input(message).of_key(key)
    }

    /// A method, chosen by `key`, that gives no result for this ship.
    pub fn not_applicable(key: &str, message: impl Into<String>) -> Self {
        Self::new(Problem::NotApplicable, Some(message.into())).of_key(key)
    }

    /// Bad input, whose key or file the caller knows and adds.
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(Problem::BadValue, Some(message.into()))
    }

    /// A solver that failed.
    pub fn solver(message: impl Into<String>) -> Self {
        Self::new(Problem::Solver, Some(message.into()))
    }

    /// Something that the system refused.
    pub fn system(message: impl Into<String>) -> Self {
        Self::new(Problem::System, Some(message.into()))
    }

    pub fn interrupted() -> Self {
        let message = "interrupted before there was anything to report";
        Self::new(Problem::Interrupted, Some(message.into()))
    }

    /// Names the key that the error concerns, unless it has one.
    pub fn of_key(mut self, key: &str) -> Self {
        if self.0.key.is_none() && !key.is_empty() {
            self.0.key = Some(key.to_owned());
        }
        self
    }

    /// Adds a sentence of advice to the message.
    pub fn with_advice(mut self, advice: &str) -> Self {
        if let Some(message) = &mut self.0.message {
            *message = format!("{message}. {advice}");
        }
        self
    }

    /// Names the line of the file that is being read.
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.data_line = Some(line);
        self
    }

    /// Makes this an error in reading the file at `path`.
    pub fn in_file(mut self, path: impl Into<PathBuf>) -> Self {
        if self.kind() == ErrorKind::Input {
            self.0.problem = Problem::UnreadableFile;
        }
        self.0.data_file = Some(path.into());
        self
    }

    /// Whether a scenario has said where the key stands.
    pub fn is_placed(&self) -> bool {
        self.0.place.is_some()
    }

    /// Says where the key stands, and what it stands for.
    pub fn placed(mut self, place: Place, description: Option<&str>) -> Self {
        self.0.place = Some(place);
        self.0.description = description.map(str::to_owned);
        self
    }

    /// What is wrong, without the place in the scenario.
    pub fn reason(&self) -> String {
        let details = &*self.0;
        let key = details.key.as_deref().unwrap_or_default();
        let mut parts = Vec::new();
        if let Some(file) = &details.data_file {
            parts.extend(details.key.clone());
            parts.push(file.display().to_string());
        }
        parts.extend(details.data_line.map(|line| format!("line {line}")));
        parts.push(match &details.message {
            Some(message) => message.clone(),
            None => format!("{key} is needed"),
        });
        parts.join(": ")
    }
}

impl Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let file = self.file.display();
        match &self.position {
            Position::Nowhere => write!(formatter, "{file}"),
            Position::Line(line) => write!(formatter, "{file}:{line}"),
            Position::Override(key) => write!(formatter, "{file}: --set {key}"),
        }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(place) = &self.0.place {
            write!(formatter, "{place}: ")?;
        }
        formatter.write_str(&self.reason())?;
        if self.0.message.is_none() {
            let description = self.0.description.as_deref().unwrap_or_default();
            write!(formatter, " here. Add it. {description}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// For a value that a result can do without.
pub trait Optional<T> {
    /// `None` where a key that the value needs is missing. Every other error stands.
    fn optional(self) -> Result<Option<T>>;
}

impl<T> Optional<T> for Result<T> {
    fn optional(self) -> Result<Option<T>> {
        match self {
            Err(error) if error.problem() == Problem::MissingKey => Ok(None),
            other => other.map(Some),
        }
    }
}

/// Returns [`Error::input`] with a formatted message.
#[macro_export]
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::input(format!($($message)*)))
    };
}
pub use refuse;

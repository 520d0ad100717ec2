//! Passes calls from Python to the library. The package's own interface is in `shiproll/`.

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use shiproll::{Column, ErrorKind, Options, Shard};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pyo3::create_exception!(
    shiproll,
    InputError,
    PyValueError,
    "The scenario or a file that it names must be changed."
);
pyo3::create_exception!(
    shiproll,
    RunError,
    PyRuntimeError,
    "The input was accepted, but a solver or the disk failed."
);

fn raised(error: shiproll::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Input => InputError::new_err(error.to_string()),
        _ => RunError::new_err(error.to_string()),
    }
}

/// The analyses, the number of threads, and the folder for checkpoints.
type Choices = (Option<Vec<String>>, usize, Option<PathBuf>);

/// Does `job` on another thread and without the interpreter lock, while this one watches for Ctrl-C.
fn interruptible<T: Send>(
    py: Python,
    (analyses, threads, checkpoints): Choices,
    job: impl FnOnce(&Options) -> shiproll::Result<T> + Send,
) -> PyResult<T> {
    let cancel = Arc::new(AtomicBool::new(false));
    let mut options = Options::new().threads(threads).cancel_on(cancel.clone());
    if let Some(names) = analyses {
        options = options.analyses(
            names
                .iter()
                .map(|name| name.parse())
                .collect::<Result<Vec<_>, _>>()
                .map_err(raised)?,
        );
    }
    if let Some(folder) = checkpoints {
        options = options.checkpoints(folder);
    }
    py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = std::sync::mpsc::channel();
            scope.spawn(move || sender.send(job(&options)).is_ok());
            loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Ok(result) => return result.map_err(raised),
                    Err(std::sync::mpsc::RecvTimeoutError::Disconnected) => {
                        return Err(RunError::new_err("the run ended without a result"));
                    }
                    Err(_) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| cancel.store(true, Ordering::Relaxed))?,
                }
            }
        })
    })
}

fn from_json(name: &str, json: &str) -> PyResult<toml::Value> {
    serde_json::from_str(json).map_err(|_| {
        InputError::new_err(format!(
            "{name} holds None or a number that is not finite. Leave that key out"
        ))
    })
}

#[pyclass]
struct Scenario(shiproll::Scenario);

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        shiproll::Scenario::load(path).map(Self).map_err(raised)
    }

    #[staticmethod]
    fn from_json(json: &str) -> PyResult<Self> {
        let text = from_json("the scenario", json)?
            .as_table()
            .map(toml::Table::to_string)
            .unwrap_or_default();
        shiproll::Scenario::parse(&text, "scenario")
            .map(Self)
            .map_err(raised)
    }

    #[staticmethod]
    fn unpack(py: Python, packed: &[u8]) -> PyResult<Self> {
        py.detach(|| shiproll::Scenario::unpack(packed))
            .map(Self)
            .map_err(raised)
    }

    fn set(&mut self, key: &str, json: &str) -> PyResult<()> {
        self.0
            .set(key, &from_json(key, json)?.to_string())
            .map_err(raised)
    }

    fn run(&self, py: Python, choices: Choices) -> PyResult<Report> {
        interruptible(py, choices, |options| shiproll::run(&self.0, options)).map(Report)
    }

    fn pack(&self, py: Python, choices: Choices) -> PyResult<Vec<u8>> {
        interruptible(py, choices, |options| self.0.pack(options))
    }

    fn shard(&self, py: Python, choices: Choices, number: u64, count: u64) -> PyResult<Vec<u8>> {
        interruptible(py, choices, |options| {
            Shard::run(&self.0, options, number, count)?.to_bytes()
        })
    }

    fn merge(&self, py: Python, choices: Choices, shards: Vec<Vec<u8>>) -> PyResult<Report> {
        let read = || {
            shards
                .iter()
                .map(|bytes| Shard::from_bytes(bytes))
                .collect::<Result<Vec<_>, _>>()
        };
        interruptible(py, choices, |options| {
            shiproll::merge(&self.0, options, &read()?)
        })
        .map(Report)
    }
}

#[derive(IntoPyObject)]
enum Values {
    Numbers(Vec<f64>),
    Text(Vec<String>),
}

#[pyclass(frozen)]
struct Report(shiproll::Report);

#[pymethods]
impl Report {
    fn summary(&self) -> String {
        self.0.summary().to_string()
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn warnings(&self) -> Vec<&str> {
        self.0.warnings()
    }

    fn tables(&self) -> Vec<(&str, Vec<(&str, Values)>)> {
        let values = |column: &Column| match column {
            Column::Numbers(numbers) => Some(Values::Numbers(
                numbers
                    .iter()
                    .map(|number| number.unwrap_or(f64::NAN))
                    .collect(),
            )),
            Column::Text(words) => Some(Values::Text(words.clone())),
            _ => None,
        };
        self.0
            .tables()
            .map(|table| {
                (
                    table.name(),
                    table
                        .columns()
                        .filter_map(|(name, column)| Some((name, values(column)?)))
                        .collect(),
                )
            })
            .collect()
    }

    fn html(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.html()).map_err(raised)
    }

    fn write(&self, py: Python, folder: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.write(folder)).map_err(raised)
    }
}

#[pyfunction]
fn example(name: &str) -> PyResult<String> {
    let table: Result<toml::Table, _> = shiproll::example(name).map_err(raised)?.parse();
    table
        .ok()
        .and_then(|table| serde_json::to_string(&table).ok())
        .ok_or_else(|| RunError::new_err("the example cannot be read"))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add(
        "ANALYSES",
        shiproll::Analysis::ALL
            .iter()
            .map(|analysis| analysis.name())
            .collect::<Vec<_>>(),
    )?;
    module.add("EXAMPLES", shiproll::example_names().collect::<Vec<_>>())?;
    module.add("InputError", module.py().get_type::<InputError>())?;
    module.add("RunError", module.py().get_type::<RunError>())?;
    module.add_class::<Scenario>()?;
    module.add_class::<Report>()?;
    module.add_function(wrap_pyfunction!(example, module)?)
}

//! One small sample of every kind of input file.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::TAU;

/// The corners of a triangle, each as x, y and z.
pub type Facet = [[f64; 3]; 3];

/// A run that reads a file.
#[derive(Clone, Copy)]
struct Reader {
    /// The key that names the file.
    key: &'static str,
    command: &'static str,
    scenario: &'static str,
    /// The JSON pointer of a result that depends on the whole file.
    pointer: &'static str,
}

const HULL_READER: Reader = Reader {
    key: "hull.file",
    command: "gz",
    scenario: "ship = { draught_m = 4, kg_m = 5 }\ngz.heel_deg = [35]",
    pointer: "/gz/gz_m/0",
};

const SPECTRUM_READER: Reader = Reader {
    key: "sea.file",
    command: "simulate",
    scenario: "
        period.natural_period_s = 10
        damping.ratio = 0.1
        restoring.c3 = 0
        wave_slope.coefficient = 1
        sea = { kind = 'table', heading_deg = 90 }
        simulate.duration_s = 200",
    pointer: "/simulate/roll_std_deg",
};

/// A file, and the run that reads it.
pub struct Sample {
    pub name: &'static str,
    pub content: Vec<u8>,
    /// Whether it is a hull whose format holds no deck.
    pub is_open_at_the_top: bool,
    reader: Reader,
}

impl Sample {
    fn new(name: &'static str, content: impl Into<Vec<u8>>, reader: Reader) -> Self {
        Self {
            name,
            content: content.into(),
            is_open_at_the_top: false,
            reader,
        }
    }

    fn closed_hull(name: &'static str, content: impl Into<Vec<u8>>) -> Self {
        Self::new(name, content, HULL_READER)
    }

    fn open_hull(name: &'static str, content: impl Into<Vec<u8>>) -> Self {
        Self {
            is_open_at_the_top: true,
            ..Self::closed_hull(name, content)
        }
    }

    /// The summary of the run, with this file in place of the sample's own.
    pub fn summary(
        &self,
        name: &str,
        content: &[u8],
        overrides: &[&str],
    ) -> shiproll::Result<Value> {
        let folder = Folder::new();
        let file = folder.file(self.reader.key, name, content);
        let overrides = joined(&[&file], overrides);
        let report = attempt(self.reader.command, self.reader.scenario, &overrides)?;
        Ok(report.summary().clone())
    }

    /// The result, with the file saved in another form.
    pub fn saved_as(
        &self,
        name: &str,
        content: &[u8],
        overrides: &[&str],
    ) -> shiproll::Result<f64> {
        let summary = self.summary(name, content, overrides)?;
        Ok(number(summary.pointer(self.reader.pointer).unwrap()))
    }

    /// The result with the file as it is.
    pub fn value(&self) -> f64 {
        self.saved_as(self.name, &self.content, &[])
            .unwrap_or_else(|problem| panic!("{problem}"))
    }
}

/// A line of a table, with commas between its cells.
fn row(values: &[f64]) -> String {
    let cells: Vec<String> = values.iter().map(|value| format!("{value:.4}")).collect();
    cells.join(",") + "\n"
}

/// GZ = 0.6 m · sin 2φ, so that GM is 1.2 m.
pub fn gz_table() -> Sample {
    let mut text = "heel (deg),GZ (m)\n".to_owned();
    for heel in (0..=70).step_by(5).map(f64::from) {
        text += &row(&[heel, 0.6 * (2.0 * heel).to_radians().sin()]);
    }
    let reader = Reader {
        key: "restoring.file",
        command: "gz",
        scenario: "",
        pointer: "/gz/gm_m",
    };
    Sample::new("gz.csv", text, reader)
}

pub fn scatter_table() -> Sample {
    let text = "Hs/Tp,5.5,7.5,9.5\n1.5,10.5,30.5,4.5\n2.5,2.5,20.5,9.5\n3.5,0.5,6.5,3.5\n";
    let reader = Reader {
        key: "climate.file",
        command: "assess",
        scenario: RIVER_SEA,
        pointer: "/assess/dead_ship/index",
    };
    Sample::new("scatter.csv", text, reader)
}

pub fn spectrum_table() -> Sample {
    let mut text = "frequency (Hz),density (m2/Hz)\n".to_owned();
    for index in (0..20).map(f64::from) {
        text += &row(&[0.05 + 0.01 * index, index * index * (-0.5 * index).exp()]);
    }
    Sample::new("spectrum.csv", text, SPECTRUM_READER)
}

/// A decay from 12° with a period of 8 s.
pub fn decay_record() -> Sample {
    let mut text = "time (s),roll (deg)\n".to_owned();
    for step in (0..300).map(f64::from) {
        let roll = 12.0 * (-0.006 * step).exp() * (TAU * step / 32.0).cos();
        text += &row(&[0.25 * step, roll]);
    }
    let reader = Reader {
        key: "decay.file",
        command: "decay",
        scenario: "",
        pointer: "/decay/equivalent_ratio",
    };
    Sample::new("decay.csv", text, reader)
}

/// Two spectra in NDBC's format, of which the first has missing values.
pub fn buoy() -> Sample {
    let text = "#YY  MM DD hh mm  .0500  .1000  .1500  .2500\n\
                2018 01 18 11 40 999.00 999.00 999.00 999.00\n\
                2018 01 18 12 40   0.00   8.00   2.00   0.00\n";
    Sample::new("buoy.txt", text, SPECTRUM_READER)
}

/// Every hull here is a prism with this port half section, as y and z. It displaces 2880 m³ at 4 m.
pub const SECTION: [[f64; 2]; 4] = [[3.0, 0.0], [6.5, 2.0], [8.0, 4.0], [8.0, 9.0]];
pub const STATIONS: [f64; 3] = [0.0, 30.0, LENGTH];
const LENGTH: f64 = 60.0;

pub fn offsets_grid() -> Sample {
    let text = "x/z,0,2,4,9\n0,3,6.5,8,8\n30,3,6.5,8,8\n60,3,6.5,8,8\n";
    Sample::open_hull("grid.csv", text)
}

pub fn offsets_list() -> Sample {
    let mut text = "x,y,z\n".to_owned();
    for x in STATIONS {
        for [y, z] in SECTION {
            text += &row(&[x, y, z]);
        }
    }
    Sample::open_hull("list.csv", text)
}

/// Every sample that is a table.
pub fn tables() -> Vec<Sample> {
    vec![
        gz_table(),
        scatter_table(),
        spectrum_table(),
        decay_record(),
        offsets_grid(),
        offsets_list(),
    ]
}

/// The whole section, anticlockwise from the port bilge.
fn ring() -> Vec<[f64; 2]> {
    let starboard = SECTION.into_iter().rev().map(|[y, z]| [-y, z]);
    SECTION.into_iter().chain(starboard).collect()
}

/// The prism, closed and facing outward.
pub fn facets() -> Vec<Facet> {
    let ring = ring();
    let aft = |[y, z]: [f64; 2]| [0.0, y, z];
    let fore = |[y, z]: [f64; 2]| [LENGTH, y, z];
    let centre = [0.0, 5.0];
    let mut facets = Vec::new();
    for (index, &from) in ring.iter().enumerate() {
        let to = ring[(index + 1) % ring.len()];
        facets.push([aft(from), aft(to), fore(to)]);
        facets.push([aft(from), fore(to), fore(from)]);
        facets.push([aft(centre), aft(to), aft(from)]);
        facets.push([fore(centre), fore(from), fore(to)]);
    }
    facets
}

pub fn binary_stl(facets: &[Facet]) -> Vec<u8> {
    // Many programs start even a binary file with the word that should mark a text file.
    let mut bytes = format!("{:80}", "solid, though binary").into_bytes();
    bytes.extend((facets.len() as u32).to_le_bytes());
    for facet in facets {
        let normal = [0.0; 3];
        for &coordinate in normal.iter().chain(facet.as_flattened()) {
            bytes.extend((coordinate as f32).to_le_bytes());
        }
        let attributes = [0; 2];
        bytes.extend(attributes);
    }
    bytes
}

pub fn stl_hull() -> Sample {
    Sample::closed_hull("binary.stl", binary_stl(&facets()))
}

/// A line for each corner, which starts with `word`.
fn corner_lines(word: &str, corners: &[[f64; 3]]) -> String {
    corners
        .iter()
        .map(|[x, y, z]| format!("{word} {x} {y} {z}\n"))
        .collect()
}

/// The prism as text STL, as OBJ and as WAMIT's GDF.
fn text_meshes() -> [Sample; 3] {
    let mut stl = "solid a\n".to_owned();
    let mut obj = String::new();
    let mut gdf = "a\n1 9.81\n0 0\n32\n".to_owned();
    for facet in facets() {
        let vertices = corner_lines("vertex", &facet);
        stl += &format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n");
        obj += &format!("{}f -3 -2 -1\n", corner_lines("v", &facet));
        // A panel has four corners, so a triangle repeats its last.
        gdf += &corner_lines("", &[facet[0], facet[1], facet[2], facet[2]]);
    }
    stl += "endsolid a\n";
    [
        Sample::closed_hull("text.stl", stl),
        Sample::closed_hull("mesh.obj", obj),
        Sample::closed_hull("mesh.gdf", gdf),
    ]
}

/// The prism in the two forms of an `.out` file, and as an `.mgf` file.
fn section_files() -> [Sample; 3] {
    let mut half = "3 T 4\n".to_owned();
    let mut whole = "3 F 4\n".to_owned();
    let mut mgf = "a\n\n\n\n60\n".to_owned();
    for x in STATIONS {
        half += &format!("{x} 4 0\n3 6.5 8\n8\n0 2\n4 9\n");
        whole += &format!("{x} 8 0\n-8 -8 -6.5 -3 3 6.5 8 8\n9 4 2 0 0 2 4 9\n");
        mgf += &format!("1\n{}\n4\n", -x);
        for [y, z] in SECTION.into_iter().rev() {
            mgf += &format!("{y} {z}\n");
        }
    }
    [
        Sample::open_hull("half.out", half),
        Sample::open_hull("whole.out", whole),
        Sample::open_hull("half.mgf", mgf),
    ]
}

/// The prism as a GHS geometry file, which is in feet and has x pointing aft.
fn geometry_file() -> Sample {
    const FOOT: f64 = 0.3048;
    let keel = [[0.0, 0.0]];
    let outline = [&keel[..], &ring(), &keel].concat();
    let mut text = "a\nP:M\n*\ns0\n3\n".to_owned();
    for x in STATIONS {
        text += &format!("{},{}\n", -x / FOOT, outline.len());
        for [y, z] in &outline {
            text += &format!("{},{}\n", y / FOOT, z / FOOT);
        }
    }
    text += "0,0,0\n**\nHULL\n1\n1.\n0,0,0\ns0\n***\nHULL\nSEA\n1\n1.025\n0,0,0\n1\nHULL\n****\n";
    Sample::closed_hull("whole.gf", text)
}

/// The prism in every format that is not a table.
pub fn hulls() -> Vec<Sample> {
    let mut hulls = vec![stl_hull()];
    hulls.extend(text_meshes());
    hulls.extend(section_files());
    hulls.push(geometry_file());
    hulls
}

//! One small sample of every kind of input file.

use crate::support::*;
use std::f64::consts::TAU;

pub type Facet = [[f64; 3]; 3];

/// A file, and the run that reads it.
pub struct Sample {
    pub name: &'static str,
    pub content: Vec<u8>,
    key: &'static str,
    command: &'static str,
    scenario: &'static str,
    /// The JSON pointer of a result that depends on the whole file.
    pointer: &'static str,
}

impl Sample {
    fn new(
        name: &'static str,
        content: impl Into<Vec<u8>>,
        [key, command, scenario, pointer]: [&'static str; 4],
    ) -> Self {
        Self {
            name,
            content: content.into(),
            key,
            command,
            scenario,
            pointer,
        }
    }

    pub fn hull(name: &'static str, content: impl Into<Vec<u8>>) -> Self {
        Self::new(
            name,
            content,
            [
                "hull.file",
                "gz",
                "ship = { draught_m = 4, kg_m = 5 }\ngz.heel_deg = [35]",
                "/gz/gz_m/0",
            ],
        )
    }

    pub fn summary(
        &self,
        name: &str,
        content: &[u8],
        overrides: &[&str],
    ) -> shiproll::Result<serde_json::Value> {
        let folder = Folder::new();
        let file = folder.file(self.key, name, content);
        Ok(attempt(
            self.command,
            self.scenario,
            &[&[&*file], overrides].concat(),
        )?
        .summary()
        .clone())
    }

    /// The result, with the file saved in another form.
    pub fn saved_as(
        &self,
        name: &str,
        content: &[u8],
        overrides: &[&str],
    ) -> shiproll::Result<f64> {
        Ok(number(
            self.summary(name, content, overrides)?
                .pointer(self.pointer)
                .unwrap(),
        ))
    }

    pub fn value(&self) -> f64 {
        self.saved_as(self.name, &self.content, &[])
            .unwrap_or_else(|problem| panic!("{problem}"))
    }
}

fn rows(header: &str, count: u32, row: impl Fn(f64) -> Vec<f64>) -> String {
    let line = |i: u32| {
        row(i.into())
            .iter()
            .map(|value| format!("{value:.4}"))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    format!("{header}\n{}", (0..count).map(line).collect::<String>())
}

/// A prism 60 m long, with this port half section. It displaces 2880 m³ at 4 m.
pub const SECTION: [[f64; 2]; 4] = [[3.0, 0.0], [6.5, 2.0], [8.0, 4.0], [8.0, 9.0]];

/// Tables, with commas between their cells.
pub fn tables() -> Vec<Sample> {
    let gz = rows("heel (deg),GZ (m)", 15, |i| {
        vec![5.0 * i, (10.0 * i).to_radians().sin() * 0.6]
    });
    let spectrum = rows("frequency (Hz),density (m2/Hz)", 20, |i| {
        vec![0.05 + 0.01 * i, i * i * (-0.5 * i).exp()]
    });
    let decay = rows("time (s),roll (deg)", 300, |i| {
        vec![0.25 * i, 12.0 * (-0.006 * i).exp() * (TAU * i / 32.0).cos()]
    });
    let list = rows("x,y,z", 12, |i| {
        [
            vec![30.0 * (i / 4.0).floor()],
            SECTION[i as usize % 4].into(),
        ]
        .concat()
    });
    vec![
        Sample::new("gz.csv", gz, ["restoring.file", "gz", "", "/gz/gm_m"]),
        Sample::new(
            "scatter.csv",
            "Hs/Tp,5.5,7.5,9.5\n1.5,10.5,30.5,4.5\n2.5,2.5,20.5,9.5\n3.5,0.5,6.5,3.5\n",
            [
                "climate.file",
                "assess",
                RIVER_SEA,
                "/assess/dead_ship/index",
            ],
        ),
        Sample::new(
            "spectrum.csv",
            spectrum,
            ["sea.file", "simulate", TABULATED, "/simulate/roll_std_deg"],
        ),
        Sample::new(
            "decay.csv",
            decay,
            ["decay.file", "decay", "", "/decay/equivalent_ratio"],
        ),
        Sample::hull(
            "grid.csv",
            "x/z,0,2,4,9\n0,3,6.5,8,8\n30,3,6.5,8,8\n60,3,6.5,8,8\n",
        ),
        Sample::hull("list.csv", list),
    ]
}

const TABULATED: &str =
    "period.natural_period_s = 10\ndamping.ratio = 0.1\nrestoring.c3 = 0\nwave_slope.coefficient = 1
    sea = { kind = 'table', heading_deg = 90 }\nsimulate.duration_s = 200";

pub fn buoy() -> Sample {
    let text = "#YY  MM DD hh mm  .0500  .1000  .1500  .2500\n2018 01 18 11 40 999.00 999.00 999.00 999.00\n2018 01 18 12 40   0.00   8.00   2.00   0.00\n";
    Sample::new(
        "buoy.txt",
        text,
        ["sea.file", "simulate", TABULATED, "/simulate/roll_std_deg"],
    )
}

/// The whole section, anticlockwise from the port bilge.
fn ring() -> Vec<[f64; 2]> {
    SECTION
        .into_iter()
        .chain(SECTION.into_iter().rev().map(|[y, z]| [-y, z]))
        .collect()
}

/// The prism, closed and facing outward.
pub fn facets() -> Vec<Facet> {
    let side = |i: usize| {
        let ([a, b], [c, d]) = (ring()[i], ring()[(i + 1) % 8]);
        let ends = [
            [[0.0, 0.0, 5.0], [0.0, c, d], [0.0, a, b]],
            [[60.0, 0.0, 5.0], [60.0, a, b], [60.0, c, d]],
        ];
        [
            [[0.0, a, b], [0.0, c, d], [60.0, c, d]],
            [[0.0, a, b], [60.0, c, d], [60.0, a, b]],
            ends[0],
            ends[1],
        ]
    };
    (0..8).flat_map(side).collect()
}

pub fn binary_stl(facets: &[Facet]) -> Vec<u8> {
    let record = |facet: &Facet| {
        [0.0; 3]
            .iter()
            .chain(facet.as_flattened())
            .flat_map(|&v| (v as f32).to_le_bytes())
            .chain([0; 2])
            .collect::<Vec<u8>>()
    };
    [
        format!("{:80}", "solid, though binary").into_bytes(),
        (facets.len() as u32).to_le_bytes().into(),
        facets.iter().flat_map(record).collect(),
    ]
    .concat()
}

/// The prism in every other format.
pub fn hulls() -> Vec<Sample> {
    let each = |write: &dyn Fn(&Facet) -> String| facets().iter().map(write).collect::<String>();
    let corners = |word: &str, facet: &[[f64; 3]]| {
        facet
            .iter()
            .map(|[x, y, z]| format!("{word} {x} {y} {z}\n"))
            .collect::<String>()
    };
    let stations = |write: &dyn Fn(f64) -> String| [0.0, 30.0, 60.0].map(write).concat();
    let pairs = |points: &[[f64; 2]], unit: f64, gap: &str| {
        points
            .iter()
            .map(|[y, z]| format!("{}{gap}{}\n", y / unit, z / unit))
            .collect::<String>()
    };
    let (downward, looped) = (
        SECTION.into_iter().rev().collect::<Vec<_>>(),
        [&[[0.0, 0.0]], &ring()[..], &[[0.0, 0.0]]].concat(),
    );
    let shapes = stations(&|x| format!("{},10\n{}", -x / 0.3048, pairs(&looped, 0.3048, ",")));
    vec![
        Sample::hull("binary.stl", binary_stl(&facets())),
        Sample::hull(
            "text.stl",
            format!(
                "solid a\n{}endsolid a\n",
                each(&|f| format!(
                    "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
                    corners("vertex", f)
                ))
            ),
        ),
        Sample::hull(
            "mesh.obj",
            each(&|facet| corners("v", facet) + "f -3 -2 -1\n"),
        ),
        Sample::hull(
            "mesh.gdf",
            format!(
                "a\n1 9.81\n0 0\n32\n{}",
                each(&|f| corners("", &[f[0], f[1], f[2], f[2]]))
            ),
        ),
        Sample::hull(
            "half.out",
            format!(
                "3 T 4\n{}",
                stations(&|x| format!("{x} 4 0\n3 6.5 8\n8\n0 2\n4 9\n"))
            ),
        ),
        Sample::hull(
            "whole.out",
            format!(
                "3 F 4\n{}",
                stations(&|x| format!("{x} 8 0\n-8 -8 -6.5 -3 3 6.5 8 8\n9 4 2 0 0 2 4 9\n"))
            ),
        ),
        Sample::hull(
            "half.mgf",
            format!(
                "a\n\n\n\n60\n{}",
                stations(&|x| format!("1\n{}\n4\n{}", -x, pairs(&downward, 1.0, " ")))
            ),
        ),
        Sample::hull(
            "whole.gf",
            format!(
                "a\nP:M\n*\ns0\n3\n{shapes}0,0,0\n**\nHULL\n1\n1.\n0,0,0\ns0\n***\nHULL\nSEA\n1\n1.025\n0,0,0\n1\nHULL\n****\n"
            ),
        ),
    ]
}

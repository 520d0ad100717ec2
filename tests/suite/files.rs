//! Files as users save them give the result of the clean file, or say why not.

use crate::samples::*;
use crate::support::*;
use std::io::{Read, Write};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{feff}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(bytes)
        .collect()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut gzipped = Vec::new();
    flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::fast())
        .read_to_end(&mut gzipped)
        .unwrap();
    let line_ends = ["\r\n", "\r", "\n\n"].map(|end| text.replace('\n', end).into_bytes());
    let western = [b"# M\xe4rz, 20 \xb0C\n", text.as_bytes()].concat();
    [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        western,
        gzipped,
    ]
    .into_iter()
    .chain(line_ends)
    .collect()
}

fn workbook(text: &str) -> Vec<u8> {
    let cell = |(row, column, word): (usize, u8, &str)| match word.parse::<f64>() {
        Ok(_) => format!("<c r='{}{row}'><v>{word}</v></c>", column as char),
        Err(_) => format!(
            "<c r='{}{row}' t='inlineStr'><is><t>{word}</t></is></c>",
            column as char
        ),
    };
    let row = |(row, line): (usize, &str)| {
        format!(
            "<row r='{row}'>{}</row>",
            (b'B'..)
                .zip(line.split(','))
                .map(|(c, w)| cell((row, c, w)))
                .collect::<String>()
        )
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let related = |role: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='a' Type='{kind}/{role}' Target='{target}'/></Relationships>"
        )
    };
    let mut book = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in [
        ("_rels/.rels", related("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            format!(
                "<workbook xmlns:r='{kind}'><sheets><sheet name='Data' sheetId='1' r:id='a'/></sheets></workbook>"
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            related("worksheet", "worksheets/sheet1.xml"),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!(
                "<worksheet><sheetData>{}</sheetData></worksheet>",
                (3..).zip(text.lines()).map(row).collect::<String>()
            ),
        ),
    ] {
        book.start_file(
            name,
            zip::write::SimpleFileOptions::default()
                .compression_method(zip::CompressionMethod::Stored),
        )
        .unwrap();
        book.write_all(content.replace('\'', "\"").as_bytes())
            .unwrap();
    }
    book.finish().unwrap().into_inner()
}

#[test]
fn every_table_reads_the_same_in_every_form() {
    for sample in tables() {
        let (text, clean) = (
            String::from_utf8(sample.content.clone()).unwrap(),
            sample.value(),
        );
        let (header, body) = text.split_once('\n').unwrap();
        let mut forms = vec![
            text.replace(',', ";"),
            text.replace(',', "\t"),
            text.replace(',', "   "),
            text.replace(',', ";").replace('.', ","),
            text.replace(',', "\t").replace('.', ","),
            text.lines()
                .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"").replace('.', ",")))
                .collect(),
            text.replace('\n', ",,\n"),
            text.to_uppercase(),
            format!("Yard number 12\n\n{text},,\n"),
            format!("{text}Total{}\n", ",99".repeat(header.matches(',').count())),
            format!(
                "{header}\n{}",
                body.lines().rev().collect::<Vec<_>>().join("\n")
            ),
        ];
        if let [(first, one), (second, other)] = header
            .split(',')
            .filter_map(|name| name.split_once(' '))
            .collect::<Vec<_>>()[..]
        {
            forms.push(
                text.lines()
                    .map(|line| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n")
                    .collect(),
            );
            forms.push(format!("{first},{second}\n{one},{other}\n{body}"));
        }
        let forms = forms
            .into_iter()
            .map(String::into_bytes)
            .chain(encodings(&text))
            .map(|content| (sample.name, content));
        for (index, (name, content)) in forms.chain([("book.xlsx", workbook(&text))]).enumerate() {
            let found = sample.saved_as(name, &content, &[]);
            assert!(
                found
                    .as_ref()
                    .is_ok_and(|found| (found / clean - 1.0).abs() < 1e-6),
                "{} in form {index}: {found:?}, not {clean}",
                sample.name
            );
        }
    }
}

#[test]
fn a_scenario_reads_the_same_in_every_encoding() {
    let (folder, clean) = (Folder::new(), result("estimate", RIVER_SEA, &[]));
    for content in encodings(RIVER_SEA) {
        folder.file("", "ship.toml", content);
        let scenario = shiproll::Scenario::load(folder.path().join("ship.toml")).unwrap();
        let report = shiproll::run(
            &scenario,
            &shiproll::Options::new().analyses([shiproll::Analysis::Estimate]),
        )
        .unwrap();
        assert_eq!(report.summary()["estimate"]["damping"], clean["damping"]);
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_remedy() {
    let samples = tables();
    for (sample, content, words) in [
        (0, "heel,GZ\n0,0\n0.5,0.3\n1,0.2\n", "restoring.unit"),
        (0, "heel (deg),GZ\n0,0\n10,0.3\n20,n/a\n30,0.5\n", "line 4"),
        (1, "Hs/T,5,7\n1,10,30\n2,2,20\n", "climate.period"),
        (
            1,
            "Hs and Tp in per cent\n,5,7\n1,10,30\n2,2,20\n",
            "climate.rows",
        ),
        (
            1,
            "Hs/Tp,n/a,7,9\n1,10,30,2\n2,2,20,5\n",
            "header holds \"n/a\"",
        ),
        (5, "x,y,z\nn/a,3,0\n0,8,9\n60,3,0\n60,8,9\n", "line 2"),
        (2, "frequency,density\n0.1,1\n0.2,2\n0.3,1\n", "sea.unit"),
        (
            4,
            "station,0,2,9\n0,3,6.5,8\n5,3,6.5,8\n10,3,6.5,8\n",
            "hull.station_spacing",
        ),
    ] {
        let error = samples[sample]
            .saved_as("table.csv", content.as_bytes(), &[])
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(words) && error.contains("table.csv"),
            "{error}"
        );
    }
}

#[test]
fn a_gz_table_may_start_anywhere_and_be_in_radians() {
    let curve = |header: &str, unit: f64, heels: std::ops::Range<i32>| {
        let rows = heels
            .map(|i| f64::from(5 * i).to_radians())
            .map(|heel| format!("{},{}\n", heel * unit, 0.6 * (2.0 * heel).sin()));
        format!("{header},gz\n{}", rows.collect::<String>())
    };
    for content in [
        curve("heel_deg", 1f64.to_degrees(), -4..15),
        curve("heel_deg", 1f64.to_degrees(), 1..15),
        curve("heel_rad", 1.0, 0..15),
    ] {
        assert_near(
            &tables()[0]
                .saved_as("gz.csv", content.as_bytes(), &[])
                .unwrap()
                .into(),
            1.2,
            1e-3,
        );
    }
}

#[test]
fn a_buoy_file_is_read_by_date() {
    let (buoy, table) = (
        buoy(),
        "omega (rad/s),S (m2 s/rad)\n0.314159265,0\n0.628318531,1.273239545\n0.942477796,0.318309886\n1.570796327,0\n",
    );
    let at =
        |date: &str| buoy.saved_as("buoy.txt", &buoy.content, &[&format!("sea.date='{date}'")]);
    assert_relative(
        &at("2018-01-18 12:40").unwrap().into(),
        buoy.saved_as("table.csv", table.as_bytes(), &[]).unwrap(),
        1e-5,
    );
    assert!(
        at("2018-01-18 11:40")
            .unwrap_err()
            .to_string()
            .contains("missing values")
    );
    assert!(
        at("2018-01-18")
            .unwrap_err()
            .to_string()
            .contains("2 spectra")
    );
}

#[test]
fn every_hull_format_gives_the_same_hull() {
    let (all, clean) = (
        hulls().into_iter().chain(tables().split_off(4)),
        hulls()[0].value(),
    );
    for sample in all {
        let found = &sample
            .summary(sample.name, &sample.content, &[])
            .unwrap_or_else(|problem| panic!("{problem}"))["gz"];
        assert!(
            (number(&found["volume_m3"]) - 2880.0).abs() < 0.01
                && (number(&found["gz_m"][0]) - clean).abs() < 1e-5,
            "{}: {found}",
            sample.name
        );
        assert_near(&found["hydrostatics"]["lcg_m"], 30.0, 1e-4);
        assert_eq!(
            warns(found, "open at the top"),
            sample.name.ends_with(".csv")
                || sample.name.contains(".out")
                || sample.name.contains(".mgf")
        );
    }
    let shuffled: String = [0, 30, 60]
        .iter()
        .flat_map(|x| {
            [2, 0, 3, 1]
                .map(|i| format!("{x},{0},{1}\n{x},-{0},{1}\n", SECTION[i][0], SECTION[i][1]))
        })
        .collect();
    for (content, key) in [
        (&*shuffled, "title=Points"),
        (
            "Offsets in mm\nWL,0,30000,60000\n9000,8000,8000,8000\n4000,8000,8000,8000\n2000,6500,6500,6500\n0,3000,3000,3000\n",
            "title=Turned",
        ),
        (
            "station,0,2,4,9,12\n0,3,6.5,8,8,-\n10,3,6.5,8,8,\n",
            "hull.station_spacing=6",
        ),
    ] {
        assert_near(
            &hulls()[0]
                .saved_as("offsets.csv", content.as_bytes(), &[key])
                .unwrap()
                .into(),
            clean,
            1e-5,
        );
    }
}

#[test]
fn a_mesh_in_other_axes_or_with_faults_is_the_same_hull() {
    let (sample, whole) = (&hulls()[0], facets());
    let moved = |change: fn([f64; 3]) -> [f64; 3]| {
        whole
            .iter()
            .map(|facet| facet.map(change))
            .collect::<Vec<_>>()
    };
    let flipped = whole
        .iter()
        .zip(0..)
        .map(|(&[a, b, c], i)| if i % 2 == 0 { [a, c, b] } else { [a, b, c] })
        .collect();
    let rudder = [
        &whole[..],
        &[[[0.0, 0.0, 5.0], [0.0, 3.0, 0.0], [-2.0, 0.0, 1.0]]],
    ]
    .concat();
    for (facets, key, needed) in [
        (moved(|[x, y, z]| [x, z, -y]), "hull.up=+y", true),
        (moved(|[x, y, z]| [x, -y, -z]), "hull.up=-z", true),
        (
            moved(|point| point.map(|v| 1000.0 * v)),
            "hull.scale=0.001",
            true,
        ),
        (
            moved(|point| point.map(|v| v / 32.0)),
            "hull.scale=32",
            true,
        ),
        (moved(|[x, y, z]| [x, y, z - 4.0]), "hull.baseline=-4", true),
        (moved(|[x, y, z]| [-x, -y, z]), "hull.bow=-x", false),
        (flipped, "title=Flipped", false),
        (whole[1..].to_vec(), "title=Missing", false),
        (rudder, "title=Rudder", false),
    ] {
        let content = binary_stl(&facets);
        assert_near(
            &sample
                .saved_as("hull.stl", &content, &[key])
                .unwrap_or_else(|e| panic!("{key}: {e}"))
                .into(),
            sample.value(),
            1e-5,
        );
        if needed {
            let error = sample
                .saved_as("hull.stl", &content, &[])
                .expect_err(key)
                .to_string();
            assert!(error.contains(key.split('=').next().unwrap()), "{error}");
        }
    }
}

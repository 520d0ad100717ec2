//! The righting lever.

use super::{hull, listing, points};
use crate::analysis::gz::{Gz, WaveResult};
use crate::numerics::{extent, spaced};
use crate::report::figure::{
    BLACK, BLUE, Dash, Figure, GREY, Marker, ORANGE, PALE_GREY, Panel, family,
};
use crate::report::words::{cell, figures, short};
use crate::report::{Section, Table};
use crate::ship::restoring::polynomial;

pub fn section(gz: &Gz) -> Section {
    let mut section = Section {
        heading: "Righting lever",
        ..Section::default()
    };
    if let (Some(volume), Some(km)) = (gz.volume_m3, gz.km_m) {
        section.findings.push(format!(
            "The hull displaces {} m³, with KM {} m.",
            figures(volume, 5),
            figures(km, 5)
        ));
    }
    let vanishing = gz.vanishing_angle_deg.map_or(String::new(), |angle| {
        format!(", and vanishes at {angle:.1}°")
    });
    section.findings.push(format!(
        "GM is {:.3} m. GZ is greatest at {:.1}°, with {:.3} m{vanishing}.",
        gz.gm_m, gz.max_gz_heel_deg, gz.max_gz_m
    ));
    if let Some(hull) = &gz.hydrostatics {
        section.listings.push(hull::hydrostatics(hull));
        section.figures.push(hull::lines(hull));
    }
    let mut table = Table::new("gz")
        .numbers("heel_deg", gz.heel_deg.clone())
        .numbers("gz_m", gz.gz_m.clone());
    let mut curve = Panel::new("Heel (°)", "GZ (m)");
    let end = gz.curve[gz.curve.len() - 1][0];
    curve.x.range = Some([
        0.0,
        gz.vanishing_angle_deg
            .map_or(end, |angle| end.min(10.0 * (0.1 * angle + 0.8).ceil())),
    ]);
    if let Some(wave) = &gz.wave {
        table = table
            .numbers("wave_gz_min_m", wave.gz_min_m.clone())
            .numbers("wave_gz_max_m", wave.gz_max_m.clone());
        for (index, name, colour, dash) in [
            (0, "Crest", ORANGE, Dash::Dashed),
            (1, "Trough", BLUE, Dash::Chain),
        ] {
            curve.line(
                &format!("{name} amidships, fit"),
                (colour, dash),
                [&wave.on_crest, &wave.in_trough][index].fitted.clone(),
            );
            let exact = gz
                .heel_deg
                .iter()
                .zip(&[&wave.on_crest, &wave.in_trough][index].exact)
                .map(|(&heel, &lever)| [heel, lever]);
            curve.markers(
                &format!("{name} amidships, exact"),
                (colour, [Marker::Down, Marker::Up][index]),
                exact,
            );
        }
    }
    curve.line("Calm water", (BLACK, Dash::Solid), gz.curve.clone());
    let on_wave = gz.wave.as_ref().map_or(String::new(), |wave| {
        format!(", and on a wave {} m high", short(wave.height_m))
    });
    section
        .figures
        .push(curve.figure("gz", format!("The righting lever in calm water{on_wave}.")));
    section.tables.push(table);
    gz.wave
        .iter()
        .for_each(|wave| add_wave(&mut section, gz, wave));
    if !gz.polynomial_fits.is_empty() {
        add_polynomials(&mut section, gz);
    }
    section
        .files
        .extend(gz.stored.clone().map(|text| ("gz-fit.json", text)));
    section
}

fn add_wave(section: &mut Section, gz: &Gz, wave: &WaveResult) {
    section.findings.push(format!(
        "On a wave {} m high and {} m long, GM runs from {:.3} to {:.3} m about a mean of {:.3} m, so h = {:.3}.",
        short(wave.height_m),
        short(wave.length_m),
        wave.gm_min_m,
        wave.gm_max_m,
        wave.gm_mean_m,
        wave.gm_variation
    ));
    let fit = &wave.fit;
    if fit.terms > 0 {
        section.findings.push(format!(
            "The fit of GZ holds to a wave height of {} m. Its error is {:.1} mm (root mean square), at most {:.1} mm in GZ and {:.1} mm in GM.",
            short(fit.max_height_m), 1e3 * fit.error.gz_rms_m, 1e3 * fit.error.gz_max_m, 1e3 * fit.error.gm_max_m
        ));
    }
    let gm_rows: Vec<[f64; 3]> = wave
        .gm
        .iter()
        .map(|at| [at.position, at.exact_m, at.fitted_m])
        .collect();
    let mut gm = Panel::new("Crest forward of amidships (wave lengths)", "GM (m)");
    gm.line("Fit", (BLUE, Dash::Solid), points(&gm_rows, 0, 2))
        .markers(
            "Exact",
            (BLUE, Marker::Circle),
            points(&gm_rows, 0, 1).step_by(2),
        );
    gm.level("Calm water", GREY, gz.gm_m).line(
        "Mean on the wave",
        (ORANGE, Dash::Dotted),
        [[-0.5, wave.gm_mean_m], [0.5, wave.gm_mean_m]],
    );
    section.figures.push(gm.figure(
        "gm-on-wave",
        format!("GM as a wave {} m high passes.", short(wave.height_m)),
    ));

    let rows: Vec<[f64; 3]> = wave
        .by_height
        .iter()
        .map(|at| [at.height_m, at.gm_variation, at.gm_mean_m])
        .collect();
    let panels = [(1, "GM variation h"), (2, "Mean GM (m)")].map(|(column, label)| {
        let mut panel = Panel::new("Wave height (m)", label);
        panel.height = 340.0;
        panel.line("", (BLUE, Dash::Solid), points(&rows, 0, column));
        panel
    });
    section.figures.push(Figure::new(
        "gm-variation",
        "The variation of GM and its mean against wave height.",
        panels.into(),
    ));
    section.tables.push(Table::of_rows(
        "gm-on-wave",
        ["crest_position", "gm_m", "fitted_gm_m"],
        &gm_rows,
    ));
    section.tables.push(Table::of_rows(
        "gm-variation",
        ["height_m", "gm_variation", "gm_mean_m"],
        &rows,
    ));
}

fn add_polynomials(section: &mut Section, gz: &Gz) {
    let row = |fit: &crate::ship::polynomial::PolynomialFit| {
        [
            fit.name.to_owned(),
            cell(fit.c3),
            cell(fit.c5),
            format!("{:.0}", fit.range_deg),
            format!("{:.1}", 100.0 * fit.relative_error),
        ]
    };
    let caption =
        "Fits of GZ/GM = φ − c3·φ³ − c5·φ⁵. The error is a share of the greatest GZ in the range.";
    section.listings.push(listing(
        caption,
        ["Fit", "c3", "c5", "Range (°)", "Error (%)"],
        gz.polynomial_fits.iter().map(row),
    ));
    let mut panel = Panel::new("Heel (°)", "GZ (m)");
    let end = extent(gz.polynomial_fits.iter().map(|fit| fit.range_deg))[1];
    panel.x.range = Some([0.0, end]);
    panel.area(
        "Calm-water GZ",
        PALE_GREY,
        gz.curve
            .iter()
            .copied()
            .filter(|point| point[0] < end)
            .chain([[end, 0.0]]),
    );
    for (index, fit) in gz.polynomial_fits.iter().enumerate() {
        let point = |heel: f64| {
            [
                heel,
                gz.gm_m * polynomial(heel.to_radians(), 1.0, fit.c3, fit.c5),
            ]
        };
        panel.line(
            fit.name,
            family(index),
            spaced(0.0, fit.range_deg, 90).map(point),
        );
        panel.markers(
            "",
            (family(index).0, Marker::Diamond),
            [point(fit.range_deg)],
        );
    }
    section.figures.push(panel.figure(
        "gz-polynomials",
        "Polynomial fits, each drawn to the end of its range.",
    ));
}

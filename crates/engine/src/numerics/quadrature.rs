//! Integration of functions of one variable.

/// The nodes of the two-point Gauss rule on each of `panels` equal panels, each with its weight.
/// The rule is exact for cubics.
pub fn gauss_nodes(from: f64, to: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> + Clone {
    let width = (to - from) / panels as f64;
    let offset = 0.5 / 3f64.sqrt();
    (0..panels).flat_map(move |panel| {
        let middle = panel as f64 + 0.5;
        let weight = 0.5 * width;
        [
            (from + width * (middle - offset), weight),
            (from + width * (middle + offset), weight),
        ]
    })
}

/// The integral of `f` from `from` to `to` by [`gauss_nodes`].
pub fn integral(mut f: impl FnMut(f64) -> f64, from: f64, to: f64, panels: usize) -> f64 {
    gauss_nodes(from, to, panels)
        .map(|(x, weight)| weight * f(x))
        .sum()
}

/// The nodes of the three-point Gauss rule on each panel between ascending `edges`, each with its
/// weight.
pub fn on_panels(edges: &[f64]) -> impl Iterator<Item = (f64, f64)> + '_ {
    let offset = 0.15f64.sqrt();
    edges.windows(2).flat_map(move |panel| {
        let middle = 0.5 * (panel[0] + panel[1]);
        let width = panel[1] - panel[0];
        [
            (middle - offset * width, 5.0 / 18.0 * width),
            (middle, 8.0 / 18.0 * width),
            (middle + offset * width, 5.0 / 18.0 * width),
        ]
    })
}

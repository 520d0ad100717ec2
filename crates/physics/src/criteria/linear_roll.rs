//! Roll in a beam sea with stochastically linearised damping, on which both Level 2 indices rest.

use crate::numerics::quadrature::on_panels;
use crate::numerics::{distinct, roots::bracketed};
use crate::sea::{spectrum::Spectrum, wave_number};
use crate::ship::{damping::Damping, wave_slope::WaveSlope};

/// The frequencies that the Level 2 integrals cover, in rad/s.
pub const BAND: [f64; 2] = [0.000342, 3.42];

/// The half-widths of the narrowest and the widest band of extra panels about the resonance, as
/// shares of its frequency. The narrowest resolves the peak of a nearly undamped ship.
const NARROWEST_BAND: f64 = 1e-5;
const WIDEST_BAND: f64 = 0.12;
/// Below this frequency in rad/s there are only gusts, whose spectrum is smooth.
const LOWEST_WAVE_FREQUENCY: f64 = 0.1;
/// The ratio of neighbouring panels among the gusts, and towards the resonance.
const COARSE_RATIO: f64 = 1.7;
/// The ratio of neighbouring panels among the waves, which resolves JONSWAP's peak.
const FINE_RATIO: f64 = 1.06;
/// The least damping as a share of the resonance frequency, which keeps the variance finite.
const LEAST_DAMPING_RATIO: f64 = 1e-6;

/// How the integrals over frequency are taken.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rule {
    /// Gauss panels that narrow towards the resonance.
    Graded,
    /// The trapezoidal rule on this many equally spaced points. IMO's worked example takes 10,000.
    Even(usize),
}

/// A frequency, with the width of the band that it stands for.
struct Node {
    frequency: f64,
    weight: f64,
}

fn trapezoidal_nodes([low, high]: [f64; 2], count: usize) -> Vec<Node> {
    let step = (high - low) / (count - 1) as f64;
    let mut nodes = Vec::with_capacity(count);
    for index in 0..count {
        let is_end = index == 0 || index + 1 == count;
        nodes.push(Node {
            frequency: low + step * index as f64,
            weight: if is_end { 0.5 * step } else { step },
        });
    }
    nodes
}

/// `kinks` are the frequencies at which the spectrum is not smooth, so that a panel must end there.
fn graded_nodes([low, high]: [f64; 2], resonance: f64, kinks: &[f64]) -> Vec<Node> {
    let [lowest, _] = BAND;
    let mut edges = geometric_series(lowest, COARSE_RATIO, LOWEST_WAVE_FREQUENCY);
    edges.extend(geometric_series(LOWEST_WAVE_FREQUENCY, FINE_RATIO, high));
    for share in geometric_series(NARROWEST_BAND, COARSE_RATIO, WIDEST_BAND) {
        edges.push((1.0 - share) * resonance);
        edges.push((1.0 + share) * resonance);
    }
    edges.extend(kinks);
    edges.retain(|edge| (low..high).contains(edge));
    edges.extend([low, high]);
    on_panels(&distinct(edges))
        .map(|(frequency, weight)| Node { frequency, weight })
        .collect()
}

/// The terms from `first` on that are below `end`.
fn geometric_series(first: f64, ratio: f64, end: f64) -> Vec<f64> {
    let mut terms = Vec::new();
    let mut term = first;
    while term < end {
        terms.push(term);
        term *= ratio;
    }
    terms
}

/// What the criteria need of the roll equation.
#[derive(Debug, Clone)]
pub struct LinearRoll {
    pub natural_frequency: f64,
    pub damping: Damping,
    pub slope: WaveSlope,
    pub rule: Rule,
}

/// One node of the integrals, with the variance that it stands for.
#[derive(Debug, Clone, Copy)]
pub struct Component {
    pub frequency: f64,
    /// The variance of the effective wave slope.
    pub slope: f64,
    /// The variance of the gusts' lever, which is a share of GM.
    pub gust: f64,
}

impl LinearRoll {
    /// The excitation within `band`, resolved for a resonance at the frequency `resonance`.
    ///
    /// `gusts` is the spectral density of the wind's lever.
    pub fn components(
        &self,
        spectrum: &Spectrum,
        gusts: &dyn Fn(f64) -> f64,
        band: [f64; 2],
        resonance: f64,
    ) -> Vec<Component> {
        let nodes = match self.rule {
            Rule::Graded => graded_nodes(band, resonance, spectrum.kinks()),
            Rule::Even(count) => trapezoidal_nodes(band, count),
        };
        let mut components = Vec::with_capacity(nodes.len());
        for Node { frequency, weight } in nodes {
            let slope_per_metre = self.slope.at(frequency) * wave_number(frequency);
            let slope_density = slope_per_metre.powi(2) * spectrum.density(frequency);
            components.push(Component {
                frequency,
                slope: weight * slope_density,
                gust: weight * gusts(frequency),
            });
        }
        components
    }

    /// The linear μ that is equivalent to the ship's damping at the roll rate that μ allows.
    pub fn equivalent_damping(&self, components: &[Component], resonance: f64) -> f64 {
        let equivalent_to = |assumed: f64| {
            let rate_std = self.rate_std(components, resonance, assumed);
            self.damping.gaussian(rate_std)
        };
        // More damping gives less roll and so a smaller equivalent, which brackets the root.
        // Plain iteration could oscillate about it.
        let least = self.damping.linear.max(LEAST_DAMPING_RATIO * resonance);
        let most = equivalent_to(least).max(least);
        let mismatch = |log_damping: f64| equivalent_to(log_damping.exp()).ln() - log_damping;
        bracketed(mismatch, least.ln(), most.ln(), 1e-7).map_or(most, f64::exp)
    }

    /// The standard deviation of the roll rate, with the linear damping μ.
    fn rate_std(&self, components: &[Component], resonance: f64, damping: f64) -> f64 {
        let mut sum = 0.0;
        for &Component {
            frequency,
            slope,
            gust,
        } in components
        {
            sum += frequency.powi(2) * (slope + gust) / detuning(frequency, resonance, damping);
        }
        self.natural_frequency.powi(2) * sum.sqrt()
    }
}

/// |ω0² − ω² + 2iμω|², the denominator of the roll's squared transfer function.
pub fn detuning(frequency: f64, resonance: f64, damping: f64) -> f64 {
    ((resonance - frequency) * (resonance + frequency)).powi(2)
        + (2.0 * damping * frequency).powi(2)
}

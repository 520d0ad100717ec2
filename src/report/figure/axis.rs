//! Ranges and round ticks.

use super::Axis;
use crate::numerics::extent;

/// An axis with its range settled. A logarithmic one works in powers of ten.
#[derive(Debug, Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    logarithmic: bool,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
pub(super) fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|step| step * power)
        .find(|&step| step >= least * (1.0 - 1e-9))
        .unwrap_or(power)
}

impl Scale {
    /// Covers `values` with about `ticks` ticks.
    pub fn new(axis: &Axis, values: impl Iterator<Item = f64>, ticks: f64) -> Self {
        let raw = Self {
            low: 0.0,
            high: 1.0,
            logarithmic: axis.logarithmic,
        };
        let usable = |values: &mut dyn Iterator<Item = f64>| {
            extent(values.map(|v| raw.transform(v)).filter(|v| v.abs() < 1e300))
        };
        let named = (!axis.names.is_empty()).then_some([-0.5, axis.names.len() as f64 - 0.5]);
        let given = named
            .or(axis.range)
            .map(|range| usable(&mut range.into_iter()))
            .filter(|[low, high]| high - low > 1e-9 * high.abs() + 1e-290);
        let [low, high] = given.unwrap_or_else(|| {
            let [low, high] = match usable(&mut { values }) {
                [low, high] if low > high => [0.0, 1.0],
                [low, high] if high - low <= 1e-6 * high.abs() + 1e-290 => {
                    let margin = if high.abs() < 1e-280 {
                        1.0
                    } else {
                        0.1 * high.abs()
                    };
                    [low - margin, high + margin]
                }
                range => range,
            };
            let step = if axis.logarithmic {
                1.0
            } else {
                0.5 * round_step((high - low) / ticks)
            };
            let ends = [
                (low / step + 0.02).floor() * step,
                (high / step - 0.02).ceil() * step,
            ];
            if ends[0] < ends[1] {
                ends
            } else {
                [ends[0] - step, ends[1] + step]
            }
        });
        Self { low, high, ..raw }
    }

    fn transform(&self, value: f64) -> f64 {
        if self.logarithmic {
            value.log10().max(-1e300) + 0.0 * value
        } else {
            value
        }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        ((self.transform(value) - self.low) / (self.high - self.low)).clamp(-1e4, 1e4)
    }

    /// The same middle with this span.
    pub fn widened(&self, span: f64) -> Self {
        let middle = 0.5 * (self.low + self.high);
        Self {
            low: middle - 0.5 * span,
            high: middle + 0.5 * span,
            ..*self
        }
    }

    /// At most about `count` ticks, each as its share of the axis and its label.
    pub fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        let span = self.high - self.low;
        let step = if self.logarithmic {
            (span / (1.3 * count)).ceil()
        } else {
            round_step(span / count)
        };
        let label = |value: f64| match (self.logarithmic, step.log10().floor()) {
            (true, _) if (-3.0..=4.0).contains(&value) => {
                format!("{:.*}", (-value).max(0.0) as usize, 10f64.powf(value))
            }
            (true, _) => format!("1e{value}"),
            _ if value == 0.0 => "0".to_owned(),
            (_, power) if (-4.0..6.0).contains(&power) => {
                format!("{value:.*}", (-power).max(0.0) as usize)
            }
            (_, power) => format!(
                "{value:.*e}",
                (value.abs().log10().floor() - power).max(0.0) as usize
            ),
        };
        let [first, last] = [
            (self.low / step - 1e-6).ceil(),
            (self.high / step + 1e-6).floor(),
        ]
        .map(|i| i as i64);
        (first..=last)
            .take(40)
            .map(|i| i as f64 * step)
            .map(|v| ((v - self.low) / span, label(v).replace('-', "−")))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_whatever_the_data() {
        let labels = |values: &[f64], logarithmic| {
            let scale = Scale::new(
                &Axis {
                    logarithmic,
                    ..Axis::default()
                },
                values.iter().copied(),
                5.0,
            );
            scale
                .ticks(5.0)
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(labels(&[-0.13, 0.61], false), "−0.2 0 0.2 0.4 0.6");
        assert_eq!(labels(&[0.0, 3e-5, 0.02], true), "1e−5 1e−4 0.001 0.01 0.1");
        assert_eq!(labels(&[0.0, f64::NAN], false), "−1.0 −0.5 0 0.5 1.0");
    }
}

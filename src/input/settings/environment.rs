//! The sections that describe sea and wind.

use super::section;
use crate::choice;

choice! {
    pub enum SeaKind {
        Calm = "calm",
        Regular = "regular",
        Jonswap = "jonswap",
        Bretschneider = "bretschneider",
        Table = "table",
    }
}

choice! {
    pub enum FrequencyUnit {
        RadiansPerSecond = "rad/s",
        Hertz = "Hz",
    }
}

section! {
    /// The waves. Without this section the water is calm.
    Sea {
        /// The kind of sea.
        kind: SeaKind,
        /// Direction from which the ship meets the waves: 180 is head seas (the default), 90 beam,
        /// 0 following.
        heading_deg: f64 = [-360, 360],
        /// Height of a regular wave, crest to trough.
        height_m: f64 = [0, 100],
        /// Length of a regular wave.
        length_m: f64 = [0.1, 20000],
        /// a = 4ω0²/ωe². It sets the encounter frequency of a regular wave, whatever the speed.
        frequency_ratio: f64 = [0.01, 400],
        /// Significant height of a parametric spectrum.
        significant_height_m: f64 = [0, 50],
        /// Peak period. Give this or `zero_crossing_period_s`.
        peak_period_s: f64 = [0.1, 200],
        /// Zero-crossing period of the spectrum without a cut-off.
        zero_crossing_period_s: f64 = [0.1, 200],
        /// JONSWAP's γ. Default 3.3.
        peak_enhancement: f64 = [1, 10],
        /// Highest wave frequency. Default: 3.42, or four times the peak frequency if that is more.
        cutoff_rad_s: f64 = [0.05, 300],
        /// The exponent n of the spreading function cosⁿ over ±90°. Default: long-crested.
        spreading_exponent: f64 = [0, 1000],
        /// A table of frequency and spectral density, or an NDBC spectral file.
        file: String,
        /// The unit of the table's frequency, where its header gives none.
        unit: FrequencyUnit,
        /// The row of an NDBC file, such as "2018-01-18 12:40".
        date: String,
    }
}

choice! {
    pub enum WindLaw {
        OpenSea = "open-sea",
        BelgianCoast = "belgian-coast",
    }
}

section! {
    /// A wind on the beam. Without this section there is none.
    Wind {
        /// Mean speed. Give this or `law`.
        mean_speed_m_s: f64 = [0, 150],
        /// Takes the mean speed from the significant wave height.
        law: WindLaw,
        /// Whether the wind has Davenport gusts. Default true.
        gusts: bool,
        /// The heeling moment coefficient. Default 1.22.
        moment_coefficient: f64 = [0, 10],
    }
}

choice! {
    pub enum ClimateName {
        NorthAtlantic = "north-atlantic",
        BelgianCoast = "belgian-coast",
    }
}

choice! {
    pub enum ClimateSpectrum {
        Bretschneider = "bretschneider",
        Jonswap = "jonswap",
    }
}

choice! {
    pub enum ClimatePeriod {
        Tz = "tz",
        Tp = "tp",
        T0m1 = "t0m1",
        T01 = "t01",
    }
}

choice! {
    pub enum ClimateRows {
        Height = "height",
        Period = "period",
    }
}

section! {
    /// The sea states for long-term results. Without this section it is the North Atlantic.
    Climate {
        /// A built-in scatter table with its spectrum and wind law. Give this or `file`.
        name: ClimateName,
        /// A scatter table, in counts or per cent.
        file: String,
        /// The kind of the file's periods, where it does not say.
        period: ClimatePeriod,
        /// What runs down the file's first column, where it does not say.
        rows: ClimateRows,
        /// Default: that of the named climate, else `bretschneider`.
        spectrum: ClimateSpectrum,
        /// JONSWAP's γ. Default 3.3.
        peak_enhancement: f64 = [1, 10],
        /// Default: that of the named climate, else `open-sea`.
        wind_law: WindLaw,
        /// Replaces the law's factor: the mean wind speed at a significant height of 1 m.
        wind_factor_m_s: f64 = [0, 100],
        /// Replaces the law's power of the significant height.
        wind_exponent: f64 = [0, 2],
        /// Higher sea states are left out, and the rest normalised again.
        max_significant_height_m: f64 = [0.01, 50],
    }
}

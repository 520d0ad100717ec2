//! The methods that a scenario can choose for a ship, and their words.

use crate::choice;

choice! {
    pub enum HullForm {
        Container = "container",
        Inland = "inland",
        Wigley = "wigley",
        Box = "box",
    }
}

choice! {
    pub enum PeriodMethod {
        Imo = "imo",
        ImoModified = "imo-modified",
        BureauVeritas = "bureau-veritas",
        BureauVeritas2014 = "bureau-veritas-2014",
        BureauVeritasKg = "bureau-veritas-kg",
        AverageAddedInertia = "average-added-inertia",
        RiverSea = "river-sea",
        MunroSmith = "munro-smith",
        Benford = "benford",
        George = "george",
        PeachBrook = "peach-brook",
        Kato = "kato",
        Reduced3Dof = "reduced-3dof",
        Plain1Dof = "plain-1dof",
        Decay = "decay",
    }
}

choice! {
    pub enum DampingMethod {
        Ikeda = "ikeda",
        IkedaAdjusted = "ikeda-adjusted",
        IkedaSectional = "ikeda-sectional",
        IkedaStrip = "ikeda-strip",
        Decay = "decay",
    }
}

choice! {
    pub enum DampingFit {
        Quadratic = "quadratic",
        Cubic = "cubic",
        Both = "both",
    }
}

choice! {
    pub enum SpeedEffects {
        All = "all",
        Lift = "lift",
        None = "none",
    }
}

choice! {
    pub enum SlopeMethod {
        Imo = "imo",
        FroudeKrylovStrips = "froude-krylov-strips",
        FroudeKrylovMesh = "froude-krylov-mesh",
        Reduced3Dof = "reduced-3dof",
        WeatherCriterion = "weather-criterion",
        RiverSea = "river-sea",
        RiverSeaResonance = "river-sea-resonance",
    }
}

choice! {
    pub enum SlopeForm {
        Oblique = "oblique",
        BeamSea = "beam-sea",
    }
}

choice! {
    pub enum WaveForm {
        Profile = "profile",
        Grim = "grim",
    }
}

choice! {
    pub enum RestoringMethod {
        Polynomial = "polynomial",
        Table = "table",
        Hull = "hull",
        Stored = "stored",
    }
}

//! Frequency-domain indices and closed-form rules, one file a rule.

pub mod mathieu;

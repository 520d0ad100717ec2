//! Measures every speed and memory target in one run. Arguments choose groups by name. See docs/performance.md.

mod measure;
mod own;
mod peers;

/// A name, and what measures and prints its targets.
type Group = (&'static str, fn() -> measure::Outcome<()>);

const GROUPS: [Group; 12] = [
    ("montecarlo", peers::monte_carlo),
    ("continuation", peers::continuation),
    ("levers", peers::righting_levers),
    ("fitted", own::fitted),
    ("threads", own::threads),
    ("rare", own::rare),
    ("polar", own::polar),
    ("index", own::index),
    ("coupled", own::coupled),
    ("example", own::example),
    ("memory", own::memory),
    ("scaling", own::scaling),
];

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, measure) in GROUPS
        .iter()
        .filter(|group| wanted.is_empty() || wanted.iter().any(|name| name == group.0))
    {
        println!("{name}");
        if let Err(problem) = measure() {
            println!("  NOT MEASURED: {problem}");
        }
    }
}

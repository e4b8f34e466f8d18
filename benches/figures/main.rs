//! Measures the figures in the docs: `cargo bench -- [PART]...`, by default all parts.
//!
//! Trees and peers are made on first use, under `target/tmp`. `BENCH_TREE` names another tree of a
//! million entries.
#![allow(clippy::unwrap_used)]

mod deleting;
mod direct;
mod duplicates;
mod edits;
mod floor;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/program/support/images.rs"]
mod images;
mod interface;
mod keys;
mod layouts;
mod legibility;
mod physical;
mod pixels;
mod questions;
mod race;
mod scan;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/program/support/session.rs"]
mod session;
mod suggestions;
mod trees;

const ORTHODU: &str = env!("CARGO_BIN_EXE_orthodu");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

const PARTS: &[(&str, fn())] = &[
    ("layouts", layouts::speed),
    ("warm", scan::warm),
    ("cold", scan::cold),
    ("direct", direct::run),
    ("physical", physical::run),
    ("shapes", interface::shapes),
    ("interface", interface::latency),
    ("queries", interface::queries),
    ("filters", questions::filters),
    ("owners", questions::owners),
    ("watching", questions::watching),
    ("pixels", pixels::run),
    ("keys", keys::run),
    ("edits", edits::run),
    ("snapshots", scan::snapshots),
    ("deleting", deleting::run),
    ("duplicates", duplicates::run),
    ("suggestions", suggestions::run),
    ("legibility", legibility::run),
    // Last, because a child's peak memory starts from this process's, which this part raises.
    ("quality", layouts::quality),
];

fn main() {
    let args: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| arg != "--bench")
        .collect();
    match &args[..] {
        [command, dir] if command == "floor" => return floor::run(dir),
        [command, numbers] if command == "lay-out" => return layouts::run_once(numbers),
        [command] if command == direct::IN_NAMESPACE => return direct::in_namespace(),
        [command] if command == physical::IN_NAMESPACE => return physical::in_namespace(),
        _ => {}
    }
    let names = Vec::from_iter(PARTS.iter().map(|&(name, _)| name));
    assert!(
        args.iter().all(|arg| names.contains(&arg.as_str())),
        "the parts are {names:?}"
    );
    for (name, part) in PARTS
        .iter()
        .filter(|(name, _)| args.is_empty() || args.iter().any(|arg| arg == name))
    {
        println!("\n## {name}\n");
        part();
    }
}

fn percentile(values: impl IntoIterator<Item = f64>, percent: usize) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) * percent / 100]
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    percentile(values, 50)
}

/// The median, with the least and the most in brackets.
fn spread(values: impl Iterator<Item = f64> + Clone) -> String {
    let [least, median, most] = [0, 50, 100].map(|percent| percentile(values.clone(), percent));
    format!("{median:.2} ({least:.2}–{most:.2})")
}

fn table(heads: &[&str]) {
    println!("| {} |\n|{}", heads.join(" | "), "---|".repeat(heads.len()));
}

//! Runs commands in turns, so that each round meets the same conditions.

use std::{
    env,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use wait4::Wait4;

use crate::{SCRATCH, median, spread, table};

/// Each peer's program, and the crate or else the Debian package that it comes from.
const PEERS: [(&str, Option<&str>); 7] = [
    ("diskus", Some("diskus")),
    ("pdu", Some("parallel-disk-usage")),
    ("dust", Some("du-dust")),
    ("dua", Some("dua-cli")),
    ("gdu", None),
    ("ncdu", None),
    ("jdupes", None),
];

/// Installs a program if it is a peer that is missing.
pub fn install(wanted: &str) {
    let Some((program, source)) = PEERS.into_iter().find(|peer| peer.0 == wanted) else {
        return;
    };
    let root = format!("{SCRATCH}/peers");
    if Path::new(&root).join("bin").join(program).exists() {
        return;
    }
    let status = match source {
        Some(source) => Command::new(env!("CARGO"))
            .args(["install", "--locked", "--root", &root, source])
            .status(),
        None => {
            let install = format!("apt-get update && apt-get install -y {program}");
            let script = format!("command -v {program} >/dev/null || ({install})");
            Command::new("sh").args(["-c", &script]).status()
        }
    };
    assert!(status.unwrap().success(), "cannot install {program}");
}

/// Seconds, and the peak memory in MiB.
pub fn measure(words: &[&str]) -> (f64, f64) {
    let path = format!("{SCRATCH}/peers/bin:{}", env::var("PATH").unwrap());
    let start = Instant::now();
    let mut command = Command::new(words[0]);
    command
        .args(&words[1..])
        .env("PATH", path)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let usage = command.spawn().unwrap().wait4().unwrap();
    assert!(usage.status.success(), "{words:?} failed");
    (
        start.elapsed().as_secs_f64(),
        usage.rusage.maxrss as f64 / f64::from(1 << 20),
    )
}

/// Prints each runner's time, its ratio to the first in the same round, and its peak memory.
pub fn race(runners: &[(&str, Vec<&str>)], rounds: usize, before_each: impl Fn()) {
    let run = |(_, words): &(_, Vec<_>)| {
        before_each();
        measure(words)
    };
    runners.iter().for_each(|(_, words)| install(words[0]));
    run(&runners[0]);
    let rounds: Vec<Vec<_>> = (0..rounds)
        .map(|_| runners.iter().map(run).collect())
        .collect();
    table(&[
        "program",
        "seconds",
        &format!("× {}", runners[0].0),
        "peak MiB",
    ]);
    for (index, (name, _)) in runners.iter().enumerate() {
        let seconds = spread(rounds.iter().map(|round| round[index].0));
        let ratio = spread(rounds.iter().map(|round| round[index].0 / round[0].0));
        let peak = median(rounds.iter().map(|round| round[index].1));
        println!("| {name} | {seconds} | {ratio} | {peak:.1} |");
    }
}

//! Filters, owners and watching, on a million entries.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, BufWriter, Write},
    time::Instant,
};

use regex::Regex;

use crate::{
    ORTHODU, SCRATCH,
    interface::{memory, milliseconds, open, row},
    race::{measure, race},
    session::Session,
    table,
    trees::{self, Shape},
};

const FILTERS: [&str; 6] = [
    "*.js",
    "size>100K",
    "e",
    "age<9y owner:0",
    "type:code !size<1K",
    "a/*.py",
];
const ROUNDS: usize = 100;
/// Each round on a million entries is followed by a rest of twenty seconds, so the hundred run on
/// fewer.
const WATCHED_ENTRIES: usize = 50_000;

pub fn filters() {
    let mut session = open(&["-r", &trees::million()]).0;
    session.wait_for_scan();
    table(&[
        "milliseconds from Enter to the map",
        "median",
        "95th percentile",
        "most",
    ]);
    let mut times = FILTERS.map(|_| Vec::new());
    for _ in 0..7 {
        for (filter, times) in FILTERS.iter().zip(&mut times) {
            session
                .send(&format!("F\x15{filter}"))
                .wait_for_line(-2, &format!("Filter: {filter}"));
            let start = Instant::now();
            session
                .send("\r")
                .wait_for_line(0, &format!("only {filter}"));
            times.push(milliseconds(start, Instant::now()));
        }
    }
    for (filter, times) in FILTERS.iter().zip(&times) {
        row(&format!("`{filter}`"), times);
    }
    println!("\nPeak memory: {:.1} MiB", memory(&session, "VmHWM"));
}

/// The same snapshot with one owner, and with none.
pub fn owners() {
    let scanned = format!("{SCRATCH}/snapshot.json");
    measure(&[ORTHODU, "--export", &scanned, &trees::million()]);
    let without = with_owner(&scanned, "none", "");
    let with = with_owner(&scanned, "one", r#","uid":1000"#);
    let runners = [
        ("no owners", vec![ORTHODU, "-s", "-f", &without]),
        ("one owner", vec![ORTHODU, "-s", "-f", &with]),
    ];
    race(&runners, 7, || ());
}

fn with_owner(file: &str, name: &str, member: &str) -> String {
    let owner = Regex::new(r#","uid":[0-9]+"#).unwrap();
    let copy = format!("{SCRATCH}/owner-{name}.json");
    let mut out = BufWriter::new(File::create(&copy).unwrap());
    for line in BufReader::new(File::open(file).unwrap()).lines() {
        writeln!(out, "{}", owner.replace(&line.unwrap(), member)).unwrap();
    }
    copy
}

pub fn watching() {
    let dir = trees::tree(Shape::Mixed, WATCHED_ENTRIES);
    let log = File::create(format!("{dir}/growing.log")).unwrap();
    let mut session = open(&["-r", "--bytes", "--watch", &dir]).0;
    session.wait_for("No file grew");
    let start = Instant::now();
    let cpu_before = cpu_seconds(&session);
    table(&["round", "resident MiB"]);
    for round in 1..=ROUNDS {
        log.set_len(round as u64).unwrap();
        session.wait_for_line(0, &format!("+{round} grew"));
        if round == 1 || round % 20 == 0 {
            println!("| {round} | {:.1} |", memory(&session, "VmRSS"));
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    let cores = (cpu_seconds(&session) - cpu_before) / seconds;
    println!(
        "\nA round every {:.2} s, on {cores:.3} of a core",
        seconds / ROUNDS as f64
    );
}

/// From the fields `utime` and `stime` of proc_pid_stat(5), which count hundredths.
fn cpu_seconds(session: &Session) -> f64 {
    let stat = fs::read_to_string(format!("/proc/{}/stat", session.child.id())).unwrap();
    let ticks = stat.split(' ').skip(13).take(2);
    ticks
        .map(|ticks| ticks.parse::<f64>().unwrap())
        .sum::<f64>()
        / 100.0
}

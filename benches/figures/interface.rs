//! The interface, in a pseudo-terminal of 200 × 60.

use std::{fs, path::Path, time::Instant};

use crate::{
    ORTHODU, SCRATCH, median, percentile,
    race::measure,
    session::Session,
    spread, table,
    trees::{self, MILLION, Shape},
};

/// Each key changes the screen, and none lays the map out: siblings, arrows, a jump, help.
const MOVES: [&str; 12] = [
    "\t", "\t", "\x1b[Z", "\x1b[Z", "j", "k", "j", "k", "f", "a", "?", "?",
];
/// Each of these does. A change of measure forgets the maps that have been seen.
const LAYOUTS: [&str; 7] = ["\r", "a", "u", "a", "a", "[", "]"];
/// Milliseconds to the first frame, from a key to its frame, and the same if it lays out anew.
const TARGETS: [f64; 3] = [50.0, 5.0, 16.0];

/// The session, and when it started. Its home is empty, and lies with the trees.
pub fn open(args: &[&str]) -> (Session, Instant) {
    let home = format!("{SCRATCH}/home");
    let environment = [
        ("TERM", "xterm-256color"),
        ("COLORTERM", "truecolor"),
        ("LANG", "C.UTF-8"),
        ("HOME", &home),
    ];
    let environment = environment.map(|(name, value)| (name, value.to_owned()));
    let start = Instant::now();
    let words = [&[ORTHODU, "-A"], args].concat();
    (
        Session::start(&words, Path::new("/"), &environment, [200, 60]),
        start,
    )
}

pub fn milliseconds(start: Instant, end: Instant) -> f64 {
    (end - start).as_secs_f64() * 1000.0
}

/// The time from a key to its frame.
pub fn press(session: &mut Session, key: &str) -> f64 {
    milliseconds(Instant::now(), session.send(key).wait_for_frame())
}

/// The same during a scan. It waits for this key's frame, not for one that the scan brought about.
pub fn toggle_help(session: &mut Session) -> f64 {
    let is_open = |session: &Session| session.line(2).contains("Reading the map");
    let was_open = is_open(session);
    let start = Instant::now();
    session
        .send("?")
        .wait_until("help", |session| is_open(session) != was_open);
    milliseconds(start, Instant::now())
}

pub fn memory(session: &Session, field: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", session.child.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with(field)).unwrap();
    line.split_whitespace()
        .nth(1)
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1024.0
}

pub fn row(name: &str, values: &[f64]) {
    let [median, high, most] = [50, 95, 100].map(|percent| percentile(values.to_vec(), percent));
    println!("| {name} | {median:.1} | {high:.1} | {most:.1} |");
}

pub fn latency() {
    let dir = trees::million();
    let [mut first, mut during, mut moves, mut layouts] = [const { Vec::new() }; 4];
    measure(&[ORTHODU, "-s", &dir]);
    for _ in 0..5 {
        let (mut session, start) = open(&["-r", &dir]);
        first.push(milliseconds(start, session.wait_for_frame()));
        while session.line(0).contains("scanning") {
            during.push(toggle_help(&mut session));
        }
        drop(session);
        let mut session = open(&["-r", &dir]).0;
        session.wait_for_scan();
        for _ in 0..4 {
            moves.extend(MOVES.map(|key| press(&mut session, key)));
            layouts.extend(LAYOUTS.map(|key| press(&mut session, key)));
        }
    }
    table(&["milliseconds", "median", "95th percentile", "most"]);
    row("first frame", &first);
    row("a key during the scan", &during);
    row("a key afterwards", &moves);
    row("a key that lays out anew", &layouts);
    println!();
    for (name, values, target) in [
        ("First frames", first, TARGETS[0]),
        ("Keys during the scan", during, TARGETS[1]),
        ("Keys afterwards", moves, TARGETS[1]),
        ("Keys that lay out anew", layouts, TARGETS[2]),
    ] {
        let met = values.iter().filter(|&&value| value <= target).count();
        println!(
            "- {name} within the target of {target} ms: {met} of {}",
            values.len()
        );
    }
}

/// The interface's scan against `--print`, and its memory after browsing.
pub fn shapes() {
    let trees = [
        ("a million entries", trees::million()),
        ("three million", trees::tree(Shape::Mixed, 3 * MILLION)),
        (
            "a million in one directory",
            trees::tree(Shape::Flat, MILLION),
        ),
        (
            "a million, mostly hard links",
            trees::tree(Shape::Linked, MILLION),
        ),
    ];
    table(&[
        "tree",
        "`--print`, seconds",
        "interface, × `--print`",
        "interface, peak MiB",
    ]);
    for (name, dir) in trees {
        let round = |_| {
            let printing = measure(&[ORTHODU, "-A", "--print", &dir]).0;
            let (mut session, start) = open(&["-r", &dir]);
            session.wait_for_scan();
            let ratio = start.elapsed().as_secs_f64() / printing;
            // Some of these keys do nothing in some trees, so only the last is waited for.
            session
                .send(&MOVES.concat())
                .send(&LAYOUTS.concat())
                .send("\r\x1b[Fssssi")
                .wait_for("Details");
            [printing, ratio, memory(&session, "VmHWM")]
        };
        let rounds: Vec<_> = (0..6).map(round).skip(1).collect();
        let [seconds, ratio] =
            [0, 1].map(|figure| spread(rounds.iter().map(|round| round[figure])));
        let peak = median(rounds.iter().map(|round| round[2]));
        println!("| {name} | {seconds} | {ratio} | {peak:.1} |");
    }
}

/// Find, the largest files, and memory over twenty refreshes.
pub fn queries() {
    let mut session = open(&["-r", &trees::million()]).0;
    let [mut echo, mut find, mut largest] = [const { Vec::new() }; 3];
    session.wait_for_scan();
    for query in ["e", "json", "*.png", "zq", "Ab"] {
        press(&mut session, "/");
        for key in query.split_inclusive(|_| true) {
            let start = Instant::now();
            echo.push(press(&mut session, key));
            session.wait_until("the matches", |session| {
                !session.line(-2).contains("searching")
            });
            find.push(milliseconds(start, Instant::now()));
        }
        session.send("\x1b").wait_for("zoom");
        let start = Instant::now();
        session.send("T").wait_for("1,000 files");
        largest.push(milliseconds(start, Instant::now()));
        press(&mut session, "T");
    }
    table(&["milliseconds", "median", "95th percentile", "most"]);
    row("a typed letter shows", &echo);
    row("its matches show", &find);
    row("the largest files", &largest);
    for (name, keys) in [("the root", ""), ("its largest directory", "\r")] {
        let mut refresh = |keys| {
            memory(
                session
                    .send(keys)
                    .send("r")
                    .wait_for("scanning")
                    .wait_for_scan(),
                "VmRSS",
            )
        };
        let resident: Vec<_> = [keys]
            .into_iter()
            .chain([""; 19])
            .map(&mut refresh)
            .collect();
        println!(
            "\nRefreshing {name}: {:.1} MiB resident after the first time, {:.1} after the tenth, \
                {:.1} after the twentieth",
            resident[0], resident[9], resident[19]
        );
    }
}

//! Every key on a huge tree and with a million marks: the time to its frame, and to the end of the
//! work that it starts.

use std::time::Instant;

use crate::{
    interface::{milliseconds, open, press},
    median,
    session::Session,
    table,
    trees::{self, MILLION, Shape},
};

pub const TARGET: f64 = 16.0;
const ROUNDS: usize = 5;
const ESC: &str = "\x1b";

/// What is done, and the keys for it. Each key changes the screen, and each row ends where it
/// began.
type Journey = (&'static str, &'static [&'static str]);

const ANYWHERE: &[Journey] = &[
    ("Arrows", &["j", "k", "j", "k"]),
    (
        "Siblings",
        &["\t", "\x1b[6~", "\x1b[H", "\x1b[F", "\x1b[Z", "\x1b[H"],
    ),
    ("Jump", &["f", "s", "f", "a"]),
    ("Zoom in and out", &["\r", "u", "\r", ESC]),
    ("Details, help", &["i", "q", "?", "j", "q"]),
    ("Levels, layouts", &["[", "]", "L", "L", "L", "L"]),
    ("Views", &["v", "v", "v"]),
    ("Measures", &["a", "a", "a"]),
    ("Orders", &["n", "n", "C", "s", "s"]),
    ("Colours", &["c", "c", "c", "c"]),
    (
        "Layouts and measures in colour",
        &["c", "L", "L", "L", "L", "a", "a", "a", "c", "c", "c"],
    ),
    ("Find", &["/", "e", "1", "\t", "j", ESC]),
    ("Largest, rebuildable", &["T", "j", "R", "R"]),
    ("Tabs", &[">", ">", ">", "<", "<", ESC]),
    ("Mark", &[" ", " "]),
];
const WITH_MARKS: &[Journey] = &[
    ("Mark all", &["A", "A"]),
    ("The list of marks", &["M", "j", "\x1b[F", "M"]),
];
const IN_COMPARISON: &[Journey] = &[("Facets", &["g", "g", "g"])];
const ON_DISK: &[Journey] = &[("The remove dialog", &["d", "j", "\r"])];

pub fn run() {
    let snapshot = trees::snapshot(10 * MILLION);
    let mut session = open(&["-f", &snapshot]).0;
    settle(session.wait_for_scan());
    time("Ten million entries", &mut session, ANYWHERE);

    // The directory of a million files is the smallest.
    settle(
        session
            .send("\x1b[F\rA")
            .wait_for_line(0, "1,000,000 marked"),
    );
    time(
        "In a directory of a million, all marked",
        &mut session,
        &[&ANYWHERE[1..], WITH_MARKS].concat(),
    );

    let older = trees::snapshot(9 * MILLION);
    let mut session = open(&["-f", &snapshot, "--compare", &older]).0;
    session.wait_for_line(0, "reading").wait_for_scan();
    // Few names of the two snapshots match, so comparing them outlasts the deadline of a wait.
    while !session.line(0).contains("grew") {
        assert!(session.child.try_wait().unwrap().is_none());
        session.read();
        session.parse();
    }
    settle(&mut session);
    time(
        "Ten million against nine",
        &mut session,
        &[&ANYWHERE[..4], IN_COMPARISON].concat(),
    );

    let mut session = open(&[&trees::tree(Shape::Flat, MILLION)]).0;
    settle(
        session
            .wait_for_scan()
            .send("\rA")
            .wait_for_line(0, "marked"),
    );
    time("The same on disk", &mut session, ON_DISK);
}

fn wait_for_work(session: &mut Session) {
    let signs = [
        "searching",
        "colouring",
        "sorting",
        "comparing",
        "Listing what",
        "Counting what",
    ];
    session.wait_until("the work", |session| {
        !signs.iter().any(|sign| session.text().contains(sign))
    });
}

/// Also takes in the frames that follow, so that none is taken for the next key's.
pub fn settle(session: &mut Session) -> &mut Session {
    wait_for_work(session);
    while session.read() {}
    session.parse();
    session
}

fn time(title: &str, session: &mut Session, journeys: &[Journey]) {
    table(&[
        title,
        "slowest key's frame, ms: median",
        "most",
        "its work is done, ms",
    ]);
    let mut all = Vec::new();
    for (name, keys) in journeys {
        let mut frames = vec![Vec::new(); keys.len()];
        let mut work: f64 = 0.0;
        for _ in 0..ROUNDS {
            for (key, frames) in keys.iter().zip(&mut frames) {
                let start = Instant::now();
                frames.push(press(session, key));
                wait_for_work(session);
                work = work.max(milliseconds(start, Instant::now()));
                settle(session);
            }
        }
        let slowest = frames
            .iter()
            .map(|frames| median(frames.clone()))
            .fold(0.0, f64::max);
        let most = frames.iter().flatten().copied().fold(0.0, f64::max);
        println!("| {name} | {slowest:.1} | {most:.1} | {work:.0} |");
        all.extend(frames.into_iter().flatten());
    }
    let met = all.iter().filter(|&&frame| frame <= TARGET).count();
    println!(
        "\nWithin the target of {TARGET} ms: {met} of {}\n",
        all.len()
    );
}

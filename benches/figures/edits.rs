//! The keys that change a tree of ten million entries on the disk: the time to their frame, and to
//! the frames of the keys that follow while their work goes on.
//!
//! It removes only a directory that it has just made in its own tree.

use std::{
    fs,
    time::{Duration, Instant},
};

use crate::{
    interface::{memory, open, press, toggle_help},
    keys::{TARGET, settle},
    median, percentile,
    session::Session,
    table,
    trees::{self, MILLION, Shape},
};

const ROUNDS: usize = 2;
/// Keys follow for at least this long, and until no scan or removal runs.
const SHORTEST_WORK: Duration = Duration::from_secs(2);
const VICTIM: &str = "victim-of-the-benchmark";

#[derive(Default)]
struct Times {
    own: Vec<f64>,
    following: Vec<f64>,
}

pub fn run() {
    let tree = trees::tree(Shape::Mixed, 10 * MILLION);
    let victim = format!("{tree}/{VICTIM}");
    _ = fs::remove_dir_all(&victim);
    let mut session = open(&[&tree]).0;
    settle(wait_long_for_scan(&mut session));
    let resident = memory(&session, "VmRSS");
    table(&[
        "Ten million entries on disk",
        "its frame, ms: most",
        "the keys meanwhile: median",
        "99th percentile",
        "most",
    ]);
    for (entries, size) in [(100, "100"), (100_000, "100,000")] {
        let mut rows: [Times; 5] = Default::default();
        for _ in 0..ROUNDS {
            trees::fill(victim.clone().into(), Shape::Mixed, entries);
            let [all, part, trash, undo, delete] = &mut rows;
            time(session.send("\x1b[H"), "r", all);
            select_victim(&mut session)
                .send("\r")
                .wait_for_line(0, VICTIM);
            time(settle(&mut session), "r", part);
            session
                .send("\x1b")
                .wait_until("the way back", |session| !session.line(0).contains(VICTIM));
            time(ask(select_victim(&mut session)), "t", trash);
            time(&mut session, "U", undo);
            time(ask(select_victim(&mut session)), "y", delete);
            assert!(!fs::exists(&victim).unwrap());
        }
        let names = [
            "`r` on all".to_owned(),
            format!("`r` on {size}"),
            format!("`t` on {size}"),
            format!("`U` of {size}"),
            format!("Deleting {size}"),
        ];
        for (name, times) in names.iter().zip(rows) {
            let [own, most] =
                [&times.own, &times.following].map(|all| percentile(all.clone(), 100));
            let high = percentile(times.following.clone(), 99);
            let late = times
                .following
                .iter()
                .filter(|&&time| time > TARGET)
                .count();
            let keys = times.following.len();
            println!(
                "| {name} | {own:.1} | {:.1} | {high:.1} | {most:.1} ({late} of {keys} late) |",
                median(times.following)
            );
        }
    }
    println!(
        "\nResident after the scan: {resident:.0} MiB. Peak: {:.0} MiB",
        memory(&session, "VmHWM")
    );
}

fn wait_long_for_scan(session: &mut Session) -> &mut Session {
    session.wait_for_line(0, "scanning");
    while session.line(0).contains("scanning") {
        session.read();
        session.parse();
    }
    session
}

fn select_victim(session: &mut Session) -> &mut Session {
    session.send(&format!("/{VICTIM}")).wait_for("1 match");
    settle(session.send("\r").wait_for_line(-1, "zoom"))
}

/// The dialog must be about the victim and nothing else.
fn ask(session: &mut Session) -> &mut Session {
    session
        .send("d")
        .wait_for("Remove 1 entry?")
        .wait_for(&format!("Mixed-10000000/{VICTIM}/"));
    settle(session.wait_for("delete for good"))
}

/// The keys that follow open and close the help, which changes the screen whatever it shows.
fn time(session: &mut Session, key: &str, times: &mut Times) {
    settle(session);
    times.own.push(press(session, key));
    let start = Instant::now();
    while start.elapsed() < SHORTEST_WORK || is_working(session) {
        for _ in 0..2 {
            session.read();
            session.parse();
            times.following.push(toggle_help(session));
        }
    }
    settle(session);
}

fn is_working(session: &Session) -> bool {
    session.line(0).contains("scanning") || session.line(-2).contains("Esc stops")
}

//! Scanning, against the floor and the peers.

use std::{env, fs, path::Path, time::Instant};

use crate::{
    ORTHODU, SCRATCH, median,
    race::{install_peers, measure, race},
    session::Session,
    trees,
};

const DROP_CACHES: &str = "/proc/sys/vm/drop_caches";

pub fn warm() {
    against_peers(&trees::million(), 7, || ());
}

pub fn cold() {
    if fs::write(DROP_CACHES, "3").is_err() {
        return println!("skipped: emptying the cache needs root");
    }
    against_peers("/usr", 5, || {
        rustix::fs::sync();
        fs::write(DROP_CACHES, "3").unwrap();
    });
}

fn against_peers(dir: &str, rounds: usize, before_each: impl Fn()) {
    install_peers();
    let this = env::current_exe().unwrap();
    let runners = [
        ("floor", vec![this.to_str().unwrap(), "floor", dir]),
        ("orthodu", vec![ORTHODU, "--print", dir]),
        ("diskus", vec!["diskus", dir]),
        ("parallel-disk-usage", vec!["pdu", dir]),
        ("GNU du", vec!["du", "-s", dir]),
        ("dust", vec!["dust", "--no-progress", dir]),
        ("dua", vec!["dua", dir]),
        ("gdu", vec!["gdu", "--non-interactive", "--no-progress", dir]),
        ("ncdu", vec!["ncdu", "-0", "-o", "/dev/null", dir]),
    ];
    race(&runners, rounds, before_each);
}

/// Importing and comparing, against ncdu's import and a scan.
pub fn snapshots() {
    install_peers();
    let (dir, file) = (trees::million(), format!("{SCRATCH}/snapshot.json"));
    measure(&[ORTHODU, "--export", &file, &dir]);
    let runners = [
        ("orthodu -f", vec![ORTHODU, "-s", "-f", &file]),
        ("ncdu -f", vec!["ncdu", "-0", "-f", &file, "-o", "/dev/null"]),
        ("orthodu, scanning", vec![ORTHODU, "-s", &dir]),
        ("orthodu --compare", vec![ORTHODU, "-s", "--compare", &file, &dir]),
    ];
    race(&runners, 5, || ());

    // With -o, ncdu converts without building its tree, so the time to the first screen is measured too.
    let first_screen = |words: &[&str], sign: &str| {
        let (start, environment) =
            (Instant::now(), [("TERM", "xterm".to_owned()), ("PATH", env::var("PATH").unwrap())]);
        Session::start(words, Path::new("/"), &environment, [120, 40])
            .wait_for(sign)
            .wait_until("the end", |session| !session.text().contains("scanning"));
        start.elapsed().as_secs_f64()
    };
    let round = |_| {
        first_screen(&["ncdu", "-0", "-f", &file], "Total disk usage")
            / first_screen(&[ORTHODU, "-f", &file], "on disk")
    };
    println!("\nUntil the whole tree is on the screen, ncdu takes {:.2} times as long", median((0..5).map(round)));
}

//! Scanning, against the floor and the peers.

use std::{
    env,
    fs::{self, File},
    io::{BufRead, BufReader, BufWriter, Write},
    path::Path,
    time::Instant,
};

use crate::{
    ORTHODU, SCRATCH,
    race::{install, measure, race},
    session::Session,
    spread, trees,
};

const DROP_CACHES: &str = "/proc/sys/vm/drop_caches";

pub fn warm() {
    against_peers(&trees::million(), 7, || ());
}

pub fn cold() {
    if !can_drop_caches() {
        return println!("skipped: emptying the cache needs root");
    }
    against_peers("/usr", 5, drop_caches);
}

pub fn can_drop_caches() -> bool {
    File::options().write(true).open(DROP_CACHES).is_ok()
}

pub fn drop_caches() {
    rustix::fs::sync();
    fs::write(DROP_CACHES, "3").unwrap();
}

fn against_peers(dir: &str, rounds: usize, before_each: impl Fn()) {
    let this = env::current_exe().unwrap();
    let runners = [
        ("floor", vec![this.to_str().unwrap(), "floor", dir]),
        ("orthodu", vec![ORTHODU, "--print", dir]),
        ("diskus", vec!["diskus", dir]),
        ("parallel-disk-usage", vec!["pdu", dir]),
        ("GNU du", vec!["du", "-s", dir]),
        ("dust", vec!["dust", "--no-progress", dir]),
        ("dua", vec!["dua", dir]),
        (
            "gdu",
            vec!["gdu", "--non-interactive", "--no-progress", dir],
        ),
        ("ncdu", vec!["ncdu", "-0", "-o", "/dev/null", dir]),
    ];
    race(&runners, rounds, before_each);
}

/// Importing and comparing, against ncdu's import and a scan.
pub fn snapshots() {
    install("ncdu");
    let dir = trees::million();
    let file = format!("{SCRATCH}/snapshot.json");
    measure(&[ORTHODU, "--export", &file, &dir]);
    let of_ncdu = format!("{SCRATCH}/ncdu.json");
    measure(&["ncdu", "-0", "-e", "-o", &of_ncdu, &dir]);
    for (writer, file) in [("orthodu", &file), ("ncdu -e", &of_ncdu)] {
        println!("Written by {writer}:\n");
        let ncdu = vec!["ncdu", "-0", "-f", file, "-o", "/dev/null"];
        race(
            &[
                ("orthodu -f", vec![ORTHODU, "-s", "-f", file]),
                ("ncdu -f", ncdu),
            ],
            9,
            || (),
        );
        println!();
    }
    let [tenth, all] = [10, 1].map(|step| changed(&file, step));
    // The files are sparse, so it is their lengths that change.
    let compare = |old| vec![ORTHODU, "-sA", "--compare", old, &dir];
    let runners = [
        ("scanning", vec![ORTHODU, "-s", &dir]),
        ("comparing, nothing changed", compare(&file)),
        ("comparing, every tenth file changed", compare(&tenth)),
        ("comparing, every file changed", compare(&all)),
    ];
    race(&runners, 5, || ());

    // With -o, ncdu converts without building its tree, so the time to the first screen is measured
    // too.
    let first_screen = |words: &[&str], sign: &str| {
        let start = Instant::now();
        let environment = [
            ("TERM", "xterm".to_owned()),
            ("PATH", env::var("PATH").unwrap()),
        ];
        Session::start(words, Path::new("/"), &environment, [120, 40])
            .wait_for(sign)
            .wait_until("the end", |session| !session.text().contains("reading"));
        start.elapsed().as_secs_f64()
    };
    let round = |_| {
        first_screen(&["ncdu", "-0", "-f", &file], "Total disk usage")
            / first_screen(&[ORTHODU, "-f", &file], "on disk")
    };
    let ratios = Vec::from_iter((0..5).map(round));
    println!(
        "\nUntil the whole tree is on the screen, ncdu takes {} times as long",
        spread(ratios.into_iter())
    );
}

/// A copy of a snapshot in which every so many entries have another size.
fn changed(file: &str, step: usize) -> String {
    let copy = format!("{SCRATCH}/changed-{step}.json");
    let mut out = BufWriter::new(File::create(&copy).unwrap());
    for (index, line) in BufReader::new(File::open(file).unwrap())
        .lines()
        .map(Result::unwrap)
        .enumerate()
    {
        writeln!(
            out,
            "{}",
            if index % step == 0 {
                line.replace(r#""asize":"#, r#""asize":1"#)
            } else {
                line
            }
        )
        .unwrap();
    }
    copy
}

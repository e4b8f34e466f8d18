//! Deleting 200,000 files from the interface, beside `rm -rf`. All of it happens in a temporary
//! directory.

use std::{fs, path::Path, time::Instant};

use crate::{
    ORTHODU, SCRATCH,
    race::measure,
    session::Session,
    spread, table,
    trees::{self, Shape},
};

const FILES: usize = 200_000;
const ROUNDS: usize = 5;

type Fill = fn(&Path);

const TREES: [(&str, Fill); 3] = [
    ("Like a developer's disk", |dir| {
        // A tenth of its entries are directories.
        trees::fill(dir.into(), Shape::Mixed, FILES * 10 / 9)
    }),
    ("One directory", |dir| {
        trees::fill(dir.into(), Shape::Flat, FILES)
    }),
    ("2,000 directories, with 1 KiB in each file", fill_with_data),
];

pub fn run() {
    table(&["tree", "rm -rf, seconds", "orthodu", "× rm -rf"]);
    for (name, fill) in TREES {
        let rounds: Vec<_> = (0..ROUNDS)
            .map(|_| (time(fill, with_rm), time(fill, with_orthodu)))
            .collect();
        let rm = spread(rounds.iter().map(|round| round.0));
        let orthodu = spread(rounds.iter().map(|round| round.1));
        let ratio = spread(rounds.iter().map(|round| round.1 / round.0));
        println!("| {name} | {rm} | {orthodu} | {ratio} |");
    }
}

fn fill_with_data(root: &Path) {
    for number in 0..FILES {
        let dir = root.join((number / 100).to_string());
        if number % 100 == 0 {
            fs::create_dir_all(&dir).unwrap();
        }
        fs::write(dir.join(number.to_string()), [b'x'; 1024]).unwrap();
    }
}

/// `delete` gets a directory that holds `tree/old`, and tells how many seconds it took over `old`.
fn time(fill: Fill, delete: fn(&Path) -> f64) -> f64 {
    let home = tempfile::tempdir_in(SCRATCH).unwrap();
    let old = home.path().join("tree/old");
    fill(&old);
    fs::write(home.path().join("tree/keep"), "").unwrap();
    measure(&["sync"]);
    let seconds = delete(home.path());
    assert!(!old.exists() && home.path().join("tree/keep").exists());
    seconds
}

fn with_rm(home: &Path) -> f64 {
    measure(&["rm", "-rf", home.join("tree/old").to_str().unwrap()]).0
}

/// From the key that opens the dialog to the frame that gives the result.
fn with_orthodu(home: &Path) -> f64 {
    let environment = [
        ("TERM", "xterm-256color".to_owned()),
        ("HOME", home.display().to_string()),
    ];
    let words = [ORTHODU, "--view", "list", "tree"];
    let mut session = Session::start(&words, home, &environment, [80, 24]);
    session.wait_for_scan().wait_for_line(-2, "old/");
    let start = Instant::now();
    session.send("dy").wait_for("Deleted 1 entry");
    start.elapsed().as_secs_f64()
}

//! The time from `R` or `D` to a list with all its verdicts.

use std::{fs, os::unix::fs::symlink, path::Path, time::Instant};

use crate::{
    SCRATCH,
    interface::{milliseconds, open, row},
    table, trees,
};

const ROUNDS: usize = 7;
const PROJECTS: usize = 500;

pub fn run() {
    table(&["milliseconds", "median", "95th percentile", "most"]);
    for (name, key, dir, answer) in [
        (
            "`R` on a million entries",
            "R",
            trees::million(),
            "No build output",
        ),
        ("`R` on a million in 500 projects", "R", projects(), " safe"),
        ("`D` on `/usr`", "D", "/usr".into(), " safe"),
    ] {
        let time = |_| {
            let mut session = open(&["-r", &dir]).0;
            session.wait_for_scan();
            let start = Instant::now();
            session.send(key).wait_for_line(2, answer);
            milliseconds(start, Instant::now())
        };
        row(name, &Vec::from_iter((0..ROUNDS).map(time)));
    }
}

/// Checkouts of 2,000 entries each, with all that has to be read for a verdict.
fn projects() -> String {
    let root = format!("{SCRATCH}/projects");
    if !Path::new(&root).exists() {
        eprintln!("making {root}");
        let draft = format!("{root}.draft");
        _ = fs::remove_dir_all(&draft);
        (0..PROJECTS).for_each(|number| project(&Path::new(&draft).join(number.to_string())));
        fs::rename(draft, &root).unwrap();
    }
    root
}

fn project(dir: &Path) {
    let write = |name: &str, text: &str| {
        let path = dir.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    write(".git/HEAD", "");
    write("package.json", "");
    // No two projects have the same rules.
    let own_rules = (0..20).map(|rule| format!("/out{rule}/*.{}\n", dir.display()));
    write(
        ".gitignore",
        &(String::from_iter(own_rules) + "node_modules\n*.py[cod]\n"),
    );

    let mut lock = String::new();
    write("node_modules/.bin/.keep", "");
    for package in 100..180 {
        lock += &format!("\"node_modules/p{package}\": {{{:400}}}\n", "");
        (0..20).for_each(|file| write(&format!("node_modules/p{package}/{file}.js"), ""));
        let command = dir.join(format!("node_modules/.bin/p{package}"));
        symlink(format!("../p{package}/0.js"), command).unwrap();
    }
    write("package-lock.json", &lock);

    for module in 0..10 {
        for file in 0..10 {
            write(&format!("src/{module}/{file}.py"), "");
            write(&format!("src/{module}/__pycache__/{file}.pyc"), "");
        }
        for link in 0..2 {
            symlink("../0/0.py", dir.join(format!("src/{module}/link{link}"))).unwrap();
        }
    }
}

//! Scanning, against the floor and the peers.

use std::{env, fs};

use crate::{
    ORTHODU,
    race::{install_peers, race},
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

//! `--physical` against compsize and `btrfs filesystem du`, on images in a private mount namespace.

use std::fs;

use crate::{
    ORTHODU,
    direct::{mounted, run_in_namespace, shell},
    race::race,
};

/// The word that makes this program run [`in_namespace`].
pub const IN_NAMESPACE: &str = "physical-in-namespace";

pub fn run() {
    run_in_namespace(IN_NAMESPACE);
}

pub fn in_namespace() {
    shell("command -v compsize >/dev/null || apt-get install -y btrfs-compsize");
    let dir = mounted("clones", "btrfs", fill);
    let [live, all] = ["live", ""].map(|part| format!("{dir}/{part}"));
    println!("100,000 files, of which half are reflinks:\n");
    let runners = |dir| {
        [
            ("--physical", vec![ORTHODU, "--physical", "-s", dir]),
            ("without the flag", vec![ORTHODU, "-s", dir]),
            ("compsize", vec!["compsize", dir]),
            ("btrfs filesystem du", vec!["btrfs", "fi", "du", "-s", dir]),
        ]
    };
    race(&runners(&live), 7, || ());
    println!("\nWith nine snapshots, so a million files with a shared extent each:\n");
    race(&runners(&all)[..3], 3, || ());
}

fn fill(dir: &str) {
    shell(&format!("btrfs -q subvolume create '{dir}/live'"));
    let mut random = fastrand::Rng::with_seed(1);
    for file in 0..50_000 {
        let parent = format!("{dir}/live/first/{}", file / 20);
        fs::create_dir_all(&parent).unwrap();
        fs::write(
            format!("{parent}/{file}"),
            vec![1; random.usize(4096..30_000)],
        )
        .unwrap();
    }
    shell(&format!(
        "cd '{dir}'; sync -f .; cp -a --reflink=always live/first live/second
        for n in $(seq 9); do btrfs -q subvolume snapshot -r live snapshot$n; done"
    ));
}

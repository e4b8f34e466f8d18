//! `--direct` against the floor and the walk, on images of ext4 in a private mount namespace.

use std::{env, fs, path::Path, process::Command};

use crate::{
    ORTHODU, SCRATCH,
    race::race,
    scan::{can_drop_caches, drop_caches},
    trees::{self, MILLION, Shape},
};

/// The word that makes this program run [`in_namespace`].
pub const IN_NAMESPACE: &str = "direct-in-namespace";

pub fn run() {
    run_in_namespace(IN_NAMESPACE);
}

/// Runs this program again with a word, where it may mount.
pub fn run_in_namespace(word: &str) {
    if !can_drop_caches() {
        return println!("skipped: mounting an image needs root");
    }
    let mut unshare = Command::new("unshare");
    unshare.args(["--mount", "--propagation", "private"]);
    unshare.arg(env::current_exe().unwrap()).arg(word);
    assert!(unshare.status().unwrap().success());
}

pub fn in_namespace() {
    let million = mounted("million", "ext4", |dir| {
        trees::fill(dir.into(), Shape::Mixed, MILLION)
    });
    compare("A million entries", &million);
    let usr = mounted("usr", "ext4", |dir| shell(&format!("cp -a /usr/. '{dir}'")));
    compare("A copy of /usr", &usr);
}

fn compare(title: &str, dir: &str) {
    let this = env::current_exe().unwrap();
    let runners = [
        ("floor", vec![this.to_str().unwrap(), "floor", dir]),
        ("the walk", vec![ORTHODU, "--print", dir]),
        ("--direct", vec![ORTHODU, "--direct", "--print", dir]),
    ];
    println!("{title}, warm:\n");
    race(&runners, 7, || ());
    println!("\n{title}, cold:\n");
    race(&[runners[1].clone(), runners[2].clone()], 3, drop_caches);
    println!();
}

/// Mounts an image, which is made on first use, and returns where.
pub fn mounted(name: &str, kind: &str, fill: impl Fn(&str)) -> String {
    let image = format!("{SCRATCH}/{name}.{kind}");
    let dir = format!("{SCRATCH}/{name}.{kind}.mount");
    fs::create_dir_all(&dir).unwrap();
    if !Path::new(&image).exists() {
        eprintln!("making {image}");
        let draft = format!("'{image}.draft'");
        shell(&format!(
            "rm -f {draft}; truncate -s 24G {draft}; mkfs.{kind} -q {draft}
                mount -o loop {draft} '{dir}'"
        ));
        fill(&dir);
        // The kernel is asked about all that changed in the second of the mount.
        shell(&format!("umount '{dir}'; sleep 2; mv {draft} '{image}'"));
    }
    shell(&format!("mount -o loop '{image}' '{dir}'"));
    dir
}

pub fn shell(script: &str) {
    assert!(
        Command::new("sh")
            .args(["-ec", script])
            .status()
            .unwrap()
            .success()
    );
}

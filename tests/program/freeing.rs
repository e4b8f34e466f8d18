//! What the dialog promises and what is said to be freed, against `df`, on seeded trees.

use fastrand::Rng;
use regex::Regex;

use crate::support::{
    Sandbox,
    mounts::{BTRFS, EXT4, XFS},
};

const ROUNDS: u64 = 6;
const MIB: i64 = 1 << 20;

/// A script that fills `go` and `stay` with files, links and copies, and the files that are to be
/// held open.
fn random_tree(random: &mut Rng, lower_files: &[&str]) -> (String, Vec<String>) {
    let mut script = String::from("cd tree; mkdir -p go/in stay\n");
    let mut files: Vec<String> = lower_files.iter().map(|&file| file.into()).collect();
    let mut open = Vec::new();
    for number in 0..14 {
        let path = format!(
            "{}/{number}",
            random.choice(["go", "go/in", "go/in", "stay"]).unwrap()
        );
        let blocks = random.u32(100..2000);
        let fill = format!("dd status=none if=/dev/urandom of={path} bs=4K conv=notrunc");
        script += &match (random.u8(..6), random.choice(&files)) {
            (0, Some(other)) => format!("ln {other} {path}\n"),
            (1, Some(other)) => format!("cp --reflink=auto {other} {path}\n"),
            (2, Some(other)) => {
                format!("cp --reflink=auto {other} {path}; {fill} count=50 seek=20\n")
            }
            _ => format!("{fill} count={blocks}\n"),
        };
        if random.u8(..7) == 0 {
            open.push(format!("tree/{path}"));
        }
        files.push(path);
    }
    (script, open)
}

/// The least and the most that the dialog promises.
fn promise(text: &str) -> (i64, i64) {
    let sentence = Regex::new(r"frees (?:at least (\d+) and )?(at most )?(\d+|nothing)").unwrap();
    let found = sentence
        .captures(text)
        .unwrap_or_else(|| panic!("no promise in:\n{text}"));
    let most = found[3].parse().unwrap_or(0);
    match (found.get(1), found.get(2)) {
        (Some(least), _) => (least.as_str().parse().unwrap(), most),
        (None, Some(_)) => (0, most),
        (None, None) => (most, most),
    }
}

/// Tells in how many rounds the promise was one figure.
fn check(make: impl Fn() -> Option<Sandbox>, lower_files: &[&str]) -> Option<u64> {
    let mut exact = 0;
    for seed in 0..ROUNDS {
        let sandbox = make()?;
        let (script, open) = random_tree(&mut Rng::with_seed(seed), lower_files);
        sandbox.shell(&script).ok();
        let _programs = Vec::from_iter(open.iter().map(|file| sandbox.hold_open(file)));
        let staying = sandbox.listing("tree/stay");
        let is_root = seed % 2 == 0;
        if !is_root {
            sandbox.give_away();
        }
        let args = "--bytes --view list tree";
        let mut session = if is_root {
            sandbox.open(args)
        } else {
            sandbox.open_without_root(args)
        };
        let before = sandbox.used();
        session
            .send("n")
            .wait_for("name")
            .send("\x1b[H")
            .wait_for_line(-2, " go/");
        let dialog = session.send("d").wait_for("items frees").text();
        session.send("y").wait_for("Deleted 1 entry");
        let status = session.line(-2);
        let freed = freed_in(&status);
        let came_back = before - sandbox.used();

        let (least, most) = promise(&dialog);
        let slack = MIB.max(came_back / 20);
        let report =
            format!("seed {seed}: {came_back} came back, {freed} freed\n{dialog}\n{script}");
        assert!(
            least - slack <= came_back && came_back <= most + slack,
            "{report}"
        );
        assert!(
            came_back - slack <= freed && freed <= came_back.max(0),
            "{report}"
        );
        assert_eq!(sandbox.shell("ls tree").ok(), "stay\n");
        assert_eq!(sandbox.listing("tree/stay"), staying);
        exact += u64::from(least == most);
    }
    Some(exact)
}

#[test]
fn on_ext4_the_promise_is_one_figure_and_is_kept() {
    assert!(check(|| Sandbox::on(EXT4), &[]).is_none_or(|exact| exact == ROUNDS));
}

#[test]
fn on_an_overlay_the_promise_is_one_figure_and_is_kept() {
    let fill = "mkdir go stay; for file in go/a go/b stay/c; do head -c 5M /dev/urandom >$file
        done; chown -R 65534:65534 .";
    let exact = check(|| Sandbox::on_overlay(fill), &["go/a", "stay/c"]);
    assert!(exact.is_none_or(|exact| exact == ROUNDS));
}

#[test]
fn on_xfs_the_promise_is_kept() {
    check(|| Sandbox::on(XFS), &[]);
}

#[test]
fn on_btrfs_the_promise_is_kept() {
    check(|| Sandbox::on(BTRFS), &[]);
}

#[test]
fn without_root_compressed_files_are_promised_as_a_bound() {
    let Some(sandbox) = Sandbox::on(BTRFS) else {
        return;
    };
    sandbox
        .shell("mount -o remount,compress=zstd tree; yes | head -c 32M >tree/text")
        .ok();
    sandbox.give_away();
    let mut session = sandbox.open_without_root("tree");
    session
        .send("d")
        .wait_for("frees at most 32 MiB")
        .wait_for("is compressed");
    let status = session.send("y").wait_for("Deleted 1 entry").line(-2);
    assert!(status.contains("freed 1."), "{status}");
}

fn freed_in(status: &str) -> i64 {
    let found = Regex::new(r"freed (\d+)").unwrap().captures(status);
    found.unwrap()[1].parse().unwrap()
}

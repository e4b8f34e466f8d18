//! `--physical`, and sharing the blocks of duplicates, on real btrfs and XFS.

use std::{
    collections::{BTreeMap, HashSet},
    fmt::Write,
};

use fastrand::Rng;

use crate::support::{
    AS_NOBODY, Sandbox, has,
    mounts::{BTRFS, EXT4, XFS},
};

const CLONE: &str = "cp --reflink=always";

fn filled(mkfs: &str, script: &str) -> Option<Sandbox> {
    let sandbox = Sandbox::on(mkfs)?;
    let noise = "noise() { head -c $1 /dev/urandom; }";
    sandbox.shell(&format!("{noise}; cd tree; {script}")).ok();
    Some(sandbox)
}

fn total(sandbox: &Sandbox, args: &str) -> i64 {
    let out = sandbox.run(&format!("-s --bytes {args}")).ok();
    out.split('\t').next().unwrap().parse().unwrap()
}

fn sizes(sandbox: &Sandbox, args: &str) -> BTreeMap<String, u64> {
    let out = sandbox.run(&format!("--physical --bytes {args}")).ok();
    let lines = out.lines().map(|line| line.split_once('\t').unwrap());
    let pair = |(size, path): (&str, &str)| (path.to_owned(), size.parse().unwrap());
    lines.map(pair).collect()
}

#[track_caller]
fn assert_near(found: i64, expected: i64) {
    assert!(
        (found - expected).abs() <= expected * 3 / 100,
        "{found} for {expected}"
    );
}

/// Reflinks, a copy that is rewritten in part, a hard link, a sparse file and small ones.
const COPIES: &str = "mkdir a b; noise 20M >a/video; seq 2000000 >a/text; sync -f .
    cp --reflink=always a/* b; ln a/video a/link; truncate -s 1G a/sparse
    noise 3M | dd of=b/video bs=1M seek=5 conv=notrunc iflag=fullblock status=none
    for n in $(seq 200); do seq $((n * 9)) >a/small$n; done";

#[test]
fn the_total_on_btrfs_is_that_of_compsize() {
    let script = format!(
        "mount -o remount,compress=zstd .; btrfs -q subvolume create live; (cd live; {COPIES})
        for n in $(seq 20); do btrfs -q subvolume snapshot -r live .snapshot$n
            noise 200K | dd of=live/a/video bs=200K seek=$n conv=notrunc status=none
            seq $n 99999 >live/b/log; done
        btrfs -q subvolume create other; {CLONE} live/a/text other; noise 1M >other/own"
    );
    let Some(sandbox) = filled(BTRFS, &script).filter(|_| has("compsize", "command -v compsize"))
    else {
        return;
    };
    let found = total(&sandbox, "--physical tree");
    let compsize = sandbox
        .shell("compsize -b tree | awk '/^TOTAL/ {print $3}'")
        .ok();
    assert_near(found, compsize.trim().parse().unwrap());
    assert!(total(&sandbox, "tree") > 20 * found);

    let all = sizes(&sandbox, "-sd9 tree");
    for threads in [1, 2, 7] {
        assert_eq!(sizes(&sandbox, &format!("-sd9 -t{threads} tree")), all);
    }
    // The snapshots come first in byte order.
    assert_eq!(
        all["tree/live"] as i64,
        total(&sandbox, "--physical tree/live")
    );
    assert_eq!(all["tree/other"], 1 << 20);

    let scan = format!("{AS_NOBODY} ./copy --physical -s --bytes tree/live tree/.snap*");
    let ran = sandbox.shell(&format!(
        r#"cp "$ORTHODU" copy; {scan} | cut -f1 | head -1"#
    ));
    assert!(
        ran.err
            .contains("compressed data counts at its full length"),
        "{ran:?}"
    );
    // The video, what is rewritten of its copy, the text, the log, and the small files.
    let expected = (27 << 20) + 14_900_000 + 590_000 + 950_000;
    assert_near(ran.ok().trim().parse().unwrap(), expected);
}

#[test]
fn the_total_on_xfs_is_what_df_gained() {
    let Some(sandbox) = Sandbox::on(XFS) else {
        return;
    };
    let before = sandbox.used();
    let noise = "noise() { head -c $1 /dev/urandom; }";
    sandbox.shell(&format!("{noise}; cd tree; {COPIES}")).ok();
    let gained = sandbox.used() - before;
    assert_near(total(&sandbox, "--physical tree"), gained);
}

/// Each file is a list of pieces. A piece is written and synced alone, so it is one extent.
#[test]
fn in_random_trees_of_clones_each_piece_counts_at_its_first_path() {
    const PIECE: u64 = 64 << 10;
    for (seed, mkfs) in [(1, BTRFS), (2, XFS), (3, BTRFS)] {
        let mut random = Rng::with_seed(seed);
        let mut files: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        let mut script = String::from("mkdir a a.b a/c\n");
        for step in 0..90 {
            let dir = random.choice(["", "a/", "a.b/", "a/c/"]).unwrap();
            let new = format!("{dir}{}", random.u16(..));
            let old = random.choice(files.keys()).cloned();
            match (random.u8(..5), old) {
                (0..2, Some(old)) => {
                    writeln!(script, "{CLONE} {old} {new}").unwrap();
                    files.insert(new, files[&old].clone());
                }
                (kind, old) => {
                    let path = old.filter(|_| kind > 2).unwrap_or(new);
                    let pieces = files.entry(path.clone()).or_default();
                    let at = random.usize(..=pieces.len());
                    pieces.resize(pieces.len().max(at + 1), 0);
                    pieces[at] = step;
                    let dd = format!("dd of={path} bs={PIECE} seek={at} conv=notrunc,fsync");
                    writeln!(script, "{dd} if=/dev/urandom count=1 status=none").unwrap();
                }
            }
        }
        let Some(sandbox) = filled(mkfs, &script) else {
            return;
        };
        // XFS gives back what it has set aside for further writes.
        sandbox.shell("umount tree; mount -o loop image tree").ok();
        let mut seen = HashSet::new();
        let mut expected = BTreeMap::new();
        for (path, pieces) in &files {
            let new = pieces.iter().filter(|&&piece| seen.insert(piece)).count() as u64;
            expected.extend((new > 0).then(|| (format!("tree/{path}"), new * PIECE)));
        }
        let mut found = sizes(&sandbox, "--top 1000 tree");
        found.retain(|_, size| *size > 0);
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn the_interface_offers_it_and_follows_removals_and_new_reflinks() {
    for mkfs in [BTRFS, XFS] {
        let script =
            format!("mkdir a b c; noise 90M >a/x; {CLONE} a/x b; {CLONE} a/x c; noise 10M >c/y");
        let Some(sandbox) = filled(mkfs, &script) else {
            return;
        };
        let mut session = sandbox.open("--view list tree");
        session.wait_for("compressed. P shows real sizes").send("P");
        session
            .wait_for_line(0, "100 MiB on disk")
            .wait_for_line(0, "physical");
        session.wait_until("a as the largest", |it| {
            it.text().contains("90 MiB") && it.line(-2).contains("a/")
        });
        session
            .send("\x1b[H")
            .send("i")
            .wait_for("90 MiB (94,371,840 bytes) with other")
            .send("i");
        session
            .send("d")
            .wait_for("frees nothing")
            .answer("y")
            .wait_for("Deleted 1 entry");
        session.send("\x1b[H").wait_for_line(-2, "b/  90 MiB");
        session.wait_for_line(0, "100 MiB on disk");

        sandbox.shell(&format!("{CLONE} tree/c/y tree/b/y")).ok();
        session
            .send("\r")
            .wait_for_line(0, "tree/b")
            .send("r")
            .wait_for_line(0, "100 MiB");
        session.send("\x1b").wait_until("both files in b", |it| {
            it.line(0).contains("tree  100 MiB") && !it.text().contains(" 10 MiB")
        });
    }
}

#[test]
fn a_user_without_root_is_told_once_that_it_is_an_estimate() {
    let Some(sandbox) = filled(BTRFS, "noise 1M >a") else {
        return;
    };
    sandbox.give_away();
    let mut session = sandbox.open_without_root("tree");
    session.send("P").wait_for("--physical is an estimate");
    session.send("r").wait_for("Scanned again");
}

#[test]
fn a_snapshot_records_it_and_unlike_ones_are_not_compared() {
    let Some(sandbox) = filled(XFS, &format!("noise 8M >a; {CLONE} a b")) else {
        return;
    };
    sandbox.run("--physical -o physical.json tree").ok();
    sandbox.run("-o plain.json tree").ok();
    assert_eq!(total(&sandbox, "-f physical.json"), 8 << 20);
    assert_eq!(total(&sandbox, "--physical tree/b"), 8 << 20);
    assert_eq!(total(&sandbox, "--physical --filter size>1M tree"), 8 << 20);
    assert!(sandbox.run("-p -f physical.json").ok().contains("physical"));
    sandbox
        .run("-s --physical --compare physical.json tree")
        .ok();
    for args in [
        "--compare physical.json tree",
        "--physical --compare plain.json tree",
        "--compare physical.json -f plain.json",
    ] {
        sandbox
            .run(&format!("-s {args}"))
            .is_refused_with("counted with --physical");
        let mut session = sandbox.session(&format!(r#"exec "$ORTHODU" {args}"#));
        assert_eq!(
            session
                .wait_for("counted with --physical")
                .wait_for_exit()
                .code(),
            Some(2)
        );
    }
}

#[test]
fn on_another_file_system_it_changes_nothing() {
    let Some(sandbox) = filled(EXT4, "noise 9999 >a; ln -s a b") else {
        return;
    };
    let export = |flag| sandbox.run(&format!("{flag} -o - tree")).ok();
    assert_eq!(
        export("--physical").split_once('\n').unwrap().1,
        export("").split_once('\n').unwrap().1
    );
    assert!(!export("--physical").contains("physical"));
}

/// `b.dat` shares its first 4 MiB with `a.dat` already. No row is safe.
const DUPLICATES: &str = "noise 20M >a.dat; sync -f .; cp --reflink=always a.dat b.dat
    dd if=a.dat of=b.dat bs=1M skip=4 seek=4 conv=notrunc status=none
    touch -d 2001-01-01 a.dat; touch -d 2002-02-02 b.dat; chown 7:8 b.dat; sync -f .";

#[test]
fn sharing_frees_what_the_dialog_said_and_keeps_every_file() {
    for (mkfs, flag) in [(BTRFS, ""), (XFS, "--physical")] {
        let Some(sandbox) = filled(mkfs, DUPLICATES) else {
            return;
        };
        let facts = || {
            sandbox
                .shell("cd tree; stat -c '%n %i %u %g %y %z' *; cksum *")
                .ok()
        };
        let (before, used) = (facts(), sandbox.used());
        let mut session = sandbox.open(&format!("{flag} tree"));
        session.send("D").wait_for("16 MiB wasted").send("j d");
        session
            .wait_for("That frees 16 MiB")
            .wait_for_line(-1, "s share")
            .send("s");
        session.wait_for("Shared the blocks of 1 file and freed 16 MiB");
        session.wait_for("No duplicates here");
        session.wait_for_line(0, if flag.is_empty() { "40 MiB" } else { "20 MiB" });
        assert_near(used - sandbox.used(), 16 << 20);
        assert_eq!(facts(), before);
    }
}

#[test]
fn compressed_duplicates_waste_and_free_what_they_take() {
    let script = "mount -o remount,compress=zstd .; seq -f 'row %g' 2000000 >a.dat
        cp --reflink=never a.dat b.dat; sync -f .";
    let Some(sandbox) = filled(BTRFS, script) else {
        return;
    };
    let stored = total(&sandbox, "--physical tree/b.dat");
    assert!(stored * 5 < total(&sandbox, "tree/b.dat"));
    let report = sandbox.run("--physical --duplicates --bytes tree").ok();
    assert!(report.starts_with(&format!("{stored}\t")), "{report}");

    let size = sandbox.run("-s --physical tree/b.dat").ok();
    let size = size.split('\t').next().unwrap();
    let mut session = sandbox.open("tree");
    session
        .send("D")
        .wait_for(&format!("{size} wasted"))
        .send("j d");
    session
        .wait_for(&format!("item frees {size}"))
        .wait_for(&format!("That frees {size}"));
}

#[test]
fn a_file_that_has_changed_is_not_shared() {
    let Some(sandbox) = filled(BTRFS, DUPLICATES) else {
        return;
    };
    let mut session = sandbox.open("tree");
    session
        .send("D")
        .wait_for("wasted")
        .send("j d")
        .wait_for_line(-1, "s share");
    let change = "echo new | dd of=tree/b.dat bs=1M seek=9 conv=notrunc status=none; cksum tree/*";
    let changed = sandbox.shell(change).ok();
    session
        .send("s")
        .wait_for("1 entry was not shared")
        .wait_for("has changed");
    assert_eq!(sandbox.shell("cksum tree/*").ok(), changed);
}

#[test]
fn sharing_is_not_offered_where_the_file_system_cannot() {
    for mkfs in [EXT4, "mkfs.xfs -q -m reflink=0 image"] {
        let Some(sandbox) = filled(mkfs, "noise 1M >a.dat; cp a.dat b.dat") else {
            return;
        };
        let mut session = sandbox.open("tree");
        session
            .send("D")
            .wait_for("wasted")
            .send("j d")
            .wait_for("frees 1.0 MiB");
        assert!(!session.text().contains("share"), "{}", session.text());
    }
}

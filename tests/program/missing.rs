//! Used space that a scan does not find, on real file systems.

use crate::support::{
    AS_NOBODY, Sandbox,
    mounts::{BTRFS, EXT4, XFS},
};

const MIB: i64 = 1 << 20;

/// The size in MiB of the first line of `--missing` that has this text, and that line.
fn cause(report: &str, text: &str) -> (i64, String) {
    let line = report.lines().find(|line| line.contains(text));
    let (size, cause) = line
        .unwrap_or_else(|| panic!("no {text} in {report}"))
        .split_once('\t')
        .unwrap();
    (size.parse::<i64>().unwrap() / MIB, cause.to_owned())
}

#[test]
fn each_cause_has_its_size_and_they_add_up_to_the_gap() {
    for mkfs in [EXT4, XFS, BTRFS] {
        let Some(sandbox) = Sandbox::on(mkfs) else {
            return;
        };
        let fill = "cd tree; mkdir data logs skip; fallocate -l 8M seen
            fallocate -l 40M logs/app.log
            fallocate -l 30M data/hidden; fallocate -l 20M skip/x; mount -t tmpfs none data
            fallocate -l 5M data/on-top";
        sandbox.shell(fill).ok();
        let holder = sandbox.hold_open("tree/logs/app.log");
        sandbox.shell("rm tree/logs/app.log").ok();
        let used = sandbox.used();
        let mounts = sandbox.shell("cat /proc/self/mountinfo").ok();

        let report = sandbox.run("--missing --bytes --exclude skip tree").ok();
        let (size, deleted) = cause(&report, "deleted but still open");
        assert_eq!(size, 40, "{mkfs}");
        assert!(
            deleted.contains(&format!(
                "tree/logs/app.log, in cat (process {})",
                holder.id()
            )),
            "{deleted}"
        );
        assert_eq!(cause(&report, "hidden under the mount").0, 30);
        assert_eq!(cause(&report, "left out of the scan: tree/skip").0, 20);
        let sizes = report
            .lines()
            .map(|line| line.split('\t').next().unwrap().parse::<i64>().unwrap());
        assert!(
            (sizes.sum::<i64>() - (used - 8 * MIB)).abs() < MIB,
            "{mkfs}: {report}"
        );
        assert_eq!(sandbox.shell("cat /proc/self/mountinfo").ok(), mounts);

        // The advice works.
        sandbox.shell(deleted.rsplit(": ").next().unwrap()).ok();
        assert!(used - sandbox.used() > 39 * MIB);
    }
}

#[test]
fn below_a_mount_point_and_without_root_it_says_what_it_cannot_see() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    let fill = "cd tree; mkdir -p part/locked data; fallocate -l 30M elsewhere
        fallocate -l 9M part/locked/x";
    sandbox.shell(fill).ok();
    sandbox.give_away();
    sandbox
        .shell("chmod 0 tree/part/locked; mount -t tmpfs none tree/data")
        .ok();
    let ran = sandbox.shell(&format!(
        r#"{AS_NOBODY} "$ORTHODU" --missing --bytes tree/part"#
    ));
    let (size, rest) = cause(&ran.out, "unexplained");
    assert_eq!((ran.status, size), (1, 39));
    for words in [
        "outside PATH",
        "1 unreadable entry",
        "under 1 mount point",
        "run as root",
    ] {
        assert!(rest.contains(words), "{rest}");
    }
    let mut session = sandbox.open("tree/part");
    let text = session
        .send("m")
        .wait_for("Outside /")
        .wait_for("tree/part, which")
        .text();
    assert!(
        !text.contains("PATH") && !text.contains("reserved"),
        "{text}"
    );
}

#[test]
fn a_large_gap_is_a_tile_that_opens_its_causes() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox
        .shell("fallocate -l 8M tree/seen; fallocate -l 90M tree/app.log")
        .ok();
    let holder = sandbox.hold_open("tree/app.log");
    sandbox.shell("rm tree/app.log").ok();
    let mut session = sandbox.open("tree");
    session
        .wait_for("m says why")
        .send("l")
        .wait_for_line(-2, "not found  90 MiB");
    session.send("d").wait_for("This is no file");
    session.send("\r").wait_for("Deleted but still open");
    drop(holder);
    session.send("qr").wait_until("the tile to go", |session| {
        !session.text().contains("says why")
    });
    assert_eq!(sandbox.listing("tree"), "seen");
}

#[test]
fn what_is_scanned_in_subvolumes_is_not_missing() {
    let Some(sandbox) = Sandbox::on(BTRFS) else {
        return;
    };
    sandbox
        .shell("btrfs subvolume create tree/sub; fallocate -l 60M tree/sub/x; sync -f tree")
        .ok();
    assert!(cause(&sandbox.run("--missing --bytes tree").ok(), "unexplained").0 < 10);
    assert_eq!(
        cause(&sandbox.run("--missing --bytes -x tree").ok(), "left out").0,
        60
    );
    assert!(!sandbox.run("-p tree/sub").ok().contains("not found"));
    assert!(
        cause(
            &sandbox.run("--missing --bytes tree/sub").ok(),
            "unexplained"
        )
        .0 < 10
    );
}

#[test]
fn running_out_of_inodes_is_said_with_the_measure_that_helps() {
    let Some(sandbox) = Sandbox::on("mkfs.ext4 -q -N 64 image") else {
        return;
    };
    sandbox
        .shell("mkdir tree/spool; cd tree/spool; touch $(seq 999) 2>/dev/null || true")
        .ok();
    assert!(
        sandbox
            .run("-p tree")
            .ok()
            .contains("run out of inodes. --inodes")
    );
    let mut session = sandbox.open("tree/spool");
    session
        .wait_for("run out of inodes. Press a twice")
        .wait_for_line(0, "but no inodes");
}

#[test]
fn files_without_blocks_are_said_with_the_measure_that_helps() {
    let Some(sandbox) = Sandbox::new("").with_namespace() else {
        return;
    };
    sandbox
        .shell("mount -t ramfs none tree; truncate -s 9M tree/a")
        .ok();
    assert!(
        sandbox
            .run("-p tree")
            .ok()
            .contains("reports no blocks here. -A")
    );
    sandbox
        .run("--missing tree")
        .is_refused_with("reports no blocks");
    sandbox
        .open("tree")
        .wait_for("reports no blocks here. Press a")
        .send("a")
        .wait_for("9.0 MiB");
}

#[test]
fn the_deleted_image_of_a_loop_device_is_named() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    let script = r#"head -c 40M /dev/zero >tree/disk.img; device=$(losetup -f --show tree/disk.img)
        trap 'losetup -d $device' EXIT; rm tree/disk.img; "$ORTHODU" --missing tree"#;
    let out = sandbox.shell(script).ok();
    assert!(out.starts_with("40 MiB\tdeleted but still open: "), "{out}");
    assert!(out.contains("disk.img, in the device loop"), "{out}");
}

//! The report `--duplicates`.

use std::{collections::BTreeSet, fs};

use crate::{
    counting::with_mounts,
    support::{Sandbox, has},
};

/// The paths of each set, whatever their order.
fn sets(report: &str) -> BTreeSet<BTreeSet<&str>> {
    let path = |line| str::rsplit(line, '\t').next().unwrap();
    let sets = report.split("\n\n").filter(|set| !set.is_empty());
    sets.map(|set| set.lines().map(path).collect()).collect()
}

#[track_caller]
fn assert_sets(report: &str, expected: &[&str]) {
    let expected = expected.iter().map(|set| set.split(' ').collect());
    assert_eq!(sets(report), expected.collect());
}

/// Gives all files one time, so that the copies of a set go by path.
fn of_one_age(words: &str) -> Sandbox {
    let sandbox = Sandbox::new(words);
    let touch = "find tree -type f -exec touch -t 202001010000 {} +";
    sandbox.shell(touch).ok();
    sandbox
}

#[test]
fn sets_come_by_wasted_space_with_a_blank_line_between() {
    let sandbox = of_one_age("a=30000 b=30000 c=20000 d/e=20000 f=20000 g=20000 h=7 i=0 j=0");
    fs::write(sandbox.path("g"), [b'y'; 20000]).unwrap();
    assert_eq!(
        sandbox.run("--duplicates -A --bytes tree").ok(),
        "20000\ttree/c\n20000\ttree/d/e\n20000\ttree/f\n\n30000\ttree/a\n30000\ttree/b\n"
    );
    assert_eq!(sandbox.run("--duplicates tree/d").ok(), "");
}

#[test]
fn sizes_and_names_are_written_as_for_the_largest_files() {
    let sandbox = of_one_age("a=5000 b\x1b=5000");
    for flags in ["", "-A", "--si", "--bytes"] {
        assert_eq!(
            sandbox.run(&format!("--duplicates {flags} tree")).ok(),
            sandbox.run(&format!("--top 2 {flags} tree")).ok()
        );
    }
}

#[test]
fn names_of_one_file_are_no_duplicates() {
    let sandbox = Sandbox::new("a=10 b=>a c->a d=20 e=>d f=20 dir/g=30 dir2->dir");
    for flags in ["", "-l", "-L", "-lL", "tree tree/a tree/dir/g"] {
        let report = sandbox.run(&format!("--duplicates {flags} tree")).ok();
        assert_sets(&report, &["tree/d tree/f"]);
    }
}

#[test]
fn only_what_the_scan_counts_is_compared() {
    let sandbox = Sandbox::new("x/a=10 x/b.log=10 x/link->../z y/c=10 z=10");
    let report = |args| sandbox.run(&format!("--duplicates {args}")).ok();
    assert_sets(&report("tree/x"), &["tree/x/a tree/x/b.log"]);
    assert_sets(
        &report("--exclude *.log tree/x tree/y"),
        &["tree/x/a tree/y/c"],
    );
    assert_sets(&report("-L tree/x"), &["tree/x/a tree/x/b.log tree/x/link"]);
    assert_sets(&report("tree/x/link tree/y/c"), &["tree/x/link tree/y/c"]);
}

#[test]
fn other_file_systems_are_compared_unless_told_and_those_of_the_kernel_never() {
    let sandbox = Sandbox::new("a=1 other/ kernel/");
    let script = r#"mount -t tmpfs none tree/other; cp tree/a tree/other/b
        mount -t sysfs -o ro none tree/kernel
        "$ORTHODU" --duplicates -x tree
        "$ORTHODU" --duplicates --include-kernfs tree"#;
    if let Some(ran) = with_mounts(&sandbox, script) {
        assert_sets(&ran.ok(), &["tree/a tree/other/b"]);
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_file_seen_through_an_overlay_is_no_copy_of_itself() {
    if !has("overlayfs", "grep -qw overlay /proc/filesystems") {
        return;
    }
    let script = r#"mount -t tmpfs none tree; cd tree; mkdir lower upper work merged
        echo one >lower/single; echo two >lower/a
        mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work none merged
        echo two >merged/b
        "$ORTHODU" --duplicates lower merged upper"#;
    if let Some(ran) = with_mounts(&Sandbox::new(""), script) {
        assert_sets(&ran.ok(), &["lower/a upper/b"]);
    }
}

#[test]
fn an_unreadable_file_is_named_and_the_rest_is_reported() {
    let sandbox = Sandbox::new("a=10 b=10 c=10 unique=11");
    let ran =
        sandbox.shell_without_root(r#"chmod 0 tree/c tree/unique; "$ORTHODU" --duplicates tree"#);
    assert_eq!(ran.status, 1);
    assert_eq!(ran.err, "orthodu: cannot read tree/c: Permission denied\n");
    assert_sets(&ran.out, &["tree/a tree/b"]);
}

#[test]
fn files_of_another_owner_are_read() {
    let sandbox = Sandbox::new("");
    sandbox.give_away();
    sandbox.add("a=10 b=10");
    let ran = sandbox.shell_without_root(r#""$ORTHODU" --duplicates tree"#);
    assert_sets(&ran.ok(), &["tree/a tree/b"]);
}

#[test]
fn a_path_of_any_length_is_read_with_few_descriptors() {
    let sandbox = Sandbox::new("a=10");
    let name = "d".repeat(200);
    // It is built from the bottom up, so that no command meets a long path.
    let script = format!(
        r#"mkdir deep; cp tree/a deep/b
        for level in $(seq 30); do mkdir above; mv deep above/{name}; mv above deep; done
        mv deep tree; ulimit -n 12; "$ORTHODU" --duplicates tree"#
    );
    let deep = format!("tree/deep/{}b", format!("{name}/").repeat(30));
    assert_sets(&sandbox.shell(&script).ok(), &[&format!("tree/a {deep}")]);
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_holes_of_huge_files_are_not_read() {
    // Reading them would take hours.
    let sandbox = Sandbox::new("a~8000000000000 b~8000000000000 c~8000000000000");
    let script = "printf x | dd of=tree/c bs=1 seek=1234567890123 conv=notrunc";
    sandbox.shell(script).ok();
    assert_sets(&sandbox.run("--duplicates tree").ok(), &["tree/a tree/b"]);
}

#[test]
fn flags_that_leave_nothing_to_compare_are_refused() {
    let sandbox = Sandbox::new("");
    for (flags, why) in [
        ("-f old.json", "no contents to compare"),
        ("--compare old.json", "as they are now"),
        ("--top 3", "a run gives one report"),
        ("--inodes", "the space that they waste"),
        ("--depth 2", "draws no map"),
    ] {
        sandbox
            .run(&format!("--duplicates {flags}"))
            .is_refused_with(why);
    }
}

#[test]
fn the_sets_are_those_of_jdupes() {
    if !has("jdupes", "command -v jdupes") {
        return;
    }
    let sandbox = Sandbox::new("0/ 1/ 2/ empty=0 0/empty=0 symlink->0/0");
    let mut random = fastrand::Rng::with_seed(1);
    for index in 0..300 {
        let length = [1, 100, 4096, 4097, 70_000, 300_000][random.usize(..6)];
        let mut content = vec![b'x'; length];
        content[(length - 1) * random.usize(..=8) / 8] = random.u8(..3);
        fs::write(sandbox.path(format!("{}/{index}", index % 3)), content).unwrap();
    }
    let theirs = sandbox.shell("jdupes -r tree").ok();
    assert!(sets(&theirs).len() > 50);
    assert_eq!(sets(&sandbox.run("--duplicates tree").ok()), sets(&theirs));
}

/// Runs a script in which `fresh DIR` mounts a new file system of this kind. `None` where that
/// cannot be done.
fn on_images(kind: &str, script: &str) -> Option<String> {
    let probe = format!(
        "command -v mkfs.{kind} && test -w /dev/loop-control && grep -qw {kind} /proc/filesystems"
    );
    if !has(&format!("root, loop devices and {kind}"), &probe) {
        return None;
    }
    let script = format!(
        r#"fresh() {{
            truncate -s 300M "$1.img"; mkfs.{kind} -q "$1.img" >&2
            mkdir "$1"; mount -o loop "$1.img" "$1"
        }}
        cd tree
        {script}"#
    );
    Some(with_mounts(&Sandbox::new(""), &script)?.ok())
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn reflinks_waste_nothing() {
    // The three reflinks of `mixed` waste less than the one copy of `plain`. The small files are
    // inline on btrfs, and the new ones have no address yet.
    let script = r#"fresh fs; cd fs
        head -c 900000 /dev/urandom >cloned; cp --reflink cloned cloned2
        head -c 300000 /dev/urandom >plain; cp --reflink=never plain plain2
        head -c 200000 /dev/urandom >mixed; cp --reflink=never mixed mixed2
        cp --reflink mixed mixed3; cp --reflink mixed2 mixed4
        echo small >small; echo small >small2
        sync -f .
        head -c 100000 /dev/urandom >new; cp --reflink=never new new2
        "$ORTHODU" --duplicates *"#;
    for kind in ["btrfs", "xfs"] {
        if let Some(report) = on_images(kind, script) {
            let mixed = "mixed mixed2 mixed3 mixed4";
            assert_sets(
                &report,
                &["plain plain2", mixed, "new new2", "small small2"],
            );
            assert!(
                report.lines().next().unwrap().ends_with("plain"),
                "{report}"
            );
        }
    }
}

#[test]
fn a_snapshot_of_a_subvolume_wastes_nothing() {
    let script = r#"fresh fs; cd fs; btrfs -q subvolume create live
        head -c 100000 /dev/urandom >live/shared; head -c 200000 /dev/urandom >live/rewritten
        btrfs -q subvolume snapshot live old
        rm live/rewritten; cp --reflink=never old/rewritten live
        "$ORTHODU" --duplicates live old"#;
    if let Some(report) = on_images("btrfs", script) {
        assert_sets(&report, &["live/rewritten old/rewritten"]);
    }
}

#[test]
fn equal_addresses_on_two_file_systems_are_not_shared() {
    let script = r#"head -c 100000 /dev/urandom >data
        for dir in a b; do fresh $dir; cp data $dir/x; cp --reflink $dir/x $dir/y; done
        "$ORTHODU" --duplicates a b"#;
    for kind in ["btrfs", "xfs"] {
        if let Some(report) = on_images(kind, script) {
            assert_sets(&report, &["a/x a/y b/x b/y"]);
        }
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn all_but_one_of_each_set_are_marked_and_go() {
    let sandbox = Sandbox::new(
        "a/1.jpg=90000 b/1.jpg=90000 b/link.jpg=>b/1.jpg c/1.jpg=90000 \
            a/2.jpg=8000 c/2.jpg=8000 other.jpg=7000",
    );
    sandbox.shell("touch -d yesterday tree/a/*").ok();
    let mut session = sandbox.open("tree");
    session
        .send("D")
        .wait_for("184 KiB safe · 184 KiB wasted · 2 sets");
    session
        .send("Ad")
        .wait_for("Remove 4 entries")
        .wait_for("frees 184 KiB");
    assert!(!session.text().contains("│ ! "));
    session
        .send("y")
        .wait_for("Deleted 4 entries")
        .wait_for("No duplicates here");
    assert_eq!(sandbox.listing("tree"), "a a/1.jpg a/2.jpg b c other.jpg");
}

#[test]
fn a_copy_that_the_user_marked_is_not_the_one_spared() {
    let sandbox = Sandbox::new("a.jpg=9000 b.jpg=9000 c.jpg=9000");
    sandbox.shell("touch -d yesterday tree/*").ok();
    let mut session = sandbox.open("tree");
    session
        .send("D")
        .wait_for("1 set")
        .send(" Ady")
        .wait_for("Deleted 2 entries");
    assert_eq!(sandbox.listing("tree"), "b.jpg");
}

#[test]
fn the_dialog_warns_if_no_copy_would_remain() {
    let sandbox = Sandbox::new("dir/a=9000 dir/more=5000 b=9000");
    sandbox.shell("touch -d yesterday tree/dir/a").ok();
    let mut session = sandbox.open("tree");
    session
        .send(" D")
        .wait_for("1 set")
        .send("j \x1b")
        .wait_for_line(-1, "zoom");
    session
        .send("d")
        .wait_for("No copy would remain of 1 set")
        .answer("y")
        .wait_for("Deleted 2");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
fn a_duplicate_stays_if_it_or_its_twin_has_changed() {
    let edit = "printf y | dd status=none conv=notrunc of";
    let changes = [
        (
            format!(
                "cp -p spare.jpg ../home/was; {edit}=spare.jpg; touch -r ../home/was spare.jpg"
            ),
            "changed since it was",
        ),
        (format!("{edit}=kept.jpg"), "copy that was to stay"),
        ("rm kept.jpg".to_owned(), "copy that was to stay"),
    ];
    for (change, cause) in changes {
        let sandbox = Sandbox::new("kept.jpg=9000 spare.jpg=9000");
        sandbox.shell("touch -d yesterday tree/kept.jpg").ok();
        let mut session = sandbox.open("tree");
        session
            .send("D")
            .wait_for("1 set")
            .send("AD")
            .wait_for_line(-1, "zoom");
        sandbox.shell(&format!("cd tree; {change}")).ok();
        session
            .send("dy")
            .wait_for("1 entry was not removed")
            .wait_for(cause);
        assert!(sandbox.path("spare.jpg").exists());
    }
}

#[test]
fn the_key_is_refused_on_a_snapshot() {
    let sandbox = Sandbox::new("a=9000 b=9000");
    sandbox.run("-o old.json tree").ok();
    sandbox
        .open("-f old.json")
        .send("D")
        .wait_for("no contents to compare");
}

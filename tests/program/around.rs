//! The free space, going above PATH, and saving.

use std::fs;

use crate::support::{Sandbox, mounts::EXT4, session::Session};

/// Replaces the name that is offered.
fn save<'a>(session: &'a mut Session, name: &str) -> &'a mut Session {
    session
        .send("S")
        .wait_for("Save as: ")
        .send(&format!("{name}\r"))
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_top_line_has_the_free_space_and_what_deleting_the_marks_would_leave() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    let fill = "cd tree; head -c 9M /dev/urandom >big; head -c 3M /dev/urandom >one; ln one two";
    sandbox.shell(&format!("{fill}; sync -f .")).ok();
    let free = || {
        sandbox
            .shell("df -B1 --output=avail tree | tail -1")
            .ok()
            .trim()
            .to_owned()
    };
    let before = free();
    let mut session = sandbox.open("--bytes --view list tree");
    session.wait_for_line(0, &format!("{before} free"));
    let promised = format!(
        "{before} → {} free",
        before.parse::<u64>().unwrap() + (9 << 20)
    );
    // Another name keeps the second file in use.
    session
        .send(" j ")
        .wait_for_line(0, "2 marked")
        .wait_for_line(0, &promised);
    session
        .send("d")
        .wait_for("frees")
        .send("y")
        .wait_for("Deleted 2 entries");
    session.wait_for_line(0, &format!("{} free", free()));
    assert!(promised.ends_with(&format!("→ {} free", free())));
}

#[test]
fn under_a_filter_the_top_line_has_the_part_and_the_whole() {
    let sandbox = Sandbox::new("dir/a.log~1048576 dir/b.txt~3145728 dir/c.txt~0");
    let mut session = sandbox.open("-A tree/dir");
    session.wait_for_line(0, "4.0 MiB apparent · 3 items");
    session
        .send("Flog\r")
        .wait_for_line(0, "1.0 of 4.0 MiB")
        .wait_for_line(0, " free");
    session.send("F\x15.\r").wait_for_line(0, "4.0 of 4.0 MiB");
    session
        .send("\x1b")
        .wait_for_line(0, "4.0 MiB apparent · 3 items");
}

/// Nothing is removed here, and the way up ends at `tree`.
#[test]
fn going_above_path_counts_as_a_fresh_scan_with_links_and_mounts_on_both_sides() {
    let files = "old/a/1~1000 old/a/deep/2~200 old/b/3~30 new/a/4~4 new/b/5~50000 \
        old/m/under~7 old/z/ new/m/ a/ old/link=>new/b/5 new/link=>old/a/1";
    let mounts = [
        "mount --bind tree/new/a tree/old/m",
        "mount --bind tree/old/a tree/new/m",
        "mount --bind tree/old tree/a",
        "mount -t tmpfs none tree/old/z; truncate -s 600000 tree/old/z/6",
        "mount --bind tree/old/b tree/old/z",
        "mount --rbind tree/old tree/old",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..24 {
        let Some(sandbox) = Sandbox::new(files).with_namespace() else {
            return;
        };
        let chosen: Vec<_> = mounts.into_iter().filter(|_| random.bool()).collect();
        sandbox.shell(&chosen.join("\n")).ok();
        let flags = random
            .choice(["", "", "-l", "--exclude deep", "--filter !3", "-L"])
            .unwrap();
        let mut session = sandbox.open(&format!("--disable-delete -A {flags} tree/old"));
        session.send("u").wait_for_line(0, "tree  ").wait_for_scan();
        save(&mut session, "up.json").wait_for("Saved");
        sandbox
            .run(&format!(
                "{} -o fresh.json tree",
                flags.replace("--filter !3", "")
            ))
            .ok();
        let saved = |file: &str| sandbox.run(&format!("-A --bytes -s -d9 -f {file}")).ok();
        assert_eq!(saved("up.json"), saved("fresh.json"), "{flags} {chosen:?}");
    }
}

#[test]
fn where_there_is_no_going_up_the_key_says_why() {
    let sandbox = Sandbox::new("a/x=1 b/y=1");
    sandbox.run("-o old.json tree/a").ok();
    for (flags, reason) in [
        ("-f old.json", "a snapshot has nothing above it"),
        ("--compare old.json tree/a", "a comparison stays"),
        ("tree/a tree/b", "several PATHs"),
        ("--disable-refresh tree/a", "--disable-refresh"),
    ] {
        let mut session = sandbox.open(&format!("-r {flags}"));
        session.wait_until("the end of all work", |session| {
            !session.text().contains("stops")
        });
        session.send("u").wait_for_line(-2, reason);
    }
}

#[test]
fn a_parent_that_cannot_be_read_leaves_the_scan_as_it_is() {
    let sandbox = Sandbox::new("locked/dir/file=1");
    sandbox.give_away();
    sandbox.shell("chmod 111 tree/locked").ok();
    let mut session = sandbox.open_without_root("-r tree/locked/dir");
    session
        .send("u")
        .wait_for_line(-2, "locked: Permission denied")
        .wait_for_line(0, "locked/dir");
    sandbox.shell("chmod 755 tree/locked").ok();
}

#[test]
fn the_view_is_saved_as_a_picture_and_nothing_is_replaced_unasked() {
    let sandbox = Sandbox::new("videos/talk.mkv~900 videos/notes.txt~500 videos/b.mkv~1 other~700");
    let picture = sandbox.dir().join("videos.svg");
    fs::write(&picture, "mine").unwrap();
    let mut session = sandbox.open("-A --filter mkv tree");
    session
        .send("\rS")
        .wait_for("Save as: videos.svg")
        .send("\x7f")
        .wait_until("a shorter name", |session| {
            !session.line(-2).contains(".svg")
        })
        .send("g\r")
        .wait_for("exists. Replace it?");
    session.send("\r").wait_for("Save as: videos.svg");
    assert_eq!(fs::read_to_string(&picture).unwrap(), "mine");

    session
        .send("\r")
        .wait_for("Replace it?")
        .send("y")
        .wait_for("Saved");
    let svg = fs::read_to_string(&picture).unwrap();
    roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.contains("talk.mkv") && svg.contains("only mkv") && svg.contains("tree/videos<"));
    assert!(!svg.contains("notes.txt") && !svg.contains("other"));
}

#[test]
fn the_whole_scan_is_saved_as_a_snapshot_by_the_ending_of_its_name() {
    let sandbox = Sandbox::new("dir/a.log~900 dir/b~80 c~7");
    let mut session = sandbox.open("-A --filter log tree");
    for name in ["s.json", "s.json.gz", "~/s.zst"] {
        save(&mut session, name).wait_for("Saved");
        let file = name.replace('~', "home");
        assert!(
            sandbox
                .run(&format!("-sA -f {file}"))
                .ok()
                .starts_with("987 B")
        );
    }
    save(&mut session, "s.png").wait_for_line(-1, "End the name in .svg");
    session
        .send("\x15none/s.svg\r")
        .wait_for_line(-1, "No such file or directory");
    sandbox
        .open("--read-only tree")
        .send("S")
        .wait_for("nothing can be saved");
    let mut session = sandbox.open("tree/dir tree/c");
    save(&mut session, "two.json").wait_for("only a picture");
}

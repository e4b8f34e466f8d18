//! Scanning again, and scans that do not end, in a real pseudo-terminal.

use std::fs;

use crate::support::{Sandbox, has, session::Session};

fn count_in_proc(session: &Session, folder: &str) -> usize {
    fs::read_dir(format!("/proc/{}/{folder}", session.child.id()))
        .unwrap()
        .count()
}

/// Runs a script in a mount namespace, in which `hang DIR` mounts a file system that never answers.
fn with_hanging_mounts(sandbox: &Sandbox, script: &str) -> Option<Session> {
    if !has(
        "root and FUSE",
        "test -w /dev/fuse && unshare --mount --propagation private true",
    ) {
        return None;
    }
    let hang = r#"hang() { exec 3<>/dev/fuse
        mount -i -c -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none "$1"; }"#;
    Some(sandbox.session(&format!(
        "exec unshare --mount --propagation private sh -ec '{hang}; {script}'"
    )))
}

#[test]
fn a_scan_that_is_replaced_stops() {
    if !has("procfs", "test -d /proc/self/task") {
        return;
    }
    let words: Vec<_> = (0..3000)
        .map(|index| format!("{}/{index}/", index % 50))
        .collect();
    let sandbox = Sandbox::new(&(words.join(" ") + " file~5"));
    let mut session = sandbox.open("-A -t 4 tree");
    let mut most_threads = 0;
    for _ in 0..40 {
        session.send("r").wait_for_frame();
        most_threads = most_threads.max(count_in_proc(&session, "task"));
    }
    // Forty scans at once would have two hundred.
    assert!(most_threads < 80, "{most_threads}");
    sandbox.add("last~1");
    session
        .send("r")
        .wait_for_line(0, "3,052 items")
        .wait_for_scan();
    session.wait_until("the threads and descriptors to go", |session| {
        count_in_proc(session, "task") <= 5 && count_in_proc(session, "fd") <= 12
    });
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_directory_past_the_longest_path_is_scanned_again_and_a_cause_stays_in_view() {
    let sandbox = Sandbox::new("");
    let descend = format!(
        "cd tree; for level in $(seq 30); do mkdir -p {0}; cd -P {0}; done",
        "n".repeat(200)
    );
    sandbox
        .shell(&format!(
            "{descend}; truncate -s 900 big; truncate -s 5 small"
        ))
        .ok();
    let mut session = sandbox.open("-A tree");
    session.send("\r").wait_for_line(-2, "big");
    sandbox
        .shell(&format!("{descend}; truncate -s 95 new"))
        .ok();
    session.send("r").wait_for_line(0, "1000 B apparent");
    session
        .send("dt")
        .wait_for("not removed")
        .wait_for("too long");
}

#[test]
fn keys_answer_while_the_roots_own_mount_hangs() {
    let sandbox = Sandbox::new("");
    let Some(mut session) =
        with_hanging_mounts(&sandbox, r#"hang "$PWD/tree"; exec "$ORTHODU" tree"#)
    else {
        return;
    };
    session
        .wait_for("Reading")
        .send("?")
        .wait_for("Reading the map")
        .send("qr")
        .wait_for("Reading");
    assert!(session.send("q").wait_for_exit().success());
}

#[test]
fn keys_answer_when_the_root_starts_to_hang_after_the_scan() {
    let sandbox = Sandbox::new("dir/big~900 small~5");
    let script = r#"(while [ ! -e go ]; do sleep 0.02; done; hang "$PWD/tree"; touch hung
        exec sleep 60) &
        "$ORTHODU" -A tree; kill $!"#;
    let Some(mut session) = with_hanging_mounts(&sandbox, script) else {
        return;
    };
    session.wait_for_scan();
    fs::write(sandbox.dir().join("go"), "").unwrap();
    session.wait_until("the mount", |_| sandbox.dir().join("hung").exists());
    session
        .send("d")
        .wait_for("Remove 1 entry")
        .send("nr")
        .wait_for_line(0, "scanning");
    session
        .send("?")
        .wait_for("Reading the map")
        .send("qq")
        .wait_until("the terminal", |session| session.is_restored());
}

#[test]
fn a_bound_directory_counts_once_through_refreshes() {
    let Some(sandbox) =
        Sandbox::new("a/real/file~900 a/other~0 b/bound/ b/other~0").with_namespace()
    else {
        return;
    };
    sandbox.shell("mount --bind tree/a/real tree/b/bound").ok();
    let open = || sandbox.open("-A --bytes --view list --sort name tree");
    let mut session = open();
    sandbox.add("b/new~1");
    session.send("j\rr").wait_for("new").wait_for_scan();
    session.send("u").wait_for_line(0, "tree  901 apparent");

    // With its first place gone, it counts at the second.
    let mut session = open();
    sandbox
        .shell("mv tree/a/real outside; truncate -s 2 tree/a/other")
        .ok();
    session.send("\rr").wait_for_line(0, "a  2 apparent");
    session.send("u").wait_for_line(0, "903 apparent");
}

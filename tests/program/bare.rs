//! Machines that lack something: a home, `/proc`, a writable root, free space, or a new kernel.

use crate::support::{Sandbox, has, has_root, mounts::EXT4, session::Session};

/// Starts a command on what looks like Linux 3.10.
const OLD_KERNEL: &str =
    "strace -f -o /dev/null -e inject=statx,openat2,faccessat2,renameat2,open_tree:error=ENOSYS";
const NO_PROC: &str = "mount -t tmpfs none /proc";

fn open(sandbox: &Sandbox, prefix: &str, args: &str) -> Session {
    let mut session = sandbox.session(&format!(r#"exec {prefix} "$ORTHODU" {args}"#));
    session.wait_for_scan();
    session
}

#[track_caller]
fn assert_counts_as_du(sandbox: &Sandbox, prefix: &str) {
    let own = sandbox.shell(&format!(r#"{prefix} "$ORTHODU" -s --bytes tree"#));
    assert_eq!(own.err, "");
    assert_eq!(own.ok(), sandbox.shell("du -sB1 tree").ok());
}

#[test]
fn a_user_without_a_name_or_a_home_scans_and_deletes() {
    let sandbox = Sandbox::new("big/a=90000 small=9");
    if !has_root() {
        return;
    }
    sandbox.give_away();
    sandbox.shell("chown -R 54321 .").ok();
    let stranger = "env -i TERM=xterm setpriv --reuid 54321 --regid 54321 --clear-groups";
    assert_counts_as_du(&sandbox, stranger);
    let owners = sandbox.shell(&format!(r#"{stranger} "$ORTHODU" --by owner tree"#));
    assert!(owners.ok().ends_with("\t54321\n"));

    let mut session = open(&sandbox, stranger, "tree");
    session.send("d").answer("y").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), "small");

    // The config is found without a home too.
    let script = format!(
        r#"mkdir orthodu.d orthodu.d/orthodu; echo 'inodes = true' >orthodu.d/orthodu/config.toml
        {stranger} env XDG_CONFIG_HOME=$PWD/orthodu.d "$ORTHODU" -s tree"#
    );
    assert_eq!(sandbox.shell(&script).ok(), "2\ttree\n");
}

#[test]
fn a_read_only_root_takes_nothing_away_but_removing() {
    let Some(sandbox) = Sandbox::new("a/b=90000").with_namespace() else {
        return;
    };
    // These change only the mounts of this namespace.
    let freeze = "mount --bind . .; mount -o remount,bind,ro $PWD; mount -o remount,bind,ro /";
    sandbox.shell(freeze).ok();
    assert!(sandbox.shell("touch tree/new").err.contains("Read-only"));
    assert_counts_as_du(&sandbox, "");
    let piped = sandbox.shell(r#""$ORTHODU" -o - tree | "$ORTHODU" -f - -s --inodes"#);
    assert!(piped.ok().starts_with("3\t"));
    let mut session = sandbox.open("tree");
    session
        .send("d")
        .wait_for("frees nothing")
        .wait_for("is read-only")
        .answer("y");
    session.wait_for("not removed");
}

#[test]
fn on_a_full_disk_deleting_works_and_saving_says_why_not() {
    let Some(sandbox) = Sandbox::on(&format!("{EXT4} -m0 8M")) else {
        return;
    };
    let fill = "cd tree; echo old >scan.json; mkdir home; cat /dev/zero >big || true
        for n in $(seq 99); do seq 99 >rest$n || break; done";
    sandbox.shell(fill).ok();
    let here = "env HOME=$PWD/tree/home XDG_DATA_HOME= TMPDIR=$PWD/tree";
    assert_counts_as_du(&sandbox, here);
    let saved = sandbox.shell(&format!(r#"{here} "$ORTHODU" -o tree/scan.json tree"#));
    saved.is_refused_with("space left on device");
    assert_eq!(sandbox.shell("cat tree/scan.json").ok(), "old\n");

    let mut session = open(&sandbox, here, "tree");
    if cfg!(linux_side) {
        session
            .send("d")
            .answer("t")
            .wait_for("Deleting needs neither");
        session.send("q").wait_for_scan();
    }
    session.send("d").answer("y").wait_for("Deleted 1 entry");
    assert!(!sandbox.listing("tree").contains("big"));
}

#[test]
fn without_proc_a_mount_is_still_left_alone() {
    let Some(sandbox) = Sandbox::new("a/own.log=90000 a/disk/").with_namespace() else {
        return;
    };
    let mount = "mount -t tmpfs none tree/a/disk; seq 999 >tree/a/disk/other.log";
    sandbox.shell(&format!("{mount}; {NO_PROC}")).ok();
    assert_counts_as_du(&sandbox, "");
    let mut session = sandbox.open("--filter '*.log' tree");
    session.send("d").wait_for("mount point").answer("y");
    session.wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), "a a/disk a/disk/other.log");
}

#[test]
fn on_an_old_kernel_without_proc_a_bind_mount_is_still_left_alone() {
    let sandbox = Sandbox::new("a/own.log=90000 a/bound/ b/other.log=9").with_namespace();
    let Some(sandbox) = sandbox.filter(|_| has("strace", "strace -o /dev/null true")) else {
        return;
    };
    let mount = "mv tree/b b; mount --bind b tree/a/bound";
    sandbox.shell(&format!("{mount}; {NO_PROC}")).ok();
    for args in ["--filter '*.log' tree", "tree"] {
        let mut session = open(&sandbox, OLD_KERNEL, args);
        session.send("d").wait_for("mount point").answer("y");
        session.wait_for("not removed");
        assert_eq!(sandbox.listing("tree"), "a a/bound a/bound/other.log");
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn an_old_kernel_counts_trashes_and_sees_open_files() {
    let sandbox = Sandbox::new("big=900000 dir/a=9 dir/b=>dir/a");
    if !has("strace", "strace -o /dev/null true") {
        return;
    }
    assert_counts_as_du(&sandbox, OLD_KERNEL);
    let _cat = sandbox.hold_open("tree/big");
    let mut session = open(&sandbox, OLD_KERNEL, "tree");
    session
        .send("d")
        .wait_for("until it is closed by")
        .answer("t");
    session
        .wait_for("Moved 1 entry")
        .send("U")
        .wait_for("Put back");
    assert_eq!(sandbox.listing("tree"), "big dir dir/a dir/b");
}

//! Deleting on real mounts: what goes, what stays, and what the dialog says of it.

use crate::support::{
    Sandbox,
    mounts::{BTRFS, EXT4, OLD_EXT4, XFS},
};

const FILL: &str = "head -c 8M /dev/urandom >";

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn lower_files_of_an_overlay_all_go_and_free_nothing() {
    let fill =
        format!("mkdir -p usr/lib; for name in a b c; do {FILL}usr/lib/$name; done; touch keep");
    let Some(sandbox) = Sandbox::on_overlay(&fill) else {
        return;
    };
    let mut session = sandbox.open("--view list tree");
    session
        .send("\rAd")
        .wait_for("Deleting 3 items frees nothing")
        .wait_for("24 MiB lies in a lower layer")
        .send("y")
        .wait_for("Deleted 3 entries and freed 0 B");
    assert_eq!(sandbox.listing("tree"), "keep usr usr/lib");
    session.send("hdt").wait_for("a directory of a lower layer");
    // The trash was made for that, so the tree is scanned again.
    session.send("\r").wait_for(".Trash-").wait_for_scan();
    session.send("dy").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.shell("ls tree").ok(), "keep\n");
}

#[test]
fn a_directory_that_was_replaced_on_an_overlay_is_refused() {
    for dir in ["lower", "upper"] {
        let Some(sandbox) = Sandbox::on_overlay("mkdir lower; echo >lower/small") else {
            return;
        };
        sandbox
            .shell(&format!("mkdir -p tree/{dir}; {FILL}tree/{dir}/big"))
            .ok();
        let mut session = sandbox.open("--view list tree");
        sandbox
            .shell(&format!(
                "cd tree; rm -r {dir}; mkdir {dir}; touch {dir}/precious"
            ))
            .ok();
        session
            .send("dy")
            .wait_for("not removed")
            .wait_for("was replaced");
        assert!(sandbox.listing("tree").contains("precious"));
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn in_a_container_the_layers_are_told_apart_without_being_seen() {
    // An image is older than its container, which a file's time of birth must show.
    let fill = format!(
        "{FILL}image; while [ $(date +%s) -lt $(($(stat -c %W image) + 3)) ]; do sleep .1; done"
    );
    let Some(sandbox) = Sandbox::on_overlay(&fill) else {
        return;
    };
    sandbox
        .shell("head -c 3M /dev/urandom >tree/own; mount -t tmpfs none disk")
        .ok();
    sandbox
        .open("tree")
        .send("Ad")
        .wait_for("Deleting 2 items frees 3.0 MiB")
        .wait_for("8.0 MiB lies in a lower layer")
        .send("y")
        .wait_for("freed 3.0 MiB");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn an_open_log_names_its_program_and_frees_nothing() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox
        .shell(&format!("{FILL}tree/log; touch tree/keep"))
        .ok();
    let program = sandbox.hold_open("tree/log");
    sandbox
        .open("tree")
        .send("d")
        .wait_for("Deleting 1 item frees nothing")
        .wait_for(&format!(
            "until it is closed by cat (process {})",
            program.id()
        ))
        .send("y")
        .wait_for("freed 0 B; 8.0 MiB is still open");
    assert_eq!(sandbox.listing("tree"), "keep");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_file_that_another_user_has_open_frees_nothing_either() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox.shell(&format!("{FILL}tree/log")).ok();
    sandbox.give_away();
    let _program = sandbox.hold_open("tree/log");
    sandbox
        .open_without_root("tree")
        .send("d")
        .wait_for("Deleting 1 item frees nothing")
        .wait_for("closed by a program of another user")
        .send("y")
        .wait_for("Deleted 1 entry and freed 0 B");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_reflinked_copy_frees_nothing_until_it_is_the_last() {
    for mkfs in [BTRFS, XFS] {
        let Some(sandbox) = Sandbox::on(mkfs) else {
            return;
        };
        sandbox
            .shell(&format!("cd tree; {FILL}a; cp --reflink=always a b"))
            .ok();
        let mut session = sandbox.open("tree");
        session
            .send("d")
            .wait_for("frees nothing.")
            .wait_for("8.0 MiB stays in use, shared with")
            .send("y")
            .wait_for("Deleted 1 entry and freed 0 B");
        assert_eq!(sandbox.listing("tree"), "b");
        session
            .send("d")
            .wait_for("frees 8.0 MiB")
            .send("y")
            .wait_for("freed 8.0 MiB");
    }
}

#[test]
fn a_hard_link_made_since_the_scan_is_seen() {
    let sandbox = Sandbox::new("big=900000");
    let mut session = sandbox.open("tree");
    sandbox.shell("ln tree/big elsewhere").ok();
    session
        .send("d")
        .wait_for("frees nothing.")
        .wait_for("hard links elsewhere");
    session.send("y").wait_for("freed 0 B");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_mount_point_is_neither_entered_nor_promised() {
    let words = "old/big=90000 old/bound/ old/file~0 ../outside/precious=900000";
    let Some(sandbox) = Sandbox::new(words).with_namespace() else {
        return;
    };
    sandbox
        .shell("mount --bind outside tree/old/bound; mount --bind outside/precious tree/old/file")
        .ok();
    sandbox
        .open("tree")
        .send("dt")
        .wait_for("a mount point in it")
        .send("\rd")
        .wait_for("Deleting 2 items frees 88 KiB")
        .wait_for("old/bound: it is a mount point")
        .send("y")
        .wait_for("2 entries were not removed")
        .wait_for("old/file: it is a mount point");
    assert_eq!(
        sandbox.listing("tree"),
        "old old/bound old/bound/precious old/file"
    );
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_subvolume_goes_unless_it_is_mounted_there() {
    let Some(sandbox) = Sandbox::on(BTRFS) else {
        return;
    };
    let script = format!(
        "cd tree; mkdir -p old/mounted
            for name in old/sub old/sub/inner keep; do btrfs -q subvolume create $name; done
         {FILL}old/sub/inner/big; touch keep/precious; mount --bind keep old/mounted"
    );
    sandbox.shell(&script).ok();
    sandbox.give_away();
    let mut session = sandbox.open_without_root("--view list tree");
    session
        .send("\rd")
        .wait_for("frees 8.0 MiB")
        .send("y")
        .wait_for("Deleted 1 entry");
    session
        .send("hdy")
        .wait_for("old/mounted: it is a mount point");
    assert_eq!(
        sandbox.listing("tree"),
        "keep keep/precious old old/mounted old/mounted/precious"
    );
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn without_a_time_of_birth_a_replacement_is_refused_and_a_growing_log_is_not() {
    let Some(sandbox) = Sandbox::on(OLD_EXT4) else {
        return;
    };
    sandbox.shell(&format!("{FILL}tree/log")).ok();
    let mut session = sandbox.open("tree");
    session.send("d").wait_for("frees 8.0 MiB");
    sandbox
        .shell(&format!(
            "cd tree; cp -p log ../was; rm log; {FILL}log; touch -r ../was log"
        ))
        .ok();
    session
        .send("y")
        .wait_for("replaced while the dialog was open");
    assert_eq!(sandbox.listing("tree"), "log");

    session.send("\rd").wait_for("frees 8.0 MiB");
    sandbox
        .shell("echo more >>tree/log; touch -d tomorrow tree/log")
        .ok();
    session
        .send("y")
        .wait_for("Deleted 1 entry and freed 8.0 MiB");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
fn without_a_time_of_birth_files_that_are_too_many_to_hold_go_by_their_times() {
    let Some(sandbox) = Sandbox::on(OLD_EXT4) else {
        return;
    };
    sandbox
        .shell("cd tree; for name in $(seq 100 199); do echo >$name; done")
        .ok();
    let mut session = sandbox.open("--view list tree");
    session.send("Ad").wait_for("Deleting 100 items frees");
    sandbox
        .shell("cd tree; rm 199; echo >199; touch -d tomorrow 199")
        .ok();
    session
        .send("y")
        .wait_for("replaced while the dialog was open");
    assert_eq!(sandbox.listing("tree"), "199");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_lower_directory_that_is_copied_up_while_the_dialog_is_open_still_goes() {
    // The copy must get another time of birth than the original.
    let fill =
        "mkdir dir; echo >dir/file; while [ $(date +%s) = $(stat -c %W dir) ]; do sleep .1; done";
    let Some(sandbox) = Sandbox::on_overlay(fill) else {
        return;
    };
    let mut session = sandbox.open("tree");
    session.send("d").wait_for("Deleting 2 items");
    sandbox.shell("touch tree/dir/file").ok();
    session.send("y").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), "");
}

#[test]
fn a_bind_mount_is_not_entered_where_the_kernel_only_denies_permission() {
    let Some(sandbox) =
        Sandbox::new("old/foreign/bound/ old/file=9000 keep/precious=1").with_namespace()
    else {
        return;
    };
    sandbox.give_away();
    let mut session = sandbox.open_without_root("tree");
    sandbox
        .shell("cd tree; chown 0 old/foreign; mount --bind keep old/foreign/bound")
        .ok();
    session.send("dy").wait_for("bound: it is a mount point");
    assert_eq!(sandbox.shell("ls tree/keep").ok(), "precious\n");
}

#[test]
fn a_directory_that_cannot_be_emptied_is_not_promised() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox.shell("mkdir tree/old").ok();
    sandbox.give_away();
    for (fill, reason) in [
        ("touch foreign/file", "no permission to delete 1 item"),
        (
            "head -c 8192 /dev/urandom >foreign/file; ln foreign/file foreign/link",
            "no permission to delete 2 items (8.0 KiB)",
        ),
        ("chmod 700 foreign", "foreign: Permission denied"),
    ] {
        sandbox
            .shell(&format!("cd tree/old; mkdir -p foreign; {fill}"))
            .ok();
        let mut session = sandbox.open_without_root("tree");
        session
            .send("d")
            .wait_for("items frees nothing")
            .wait_for(reason);
    }
}

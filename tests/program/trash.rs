//! Moving to the trash and back, beside the desktop's own tools.

use std::fs;

use crate::support::{
    AS_NOBODY, Sandbox, has, has_root,
    mounts::{BTRFS, EXT4},
    session::Session,
};

const TRASH: &str = "home/.local/share/Trash";

fn trash(session: &mut Session) -> &mut Session {
    session.send("dt").wait_for("to the trash, which")
}

#[test]
fn the_trash_follows_the_specification() {
    let sandbox = Sandbox::new("a/é%~900 b/é%~800 b/keep~1 a/keep~2");
    let mut session = sandbox.open("-A .");
    session
        .send("T")
        .wait_for("4 files")
        .send(" j dt")
        .wait_for("Moved 2 entries to the trash");
    session.wait_for("Trash/files/é%.2");
    let trash = sandbox.dir().join(TRASH);
    let info = fs::read_to_string(trash.join("info/é%.2.trashinfo")).unwrap();
    let path = sandbox.path("b").canonicalize().unwrap();
    let start = format!(
        "[Trash Info]\nPath={}/%C3%A9%25\nDeletionDate=20",
        path.display()
    );
    assert!(info.starts_with(&start), "{info}");
    assert_eq!(fs::metadata(trash.join("files/é%.2")).unwrap().len(), 800);
    assert_eq!(sandbox.listing("tree"), "a a/keep b b/keep");
}

#[test]
fn undo_goes_back_step_by_step_and_the_map_follows() {
    let sandbox = Sandbox::new("dir/big~900 dir/rest~50 keep~1");
    sandbox.give_away();
    sandbox
        .shell("mkdir tree/dir/locked; chmod 555 tree/dir/locked")
        .ok();
    let before = sandbox.listing("tree");
    let mut session = sandbox.open_without_root("-A --view list tree");
    trash(session.send("\r")).wait_for_line(0, " 50 B");
    trash(session.send("u")).wait_for_line(0, " 1 B");
    assert_eq!(sandbox.listing("tree"), "keep");
    session
        .send("U")
        .wait_for("Put back")
        .wait_for_line(0, " 51 B");
    session
        .send("U")
        .wait_for("tree/dir/big")
        .wait_for_line(0, "951 B");
    session.send("U").wait_for("Nothing to undo");
    assert_eq!(sandbox.listing("tree"), before);
    assert_eq!(sandbox.listing(TRASH), "files info");
}

#[test]
fn a_read_only_directory_goes_to_the_trash_and_back_with_its_mode() {
    let sandbox = Sandbox::new("module/file~900");
    sandbox.give_away();
    sandbox.shell("chmod 555 tree/module").ok();
    let mut session = sandbox.open_without_root("-A --view list tree");
    trash(&mut session);
    assert_eq!(
        sandbox
            .shell(&format!("stat -c %a {TRASH}/files/module"))
            .ok(),
        "555\n"
    );
    session.send("U").wait_for("Put back");
    assert_eq!(
        sandbox
            .shell("stat -c %a tree/module; chmod 755 tree/module")
            .ok(),
        "555\n"
    );
}

#[test]
fn undo_overwrites_nothing() {
    for (old, new) in [("name=900", "name=5"), ("name/old=900", "name/")] {
        let sandbox = Sandbox::new(old);
        let mut session = sandbox.open("--view list tree");
        trash(&mut session);
        sandbox.add(new);
        let state = || sandbox.shell("find tree home -printf '%p %s\n'").ok();
        let before = state();
        session
            .send("U")
            .wait_for("1 entry was not put back")
            .wait_for("something else has its name");
        assert_eq!(state(), before);
    }
}

#[test]
fn the_list_deletes_for_good_and_puts_back_what_is_chosen() {
    let sandbox = Sandbox::new("a=9000 deep/b=8000 c=7000 keep~1");
    let mut session = sandbox.open("-A tree");
    trash(session.send("T").wait_for("Largest").send(" j j "));
    sandbox
        .shell(&format!("rmdir tree/deep; touch {TRASH}/files/stray"))
        .ok();
    session
        .send("X")
        .wait_for("4 entries")
        .wait_for("origin unknown");
    session
        .send("/a\x1b")
        .wait_for_line(-1, "zoom")
        .send("X")
        .wait_for("4 entries");

    let row_of = |session: &Session, name: &str| {
        (12..16)
            .find(|&row| session.line(row).contains(&format!("{name} ")))
            .unwrap() as u16
    };
    let row = row_of(&session, "deep/b");
    session
        .click(0, 30, row)
        .send("U")
        .wait_for("Put back")
        .wait_for("3 entries");
    let row = row_of(&session, "tree/c");
    session
        .click(0, 30, row)
        .send("d")
        .wait_for("Remove 1 entry from the trash?");
    assert!(!session.text().contains("move to trash"));
    session
        .send("y")
        .wait_for("Deleted 1 entry")
        .wait_for("2 entries");
    assert_eq!(
        sandbox.listing(TRASH),
        "files files/a files/stray info info/a.trashinfo"
    );
    session.send("Ady").wait_for("The trash is empty");
    assert_eq!(sandbox.listing(TRASH), "files info");
    assert_eq!(sandbox.listing("tree"), "deep deep/b keep");
}

#[test]
fn read_only_lists_the_trash_and_changes_nothing() {
    let sandbox = Sandbox::new("big~900");
    trash(&mut sandbox.open("-A tree"));
    for key in ["d", "U"] {
        sandbox
            .open("-r tree")
            .send("X")
            .wait_for("tree/big")
            .send(key)
            .wait_for("Read-only");
    }
    assert_eq!(
        sandbox.listing(TRASH),
        "files files/big info info/big.trashinfo"
    );
}

#[test]
fn inside_the_trash_there_is_only_deleting_and_the_record_goes_too() {
    let sandbox = Sandbox::new("big~90000 small~900");
    sandbox.shell("mv home real; ln -s real home").ok();
    trash(sandbox.open("-A tree").send("A"));
    let mut session = sandbox.open("-A real/.local/share/Trash/files");
    session.send("d").wait_for("Deleting 1 item");
    assert!(!session.text().contains("to trash"));
    session
        .send("t")
        .wait_for("in the trash already")
        .send("y")
        .wait_for("Deleted 1 entry");
    assert_eq!(
        sandbox.listing(TRASH),
        "files files/small info info/small.trashinfo"
    );
}

#[test]
fn a_long_name_is_cut_between_characters_and_comes_back_whole() {
    let name = "日".repeat(80) + ".mkv";
    let sandbox = Sandbox::new(&format!("{name}~900"));
    let mut session = sandbox.open("-A tree");
    trash(&mut session);
    assert_eq!(sandbox.listing(&format!("{TRASH}/files")), "日".repeat(76));
    session.send("U").wait_for("Put back");
    assert_eq!(sandbox.listing("tree"), name);
}

#[test]
fn thousands_of_entries_with_one_name_all_go_and_come_back() {
    let sandbox = Sandbox::new(&String::from_iter(
        (0..2000).map(|dir| format!("{dir}/m.py~0 {dir}/__pycache__/m.pyc~9 ")),
    ));
    sandbox
        .shell("mkdir tree/.git; echo '*.pyc' >tree/.gitignore")
        .ok();
    let before = sandbox.shell("find tree | sort").ok();
    let mut session = sandbox.open("-A tree");
    session
        .send("R")
        .wait_for("18 KiB safe")
        .send("Ad")
        .wait_for("Remove 2,000");
    session.send("t").wait_for("Moved 2,000 entries");
    assert_eq!(sandbox.shell("find tree -name '__*' | wc -l").ok(), "0\n");
    session.send("U").wait_for("Put back 2,000 entries");
    assert_eq!(sandbox.shell("find tree | sort").ok(), before);
}

#[test]
fn root_makes_nothing_in_the_home_of_another_user() {
    if !has_root() {
        return;
    }
    let sandbox = Sandbox::new("big~900");
    sandbox.give_away();
    sandbox
        .open("-A tree")
        .send("dt")
        .wait_for("another user's home");
    assert_eq!(sandbox.listing("home"), "");
    assert_eq!(sandbox.listing("tree"), "big");
}

#[test]
fn a_new_disk_a_bind_mount_and_a_subvolume_get_a_trash_of_their_own() {
    let cases = [
        (EXT4, "true", "tree"),
        (
            EXT4,
            "umount tree; mkdir -p bound/.Trash-0 tree/in; mount --bind bound tree/in",
            "tree/in",
        ),
        (BTRFS, "btrfs -q subvolume create tree/sub", "tree/sub"),
    ];
    for (mkfs, prepare, top) in cases {
        let Some(sandbox) = Sandbox::on(mkfs) else {
            return;
        };
        sandbox
            .shell(&format!(
                "{prepare}; mkdir {top}/dir; truncate -s 9000 {top}/dir/big"
            ))
            .ok();
        trash(sandbox.open("-A tree").send("T").wait_for("Largest"));
        let script =
            format!("cd {top}/.Trash-0; ls files; grep Path info/big.trashinfo; stat -c %a files");
        assert_eq!(sandbox.shell(&script).ok(), "big\nPath=dir/big\n700\n");
        assert_eq!(sandbox.listing("home"), "");
        sandbox
            .open("tree")
            .send("X")
            .wait_for("dir/big")
            .send("U")
            .wait_for("Put back");
        assert_eq!(sandbox.listing(&format!("{top}/dir")), "big");
    }
}

#[test]
fn a_user_who_may_not_make_a_trash_is_told_so() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox
        .shell("mkdir tree/own; truncate -s 900 tree/own/big")
        .ok();
    sandbox.give_away();
    sandbox.shell("chown 0 tree").ok();
    sandbox
        .open_without_root("-A tree/own")
        .send("dt")
        .wait_for("cannot make the trash");
    assert_eq!(sandbox.listing("tree"), "own own/big");
}

/// Runs a check on the home's file system, and on another as a user who is not root.
fn on_both_kinds_of_trash(check: impl Fn(&Sandbox, &str)) {
    let fill = r#"mkdir tree/dir; echo kept >"tree/dir/é 100% & more""#;
    let at_home = Sandbox::new("");
    at_home.shell(fill).ok();
    check(&at_home, "");
    if let Some(elsewhere) = Sandbox::on(EXT4) {
        elsewhere.shell(fill).ok();
        elsewhere.give_away();
        check(&elsewhere, AS_NOBODY);
    }
}

fn open_as(sandbox: &Sandbox, user: &str) -> Session {
    let mut session = sandbox.session(&format!(r#"exec {user} "$ORTHODU" -A tree"#));
    session.wait_for_scan();
    session
}

#[test]
fn trash_cli_restores_what_was_trashed_here() {
    if !has("trash-cli", "command -v trash-restore") {
        return;
    }
    on_both_kinds_of_trash(|sandbox, user| {
        trash(open_as(sandbox, user).send("T").wait_for("Largest"));
        assert_eq!(sandbox.listing("tree/dir"), "");
        sandbox
            .shell(&format!("cd tree; echo 0 | {user} trash-restore"))
            .ok();
        assert_eq!(
            sandbox.shell(r#"cat "tree/dir/é 100% & more""#).ok(),
            "kept\n"
        );
    });
}

#[test]
fn what_trash_cli_and_gio_trashed_is_put_back_here() {
    if !has(
        "trash-cli and gio",
        "command -v trash-put && command -v gio",
    ) {
        return;
    }
    for tool in ["trash-put", "gio trash"] {
        on_both_kinds_of_trash(|sandbox, user| {
            sandbox
                .shell(&format!("{user} {tool} tree/dir/*; rmdir tree/dir"))
                .ok();
            let mut session = open_as(sandbox, user);
            session
                .send("X")
                .wait_for("dir/é 100% & more")
                .send("U")
                .wait_for("The trash is empty");
            assert_eq!(
                sandbox.shell(r#"cat "tree/dir/é 100% & more""#).ok(),
                "kept\n"
            );
            assert_eq!(sandbox.shell("find home tree -name '*.trashinfo'").ok(), "");
        });
    }
}

#[test]
fn the_dialog_warns_before_a_whole_trash_goes() {
    let sandbox = Sandbox::new("Trash=1 share/Trash/files/only-copy~9000 share/Trash/info/x~1");
    let mut session = sandbox.open("tree");
    session.send("R").wait_for("cannot be rebuilt");
    session.send(" d").wait_for("This empties a trash");
    session.answer("y").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), "Trash share");
}

#[test]
fn marking_all_that_is_rebuildable_spares_the_trash() {
    let sandbox = Sandbox::new(
        "share/Trash/files/only-copy=9000 share/Trash/info/x=1 \
            _cacache/content-v2/a=1 _cacache/index-v5/a=1",
    );
    let mut session = sandbox.open("tree");
    session.send("R").wait_for("look first: cannot be rebuilt");
    session.send("A").wait_for("Spared 1 row");
    session.send("dy").wait_for("Deleted 1 entry");
    assert_eq!(
        sandbox.shell("ls tree tree/share/Trash/files | xargs").ok(),
        "tree: share tree/share/Trash/files: only-copy\n"
    );
}

#[test]
fn the_map_and_undo_follow_a_trash_that_is_emptied_inside_path() {
    let sandbox = Sandbox::new("big~900 keep~1");
    let mut session = sandbox.open("-A .");
    trash(session.send("T").wait_for("2 files")).wait_for("Trash/files/big");
    session
        .send("X")
        .wait_for("1 entry")
        .send("d")
        .wait_for("frees")
        .send("y");
    session
        .wait_for("The trash is empty")
        .wait_for_line(0, "  1 B apparent");
    session
        .send("T")
        .wait_for("1 file ")
        .send("U")
        .wait_for("Nothing to undo");
}

#[test]
fn an_undo_that_was_refused_is_tried_again() {
    let sandbox = Sandbox::new("a~900 b~80 c~7");
    let mut session = sandbox.open("-A --view list tree");
    trash(&mut session).wait_for_line(0, " 87 B");
    trash(&mut session).wait_for_line(0, " 7 B");
    sandbox.add("b~1");
    session
        .send("U")
        .wait_for("something else has its name")
        .send("\r");
    fs::remove_file(sandbox.path("b")).unwrap();
    session.send("U").wait_for("Put back");
    assert_eq!(sandbox.listing("tree"), "b c");
}

#[test]
fn directories_that_are_made_again_are_private_and_the_owner_s() {
    let sandbox = Sandbox::new("private/deep/file~900 private/deep/rest~1 other~1");
    if !has_root() {
        return;
    }
    sandbox
        .shell("chmod 700 tree/private; chown -R 1234:1234 tree/private")
        .ok();
    let mut session = sandbox.open("-A --view list tree");
    trash(session.send("\r")).wait_for_line(0, " 1 B");
    sandbox.shell("rm -r tree/private").ok();
    session.send("U").wait_for("Put back");
    let made = sandbox
        .shell("stat -c '%a %u %g' tree/private tree/private/deep")
        .ok();
    assert_eq!(made, "700 1234 1234\n".repeat(2));
}

#[test]
fn a_trash_at_a_mount_s_top_puts_nothing_back_outside_and_lists_what_was_expunged() {
    let Some(sandbox) = Sandbox::new("disk/").with_namespace() else {
        return;
    };
    sandbox
        .shell(
            "mount -t tmpfs none tree/disk; T=tree/disk/.Trash-0; mkdir -p $T/files $T/info $T/expunged/7
             echo data >$T/files/a; echo data >$T/expunged/7/left
             printf '[Trash Info]\\nPath=%s/new/a\\nDeletionDate=2026-01-01T00:00:00\\n' $PWD >$T/info/a.trashinfo",
        )
        .ok();
    let mut session = sandbox.open("tree/disk");
    session
        .send("X")
        .wait_for("2 entries")
        .wait_for("expunged/7/");
    session.send("U").wait_for("came from outside").send("\r");
    assert!(!sandbox.dir().join("new").exists());
    session
        .send("Ad")
        .wait_for("frees")
        .send("y")
        .wait_for("The trash is empty");
    assert_eq!(sandbox.shell("find tree/disk -type f").ok(), "");
}

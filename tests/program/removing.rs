//! Deleting. Every test looks at the file system afterwards: what went, and what stayed.

use std::fs;

use crate::support::{NOBODY, Sandbox, has_root, session::Session};

fn left(sandbox: &Sandbox) -> String {
    sandbox.listing("tree")
}

fn delete(session: &mut Session) -> &mut Session {
    session
        .send("d")
        .wait_for("Remove ")
        .send("y")
        .wait_for_line(-2, "Deleted")
}

#[test]
fn a_symlink_goes_and_its_target_stays() {
    let sandbox = Sandbox::new("old/big=90000 old/link->../keep keep/file=5");
    delete(&mut sandbox.open("-A tree"))
        .wait_for_line(0, "5 B apparent")
        .wait_for_line(0, "freed");
    assert_eq!(left(&sandbox), "keep keep/file");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn cancel_is_the_default_and_read_only_refuses() {
    let sandbox = Sandbox::new("big~900 small~5");
    let mut session = sandbox.open("-A tree");
    for cancel in ["\r", "\x1b", "n", "\x7f"] {
        session
            .send("d")
            .wait_for("trash frees nothing")
            .send(cancel)
            .wait_for_line(-1, "zoom");
    }
    for key in ["d", "o", "b"] {
        sandbox.open("-A -r tree").send(key).wait_for("Read-only");
    }
    assert_eq!(left(&sandbox), "big small");
}

#[test]
fn what_was_replaced_after_the_scan_is_refused() {
    let swaps = [
        "mv a moved; ln -s moved a",
        "mv a/b moved; ln -s ../moved a/b",
        "mv a moved; mkdir -p a/b; touch a/b/new",
        "mv a/b/big moved; rmdir a/b; mkdir a/b; touch a/b/new",
    ];
    for swap in swaps {
        let sandbox = Sandbox::new("a/b/big~900 a/small~5 z~1");
        let mut session = sandbox.open("-A tree");
        session.send("\rd").wait_for("Remove 1 entry");
        sandbox.shell(&format!("cd tree; {swap}")).ok();
        let before = left(&sandbox);
        session.send("y").wait_for("was replaced");
        assert_eq!(left(&sandbox), before);
    }
}

#[test]
fn marks_stay_on_their_entries_through_order_measure_and_refresh() {
    let sandbox = Sandbox::new("c~900 b/x~50 b/y~5 a~10");
    let mut session = sandbox.open("-A tree");
    session.send(" \t\t sa").wait_for_line(0, "2 marked");
    sandbox.add("new/");
    delete(
        session
            .send("r")
            .wait_for("7 inodes")
            .wait_for_line(0, "2 marked"),
    );
    assert_eq!(left(&sandbox), "b b/x b/y new");
}

#[test]
fn the_dialog_warns_of_what_was_not_scanned() {
    let sandbox = Sandbox::new("old/big~900 old/x.log~5 keep~1");
    let mut session = sandbox.open("-A --exclude *.log tree");
    sandbox.add("old/new=3000000");
    session
        .send("d")
        .wait_for("Deleting 4 items frees")
        .wait_for("What the scan left out goes too (0 B): old/x.log")
        .wait_for("The scan did not see 1 item of this (2.9 MiB): old/new")
        .wait_for("2.9 MiB  /")
        .answer("y")
        .wait_for("Deleted");
    assert_eq!(left(&sandbox), "keep");
}

#[test]
fn what_is_replaced_while_the_dialog_is_open_is_refused() {
    let swaps = [
        ("big=9000", "rm big; echo precious >big"),
        ("big=9000", "echo precious >new; mv new big"),
        ("big/old=9", "rm -r big; mkdir big; touch big/precious"),
    ];
    for (words, swap) in swaps {
        let sandbox = Sandbox::new(words);
        let flags = if words.contains('/') {
            "--exclude big"
        } else {
            ""
        };
        let mut session = sandbox.open(&format!("--view list {flags} tree"));
        let answers = if cfg!(linux_side) { "y t" } else { "y" };
        for answer in answers.split(' ') {
            session.send("d").wait_for("Deleting ");
            sandbox.shell(&format!("cd tree; {swap}")).ok();
            let before = left(&sandbox);
            session
                .answer(answer)
                .wait_for("replaced while the dialog was open")
                .send("\r");
            session.wait_for_line(-1, "remove");
            assert_eq!(left(&sandbox), before);
        }
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn read_only_directories_of_the_user_go_and_no_other_changes_its_mode() {
    let sandbox =
        Sandbox::new("mod/a/deep/file=90000 mod/a/shut/file=5 mod/b/file=9000 keep/file=1");
    sandbox.give_away();
    sandbox
        .shell("cd tree; chmod -R a-w mod keep; chmod 0 mod/a/shut")
        .ok();
    let mut session = sandbox.open_without_root("tree");
    session
        .send("\rd")
        .wait_for("no permission to delete 1 item")
        .wait_for("1 directory of yours cannot be read")
        .answer("y")
        .wait_for("mod/a: Permission denied");
    assert_eq!(left(&sandbox), "keep keep/file mod mod/a mod/b mod/b/file");
    let modes = |dirs: &str| {
        sandbox
            .shell(&format!("cd tree; stat -c %a {dirs} | xargs"))
            .ok()
    };
    assert_eq!(modes("mod mod/a mod/b"), "555 555 555\n");

    delete(
        sandbox
            .open_without_root("--view list tree")
            .wait_for_line(-2, "mod/"),
    );
    assert_eq!(left(&sandbox), "keep keep/file");
    assert_eq!(modes("keep"), "555\n");
    sandbox.shell("chmod u+w tree/keep").ok();
}

#[test]
fn a_large_tree_goes_whole_on_several_threads() {
    let sandbox = Sandbox::new("keep=1");
    for dir in 0..40 {
        let files = if dir == 0 { 2000 } else { 20 };
        sandbox.add(&String::from_iter(
            (0..files).map(|file| format!("big/{dir}/in/{file}~1 ")),
        ));
    }
    sandbox.give_away();
    sandbox.shell("chmod -R a-w tree/big").ok();
    delete(&mut sandbox.open_without_root("-A tree")).wait_for("Deleted 1 entry");
    assert_eq!(left(&sandbox), "keep");
}

#[test]
fn nested_marks_count_once() {
    let sandbox = Sandbox::new("old/big~900 old/small~5 keep~1");
    let mut session = sandbox.open("-A tree");
    session
        .send(" \r ")
        .wait_for_line(0, "2 marked, 905 B")
        .send("d")
        .wait_for("Remove 1 entry")
        .wait_for("Deleting 3 items");
    session
        .send("y")
        .wait_for_line(-2, "Deleted 1 entry")
        .wait_for_line(0, "1 B apparent");
    assert_eq!(left(&sandbox), "keep");
}

#[test]
fn a_file_that_cannot_go_is_listed_and_stays_on_the_map() {
    if !has_root() {
        return;
    }
    let sandbox = Sandbox::new("old/big~900 old/foreign/stuck~7 keep~1");
    sandbox.give_away();
    sandbox
        .shell("chown 0 tree/old/foreign; chmod 555 tree/old")
        .ok();
    sandbox
        .open_without_root("-A tree")
        .send("d")
        .wait_for("no permission to delete 1 item")
        .send("y")
        .wait_for("old/foreign/stuck: Permission denied")
        .wait_for("Deleted 1 item, but not all")
        .wait_for_line(0, "8 B apparent");
    assert_eq!(left(&sandbox), "keep old old/foreign old/foreign/stuck");
    assert_eq!(sandbox.shell("stat -c %a tree/old").ok(), "555\n");
}

#[test]
fn a_link_elsewhere_frees_nothing_and_then_carries_the_size() {
    let sandbox = Sandbox::new("a=9000 z/link=>a");
    let mut session = sandbox.open("-A --bytes tree");
    session
        .send("d")
        .wait_for("1 item frees nothing")
        .send("y")
        .wait_for("freed 0")
        .send("\r")
        .wait_for_line(0, "z  9000 apparent");
    session.send("d").wait_for("Remove 1 entry");
    assert!(!session.text().contains("item frees nothing") && left(&sandbox) == "z z/link");
}

#[test]
fn refreshing_around_one_of_two_links_keeps_the_totals_and_the_place() {
    for keys in ["\r\t", "\t\r\t"] {
        let sandbox = Sandbox::new("a/file~900 a/x~2 z/link=>a/file z/x~2");
        let mut session = sandbox.open("-A tree");
        let selected = session
            .send(keys)
            .send("i")
            .wait_for("Details")
            .send("i")
            .wait_for_line(-1, "zoom")
            .line(-2)[..3]
            .to_owned();
        sandbox.add("a/new~1 z/new~1");
        session
            .send("r")
            .wait_for_line(0, "3 B apparent")
            .wait_for_line(-2, "Scanned again")
            .send("ii")
            .wait_for_line(-2, &selected)
            .send("u")
            .wait_for_line(0, "905 B apparent");
    }
}

#[test]
fn a_group_is_listed_whole_and_pasted_text_runs_nothing() {
    let sandbox = Sandbox::new("big~90000 s1~2 s2~1");
    let mut session = sandbox.open("-A tree");
    session
        .send("\x1b[200~dy\x1b[201~l")
        .wait_for_line(-2, "+2 more");
    assert_eq!(left(&sandbox), "big s1 s2");
    session
        .send("d")
        .wait_for("Remove 2 entries")
        .wait_for("tree/s1")
        .wait_for("tree/s2")
        .send("\x1b[200~t\x1b[201~y")
        .wait_for("Deleted 2");
    assert_eq!(left(&sandbox), "big");
}

#[test]
fn names_reach_other_programs_as_one_argument() {
    let sandbox = Sandbox::new("-rf;$(x)/file~900 z~1");
    let opener = r#"printf "%s|" "$@" >"$HOME/draft"; mv "$HOME/draft" "$HOME/opened""#;
    let install =
        format!("mkdir bin; printf '#!/bin/sh\n%s' '{opener}' >bin/xdg-open; chmod +x bin/*");
    sandbox.shell(&install).ok();
    let mut session = sandbox.open("-A tree");
    let opened = sandbox.dir().join("home/opened");
    session
        .send("o")
        .wait_until("xdg-open", |_| opened.exists());
    assert_eq!(
        fs::read_to_string(opened).unwrap(),
        format!(
            "{}|",
            sandbox.path("-rf;$(x)").canonicalize().unwrap().display()
        )
    );
    session
        .send("y")
        .wait_for("clipboard")
        .send("\rb")
        .wait_until("the shell", |session| !session.screen().alternate_screen());
    session
        .send("touch made; exit\n")
        .wait_for("file")
        .send("r")
        .wait_for_line(0, "2 items");
    assert!(String::from_utf8_lossy(&session.raw).contains("\x1b]52;c;"));
}

#[test]
fn find_and_top_lead_to_the_largest_match() {
    let sandbox = Sandbox::new("a/deep/x.LOG~900 b/y.log~50 b/z.txt~2000");
    sandbox
        .open("-A tree")
        .send("/*.log")
        .wait_for("2 matches · 950 B")
        .send("\r\r")
        .wait_for_line(0, "a/deep");
    assert_eq!(
        sandbox.run("-A --bytes --top 2 tree").ok(),
        "2000\ttree/b/z.txt\n900\ttree/a/deep/x.LOG\n"
    );
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn all_matches_are_marked_at_once_and_the_list_outlasts_the_trash() {
    let sandbox = Sandbox::new("a/1.log~900 b/2.log~800 b/keep~5");
    let mut session = sandbox.open("-A .");
    session
        .send("/*.log\t")
        .wait_for("2 matches")
        .send("Ad")
        .wait_for("Remove 2 entries, as marked");
    session
        .send("t")
        .wait_for("Trash/files/1.log")
        .wait_for("Find: *.log");
    assert_eq!(left(&sandbox), "a b b/keep");
}

#[test]
fn an_entry_that_went_meanwhile_leaves_the_map() {
    let sandbox = Sandbox::new("big~900 small~5");
    let mut session = sandbox.open("-A tree");
    fs::remove_file(sandbox.path("big")).unwrap();
    session
        .send("dy")
        .wait_for("No such file")
        .wait_for_line(0, " 5 B apparent");
    assert_eq!(left(&sandbox), "small");
}

#[test]
fn a_refresh_keeps_the_cursor_of_a_list_and_no_mark_on_a_replaced_directory() {
    let sandbox = Sandbox::new("a/big~900 second~800 third~5");
    let mut session = sandbox.open("-A tree");
    session.send(" Tj").wait_for_line(-2, "second");
    sandbox
        .shell("cd tree; mv a moved; mkdir a; touch a/precious")
        .ok();
    delete(session.send("r").wait_for("Dropped 1 mark"));
    assert_eq!(left(&sandbox), "a a/precious moved moved/big third");
}

#[test]
fn what_holds_another_path_is_refused() {
    let sandbox = Sandbox::new("a/inner/x~5 a/big~900 z~1");
    sandbox
        .open("-A tree/a/inner tree")
        .send("\rd")
        .wait_for_line(-2, "tree/a/inner is a PATH");
    assert_eq!(left(&sandbox), "a a/big a/inner a/inner/x z");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_directory_of_the_user_that_cannot_be_read_goes() {
    let sandbox = Sandbox::new("shut/file=5 keep=1");
    sandbox.give_away();
    sandbox.shell("chmod 0 tree/shut").ok();
    let mut session = sandbox.open_without_root("--view list --sort name tree");
    session.send("\x1b[F").wait_for_line(-2, "shut/");
    session.send("d").wait_for("cannot be read");
    session.answer("y").wait_for("Deleted");
    assert_eq!(left(&sandbox), "keep");
}

#[test]
fn in_a_sticky_directory_of_another_user_only_own_files_are_promised() {
    if !has_root() {
        return;
    }
    let sandbox = Sandbox::new("dir/own~1 dir/foreign~2 dir/other~3");
    sandbox.give_away();
    sandbox
        .shell("chown 1 tree/dir/foreign tree/dir/other")
        .ok();
    for (owner, mode, is_root, is_bound) in [
        (1, 1777, false, true),
        (1, 777, false, false),
        (NOBODY, 1777, false, false),
        (1, 1777, true, false),
    ] {
        sandbox
            .shell(&format!("chown {owner} tree/dir; chmod {mode} tree/dir"))
            .ok();
        let mut session = if is_root {
            sandbox.open("-A tree")
        } else {
            sandbox.open_without_root("-A tree")
        };
        let text = session.send("d").wait_for("Deleting 4 items").text();
        assert_eq!(text.contains("no permission"), is_bound, "{text}");
        assert_eq!(text.contains("to delete 2 items"), is_bound, "{text}");
    }
}

#[test]
fn under_a_filter_a_file_goes_only_if_it_still_matches() {
    let sandbox = Sandbox::new("logs/big~9000 logs/shrinks~8000 logs/small~5");
    let mut session = sandbox.open("-A --filter 'size>1K' tree");
    session.send("d").wait_for("Remove 2 matching files");
    sandbox.shell("truncate -s 1 tree/logs/shrinks").ok();
    session.answer("y").wait_for("no longer matches the filter");
    assert_eq!(left(&sandbox), "logs logs/shrinks logs/small");
}

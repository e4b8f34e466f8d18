//! What changed, where names alone would mislead, and watching it change.

use crate::support::Sandbox;

fn with_snapshot(words: &str) -> Sandbox {
    let sandbox = Sandbox::new(words);
    sandbox.run("-o old.json tree").ok();
    sandbox
}

fn by_growth(sandbox: &Sandbox, flags: &str) -> String {
    sandbox
        .run(&format!(
            "-A --bytes --top 9 --compare old.json {flags} tree"
        ))
        .ok()
}

#[test]
fn a_hard_link_that_was_made_or_removed_is_no_change() {
    let sandbox = with_snapshot("z~900 b~70 c=>b");
    sandbox.add("a/z=>z");
    sandbox.shell("rm tree/b").ok();
    assert_eq!(by_growth(&sandbox, ""), "");
    sandbox.shell("truncate -s 950 tree/z").ok();
    assert_eq!(by_growth(&sandbox, ""), "+50\ttree/a/z\n");
}

#[test]
fn a_link_that_became_a_copy_is_growth() {
    let sandbox = with_snapshot("a=70 b=>a");
    sandbox.shell("rm tree/b; cp tree/a tree/b").ok();
    assert_eq!(
        sandbox.run("-sA --bytes --compare old.json tree").ok(),
        "+70\ttree\n"
    );
}

#[test]
fn a_move_is_called_one_and_each_figure_has_its_name() {
    let sandbox = with_snapshot("data/a/set/x~5000 data/a/set/y~3000 data/a/stays~1 data/b/");
    sandbox.shell("mv tree/data/a/set tree/data/b/renamed").ok();
    let mut session = sandbox.open("-A --compare old.json tree");
    session.wait_for_line(0, "+7.8 KiB grew by moving · net 0 B");
    session.wait_for("new        net").wait_for("0 B moved");
    session.wait_for_line(-2, "+7.8 KiB grew · net 0 B · only moved");
    session
        .send("/renamed\r")
        .wait_for_line(-2, "moved from data/a/set/");
}

#[test]
fn what_differs_in_one_file_is_no_move() {
    let sandbox = with_snapshot("a/x~5000 b/");
    sandbox
        .shell("mv tree/a tree/b/a; truncate -s 5001 tree/b/a/x")
        .ok();
    assert!(
        !sandbox
            .run("-pA --compare old.json tree")
            .ok()
            .contains("mov")
    );
}

#[test]
fn a_filter_keeps_the_old_size_of_a_file_that_did_not_match_then() {
    let sandbox = with_snapshot("log~900 gone~5000 small~5");
    sandbox
        .shell("cd tree; truncate -s 2000 log; truncate -s 9 small; rm gone")
        .ok();
    assert_eq!(
        by_growth(&sandbox, "--filter size>1K"),
        "+1100\ttree/log\n-5000\ttree/gone\n"
    );
}

#[test]
fn watching_maps_what_grows_with_its_rate() {
    let sandbox = Sandbox::new("still~90000 logs/app.log~10");
    let mut session = sandbox.open("-A --watch tree");
    session.wait_for("No file grew");
    sandbox.add("logs/app.log~5010");
    session
        .wait_for_line(0, "+4.9 KiB grew")
        .wait_for_line(-2, "B/s")
        .wait_for("app.log");
    assert!(!session.text().contains("still"));
    session.send("w").wait_for_line(0, "93 KiB apparent");
    sandbox
        .run("--watch tree")
        .is_refused_with("needs a terminal");
}

#[test]
fn of_two_copies_of_what_is_gone_only_one_was_moved() {
    // The two copies are met in one order, and then in the other.
    for (dir, file) in [("new", "stays/file"), ("stays/new", "file")] {
        let sandbox = with_snapshot("old/file~5000 stays/other~1");
        sandbox
            .shell(&format!("cd tree; mv old {dir}; cp {dir}/file {file}"))
            .ok();
        let mut session = sandbox.open("-A --compare old.json tree");
        session.wait_for_line(0, "+9.8 KiB grew (4.9 KiB by moving)");
    }
}

#[test]
fn links_in_only_one_of_the_trees_change_nothing_else() {
    for (before, change) in [("z~5000", "ln z a"), ("z~5000 a=>z", "rm a")] {
        let sandbox = with_snapshot(&format!("{before} same~700 grows~1"));
        sandbox
            .shell(&format!("cd tree; {change}; truncate -s 3 grows"))
            .ok();
        assert_eq!(by_growth(&sandbox, ""), "+2\ttree/grows\n");
    }
}

//! What the POSIX side does in place of what needs Linux.

use crate::support::{Sandbox, mounts::EXT4};

#[test]
fn what_needs_linux_is_not_offered_and_says_so() {
    let sandbox = Sandbox::new("a/b=90000");
    let mut session = sandbox.open("tree");
    session.resize(200, 60).wait_for_line(-1, "colour");
    let screen = session.text();
    assert!(
        !screen.contains("undo") && !screen.contains("Trash"),
        "{screen}"
    );
    for key in ["m", "P", "X", "U"] {
        session.send(key).wait_for("That needs Linux");
        session.send("i").wait_for("Owner").send("i");
    }
    session.send("?").wait_for("Delete. It asks first");
    let help = session.text();
    assert!(
        !help.contains("the trash") && !help.contains("why df"),
        "{help}"
    );

    session.send("?d").wait_for_line(-1, "delete for good");
    assert!(!session.text().contains("trash"), "{}", session.text());
    session.send("t").wait_for("The trash needs Linux");
    assert_eq!(sandbox.listing("tree"), "a a/b");
}

#[test]
fn flags_that_need_linux_say_so() {
    let sandbox = Sandbox::new("a/b=90000");
    sandbox.run("--missing tree").is_refused_with("needs Linux");
    for flag in ["--direct", "--physical"] {
        let ran = sandbox.run(&format!("-s {flag} tree"));
        assert!(ran.err.contains(&format!("{flag} needs Linux")), "{ran:?}");
        assert_eq!(ran.ok(), sandbox.run("-s tree").ok());
    }
}

#[test]
fn a_delete_promises_only_an_upper_bound() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    sandbox
        .shell("head -c 4M /dev/zero >tree/big; echo >tree/small")
        .ok();
    let mut session = sandbox.open("tree");
    session.send("d").wait_for("frees at most 4.0 MiB");
    session
        .answer("y")
        .wait_for("Deleted 1 entry and freed 4.0 MiB");
    assert_eq!(sandbox.listing("tree"), "small");
}

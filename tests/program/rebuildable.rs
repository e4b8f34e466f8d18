//! The list of what can go.

use crate::support::{Sandbox, session::Session};

/// The map has paths too, but no ages.
fn row_with(session: &Session, text: &str) -> String {
    let screen = session.text();
    let row = screen
        .lines()
        .find(|line| line.contains(text) && line.contains(" old"));
    row.unwrap_or_else(|| panic!("no {text} in:\n{screen}"))
        .to_owned()
}

#[test]
fn each_row_has_its_evidence_age_and_command_and_nothing_is_run() {
    let sandbox = Sandbox::new(
        "app/Cargo.toml=1 app/Cargo.lock=1 app/.git/ app/target/tmp/a=90000 \
         .cache/mozilla/page=50000 app/.cache/notes/draft=1 \
         .npm/_cacache/content-v2/a=20000 .npm/_cacache/index-v5/a=1 .cargo/credentials.toml=1",
    );
    // HOME is a symlink, and nothing else shows that the tree is a home.
    sandbox
        .shell(
            r#"rmdir home; ln -s tree home
            echo target >tree/app/.gitignore
            touch -d '100 days ago' tree/app/Cargo.* tree/app/.gitignore tree/app/.cache/notes/draft
            touch -d '250 hours ago' tree/.cache/mozilla/page
            mkdir bin; printf '#!/bin/sh\ntouch "$HOME/ran"' > bin/cargo; chmod +x bin/cargo"#,
        )
        .ok();
    let mut session = sandbox.open("tree");
    session.send("R").wait_for("KiB safe");
    let output = row_with(&session, "app/target/");
    assert!(
        output.contains("beside Cargo.toml  project 3 months old"),
        "{output}"
    );
    let cache = row_with(&session, ".cache/mozilla/");
    assert!(
        cache.contains("in a user's cache  contents 10 days old"),
        "{cache}"
    );

    session.wait_for_line(-2, "clean with: cargo clean");
    session
        .send("i")
        .wait_for("cargo clean  (run it in the project's directory)");
    session
        .send("i")
        .wait_until("the list", |session| !session.text().contains("Details"));
    session
        .send("jj")
        .wait_for_line(-2, "clean with: npm cache clean --force");
    session.send("M").wait_for("Nothing is marked");
    session.send("q").wait_for_exit();
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn the_report_has_the_safe_rows_and_counts_the_others() {
    let sandbox = Sandbox::new(
        ".cache/mozilla/a~90000 .cache/thumbnails/a~2048 .cache/rclone/a~5 .bashrc~0 .local/",
    );
    let ran = sandbox.run("--rebuildable -A --bytes tree");
    let advice = "orthodu: 1 other directory needs a look first; R in the interface says why\n";
    assert_eq!(ran.err, advice);
    assert_eq!(
        ran.ok(),
        "90000\ttree/.cache/mozilla\n2048\ttree/.cache/thumbnails\n"
    );
    for (flags, expected) in [
        ("-h --filter size<3K", "2.0K\ttree/.cache/thumbnails\n"),
        (
            "--json --filter mozilla/",
            "{\"size\":90000,\"path\":\"tree/.cache/mozilla\"}\n",
        ),
        ("--filter age>1y", ""),
    ] {
        assert_eq!(
            sandbox.run(&format!("--rebuildable -A {flags} tree")).ok(),
            expected
        );
    }
    for flags in ["-f old.json", "--compare old.json", "-L"] {
        sandbox
            .run(&format!("--rebuildable {flags}"))
            .is_refused_with("checked on the disk");
    }
}

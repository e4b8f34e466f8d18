//! Export, import and comparison, also against the real ncdu and gdu.

use std::{ffi::OsStr, fs, os::unix::ffi::OsStrExt};

use crate::{
    counting::with_mounts,
    support::{Sandbox, has, has_gnu_du},
};

const TREE: &str = "a/big=90000 a/b/c/small=5000 sparse~70000 link->a empty/";

fn size(summary: String) -> String {
    summary.split('\t').next().unwrap().to_owned()
}

#[test]
fn the_sample_of_format_1_2_opens_whole() {
    let sandbox = Sandbox::new("");
    fs::write(
        sandbox.dir().join("sample"),
        include_bytes!("../samples/format-1.2.json"),
    )
    .unwrap();
    let again = sandbox.run("-f sample -o -");
    assert_eq!(
        again.out.split_once('\n').unwrap().1,
        String::from_utf8_lossy(include_bytes!("../samples/format-1.2.json"))
            .split_once('\n')
            .unwrap()
            .1
    );
    assert_eq!(
        (again.status, again.err.as_str()),
        (1, "orthodu: cannot read /data/locked: Permission denied\n")
    );
    assert_eq!(sandbox.run("-f sample -s --bytes").out, "24576\t/data\n");
}

#[test]
fn snapshots_pass_through_ncdu_and_come_from_gdu() {
    if !has_gnu_du() || !has("ncdu and gdu", "command -v ncdu && command -v gdu") {
        return;
    }
    let sandbox = Sandbox::new(TREE);
    let total = |script: &str| size(sandbox.shell(script).ok());
    assert_eq!(
        total(r#"gdu -o gdu.json tree >/dev/null; "$ORTHODU" -f gdu.json -sA --bytes"#),
        "165001"
    );
    sandbox.add("twin=>a/big");
    fs::write(sandbox.path(OsStr::from_bytes(b"\xff\n\"")), "x").unwrap();
    assert_eq!(
        total(r#"ncdu -o- tree | "$ORTHODU" -f - -s --bytes"#),
        total("du -sB1 tree")
    );
    sandbox
        .shell(r#""$ORTHODU" -o ours tree; ncdu -0 -f ours -o theirs"#)
        .ok();
    for report in ["--top 99", "-A --top 99", "-s", "-s --inodes"] {
        assert_eq!(
            sandbox.run(&format!("-f theirs --bytes {report}")).ok(),
            sandbox.run(&format!("-f ours --bytes {report}")).ok()
        );
    }
    assert!(
        sandbox
            .run("-f theirs --top 99")
            .ok()
            .contains(r#"/\xff\n""#)
    );
}

#[test]
fn the_form_of_a_file_makes_no_difference() {
    let sandbox = Sandbox::new(TREE);
    let clean = sandbox.run("-o - tree").ok();
    let pretty =
        serde_json::to_string_pretty(&serde_json::from_str::<serde_json::Value>(&clean).unwrap())
            .unwrap();
    let windows = format!("\u{feff}{}", pretty.replace('\n', "\r\n"));
    fs::write(sandbox.dir().join("bom"), &windows).unwrap();
    fs::write(
        sandbox.dir().join("wide"),
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    )
    .unwrap();
    sandbox
        .shell(
            r#"for form in gz zst; do "$ORTHODU" -f bom -o a.$form; mv a.$form $form; done
        gzip -t <gz"#,
        )
        .ok();
    for form in ["bom", "wide", "gz", "zst", "- <zst"] {
        assert_eq!(
            sandbox.shell(&format!(r#""$ORTHODU" -o - -f {form}"#)).ok(),
            clean
        );
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause_and_place() {
    let sandbox = Sandbox::new("");
    let start = r#"[1,2,{},[{"name":"/r"}"#;
    let cases: [(Vec<u8>, &str); 10] = [
        (vec![], "bad: it is empty at byte 0"),
        (format!("{start}]").into(), "cut short at byte 23"),
        (br#"{"a":1}"#.into(), "no ncdu export: expected [ at byte 0"),
        (b"[2,0,{},[]]".into(), "format version 2"),
        (b"\xbfncduEX1".into(), "no index ends"),
        (vec![b'['; 5_000_000], "limit of 16384 levels"),
        (
            format!("{start}{}", r#",[{"name":"d"}"#.repeat(20_000)).into(),
            "limit of 16384 levels",
        ),
        (
            format!(r#"{start},{{"name":"{}"#, "x".repeat(99_999)).into(),
            "limit of 32768 bytes",
        ),
        (
            format!(r#"{start},{{"name":".."}}]]"#).into(),
            "no valid name",
        ),
        (
            format!(r#"{start},{{"name":"a/b"}}]]"#).into(),
            "no valid name",
        ),
    ];
    for (bytes, cause) in cases {
        fs::write(sandbox.dir().join("bad"), bytes).unwrap();
        sandbox.run("-f bad").is_refused_with(cause);
    }
    sandbox
        .run("-o x tree tree")
        .is_refused_with("one directory");
    sandbox.run("-f bad -x").is_refused_with("--import");
}

#[test]
fn a_failed_export_leaves_the_older_file() {
    let sandbox = Sandbox::new(
        &(0..900)
            .map(|file| format!("{file}~1 "))
            .collect::<String>(),
    );
    let killed =
        sandbox.shell(r#"echo older >out; (ulimit -f 1; exec "$ORTHODU" -o out tree) || cat out"#);
    assert_eq!(killed.ok(), "older\n");
    let script = r#"mount -t tmpfs -o size=8k none home; echo older >home/out
        "$ORTHODU" -o home/out tree || (cat home/out; ls -A home)"#;
    if let Some(ran) = with_mounts(&sandbox, script) {
        assert!(
            ran.out == "older\nout\n" && ran.err.contains("home/out: No space left"),
            "{ran:?}"
        );
    }
}

#[test]
fn a_piped_snapshot_is_interactive_and_can_do_nothing() {
    let sandbox = Sandbox::new(TREE);
    let mut session = sandbox
        .session(r#"(echo password: >&2; read line; "$ORTHODU" -o - tree) | "$ORTHODU" -A -f -"#);
    assert!(session.wait_for("password:").is_restored());
    session
        .send("\n")
        .wait_for_line(0, "snapshot of 20")
        .wait_for_scan()
        .wait_for("big")
        .send("\r")
        .wait_for_line(-2, "big");
    for key in ["d", "r", "o", "b"] {
        session
            .send(key)
            .wait_for_line(-2, "snapshot")
            .send("\x1b[H")
            .wait_for_line(-2, "big");
    }
}

#[test]
fn what_grew_stands_out_beside_what_shrank() {
    let sandbox = Sandbox::new("var/deep/app.log~1000 var/huge~90000 same~500000 hidden/x~70");
    sandbox.run("-o old --exclude hidden tree").ok();
    sandbox
        .shell(
            "rm tree/var/huge; mv tree moved; cd moved; truncate -s 9000 var/deep/app.log
            truncate -s 5 fresh",
        )
        .ok();
    let run = |report: &str| sandbox.run(&format!("-A --bytes --compare old {report} moved"));
    assert_eq!(
        run("--top 9").ok(),
        "+8000\tmoved/var/deep/app.log\n+5\tmoved/fresh\n-90000\tmoved/var/huge\n"
    );
    assert!(run("-s").out == "-81995\tmoved\n" && run("-s").err.contains("tree"));
    assert!(
        run("-p").ok().contains("+5 new   fresh")
            && run("--svg -").ok().contains("app.log&#10;+8000")
    );
    let mut session = sandbox.session(r#"exec "$ORTHODU" -A --compare old moved"#);
    session
        .wait_for_line(0, "grew")
        .wait_for_line(0, "other path")
        .wait_for_line(2, "app.log");
    session
        .send("\ri")
        .wait_for("Before    1000 B")
        .wait_for("Net       +7.8 KiB")
        .send("i");
    // The place is kept through a view that lacks it.
    session
        .send("g")
        .wait_for_line(0, "shrank")
        .wait_for("gone  huge");
    session.send("d").wait_for_line(-2, "gone already");
    session.send("g").wait_for_line(-2, "app.log  8.8 KiB");
    session
        .send("g")
        .wait_for_line(0, "grew")
        .send("d")
        .wait_for_line(-2, "Switched to current sizes");
    session
        .send("d")
        .wait_for("deep/app.log")
        .wait_for("Remove 1 entry");
}

#[test]
fn a_directory_is_compared_with_its_part_of_a_snapshot() {
    let sandbox = Sandbox::new("a/x~700 b/c/same~50 b/c/log~10 b/c/link=>a/x b/other~90");
    sandbox
        .shell(r#""$ORTHODU" -o old tree; truncate -s 15 tree/b/c/log"#)
        .ok();
    let ran = sandbox.run("-A --bytes --compare old --top 9 tree/b/c");
    assert_eq!(
        (ran.out.as_str(), ran.err.as_str()),
        ("+5\ttree/b/c/log\n", "")
    );
    sandbox.add("b/fresh/deep/x~7");
    assert_eq!(
        sandbox.run("-sA --compare old tree/b/fresh/deep").ok(),
        "+7 B\ttree/b/fresh/deep\n"
    );
}

#[test]
fn changes_are_those_of_the_measure() {
    let sandbox = Sandbox::new("sparse~10 full=10");
    sandbox
        .shell(r#""$ORTHODU" -o old tree; truncate -s 900 tree/sparse"#)
        .ok();
    assert!(
        sandbox
            .run("--compare old tree")
            .ok()
            .contains("No file grew")
    );
    sandbox
        .session(r#"exec "$ORTHODU" --compare old tree"#)
        .wait_for("No file grew")
        .send("a")
        .wait_for("sparse +890B");
}

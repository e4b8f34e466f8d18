//! What is printed, and the exit statuses.

use std::{ffi::OsStr, fs, io, os::unix::ffi::OsStrExt};

use serde_json::Value;

use crate::support::{ORTHODU, Ran, Sandbox, has_gnu_du};

const TREE: &str = "a/big=90000 a/b/c/small=5000 sparse~70000 link->a twin=>a/big empty/";
const LAYOUTS: [&str; 4] = ["orthoconvex", "single-level", "convex", "squarified"];

#[test]
fn the_summary_is_that_of_du() {
    let sandbox = Sandbox::new(TREE);
    assert_eq!(sandbox.run("-sA tree").ok(), "161 KiB\ttree\n");
    assert_eq!(sandbox.run("-sA --si tree/").ok(), "165 kB\ttree/\n");
    if has_gnu_du() {
        for (ours, theirs) in [
            ("tree", "-B1 tree"),
            ("--inodes tree", "--inodes tree"),
            ("tree/link", "-B1 tree/link"),
        ] {
            assert_eq!(
                sandbox.run(&format!("-s --bytes {ours}")).ok(),
                sandbox.shell(&format!("du -s {theirs}")).ok()
            );
        }
    }
}

#[test]
fn a_pipe_gets_the_map_without_escape_sequences() {
    let sandbox = Sandbox::new(TREE);
    let plain = sandbox.run("-A tree").ok();
    assert!(
        plain.contains("┏")
            && plain.contains("big")
            && plain.contains("58%")
            && !plain.contains('\x1b'),
        "{plain}"
    );
    assert!(
        sandbox
            .run("-A --color always tree")
            .ok()
            .contains("\x1b[48;5;")
    );
    assert_eq!(
        sandbox
            .run("-A --view map --canvas 40x10 tree")
            .ok()
            .lines()
            .count(),
        11
    );
    assert!(!sandbox.run("-A -d 1 --view map tree").ok().contains("big"));
}

#[test]
fn print_on_a_terminal_writes_once_and_leaves_it_alone() {
    let sandbox = Sandbox::new(TREE);
    let mut session = sandbox.session(r#"exec "$ORTHODU" -A -p tree"#);
    assert!(session.wait_for_exit().success() && session.is_restored());
    assert!(
        ["161 KiB", "big", "58%"]
            .iter()
            .all(|part| session.text().contains(part)),
        "{}",
        session.text()
    );
    let output = String::from_utf8_lossy(&session.raw);
    assert!(
        output.contains("\x1b[48;5;") && !output.contains("\x1b[?1049h"),
        "{output:?}"
    );
}

#[test]
fn hostile_names_are_escaped_in_the_map_the_summary_and_messages() {
    let sandbox = Sandbox::new("");
    let name = OsStr::from_bytes(b"a\x1b[31m\n\t\xe2\x80\xae\xff");
    let escaped = r"a\x1b[31m\n\t\u{202e}\xff";
    let summary = || {
        Ran::from(
            sandbox
                .command(&*ORTHODU)
                .current_dir(sandbox.path(""))
                .arg("-sA")
                .arg(name)
                .output()
                .unwrap(),
        )
    };
    summary().is_refused_with(escaped);
    fs::write(sandbox.path(name), "x").unwrap();
    assert_eq!(summary().ok(), format!("1 B\t{escaped}\n"));
    let map = sandbox.run("-A -p tree").ok();
    assert!(
        map.contains(escaped) && !map.contains(['\x1b', '\t', '\u{202e}', '\u{fffd}']),
        "{map:?}"
    );
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let sandbox = Sandbox::new(TREE);
    let (_, writer) = io::pipe().unwrap();
    let ran = Ran::from(sandbox.command(&*ORTHODU).stdout(writer).output().unwrap());
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[test]
fn bad_flags_are_named() {
    let sandbox = Sandbox::new("");
    let refused = [
        ("--no-such-flag", "--no-such-flag"),
        ("--canvas 0x5", "--canvas"),
        ("--canvas 5000x5", "at most 2000"),
        ("-s --canvas 5x5", "--canvas"),
        ("-d 0", "--depth"),
        ("-t 0", "--threads"),
        ("-A --inodes", "--inodes"),
        ("-s -p", "--print"),
        ("--layout round", "orthoconvex"),
        (
            "--top 3 -d 1",
            "--depth cannot be used with --top: that draws no map",
        ),
        ("-p --top 3", "one report"),
        (
            "-f x tree",
            "PATH cannot be used with --import: a snapshot is opened whole",
        ),
        ("--view list --svg -", "no map"),
        ("-o x.json.xz", ".gz and .zst"),
        ("-X - --compare -", "stdin"),
        ("--svg nowhere/map.svg", "nowhere/map.svg: No such file"),
    ];
    refused
        .iter()
        .for_each(|(flags, cause)| sandbox.run(flags).is_refused_with(cause));
}

#[test]
fn what_cannot_be_read_is_named_and_the_rest_counted() {
    let sandbox = Sandbox::new("locked/x=100 listed/y=100 open/z=7");
    let run = |args| {
        sandbox.shell_without_root(&format!(
            r#"trap 'chmod 755 tree/l*' EXIT; chmod 0 tree/locked; chmod 444 tree/listed
                "$ORTHODU" {args}"#
        ))
    };
    let err = "orthodu: cannot read tree/listed/y: Permission denied\northodu: cannot read \
        tree/locked: Permission denied\n";
    assert_eq!(
        run("-sA tree"),
        Ran {
            status: 1,
            out: "7 B\ttree\n".into(),
            err: err.into()
        }
    );
    run("tree/locked").is_refused_with("tree/locked: Permission denied");
}

#[test]
fn the_plane_has_every_entry_with_its_exact_area() {
    let sandbox = Sandbox::new(TREE);
    for layout in LAYOUTS {
        let document: Value = serde_json::from_str(
            &sandbox
                .run(&format!("-A --regions plane --layout {layout} tree"))
                .ok(),
        )
        .unwrap();
        let regions = document["regions"].as_array().unwrap();
        assert_eq!(
            (document["layout"].as_str(), regions.len()),
            (Some(layout), if layout == "single-level" { 4 } else { 8 })
        );
        for region in regions {
            let points: Vec<[f64; 2]> = serde_json::from_value(region["polygon"].clone()).unwrap();
            let area = points
                .iter()
                .zip(points.iter().cycle().skip(1))
                .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
                .sum::<f64>()
                / 2.0;
            assert!(
                (area * 165_001.0 / region["size"].as_f64().unwrap() - 1.0).abs() < 1e-6,
                "{region}"
            );
        }
    }
}

#[test]
fn hostile_names_stay_text_in_json_and_svg() {
    let sandbox = Sandbox::new("");
    fs::write(
        sandbox.path(OsStr::from_bytes(b"<a>&\"'\x01\xef\xbf\xbf\xff")),
        "x",
    )
    .unwrap();
    let escaped = r#"<a>&"'\x01\u{ffff}\xff"#;
    for layout in LAYOUTS {
        for space in ["grid", "plane"] {
            let document: Value = serde_json::from_str(
                &sandbox
                    .run(&format!("-A --regions {space} --layout {layout} tree"))
                    .ok(),
            )
            .unwrap();
            assert_eq!(document["regions"][1]["name"], escaped);
        }
        sandbox
            .run(&format!("-A --svg map.svg --layout {layout} tree"))
            .ok();
        let svg = fs::read_to_string(sandbox.dir().join("map.svg")).unwrap();
        let svg = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            svg.descendants()
                .any(|node| node.has_tag_name("title") && node.text().unwrap().contains(escaped))
        );
    }
}

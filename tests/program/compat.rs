//! The lines that users of du and ncdu already type.

use std::{ffi::OsStr, fs, os::unix::ffi::OsStrExt};

use base64::{Engine, prelude::BASE64_STANDARD};
use fastrand::Rng;
use serde_json::Value;

use crate::support::{ORTHODU, Sandbox, has, has_gnu_du};

/// All that the manual of ncdu 1.18 lists, with a value where one is needed.
const OF_NCDU: &str = "-h,--help,-v,-V,--version,-e,--extended,--no-extended,--ignore-config,-x,\
    --one-file-system,--cross-file-system,--exclude x,-X /dev/null,--exclude-from /dev/null,\
    --include-caches,--exclude-caches,-L,--follow-symlinks,--no-follow-symlinks,\
    --exclude-firmlinks,--follow-firmlinks,--include-kernfs,--exclude-kernfs,-0,-1,-2,-q,\
    --slow-ui-updates,--fast-ui-updates,--enable-shell,--disable-shell,--enable-delete,\
    --disable-delete,--enable-refresh,--disable-refresh,-r,-rr,--si,--no-si,--disk-usage,\
    --apparent-size,--show-hidden,--hide-hidden,--show-itemcount,--hide-itemcount,--show-mtime,\
    --hide-mtime,--show-graph,--hide-graph,--show-percent,--hide-percent,--sort name,\
    --sort mtime-desc,--sort apparent-size,--group-directories-first,\
    --no-group-directories-first,--confirm-quit,--no-confirm-quit,--confirm-delete,\
    --no-confirm-delete,--color off,--color dark,--color dark-bg";

fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn depth_and_human_sizes_give_the_lines_of_du() {
    if !has_gnu_du() {
        return;
    }
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let sandbox = Sandbox::new("");
        for number in 0..30 {
            let dirs: String = (0..random.u8(..5))
                .map(|_| *random.choice(&["a/", ".b/", "c/"]).unwrap())
                .collect();
            let largest = 1 << random.u8(..21);
            sandbox.add(&format!("{dirs}f{number}={}", random.usize(..largest)));
        }
        let depth = seed % 5;
        for (ours, theirs) in [
            ("--bytes", "-B1"),
            ("-h", "-h"),
            ("-h --si", "--si"),
            ("-ch --inodes", "-ch --inodes"),
        ] {
            let rest = format!(
                "-d{depth} {}",
                ["tree", "tree/", "--exclude c tree"][seed as usize % 3]
            );
            let out = sandbox.run(&format!("-s {ours} {rest}")).ok();
            assert_eq!(
                sorted(&out),
                sorted(&sandbox.shell(&format!("du {theirs} {rest}")).ok()),
                "{ours} {rest}"
            );
            let paths: Vec<&str> = out
                .lines()
                .map(|line| line.split_once('\t').unwrap().1)
                .collect();
            for (index, path) in paths.iter().enumerate() {
                let inside = format!("{}/", path.trim_end_matches('/'));
                assert!(
                    !paths[index + 1..]
                        .iter()
                        .any(|later| later.starts_with(&inside)),
                    "{out}"
                );
            }
        }
    }
}

#[test]
fn human_sizes_round_as_du_does_at_every_edge() {
    if !has_gnu_du() {
        return;
    }
    let mut random = Rng::with_seed(1);
    let sandbox = Sandbox::new("");
    for unit in [1, 1000, 1024, 1_000_000, 1 << 20, 1 << 30] {
        for size in [
            unit,
            99 * unit / 10,
            10 * unit,
            999 * unit,
            1023 * unit,
            random.u64(unit..1000 * unit),
        ] {
            sandbox.add(&format!(
                "{0}~{0} {1}~{1} {2}~{2}",
                size - 1,
                size,
                size + 1
            ));
        }
    }
    for (ours, theirs) in [("-h", "-h"), ("--human-readable --si", "--si")] {
        let out = sandbox
            .shell(&format!(r#"cd tree; "$ORTHODU" -sA {ours} *"#))
            .ok();
        assert_eq!(
            out,
            sandbox
                .shell(&format!("cd tree; du -s --apparent-size {theirs} *"))
                .ok()
        );
    }
}

#[test]
fn h_alone_is_help_and_the_config_s_depth_adds_no_lines() {
    let sandbox = Sandbox::new("a/x~2000");
    assert_eq!(sandbox.run("-h tree").ok(), sandbox.run("--help").ok());
    assert!(sandbox.run("-hd1").err.contains("orthodu -sh -d1"));
    assert_eq!(sandbox.run("-h").err, "");
    sandbox.run("-ah").is_refused_with("--top");
    assert_eq!(
        sandbox.run("-hA --max-depth=1 tree").ok(),
        "2.0K\ttree/a\n2.0K\ttree\n"
    );
    assert_eq!(sandbox.run("-hA --top 1 tree").ok(), "2.0K\ttree/a/x\n");
    fs::write(
        sandbox.dir().join("config"),
        "depth = 2\nbytes = true\ntheme = 'Light'",
    )
    .unwrap();
    assert_eq!(
        sandbox.run("-shA --config config --theme LIGHT tree").ok(),
        "2.0K\ttree\n"
    );
    assert!(
        sandbox
            .run("--layout Convex --regions GRID tree")
            .ok()
            .contains(r#""convex""#)
    );
}

#[test]
fn with_a_comparison_each_directory_has_its_net_change() {
    let sandbox = Sandbox::new("gone/x~50 stays/y~5");
    sandbox.run("-o old tree").ok();
    sandbox
        .shell("rm -r tree/gone; truncate -s 12 tree/stays/y")
        .ok();
    let out = sandbox.run("-sA --bytes -d1 --compare old tree").ok();
    assert_eq!(out, "-50\ttree/gone\n+7\ttree/stays\n-43\ttree\n");
    assert_eq!(
        sandbox.run("-sA --json --compare old tree").ok(),
        "{\"size\":-43,\"path\":\"tree\"}\n"
    );
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn every_json_line_parses_and_gives_back_the_name() {
    let mut random = Rng::with_seed(1);
    let sandbox = Sandbox::new("");
    let pieces: [&[u8]; 10] = [
        b"a",
        b"\"",
        b"\\",
        b"\n",
        b"\x1b[2J",
        b"\x7f",
        b"\xff",
        b"\xed\xa0\x80",
        "\u{9b}\u{202e}".as_bytes(),
        "é😀".as_bytes(),
    ];
    let mut paths = Vec::new();
    for number in 0..60 {
        let mut name = number.to_string().into_bytes();
        name.extend((0..3).flat_map(|_| random.choice(pieces).unwrap()));
        let dir = sandbox.path(OsStr::from_bytes(&name));
        fs::create_dir(&dir).unwrap();
        fs::write(dir.join("f"), "same").unwrap();
        paths.push([b"tree/", &name[..]].concat());
    }
    let objects = |flags: &str| -> Vec<Value> {
        let out = sandbox.run(&format!("--json {flags} tree")).ok();
        assert!(!out.contains(['\x1b', '\x7f', '\u{9b}', '\u{202e}']));
        let objects: Vec<Value> = out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        assert!(!objects.is_empty() && objects.iter().all(|object| object["size"].is_u64()));
        objects
    };
    for (flags, end) in [
        ("-s -d1", ""),
        ("--top 99 -h", "/f"),
        ("--duplicates", "/f"),
    ] {
        let path_of = |object: &Value| match object["path_base64"].as_str() {
            Some(exact) => BASE64_STANDARD.decode(exact).unwrap(),
            None => object["path"].as_str().unwrap().into(),
        };
        let found: Vec<Vec<u8>> = objects(flags).iter().map(path_of).collect();
        assert!(
            paths
                .iter()
                .all(|path| found.contains(&[path, end.as_bytes()].concat())),
            "{flags}"
        );
    }
    assert_eq!(objects("--duplicates")[0]["set"], 1);
    assert_eq!(objects("--by type")[0]["name"], "other");
    assert!(
        objects("--missing")
            .iter()
            .any(|object| object["name"] == "unexplained")
    );
    sandbox.run("--json tree").is_refused_with("--json needs");
}

#[test]
fn each_flag_of_ncdu_works_or_says_what_to_use_instead() {
    let sandbox = Sandbox::new("a~5");
    for flag in OF_NCDU
        .split(',')
        .chain(["-c", "-O x", "-a", "-k", "-r --enable-delete"])
    {
        let ran = sandbox.run(&format!("{flag} tree"));
        let has_advice = ["use ", "leave ", "mark "]
            .iter()
            .any(|word| ran.err.contains(word));
        assert!(
            ran.status == 0 || ran.status == 2 && ran.err.starts_with("orthodu: -") && has_advice,
            "{flag}: {ran:?}"
        );
    }
    assert!(!sandbox.run("--help").ok().contains("--disable-delete"));
}

#[test]
fn a_cron_line_of_ncdu_writes_a_compressed_export() {
    let sandbox = Sandbox::new("a~5 b~70");
    fs::create_dir_all(sandbox.dir().join("home/.config/orthodu")).unwrap();
    fs::write(
        sandbox.dir().join("home/.config/orthodu/config.toml"),
        "exclude = 'b'",
    )
    .unwrap();
    sandbox
        .run("-0xqec --exclude-kernfs --ignore-config -o out tree")
        .ok();
    assert!(
        fs::read(sandbox.dir().join("out"))
            .unwrap()
            .starts_with(&[0x28, 0xb5, 0x2f, 0xfd])
    );
    assert!(sandbox.run("-sA -f out").ok().starts_with("75 B"));
}

#[test]
fn ncdu_s_flags_for_the_interface_do_what_they_do_there() {
    let sandbox = Sandbox::new("a~5 b~900 c~70");
    let mut session = sandbox.open(
        "-A --view list --sort name-desc --disable-delete --disable-refresh --confirm-quit tree",
    );
    assert!(
        session.line(3).contains(" c") && session.line(5).contains(" a"),
        "{}",
        session.text()
    );
    session
        .send("d")
        .wait_for("turned that off")
        .send("j")
        .wait_for_line(-2, "changed");
    session.send("r").wait_for("turned that off");
    assert!(
        session
            .send("q")
            .wait_for("Quit?")
            .send("y")
            .wait_for_exit()
            .success()
    );
    assert_eq!(sandbox.listing("tree"), "a b c");
}

#[test]
fn ncdu_s_binary_export_opens_from_a_file_and_from_stdin() {
    let sandbox = Sandbox::new("");
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/ncdu2.ncdu");
    let script = format!(
        r#""$ORTHODU" -s --bytes -f '{sample}'; cat '{sample}' | "$ORTHODU" -s --bytes -f -"#
    );
    assert_eq!(sandbox.shell(&script).ok(), "888832\t/srv/data\n".repeat(2));
}

#[test]
fn a_root_that_is_no_local_path_is_shown_as_recorded() {
    let sandbox = Sandbox::new("");
    fs::write(
        sandbox.dir().join("s3"),
        r#"[1,2,{},[{"name":"s3://bucket"},{"name":"a","dsize":512}]]"#,
    )
    .unwrap();
    assert!(sandbox.run("-p -f s3").ok().starts_with("s3://bucket "));
    assert!(sandbox.open("-f s3").line(0).starts_with(" s3://bucket "));
}

#[test]
fn a_directory_with_totals_only_is_compared_as_a_whole() {
    let sandbox = Sandbox::new("big/x~9000 big/y~500");
    let old = r#"[1,2,{"progname":"gdu"},[{"name":"/r"},[{"name":"big","asize":9000,"items":2}]]]"#;
    fs::write(sandbox.dir().join("old"), old).unwrap();
    assert_eq!(
        sandbox.run("-sA --bytes --compare old tree").ok(),
        "+500\ttree\n"
    );
}

#[test]
fn a_file_that_cannot_be_replaced_is_written_in_place() {
    let sandbox = Sandbox::new("a~5");
    let script = r#"mkdir locked; seq 9999 >locked/out; chmod 555 locked
        trap 'chmod 755 locked' EXIT
        "$ORTHODU" -o locked/out tree/none || head -1 locked/out
        "$ORTHODU" -o locked/out tree; "$ORTHODU" -sA -f locked/out | cut -f1"#;
    assert_eq!(sandbox.shell_without_root(script).ok(), "1\n5 B\n");
    if let Some(sandbox) = Sandbox::new("a~5").with_namespace() {
        let script = r#"seq 9999 >real; touch out; mount --bind real out; "$ORTHODU" -o out tree
            "$ORTHODU" -sA -f real | cut -f1"#;
        assert_eq!(sandbox.shell(script).ok(), "5 B\n");
        assert_eq!(
            sandbox.shell("ls -A | grep -c orthodu- || true").ok(),
            "0\n"
        );
    }
}

#[test]
fn a_dumb_terminal_and_ncdu_s_0_get_no_progress() {
    let sandbox = Sandbox::new("");
    // Each waits in the middle of its snapshot. Once the last has been there long enough to show
    // progress, so have the others.
    let start = |(index, program): (usize, &str)| {
        let script = format!(
            r#"mkfifo go{index}
            (printf '[1,2,{{}},[{{"name":"/r"}}%300000s'; echo started >&2; cat go{index}) | {program} -s -f -"#
        );
        let mut session = sandbox.session(&script);
        session.wait_for("started");
        session
    };
    let programs = [
        r#"TERM=dumb "$ORTHODU""#,
        r#""$ORTHODU" -0"#,
        r#""$ORTHODU""#,
    ];
    let mut sessions = Vec::from_iter(programs.into_iter().enumerate().map(start));
    sessions[2].wait_for("reading");
    for (index, session) in sessions.iter_mut().enumerate() {
        fs::write(sandbox.dir().join(format!("go{index}")), "]]").unwrap();
        assert!(session.wait_for_exit().success());
        assert_eq!(
            session.raw.contains(&0x1b),
            index == 2,
            "{}",
            programs[index]
        );
    }
}

#[test]
fn in_tmux_a_path_is_copied_through_tmux() {
    if !has("tmux", "command -v tmux") {
        return;
    }
    let sandbox = Sandbox::new("file~900");
    let tmux = "tmux -S socket -f /dev/null";
    let mut session = sandbox.session(&format!(r#"exec {tmux} new-session "$ORTHODU" -A tree"#));
    session
        .wait_for("900 B")
        .send("y")
        .wait_for("Copied the path");
    let copied = sandbox.shell(&format!("{tmux} show-buffer")).ok();
    assert!(copied.ends_with("/tree/file"), "{copied}");
    session.wait_until("the sequence for the clipboard", |session| {
        String::from_utf8_lossy(&session.raw).contains("\x1b]52;")
    });
    session.send("q").wait_for_exit();
}

#[test]
fn null_ends_each_line_and_leaves_the_names_as_they_are() {
    let sandbox = Sandbox::new("plain=5");
    fs::write(sandbox.path(OsStr::from_bytes(b"a\nb\\\xff")), "xxxxx").unwrap();
    fs::write(sandbox.path("c"), "y").unwrap();
    fs::write(sandbox.path("d"), "y").unwrap();
    let printed = |flags: &str| {
        let mut command = sandbox.command(&*ORTHODU);
        command
            .args(flags.split(' '))
            .args(["--null", "-A", "--bytes", "tree"]);
        command.output().unwrap().stdout
    };
    assert_eq!(printed("-sc"), b"12\ttree\x0012\ttotal\0");
    assert_eq!(printed("--top 2"), b"5\ttree/a\nb\\\xff\x005\ttree/plain\0");
    let sets = printed("--duplicates");
    let sets = Vec::from_iter(sets.split(|&byte| byte == 0).map(<[u8]>::is_empty));
    assert_eq!(sets, [false, false, true, false, false, true]);
    let contents = r#""$ORTHODU" --null -A --top 2 tree | cut -zf2- | xargs -0 cat"#;
    assert_eq!(sandbox.shell(contents).ok(), "x".repeat(10));
    sandbox
        .run("--null tree")
        .is_refused_with("--null needs one of -s");
    sandbox
        .run("--null -s --json tree")
        .is_refused_with("cannot be used with --json");
}

#[test]
fn flags_that_mean_something_else_to_du_say_what_to_use() {
    let sandbox = Sandbox::new("a/x~5 b/y~7");
    let ran = sandbox.run("-sh0 tree/a tree/b");
    assert!(
        ran.err.contains("ncdu's") && ran.err.contains("--null"),
        "{ran:?}"
    );
    assert_eq!(ran.ok(), sandbox.run("-sh tree/a tree/b").ok());
    assert_eq!(sandbox.run("-0 -o - tree").err, "");
    for threshold in ["1M", "-1M", "1000000"] {
        sandbox
            .run(&format!("-s -t {threshold} tree"))
            .is_refused_with("--filter 'size>1M'");
    }
    sandbox
        .run("-s --files0-from=-")
        .is_refused_with("xargs -0");
}

#[test]
fn a_filter_that_is_not_read_as_it_looks_says_so() {
    let sandbox = Sandbox::new("big~1050000000 note:a~5");
    let filtered = |flags: &str| sandbox.run(&format!("-A --top 9 {flags} tree"));
    let ran = filtered("--si --filter size<1GB");
    assert!(
        ran.err.contains("1024") && ran.err.contains("under 1.0 GiB"),
        "{ran:?}"
    );
    assert!(ran.ok().contains("tree/big"));
    for term in ["group:root", "atime>1y", "ext:jpg", "!ext:jpg"] {
        let ran = filtered(&format!("--filter {term}"));
        let said = format!("{} was taken as a name", term.trim_start_matches('!'));
        assert!(ran.err.contains(&said) && ran.status == 0, "{ran:?}");
    }
    for flags in [
        "--filter size<1GB",
        "--si --filter size<1GiB",
        "--filter note:a",
    ] {
        assert_eq!(filtered(flags).err, "", "{flags}");
    }
    sandbox
        .open("--filter ext:jpg tree")
        .wait_for("was taken as a name");
    sandbox
        .open("-A --si --filter 'size<1GB' tree")
        .wait_for("powers of 1024");
}

#[test]
fn a_pattern_from_the_working_directory_matches_however_the_path_is_typed() {
    let sandbox = Sandbox::new("[1]/t/backup/x~1 [1]/t/sub/t/backup/y~10");
    for arguments in [
        "./t/backup/ t",
        "./t/backup ./t",
        "'./t/b*' \"$PWD/t\"",
        "'../?1?/t/backup' t",
    ] {
        let script =
            format!(r#"cd 'tree/[1]'; "$ORTHODU" -sA --bytes --exclude {arguments} | cut -f1"#);
        assert_eq!(sandbox.shell(&script).ok(), "10\n", "{arguments}");
    }
}

#[test]
fn a_snapshot_s_numbers_may_be_written_as_floats() {
    let sandbox = Sandbox::new("");
    let total = |dsize: &str| {
        let snapshot = format!(r#"[1,2,{{}},[{{"name":"/r"}},{{"name":"a","dsize":{dsize}}}]]"#);
        fs::write(sandbox.dir().join("snapshot"), snapshot).unwrap();
        sandbox.run("-s --bytes -f snapshot")
    };
    for dsize in ["4096.0", "4.096e3", "4096E+0", "4096.25"] {
        assert_eq!(total(dsize).ok(), "4096\t/r\n", "{dsize}");
    }
    assert_eq!(total("9007199254740993.0").ok(), "9007199254740993\t/r\n");
    total("1e30").is_refused_with("larger than the limit");
    total("4.0.6").is_refused_with("expected a number");
    total(&format!("1.{}", "0".repeat(200))).is_refused_with("longer than the limit");
}

//! What is counted, against GNU du and on the inputs that tools of this kind get wrong.

use std::{collections::BTreeMap, fs};

use proptest::{prelude::*, test_runner::RngSeed};
use rustix::fs::{Mode, OFlags, mkdirat, open, openat};

use crate::support::{Ran, Sandbox, has, has_gnu_du, mounts::BTRFS};

const CACHE_TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55";

/// Runs a script in a mount namespace of its own. `None` where that is not allowed.
pub fn with_mounts(sandbox: &Sandbox, script: &str) -> Option<Ran> {
    let allowed = has(
        "root, for a private mount namespace",
        "unshare --mount --propagation private true",
    );
    let command = || {
        sandbox
            .command("unshare")
            .args(["--mount", "--propagation", "private", "sh", "-ec", script])
            .output()
    };
    allowed.then(|| command().unwrap().into())
}

#[test]
fn a_hard_link_counts_at_its_first_path_with_any_threads() {
    let sandbox = Sandbox::new("z/file~1000 m/deep/file=>z/file m.x/file=>z/file");
    let outputs = [1, 2, 16].map(|threads| {
        sandbox
            .run(&format!("-A -t {threads} --view list tree"))
            .ok()
    });
    assert!(outputs.iter().all(|output| *output == outputs[0]));
    assert!(outputs[0].lines().nth(1).unwrap().ends_with("m.x/"));
    assert_eq!(sandbox.run("-sAl --bytes tree").ok(), "3000\ttree\n");
    sandbox
        .open("-A tree")
        .send("\x1b[F\r")
        .wait_for_line(-2, "hard link, counted elsewhere");
}

#[test]
fn huge_sparse_files_saturate() {
    // Of the usual file systems only tmpfs takes files this long.
    let script = r#"mount -t tmpfs none tree; (cd tree; truncate -s 9223372036854775807 a b c d)
        "$ORTHODU" -sA --bytes tree; "$ORTHODU" -A tree; "$ORTHODU" -A --regions plane tree
        "$ORTHODU" -A --svg - tree"#;
    if let Some(ran) = with_mounts(&Sandbox::new(""), script) {
        assert!(ran.ok().starts_with("18446744073709551615\ttree\n"));
    }
}

#[test]
fn special_files_count_as_themselves_and_a_loop_is_reported_once() {
    let sandbox = Sandbox::new("a/up->.. dangling->nowhere");
    sandbox.shell("mkfifo tree/CACHEDIR.TAG").ok();
    std::os::unix::net::UnixListener::bind(sandbox.path("socket")).unwrap();
    assert_eq!(
        sandbox.run("-s --inodes --exclude-caches tree").ok(),
        "6\ttree\n"
    );
    let err = "orthodu: cannot read tree/a/up: symlink loop\n".into();
    assert_eq!(
        sandbox.run("-sLA --bytes tree"),
        Ran {
            status: 1,
            out: "7\ttree\n".into(),
            err
        }
    );
}

#[test]
fn overlapping_paths_count_nothing_twice() {
    let sandbox = Sandbox::new("a/b/x~1 a/y~10 z~100");
    assert_eq!(
        sandbox
            .run("-sA --bytes tree/a/b tree/z tree tree/a tree/a/y tree")
            .ok(),
        "1\ttree/a/b\n100\ttree/z\n10\ttree\n"
    );
    assert!(
        sandbox
            .run("-A tree/a tree/z tree/a")
            .ok()
            .contains("111 B apparent")
    );
}

#[test]
fn five_thousand_levels_need_few_descriptors() {
    let sandbox = Sandbox::new("");
    let mut dir = open(
        sandbox.path(""),
        OFlags::DIRECTORY | OFlags::CLOEXEC,
        Mode::empty(),
    )
    .unwrap();
    for _ in 0..5000 {
        ["a", "m", "z"]
            .iter()
            .for_each(|name| mkdirat(&dir, *name, Mode::RWXU).unwrap());
        dir = openat(
            &dir,
            "m",
            OFlags::DIRECTORY | OFlags::CLOEXEC,
            Mode::empty(),
        )
        .unwrap();
    }
    // rm, unlike the sandbox, can remove this within any limit.
    let script = r#"trap 'rm -r tree' EXIT; ulimit -n 256; "$ORTHODU" --svg map.svg tree
        "$ORTHODU" -p tree >map.txt
        "$ORTHODU" -s --inodes --bytes tree; "$ORTHODU" -s --inodes --bytes -t 200 tree"#;
    assert_eq!(sandbox.shell(script).ok(), "15001\ttree\n15001\ttree\n");
}

#[test]
fn a_long_directory_is_listed_in_parts() {
    let sandbox = Sandbox::new(
        &(0..8200)
            .map(|index| format!("{index}{} ", if index % 50 == 0 { "/x~1" } else { "~1" }))
            .collect::<String>(),
    );
    assert_eq!(sandbox.run("-sA --bytes tree").ok(), "8200\ttree\n");
}

#[test]
fn entries_that_vanish_are_skipped_quietly() {
    let sandbox = Sandbox::new("stays~5");
    std::thread::scope(|scope| {
        let scans = scope.spawn(|| {
            (0..40).for_each(|_| assert_eq!(sandbox.run("-sA --bytes tree").ok(), "5\ttree\n"))
        });
        while !scans.is_finished() {
            sandbox.add("churn/a/b/c=0 churn/a/d=0 churn/e/");
            fs::remove_dir_all(sandbox.path("churn")).unwrap();
        }
    });
}

#[test]
fn what_is_left_out_is_shown_as_left_out() {
    let sandbox = Sandbox::new("keep~1 a.log~10 cache/x~100 fake/CACHEDIR.TAG~1000");
    fs::write(sandbox.path("cache/CACHEDIR.TAG"), CACHE_TAG).unwrap();
    let list = sandbox
        .run("-A --view list --exclude *.log --exclude-caches tree")
        .ok();
    assert!(
        ["1001 B", "a.log  excluded", "cache/  excluded cache"]
            .iter()
            .all(|part| list.contains(part)),
        "{list}"
    );
}

#[test]
fn an_exclude_file_may_come_from_any_editor() {
    let sandbox = Sandbox::new("keep~1 a.log~10 café/x~100");
    let text = "\u{feff}*.log\r\n\r\ncafé \r\n";
    for bytes in [
        text.as_bytes().to_vec(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ] {
        fs::write(sandbox.dir().join("list"), bytes).unwrap();
        assert_eq!(sandbox.run("-sA --bytes -X list tree").ok(), "1\ttree\n");
    }
    fs::write(sandbox.dir().join("list"), b"a\ncaf\xe9").unwrap();
    sandbox.run("-X list").is_refused_with("list: line 2");
    sandbox
        .run("-X /dev/zero")
        .is_refused_with("limit of 1 MiB");
}

#[test]
fn mounts_are_counted_once_or_shown_as_skipped() {
    let script = r#"mount --bind tree/real tree/bound; mount -t tmpfs none tree/other
        mount -t proc none tree/proc
        truncate -s 10 tree/other/y
        for flags in -t1 -t8 -x; do "$ORTHODU" -A --view list $flags tree; done
        "$ORTHODU" -s --inodes --bytes --include-kernfs --exclude 'proc/[!v]*' tree"#;
    let Some(ran) = with_mounts(&Sandbox::new("real/x~100 bound/ other/ proc/"), script) else {
        return;
    };
    let out = ran.ok();
    let parts = [
        ("110 B apparent", 2),
        ("bound/  counted elsewhere", 3),
        ("proc/  kernel file system", 2),
        ("other/  other file system", 1),
    ];
    assert!(
        parts
            .iter()
            .all(|&(part, times)| out.matches(part).count() == times),
        "{out}"
    );
    assert!(
        out.lines()
            .last()
            .unwrap()
            .split('\t')
            .next()
            .unwrap()
            .parse::<u32>()
            .unwrap()
            > 6,
        "{out}"
    );
}

#[test]
fn a_mount_point_shows_what_the_scan_did_not_find() {
    let script = r#"mount -t tmpfs -o size=10m none tree; head -c 1M /dev/zero >tree/seen
        exec 3>tree/deleted; head -c 3M /dev/zero >&3; rm tree/deleted; "$ORTHODU" tree"#;
    if let Some(ran) = with_mounts(&Sandbox::new(""), script) {
        assert!(
            ran.ok()
                .contains("File system: 4.0 MiB used · 6.0 MiB free · 3.0 MiB not found")
        );
    }
}

#[test]
fn a_mount_that_does_not_answer_holds_up_nothing_else() {
    if !has(
        "root and FUSE",
        "test -w /dev/fuse && unshare --mount --propagation private true",
    ) {
        return;
    }
    // Nothing ever reads this descriptor, so every request to the mount waits.
    let script = r#"exec 3<>/dev/fuse
        mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none tree/dead
        mount -t tmpfs none tree/live; truncate -s 10 tree/live/y; exec "$ORTHODU" -A -t 1 tree"#;
    let sandbox = Sandbox::new("a/x~100 dead/ live/ z/x~1");
    let mut session = sandbox.session(&format!(
        "exec unshare --mount --propagation private sh -ec '{script}'"
    ));
    session
        .wait_for_line(0, "waiting for")
        .wait_for_line(0, "/dead")
        .wait_for_line(0, "111 B+");
    assert!(session.send("q").wait_for_exit().success());
}

/// Words for a sandbox: files, sparse files, and links to earlier entries.
fn random_tree() -> impl Strategy<Value = String> {
    let entry = (
        prop::collection::vec(0..3u8, 0..4),
        0..5u8,
        0..20_000u32,
        any::<prop::sample::Index>(),
    );
    prop::collection::vec(entry, 1..30).prop_map(|entries| {
        let mut words = vec!["d0/f=1".to_owned()];
        let mut files = vec!["d0/f".to_owned()];
        let mut dirs = vec!["d0/".to_owned()];
        for (index, (levels, kind, size, pick)) in entries.into_iter().enumerate() {
            let dir: String = levels.iter().map(|level| format!("d{level}/")).collect();
            let path = format!("{dir}f{index}.{}", ["o", "c"][index % 2]);
            let up = "../".repeat(levels.len());
            words.push(match kind {
                0 => format!("{path}={size}"),
                1 => format!("{path}~{size}00"),
                2 => format!("{path}=>{}", pick.get(&files)),
                3 => format!("{path}->{up}{}", pick.get(&files)),
                _ => format!("{path}->./{up}{}", pick.get(&dirs)),
            });
            files.extend((kind < 2).then_some(path));
            dirs.push(dir);
        }
        words.join(" ")
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 25,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn totals_equal_those_of_du(words in random_tree()) {
        if !has_gnu_du() {
            return Ok(());
        }
        let sandbox = Sandbox::new(&words);
        fs::write(sandbox.dir().join("list"), "d1/d?\n*[0-4].c\n").unwrap();
        for flags in [
            "",
            "-x",
            "-l",
            "-L",
            "-lL",
            "--exclude *.o",
            "--exclude tree/d0/*/f*",
            "-X list",
            "tree/d0 tree/d0/f",
            "-L tree/d0",
        ] {
            let du = |more: &str| {
                sandbox
                    .shell(&format!("set -f; du {more} {flags} tree"))
                    .out
            };
            let ours = |measure: &str| {
                sandbox
                    .run(&format!("-s --bytes {measure} {flags} tree"))
                    .out
            };
            prop_assert_eq!(ours(""), du("-sB1"), "{}", flags);
            prop_assert_eq!(ours("--inodes"), du("-s --inodes"), "{}", flags);
            // Before version 9.2 du adds the lengths of directories, so only its lines for other
            // entries are summed.
            let listed = du("-ab");
            let sizes: BTreeMap<_, u64> = listed
                .lines()
                .map(|line| line.split_once('\t').unwrap())
                .map(|(size, path)| (path, size.parse().unwrap()))
                .collect();
            let theirs: u64 = sizes
                .iter()
                .filter(|(path, _)| {
                    let path = sandbox.dir().join(path);
                    !path.is_dir() || path.is_symlink() && !flags.contains('L')
                })
                .map(|(_, size)| size)
                .sum();
            let apparent: u64 = ours("-A")
                .lines()
                .map(|line| line.split('\t').next().unwrap().parse::<u64>().unwrap())
                .sum();
            prop_assert_eq!(apparent, theirs, "-A {}", flags);
        }
    }
}

#[test]
fn two_directories_with_one_inode_number_both_count() {
    let Some(sandbox) = Sandbox::on(BTRFS) else {
        return;
    };
    // Two PATHs with one inode number are told apart by their times of birth, so the clock must
    // tick.
    let script = r#"cd tree; mkdir lower upper work merged
        for name in a b; do
            btrfs subvolume create lower/$name; mkdir lower/$name/d; truncate -s 500 lower/$name/d/x
            until touch clock; [ clock -nt lower/$name/d/x ]; do :; done
        done
        mkdir lower/mount
        mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work overlay merged
        mount -t tmpfs none merged/mount"#;
    sandbox.shell(script).ok();
    assert_eq!(
        sandbox.run("-sA --bytes tree/merged").ok(),
        "1000\ttree/merged\n"
    );
    let apart = sandbox.run("-sA --bytes tree/merged/a tree/merged/b").ok();
    assert_eq!(apart, "500\ttree/merged/a\n500\ttree/merged/b\n");
}

#[test]
fn a_path_that_cannot_be_read_leaves_the_results_of_the_others() {
    let sandbox = Sandbox::new("locked/x~5 open/y~70");
    let script = r#"chmod 0 tree/locked; trap 'chmod 755 tree/locked' EXIT
        "$ORTHODU" -sA --bytes tree/locked tree/none tree/open"#;
    let ran = sandbox.shell_without_root(script);
    assert_eq!(
        (ran.status, ran.out.as_str()),
        (1, "0\ttree/locked\n70\ttree/open\n")
    );
    assert!(
        ran.err.contains("tree/locked: Permission denied")
            && ran.err.contains("tree/none: No such file")
    );
    sandbox
        .run("-s tree/none tree/neither")
        .is_refused_with("tree/none: No such file");
}

#[test]
fn with_count_links_each_path_counts_in_full_as_in_du() {
    let sandbox = Sandbox::new("p/a/x=9000 p/y=5000");
    if has_gnu_du() {
        let paths = "tree/p/a tree/p/y tree/p";
        let of_du = sandbox.shell(&format!("du -slB1 {paths}")).ok();
        assert_eq!(sandbox.run(&format!("-sl --bytes {paths}")).ok(), of_du);
    }
}

#[test]
fn an_interrupted_call_on_the_path_itself_is_retried() {
    if !has("strace", "strace -o /dev/null true") {
        return;
    }
    let sandbox = Sandbox::new("a/x~5");
    for call in ["openat", "newfstatat", "statx", "getdents64"] {
        let strace = format!("strace -f -o trace -P tree -e inject={call}:error=EINTR:when=1");
        let script = format!(r#"{strace} "$ORTHODU" -sA --bytes tree; grep -q INJECTED trace"#);
        assert_eq!(sandbox.shell(&script).ok(), "5\ttree\n", "{call}");
    }
}

#[test]
fn patterns_match_as_users_mean_them_and_one_that_does_not_is_mentioned() {
    let sandbox = Sandbox::new("backup/x~1 sub/backup~10 a]~100 data/y~1000");
    let left = |flags: &str| {
        sandbox
            .shell(&format!(
                r#"cd tree/sub; "$ORTHODU" -sA --bytes {flags} .."#
            ))
            .ok()
    };
    assert_eq!(left("--exclude backup/"), "1110\t..\n");
    assert_eq!(left(r"--exclude 'a[\]]'"), "1011\t..\n");
    assert_eq!(left(r#"--exclude "$(realpath ../data)""#), "111\t..\n");
    assert_eq!(sandbox.run("-s --exclude bakcup tree").err, "");
    let flags = "--exclude bakcup --exclude data tree";
    let mut session = sandbox.session(&format!(r#""$ORTHODU" -sA {flags}; echo done; cat"#));
    session.wait_for("nothing to exclude matched bakcup\ndone");
    sandbox
        .open(flags)
        .wait_for("Nothing to exclude matched bakcup");
}

/// A Mac shows `/Users` a second time, in its data volume.
#[test]
fn the_data_volume_of_a_mac_counts_only_what_shows_nowhere_else() {
    let Some(sandbox) = Sandbox::new("Users/ System/Volumes/Data/").with_namespace() else {
        return;
    };
    let script = "cd tree; data=System/Volumes/Data; mount -t tmpfs none $data
        mkdir $data/Users; touch $data/Users/a $data/own; mount --bind $data/Users Users";
    sandbox.shell(script).ok();
    let counts = sandbox.run("--inodes -sd3 tree").ok();
    assert!(counts.contains("2\ttree/Users\n"), "{counts}");
    assert!(counts.contains("2\ttree/System/Volumes/Data\n"), "{counts}");
}

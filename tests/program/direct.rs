//! `--direct` against the walk, on loop devices of images that each test makes.

use std::{fmt::Write, thread};

use fastrand::Rng;

use crate::support::{AS_NOBODY, Sandbox, has, mounts::EXT4};

/// Few inodes in a group spread a small tree over many groups.
const OPTIONS: [&str; 10] = [
    "-b 4096",
    "-b 1024 -g 1024 -N 6000",
    "-b 1024 -I 128 -O ^extent,^64bit,^flex_bg,^dir_index,^metadata_csum,^huge_file",
    "-b 4096 -I 128",
    "-b 1024 -g 1024 -N 8000 -O meta_bg,^resize_inode,^flex_bg",
    "-b 2048 -g 2048 -N 6000 -O meta_bg,^resize_inode,sparse_super2,^64bit",
    "-b 4096 -I 512 -O inline_data,metadata_csum_seed,large_dir,ea_inode",
    "-b 4096 -O bigalloc,^has_journal,^dir_index",
    "-b 1024 -O uninit_bg,^metadata_csum,^filetype,fast_commit",
    "-t ext3",
];

const FLAGS: [&str; 6] = [
    "",
    "-L",
    "-lL",
    "-x --exclude '*7'",
    "--exclude-caches",
    "-t 1",
];

/// A script that makes a random tree in the current directory.
fn random_tree(random: &mut Rng) -> String {
    let mut dirs = vec![".".to_owned()];
    let mut script = String::from("echo text >first; touch huge; mkdir cache many\n");
    for number in 0..250 {
        let padding = "x".repeat(if random.bool() {
            0
        } else {
            random.usize(..240)
        });
        let dir = random.choice(&dirs).unwrap().clone();
        let path = format!("{dir}/{padding}{number}");
        let command = match random.u8(..14) {
            0..3 => {
                dirs.push(format!("{dir}/d{number}"));
                format!("mkdir {dir}/d{number}")
            }
            3 => format!("ln first {path}"),
            4 => format!("ln -s {}first {path}", "./".repeat(random.usize(..50))),
            5 => format!("ln -s \"$PWD/{}\" {path}", random.choice(&dirs).unwrap()),
            6 => format!("mkfifo {path}"),
            7 => format!("truncate -s {}G {path}", random.u8(1..15)),
            8 => format!(
                "touch -d {}-05-05 {path} {dir}",
                random.choice([1960, 2039, 2200]).unwrap()
            ),
            9 => format!(
                "touch {path}; chmod +x {path}; chown -h {} {path} {dir}",
                random.u32(..u32::MAX - 1)
            ),
            10 => format!("head -c {} /dev/zero >{path}", random.u8(..)),
            _ => format!("head -c {} /dev/zero >{path}", random.u32(..70_000)),
        };
        writeln!(script, "{command}").unwrap();
    }
    script += "echo 'Signature: 8a477f597d28d172789f06886806bc55' >cache/CACHEDIR.TAG\n";
    // Data between the names scatters the blocks of this directory, so that its map has levels.
    script
        + "cd many; for n in $(seq 1500); do echo >$n$(printf %0200d 0)
            [ $((n % 90)) != 0 ] || sync -f .; done; rm *3?0*"
}

/// Without the line that has the time.
fn export(sandbox: &Sandbox, flags: &str) -> (String, String) {
    let ran = sandbox.shell(&format!(r#""$ORTHODU" {flags} -o -"#));
    assert!(ran.status < 2, "{ran:?}");
    (ran.out.split_once('\n').unwrap().1.to_owned(), ran.err)
}

#[track_caller]
fn assert_same_as_walk(sandbox: &Sandbox, flags: &str) {
    let (direct, direct_errors) = export(sandbox, &format!("--direct {flags}"));
    let (walked, errors) = export(sandbox, flags);
    assert_eq!(direct_errors, errors, "{flags}");
    assert_eq!(
        direct.lines().zip(walked.lines()).find(|(a, b)| a != b),
        None,
        "{flags}"
    );
    assert_eq!(direct.len(), walked.len(), "{flags}");
}

/// The system calls of a direct scan that name a path or a descriptor's file.
fn traced(sandbox: &Sandbox) -> String {
    sandbox
        .shell(
            r#"strace -f -y -e trace=%file,getdents64 -o trace "$ORTHODU" --direct -s tree
        cat trace"#,
        )
        .ok()
}

fn filled(words: &str) -> Option<Sandbox> {
    let sandbox = Sandbox::on(EXT4)?;
    sandbox.shell(&format!("cd tree; {words}")).ok();
    sandbox.remount("", "rw");
    Some(sandbox)
}

#[test]
fn random_trees_on_every_kind_of_ext4_export_as_in_the_walk() {
    if !has("strace", "strace -o /dev/null true") {
        return;
    }
    let check = |seed: u64, options: &str| {
        let Some(sandbox) = Sandbox::on(&format!("mkfs.ext4 -q {options} image 128M 2>/dev/null"))
        else {
            return;
        };
        let script = random_tree(&mut Rng::with_seed(seed));
        sandbox.shell(&format!("cd tree; {script}")).ok();
        // No real file here could have so many blocks.
        let huge = r"printf 'sif huge blocks 0x300000008\nsif first flags 0xc0000\n' |
        debugfs -w -f - image";
        let has_huge_files = !options.contains("huge_file")
            && !options.contains("ext3")
            && !options.contains("inline");
        sandbox.remount(if has_huge_files { huge } else { "" }, "rw");
        for flags in FLAGS {
            assert_same_as_walk(&sandbox, &format!("{flags} tree"));
        }
        // The sample lists each directory through the kernel once. A walk would do so again.
        let trace = traced(&sandbox);
        let listings = trace
            .lines()
            .filter(|line| line.contains("getdents64(") && line.contains("/many>"));
        let ends = listings.filter(|line| line.ends_with("= 0")).count();
        assert!(ends <= 1, "{options}");
        let opens: Vec<&str> = trace
            .lines()
            .filter(|line| line.contains("open") && line.contains("\"/dev/loop"))
            .collect();
        assert!(
            opens.len() == 1 && opens[0].contains("O_RDONLY"),
            "{opens:?}"
        );
    };
    thread::scope(|scope| {
        for (seed, options) in (0..).zip(OPTIONS) {
            thread::Builder::new()
                .name(options.to_owned())
                .spawn_scoped(scope, move || check(seed, options))
                .unwrap();
        }
    });
}

#[test]
fn beside_a_writer_the_rest_is_exact_and_afterwards_all_is() {
    let fill = format!(
        "mkdir still busy; (cd still; {})\ncd busy; mkdir a b logs; echo >logs/old.log
            for n in $(seq 400); do echo >a/$n; done",
        random_tree(&mut Rng::with_seed(20))
    );
    let Some(sandbox) = filled(&fill) else {
        return;
    };
    let still = |export: (String, String)| {
        assert_eq!(export.1, "");
        export.0[export.0.find(r#"[{"name":"still""#).unwrap()..].to_owned()
    };
    let expected = still(export(&sandbox, "tree"));
    let writer = "cd tree/busy; for n in $(seq 400); do head -c 9000 /dev/zero >>logs/old.log
        mkdir b/$n; mv a/$n b/$n/moved; seq $n >b/$n/new
        [ $((n % 3)) != 0 ] || rm -r b/$((n - 1)); done";
    thread::scope(|scope| {
        let writing = scope.spawn(|| sandbox.shell(writer).ok());
        while !writing.is_finished() {
            assert!(still(export(&sandbox, "--direct tree")) == expected);
        }
    });
    assert_same_as_walk(&sandbox, "tree");
    // Its directory is as it was, and none of its new data is on the disk yet.
    sandbox
        .shell("head -c 5000000 /dev/zero >>tree/busy/logs/old.log")
        .ok();
    assert_same_as_walk(&sandbox, "tree");
}

#[test]
fn mounts_several_paths_and_reports_are_as_in_the_walk() {
    let Some(sandbox) =
        filled("mkdir -p a/b/over a/b/bound c/d; seq 9999 | tee a/b/over/hidden a/file c/d/x c/y")
    else {
        return;
    };
    let mount = "cd tree; mount -t tmpfs none a/b/over; echo >a/b/over/top
        mount --bind c a/b/bound; mount --bind a/b/over/top a/file";
    sandbox.shell(mount).ok();
    for flags in ["tree", "-x tree", "tree/a"] {
        assert_same_as_walk(&sandbox, flags);
    }
    for report in [
        "-sd9 tree/c/d tree/a tree",
        "-p --filter x tree",
        "--duplicates tree",
        "--by owner tree",
    ] {
        assert_eq!(
            sandbox.run(&format!("--direct {report}")),
            sandbox.run(report),
            "{report}"
        );
    }
}

#[test]
fn what_was_read_directly_can_be_removed_and_is_still_checked() {
    let Some(sandbox) =
        filled("mkdir -p a/big a/small; seq 99999 >a/big/x; seq 9999 >a/small/y; echo >a/z")
    else {
        return;
    };
    let mut session = sandbox.open("--direct --view list tree");
    session.send("\rdy").wait_for("Deleted 1 entry");
    sandbox.shell("rm -r tree/a/small; mkdir tree/a/small").ok();
    session.send("dy").wait_for("was replaced");
    assert_eq!(sandbox.listing("tree"), "a a/small a/z");
}

#[test]
fn the_walk_takes_over_with_one_line_that_says_why() {
    let Some(sandbox) = filled("mkdir small large; echo >small/x; cd large; touch $(seq 900)")
    else {
        return;
    };
    let says = |user: &str, path: &str, why: &str| {
        let ran = sandbox.shell(&format!(r#"{user} "$ORTHODU" --direct -s {path}"#));
        assert!(
            ran.err.starts_with("orthodu: no --direct for tree") && ran.err.contains(why),
            "{ran:?}"
        );
        assert_eq!(ran.err.lines().count(), 1);
        assert_eq!(ran.ok(), sandbox.run(&format!("-s {path}")).ok());
    };
    says("", "tree/small", "walking is quicker");
    sandbox
        .open("--direct tree/small")
        .wait_for("No --direct for tree/small");
    sandbox.give_away();
    says(AS_NOBODY, "tree", "Permission denied");
    sandbox.remount("", "lazytime");
    says("", "tree", "mounted with lazytime");
    sandbox.remount("tune2fs -o uid16 image", "rw");
    says("", "tree", "mounted with nouid32");
    sandbox.remount("tune2fs -o ^uid16 image", "rw");
    sandbox.remount("debugfs -w -R 'feature encrypt' image", "rw");
    says("", "tree", "encrypted");
    sandbox.shell("mount -t tmpfs none tree").ok();
    says("", "tree", "it is on tmpfs, not ext4");
}

#[test]
fn tables_that_disagree_with_the_kernel_lead_to_the_walk() {
    let Some(sandbox) = filled("mkdir a; echo >a/x") else {
        return;
    };
    // In this namespace the kernel shows root's files as those of another user.
    let ran = sandbox.shell(r#"unshare --user --map-user 7 "$ORTHODU" --direct -sA --bytes tree"#);
    assert!(
        ran.err.contains("disagree on") && ran.out == "1\ttree\n",
        "{ran:?}"
    );
}

#[test]
fn a_full_directory_that_gains_an_entry_while_it_is_read_is_whole() {
    // Fifteen such names fill a block, and the next makes an index of it.
    let name = "$(printf %0250d $n)";
    let fill = format!(
        "for d in $(seq 20); do mkdir -p top/$d
        for n in $(seq 15); do seq 999 >top/$d/{name}; done; done"
    );
    let Some(sandbox) = Sandbox::on("mkfs.ext4 -q -b 4096 image") else {
        return;
    };
    if !has("strace", "strace -o /dev/null true") {
        return;
    }
    sandbox.shell(&format!("cd tree; {fill}")).ok();
    sandbox.remount("", "rw");
    // The trace shows when a directory's inode has been read, and its block is next.
    let script = format!(
        r#"n=16; mkfifo trace
        strace -f -o trace -e trace=pread64 -e inject=pread64:delay_enter=30000 \
            "$ORTHODU" --direct -t1 --inodes -sd2 tree >found &
        reads=0; d=0
        while read -r line; do
            case "$line" in *", 4096, "*) reads=$((reads + 1));; esac
            case "$line" in *'"\355A'*)
                if [ $reads -gt 23 ] && [ $d = 0 ]; then
                    for d in $(seq 20); do : >tree/top/$d/{name}; done
                fi
            esac
        done <trace; wait; echo $d; cut -f1 found | sort -n | head -1"#
    );
    let ran = sandbox.shell(&script).ok();
    assert!(["20\n16\n", "20\n17\n"].contains(&&*ran), "{ran}");
}

#[test]
fn mounts_are_told_apart_by_their_ids() {
    let Some(sandbox) = filled("mkdir -p scan/q/r; seq 9999 >scan/q/r/under") else {
        return;
    };
    let mounts = "mkdir -p m/scan/q; mount -t tmpfs a m/scan/q
        mount --bind tree m; mount -t tmpfs c m/scan/q/r";
    sandbox.shell(mounts).ok();
    assert_same_as_walk(&sandbox, "m/scan");
    let missing = sandbox.run("--missing m").ok();
    assert!(
        missing.contains("hidden under the mount at") && missing.contains("m/scan/q/r;"),
        "{missing}"
    );

    let elsewhere = r#"unshare --mount sh -ec 'mount -t tmpfs none tree/scan/q; echo $$; exec tail -f /dev/null' |
        { read pid; "$ORTHODU" --direct -sA --bytes /proc/$pid/root$PWD/tree; kill $pid; }"#;
    let ran = sandbox.shell(elsewhere);
    assert!(
        ran.out.starts_with("0\t") && ran.err.contains("namespace"),
        "{ran:?}"
    );
}

#[test]
fn data_that_waits_is_written_first() {
    let Some(sandbox) = filled("mkdir a; echo >a/log") else {
        return;
    };
    let scan = r#"strace -f -o trace -e trace=syncfs "$ORTHODU" --direct -s tree >/dev/null"#;
    let count = format!("{scan}; grep -c syncfs trace || true");
    if has("strace", "strace -o /dev/null true") {
        let script = format!("{count}; seq 99999 >>tree/a/log; {count}");
        assert_eq!(sandbox.shell(&script).ok(), "0\n1\n");
    }
}

#[test]
fn a_file_that_the_kernel_refuses_is_an_error_here_too() {
    let Some(sandbox) = filled("mkdir -p a/b; seq 9999 | tee a/b/damaged a/b/sound") else {
        return;
    };
    sandbox.remount("debugfs -w -R 'sif a/b/damaged block[0] 7' image", "rw");
    let ran = sandbox.run("--direct -s tree");
    assert_eq!((ran.status, &ran), (1, &sandbox.run("-s tree")));
}

#[test]
fn a_long_walk_mentions_the_flag() {
    if !has("strace", "strace -o /dev/null true") {
        return;
    }
    let Some(sandbox) = filled("mkdir -p a/b/c/d/e; echo >a/b/c/d/e/x") else {
        return;
    };
    let slow = "strace -f -o /dev/null -e inject=getdents64:delay_enter=900000 -P tree";
    let deeper: String = ["a", "a/b", "a/b/c", "a/b/c/d", "a/b/c/d/e"]
        .map(|dir| format!(" -P tree/{dir}"))
        .concat();
    let mut session = sandbox.session(&format!(
        r#"exec {slow}{deeper} "$ORTHODU" tree 2>/dev/null"#
    ));
    session
        .wait_for("--direct is often")
        .send("q")
        .wait_for_exit();
}

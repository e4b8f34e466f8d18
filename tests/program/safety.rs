//! Ways to lose data through the lists of suggestions, a filter or a hasty answer.

use std::{
    fs,
    time::{Duration, SystemTime},
};

use rustix::process::Signal;

use crate::support::{Sandbox, has, mounts::EXT4, session::Session};

/// Makes `tree` the home directory.
fn home(words: &str) -> Sandbox {
    let sandbox = Sandbox::new(words);
    sandbox.shell("rmdir home; ln -s tree home").ok();
    sandbox
}

const GIT: &str = "git() { command git -c user.name=a -c user.email=a@example.com \"$@\"; }";

fn has_git() -> bool {
    has("git", "command -v git")
}

/// Presses `A d y` in a list in which nothing is safe.
fn try_to_remove_all(session: &mut Session) {
    session.send("A").wait_for_line(-2, "Spared");
    session.send("d").wait_for_line(-2, "mark it with Space");
    session.send("y").wait_for_line(-2, "clipboard");
}

#[test]
fn what_git_tracks_is_not_safe_in_any_kind_of_index() {
    if !has_git() {
        return;
    }
    for (init, convert) in [
        ("", ":"),
        ("", "git update-index --index-version 4"),
        ("", "git update-index --skip-worktree Cargo.toml"),
        ("", "git update-index --split-index"),
        ("--object-format=sha256", ":"),
    ] {
        let long = "x".repeat(200);
        let sandbox = home(&format!(
            "p/Cargo.toml=1 p/Cargo.lock=1 p/a/{long}=1 p/target/doc/a.js=1 \
             p/z/Cargo.toml=1 p/z/target/doc/a.js=1"
        ));
        let script = format!(
            r#"{GIT}; cd tree/p; git init -q {init}; echo target >.gitignore
            git add . ; git add -f z/target; git commit -qm one; {convert}
            git worktree add -q ../second; mkdir -p ../second/target/doc; cd ..
            "$ORTHODU" --rebuildable . | cut -f2 | sort | xargs"#
        );
        let ran = sandbox.shell(&script);
        assert!(
            ran.err.contains("2 other directories need a look"),
            "{ran:?}"
        );
        assert_eq!(ran.ok(), "./p/target ./second/target\n", "{init}{convert}");
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_tag_alone_does_not_make_a_path_safe() {
    let sandbox = Sandbox::new("out/blob=5000");
    let tag = "Signature: 8a477f597d28d172789f06886806bc55";
    std::fs::write(sandbox.path("out/CACHEDIR.TAG"), tag).unwrap();
    assert!(sandbox.run("--rebuildable tree").ok().contains("tree/out"));
    assert_eq!(sandbox.run("--rebuildable tree/out").ok(), "");
}

#[test]
fn of_what_real_tools_make_only_the_output_goes() {
    if !has_git() || !has("Python's venv", "python3 -c 'import venv'") {
        return;
    }
    let sandbox = home("py/requirements.txt=1 py/app.py=0 own/main.py=0 own/requirements.txt=1");
    let cargo = std::path::Path::new(env!("CARGO"));
    let python = std::process::Command::new("python3")
        .args(["-c", "import sys; print(sys.executable, end='')"])
        .output();
    let script = format!(
        r#"{GIT}; cd tree; PATH={}:$PATH; python={}
        cargo new -q rust; (cd rust; cargo build -q --offline; git add .; git commit -qm one)
        (cd py; git init -q; printf 'venv\n*.pyc\n' >.gitignore
            $python -m venv --without-pip venv; venv/bin/python -m py_compile app.py)
        (cd own; git init -q; $python -m venv --without-pip .; echo '*' >.gitignore)"#,
        cargo.parent().unwrap().display(),
        String::from_utf8(python.unwrap().stdout).unwrap()
    );
    sandbox.shell(&script).ok();
    let mut session = sandbox.open("tree");
    session.send("R").wait_for("safe");
    session.send("Ady").wait_for("Deleted 3 entries");
    let left =
        sandbox.shell("cd tree; git -C rust status --short; ls py rust | xargs; ls own/*.py");
    assert_eq!(
        left.ok(),
        "py: app.py requirements.txt rust: Cargo.lock Cargo.toml src\nown/main.py\n"
    );
}

#[test]
fn nothing_of_two_fresh_repositories_is_marked() {
    if !has_git() {
        return;
    }
    let sandbox = home("");
    sandbox.shell("cd tree; git init -q a; git init -q b").ok();
    let before = sandbox.listing("tree");
    let mut session = sandbox.open("tree");
    session.send("D").wait_for("small sets");
    session.send("\x1b[F").wait_for("Enter unfolds");
    session
        .send("\r")
        .wait_for("look first: a repository's history");
    session.wait_until("all rows", |session| !session.text().contains("small sets"));
    try_to_remove_all(&mut session);
    assert_eq!(sandbox.listing("tree"), before);
}

#[test]
fn a_row_to_look_at_first_goes_only_by_its_own_mark_and_after_its_warning() {
    let sandbox = home(".cache/rclone/unsent=9000");
    let mut session = sandbox.open("tree");
    session
        .send("R")
        .wait_for("look first: may be more than cache");
    try_to_remove_all(&mut session);
    session
        .send(" dy")
        .wait_for("! Look first: .cache/rclone: may be more than cache")
        .wait_for_line(-2, "Read the warning");
    assert!(sandbox.path(".cache/rclone/unsent").exists());
    session.answer("y").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), ".cache");
}

#[test]
fn a_row_goes_whole_even_if_a_filter_comes_after_its_mark() {
    let sandbox = home(".cache/mozilla/a.log=9000 .cache/mozilla/b=9000 x/c.log=1 x/d=1");
    let mut session = sandbox.open("tree");
    session
        .send("R")
        .wait_for("safe")
        .send("ARr")
        .wait_for_scan();
    session.send("F*.log\r").wait_for_line(0, "only *.log");
    session.send("d").wait_for("goes whole");
    session.send("y").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree"), ".cache x x/c.log x/d");
}

/// Marks the copy whose row has this text, and confirms its removal.
fn remove_copy(sandbox: &Sandbox, paths: &str, copy: &str) -> Session {
    let mut session = sandbox.open(paths);
    session.send("D").wait_for("1 set");
    if !session.line(-2).contains(copy) {
        session.send("j").wait_for_line(-2, copy);
    }
    session.send(" d").wait_for("Deleting 1 item").answer("y");
    session
}

#[test]
fn a_file_that_shows_twice_through_an_overlay_stays() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    let script = "cd tree; mkdir lower diff work merged; head -c 9000 /dev/urandom >lower/a.jpg
        mount -t overlay -o lowerdir=lower,upperdir=diff,workdir=work none merged
        echo more >>merged/a.jpg";
    sandbox.shell(script).ok();
    let mut session = sandbox.open("tree/diff tree/merged");
    session.send("D").wait_for("0 B safe");
    for copy in ["diff/", "merged/"] {
        remove_copy(&sandbox, "tree/diff tree/merged", copy).wait_for("the same file as");
        assert_eq!(
            sandbox.shell("cd tree; ls diff merged | xargs").ok(),
            "diff: a.jpg merged: a.jpg\n"
        );
    }
}

#[test]
fn a_file_that_shows_twice_through_a_pool_stays() {
    if !has("mergerfs", "command -v mergerfs && test -w /dev/fuse") {
        return;
    }
    let Some(sandbox) = Sandbox::new("disk/a.jpg=9000 pool/").with_namespace() else {
        return;
    };
    sandbox.shell("mergerfs $PWD/tree/disk $PWD/tree/pool").ok();
    sandbox.open("tree").send("D").wait_for("0 B safe");
    for copy in ["disk/", "pool/"] {
        remove_copy(&sandbox, "tree", copy).wait_for("the same file as");
        assert_eq!(sandbox.listing("tree/disk"), "a.jpg");
    }
    sandbox.shell("umount tree/pool").ok();
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_duplicate_stays_if_only_a_trashed_copy_is_left() {
    let trash = ".local/share/Trash";
    let sandbox = home(&format!(
        "Pictures/a.jpg=9000 Downloads/a.jpg=9000 {trash}/files/x/.a.jpg=9000 {trash}/info/"
    ));
    let mut session = sandbox.open("tree");
    session
        .send("D")
        .wait_for("1 set")
        .send("Ad")
        .wait_for("Deleting 1 item");
    sandbox.shell("rm tree/Pictures/a.jpg").ok();
    session.send("y").wait_for("copy that was to stay");
    assert!(sandbox.path("Downloads/a.jpg").exists());
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_filtered_delete_stops_at_mount_points() {
    let sandbox = Sandbox::new("d/a.log=9000 d/early/ d/late/c.log=5 other/b.log=5");
    let Some(sandbox) = sandbox.with_namespace() else {
        return;
    };
    sandbox
        .shell("mv tree/other .; mount --bind other tree/d/early")
        .ok();
    let mut session = sandbox.open("tree");
    session
        .send("F*.log\rd")
        .wait_for("Remove 2 matching files");
    session
        .wait_for("early: it is a mount")
        .wait_for("Deleting 2 items");
    sandbox.shell("mount --bind tree/d/late tree/d/late").ok();
    session.send("y").wait_for("1 entry was not removed");
    assert_eq!(
        sandbox.listing("tree/d"),
        "early early/b.log late late/c.log"
    );
}

#[test]
fn a_name_with_a_space_after_the_sign_gets_a_hint_and_a_warning() {
    let sandbox = Sandbox::new("Photos/b=9000 other=1");
    sandbox
        .shell("mkdir 'tree/My Photos'; echo x >'tree/My Photos/a'")
        .ok();
    let hint = r#"quote it: !"My Photos/""#;
    let ran = sandbox.shell(r#""$ORTHODU" --top 9 --filter '!My Photos/' tree"#);
    assert!(ran.err.contains(hint), "{ran:?}");
    let mut session = sandbox.open("tree");
    session
        .send("F!My Photos/")
        .wait_for(r#"Files below a directory named "Photos", except those with "My""#);
    session.send("\r").wait_for_line(-2, hint);
    session
        .send("Ady")
        .wait_for("! A space ends a term")
        .wait_for("Read the warning");
    session
        .send("nAF\x15!\"My Photos/\"\r")
        .wait_for_line(0, "16 of 32 KiB");
    session.send("Ad").answer("y").wait_for("Deleted 2 entries");
    assert!(sandbox.path("My Photos/a").exists());
}

#[test]
fn a_removal_uses_up_its_marks_and_one_from_another_filter_is_warned_of() {
    let sandbox = Sandbox::new("app/a.log=9000 app/keep=5 z=90000");
    let mut session = sandbox.open("--view list tree");
    session
        .send("F*.log\r F\x15\rd")
        .wait_for("marked under the filter *.log");
    session.send("nF*.log\rdy").wait_for("Deleted 1 entry");
    session.send("F\x15\r\x1b[H").wait_for_line(-2, "z ");
    session
        .send("dy")
        .wait_until("z to go", |_| !sandbox.path("z").exists());
    assert_eq!(sandbox.listing("tree"), "app app/keep");
}

#[test]
fn the_gravest_warning_comes_first_on_a_narrow_screen() {
    let sandbox = home("");
    for set in 0..15 {
        sandbox.add(&format!(
            "a/IMG_{set}.jpg={0} b/IMG_{set}.jpg={0}",
            5000 + set
        ));
    }
    let mut session = sandbox.open("tree");
    session.resize(58, 24).send("D").wait_for("15 sets");
    session
        .send(&" j".repeat(30))
        .send("d")
        .wait_for_line(2, "! No copy would remain of 15 sets");
}

#[test]
fn an_early_answer_waits_for_what_the_scan_did_not_see() {
    let sandbox = Sandbox::new("build/old=9000 build/other=5 z=1");
    let mut session = sandbox.open("tree");
    sandbox.shell("cd tree/build; cp old thesis; rm old").ok();
    session
        .send("dy")
        .wait_for("did not see 1 item of this (12 KiB): build/thesis")
        .wait_for_line(-2, "Read the warning");
    assert!(sandbox.path("build/thesis").exists());

    let mut session = sandbox.open("--exclude other tree");
    session
        .send("dyyy")
        .wait_for("left out goes too")
        .wait_for_line(-2, "Read the warning");
    session.send("n").wait_for_line(-1, "zoom");
    assert_eq!(sandbox.listing("tree/build"), "other thesis");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn an_immutable_file_is_not_promised() {
    let Some(sandbox) = Sandbox::on(EXT4) else {
        return;
    };
    let script = "cd tree; mkdir -p d/log; for name in free fixed log/a; do
        head -c 1M /dev/zero >d/$name; done; chattr +i d/fixed; chattr +a d/log";
    sandbox.shell(script).ok();
    sandbox.open("tree").send("d").wait_for("frees 1.0 MiB");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_directory_that_shows_three_ways_is_promised_once() {
    let Some(sandbox) = Sandbox::new("d/big=1048576").with_namespace() else {
        return;
    };
    sandbox
        .shell("ln -s tree link; mkdir bind; mount --bind tree bind")
        .ok();
    let mut session = sandbox.open("-l tree link bind");
    for (name, items) in [("big", "1 item"), ("d/", "2 items")] {
        session.send(&format!("/{name}\t")).wait_for("3 matches");
        session
            .send("Ad")
            .wait_for(&format!("Deleting {items} frees 1.0 MiB"));
        session
            .send("nAM")
            .wait_for("Nothing is marked")
            .send("/\x15\x1b")
            .wait_for_line(-1, "zoom");
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_path_is_held_when_the_working_directory_goes() {
    let sandbox = Sandbox::new("sub/big=90000 other=5 skipped=5");
    let mut session = sandbox.session(r#"cd tree/sub; exec "$ORTHODU" -A --exclude ../skipped .."#);
    session.wait_for_scan().send("dt").wait_for("Moved 1 entry");
    sandbox.add("new=2");
    session.send("r").wait_for_line(0, "tree  7 B apparent");
    session.send("U").wait_for("Put back");
    assert_eq!(sandbox.listing("tree"), "new other skipped sub sub/big");
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_path_in_the_trash_is_refused_and_a_trash_in_a_directory_is_warned_of() {
    let sandbox =
        home(".local/share/Trash/files/x/in/a=9000 .local/share/Trash/info/x.trashinfo=0");
    let mut session = sandbox.open("tree/.local/share/Trash/files/x/in");
    session
        .send("X")
        .wait_for("1 entry")
        .send("d")
        .wait_for("is a PATH of the scan");
    let mut session = sandbox.open("--view list tree");
    session
        .send("dy")
        .wait_for("! This empties a trash")
        .wait_for("Read the warning");
    assert!(sandbox.path(".local/share/Trash/files/x/in/a").exists());
}

#[test]
fn pasting_is_safe_again_after_a_stop_that_could_not_be_caught() {
    let sandbox = Sandbox::new("a=1");
    let mut session = sandbox.open("tree");
    // As a shell does before it runs `fg`.
    session.signal(Signal::STOP).raw.extend(b"\x1b[?2004l");
    session.parse();
    assert!(!session.screen().bracketed_paste());
    session.signal(Signal::CONT);
    session.wait_until("the modes", |session| session.screen().bracketed_paste());
}

#[test]
fn a_filter_that_reaches_into_programs_and_repositories_is_warned_of() {
    let sandbox = home(
        "logs/a.log=90000 logs/b.log=90000 app/.git/objects/a.log=1 app/built.log=1 \
         .config/app/leveldb/1.log=1 .config/app/leveldb/2.log=1 .config/app/leveldb/CURRENT=1",
    );
    sandbox.shell("echo '*.log' >tree/app/.gitignore").ok();
    let before = sandbox.listing("tree");
    let mut session = sandbox.open("tree");
    session
        .send("F*.log\rAdy")
        .wait_for("app/.git/objects/a.log: a repository's history")
        .wait_for("leveldb/1.log and 1 more: part of a database")
        .wait_for("They are 2 in .config/, 2 in app/, 2 in logs/.")
        .wait_for("Read the warning");
    assert_eq!(session.text().matches("Look first").count(), 2);
    assert_eq!(sandbox.listing("tree"), before);
}

#[test]
fn a_filter_that_picks_from_what_it_does_not_know_is_warned_of() {
    let sandbox = home(
        "vault/masterkey.cryptomator=1 vault/d/a.c9r=1 db/shop.log=1 db/shop.script=1 \
         notes/a.pdf=1 notes/notes.sqlite=1 Documents/b.pdf=1 Documents/c.txt=1 \
         app/debug.log=1 app/a.tmp=1 app/main.c=1 commitlog/1.LOG=1 rl/runs/model.pt=1 \
         ora/redo01.log=1 flying/logs/2023.xlsx=1 \
         phone/Notes.bak=1 app/main.c.bak=1 app/app-2024-01-02.log=1 \
         robot/meta/info.json=1 robot/videos/front/1.mp4=1 \
         Documents/Thesis.pages/Index.zip=1 Documents/reads/1.fastq.gz=1 \
         pool/cache/Photos/1.jpg=1 .cache/chat/talks/1.txt=1 .cache/thumbnails/large/1.png=1 \
         Documents/home-full.tar=1 Documents/trip.7z=1 Documents/trip.z01=1",
    );
    for (query, warning) in [
        (
            "master",
            Some("masterkey.cryptomator: a program may need it"),
        ),
        (
            "*.log !commitlog/ !ora/",
            Some("db/shop.log: shop.script may need it"),
        ),
        ("commitlog/", Some("1.LOG: part of a database")),
        ("ora/", Some("redo01.log: may be a database's")),
        ("logs/", Some("2023.xlsx: not a log")),
        ("*.bak", Some("phone/Notes.bak: no original beside it")),
        ("runs/", Some("model.pt: a program may need it")),
        ("*.pdf", Some("notes/a.pdf: notes.sqlite may need it")),
        ("*.mp4", Some("1.mp4: meta/ may need it")),
        ("*.zip", Some("Index.zip: part of Thesis.pages/")),
        ("*.gz", Some("1.fastq.gz: a program may need it")),
        ("cache/", Some("1.jpg: may be more than cache")),
        (".cache/", Some("1.txt: may be more than cache")),
        ("thumbnails/", None),
        ("*.tar", Some("home-full.tar: one of a series")),
        ("*.7z", Some("trip.7z: trip.z01 may need it")),
        ("*.tmp", None),
    ] {
        let mut session = sandbox.open("tree");
        session.send(&format!("F{query}\rAd")).wait_for("Deleting");
        let text = session.text();
        let warnings = text.matches("Look first").count();
        assert_eq!(warnings, usize::from(warning.is_some()), "{text}");
        assert!(text.contains(warning.unwrap_or_default()), "{text}");
    }
}

#[test]
fn a_package_that_was_edited_after_its_install_is_not_safe() {
    let sandbox = home(
        "p/.git/HEAD=1 p/package.json=1 p/node_modules/.package-lock.json=1 \
         p/node_modules/a/index.js=1 p/node_modules/.vite/deps/a.js=1",
    );
    fs::write(sandbox.path("p/.gitignore"), "node_modules").unwrap();
    fs::write(sandbox.path("p/package-lock.json"), "node_modules/a").unwrap();
    let after_editing = |name: &str| {
        let file = fs::File::open(sandbox.path("p/node_modules").join(name));
        let later = SystemTime::now() + Duration::from_secs(3600);
        file.unwrap().set_modified(later).unwrap();
        let mut session = sandbox.open("tree");
        session.send("Ri").wait_for("Verdict").text()
    };
    assert!(!after_editing(".vite/deps/a.js").contains("look first"));
    assert!(after_editing("a/index.js").contains("look first: index.js changed later"));
}

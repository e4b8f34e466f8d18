//! The interface in a real pseudo-terminal.

use std::{
    collections::BTreeSet,
    ffi::OsStr,
    fs,
    os::unix::{ffi::OsStrExt, process::ExitStatusExt},
};

use rustix::process::Signal;

use crate::support::{NOBODY, Sandbox, has, session::Session};

const HOME: &str = "videos/talk.mkv~5000000 videos/old/trip.mp4~2000000 videos/old/cat.mp4~900000 \
    notes.txt~3000000";

#[test]
fn opens_drills_down_and_goes_up() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.wait_for("talk.mkv").wait_for_line(-2, "videos/");
    for up in ["\x1b", "u", "\x7f", "\x08"] {
        session
            .send("\r")
            .wait_for_line(-2, "talk.mkv")
            .send("\t\r")
            .wait_for_line(0, "videos/old");
        session
            .send(up)
            .wait_for_line(-2, "old/")
            .send(up)
            .wait_for_line(-2, "videos/");
    }
    assert!(session.line(0).contains("/tree  10 MiB apparent"));
}

#[test]
fn resizing_keeps_the_selection() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.send("\t").wait_for_line(-2, "notes.txt");
    session
        .resize(20, 6)
        .wait_for_line(-2, "notes")
        .resize(160, 48)
        .wait_for_line(-2, "notes.txt")
        .wait_for("▸ 2.9 MiB");
}

#[test]
fn quitting_restores_the_terminal() {
    let sandbox = Sandbox::new(HOME);
    for key in ["q", "\x03"] {
        let mut session = sandbox.open("tree");
        assert!(!session.is_restored());
        assert_eq!(
            (
                session.send(key).wait_for_exit().code(),
                session.is_restored()
            ),
            (Some(0), true)
        );
    }
}

#[test]
fn sigterm_restores_the_terminal() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("tree");
    assert_eq!(
        session.signal(Signal::TERM).wait_for_exit().signal(),
        Some(Signal::TERM.as_raw())
    );
    assert!(session.is_restored());
}

#[test]
fn a_hang_up_ends_the_process_even_without_its_signal() {
    let sandbox = Sandbox::new(HOME);
    assert!(!sandbox.open("tree").hang_up().wait_for_exit().success());
    // Only the shell, which leads the session, gets SIGHUP here.
    let mut session = sandbox.session(r#"trap '' HUP; "$ORTHODU" tree; touch ended"#);
    session.wait_for_scan().hang_up().wait_for_exit();
    assert!(sandbox.dir().join("ended").exists());
}

#[test]
fn ctrl_z_gives_a_normal_shell_and_fg_a_full_redraw() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.session("PS1='ready> ' exec sh -i");
    session
        .wait_for("ready>")
        .send("\"$ORTHODU\" -A tree\n")
        .wait_for("talk.mkv");
    session
        .send("\x1a")
        .wait_for("Stopped")
        .send("echo $((6 * 7))\n")
        .wait_for("42");
    // A shell that edits its line has modes of its own, so they are checked while it runs a
    // command.
    session.send("echo $((7 * 8)); cat\n").wait_for("56");
    assert!(session.is_restored());
    session.send("\x04").wait_until("the prompt", |session| {
        session.text().trim_end().ends_with("ready>")
    });
    session
        .send("fg %1\n")
        .wait_for("talk.mkv")
        .send("\t")
        .wait_for_line(-2, "notes.txt");
}

#[test]
fn the_mouse_selects_opens_and_goes_up() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.click(0, 2, 5).wait_for_line(-2, "videos/talk.mkv");
    session
        .send("\x1b[<0;4;2M\x1b[<0;4;2M")
        .wait_for_line(0, "tree/videos")
        .click(2, 9, 9)
        .wait_for_line(-2, "videos/");
    assert_ne!(session.screen().mouse_protocol_mode(), Default::default());
    assert_eq!(
        sandbox
            .open("--no-mouse tree")
            .screen()
            .mouse_protocol_mode(),
        Default::default()
    );
}

/// How often the main thread has gone to sleep, or `None` while it is awake.
fn sleeps(session: &Session) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{}/status", session.child.id())).unwrap();
    let count = status
        .lines()
        .find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"))
        .unwrap();
    status
        .contains("(sleeping)")
        .then(|| count.trim().parse().unwrap())
}

#[test]
fn nothing_is_written_while_nothing_changes() {
    if !has(
        "procfs",
        "grep -q voluntary_ctxt_switches /proc/self/status",
    ) {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    let before = session.send("\t").wait_for_line(-2, "notes.txt").raw.len();
    // Keys that come together share a frame, so each is sent only when the last is dealt with.
    for key in ["Z", "j", "Z"] {
        let mut asleep = None;
        session.wait_until("sleep", |session| {
            asleep = sleeps(session);
            asleep.is_some()
        });
        session
            .send(key)
            .wait_until("sleep after the key", |session| sleeps(session) > asleep);
    }
    session.send("\x1b[Z").wait_for_line(-2, "videos/");
    let written = String::from_utf8_lossy(&session.raw[before..]);
    assert_eq!(
        written.rfind("\x1b[?2026h"),
        Some(0),
        "more than the last key's frame: {written:?}"
    );
}

#[test]
fn a_hostile_name_is_shown_escaped_and_still_opens() {
    let sandbox = Sandbox::new("");
    let dir = sandbox.path(OsStr::from_bytes(b"a\x1b[31m\n\xe2\x80\xae\xff"));
    fs::create_dir(&dir).unwrap();
    fs::write(dir.join("inside"), "x").unwrap();
    sandbox
        .open("-A tree")
        .wait_for(r"a\x1b[31m\n\u{202e}\xff/")
        .send("\r")
        .wait_for_line(-2, "inside");
}

#[test]
fn an_empty_directory_and_a_file_are_stated() {
    let sandbox = Sandbox::new("empty/ file=5");
    sandbox
        .open("tree/empty")
        .wait_for("This directory is empty");
    sandbox
        .open("tree/file")
        .wait_for("This is a file: 5 B long");
}

#[test]
fn a_missing_path_leaves_the_terminal_alone() {
    let sandbox = Sandbox::new("");
    let mut session = sandbox.session(r#"exec "$ORTHODU" /nowhere/at/all"#);
    assert_eq!(session.wait_for_exit().code(), Some(2));
    assert_eq!(
        session.raw,
        b"orthodu: cannot read /nowhere/at/all: No such file or directory\r\n"
    );
}

#[test]
fn an_unreadable_path_leaves_the_terminal_alone() {
    let sandbox = Sandbox::new("");
    let is_root = sandbox.give_away();
    if is_root && !has("setpriv", "command -v setpriv") {
        return;
    }
    let user = if is_root {
        format!("setpriv --reuid {NOBODY} --regid {NOBODY} --clear-groups")
    } else {
        String::new()
    };
    let mut session = sandbox.session(&format!(
        r#"trap 'chmod 755 tree' EXIT; chmod 0 tree; {user} "$ORTHODU" tree"#
    ));
    assert_eq!(session.wait_for_exit().code(), Some(2));
    assert_eq!(
        session.raw,
        b"orthodu: cannot read tree: Permission denied\r\n"
    );
}

/// All that is written on a tour of the map, the list, the details and the help.
fn tour(sandbox: &Sandbox, variables: &str, flags: &str) -> String {
    let mut session = sandbox.session(&format!(r#"{variables} exec "$ORTHODU" -A {flags} tree"#));
    session
        .wait_for_scan()
        .resize(160, 48)
        .wait_for_line(-1, "sibling");
    session
        .send("i")
        .wait_for("Details")
        .send("i?")
        .wait_for("Ask what takes")
        .send("qq")
        .wait_for_exit();
    String::from_utf8_lossy(&session.raw).into_owned()
}

/// The numbers in every sequence that sets a style.
fn styles(output: &str) -> BTreeSet<u8> {
    let sequences = output.split("\x1b[").filter_map(|rest| {
        let (numbers, rest) = rest.split_at(rest.find(|char: char| char.is_ascii_alphabetic())?);
        rest.starts_with('m').then_some(numbers)
    });
    sequences
        .flat_map(|numbers| numbers.split([';', ':']))
        .filter_map(|number| number.parse().ok())
        .collect()
}

#[test]
fn no_color_emits_no_colour_code() {
    let sandbox = Sandbox::new(HOME);
    let has_color = |styles: &BTreeSet<u8>| styles.range(30..).next().is_some();
    assert!(has_color(&styles(&tour(&sandbox, "", ""))));
    let plain = styles(&tour(&sandbox, "NO_COLOR=1", ""));
    // Reverse video is what shows the selection then.
    assert!(!has_color(&plain) && plain.contains(&7), "{plain:?}");
}

#[test]
fn ascii_emits_only_ascii_with_or_without_colour() {
    let sandbox = Sandbox::new(&format!("{HOME} café日本~2500000"));
    assert!(tour(&sandbox, "", "").contains("caf\u{e9}"));
    for variables in ["", "NO_COLOR=1"] {
        let output = tour(&sandbox, variables, "--ascii");
        assert!(output.is_ascii(), "{output:?}");
    }
}

//! The interface in a real pseudo-terminal.

use std::{
    ffi::OsStr,
    fs,
    os::unix::{ffi::OsStrExt, process::ExitStatusExt},
};

use rustix::process::Signal;

use crate::support::Sandbox;

const HOME: &str = "videos/talk.mkv~5000000 videos/old/trip.mp4~2000000 videos/old/cat.mp4~900000 notes.txt~3000000";

#[test]
fn opens_drills_down_and_goes_up() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.wait_for("talk.mkv").wait_for_line(-2, "videos/");
    for up in ["\x1b", "u", "\x7f", "\x08"] {
        session.send("\r").wait_for_line(-2, "talk.mkv").send("\t\r").wait_for_line(0, "videos/old");
        session.send(up).wait_for_line(-2, "old/").send(up).wait_for_line(-2, "videos/");
    }
    assert!(sandbox.path("videos/old/trip.mp4").exists());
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
        .wait_for("72% videos/");
}

#[test]
fn quitting_restores_the_terminal() {
    let sandbox = Sandbox::new(HOME);
    for key in ["q", "\x03"] {
        let mut session = sandbox.open("tree");
        assert!(!session.is_restored());
        assert_eq!((session.send(key).wait_for_exit().code(), session.is_restored()), (Some(0), true));
    }
}

#[test]
fn sigterm_restores_the_terminal() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("tree");
    assert_eq!(session.signal(Signal::TERM).wait_for_exit().signal(), Some(Signal::TERM.as_raw()));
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
    session.wait_for("ready>").send("\"$ORTHODU\" -A tree\n").wait_for("talk.mkv");
    session.send("\x1a").wait_for("Stopped").send("echo $((6 * 7))\n").wait_for("42");
    assert!(!session.screen().alternate_screen() && !session.screen().hide_cursor());
    session.send("fg\n").wait_for("talk.mkv").send("\t").wait_for_line(-2, "notes.txt");
}

#[test]
fn the_mouse_selects_opens_and_goes_up() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.click(0, 2, 5).wait_for_line(-2, "videos/talk.mkv");
    session
        .send("\x1b[<0;4;6M\x1b[<0;4;6M")
        .wait_for_line(0, "tree/videos")
        .click(2, 9, 9)
        .wait_for_line(-2, "videos/");
    assert_eq!(sandbox.open("--no-mouse tree").screen().mouse_protocol_mode(), Default::default());
}

#[test]
fn nothing_is_written_while_nothing_changes() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    let before = session.send("\t").wait_for_line(-2, "notes.txt").raw.len();
    session.send("Zuq").wait_for_exit();
    assert!(!String::from_utf8_lossy(&session.raw[before..]).contains("\x1b[?2026h"));
}

#[test]
fn a_hostile_name_is_shown_escaped_and_still_opens() {
    let sandbox = Sandbox::new("");
    let dir = sandbox.path(OsStr::from_bytes(b"a\x1b[31m\n\xe2\x80\xae\xff"));
    fs::create_dir(&dir).unwrap();
    fs::write(dir.join("inside"), "x").unwrap();
    sandbox.open("-A tree").wait_for(r"a\x1b[31m\n\u{202e}\xff/").send("\r").wait_for_line(-2, "inside");
}

#[test]
fn an_empty_directory_and_a_file_are_stated() {
    let sandbox = Sandbox::new("empty/ file=5");
    sandbox.open("tree/empty").wait_for("This directory is empty");
    sandbox.open("tree/file").wait_for("This is a file: 5 B long");
}

#[test]
fn a_missing_path_leaves_the_terminal_alone() {
    let sandbox = Sandbox::new("");
    let mut session = sandbox.session(r#"exec "$ORTHODU" /nowhere/at/all"#);
    assert_eq!(session.wait_for_exit().code(), Some(2));
    assert_eq!(session.raw, b"orthodu: cannot read /nowhere/at/all: No such file or directory\r\n");
}

#[test]
fn no_color_and_ascii_are_honoured() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.session(r#"NO_COLOR=1 exec "$ORTHODU" -A --ascii tree"#);
    session.wait_for("talk.mkv").send("?").wait_for("Keys");
    let cells: Vec<_> = (0..24).flat_map(|row| (0..80).map(move |column| (row, column))).collect();
    let screen = session.send("?").wait_for("talk.mkv").screen();
    let cells = || cells.iter().map(|&(row, column)| screen.cell(row, column).unwrap());
    assert!(cells().all(|cell| [cell.fgcolor(), cell.bgcolor()] == [vt100::Color::Default; 2]));
    assert!(cells().any(|cell| cell.inverse()));
    assert!(session.raw.is_ascii());
}

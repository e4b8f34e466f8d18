//! Escape sequences, job control and lack of memory, in a real pseudo-terminal.
//!
//! What depends on the length of a pause is tested on the parser itself, with a made-up clock.

use std::{fs, os::unix::process::ExitStatusExt};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Sandbox, has, session::Session};

const HOME: &str = "videos/talk.mkv~5000000 videos/old/trip.mp4~2000000 notes.txt~3000000";

/// Opens an interface in which every printable key quits, so that none can slip through unseen.
/// Up and Tab select the next entry, Shift-Tab the one before, and Esc the first.
fn open_with_traps(sandbox: &Sandbox) -> Session {
    let printable: Vec<_> = ('!'..='~').map(String::from).collect();
    let config = format!(
        "[keys]\nquit = {}\nnext = ['Up', 'Tab']\nfirst = ['Esc']\n",
        serde_json::to_string(&printable).unwrap()
    );
    let dir = sandbox.dir().join("home/.config/orthodu");
    fs::create_dir_all(&dir).unwrap();
    fs::write(dir.join("config.toml"), config).unwrap();
    let mut session = sandbox.open("-A tree");
    session.wait_for_line(-2, "videos/");
    session
}

fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

/// Waits for the second entry to be selected, and goes back to the first.
#[track_caller]
fn expect_one_step(session: &mut Session) {
    session.wait_for_line(-2, "notes.txt");
    session.send("\x1b[Z").wait_for_line(-2, "videos/");
}

#[test]
fn a_split_arrow_acts_as_the_arrow() {
    let sandbox = Sandbox::new(HOME);
    let mut session = open_with_traps(&sandbox);
    for arrow in ["\x1b[A", "\x1bOA", "\x1b[1;5A"] {
        expect_one_step(session.send_apart(characters(arrow)));
    }
    expect_one_step(session.send_apart(["\x1b[", "A"]));
    // The rest comes so late that the start has acted as Esc.
    session.send("\t").wait_for_line(-2, "notes.txt");
    session.send("\x1b").wait_for_line(-2, "videos/");
    expect_one_step(session.send("[A"));
}

#[test]
fn no_part_of_a_sequence_runs_a_command() {
    let sandbox = Sandbox::new(HOME);
    let mut session = open_with_traps(&sandbox);
    session.send("\x1b\x1b[A\x1b\x1bOA\t");
    expect_one_step(&mut session);
    for sequence in [
        "\x1b[1;3A",
        "\x1b[<0;4;6m",
        "\x1b[<0;0;0M",
        "\x1b[200~dy\x1b[201~",
        "\x1b[?2026;2$y",
        "\x1b[>41;390;0c",
        "\x1b]11;rgb:dd/aa/00\x07",
        "\x1b]52;c;QUFB\x1b\\",
        "\x1bP>|XTerm(390)\x1b\\",
    ] {
        session.send(sequence);
        session.send_apart(characters(sequence));
        session.send_apart([&sequence[..1], &sequence[1..]]);
        expect_one_step(session.send("\t"));
    }
}

#[test]
fn a_split_click_and_a_split_paste_still_act() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    session.send("/").wait_for("to the matches");
    session.send_apart(["\x1b[2", "00~tri", "p\x1b", "[201~"]);
    session.wait_for("/trip");

    let mut session = open_with_traps(&sandbox);
    session.send_apart(characters("\x1b[<0;3;6M"));
    session.wait_for_line(-2, "videos/talk.mkv");
}

#[test]
fn esc_works_twice_in_a_row_and_before_a_typed_key() {
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.open("-A tree");
    for pieces in [&["\x1b\x1b"][..], &["\x1b", "\x1b"]] {
        session.send("\r\t\r").wait_for_line(0, "videos/old");
        session.send_apart(pieces.iter().copied());
        session.wait_until("the root", |session| !session.line(0).contains("videos"));
    }
    for (key, result) in [("[", "level"), ("?", "Reading the map")] {
        session.send("\r").wait_for_line(0, "videos");
        session
            .send("\x1b")
            .wait_until("the root", |session| !session.line(0).contains("videos"));
        assert!(!session.text().contains(result));
        session.send(key).wait_for(result);
    }
}

/// Starts the interface from an interactive bash, and tells its process.
fn open_in_bash(sandbox: &Sandbox) -> (Session, Pid) {
    let mut session = sandbox.session("PS1='ready> ' exec bash --norc --noediting -i");
    session
        .wait_for("ready>")
        .send("sh -c 'echo $$ > pid; exec \"$ORTHODU\" -A tree'\n")
        .wait_for("talk.mkv");
    // Once a key has acted, no answer of the terminal is left for the shell to read.
    session.send("\t").wait_for_line(-2, "notes.txt");
    let pid = fs::read_to_string(sandbox.dir().join("pid")).unwrap();
    (session, Pid::from_raw(pid.trim().parse().unwrap()).unwrap())
}

/// Makes the shell wait until its job is gone.
const AWAIT_END: &str = "while kill -0 $(cat pid); do sleep 0.01; done; echo $((6 * 7)) over\n";

#[test]
fn a_suspended_job_can_be_killed_and_leaves_the_terminal_alone() {
    if !has("bash", "command -v bash") {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let (mut session, _) = open_in_bash(&sandbox);
    let before = session.send("\x1a").wait_for("Stopped").raw.len();
    session
        .send("kill %1\n")
        .send(AWAIT_END)
        .wait_for("42 over");
    assert!(session.is_restored());
    assert!(!session.raw[before..].contains(&0x1b));
}

#[test]
fn a_job_that_was_stopped_by_sigstop_can_be_killed() {
    if !has("bash", "command -v bash") {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let (mut session, pid) = open_in_bash(&sandbox);
    kill_process(pid, Signal::STOP).unwrap();
    session.wait_until("the prompt", |session| session.text().contains("ready>"));
    session
        .send("kill %1\n")
        .wait_until("the normal screen", |session| session.is_restored());
    session.send(AWAIT_END).wait_for("42 over");
}

#[test]
fn bg_leaves_the_terminal_to_the_shell_and_fg_redraws() {
    if !has("bash", "command -v bash") {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let (mut session, _) = open_in_bash(&sandbox);
    let before = session.send("\x1a").wait_for("Stopped").raw.len();
    session.send("bg\n").wait_for("&");
    session.send("echo $((6 * 7)) over\n").wait_for("42 over");
    session.send("jobs\n").wait_for("Running");
    assert!(session.is_restored());
    assert!(!session.raw[before..].contains(&0x1b));
    session.send("fg\n").wait_for("talk.mkv");
    session.send("\t").wait_for_line(-2, "notes.txt");
    session
        .send("q")
        .wait_until("the shell's modes", |session| session.is_restored());
}

#[test]
fn a_job_that_starts_in_the_background_shows_after_fg() {
    if !has("bash", "command -v bash") {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.session("PS1='ready> ' exec bash --norc --noediting -i");
    session.wait_for("ready>").send("\"$ORTHODU\" -A tree &\n");
    session.send("jobs\n").wait_for("Running");
    assert!(!session.raw.contains(&0x1b));
    session.send("fg\n").wait_for("talk.mkv");
}

#[test]
fn running_out_of_memory_restores_the_terminal_and_says_so() {
    run_out_of_memory("");
}

#[test]
fn running_out_of_memory_says_so_after_a_backtrace_too() {
    run_out_of_memory("RUST_BACKTRACE=1");
}

fn run_out_of_memory(variables: &str) {
    let sandbox = Sandbox::new("");
    // The snapshot has no end, but it stalls until the interface is on the screen.
    let mut session = sandbox.session(&format!(
        r#"
            entry='[{{"name":"a directory with a rather long name"}}],'
            mkfifo go
            {{
                echo '[1,2,{{}},[{{"name":"/endless"}},'
                yes "$entry" | head -n 10000
                cat go
                yes "$entry"
            }} | (ulimit -d 30000; {variables} exec "$ORTHODU" -f -)
            "#
    ));
    session.wait_for_line(0, "endless");
    assert!(!session.is_restored());
    fs::write(sandbox.dir().join("go"), "").unwrap();
    assert_eq!(session.wait_for_exit().code(), Some(2));
    assert!(session.is_restored());
    assert!(session.text().contains("orthodu: out of memory"));
}

#[test]
fn another_abort_restores_the_terminal_and_is_not_blamed_on_memory() {
    if !has("procfs", "test -e /proc/self/status") {
        return;
    }
    let sandbox = Sandbox::new(HOME);
    let mut session = sandbox.session(r#"ulimit -c 0; exec "$ORTHODU" tree"#);
    // A signal that interrupts the writing of a frame finds the terminal locked.
    let state = format!("/proc/{}/status", session.child.id());
    session.wait_for_scan().wait_until("sleep", |_| {
        fs::read_to_string(&state).unwrap().contains("(sleeping)")
    });
    let status = session.signal(Signal::ABORT).wait_for_exit();
    assert_eq!(status.signal(), Some(Signal::ABORT.as_raw()));
    assert!(session.is_restored());
    assert!(!session.text().contains("memory"));
}

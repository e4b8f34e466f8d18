//! What the terminal says of itself, on time, late or never.

use vt100::Color;

use crate::support::{
    Sandbox,
    session::{ATTRIBUTES, Session},
};

const TREE: &str = "videos/talk.mkv~5000000 notes.txt~3000000";
const TRUE_COLOR_ON_WHITE: &str =
    "\x1bP1$r0;48:2::1:2:3m\x1b\\\x1b]11;rgb:ffff/ffff/ffff\x1b\\\x1b[1;2R\x1b[?62c";

fn start(sandbox: &Sandbox, script: &str, answers: &'static str) -> Session {
    let mut session = sandbox.session(script);
    session.answers = answers;
    session.wait_for_scan();
    session
}

fn fill(session: &Session) -> Color {
    session.screen().cell(15, 10).unwrap().bgcolor()
}

#[test]
fn late_answers_change_the_colours_and_are_no_keys() {
    let sandbox = Sandbox::new(TREE);
    let mut session = start(&sandbox, r#"TERM=xterm exec "$ORTHODU" -A tree"#, "");
    assert!(matches!(fill(&session), Color::Idx(16..)));
    let before = session.text();
    session.send(TRUE_COLOR_ON_WHITE);
    let is_light = |session: &mut Session| matches!(fill(session), Color::Rgb(_, 150.., _));
    session.wait_until("a light fill", is_light);
    assert_eq!(session.text(), before);
}

#[test]
fn a_chosen_theme_stays() {
    let sandbox = Sandbox::new(TREE);
    let script = r#"exec "$ORTHODU" -A --theme dark tree"#;
    let mut session = start(&sandbox, script, TRUE_COLOR_ON_WHITE);
    session.send("?").wait_for("Help").send("?");
    let is_dark = |session: &mut Session| matches!(fill(session), Color::Rgb(_, ..120, _));
    session.wait_until("a dark fill", is_dark);
}

#[test]
fn a_terminal_with_wide_symbols_gets_none() {
    let sandbox = Sandbox::new(TREE);
    let mut session = start(&sandbox, r#"exec "$ORTHODU" -A tree"#, "\x1b[1;3R\x1b[?62c");
    session.wait_until("plain symbols", |session| session.text().is_ascii());
}

#[test]
fn no_answer_is_left_for_the_shell() {
    let sandbox = Sandbox::new(TREE);
    let script = r#""$ORTHODU" -A tree; echo ready; read -r line; echo "read <$line>""#;
    let mut session = start(&sandbox, script, "");
    session.send(&format!("q\x1b]11;rgb:0/0/0\x07{ATTRIBUTES}"));
    session.wait_for("ready").send("x\n").wait_for("read <x>");
}

#[test]
fn the_linux_console_is_not_asked() {
    let sandbox = Sandbox::new(TREE);
    let session = start(&sandbox, r#"TERM=linux exec "$ORTHODU" -A tree"#, "");
    let raw = String::from_utf8_lossy(&session.raw);
    assert!(!raw.contains("\x1b]") && !raw.contains("\x1bP"), "{raw:?}");
}

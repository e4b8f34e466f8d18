//! The map in pixels, as a terminal shows it.

use std::collections::{HashMap, HashSet};

use rustix::process::Signal;

use crate::support::{
    Sandbox,
    desktop::Desktop,
    has,
    images::{CELL, Images, KITTY, Rgb, SIXEL, patches},
    session::{ATTRIBUTES, Session},
};

const SIZE: [u16; 2] = [120, 36];

/// Sparse files, with sizes in this range of KiB, up to three levels deep.
fn random_files(seed: u64, count: usize, sizes: std::ops::Range<u64>) -> HashMap<String, u64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let file = |index: usize| {
        let levels = 0..random.usize(1..4);
        let dirs = String::from_iter(levels.map(|_| format!("d{}/", random.u8(..3))));
        (format!("{dirs}f{index}"), random.u64(sizes.clone()) << 10)
    };
    (0..count).map(file).collect()
}

fn sandbox_with(files: &HashMap<String, u64>) -> Sandbox {
    let words = files.iter().map(|(path, size)| format!("{path}~{size} "));
    Sandbox::new(&String::from_iter(words))
}

fn start(sandbox: &Sandbox, script: &str, answers: &'static str) -> Session {
    let mut environment = sandbox.environment();
    environment.push(("COLORTERM", "truecolor".into()));
    let mut session = Session::start(&["sh", "-c", script], sandbox.dir(), &environment, SIZE);
    session.answers = answers;
    session.images = Some(Images::new());
    session
}

fn open(sandbox: &Sandbox, args: &str, answers: &'static str) -> Session {
    let script = format!(r#"exec "$ORTHODU" -A {args} tree"#);
    let mut session = start(sandbox, &script, answers);
    session.wait_for_scan();
    session
}

fn has_picture(session: &Session) -> bool {
    session.images.as_ref().unwrap().has_any(session.screen())
}

/// Waits for a picture with so many tiles, and then for the rest of it.
#[track_caller]
fn wait_for_tiles(session: &mut Session, count: usize) -> Vec<Vec<Rgb>> {
    session.wait_until("the tiles", |session| {
        !session.read() && has_picture(session) && patches(&session.pixels()).len() >= count
    });
    session.pixels()
}

/// Whether two pictures of these tests are the same. Sixel rounds colours to hundredths.
fn is_alike(a: &[Vec<Rgb>], b: &[Vec<Rgb>]) -> bool {
    let levels = |pixels: &[Vec<Rgb>]| pixels.concat().concat();
    let mut pairs = levels(a).into_iter().zip(levels(b));
    a.len() == b.len() && pairs.all(|(a, b)| a.abs_diff(b) <= 2)
}

#[track_caller]
fn wait_for_picture(session: &mut Session, picture: &[Vec<Rgb>]) {
    session.wait_until("the same picture", |session| {
        !session.read() && is_alike(&session.pixels(), picture)
    });
}

/// Clicks on a pixel, and gives the path of what is selected then.
fn click(session: &mut Session, [x, y]: [usize; 2]) -> String {
    // The details follow the click, whether or not that changed the selection.
    session.send(&format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}mi"));
    session.wait_for("Details");
    let path = session.line(-2);
    session.send("i");
    session.wait_until("the map", |session| !session.text().contains("Details"));
    path.split_whitespace().next().unwrap().to_owned()
}

#[test]
fn each_file_has_a_true_tile_in_its_directory_and_a_click_selects_it() {
    for (seed, answers) in [(1, KITTY), (2, SIXEL), (3, KITTY)] {
        let files = random_files(seed, 300, 100..900);
        let sandbox = sandbox_with(&files);
        let mut session = open(&sandbox, "--view map", answers);
        let pixels = wait_for_tiles(&mut session, files.len());
        let mut tiles: HashMap<String, Vec<[usize; 2]>> = HashMap::new();
        for patch in patches(&pixels).into_iter().filter(|it| it.len() > 100) {
            let path = click(&mut session, middle(&patch));
            if files.contains_key(&path) {
                tiles.entry(path).or_default().extend(patch);
            }
        }
        assert_eq!(tiles.len(), files.len(), "seed {seed}");
        check_areas(&tiles, &files);
        check_directories(&tiles);
    }
}

/// A pixel of a patch that is as far as any from its edge.
fn middle(patch: &[[usize; 2]]) -> [usize; 2] {
    let all = HashSet::<_>::from_iter(patch);
    let depth = |&&[x, y]: &&[usize; 2]| {
        let corners = |by: usize| [[x + by, y + by], [x.wrapping_sub(by), y.wrapping_sub(by)]];
        let inside = (1..6).take_while(|&by| corners(by).iter().all(|it| all.contains(it)));
        inside.count()
    };
    *patch.iter().max_by_key(depth).unwrap()
}

/// The named tile around a file is rounded to whole cells, and lines take some of the rest.
fn check_areas(tiles: &HashMap<String, Vec<[usize; 2]>>, files: &HashMap<String, u64>) {
    let all_pixels = tiles.values().map(Vec::len).sum::<usize>() as f64;
    let all_bytes = files.values().sum::<u64>() as f64;
    let mut misplaced = 0.0;
    for (path, tile) in tiles {
        let due = all_pixels * files[path] as f64 / all_bytes;
        let error = (tile.len() as f64 - due).abs();
        assert!(
            error < 0.3 * due + 4.0 * due.sqrt(),
            "{path}: {error} of {due}"
        );
        misplaced += error / 2.0;
    }
    assert!(misplaced < 0.05 * all_pixels, "{misplaced} of {all_pixels}");
}

/// A directory meets each row and each column of pixels in one piece.
fn check_directories(tiles: &HashMap<String, Vec<[usize; 2]>>) {
    for along in [0, 1] {
        let mut pixels = Vec::new();
        for (path, tile) in tiles {
            pixels.extend(tile.iter().map(|at| (at[1 - along], at[along], path)));
        }
        pixels.sort_unstable();
        pixels.dedup_by_key(|&mut (line, _, path)| (line, path));
        for line in pixels.chunk_by(|a, b| a.0 == b.0) {
            for dir_length in [3, 6, 9] {
                let paths = line.iter().map(|(_, _, path)| path.as_str());
                let dirs = paths.map(|path| path.get(..dir_length).filter(|it| it.ends_with('/')));
                let mut dirs = Vec::from_iter(dirs);
                dirs.dedup();
                let dirs = Vec::from_iter(dirs.into_iter().flatten());
                assert_eq!(HashSet::<_>::from_iter(&dirs).len(), dirs.len(), "{line:?}");
            }
        }
    }
}

#[test]
fn whatever_comes_over_the_picture_goes_without_a_trace() {
    let sandbox = sandbox_with(&random_files(4, 600, 10..900));
    for answers in [KITTY, SIXEL] {
        let mut session = open(&sandbox, "", answers);
        let picture = wait_for_tiles(&mut session, 600);
        for (there, sign, back) in [
            ("?", "Reading the map", "?"),
            ("d", "delete for good", "n"),
            ("f", "Type the letters", "\x1b"),
            ("\r", "tree/d", "\x1b"),
            ("/f1", "matches", "\x1b"),
            (" ", "1 marked", " "),
            ("G", "The map in cells", "G\x0c"),
            ("b", "", "exit\n"),
        ] {
            session.send(there).wait_until(there, |session| {
                session.text().contains(sign) && !is_alike(&session.pixels(), &picture)
            });
            let is_left = ["G", "b"].contains(&there);
            session.wait_until("no picture", |session| !is_left || !has_picture(session));
            wait_for_picture(session.send(back), &picture);
        }
    }
}

#[test]
fn the_picture_follows_a_new_size_and_font() {
    let sandbox = sandbox_with(&random_files(5, 400, 100..900));
    let with_large_font = [
        "\x1bP>|kitty(0.26.5)\x1b\\\x1b[6;24;12t\x1b[?62;c",
        "\x1b[?2;0;1000;1000S\x1b[6;24;12t\x1b[?63;4c",
    ];
    for (answers, large) in [KITTY, SIXEL].into_iter().zip(with_large_font) {
        let mut fresh = start(&sandbox, r#"read go; exec "$ORTHODU" -A tree"#, large);
        fresh.images.as_mut().unwrap().cell = [12, 24];
        fresh.resize(130, 40).send("\n").wait_for_scan();
        let picture = wait_for_tiles(&mut fresh, 400);

        let mut session = open(&sandbox, "", answers);
        wait_for_tiles(&mut session, 400);
        // Until the program knows of it, what it sends is for the old font.
        session
            .send("G")
            .wait_until("cells", |session| !has_picture(session));
        session.answers = large;
        session.images.as_mut().unwrap().cell = [12, 24];
        session.resize(130, 40).wait_for_line(-1, "quit").send("G");
        wait_for_picture(&mut session, &picture);
    }
}

#[test]
fn no_picture_and_no_answer_is_left_to_the_shell() {
    let sandbox = sandbox_with(&random_files(6, 300, 10..900));
    let script = r#""$ORTHODU" -A tree & echo $! >pid; fg >/dev/null; echo ended; read line; echo "[$line]"; read end"#;
    for answers in [KITTY, SIXEL] {
        for signal in [
            None,
            Some(Signal::TERM),
            Some(Signal::TSTP),
            Some(Signal::ABORT),
        ] {
            let mut session = start(&sandbox, &format!("set -m; {script}"), answers);
            wait_for_tiles(session.wait_for_scan(), 300);
            let pid = std::fs::read_to_string(sandbox.dir().join("pid")).unwrap();
            let pid = rustix::process::Pid::from_raw(pid.trim().parse().unwrap()).unwrap();
            match signal {
                // The zoom sends a picture, and with it a question.
                None => _ = session.send("\r").wait_for_line(0, "tree/d").send("q"),
                Some(signal) => rustix::process::kill_process(pid, signal).unwrap(),
            }
            session.wait_for("ended").send("\n").wait_for("[]");
            assert!(!has_picture(&session), "{signal:?}");
            _ = rustix::process::kill_process(pid, Signal::KILL);
        }
    }
}

#[test]
fn in_any_doubt_the_map_is_in_cells_and_a_flag_decides() {
    let sandbox = sandbox_with(&random_files(7, 100, 10..900));
    let tmux = "\x1bP>|tmux 3.5\x1b\\\x1b[6;20;10t\x1b[?1;2;4c";
    for (args, answers) in [
        ("", ATTRIBUTES),
        ("", tmux),
        ("--graphics off", KITTY),
        ("--color never", SIXEL),
        ("--view list", KITTY),
    ] {
        let mut session = open(&sandbox, args, answers);
        session.send("\r").wait_for_line(0, "tree/d");
        session.send("q").wait_for_exit();
        let raw = String::from_utf8_lossy(&session.raw);
        assert!(!raw.contains("\x1b_G") && !raw.contains("\x1bP0"), "{args}");
    }
    wait_for_tiles(&mut open(&sandbox, "--graphics kitty", ATTRIBUTES), 100);
    wait_for_tiles(&mut open(&sandbox, "--graphics sixel", tmux), 100);
}

#[test]
fn keys_do_not_wait_behind_pictures_that_have_not_arrived() {
    let sandbox = sandbox_with(&random_files(8, 3000, 10..900));
    let mut session = start(&sandbox, r#"exec "$ORTHODU" -A --view list tree"#, SIXEL);
    session.wait_for_scan().answers = "";
    let before = session.raw.len();
    session
        .send("v")
        .wait_until("a part", |session| has_picture(session));
    session.send("\r").wait_for_line(0, "tree/d");
    session.send("?").wait_for("Reading the map");
    let sent = String::from_utf8_lossy(&session.raw[before..]).into_owned();
    let images = sent.split("\x1bP0").skip(1);
    let bytes: usize = images.map(|image| image.find('\x1b').unwrap()).sum();
    assert!(bytes < 40_000, "{bytes}");

    let open_questions = sent.matches("\x1b[c").count();
    session.answers = SIXEL;
    session.send(&SIXEL.repeat(open_questions)).send("?");
    wait_for_tiles(&mut session, 900);
}

#[test]
fn a_click_in_cells_selects_the_file_in_the_middle_of_the_cell() {
    let files = random_files(9, 300, 100..900);
    let sandbox = sandbox_with(&files);
    let mut in_pixels = open(&sandbox, "", KITTY);
    let mut in_cells = open(&sandbox, "--graphics kitty", ATTRIBUTES);
    wait_for_tiles(&mut in_pixels, 300);
    wait_for_tiles(&mut in_cells, 300);
    for [column, row] in [[5, 9], [31, 20], [60, 30]] {
        let middle = [column * CELL[0] + CELL[0] / 2, row * CELL[1] + CELL[1] / 2];
        let path = click(&mut in_pixels, middle);
        assert_eq!(click(&mut in_cells, [column + 1, row + 1]), path);
    }
}

fn shows_every_file_and_leaves_nothing(terminal: &str) {
    let sandbox = sandbox_with(&random_files(10, 4000, 300..900));
    let inside = r#"sh -c 'echo $$ >pid; exec "$ORTHODU" -A tree'; sleep 300"#;
    std::fs::write(sandbox.dir().join("inside"), inside).unwrap();
    let desktop = Desktop::start(&sandbox, &format!("exec {terminal} sh inside"));
    desktop.wait_for_tiles(|tiles| tiles > 3500);
    sandbox.shell("kill $(cat pid)").ok();
    desktop.wait_for_tiles(|tiles| tiles < 20);
}

#[test]
fn real_kitty_shows_the_picture() {
    if has("Xvfb and kitty", "command -v Xvfb && command -v kitty") {
        shows_every_file_and_leaves_nothing(
            "kitty --config NONE -o remember_window_size=no -o font_size=12 \
             -o initial_window_width=1600 -o initial_window_height=960",
        );
    }
}

#[test]
fn real_xterm_shows_sixel() {
    if has("Xvfb and xterm", "command -v Xvfb && command -v xterm") {
        shows_every_file_and_leaves_nothing(
            "xterm -ti vt340 -xrm 'XTerm*numColorRegisters: 256' -bg black -fg white \
             -fa 'DejaVu Sans Mono' -fs 12 -geometry 158x46+0+0 -e",
        );
    }
}

//! The map in pixels, on a million entries. The terminal only reads, and draws nothing.

use std::{
    collections::HashSet,
    path::Path,
    time::{Duration, Instant},
};

use crate::{
    ORTHODU, SCRATCH,
    images::{Images, KITTY, patches},
    interface::{memory, milliseconds, row},
    median, percentile,
    session::Session,
    table, trees,
};

/// Each has 160 × 45 cells.
const SCREENS: [(&str, &str); 4] = [
    (
        "kitty, 1600×900",
        "\x1bP>|kitty\x1b\\\x1b[6;20;10t\x1b[?62c",
    ),
    ("sixel, 1600×900", "\x1b[6;20;10t\x1b[?62;4c"),
    (
        "kitty, 3840×2160",
        "\x1bP>|kitty\x1b\\\x1b[6;48;24t\x1b[?62c",
    ),
    ("sixel, 3840×2160", "\x1b[6;48;24t\x1b[?62;4c"),
];
const IN_CELLS: &str = "\x1b[?62c";
const STEPS: [&str; 12] = [
    "j", "j", "l", "j", "k", "h", "k", "k", "\t", "\t", "\x1b[Z", "\x1b[Z",
];
const ZOOMS: [&str; 6] = ["\r", "\r", "\r", "\x1b", "\x1b", "\x1b"];
/// A picture is whole once nothing has come for so long.
const QUIET: Duration = Duration::from_millis(300);
/// In bytes a second.
const SLOW_LINE: f64 = 1e6 / 8.0;
const ROUNDS: usize = 9;

pub fn run() {
    table(&["", "median", "95th percentile", "most"]);
    for (name, answers) in SCREENS {
        steps_and_zooms(name, answers);
    }
    for (name, answers) in SCREENS.into_iter().chain([("cells", IN_CELLS)]) {
        keys_on_slow_line(name, answers);
    }
    println!();
    table(&["", "scan, × in cells", "peak, MiB more than in cells"]);
    let round = |_| (scan(IN_CELLS), SCREENS.map(|(_, answers)| scan(answers)));
    let rounds = Vec::from_iter((0..ROUNDS).map(round));
    for (screen, (name, _)) in SCREENS.iter().enumerate() {
        let pairs = || rounds.iter().map(|(cells, pixels)| (cells, pixels[screen]));
        let time = median(pairs().map(|(cells, pixels)| pixels[0] / cells[0]));
        let peak = median(pairs().map(|(cells, pixels)| pixels[1] - cells[1]));
        println!("| {name} | {time:.2} | {peak:.1} |");
    }
    println!();
    table(&[
        "layout of `/usr`",
        "tiles",
        "median aspect ratio",
        "99th percentile",
        "worst",
    ]);
    for layout in ["orthoconvex", "squarified"] {
        fine_tiles(layout);
    }
}

fn open(answers: &'static str) -> Session {
    let mut session = start(&["-A", &trees::million()], answers);
    session.wait_for_scan();
    session
}

fn start(args: &[&str], answers: &'static str) -> Session {
    let environment = [
        ("TERM", "xterm-256color".into()),
        ("COLORTERM", "truecolor".into()),
        ("LANG", "C.UTF-8".into()),
        ("HOME", format!("{SCRATCH}/home")),
    ];
    let words = [&[ORTHODU, "-r"], args].concat();
    let mut session = Session::start(&words, Path::new("/"), &environment, [160, 45]);
    session.answers = answers;
    session
}

/// The milliseconds until the last byte that some keys bring about, and the kilobytes.
fn press(session: &mut Session, keys: &str) -> [f64; 2] {
    let (start, before) = (Instant::now(), session.raw.len());
    let mut last = start;
    session.send(keys);
    while last.elapsed() < QUIET {
        if session.read() {
            last = Instant::now();
        }
    }
    session.parse();
    [
        milliseconds(start, last),
        (session.raw.len() - before) as f64 / 1000.0,
    ]
}

fn steps_and_zooms(name: &str, answers: &'static str) {
    let mut session = open(answers);
    press(&mut session, "");
    let (mut steps, mut zooms) = (Vec::new(), Vec::new());
    for _ in 0..2 {
        steps.extend(STEPS.map(|key| press(&mut session, key)));
        zooms.extend(ZOOMS.map(|key| press(&mut session, key)));
        press(&mut session, "\t");
    }
    for (what, presses) in [("a step", steps), ("a zoom", zooms)] {
        for (figure, unit) in ["ms", "KB"].into_iter().enumerate() {
            let values = Vec::from_iter(presses.iter().map(|press| press[figure]));
            row(&format!("{name}: {what}, {unit}"), &values);
        }
    }
}

/// Zooms in and out, each time while the last picture is still under way.
fn keys_on_slow_line(name: &str, answers: &'static str) {
    let mut session = open(answers);
    session.speed = Some(SLOW_LINE);
    press(&mut session, "\x0c");
    let mut times = Vec::new();
    for key in ZOOMS.repeat(3) {
        let (start, title) = (Instant::now(), session.line(0));
        session.send(key);
        session.wait_until("the zoom", |session| session.line(0) != title);
        times.push(milliseconds(start, Instant::now()));
        let shown = Instant::now();
        session.wait_until("a moment", |_| shown.elapsed() > QUIET / 2);
    }
    row(&format!("{name}: a zoom's text at 1 Mbit/s, ms"), &times);
}

/// Its seconds, and the peak of memory after some browsing.
fn scan(answers: &'static str) -> [f64; 2] {
    let start = Instant::now();
    let mut session = open(answers);
    let seconds = start.elapsed().as_secs_f64();
    for keys in ["", "\r", "\x1b"] {
        press(&mut session, keys);
    }
    [seconds, memory(&session, "VmHWM")]
}

/// Measured on the decoded picture, for the files with up to 1,000 pixels.
fn fine_tiles(layout: &str) {
    let mut session = start(&["--layout", layout, "/usr"], KITTY);
    session.images = Some(Images::new());
    press(session.wait_for_scan(), "");
    let mut tiles = patches(&session.pixels());
    // The holes of a mesh are smaller.
    tiles.retain(|tile| tile.len() > 4);
    let small = tiles.iter().filter(|tile| tile.len() <= 1000);
    let ratios = Vec::from_iter(small.filter_map(|tile| aspect_ratio(tile)));
    let [median, high, worst] = [50, 99, 100].map(|percent| percentile(ratios.clone(), percent));
    println!(
        "| {layout} | {} | {median:.2} | {high:.1} | {worst:.1} |",
        ratios.len()
    );
}

/// The enclosing square over the area, with the tile's own lines. `None` for a mesh.
fn aspect_ratio(tile: &[[usize; 2]]) -> Option<f64> {
    let all = HashSet::<_>::from_iter(tile);
    let starts = |step: [usize; 2]| {
        let is_start = |[x, y]: &&[usize; 2]| !all.contains(&[x + step[0], y + step[1]]);
        tile.iter().filter(is_start).count()
    };
    let [width, height] =
        [0, 1].map(|axis| HashSet::<_>::from_iter(tile.iter().map(|at| at[axis])).len());
    let is_orthoconvex = starts([1, 0]) == height && starts([0, 1]) == width;
    let area = tile.len() + width + height + 1;
    is_orthoconvex.then(|| (width.max(height) + 1).pow(2) as f64 / area as f64)
}

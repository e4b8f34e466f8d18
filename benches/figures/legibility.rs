//! How truthful and legible the map is on real directories, measured on the painted cells.

use std::{collections::HashMap, env, fs, ops::Range, process::Command};

use fastrand::Rng;
use orthodu::layout::Point;
use serde_json::Value;

use crate::{ORTHODU, percentile, table};

const DIRECTORIES: usize = 100;
/// The maps of terminals of 80 × 24 and of 160 × 48.
const CANVASES: [[u16; 2]; 2] = [[80, 21], [122, 45]];
/// Leaves that are due fewer cells are drawn larger than they are, so that they can be labelled.
const LEAST_DUE: f64 = 24.0;
const CLEARLY_LARGER: f64 = 1.25;

struct Leaf {
    size: f64,
    /// The cells of its region that have its own background.
    face: f64,
    is_group: bool,
    is_dir: bool,
}

/// What siblings take of the rectangle around a tile.
struct Notch {
    share: f64,
    has_name: bool,
}

struct View {
    leaves: Vec<Leaf>,
    /// For each entry with a tile, whether its name stands in it whole.
    named: Vec<bool>,
    is_chopped: bool,
    notches: Vec<Notch>,
    worst_aspect: f64,
}

pub fn run() {
    let dirs = sample();
    println!("{} directories\n", dirs.len());
    table(&[
        "canvas",
        "misplaced",
        "inverted",
        "cut",
        "chopped",
        "wide notch",
        "slab",
        "grouped",
        "in notches",
        "leaves",
        "worst aspect ratio, 95th percentile",
    ]);
    for canvas in CANVASES {
        let views: Vec<View> = dirs.iter().map(|dir| View::new(dir, canvas)).collect();
        let mean =
            |figure: fn(&View) -> f64| views.iter().map(figure).sum::<f64>() / views.len() as f64;
        print!("| {}×{} |", canvas[0], canvas[1]);
        for share in [
            View::misplaced,
            View::inverted,
            View::cut,
            View::chopped,
            View::wide_notch,
            View::slab,
            View::grouped,
        ] {
            print!(" {:.1}% |", 100.0 * mean(share));
        }
        let aspect = percentile(views.iter().map(|view| view.worst_aspect), 95);
        println!(
            " {:.2} | {:.1} | {aspect:.1} |",
            mean(View::in_notches),
            mean(|view| view.leaves.len() as f64)
        );
    }
}

/// Directories of over 5 MiB with at least three entries, from the system and the home directory.
fn sample() -> Vec<String> {
    let mut du = Command::new("du");
    du.args(["--one-file-system", "--threshold=5M", "/usr"])
        .args(env::home_dir());
    let listing = String::from_utf8_lossy(&du.output().unwrap().stdout).into_owned();
    let has_three = |dir: &&str| fs::read_dir(dir).is_ok_and(|entries| entries.count() >= 3);
    let paths = listing
        .lines()
        .filter_map(|line| Some(line.split_once('\t')?.1));
    let mut dirs: Vec<String> = paths.filter(has_three).map(str::to_owned).collect();
    dirs.sort();
    Rng::with_seed(1).shuffle(&mut dirs);
    dirs.truncate(DIRECTORIES);
    dirs
}

impl View {
    fn new(dir: &str, [width, height]: [u16; 2]) -> View {
        let output = |flags: &[&str]| {
            let mut command = Command::new(ORTHODU);
            command
                .env_clear()
                .envs([("COLORTERM", "truecolor"), ("LANG", "C.UTF-8")]);
            command
                .args(["--no-config", "--canvas", &format!("{width}x{height}"), dir])
                .args(flags);
            String::from_utf8(command.output().unwrap().stdout).unwrap()
        };
        let mut parser = vt100::Parser::new(
            (height + 1).try_into().unwrap(),
            (width + 1).try_into().unwrap(),
            0,
        );
        let printed = output(&["--print", "--view", "map", "--color", "always"]);
        let lines: Vec<&str> = printed.lines().collect();
        parser.process(
            lines[lines.len() - usize::from(height)..]
                .join("\r\n")
                .as_bytes(),
        );

        let document: Value = serde_json::from_str(&output(&["--regions", "grid"])).unwrap();
        let regions = document["regions"].as_array().unwrap();
        let mut view = View {
            leaves: Vec::new(),
            named: Vec::new(),
            is_chopped: false,
            notches: Vec::new(),
            worst_aspect: 1.0,
        };
        for (index, region) in regions.iter().enumerate().skip(1) {
            let rows = rows_of(&outline_of(region), parser.screen());
            let lines = lines_of(&rows);
            let name = region["name"].as_str().unwrap_or_default();
            view.notches.extend(notch_of(region, regions, height));
            let children = regions
                .iter()
                .filter(|other| other["parent"] == index)
                .count();
            let is_group = region["kind"] == "group";
            // A link of a folded chain is named with the last.
            if !is_group && children != 1 {
                view.named.push(is_named(name, &lines));
                view.is_chopped |= children == 0 && is_chopped(name, &lines);
            }
            if children == 0 {
                view.leaves.push(Leaf {
                    size: region["size"].as_f64().unwrap(),
                    face: face(&rows),
                    is_group,
                    is_dir: region["kind"] == "dir",
                });
            }
            let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
            let cells: usize = rows.iter().map(Vec::len).sum();
            let aspect = widest.max(2 * rows.len()).pow(2) as f64 / (2 * cells) as f64;
            view.worst_aspect = view.worst_aspect.max(aspect);
        }
        view
    }

    fn faces(&self) -> f64 {
        self.leaves.iter().map(|leaf| leaf.face).sum()
    }

    fn due(&self, leaf: &Leaf) -> f64 {
        self.faces() * leaf.size / self.leaves.iter().map(|leaf| leaf.size).sum::<f64>()
    }

    fn misplaced(&self) -> f64 {
        let off: f64 = self
            .leaves
            .iter()
            .map(|leaf| (leaf.face - self.due(leaf)).abs())
            .sum();
        off / self.faces() / 2.0
    }

    /// 1 if a clearly larger leaf has the smaller face.
    fn inverted(&self) -> f64 {
        let leaves: Vec<&Leaf> = self
            .leaves
            .iter()
            .filter(|leaf| self.due(leaf) >= LEAST_DUE)
            .collect();
        let is_inverted = |a: &&Leaf| {
            leaves
                .iter()
                .any(|b| a.size >= CLEARLY_LARGER * b.size && a.face < b.face)
        };
        leaves.iter().any(is_inverted).into()
    }

    fn cut(&self) -> f64 {
        self.named.iter().filter(|&&is_named| !is_named).count() as f64
            / self.named.len().max(1) as f64
    }

    fn chopped(&self) -> f64 {
        self.is_chopped.into()
    }

    fn wide_notch(&self) -> f64 {
        let is_wide = |notch: &Notch| notch.share > 1.0 / 6.0;
        self.notches.iter().any(is_wide).into()
    }

    fn in_notches(&self) -> f64 {
        self.notches.iter().filter(|notch| notch.has_name).count() as f64
    }

    /// 1 if a closed directory takes over a third of the map.
    fn slab(&self) -> f64 {
        let is_slab = |leaf: &Leaf| leaf.is_dir && leaf.face > self.faces() / 3.0;
        self.leaves.iter().any(is_slab).into()
    }

    fn grouped(&self) -> f64 {
        let groups = self.leaves.iter().filter(|leaf| leaf.is_group);
        groups.map(|leaf| leaf.face).sum::<f64>() / self.faces()
    }
}

fn outline_of(region: &Value) -> Vec<Point> {
    serde_json::from_value(region["polygon"].clone()).unwrap()
}

/// The columns that a region has in a row.
fn columns_in(outline: &[Point], y: u16) -> Option<Range<u16>> {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    let crossing = edges.filter(|(a, b)| (a[1] <= y.into()) != (b[1] <= y.into()));
    let sides: Vec<u16> = crossing.map(|(a, _)| a[0] as u16).collect();
    Some(*sides.iter().min()?..*sides.iter().max()?)
}

/// The cells of a region, row by row.
fn rows_of<'a>(outline: &[Point], screen: &'a vt100::Screen) -> Vec<Vec<&'a vt100::Cell>> {
    let row = |y: u16| columns_in(outline, y)?.map(|x| screen.cell(y, x)).collect();
    (0..screen.size().0.get()).filter_map(row).collect()
}

fn notch_of(region: &Value, regions: &[Value], height: u16) -> Option<Notch> {
    let outline = outline_of(region);
    let rows: Vec<u16> = (0..height)
        .filter(|&y| columns_in(&outline, y).is_some())
        .collect();
    let sides = || outline.iter().map(|corner| corner[0] as u16);
    let columns = sides().min()?..sides().max()?;
    let mut notch = Notch {
        share: 0.0,
        has_name: false,
    };
    for other in regions {
        if other == region || other["parent"] != region["parent"] {
            continue;
        }
        let its = outline_of(other);
        let its_columns = rows.iter().filter_map(|&y| columns_in(&its, y)).flatten();
        let cells = its_columns.filter(|x| columns.contains(x)).count();
        notch.share += cells as f64 / (rows.len() * columns.len()) as f64;
        notch.has_name |= cells > 0 && other["kind"] != "group";
    }
    (notch.share > 0.0).then_some(notch)
}

/// Headings lie along the top, so a leaf's own background is the usual one in its lowest coloured
/// row.
fn face(rows: &[Vec<&vt100::Cell>]) -> f64 {
    let colors = |row: &Vec<&vt100::Cell>| -> Vec<[u8; 3]> {
        let color = |cell: &&vt100::Cell| match cell.bgcolor() {
            vt100::Color::Rgb(red, green, blue) => Some([red, green, blue]),
            _ => None,
        };
        row.iter().filter_map(color).collect()
    };
    let mut counts = HashMap::<[u8; 3], usize>::new();
    for color in rows
        .iter()
        .map(colors)
        .rfind(|row| !row.is_empty())
        .unwrap_or_default()
    {
        *counts.entry(color).or_default() += 1;
    }
    let own = counts
        .into_iter()
        .max_by_key(|&(color, count)| (count, color))
        .map(|(color, _)| color);
    rows.iter()
        .flat_map(colors)
        .filter(|&color| Some(color) == own)
        .count() as f64
}

/// The text of each row, without lines and blocks.
fn lines_of(rows: &[Vec<&vt100::Cell>]) -> Vec<String> {
    let line = |row: &Vec<&vt100::Cell>| {
        let text: String = row.iter().map(|cell| cell.contents()).collect();
        text.replace(|it| ('\u{2500}'..='\u{259f}').contains(&it), " ")
            .trim()
            .to_owned()
    };
    rows.iter().map(line).collect()
}

/// Whether a name stands whole on one row, or is wrapped once at punctuation.
fn is_named(name: &str, lines: &[String]) -> bool {
    lines.iter().any(|line| line.contains(name)) || is_wrapped(name, lines, false)
}

fn is_chopped(name: &str, lines: &[String]) -> bool {
    !is_named(name, lines) && is_wrapped(name, lines, true)
}

fn is_wrapped(name: &str, lines: &[String], is_in_word: bool) -> bool {
    let mut halves = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
    halves.any(|(start, end)| {
        let joins_letters =
            start.ends_with(char::is_alphanumeric) && end.starts_with(char::is_alphanumeric);
        let stands_in =
            |pair: &[String]| pair[0].ends_with(start.trim()) && pair[1].starts_with(end.trim());
        joins_letters == is_in_word && lines.windows(2).any(stands_in)
    })
}

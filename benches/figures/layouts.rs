//! The four layouts in the plane: their speed on made-up trees, and their shapes on real
//! directories.

use std::{env, fs, path::PathBuf, process::Command, time::Instant};

use fastrand::Rng;
use orthodu::layout::{Algorithm, Point, Tree, Treemap, lay_out};

use crate::{
    median, spread, table,
    trees::{MILLION, log_normal},
};

const LAYOUTS: [Algorithm; 4] = [
    Algorithm::Orthoconvex,
    Algorithm::SingleLevel,
    Algorithm::Convex,
    Algorithm::Squarified,
];

fn timed(tree: &Tree, algorithm: Algorithm) -> (Treemap, f64) {
    let start = Instant::now();
    (
        lay_out(tree, algorithm, 1.0, 1.0).unwrap(),
        start.elapsed().as_secs_f64(),
    )
}

/// Heavy-tailed weights, under the root or in directories of about ten.
fn random_tree(leaves: usize, nested: bool) -> Tree {
    let mut random = Rng::with_seed(1);
    let mut tree = Tree::new();
    let mut dirs = vec![Tree::ROOT];
    for _ in 0..leaves {
        if nested && random.u8(..10) == 0 {
            dirs.push(tree.add(dirs[random.usize(..dirs.len())], 0));
        }
        tree.add(dirs[dirs.len() - 1], 1 + log_normal(&mut random, 8.5, 2.3));
    }
    tree
}

pub fn speed() {
    table(&[
        "layout",
        "flat, seconds",
        "× a tenth of the leaves",
        "nested, seconds",
        "× a tenth of the leaves",
    ]);
    // Each run is a process of its own. Otherwise only the small tree would reuse memory that is
    // already mapped.
    let once = |layout: usize, leaves: usize, nested: bool| {
        let args = [
            "lay-out".to_owned(),
            format!("{layout} {leaves} {}", u8::from(nested)),
        ];
        let output = Command::new(env::current_exe().unwrap())
            .args(args)
            .output()
            .unwrap();
        String::from_utf8(output.stdout)
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    for (layout, algorithm) in LAYOUTS.iter().enumerate() {
        print!("| {algorithm:?} |");
        for nested in [false, true] {
            let rounds: Vec<_> = (0..7)
                .map(|_| [MILLION, MILLION / 10].map(|leaves| once(layout, leaves, nested)))
                .collect();
            print!(
                " {} | {:.1} |",
                spread(rounds.iter().map(|round| round[0])),
                median(rounds.iter().map(|round| round[0] / round[1]))
            );
        }
        println!();
    }
}

pub fn run_once(numbers: &str) {
    let numbers: Vec<usize> = numbers
        .split(' ')
        .map(|number| number.parse().unwrap())
        .collect();
    print!(
        "{}",
        timed(
            &random_tree(numbers[1], numbers[2] == 1),
            LAYOUTS[numbers[0]]
        )
        .1
    );
}

/// The tree of a directory by file length, and its files. The last of those is made up, and marks
/// the end.
fn real_tree(root: PathBuf) -> (Tree, Vec<usize>) {
    let mut tree = Tree::new();
    let mut files = Vec::new();
    let mut stack = vec![(root, Tree::ROOT)];
    while let Some((dir, parent)) = stack.pop() {
        for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
            match entry.metadata().unwrap() {
                metadata if metadata.is_dir() => stack.push((entry.path(), tree.add(parent, 0))),
                metadata => files.push(tree.add(parent, metadata.len())),
            }
        }
    }
    files.push(tree.add(Tree::ROOT, 0));
    (tree, files)
}

/// The enclosing square over the area, for every layout alike.
fn aspect(outline: &[Point]) -> f64 {
    let offsets: Vec<_> = outline
        .iter()
        .map(|point| [0, 1].map(|axis| point[axis] - outline[0][axis]))
        .collect();
    let area = offsets
        .windows(2)
        .map(|edge| edge[0][0] * edge[1][1] - edge[0][1] * edge[1][0])
        .sum::<f64>()
        / 2.0;
    let extreme = |axis: usize, sign: f64| {
        offsets
            .iter()
            .map(|point| sign * point[axis])
            .fold(0.0, f64::max)
    };
    (extreme(0, 1.0) + extreme(0, -1.0))
        .max(extreme(1, 1.0) + extreme(1, -1.0))
        .powi(2)
        / area
}

pub fn quality() {
    let dirs = ["/usr/include", "/usr/lib", "/usr/share"]
        .into_iter()
        .flat_map(|dir| fs::read_dir(dir).into_iter().flatten().flatten());
    let trees: Vec<_> = dirs
        .filter(|dir| dir.file_type().unwrap().is_dir())
        .map(|dir| real_tree(dir.path()))
        .collect();
    println!(
        "{} directories, {} files\n",
        trees.len(),
        trees
            .iter()
            .map(|(_, files)| files.len() - 1)
            .sum::<usize>()
    );
    table(&[
        "layout",
        "mean aspect ratio",
        "worst",
        "L-shapes",
        "S-shapes",
        "milliseconds",
    ]);
    for algorithm in LAYOUTS {
        let mut aspects = Vec::new();
        let mut corners = Vec::new();
        let mut seconds = 0.0;
        for (tree, files) in &trees {
            let (treemap, time) = timed(tree, algorithm);
            let drawn = |node: &usize| !treemap.region(*node).is_empty();
            let nodes: Vec<_> = (1..files[files.len() - 1]).filter(drawn).collect();
            aspects.extend(nodes.iter().map(|&node| aspect(treemap.region(node))));
            let leaves = if algorithm == Algorithm::SingleLevel {
                &nodes
            } else {
                files
            };
            corners.extend(
                leaves
                    .iter()
                    .copied()
                    .filter(drawn)
                    .map(|leaf| treemap.region(leaf).len()),
            );
            seconds += time;
        }
        let share = |count| {
            corners
                .iter()
                .filter(|&&corners| corners == count && algorithm != Algorithm::Convex)
                .count()
        };
        let [l, s] = [6, 8].map(|count| 100.0 * share(count) as f64 / corners.len() as f64);
        let mean = aspects.iter().sum::<f64>() / aspects.len() as f64;
        let worst = aspects.iter().copied().fold(0.0, f64::max);
        println!(
            "| {algorithm:?} | {mean:.2} | {worst:.1} | {l:.1}% | {s:.2}% | {:.0} |",
            seconds * 1000.0
        );
    }
}

use std::{collections::BTreeSet, f64::consts::PI};

use proptest::prelude::*;

use super::{frame::Frame, orthoconvex::Case, *};
use crate::seeded::seeded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Rectangle,
    L,
    S,
    Orthoconvex,
}

pub fn area(outline: &[Point]) -> f64 {
    // From the first corner, so that a tiny region far from the origin keeps its digits.
    let from_first =
        |index: usize| [0, 1].map(|axis| outline[index % outline.len()][axis] - outline[0][axis]);
    let cross = |index| (from_first(index), from_first(index + 1));
    (0..outline.len())
        .map(cross)
        .map(|(a, b)| a[0] * b[1] - b[0] * a[1])
        .sum::<f64>()
        / 2.0
}

/// Panics unless the outline is clockwise, axis-parallel and orthoconvex.
pub fn shape(outline: &[Point]) -> Shape {
    let corner = |index: usize| outline[index % outline.len()];
    let turn = |index| {
        let [a, b, c] = [index, index + 1, index + 2].map(corner);
        assert!(
            (a[0] == b[0]) != (a[1] == b[1]),
            "an edge of {outline:?} is slanted or empty"
        );
        (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])
    };
    let reflex: Vec<_> = (0..outline.len())
        .filter(|&index| turn(index) < 0.0)
        .collect();
    assert_eq!(
        outline.len(),
        4 + 2 * reflex.len(),
        "{outline:?} is no simple polygon"
    );
    assert!(
        reflex.iter().all(|&index| turn(index + 1) > 0.0),
        "{outline:?} has a dent"
    );
    match reflex[..] {
        [] => Shape::Rectangle,
        [_] => Shape::L,
        [first, second] if second - first == 4 => Shape::S,
        _ => Shape::Orthoconvex,
    }
}

pub fn contains(outline: &[Point], [x, y]: Point) -> bool {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    let crossings = edges.filter(|(a, b)| (a[1] <= y) != (b[1] <= y));
    crossings
        .filter(|(a, b)| x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]))
        .count()
        % 2
        == 1
}

/// A tree as each node's parent and weight, from node 1 on.
type Nodes = Vec<(usize, u64)>;

fn tree(nodes: &Nodes) -> Tree {
    let mut tree = Tree::default();
    nodes
        .iter()
        .for_each(|&(parent, weight)| _ = tree.add(parent, weight));
    tree
}

/// From words such as `(5 (1 2)) 3`.
fn parse(text: &str) -> Nodes {
    let mut nodes = Vec::new();
    let mut open = vec![0];
    for word in text
        .replace('(', "( ")
        .replace(')', " )")
        .split_whitespace()
    {
        match word {
            ")" => _ = open.pop(),
            _ => nodes.push((open[open.len() - 1], word.parse().unwrap_or(0))),
        }
        if word == "(" {
            open.push(nodes.len());
        }
    }
    nodes
}

fn random_nodes(weight: impl Strategy<Value = u64>, most: usize) -> impl Strategy<Value = Nodes> {
    let node = (any::<prop::sample::Index>(), any::<bool>(), weight);
    prop::collection::vec(node, 1..most).prop_map(|nodes| {
        // Choosing among the last few makes deep trees, and among all bushy ones.
        let parent = |count: usize, pick: prop::sample::Index, deep| {
            count - pick.index(if deep { count.min(3) } else { count }) - 1
        };
        nodes
            .into_iter()
            .enumerate()
            .map(|(index, (pick, deep, weight))| (parent(index + 1, pick, deep), weight))
            .collect()
    })
}

fn heavy_tailed(scales: u32) -> impl Strategy<Value = u64> {
    (0..scales, 1..9u64).prop_map(|(scale, weight)| weight << scale)
}

/// Every cell lies in one leaf and in exactly that leaf's ancestors, and every shape is allowed.
fn check_grid(nodes: &Nodes, treemap: &Treemap, width: u16, height: u16) {
    let is_leaf = |node| nodes.iter().all(|&(parent, _)| parent != node);
    for node in 0..=nodes.len() {
        assert!(shape(treemap.region(node)) != Shape::Orthoconvex || !is_leaf(node));
        assert!(
            treemap
                .region(node)
                .as_flattened()
                .iter()
                .all(|value| value.fract() == 0.0)
        );
    }
    let centres = (0..width)
        .flat_map(|x| (0..height).map(move |y| [x, y].map(|value| f64::from(value) + 0.5)));
    centres.for_each(|centre| check_holders(nodes, treemap, centre));
}

fn check_holders(nodes: &Nodes, treemap: &Treemap, point: Point) {
    let holders: Vec<_> = (0..=nodes.len())
        .filter(|&node| contains(treemap.region(node), point))
        .collect();
    assert!(
        holders[0] == 0
            && nodes
                .iter()
                .all(|&(parent, _)| parent != holders[holders.len() - 1])
    );
    assert!(
        holders
            .windows(2)
            .all(|pair| nodes[pair[1] - 1].0 == pair[0]),
        "{point:?} is in {holders:?}"
    );
}

fn extent(outline: &[Point]) -> [f64; 2] {
    let longest = |axis: usize| {
        outline
            .iter()
            .flat_map(|a| outline.iter().map(move |b| a[axis] - b[axis]))
            .fold(0.0, f64::max)
    };
    [longest(0), longest(1)]
}

fn aspect(outline: &[Point]) -> f64 {
    let [width, height] = extent(outline);
    width.max(height).powi(2) / area(outline)
}

/// The two invariants of section 3, and the aspect ratio that follows from them.
fn check_convex(outline: &[Point], depth: usize) {
    let edges: Vec<_> = outline
        .iter()
        .zip(outline.iter().cycle().skip(1))
        .map(|(a, b)| [b[0] - a[0], b[1] - a[1]])
        .collect();
    assert!(
        edges
            .iter()
            .zip(edges.iter().cycle().skip(1))
            .all(|(a, b)| a[0] * b[1] > a[1] * b[0]),
        "not convex"
    );
    let slanted = edges.iter().filter(|edge| edge[0] != 0.0 && edge[1] != 0.0);
    let mut angles: Vec<_> = slanted
        .map(|edge| edge[1].atan2(edge[0]).rem_euclid(PI))
        .collect();
    assert!(angles.len() <= depth + 4);
    angles.extend([0.0, PI / 2.0, PI]);
    angles.sort_by(f64::total_cmp);
    assert!(
        angles
            .windows(2)
            .all(|pair| pair[1] - pair[0] >= PI / (2.0 * (depth + 6) as f64) - 1e-6)
    );
    for (along, size) in [(0, extent(outline)), (1, extent(outline))] {
        let parallel = edges.iter().filter(|edge| edge[1 - along] == 0.0).count();
        assert!(parallel < 2 || size[along] / size[1 - along] <= 4.0 + 1e-6);
    }
    let distances = outline.iter().flat_map(|a| {
        outline
            .iter()
            .map(move |b| (a[0] - b[0]).hypot(a[1] - b[1]))
    });
    assert!(distances.fold(0.0, f64::max).powi(2) / area(outline) <= 4.0 * (depth + 6) as f64);
}

/// Checks areas, shapes and bounds in the unit square, and returns the worst aspect ratio.
fn check_plane(nodes: &Nodes, algorithm: Algorithm) -> f64 {
    let treemap = lay_out(&tree(nodes), algorithm, 1.0, 1.0).unwrap();
    let indexed = tree(nodes).index();
    let mut depths = vec![0];
    let mut worst = 1.0_f64;
    let mut drawn = nodes.clone();
    if algorithm == Algorithm::SingleLevel {
        drawn
            .iter_mut()
            .filter(|(parent, _)| *parent != 0)
            .for_each(|(parent, _)| *parent = usize::MAX);
    }
    for (node, &(parent, _)) in (1..).zip(nodes) {
        depths.push(depths[parent] + 1);
        let outline = treemap.region(node);
        if algorithm == Algorithm::SingleLevel && parent != 0 {
            assert!(outline.is_empty());
            continue;
        }
        let due = indexed.weight(node as u32) as f64 / indexed.weight(0) as f64;
        assert!(
            (area(outline) / due - 1.0).abs() < 1e-6,
            "node {node} has area {}, not {due}",
            area(outline)
        );
        let bound = match (algorithm, indexed.children(node as u32).is_empty()) {
            (Algorithm::Convex, _) => {
                check_convex(outline, depths[node]);
                f64::INFINITY
            }
            (_, is_leaf) => match (algorithm, shape(outline)) {
                (Algorithm::Squarified, Shape::Rectangle) => f64::INFINITY,
                (Algorithm::SingleLevel, Shape::Rectangle | Shape::L) => 2.0 + 2.0 / 3_f64.sqrt(),
                (Algorithm::Orthoconvex, _) if !is_leaf => 64.0,
                (Algorithm::Orthoconvex, Shape::Rectangle) => 8.0,
                (Algorithm::Orthoconvex, Shape::L | Shape::S) => 32.0,
                (_, shape) => panic!("node {node} is {shape:?}"),
            },
        };
        assert!(
            aspect(outline) <= bound * (1.0 + 1e-6),
            "node {node} has aspect ratio {}",
            aspect(outline)
        );
        worst = worst.max(aspect(outline));
        // The areas add up, so if regions overlapped, one would reach into another at a corner.
        let [corner, after, before] = [outline[0], outline[1], outline[outline.len() - 1]];
        check_holders(
            &drawn,
            &treemap,
            [0, 1].map(|axis| {
                corner[axis]
                    + 0.0137 * (after[axis] - corner[axis])
                    + 0.0071 * (before[axis] - corner[axis])
            }),
        );
    }
    worst
}

/// Each link holds a leaf and the next link.
fn chain(weights: impl IntoIterator<Item = u64>) -> Nodes {
    weights
        .into_iter()
        .enumerate()
        .flat_map(|(link, weight)| [(2 * link, weight), (2 * link, 1)])
        .collect()
}

fn any_nodes() -> impl Strategy<Value = Nodes> {
    let flat = |weights: Vec<u64>| weights.into_iter().map(|weight| (0, weight)).collect();
    let dominant = prop_oneof![20 => 1..10u64, 1 => Just(1 << 20)];
    prop_oneof![
        random_nodes(1..1000u64, 50),
        random_nodes(heavy_tailed(16), 50),
        random_nodes(1000..1010u64, 50),
        random_nodes(dominant, 50),
        prop::collection::vec(heavy_tailed(8), 1..40).prop_map(flat),
        prop::collection::vec(heavy_tailed(8), 1..60).prop_map(chain),
    ]
}

const GRID: Grid = Grid { cell_aspect: 2.0 };

fn cases_in_plane(text: &str) -> (BTreeSet<Case>, Treemap) {
    let nodes = tree(&parse(text));
    let mut cases = BTreeSet::new();
    let canvas = Frame::canvas(1.0, 1.0);
    let note = |case| _ = cases.insert(case);
    let treemap = orthoconvex::lay_out(&nodes.index(), canvas, Space::Plane, note).unwrap();
    (cases, treemap)
}

#[test]
fn on_the_grid_only_a_huge_leaf_is_an_l() {
    for (text, expected) in [("85 15", Shape::Rectangle), ("90 10", Shape::L)] {
        let treemap = on_grid(&tree(&parse(text)), Algorithm::Orthoconvex, [80, 40], GRID);
        assert_eq!(shape(treemap.unwrap().region(1)), expected, "{text}");
    }
}

#[test]
fn each_case_of_the_paper_is_reached() {
    // Drawing the heaviest leaf marks its tiny sibling, and what lies beside that decides the next
    // step.
    let examples = [
        (Case::CutA, "1 1"),
        (Case::LShapeA, "99 1"),
        (Case::CutB, "((300 2) 10) 10"),
        (Case::AloneC, "(90 2) 30"),
        (Case::TinyRestC, "(90 2) (30 2)"),
        (Case::StripC, "(10 10) (60 2)"),
        (Case::ThreeStripsD, "(90 2) (6 6 6 6 6)"),
    ];
    for (case, text) in examples {
        let cases = cases_in_plane(text).0;
        assert!(
            cases.contains(&case),
            "{text} takes {cases:?}, not {case:?}"
        );
    }
}

#[test]
fn a_leaf_between_two_tiny_trees_is_an_s() {
    assert_eq!(shape(cases_in_plane("(90 2) (30 2)").1.region(5)), Shape::S);
}

#[test]
fn only_rectangles_degenerate_as_one_of_two_leaves_vanishes() {
    for heavy in [100, 1_000_000, 1_000_000_000] {
        let worst =
            Algorithm::ALL.map(|algorithm| check_plane(&vec![(0, heavy), (0, 1)], algorithm));
        assert!(
            worst[..3].iter().all(|&aspect| aspect < 2.1) && worst[3] > heavy as f64,
            "{worst:?}"
        );
    }
}

#[test]
fn the_four_weights_of_section_5_3_come_close_to_the_bound() {
    assert!(check_plane(&parse("3195 3195 3195 415"), Algorithm::SingleLevel) > 3.12);
}

#[test]
fn a_single_level_stays_compact_on_a_long_canvas() {
    let treemap = lay_out(
        &tree(&parse("10000 2 1")),
        Algorithm::SingleLevel,
        20.0,
        1.0,
    )
    .unwrap();
    assert!(aspect(treemap.region(2)) < 3.16 && aspect(treemap.region(3)) < 3.16);
}

#[test]
fn a_deep_chain_overflows_no_stack() {
    let deep = tree(&chain(std::iter::repeat_n(1, 100_000)));
    for algorithm in Algorithm::ALL {
        let treemap = lay_out(&deep, algorithm, 1.0, 1.0).unwrap();
        assert_eq!(
            area(treemap.region(if algorithm == Algorithm::SingleLevel {
                1
            } else {
                200_000
            }))
            .recip()
            .round(),
            100_001.0
        );
    }
}

#[test]
fn odd_input_has_a_stated_result() {
    for algorithm in Algorithm::ALL {
        let areas = |nodes: &Nodes| {
            let treemap = lay_out(&tree(nodes), algorithm, 2.0, 2.0).unwrap();
            (0..=nodes.len())
                .map(|node| area(treemap.region(node)).abs().round() as u8)
                .collect::<Vec<_>>()
        };
        assert_eq!(areas(&parse("")), [4]);
        assert_eq!(areas(&parse("0 (0)")), [4, 0, 0, 0]);
        assert_eq!(areas(&parse("0 7")), [4, 0, 4]);
        assert_eq!(areas(&vec![(0, u64::MAX); 4]), [4, 1, 1, 1, 1]);
        for side in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e300] {
            assert_eq!(
                lay_out(&Tree::new(), algorithm, 1.0, side).unwrap_err(),
                Error::Canvas
            );
        }
        assert_eq!(
            lay_out(&tree(&vec![(0, 1), (2, 1)]), algorithm, 1.0, 1.0).unwrap_err(),
            Error::UnknownParent(2)
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_layout_keeps_its_promises_in_the_plane(nodes in any_nodes()) {
        Algorithm::ALL
            .into_iter()
            .for_each(|algorithm| _ = check_plane(&nodes, algorithm));
    }

    #[test]
    fn extreme_weights_and_canvases_give_finite_corners(
        nodes in random_nodes(prop_oneof![0..3u64, Just(u64::MAX), any::<u64>()], 30),
        sides in [-100..=100i32, -100..=100i32],
    ) {
        let [width, height] = sides.map(|power| 9.9_f64.powi(power));
        for algorithm in Algorithm::ALL {
            let treemap = lay_out(&tree(&nodes), algorithm, width, height).unwrap();
            for node in 0..=nodes.len() {
                let coordinates = treemap.region(node).as_flattened();
                prop_assert!(coordinates.iter().all(|value| value.is_finite()));
            }
        }
    }

    #[test]
    fn the_grid_is_partitioned_into_allowed_shapes(
        nodes in random_nodes(heavy_tailed(6), 30),
        width in 1..50u16,
        height in 1..25u16,
    ) {
        match on_grid(&tree(&nodes), Algorithm::Orthoconvex, [width, height], GRID) {
            Ok(treemap) => check_grid(&nodes, &treemap, width, height),
            Err(Crowded(leaf)) => {
                prop_assert!(leaf > 0 && nodes.iter().all(|&(parent, _)| parent != leaf))
            }
        }
    }
}

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{
    frame::Frame,
    orthoconvex::{Case, lay_out_observed},
    *,
};
use crate::tree::fixture::seeded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Rectangle,
    L,
    S,
    Orthoconvex,
}

pub fn area(outline: &[Point]) -> f64 {
    // From the first corner, so that a tiny region far from the origin keeps its digits.
    let from_first = |index: usize| [0, 1].map(|axis| outline[index % outline.len()][axis] - outline[0][axis]);
    let cross = |index| (from_first(index), from_first(index + 1));
    (0..outline.len()).map(cross).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum::<f64>() / 2.0
}

/// Panics unless the outline is clockwise, axis-parallel and orthoconvex.
pub fn shape(outline: &[Point]) -> Shape {
    let corner = |index: usize| outline[index % outline.len()];
    let turn = |index| {
        let [a, b, c] = [index, index + 1, index + 2].map(corner);
        assert!((a[0] == b[0]) != (a[1] == b[1]), "an edge of {outline:?} is slanted or empty");
        (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])
    };
    let reflex: Vec<_> = (0..outline.len()).filter(|&index| turn(index) < 0.0).collect();
    assert_eq!(outline.len(), 4 + 2 * reflex.len(), "{outline:?} is no simple polygon");
    assert!(reflex.iter().all(|&index| turn(index + 1) > 0.0), "{outline:?} has a dent");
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
    crossings.filter(|(a, b)| x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])).count() % 2 == 1
}

/// A tree as each node's parent and weight, from node 1 on.
type Nodes = Vec<(usize, u64)>;

fn tree(nodes: &Nodes) -> Tree {
    let mut tree = Tree::default();
    nodes.iter().for_each(|&(parent, weight)| _ = tree.add(parent, weight));
    tree
}

/// From words such as `(5 (1 2)) 3`.
fn parse(text: &str) -> Nodes {
    let (mut nodes, mut open) = (Vec::new(), vec![0]);
    for word in text.replace('(', "( ").replace(')', " )").split_whitespace() {
        match word {
            ")" => _ = open.pop(),
            _ => nodes.push((open[open.len() - 1], word.parse().unwrap_or(0))),
        }
        open.extend((word == "(").then_some(nodes.len()));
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
        assert!(treemap.region(node).as_flattened().iter().all(|value| value.fract() == 0.0));
    }
    for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
        let centre = [x, y].map(|value| f64::from(value) + 0.5);
        let holders: Vec<_> = (0..=nodes.len()).filter(|&node| contains(treemap.region(node), centre)).collect();
        assert!(holders[0] == 0 && is_leaf(holders[holders.len() - 1]));
        assert!(holders.windows(2).all(|pair| nodes[pair[1] - 1].0 == pair[0]), "cell {x},{y} is in {holders:?}");
    }
}

fn cases_on_grid(text: &str) -> (BTreeSet<Case>, Treemap) {
    let (nodes, mut cases) = (parse(text), BTreeSet::new());
    let (canvas, space) = (Frame::canvas(80.0, 40.0), Space::Grid { cell_aspect: 2.0 });
    let treemap = lay_out_observed(&tree(&nodes).index(), canvas, space, |case| _ = cases.insert(case)).unwrap();
    check_grid(&nodes, &treemap, 80, 40);
    (cases, treemap)
}

#[test]
fn each_case_of_the_paper_is_reached() {
    // Drawing the heaviest leaf marks its tiny sibling, and what lies beside that decides the next step.
    let examples = [
        (Case::CutA, "1 1"),
        (Case::LShapeA, "99 1"),
        (Case::CutB, "((10 2) 2) 2"),
        (Case::AloneC, "(90 2) 30"),
        (Case::TinyRestC, "(90 2) (30 2)"),
        (Case::StripC, "(10 10) (60 2)"),
        (Case::ThreeStripsD, "(90 2) (6 6 6 6 6)"),
    ];
    for (case, text) in examples {
        let cases = cases_on_grid(text).0;
        assert!(cases.contains(&case), "{text} takes {cases:?}, not {case:?}");
    }
}

#[test]
fn a_leaf_between_two_tiny_trees_is_an_s() {
    assert_eq!(shape(cases_on_grid("(90 2) (30 2)").1.region(5)), Shape::S);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_grid_is_partitioned_into_allowed_shapes(nodes in random_nodes(heavy_tailed(6), 30), width in 1..50u16, height in 1..25u16) {
        match on_grid(&tree(&nodes), width, height, 2.0) {
            Ok(treemap) => check_grid(&nodes, &treemap, width, height),
            Err(Crowded(leaf)) => prop_assert!(leaf > 0 && nodes.iter().all(|&(parent, _)| parent != leaf)),
        }
    }
}

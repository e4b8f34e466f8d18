//! What the colours of a map stand for.

use super::{Map, Subject, paint::Tints};
use crate::{
    look::{ColorBy, Colors},
    query::{Finding, classes::Classes},
    tree::{Node, Tree},
};

/// One line of a legend.
pub struct Class {
    pub name: &'static str,
    pub hue: Option<usize>,
    pub total: u64,
}

/// From cold to hot.
const AGE_HUES: [usize; 5] = [0, 4, 1, 2, 5];

impl Map {
    pub fn tints(&self, tree: &Tree, colors: Colors, color_by: ColorBy) -> Tints {
        let mut tints = Tints::new(self, colors);
        let classes = match color_by {
            ColorBy::Folder => return tints,
            ColorBy::Type => Classes::Type,
            ColorBy::Age => Classes::Age {
                now: jiff::Timestamp::now().as_second(),
            },
        };
        let (measure, names) = (self.request.measure, classes.names());
        let hue = |class: usize| {
            (class + 1 < names.len()).then(|| {
                if classes == Classes::Type {
                    class
                } else {
                    AGE_HUES[class]
                }
            })
        };
        for tile in 0..self.tiles.len() {
            let class = self
                .is_leaf(tile)
                .then(|| classes.of(tree, self.nodes(tree, tile).into_iter(), measure));
            tints.set_hue(tile, class.and_then(hue), class.map(|class| names[class]));
        }
        let totals = classes.totals(
            tree,
            self.request.scope.ranking(tree, measure).nodes(),
            measure,
        );
        let legend = (0..).zip(totals).map(|(class, total)| Class {
            name: names[class],
            hue: hue(class),
            total,
        });
        tints.legend = legend.filter(|class| class.total > 0).collect();
        tints
    }

    /// Leaves colour only on the tiles that hold a match, or lie in one.
    pub fn light(&self, tree: &Tree, tints: &mut Tints, finding: &Finding) {
        let mut in_match = Vec::with_capacity(self.tiles.len());
        for (index, tile) in self.tiles.iter().enumerate() {
            let matches =
                matches!(tile.subject, Subject::Entry(node) if finding.matches(&tree.entry(node)));
            in_match.push(matches || tile.parent.is_some_and(|parent| in_match[parent]));
            let is_lit = in_match[index]
                || self
                    .nodes(tree, index)
                    .iter()
                    .any(|&node| finding.is_in(&tree.entry(node)));
            let hue = is_lit.then(|| tints.tint(index).hue.unwrap_or(2));
            tints.set_hue(
                index,
                hue,
                (is_lit && self.is_leaf(index)).then_some("match"),
            );
        }
    }

    /// The entries that a tile stands for.
    pub fn nodes(&self, tree: &Tree, tile: usize) -> Vec<Node> {
        match &self.tiles[tile].subject {
            Subject::Entry(node) => vec![*node],
            Subject::Group(group) => group
                .scope
                .ranking(tree, self.request.measure)
                .nodes()
                .collect(),
        }
    }
}

//! Chooses what to show from the area that each entry would get. Only what is shown is visited.

use std::{collections::HashMap, ops::Range};

use super::{Group, Request, Scope, Subject, Tile};
use crate::tree::{DirId, Node, Ranking, Tree};

/// Areas in cells, for one level of the map.
struct Areas {
    /// From this area an entry has its own tile.
    tile: f64,
    /// The same, where the group of the others would be large.
    tight_tile: f64,
    /// What is left over gets at least this, taken from its siblings.
    least_rest: f64,
    /// What is left over is not drawn if it is due less than this.
    visible_rest: f64,
    /// From this area a directory shows its inside.
    open: f64,
}

/// For the first level, and for all others.
pub struct Grain([Areas; 2]);

/// Every entry of the first level can be selected, so all are drawn. Their tiles also give up cells to the gaps.
pub const FOR_TEXT: Grain = Grain([
    Areas {
        tile: 30.0,
        tight_tile: 24.0,
        least_rest: 18.0,
        visible_rest: 0.0,
        open: 80.0,
    },
    Areas {
        tile: 34.0,
        tight_tile: 24.0,
        least_rest: 4.0,
        visible_rest: 2.0,
        open: 120.0,
    },
]);
/// A label needs more of a triangle than of a rectangle.
pub const FOR_SLANTED_TEXT: Grain = Grain([
    Areas {
        tile: 33.0,
        tight_tile: 33.0,
        least_rest: 24.0,
        visible_rest: 0.0,
        open: 200.0,
    },
    Areas {
        tile: 70.0,
        tight_tile: 55.0,
        least_rest: 8.0,
        visible_rest: 4.0,
        open: 300.0,
    },
]);
/// Nothing is drawn larger than it is.
pub const FOR_PICTURE: Grain = Grain(
    [const {
        Areas {
            tile: 24.0,
            tight_tile: 14.0,
            least_rest: 0.0,
            visible_rest: 1.0,
            open: 70.0,
        }
    }; 2],
);

impl Grain {
    fn at(&self, level: usize) -> &Areas {
        &self.0[usize::from(level > 1)]
    }
}

/// From this area a group is large.
const LARGE_GROUP: f64 = 130.0;
/// When no entry is large enough for a tile, they are shown in at most this many groups.
const MOST_GROUPS: usize = 8;
/// How many of the entries that are too small for a tile are named in their group or directory.
const MEMBERS: usize = 48;
/// From this area a directory that stays closed names them.
const WITH_MEMBERS: f64 = 60.0;

/// A tile that has no place yet.
pub struct Choice {
    pub tile: Tile,
    /// The cells that it is to get.
    pub cells: f64,
    /// Whether it is what its siblings left over.
    pub is_rest: bool,
}

/// What has to give in one directory for the map to fit.
#[derive(Clone, Copy)]
pub struct Concession {
    pub most_tiles: usize,
    pub least_rest: f64,
}

/// A directory's entries by size.
struct Contents {
    ranking: Ranking,
    size: f64,
    concession: Concession,
}

pub struct Chooser<'a> {
    tree: &'a Tree,
    request: &'a Request,
    grain: &'a Grain,
    contents: HashMap<DirId, Contents>,
}

impl<'a> Chooser<'a> {
    pub fn new(tree: &'a Tree, request: &'a Request, grain: &'a Grain) -> Chooser<'a> {
        Chooser {
            tree,
            request,
            grain,
            contents: HashMap::new(),
        }
    }

    /// For a directory that has been chosen from.
    pub fn concession(&mut self, dir: DirId) -> Option<&mut Concession> {
        self.contents
            .get_mut(&dir)
            .map(|contents| &mut contents.concession)
    }

    /// The tiles in preorder.
    pub fn choose(&mut self) -> Vec<Choice> {
        let canvas = f64::from(self.request.width) * f64::from(self.request.height);
        let mut stack = self.divide(&self.request.scope, canvas, 1);
        stack.reverse();
        let mut choices: Vec<Choice> = Vec::new();
        while let Some(mut choice) = stack.pop() {
            let (index, tile) = (choices.len(), &mut choice.tile);
            (tile.top, tile.end) = (
                tile.parent.map_or(index, |parent| choices[parent].tile.top),
                index + 1,
            );
            if let Subject::Entry(node) = tile.subject
                && choice.cells >= WITH_MEMBERS
                && tile.level < self.request.levels()
                && let Some(dir) = self.tree.entry(node).dir
            {
                let (tree, scope) = (self.tree, Scope::whole(dir));
                let opens = choice.cells >= self.grain.at(tile.level).open;
                let mut inside = if opens {
                    self.divide(&scope, choice.cells, tile.level + 1)
                } else {
                    Vec::new()
                };
                let contents = self.contents(&scope, tile.level + 1);
                if inside.is_empty() && contents.size > 0.0 {
                    tile.members = contents.ranking.get(tree, 0..MEMBERS);
                }
                inside
                    .iter_mut()
                    .for_each(|choice| choice.tile.parent = Some(index));
                stack.extend(inside.into_iter().rev());
            }
            choices.push(choice);
        }
        for index in (0..choices.len()).rev() {
            if let Tile {
                parent: Some(parent),
                end,
                ..
            } = choices[index].tile
            {
                choices[parent].tile.end = choices[parent].tile.end.max(end);
            }
        }
        choices
    }

    fn contents(&mut self, scope: &Scope, level: usize) -> &mut Contents {
        self.contents.entry(scope.dir).or_insert_with(|| {
            let ranking = scope.ranking(self.tree, self.request.measure);
            let concession = Concession {
                most_tiles: usize::MAX,
                least_rest: self.grain.at(level).least_rest,
            };
            Contents {
                size: ranking.exact_size() as f64,
                ranking,
                concession,
            }
        })
    }

    /// Shares `cells` among the entries of a scope. Returns nothing if a directory had better stay closed.
    fn divide(&mut self, scope: &Scope, cells: f64, level: usize) -> Vec<Choice> {
        let (tree, areas) = (self.tree, self.grain.at(level));
        let Contents {
            ranking,
            size,
            concession,
        } = self.contents(scope, level);
        if *size == 0.0 || cells < 1.0 {
            return Vec::new();
        }
        let (count, scale) = (ranking.len(), cells / *size);
        let reaching = |area: f64| {
            ranking
                .sizes()
                .filter(move |&size| size as f64 * scale >= area)
        };
        let tight = cells - reaching(areas.tile).map(u128::from).sum::<u128>() as f64 * scale
            >= LARGE_GROUP;
        let shown = reaching(if tight { areas.tight_tile } else { areas.tile })
            .count()
            .min(concession.most_tiles);
        if shown == 0 && level > 1 {
            return Vec::new();
        }

        let mut ends: Vec<usize> = (1..=shown).collect();
        if shown == 0 {
            let groups = ((cells / LARGE_GROUP) as usize)
                .min(MOST_GROUPS)
                .min(concession.most_tiles);
            ends = equal_parts(tree, ranking, groups);
        }
        ends.push(count);
        ends.dedup();
        // One sort for the tiles, instead of a search for each.
        ranking.get(tree, 0..shown);
        let mut choices = Vec::new();
        for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
            let size = ranking.size_of(tree, start..end);
            let (due, is_rest) = (size as f64 * scale, start >= shown);
            if !is_rest || due >= areas.visible_rest {
                let (subject, members) = subject(tree, scope, ranking, start..end);
                let tile = Tile {
                    subject,
                    size,
                    parent: None,
                    level,
                    top: 0,
                    end: 0,
                    outline: Vec::new(),
                    members,
                };
                let least = if is_rest {
                    concession.least_rest.min(cells / 4.0)
                } else {
                    0.0
                };
                choices.push(Choice {
                    tile,
                    cells: due.max(least),
                    is_rest,
                });
            }
        }
        let wanted: f64 = choices.iter().map(|choice| choice.cells).sum();
        choices
            .iter_mut()
            .for_each(|choice| choice.cells *= cells / wanted);
        choices
    }
}

/// The entry with these ranks in the scope, or the group and its largest members.
fn subject(
    tree: &Tree,
    scope: &Scope,
    ranking: &mut Ranking,
    ranks: Range<usize>,
) -> (Subject, Vec<Node>) {
    let members = ranking.get(tree, ranks.start..ranks.end.min(ranks.start + MEMBERS));
    if ranks.len() == 1 {
        return (Subject::Entry(members[0]), Vec::new());
    }
    // The last group stays open-ended, to take in what the scan still finds.
    let end = if ranks.end == ranking.len() {
        scope.ranks.end
    } else {
        scope.ranks.start + ranks.end
    };
    let scope = Scope {
        dir: scope.dir,
        ranks: scope.ranks.start + ranks.start..end,
    };
    let smallest = (end < usize::MAX)
        .then(|| ranking.nth(tree, ranks.end - 1))
        .flatten();
    (
        Subject::Group(Group {
            scope,
            count: ranks.len(),
            largest: members[0],
            smallest,
        }),
        members,
    )
}

/// The ranks at which to cut the entries into parts of about equal size.
fn equal_parts(tree: &Tree, ranking: &mut Ranking, parts: usize) -> Vec<usize> {
    let count = ranking.len();
    let total = ranking.size_of(tree, 0..count);
    let end_of = |part: usize| {
        let (mut low, mut high, mut wanted) = (0, count, total / parts as u64 * part as u64);
        while high - low > 1 {
            let middle = low.midpoint(high);
            match wanted.checked_sub(ranking.size_of(tree, low..middle)) {
                Some(rest) => (low, wanted) = (middle, rest),
                None => high = middle,
            }
        }
        low.max(1)
    };
    (1..parts).map(end_of).collect()
}

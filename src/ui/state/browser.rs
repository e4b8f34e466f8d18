//! Where the user is in the tree, what is selected there, and the map and rows of that place.

use std::collections::HashSet;

use ratatui::layout::Size;

use super::Cursor;
use crate::{
    cli::Settings,
    layout::Algorithm,
    look::{ColorBy, Look},
    map::{Coloring, Depth, Direction, Group, HueMemory, Map, Request, Scope, Subject},
    query::Finding,
    tree::{Address, DirId, Measure, Node, Order, Ranking, Tree},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Selection {
    node: Node,
    /// It is the tile that holds the entry, which may be a group. Groups come and go with the layout; entries stay.
    whole_tile: bool,
}

/// What has been worked out for the present place.
pub struct Shown {
    pub map: Map,
    pub coloring: Coloring,
    /// In list order.
    pub rows: Ranking,
    pub size: u64,
    pub largest: Option<Node>,
}

pub struct Browser {
    pub scope: Scope,
    pub measure: Measure,
    /// `None` is by size, in whichever measure.
    pub order: Option<Order>,
    pub layout: Algorithm,
    pub depth: Depth,
    pub color_by: ColorBy,
    pub shown: Shown,
    /// The selection's row.
    pub cursor: Cursor,
    /// The groups that were opened on the way here.
    groups: Vec<Scope>,
    selection: Option<Selection>,
    /// Until the user does something, the selection follows the largest entry.
    following: bool,
    /// The selection from before a refresh, until the scan finds it again or the user moves.
    bookmark: Option<Address>,
    /// A bookmark that this tree lacks. The next tree may have it, unless the user moves first.
    lost: Option<Address>,
    canvas: Size,
    look: Look,
    hues: HueMemory,
}

impl Browser {
    pub fn new(tree: &Tree, settings: &Settings) -> Browser {
        let Settings {
            measure,
            layout,
            look,
            ..
        } = *settings;
        let depth = settings.depth.map_or_else(Depth::default, Depth::Levels);
        let scope = Scope::whole(tree.root());
        let shown = Shown::new(
            tree,
            Request {
                scope: scope.clone(),
                measure,
                layout,
                depth,
                width: 0,
                height: 0,
            },
        );
        let (cursor, groups, canvas) = (Cursor::default(), Vec::new(), Size::ZERO);
        Browser {
            scope,
            measure,
            order: None,
            layout,
            depth,
            shown,
            cursor,
            groups,
            selection: None,
            following: true,
            bookmark: None,
            lost: None,
            color_by: settings.color_by,
            canvas,
            look,
            hues: HueMemory::default(),
        }
    }

    pub fn list_order(&self) -> Order {
        self.order.unwrap_or(Order::Largest(self.measure))
    }

    pub fn resize(&mut self, tree: &Tree, canvas: Size) -> bool {
        let is_new = std::mem::replace(&mut self.canvas, canvas) != canvas;
        if is_new {
            self.lay_out(tree);
        }
        is_new
    }

    pub fn color(&mut self, tree: &Tree, finding: Option<&Finding>) {
        let Shown { map, coloring, .. } = &mut self.shown;
        let color_by = if finding.is_some() {
            ColorBy::Folder
        } else {
            self.color_by
        };
        *coloring = Coloring::new(tree, map, &self.look, color_by, &mut self.hues);
        if let Some(finding) = finding {
            coloring.keep_matches(tree, map, finding);
        }
    }

    /// Keeps the place by name, if it lies in a directory whose entries are about to be replaced.
    pub fn put_aside(&mut self, tree: &Tree, dir: DirId) {
        if tree.ancestors(self.scope.dir).any(|above| above == dir) {
            let selected = self
                .selection
                .take()
                .filter(|_| !self.following)
                .map(|old| tree.address(old.node));
            self.bookmark = self.lost.take().or(selected).or(self.bookmark.take());
            self.scope = Scope::whole(dir);
            self.groups.clear();
        }
    }

    /// Moves the selection to the next entry that stays, if it is about to go.
    pub fn step_off(&mut self, tree: &Tree, going: &[Node]) {
        let going: HashSet<_> = going.iter().collect();
        if self
            .selection
            .is_some_and(|selection| going.contains(&selection.node))
        {
            let mut near = self
                .shown
                .rows
                .get(tree, self.cursor.row..self.cursor.row + going.len() + 1);
            near.extend(
                self.cursor
                    .row
                    .checked_sub(1)
                    .and_then(|above| self.shown.rows.nth(tree, above)),
            );
            self.selection = near
                .into_iter()
                .find(|node| !going.contains(node))
                .map(|node| Selection {
                    node,
                    whole_tile: false,
                });
        }
    }

    /// Brings map and rows up to date with the tree and the settings.
    pub fn lay_out(&mut self, tree: &Tree) {
        if let Some(node) = self.bookmark.as_ref().and_then(|place| tree.resolve(place)) {
            (self.scope, self.selection) = (
                Scope::whole(node.parent),
                Some(Selection {
                    node,
                    whole_tile: false,
                }),
            );
            self.bookmark = None;
        }
        if let Some(lost) = self.bookmark.take_if(|_| tree.is_finished()) {
            (self.scope, self.lost) = (Scope::whole(tree.nearest_dir(&lost)), Some(lost));
        }
        self.groups.retain(|group| tree.dir_exists(group.dir));
        while !tree.dir_exists(self.scope.dir) {
            self.scope = Scope::whole(tree.parent(self.scope.dir).unwrap_or(DirId::TOP));
        }
        let Browser {
            measure,
            layout,
            depth,
            canvas: Size { width, height },
            ..
        } = *self;
        // Two rankings of a huge directory would double the memory.
        self.shown.rows.clear();
        self.shown = Shown::new(
            tree,
            Request {
                scope: self.scope.clone(),
                measure,
                layout,
                depth,
                width,
                height,
            },
        );
        self.color(tree, None);
        if let Some(order) = self.order {
            self.shown.rows.reorder(tree, order);
        }
        let row = |selection: Selection| {
            Some((selection, self.shown.rows.rank_of(tree, selection.node)?))
        };
        let kept = self
            .selection
            .filter(|selection| !self.following && tree.exists(selection.node));
        let found = kept.and_then(row);
        if !self.scope.is_whole()
            && (self.shown.largest.is_none() || kept.is_some() && found.is_none())
        {
            // The selection has outgrown its group.
            self.scope = Scope::whole(self.scope.dir);
            return self.lay_out(tree);
        }
        let found = found.or_else(|| {
            row(Selection {
                node: self.shown.largest?,
                whole_tile: true,
            })
        });
        self.selection = found.map(|(selection, _)| selection);
        self.cursor
            .place(found.map_or(0, |(_, row)| row), self.shown.rows.len());
    }

    /// The tile of the first level that holds the selection.
    pub fn selected_tile(&self, tree: &Tree) -> Option<usize> {
        self.shown.map.tile_of(tree, self.selection?.node)
    }

    pub fn selected_group(&self, tree: &Tree) -> Option<&Group> {
        match &self.shown.map.tiles[self.selected_tile(tree)?].subject {
            Subject::Group(group) if self.selection?.whole_tile => Some(group),
            _ => None,
        }
    }

    /// `None` also if a group is selected.
    pub fn selected_entry(&self, tree: &Tree) -> Option<Node> {
        self.selection
            .map(|selection| selection.node)
            .filter(|_| self.selected_group(tree).is_none())
    }

    pub fn select_tile(&mut self, tree: &Tree, top: usize) {
        let subject = &self.shown.map.tiles[top].subject;
        let selection = Selection {
            node: subject.first(),
            whole_tile: matches!(subject, Subject::Group(_)),
        };
        let row = self.shown.rows.rank_of(tree, selection.node).unwrap_or(0);
        self.cursor.place(row, self.shown.rows.len());
        self.selection = Some(selection);
        self.stay();
    }

    pub fn select_row(&mut self, tree: &Tree, row: usize) {
        self.cursor.place(row, self.shown.rows.len());
        self.selection = self
            .shown
            .rows
            .nth(tree, self.cursor.row)
            .map(|node| Selection {
                node,
                whole_tile: false,
            });
        self.stay();
    }

    /// From now on the selection stays on its entry.
    pub fn stay(&mut self) {
        (self.following, self.bookmark, self.lost) = (false, None, None);
    }

    pub fn step(&mut self, tree: &Tree, direction: Direction) {
        let from = self.selected_tile(tree);
        self.following &= from.is_none();
        if let Some(top) = from.and_then(|from| self.shown.map.neighbour(from, direction)) {
            self.select_tile(tree, top);
        }
    }

    /// Enters a directory, and any below it that is the only entry of its parent.
    pub fn enter_dir(&mut self, tree: &Tree, mut dir: DirId) {
        while let Some(only) = tree.only_subdir(dir) {
            dir = only;
        }
        self.enter(tree, Scope::whole(dir));
    }

    pub fn enter(&mut self, tree: &Tree, scope: Scope) {
        if !self.scope.is_whole() && scope != self.scope {
            self.groups.push(self.scope.clone());
        }
        self.go(tree, scope, None);
    }

    /// Goes to an entry's directory and selects it.
    pub fn reveal(&mut self, tree: &Tree, node: Node) {
        self.groups.clear();
        self.go(
            tree,
            Scope::whole(node.parent),
            Some(Selection {
                node,
                whole_tile: false,
            }),
        );
    }

    /// Undoes an [`enter`](Self::enter), and selects the place just left. False at the root.
    pub fn up(&mut self, tree: &Tree) -> bool {
        let selection = if !self.scope.is_whole() {
            self.shown.largest.map(|node| Selection {
                node,
                whole_tile: true,
            })
        } else if self.scope.dir == tree.root() {
            return false;
        } else {
            let mut node = tree.dir_entry(self.scope.dir).node;
            while node.parent != tree.root() && tree.only_subdir(node.parent).is_some() {
                node = tree.dir_entry(node.parent).node;
            }
            Some(Selection {
                node,
                whole_tile: false,
            })
        };
        let dir = selection.map_or(self.scope.dir, |selection| selection.node.parent);
        let scope = self
            .groups
            .pop_if(|group| group.dir == dir)
            .unwrap_or(Scope::whole(dir));
        self.go(tree, scope, selection);
        true
    }

    /// Groups are ranks by size, so they end with the measure.
    pub fn set_measure(&mut self, tree: &Tree, measure: Measure) {
        (self.measure, self.scope) = (measure, Scope::whole(self.scope.dir));
        self.groups.clear();
        self.selection = self.selection.map(|selection| Selection {
            whole_tile: false,
            ..selection
        });
        self.lay_out(tree);
    }

    fn go(&mut self, tree: &Tree, scope: Scope, selection: Option<Selection>) {
        (self.scope, self.selection) = (scope, selection);
        self.stay();
        self.cursor.first_shown = 0;
        self.lay_out(tree);
    }
}

impl Shown {
    fn new(tree: &Tree, request: Request) -> Shown {
        let map = Map::new(tree, request);
        let Request { scope, measure, .. } = &map.request;
        let mut rows = scope.ranking(tree, *measure);
        let size = if scope.is_whole() {
            tree.dir_entry(scope.dir).size(*measure)
        } else {
            rows.size_of(tree, 0..usize::MAX)
        };
        Shown {
            coloring: Coloring {
                tiles: Vec::new(),
                legend: Vec::new(),
            },
            largest: rows.nth(tree, 0),
            size,
            rows,
            map,
        }
    }
}

//! The colour of each fine tile.

use std::sync::Arc;

use crate::{
    map::{
        FineForm, Mosaic,
        coloring::{Band, MATCH_HUE, TileColor, tint_of_class},
        paint::Painting,
    },
    query::{Matches, classes::ClassTotals},
    style::{Role, SHADES, Tint},
    threads::Stop,
    tree::{DirId, Entry, NodeSet},
};

/// What the hues of the map stand for.
pub enum Meaning {
    Folders,
    Classes(Arc<ClassTotals>),
    Matches(Arc<Matches>),
}

#[derive(Clone)]
pub struct FineColor {
    pub color: TileColor,
    /// For a tile of many entries, the parts of it that are in other classes, or are marked.
    pub bands: Vec<Band>,
    /// One of the [`SHADES`]. A directory has its own, and passes it on to its files.
    shade: usize,
    /// It is a match of find, or lies in one.
    is_match: bool,
}

/// A colour for each of the mosaic's tiles, in their order.
pub fn of_fine_tiles(
    painting: &Painting,
    mosaic: &Mosaic,
    meaning: &Meaning,
    marks: &NodeSet,
    stop: &Stop,
) -> Vec<FineColor> {
    let Painting { tree, map, .. } = *painting;
    let holders = marks.holders(tree);
    let mut all: Vec<FineColor> = Vec::with_capacity(mosaic.tiles.len());
    for leaf in map.leaves() {
        let from_leaf = of_leaf(painting, leaf, meaning);
        let mut dirs_seen = 0;
        for index in mosaic.inside(leaf) {
            let tile = &mosaic.tiles[index];
            let entries = || mosaic.entries(tree, map, [leaf, index], stop);
            let above = tile.parent.map_or(&from_leaf, |parent| &all[parent]);
            let is_in_marked = above.color.tint == Tint::Marked;
            let mut own = FineColor {
                bands: Vec::new(),
                ..*above
            };
            if matches!(tile.form, FineForm::Open | FineForm::Closed) {
                // The step is never 0 or `SHADES`, so the shade differs from that around it.
                dirs_seen += 1;
                let step = 1 + dirs_seen % (SHADES - 1);
                own.shade = (above.shade + step) % SHADES;
            }
            own.color = match meaning {
                Meaning::Folders => TileColor {
                    tint: from_leaf.color.tint,
                    role: shaded(from_leaf.color.role, own.shade),
                },
                Meaning::Classes(totals) if tile.form != FineForm::Open => {
                    // The largest class is the tile's own colour, so it is taken out of the bands.
                    own.bands = bands_of_classes(painting, totals, entries());
                    let largest = own.bands.pop().map_or(Tint::Grey, |band| band.tint);
                    TileColor {
                        tint: largest,
                        role: Role::Class(own.shade % 2),
                    }
                }
                Meaning::Classes(_) => from_leaf.color,
                Meaning::Matches(matches) => {
                    own.is_match |=
                        !tile.is_rest() && matches.contains(tree, &tree.entry(tile.node));
                    let is_lit = own.is_match || entries().any(|entry| matches.is_in(tree, &entry));
                    of_search(from_leaf.color.tint, is_lit)
                }
            };
            // What is marked overrides the colour, wholly or as a band.
            let share = if is_in_marked {
                1.0
            } else {
                marked_share(painting, marks, &holders, entries)
            };
            if share >= 1.0 {
                own.color = TileColor {
                    tint: Tint::Marked,
                    role: Role::Fill(own.shade),
                };
                own.bands.clear();
            } else if share > 0.0 {
                own.bands = vec![Band {
                    tint: Tint::Marked,
                    share,
                }];
            }
            all.push(own);
        }
    }
    all
}

/// The colour behind the label of a leaf whose face has the colour `face`. A bar is coloured as a
/// frame's heading would be, and a leaf without a bar is as light as the fine tiles.
pub fn behind_label(painting: &Painting, leaf: usize, face: TileColor) -> TileColor {
    let tile = &painting.map.tiles[leaf];
    let role = match face.role {
        Role::Fill(shade) if !tile.has_bar() => Role::Solid(shade),
        _ if !tile.has_bar() => face.role,
        // The bar is grey, since the fine tiles below it show the classes.
        Role::Class(_) if face.tint != Tint::Marked => {
            return TileColor {
                tint: Tint::Grey,
                role: Role::Fill(0),
            };
        }
        _ if tile.is_group() => Role::Group,
        Role::Fill(_) => tile.parent.map_or(Role::Bar(0), |frame| {
            painting.coloring.tiles[frame].role.nested()
        }),
        Role::Group => Role::Group,
        _ => Role::Bar(0),
    };
    TileColor { role, ..face }
}

/// What a leaf of the map passes on to its fine tiles.
fn of_leaf(painting: &Painting, leaf: usize, meaning: &Meaning) -> FineColor {
    let Painting { tree, map, .. } = *painting;
    let is_match = |tile: usize| match meaning {
        Meaning::Matches(matches) if !map.tiles[tile].is_group() => {
            matches.contains(tree, &tree.entry(map.tiles[tile].subject.first()))
        }
        _ => false,
    };
    let color = painting.face_color(leaf);
    FineColor {
        color,
        bands: Vec::new(),
        shade: match color.role {
            Role::Fill(shade) | Role::Solid(shade) => shade,
            _ => 0,
        },
        is_match: map.ancestors(leaf).any(is_match),
    }
}

fn shaded(role: Role, shade: usize) -> Role {
    match role {
        Role::Group => Role::Fill(shade),
        _ => Role::Solid(shade),
    }
}

fn of_search(tint: Tint, is_lit: bool) -> TileColor {
    if is_lit {
        TileColor {
            tint: Tint::of(tint.hue().unwrap_or(MATCH_HUE)),
            role: Role::Bar(1),
        }
    } else {
        TileColor {
            tint: Tint::Grey,
            role: Role::Group,
        }
    }
}

/// A band for each class that the entries have, the smallest first.
fn bands_of_classes<'a>(
    painting: &Painting,
    totals: &ClassTotals,
    entries: impl Iterator<Item = Entry<'a>>,
) -> Vec<Band> {
    let sizes = totals.of(painting.tree, entries);
    let whole: f64 = sizes.iter().map(|&size| size as f64).sum();
    let band = |class: usize| Band {
        tint: tint_of_class(totals, class, &painting.look),
        share: sizes[class] as f64 / whole,
    };
    let classes = (0..totals.names.len()).filter(|&class| sizes[class] > 0);
    let mut bands = Vec::from_iter(classes.map(band));
    bands.sort_by(|a, b| a.share.total_cmp(&b.share));
    bands
}

/// How much of the size of some entries is marked. It is 1 only if each of them is.
fn marked_share<'a, Entries: Iterator<Item = Entry<'a>>>(
    painting: &Painting,
    marks: &NodeSet,
    holders: &hashbrown::HashSet<DirId>,
    entries: impl Fn() -> Entries,
) -> f64 {
    const LEAST_SHOWN: f64 = 0.1;
    if marks.is_empty() {
        return 0.0;
    }
    let (mut marked, mut unmarked, mut has_mark_below) = (0.0, 0.0, false);
    for entry in entries() {
        let size = entry.size(painting.map.request.measure).max(1) as f64;
        if marks.contains(entry.node) {
            marked += size;
        } else {
            unmarked += size;
            has_mark_below |= entry.dir.is_some_and(|dir| holders.contains(&dir));
        }
    }
    if marked > 0.0 || has_mark_below {
        (marked / (marked + unmarked)).max(LEAST_SHOWN)
    } else {
        0.0
    }
}

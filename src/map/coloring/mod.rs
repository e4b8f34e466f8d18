//! What the colours of a map stand for: folders, classes of files, or the matches of a search.

mod hues;

pub use hues::HueMemory;

use super::{Form, Map, Subject, Tile};
use crate::{
    look::{ColorBy, Look, Role, SHADES, Tint, VARIANTS},
    query::{
        Finding,
        classes::{ClassTotals, Classes},
    },
    stop::Stop,
    tree::{Rankings, Scope, Tree},
};

/// The hues of the ages, from cold to hot.
const AGE_HUES: [usize; 5] = [0, 4, 1, 2, 5];
/// For a match that lies in a neutral frame.
const MATCH_HUE: usize = 2;

/// One line of a legend.
#[derive(Clone)]
pub struct Class {
    pub name: &'static str,
    pub tint: Tint,
    pub total: u64,
}

#[derive(Clone, Copy)]
pub struct TileColor {
    pub tint: Tint,
    pub role: Role,
    /// What its hue says, in a word. Without colour this is written instead.
    pub caption: Option<&'static str>,
}

impl TileColor {
    fn grey(tile: &Tile) -> TileColor {
        let role = if tile.is_leaf() {
            Role::Group
        } else {
            Role::Bar(tile.nesting)
        };
        TileColor {
            tint: Tint::GREY,
            role,
            caption: None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Coloring {
    pub tiles: Vec<TileColor>,
    /// Empty while hues stand for folders.
    pub legend: Vec<Class>,
}

impl Coloring {
    /// For a report, which has one map and can wait for it.
    pub fn new(tree: &Tree, map: &Map, look: &Look, color_by: ColorBy) -> Coloring {
        match Coloring::classes(color_by) {
            None => Coloring::by_folder(tree, map, look, &mut HueMemory::default()),
            Some(classes) => {
                let totals = ClassTotals::new(tree, classes, map.request.measure, &Stop::default());
                Coloring::by_class(tree, map, &totals)
            }
        }
    }

    /// What a colouring sorts files into, unless it is by folder.
    pub fn classes(color_by: ColorBy) -> Option<Classes> {
        match color_by {
            ColorBy::Folder => None,
            ColorBy::Type => Some(Classes::Type),
            ColorBy::Age => Some(Classes::Age {
                now: jiff::Timestamp::now().as_second(),
            }),
        }
    }

    /// Says nothing. It stands in while the classes are counted.
    pub fn grey(map: &Map) -> Coloring {
        Coloring {
            tiles: map.tiles.iter().map(TileColor::grey).collect(),
            legend: Vec::new(),
        }
    }

    /// Within a hue, each frame has a variant of its own and each leaf a shade, so that neighbours differ.
    pub fn by_folder(tree: &Tree, map: &Map, look: &Look, memory: &mut HueMemory) -> Coloring {
        let neighbours = map.neighbours();
        let hues = hues::assign(tree, map, &neighbours, look.hues(), memory);
        let mut tiles: Vec<TileColor> = Vec::with_capacity(map.tiles.len());
        for (index, tile) in map.tiles.iter().enumerate() {
            let around = tile
                .parent
                .map(|parent| (map.tiles[parent].form, tiles[parent]));
            let earlier = || {
                neighbours[index]
                    .iter()
                    .filter(|&&other| other < index)
                    .map(|&other| tiles[other])
            };
            let (tint, role) = match (around, hues[index]) {
                (Some((Form::Link, link)), _) => (link.tint, link.role),
                (_, Some(hue)) if tile.is_leaf() => (Tint::of(hue), Role::Solid),
                (_, Some(hue)) => (Tint::of(hue), Role::Bar(0)),
                (None, None) if tile.is_leaf() => (Tint::GREY, Role::Group),
                (None, None) => (Tint::GREY, Role::Bar(0)),
                (Some((_, frame)), None) if tile.is_group() => (frame.tint, Role::Group),
                (Some((_, frame)), None) if tile.is_leaf() => {
                    let shade = rarest(0..SHADES, |shade| {
                        earlier()
                            .filter(|other| other.role == Role::Fill(shade))
                            .count()
                    });
                    (frame.tint, Role::Fill(shade))
                }
                (Some((_, frame)), None) => {
                    let variants = (0..VARIANTS).filter(|&variant| variant != frame.tint.variant);
                    let variant = rarest(variants, |variant| {
                        earlier()
                            .filter(|other| other.tint.variant == variant)
                            .count()
                    });
                    (
                        Tint {
                            variant,
                            ..frame.tint
                        },
                        frame.role.nested(),
                    )
                }
            };
            tiles.push(TileColor {
                tint,
                role,
                caption: None,
            });
        }
        Coloring {
            tiles,
            legend: Vec::new(),
        }
    }

    /// A leaf has the class that takes most of it, in exactly the colour of the legend. Frames are grey.
    pub fn by_class(tree: &Tree, map: &Map, totals: &ClassTotals) -> Coloring {
        let classes = totals.classes;
        let measure = map.request.measure;
        let names = classes.names();
        let tint = |class: usize| {
            if class + 1 == names.len() {
                Tint::GREY
            } else if classes == Classes::Type {
                Tint::of(class)
            } else {
                Tint::of(AGE_HUES[class])
            }
        };
        let mut rankings = Rankings::default();
        let mut totals_in = |scope: &Scope| totals.of(tree, rankings.nodes(tree, scope, measure));
        let mut coloring = Coloring::grey(map);
        for (tile, color) in map
            .tiles
            .iter()
            .zip(&mut coloring.tiles)
            .filter(|(tile, _)| tile.is_leaf())
        {
            let sizes = match &tile.subject {
                Subject::Entry(node) => totals.of(tree, [*node].into_iter()),
                Subject::Group(group) => totals_in(&group.scope),
            };
            let class = (0..names.len())
                .max_by_key(|&class| sizes[class])
                .unwrap_or(0);
            *color = TileColor {
                tint: tint(class),
                role: Role::Class,
                caption: Some(names[class]),
            };
        }
        for (class, total) in totals_in(&map.request.scope).into_iter().enumerate() {
            if total > 0 {
                coloring.legend.push(Class {
                    name: names[class],
                    tint: tint(class),
                    total,
                });
            }
        }
        coloring
    }

    /// Leaves colour only on the tiles that hold a match, or lie in one.
    pub fn keep_matches(&mut self, tree: &Tree, map: &Map, finding: &Finding) {
        let mut in_match = Vec::with_capacity(map.tiles.len());
        for (tile, color) in map.tiles.iter().zip(&mut self.tiles) {
            let matches =
                matches!(tile.subject, Subject::Entry(node) if finding.matches(&tree.entry(node)));
            let is_in_match = matches || tile.parent.is_some_and(|parent| in_match[parent]);
            in_match.push(is_in_match);
            let nodes = || tile.subject.nodes(tree, map.request.measure).into_iter();
            let is_lit = is_in_match || nodes().any(|node| finding.is_in(&tree.entry(node)));
            if is_lit && tile.is_leaf() {
                *color = TileColor {
                    tint: Tint::of(color.tint.hue.unwrap_or(MATCH_HUE)),
                    role: Role::Class,
                    caption: Some("match"),
                };
            } else if !is_lit || color.tint == Tint::GREY {
                *color = TileColor::grey(tile);
            }
        }
    }
}

/// The first of the choices with the fewest uses.
fn rarest(choices: impl Iterator<Item = usize>, uses: impl Fn(usize) -> usize) -> usize {
    choices.min_by_key(|&choice| uses(choice)).unwrap_or(0)
}

//! `--regions`: the map's geometry as JSON.
//!
//! Scripts read its exact spacing and its numbers without a fraction, so only its strings are left
//! to serde_json.

use std::{
    ffi::OsStr,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path,
};

use super::{DEFAULT_CANVAS, request};
use crate::{
    cli::{RegionSpace, Settings},
    layout::{self, Point},
    map::{CELL_ASPECT, Map, Request, Subject},
    text::{as_path, escape},
    tree::{DirId, Entry, Kind, Measure, Node, Order, Ranking, Rankings, Tree},
};

struct Region<'a> {
    /// The root has none, and has the index 0.
    parent: Option<usize>,
    name: String,
    kind: &'static str,
    size: u64,
    polygon: &'a [Point],
}

pub fn write(
    out: &mut impl Write,
    tree: &Tree,
    settings: &Settings,
    space: RegionSpace,
) -> io::Result<()> {
    let (space_name, usual_canvas, cell_aspect) = match space {
        RegionSpace::Grid => ("grid", DEFAULT_CANVAS, CELL_ASPECT),
        RegionSpace::Plane => ("plane", [1, 1], 1.0),
    };
    let request = request(tree, settings, settings.canvas.unwrap_or(usual_canvas));
    let layout = request.layout.name();
    let width = f64::from(request.width);
    let height = f64::from(request.height);
    write!(out, r#"{{"layout": "{layout}", "space": "{space_name}", "#)?;
    write!(out, r#""width": {width}, "height": {height}, "#)?;
    writeln!(out, r#""cell_aspect": {cell_aspect}, "regions": ["#)?;

    // A file as PATH is the root itself.
    let file = tree
        .only_entry(tree.root())
        .filter(|entry| entry.node.parent == DirId::TOP);
    let root = file.unwrap_or_else(|| tree.dir_entry(tree.root()));
    let root_region = Region {
        parent: None,
        name: bare_name(root.name),
        kind: kind(&root),
        size: root.size(settings.measure),
        polygon: &[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]],
    };
    root_region.write(out)?;
    if file.is_none() {
        match space {
            RegionSpace::Grid => write_grid(out, tree, request)?,
            RegionSpace::Plane => write_plane(out, tree, &request)?,
        }
    }
    writeln!(out, "]}}")
}

/// Writes a region for each tile of the map in cells.
fn write_grid(out: &mut impl Write, tree: &Tree, request: Request) -> io::Result<()> {
    for tile in &Map::new(tree, request, &mut Rankings::default()).tiles {
        let (name, kind) = match &tile.subject {
            Subject::Entry(node) => (escape(tree.name(*node)), kind(&tree.entry(*node))),
            Subject::Group(group) => (group.name(), "group"),
        };
        // The root is region 0, so a tile's region is one more than its index.
        let parent = Some(tile.parent.map_or(0, |parent| parent + 1));
        let region = Region {
            parent,
            name,
            kind,
            size: tile.size,
            polygon: &tile.outline,
        };
        region.write(out)?;
    }
    Ok(())
}

/// Writes a region for each entry that has a size, as the layout places it without any cells.
fn write_plane(out: &mut impl Write, tree: &Tree, request: &Request) -> io::Result<()> {
    let (weights, entries) = weigh(tree, request.measure, request.most_levels());
    let treemap = layout::lay_out(
        &weights,
        request.layout,
        request.width.into(),
        request.height.into(),
    );
    let treemap = treemap.map_err(io::Error::other)?;
    for ((parent, node), index) in entries.into_iter().zip(1..) {
        let entry = tree.entry(node);
        let region = Region {
            parent: Some(parent),
            name: escape(entry.name),
            kind: kind(&entry),
            size: entry.size(request.measure),
            polygon: treemap.region(index),
        };
        region.write(out)?;
    }
    Ok(())
}

/// A directory whose entries have yet to be weighed.
struct Unweighed {
    dir: DirId,
    /// In the weighted tree.
    index: usize,
    weight: f64,
    /// The level of its entries.
    level: usize,
}

/// The weighted tree of all entries that have a size, down to a level. The list has an item for
/// each node of that tree after its root: the index of the node's parent, and the node's entry.
fn weigh(tree: &Tree, measure: Measure, most_levels: usize) -> (layout::Tree, Vec<(usize, Node)>) {
    let mut weights = layout::Tree::new();
    let mut entries = Vec::new();
    // Weights are whole numbers, so the total is shifted up to 63 bits to make rounding harmless.
    let total = tree.dir_entry(tree.root()).size(measure);
    let scaled_total = total << total.leading_zeros().saturating_sub(1);
    let mut stack = vec![Unweighed {
        dir: tree.root(),
        index: layout::Tree::ROOT,
        weight: scaled_total as f64,
        level: 1,
    }];
    while let Some(parent) = stack.pop() {
        let mut ranking = Ranking::new(tree, parent.dir, Order::Largest(measure));
        // The entries share their directory's whole weight, which includes its own blocks.
        let scale = parent.weight / ranking.exact_size_of(tree, 0..usize::MAX) as f64;
        for node in ranking.get(tree, 0..usize::MAX) {
            let entry = tree.entry(node);
            // The largest come first, so the remaining entries have no size either.
            if entry.size(measure) == 0 {
                break;
            }
            let weight = entry.size(measure) as f64 * scale;
            let index = weights.add(parent.index, (weight.round() as u64).max(1));
            entries.push((parent.index, node));
            if let Some(dir) = entry.dir.filter(|_| parent.level < most_levels) {
                stack.push(Unweighed {
                    dir,
                    index,
                    weight,
                    level: parent.level + 1,
                });
            }
        }
    }
    (weights, entries)
}

impl Region<'_> {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        // The root is written first, so every other region needs a comma before it.
        match self.parent {
            Some(parent) => write!(out, ",\n {{\"parent\": {parent}")?,
            None => write!(out, " {{\"parent\": null")?,
        }
        write!(out, r#", "name": {}"#, serde_json::to_string(&self.name)?)?;
        write!(out, r#", "kind": "{}", "size": {}"#, self.kind, self.size)?;
        let corners: Vec<String> = self
            .polygon
            .iter()
            .map(|[x, y]| format!("[{x},{y}]"))
            .collect();
        write!(out, r#", "polygon": [{}]}}"#, corners.join(","))
    }
}

fn kind(entry: &Entry) -> &'static str {
    if entry.kind == Kind::Dir {
        "dir"
    } else {
        "file"
    }
}

/// The last part of a PATH, also where that is `.`.
fn bare_name(typed: &[u8]) -> String {
    let absolute = path::absolute(as_path(typed)).unwrap_or_default();
    escape(absolute.file_name().map_or(typed, OsStr::as_bytes))
}

//! `--regions`: the map's geometry as JSON.

use std::{
    ffi::OsStr,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path,
};

use super::DEFAULT_CANVAS;
use crate::{
    cli::{Settings, Space},
    layout::{self, Point},
    map::{CELL_ASPECT, Map, Subject},
    text::{as_path, escape},
    tree::{DirId, Entry, Kind, Node, Rankings, Scope, Tree},
};

struct Region<'a> {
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
    space: Space,
) -> io::Result<()> {
    let (space_name, canvas, cell_aspect) = match space {
        Space::Grid => (
            "grid",
            settings.canvas.unwrap_or(DEFAULT_CANVAS),
            CELL_ASPECT,
        ),
        Space::Plane => ("plane", settings.canvas.unwrap_or([1, 1]), 1.0),
    };
    let ([width, height], layout) = (canvas.map(f64::from), settings.layout.name());
    write!(
        out,
        r#"{{"layout": "{layout}", "space": "{space_name}", "width": {width}, "height": {height}, "#
    )?;
    writeln!(out, r#""cell_aspect": {cell_aspect}, "regions": ["#)?;

    // A file as PATH is the root itself.
    let file = tree
        .only_entry(tree.root())
        .filter(|entry| entry.node.parent == DirId::TOP);
    let root = file.unwrap_or_else(|| tree.dir_entry(tree.root()));
    let polygon = &[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    Region {
        parent: None,
        name: bare_name(root.name),
        kind: kind(&root),
        size: root.size(settings.measure),
        polygon,
    }
    .write(out)?;
    match space {
        _ if file.is_some() => {}
        Space::Grid => write_grid(
            out,
            tree,
            &Map::new(
                tree,
                super::request(tree, settings, canvas),
                &mut Rankings::default(),
            ),
        )?,
        Space::Plane => write_plane(out, tree, settings, [width, height])?,
    }
    writeln!(out, "]}}")
}

fn write_grid(out: &mut impl Write, tree: &Tree, map: &Map) -> io::Result<()> {
    map.tiles.iter().try_for_each(|tile| {
        let (name, kind) = match &tile.subject {
            Subject::Entry(node) => (escape(tree.name(*node)), kind(&tree.entry(*node))),
            Subject::Group(group) => (group.name(), "group"),
        };
        let parent = Some(tile.parent.map_or(0, |parent| parent + 1));
        Region {
            parent,
            name,
            kind,
            size: tile.size,
            polygon: &tile.outline,
        }
        .write(out)
    })
}

fn write_plane(
    out: &mut impl Write,
    tree: &Tree,
    settings: &Settings,
    [width, height]: [f64; 2],
) -> io::Result<()> {
    let (measure, depth) = (
        settings.measure,
        super::request(tree, settings, [0, 0]).most_levels(),
    );
    let (mut weights, mut nodes) = (layout::Tree::new(), Vec::<(usize, Node)>::new());
    // Scaled up by a power of two, so that spreading a directory's own blocks over its entries loses nothing to rounding.
    let total = tree.dir_entry(tree.root()).size(measure);
    let mut stack = vec![(
        layout::Tree::ROOT,
        tree.root(),
        (total << total.leading_zeros().saturating_sub(1)) as f64,
        1,
    )];
    while let Some((parent, dir, due, level)) = stack.pop() {
        let mut ranking = Scope::whole(dir).ranking(tree, measure);
        let scale = due / ranking.exact_size_of(tree, 0..usize::MAX) as f64;
        let entries = ranking
            .get(tree, 0..usize::MAX)
            .into_iter()
            .map(|node| tree.entry(node));
        for entry in entries.take_while(|entry| entry.size(measure) > 0) {
            let due = entry.size(measure) as f64 * scale;
            let index = weights.add(parent, (due.round() as u64).max(1));
            nodes.push((parent, entry.node));
            stack.extend(
                entry
                    .dir
                    .filter(|_| level < depth)
                    .map(|dir| (index, dir, due, level + 1)),
            );
        }
    }
    let treemap =
        layout::lay_out(&weights, settings.layout, width, height).map_err(io::Error::other)?;
    nodes
        .into_iter()
        .zip(1..)
        .try_for_each(|((parent, node), index)| {
            let (entry, polygon) = (tree.entry(node), treemap.region(index));
            Region {
                parent: Some(parent),
                name: escape(entry.name),
                kind: kind(&entry),
                size: entry.size(measure),
                polygon,
            }
            .write(out)
        })
}

impl Region<'_> {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Region { kind, size, .. } = self;
        match self.parent {
            Some(parent) => write!(out, ",\n {{\"parent\": {parent}")?,
            None => write!(out, " {{\"parent\": null")?,
        }
        // An escaped name holds no controls, which leaves these two.
        let name = self.name.replace('\\', r"\\").replace('"', r#"\""#);
        write!(
            out,
            r#", "name": "{name}", "kind": "{kind}", "size": {size}, "polygon": ["#
        )?;
        for (index, [x, y]) in self.polygon.iter().enumerate() {
            write!(out, "{}[{x},{y}]", if index > 0 { "," } else { "" })?;
        }
        write!(out, "]}}")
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

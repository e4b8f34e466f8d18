//! `--regions`: the map's geometry as JSON.

use std::{
    ffi::OsStr,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::{self, Path},
};

use crate::{
    layout::Point,
    map::{CELL_ASPECT, Map, Subject},
    text::escape,
    tree::{DirId, Entry, Kind, Tree},
};

struct Region<'a> {
    parent: Option<usize>,
    name: String,
    kind: &'static str,
    size: u64,
    polygon: &'a [Point],
}

pub fn write_grid(out: &mut impl Write, tree: &Tree, map: &Map) -> io::Result<()> {
    let (width, height) = (f64::from(map.request.width), f64::from(map.request.height));
    let canvas = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    // A file as PATH is the root itself.
    let file = tree.only_entry(tree.root()).filter(|entry| entry.node.parent == DirId::TOP);
    let root = file.unwrap_or_else(|| tree.dir_entry(tree.root()));
    let (name, size) = (bare_name(root.name), root.size(map.request.measure));
    let root = Region { parent: None, name, kind: kind(&root), size, polygon: &canvas };
    let tiles = map.tiles.iter().filter(|_| file.is_none()).map(|tile| {
        let (name, kind) = match &tile.subject {
            Subject::Entry(node) => (escape(tree.name(*node)), kind(&tree.entry(*node))),
            Subject::Group(group) => (format!("+{} more", group.count), "group"),
        };
        Region {
            parent: Some(tile.parent.map_or(0, |parent| parent + 1)),
            name,
            kind,
            size: tile.size,
            polygon: &tile.outline,
        }
    });
    write!(out, r#"{{"layout": "orthoconvex", "space": "grid", "width": {width}, "height": {height}, "#)?;
    write!(out, r#""cell_aspect": {CELL_ASPECT}, "regions": ["#)?;
    for (index, region) in [root].into_iter().chain(tiles).enumerate() {
        writeln!(out, "{}", if index > 0 { "," } else { "" })?;
        region.write(out)?;
    }
    writeln!(out, "]}}")
}

impl Region<'_> {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Region { kind, size, .. } = self;
        let parent = self.parent.map_or_else(|| "null".to_owned(), |parent| parent.to_string());
        // An escaped name holds no controls, which leaves these two.
        let name = self.name.replace('\\', r"\\").replace('"', r#"\""#);
        write!(out, r#" {{"parent": {parent}, "name": "{name}", "kind": "{kind}", "size": {size}, "polygon": ["#)?;
        for (index, [x, y]) in self.polygon.iter().enumerate() {
            write!(out, "{}[{x},{y}]", if index > 0 { "," } else { "" })?;
        }
        write!(out, "]}}")
    }
}

fn kind(entry: &Entry) -> &'static str {
    if entry.kind == Kind::Dir { "dir" } else { "file" }
}

/// The last part of a PATH, also where that is `.`.
fn bare_name(typed: &[u8]) -> String {
    let absolute = path::absolute(Path::new(OsStr::from_bytes(typed))).unwrap_or_default();
    escape(absolute.file_name().map_or(typed, OsStr::as_bytes))
}

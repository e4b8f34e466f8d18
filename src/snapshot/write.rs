//! A tree becomes an export. Entries are in name order, so that the same tree gives the same file.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use super::{
    DEEPEST,
    read::{REASONS, SYMLINK},
};
use crate::tree::{Entry, Kind, Note, Order, Ranking, Tree};

/// Writes the tree's one PATH under the name `root`, compressed if the file's name asks for it.
pub fn export(
    out: &mut impl Write,
    file: &Path,
    tree: &Tree,
    root: &[u8],
    taken: i64,
) -> io::Result<()> {
    let write = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write_json(&mut out, tree, root, taken).and_then(|()| out.flush())
    };
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("gz") => {
            let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
            write(&mut encoder).and_then(|()| encoder.try_finish())
        }
        Some("zst") => {
            let mut encoder = zstd::Encoder::new(out, 0)?;
            encoder.include_checksum(true)?;
            write(&mut encoder).and_then(|()| encoder.do_finish())
        }
        _ => write(out),
    }
}

fn write_json(out: &mut impl Write, tree: &Tree, root: &[u8], taken: i64) -> io::Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    write!(
        out,
        r#"[1,2,{{"progname":"orthodu","progver":"{version}","timestamp":{taken}}}"#
    )?;
    // For each open directory, the entries still to write.
    let mut levels = vec![vec![tree.dir_entry(tree.root()).node].into_iter()];
    while let Some(level) = levels.last_mut() {
        let Some(entry) = level.next().map(|node| tree.entry(node)) else {
            levels.pop();
            out.write_all(b"]")?;
            continue;
        };
        out.write_all(if entry.dir.is_some() { b",\n[" } else { b",\n" })?;
        write_entry(
            out,
            tree,
            &entry,
            if levels.len() == 1 { root } else { entry.name },
        )?;
        if entry.dir.is_some() && levels.len() > DEEPEST {
            return Err(io::Error::other(format!(
                "the tree is deeper than the limit of {DEEPEST} levels"
            )));
        }
        levels.extend(entry.dir.map(|dir| {
            Ranking::new(tree, dir, Order::Name)
                .get(tree, 0..usize::MAX)
                .into_iter()
        }));
    }
    writeln!(out)
}

fn write_entry(out: &mut impl Write, tree: &Tree, entry: &Entry, name: &[u8]) -> io::Result<()> {
    out.write_all(br#"{"name":""#)?;
    for &byte in name {
        match byte {
            b'"' | b'\\' => out.write_all(&[b'\\', byte])?,
            0..0x20 | 0x7f => write!(out, "\\u{byte:04x}")?,
            _ => out.write_all(&[byte])?,
        }
    }
    out.write_all(b"\"")?;
    let mut number = |key: &str, value: u64| {
        if value == 0 {
            Ok(())
        } else {
            write!(out, r#","{key}":{value}"#)
        }
    };
    let (stat, parent_dev) = (
        tree.stat(entry.node),
        tree.head(entry.node.parent).inode.dev,
    );
    if !entry.note.is_some_and(Note::leaves_out) {
        number("asize", stat.length)?;
        number("dsize", stat.disk)?;
    }
    let dev = entry
        .dir
        .map(|dir| tree.head(dir).inode.dev)
        .or(entry.link.map(|link| link.inode.dev));
    number("dev", dev.filter(|&dev| dev != parent_dev).unwrap_or(0))?;
    number("mtime", stat.mtime.try_into().unwrap_or(0))?;
    number(
        "mode",
        if entry.kind == Kind::Symlink {
            SYMLINK | 0o777
        } else {
            0
        },
    )?;
    if let Some(link) = entry.link {
        write!(
            out,
            r#","ino":{},"hlnkc":true,"nlink":{}"#,
            link.inode.ino, link.count
        )?;
    }
    if matches!(entry.kind, Kind::Symlink | Kind::Special) {
        write!(out, r#","notreg":true"#)?;
    }
    if let Some(Note::Unreadable(errno)) = entry.note {
        write!(out, r#","read_error":true,"errno":{errno}"#)?;
    }
    if let Some((_, word, reason)) = REASONS.iter().find(|known| Some(known.0) == entry.note) {
        write!(out, r#","excluded":"{word}""#)?;
        reason
            .iter()
            .try_for_each(|reason| write!(out, r#","reason":"{reason}""#))?;
    }
    out.write_all(b"}")
}

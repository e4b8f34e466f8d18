//! A tree becomes an export. Entries are in name order, so that the same tree gives the same file.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use super::reasons::REASONS;
use crate::{
    snapshot::{
        item::{REGULAR_FILE, SYMLINK},
        limits::DEEPEST,
    },
    tree::{Entry, Kind, Note, Order, Ranking, Tree},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    None,
    Gzip,
    Zstd,
}

impl Compression {
    /// What a file's name asks for.
    pub fn for_file(file: &Path) -> Compression {
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("gz") => Compression::Gzip,
            Some("zst") => Compression::Zstd,
            _ => Compression::None,
        }
    }
}

/// Writes the tree's one PATH under the name `root`.
pub fn export(
    out: &mut impl Write,
    compression: Compression,
    tree: &Tree,
    root: &[u8],
    taken: i64,
) -> io::Result<()> {
    let write = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write_json(&mut out, tree, root, taken)?;
        out.flush()
    };
    match compression {
        Compression::None => write(out),
        Compression::Gzip => {
            let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
            write(&mut encoder)?;
            encoder.try_finish()
        }
        Compression::Zstd => {
            let mut encoder = zstd::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
            encoder.include_checksum(true)?;
            write(&mut encoder)?;
            encoder.do_finish()
        }
    }
}

fn write_json(out: &mut impl Write, tree: &Tree, root: &[u8], taken: i64) -> io::Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    let physical = if tree.recorded().is_physical {
        r#","physical":true"#
    } else {
        ""
    };
    write!(
        out,
        r#"[1,2,{{"progname":"orthodu","progver":"{version}","timestamp":{taken}{physical}}}"#
    )?;
    // For each open array, the entries still to write. The outermost array has only the root.
    let mut levels = vec![vec![tree.dir_entry(tree.root()).node].into_iter()];
    while let Some(level) = levels.last_mut() {
        let Some(entry) = level.next().map(|node| tree.entry(node)) else {
            levels.pop();
            out.write_all(b"]")?;
            continue;
        };
        out.write_all(b",\n")?;
        let Some(dir) = entry.dir else {
            write_entry(out, tree, &entry, entry.name)?;
            continue;
        };
        if levels.len() > DEEPEST {
            return Err(io::Error::other(format!(
                "the tree is deeper than the limit of {DEEPEST} levels"
            )));
        }
        out.write_all(b"[")?;
        let is_root = levels.len() == 1;
        let name = if is_root { root } else { entry.name };
        write_entry(out, tree, &entry, name)?;
        let by_name = Ranking::new(tree, dir, Order::Name).get(tree, 0..usize::MAX);
        levels.push(by_name.into_iter());
    }
    writeln!(out)
}

fn write_entry(out: &mut impl Write, tree: &Tree, entry: &Entry, name: &[u8]) -> io::Result<()> {
    write_name(out, name)?;
    let stat = tree.stat(entry.node);
    if !entry.note.is_some_and(Note::leaves_out) {
        write_unless_zero(out, "asize", stat.length)?;
        write_unless_zero(out, "dsize", stat.disk)?;
    }
    // The tree knows the device only of directories and hard links. A reader takes a missing device
    // from the directory above.
    let dev = match entry.dir {
        Some(dir) => Some(tree.head(dir).inode.dev),
        None => entry.link.map(|link| link.inode.dev),
    };
    if let Some(dev) = dev.filter(|&dev| dev != tree.head(entry.node.parent).inode.dev) {
        write_unless_zero(out, "dev", dev)?;
    }
    // ncdu takes no owner from the directory above, so each entry has its own.
    if let Some(owner) = stat.owner {
        write!(out, r#","uid":{owner}"#)?;
    }
    // The format has no sign, so a time before 1970 wraps around, as it does in ncdu.
    if let Some(mtime) = stat.mtime {
        write!(out, r#","mtime":{}"#, mtime.cast_unsigned())?;
    }
    write_unless_zero(out, "mode", mode_of(entry))?;
    if let Some(dir) = entry.dir {
        // A directory that was imported with only its totals keeps gdu's count of its items. The
        // sizes above are then totals too.
        write_unless_zero(out, "items", tree.head(dir).unlisted_items.into())?;
    }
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
    if let Some(note) = entry.note {
        write_note(out, note)?;
    }
    out.write_all(b"}")
}

fn write_name(out: &mut impl Write, name: &[u8]) -> io::Result<()> {
    out.write_all(br#"{"name":""#)?;
    for &byte in name {
        match byte {
            b'"' | b'\\' => out.write_all(&[b'\\', byte])?,
            0..0x20 | 0x7f => write!(out, "\\u{byte:04x}")?,
            _ => out.write_all(&[byte])?,
        }
    }
    out.write_all(b"\"")
}

fn write_unless_zero(out: &mut impl Write, key: &str, value: u64) -> io::Result<()> {
    if value == 0 {
        return Ok(());
    }
    write!(out, r#","{key}":{value}"#)
}

/// The tree keeps no permissions, so symlinks and executables get their usual ones. Any other entry
/// gets 0, which is not written.
fn mode_of(entry: &Entry) -> u64 {
    match entry.as_leaf() {
        Some(file) if file.kind == Kind::Symlink => SYMLINK | 0o777,
        Some(file) if file.is_executable => REGULAR_FILE | 0o755,
        _ => 0,
    }
}

fn write_note(out: &mut impl Write, note: Note) -> io::Result<()> {
    if let Note::Unreadable(errno) = note {
        return write!(out, r#","read_error":true,"errno":{errno}"#);
    }
    let Some((_, word, reason)) = REASONS.iter().find(|known| known.0 == note) else {
        return Ok(());
    };
    write!(out, r#","excluded":"{word}""#)?;
    match reason {
        Some(reason) => write!(out, r#","reason":"{reason}""#),
        None => Ok(()),
    }
}

//! The type of a file, from its name and whether it can be run.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::tree::{Kind, Leaf};

struct Type {
    /// The first is shown, and the others work in a query too.
    names: &'static [&'static str],
    extensions: &'static str,
}

const TYPES: [Type; 7] = [
    Type {
        names: &["code"],
        extensions: "c cc cjs cpp css go h hpp html inc java js jsx map md mjs php pl pm py pyi \
            rb rs sh toml ts tsx txt vim xml yaml yml",
    },
    Type {
        names: &["images", "image"],
        extensions: "avif bmp cr2 dng gif heic ico jpeg jpg nef png psd raw svg tif tiff webp xcf",
    },
    Type {
        names: &["archives", "archive"],
        extensions: "7z bz2 crate deb dmg gz img iso jar jmod pack qcow2 rar rpm tar tgz vdi \
            vmdk whl xz zip zst",
    },
    Type {
        names: &["video", "videos"],
        extensions: "avi flv m2ts m4v mkv mov mp4 mpeg mpg webm wmv",
    },
    Type {
        names: &["audio"],
        extensions: "aac aiff flac m4a mp3 ogg opus wav wma",
    },
    Type {
        names: &["data"],
        extensions: "csv dat db doc docx epub journal json log mo odt parquet pdf ppt pptx sql \
            sqlite tsv xls xlsx",
    },
    Type {
        names: &["binaries", "binary"],
        extensions: "a bc bin class debug dll dylib exe ko lib node o obj pyc rlib rmeta so wasm",
    },
];
// These three are indexes into `TYPES`.
pub const VIDEO: u32 = 3;
pub const AUDIO: u32 = 4;
const BINARIES: u32 = 6;
pub const COUNT: u32 = TYPES.len() as u32;
/// What fits no type.
pub const OTHER: &str = "other";

static BY_EXTENSION: LazyLock<HashMap<u64, u32>> = LazyLock::new(|| {
    let mut types = HashMap::new();
    for (number, known) in (0..).zip(&TYPES) {
        let keys = known
            .extensions
            .split_whitespace()
            .filter_map(|extension| key(extension.as_bytes()));
        types.extend(keys.map(|key| (key, number)));
    }
    types
});

/// A file's index into `TYPES`. `None` if the file fits no type.
pub fn type_of(name: &[u8], file: &Leaf) -> Option<u32> {
    if file.kind == Kind::Dir {
        return None;
    }
    let first_dot = name.iter().position(|&byte| byte == b'.');
    let after_stem = first_dot.map_or(&[][..], |dot| &name[dot + 1..]);
    let suffixes = || after_stem.rsplit(|&byte| byte == b'.');
    // The extension is the last suffix that is no number, as in `syslog.log.2`.
    let extension = suffixes().find(|suffix| !suffix.iter().all(u8::is_ascii_digit));
    if let Some(&known) = extension
        .and_then(key)
        .and_then(|key| BY_EXTENSION.get(&key))
    {
        return Some(known);
    }
    // A library's version can be any text, as in `libLLVM.so.21.1-rust-1.95.0-stable`.
    let is_library = suffixes().any(|suffix| suffix == b"so");
    (is_library || file.is_executable).then_some(BINARIES)
}

pub fn name(number: u32) -> &'static str {
    TYPES[number as usize].names[0]
}

pub fn type_names() -> Vec<&'static str> {
    (0..COUNT).map(name).chain([OTHER]).collect()
}

/// `None` if there is no such type, and else what [`type_of`] gives for it.
pub fn type_named(name: &str) -> Option<Option<u32>> {
    let name = name.to_ascii_lowercase();
    if name == OTHER {
        return Some(None);
    }
    let number = TYPES
        .iter()
        .position(|known| known.names.contains(&&*name))?;
    Some(Some(number as u32))
}

/// An extension in lower case, as one number. `None` if it is too long for that.
fn key(extension: &[u8]) -> Option<u64> {
    let append = |key: u64, byte: &u8| key << 8 | u64::from(byte.to_ascii_lowercase());
    (extension.len() <= size_of::<u64>()).then(|| extension.iter().fold(0, append))
}

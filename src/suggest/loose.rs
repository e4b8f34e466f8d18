//! The kinds of file that people keep for their own sake, and the names that they give to copies.

use memchr::memrchr;

/// Photos, videos, music, documents, archives and installers.
#[rustfmt::skip]
const EXTENSIONS: &[&str] = &[
    "3gp", "7z", "aac", "aiff", "apk", "arw", "avi", "avif", "azw3", "bmp", "bz2", "cbr", "cbz",
    "cr2", "cr3", "csv", "deb", "djvu", "dmg", "dng", "doc", "docx", "epub", "flac", "flv", "gif",
    "gpx", "gz", "heic", "heif", "ics", "iso", "jpeg", "jpg", "jxl", "m2ts", "m4a", "m4b", "m4v",
    "mkv", "mobi", "mov", "mp3", "mp4", "mpeg", "mpg", "msi", "mts", "nef", "odg", "odp", "ods",
    "odt", "ogg", "ogv", "opus", "orf", "pdf", "pef", "png", "ppt", "pptx", "psd", "raf", "rar",
    "raw", "rpm", "rtf", "rw2", "tar", "tgz", "tif", "tiff", "txt", "vcf", "wav", "webm", "webp",
    "wma", "wmv", "xcf", "xls", "xlsx", "xz", "zip", "zst",
];

/// What file managers and cameras leave in any directory.
const LITTER: &[&str] = &[
    ".DS_Store",
    ".directory",
    ".localized",
    ".nomedia",
    "Thumbs.db",
    "desktop.ini",
];

/// Players and other programs look for files with these names, whatever their ending.
const FOUND_BY_NAME: &[&str] = &[
    "albumart", "backdrop", "banner", "cover", "fanart", "folder", "front", "poster", "thumb",
];

/// The words in the names of copies and backups, as in `report - Copy.pdf` or `old photos`.
const WORDS_OF_COPIES: &[&str] = &["backup", "backups", "bak", "copies", "copy", "old"];

/// The words in the names of directories that are not meant to last.
#[rustfmt::skip]
const WORDS_OF_SCRAP: &[&str] = &[
    "delete", "deleted", "junk", "recup", "recycle", "recycler", "scratch", "temp", "tmp", "trash",
];

#[rustfmt::skip]
const WORDS_OF_VOLUMES: &[&str] = &[
    "diff", "differential", "full", "inc", "incr", "incremental", "level", "part", "vol",
];

/// What programs and editors leave behind, apart from logs.
#[rustfmt::skip]
const EXTENSIONS_OF_SCRAP: &[&str] = &[
    "bak", "crdownload", "dmp", "o", "old", "orig", "part", "pyc", "swp", "temp", "tmp",
];

pub fn is_scrap_kind(name: &[u8]) -> bool {
    is_litter(name)
        || name.ends_with(b"~")
        || is_among(split_extension(name).1, EXTENSIONS_OF_SCRAP)
}

/// Also one that has been rotated, as in `app.log.2.gz`.
pub fn is_log(name: &[u8]) -> bool {
    let mut endings = name.split(|byte| b".-".contains(byte)).skip(1);
    endings.any(|ending| ending.eq_ignore_ascii_case(b"log"))
}

/// Whether the stem ends in a number padded with zeros, as in `redo01.log` and `000003.log`.
/// Logs for people have a date there, or a plain number.
pub fn has_serial_number(name: &[u8]) -> bool {
    let stem = split_extension(name).0;
    let digits = stem.iter().rev().take_while(|byte| byte.is_ascii_digit());
    let (start, number) = stem.split_at(stem.len() - digits.count());
    let is_padded = number.len() > 1 && number[0] == b'0';
    // As the `05` in `app-2024-01-05.log`.
    let may_end_date =
        number.len() <= 2 && start.last().is_some_and(|byte| !byte.is_ascii_alphabetic());
    is_padded && !may_end_date
}

/// Whether it is named as a file that people keep for its own sake, such as a photo or a document.
pub fn is_loose_kind(name: &[u8]) -> bool {
    has_loose_extension(name) && !is_compressed_data(name)
}

/// As in `orders.bson.gz` and `barcodes.tsv.gz`, which programs read together with their neighbours.
fn is_compressed_data(name: &[u8]) -> bool {
    let inner = uncompressed(name);
    let has_kind = split_extension(inner).1.iter().any(u8::is_ascii_alphabetic);
    inner != name && has_kind && !is_archive(name) && !is_log(name)
}

fn has_loose_extension(name: &[u8]) -> bool {
    let (stem, extension) = split_extension(name);
    let lowercase = || extension.iter().map(u8::to_ascii_lowercase);
    let is_known = EXTENSIONS.binary_search_by(|known| known.bytes().cmp(lowercase()));
    is_known.is_ok() && !stem.is_empty() && !stem.starts_with(b".")
}

pub fn is_archive(name: &[u8]) -> bool {
    let extension = split_extension(uncompressed(name)).1;
    is_among(extension, &["7z", "rar", "tar", "tgz", "zip"])
}

/// As in `photos.part1.rar`, and in `home-full.tar`, which later backups build on.
pub fn is_named_as_volume(name: &[u8]) -> bool {
    has_word(name, WORDS_OF_VOLUMES)
}

/// `a.tar` for `a.tar.gz`.
pub fn uncompressed(name: &[u8]) -> &[u8] {
    match split_extension(name) {
        (stem, b"gz" | b"bz2" | b"xz" | b"zst") => stem,
        _ => name,
    }
}

pub fn is_litter(name: &[u8]) -> bool {
    name.starts_with(b"._") || is_among(name, LITTER)
}

pub fn is_found_by_name(name: &[u8]) -> bool {
    is_among(split_extension(name).0, FOUND_BY_NAME)
}

pub fn is_named_as_copy(name: &[u8]) -> bool {
    has_word(name, WORDS_OF_COPIES) || without_number(name).is_some()
}

pub fn is_named_as_scrap(name: &[u8]) -> bool {
    has_word(name, WORDS_OF_SCRAP)
}

fn has_word(name: &[u8], wanted: &[&str]) -> bool {
    let mut words = name.split(|byte| !byte.is_ascii_alphabetic());
    words.any(|word| is_among(word, wanted))
}

/// `a.tar.gz` for `a (1).tar.gz` or `a(1).tar.gz`, as browsers name a second download.
pub fn without_number(name: &[u8]) -> Option<Vec<u8>> {
    let open = memrchr(b'(', name)?;
    let digits = name[open + 1..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    let digits = Some(digits.count()).filter(|digits| (1..=2).contains(digits))?;
    let after = name[open + 1 + digits..].strip_prefix(b")")?;
    Some([name[..open].trim_ascii_end(), after].concat())
}

/// What comes before and after the last dot.
pub fn split_extension(name: &[u8]) -> (&[u8], &[u8]) {
    match memrchr(b'.', name) {
        Some(dot) => (&name[..dot], &name[dot + 1..]),
        None => (name, b""),
    }
}

/// In any case.
pub fn is_among(name: &[u8], names: &[&str]) -> bool {
    names
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_extension_is_found_in_any_case() {
        for extension in EXTENSIONS {
            let name = format!("a.{}", extension.to_uppercase());
            assert!(is_loose_kind(name.as_bytes()), "{name}");
        }
        for name in ["jpg", ".jpg", ".hidden.jpg", "a.so", "a.jpg.part"] {
            assert!(!is_loose_kind(name.as_bytes()), "{name}");
        }
    }

    #[test]
    fn a_compressed_archive_is_loose_and_compressed_data_is_not() {
        for name in ["a.tar.gz", "a-1.2.tar.zst", "syslog.2.gz"] {
            assert!(is_loose_kind(name.as_bytes()), "{name}");
        }
        for name in ["orders.bson.gz", "barcodes.tsv.gz", "edges.csv.xz"] {
            assert!(!is_loose_kind(name.as_bytes()), "{name}");
        }
    }
}

//! Refuses values that make no sense beside other flags.

use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use super::args::{Args, View};
use crate::text::has_extension;

/// The error says why the first such value is refused.
pub fn values(args: &Args) -> Result<(), &'static str> {
    let draws_map_alone = args.svg.is_some() || args.regions.is_some();
    if args.export.is_some() && !is_one_dir(&args.paths) {
        Err("a snapshot holds one directory, so --export takes one as PATH")
    } else if args.compare.is_some() && !is_one_dir(&args.paths) {
        Err(
            "a snapshot holds one directory, so --compare takes one as PATH, or another snapshot \
                with -f",
        )
    } else if readers_of_stdin(args) > 1 {
        Err("two flags cannot both read stdin")
    } else if args.view == Some(View::List) && draws_map_alone {
        Err("--view list has no map for --svg or --regions")
    } else if is_same_file(&args.svg, &args.import) || is_same_file(&args.svg, &args.compare) {
        Err("--svg would replace the snapshot that is read")
    } else if ends_in(&args.export, &["xz", "bz2", "lz4", "zip"]) {
        Err("--export compresses only to .gz and .zst")
    } else if ends_in(&args.svg, &["png", "jpg", "pdf", "gz", "svgz"]) {
        Err("--svg writes plain SVG, whatever the file's name")
    } else {
        Ok(())
    }
}

/// A PATH that does not exist is left to the scan, which says so. This asks the file system, which
/// may hang.
fn is_one_dir(paths: &[PathBuf]) -> bool {
    matches!(paths, [path] if path.is_dir() || !path.exists())
}

fn readers_of_stdin(args: &Args) -> usize {
    let single = [&args.import, &args.compare, &args.config]
        .into_iter()
        .flatten();
    let files = single.chain(&args.exclude_from);
    files.filter(|file| *file == Path::new("-")).count()
}

fn is_same_file(first: &Option<PathBuf>, second: &Option<PathBuf>) -> bool {
    let inode = |file: &Option<PathBuf>| {
        let found = fs::metadata(file.as_ref()?).ok()?;
        Some((found.dev(), found.ino()))
    };
    inode(first).is_some_and(|first| inode(second) == Some(first))
}

fn ends_in(file: &Option<PathBuf>, extensions: &[&str]) -> bool {
    file.as_ref()
        .is_some_and(|file| has_extension(file, extensions))
}

//! Refuses values that make no sense beside other flags.

use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use super::{LONGEST_SIDE, Report, Space, View, args::Args};

pub fn values(args: &Args) -> Result<(), String> {
    // Asked only where it matters, since the mount of a PATH may hang.
    let is_one_dir = || matches!(&args.paths[..], [path] if path.is_dir() || !path.exists());
    let is_stdin = |file: &&PathBuf| *file == Path::new("-");
    let readers = [&args.import, &args.compare, &args.config]
        .into_iter()
        .flatten()
        .chain(&args.exclude_from);
    let identity = |file: &Option<PathBuf>| {
        fs::metadata(file.as_ref()?)
            .ok()
            .map(|found| (found.dev(), found.ino()))
    };
    let is_input = identity(&args.svg).is_some_and(|svg| {
        [&args.import, &args.compare]
            .map(identity)
            .contains(&Some(svg))
    });
    let ends_in = |file: &Option<PathBuf>, extensions: &[&str]| {
        file.as_deref()
            .and_then(Path::extension)
            .is_some_and(|own| extensions.iter().any(|other| own == *other))
    };
    let refusals = [
        (
            args.export.is_some() && !is_one_dir(),
            "a snapshot holds one directory, so --export takes one as PATH",
        ),
        (
            args.compare.is_some() && !is_one_dir(),
            "a snapshot holds one directory, so --compare takes one as PATH, or another snapshot with -f",
        ),
        (
            readers.filter(is_stdin).count() > 1,
            "two flags cannot both read stdin",
        ),
        (
            args.view == Some(View::List) && (args.svg.is_some() || args.regions.is_some()),
            "--view list has no map for --svg or --regions",
        ),
        (is_input, "--svg would replace the snapshot that is read"),
        (
            ends_in(&args.export, &["xz", "bz2", "lz4", "zip"]),
            "--export compresses only to .gz and .zst",
        ),
        (
            ends_in(&args.svg, &["png", "jpg", "pdf", "gz", "svgz"]),
            "--svg writes plain SVG, whatever the file's name",
        ),
    ];
    refusals
        .into_iter()
        .find(|(applies, _)| *applies)
        .map_or(Ok(()), |(_, why)| Err(why.into()))
}

pub fn canvas(canvas: Option<[u16; 2]>, report: Option<&Report>) -> Result<(), String> {
    let Some([width, height]) = canvas else {
        return Ok(());
    };
    Err(match report {
        Some(Report::Print | Report::Regions(Space::Grid)) if width.max(height) > LONGEST_SIDE => {
            format!(
                "--canvas {width}x{height} is too large: a side has at most {LONGEST_SIDE} cells"
            )
        }
        Some(Report::Print | Report::Regions(_) | Report::Svg(_)) => return Ok(()),
        _ => "--canvas sizes the map of --print, --svg or --regions; give one of them".into(),
    })
}

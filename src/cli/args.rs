//! The flags.

#![allow(
    rustdoc::invalid_html_tags,
    reason = "these comments are the text of --help"
)]

use std::path::PathBuf;

use clap::{
    ArgAction, Parser, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::compat::Compat;
use crate::{
    layout::Algorithm,
    query::classes::By,
    style::{ColorBy, Theme},
};

#[derive(Clone, Debug, Parser)]
#[command(
    version,
    args_override_self = true,
    disable_help_flag = true,
    disable_version_flag = true
)]
pub struct Args {
    /// The directories to map; several sit under one root
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Lengths of files and symlinks instead of space on disk
    #[arg(short = 'A', long, help_heading = "Counting")]
    pub apparent_size: bool,
    /// Number of entries instead of bytes
    #[arg(long, help_heading = "Counting")]
    pub inodes: bool,
    /// Stay on the file system of PATH
    #[arg(short = 'x', long, help_heading = "Counting")]
    pub one_file_system: bool,
    /// Count a hard-linked file at every link
    #[arg(short = 'l', long, help_heading = "Counting")]
    pub count_links: bool,
    /// Follow symlinks; implies --read-only
    #[arg(short = 'L', long, help_heading = "Counting")]
    pub dereference: bool,
    /// Leave out paths that match, as du does
    #[arg(long, value_name = "GLOB", help_heading = "Counting")]
    pub exclude: Vec<String>,
    /// Leave out paths that match a line of FILE
    #[arg(short = 'X', long, value_name = "FILE", help_heading = "Counting")]
    pub exclude_from: Vec<PathBuf>,
    /// Leave out directories with a valid CACHEDIR.TAG
    #[arg(long, help_heading = "Counting")]
    pub exclude_caches: bool,
    /// Enter procfs, sysfs and their kind
    #[arg(long, help_heading = "Counting")]
    pub include_kernfs: bool,
    /// Count only the files that match, as in '*.log size>10M age>1y owner:root type:video'
    #[arg(long, value_name = "QUERY", help_heading = "Counting")]
    pub filter: Option<String>,
    /// On btrfs and XFS, count shared blocks once; as root, compressed data as it is stored
    #[arg(long, help_heading = "Counting")]
    pub physical: bool,
    /// Read ext4's own tables instead of asking for each file; needs root, or the group disk
    #[arg(long, help_heading = "Counting")]
    pub direct: bool,
    /// Scan threads [default: one for each core, and more while the disk is slow]
    #[arg(short, long, value_name = "N", help_heading = "Counting")]
    #[arg(value_parser = threads, allow_hyphen_values = true)]
    pub threads: Option<u16>,

    /// How the map is divided [default: orthoconvex]
    #[arg(long, help_heading = "Map", value_parser = layouts())]
    pub layout: Option<Algorithm>,
    /// Most levels of directories shown; with -s, a line for each directory down to that depth
    #[arg(short, long, value_name = "N", help_heading = "Map")]
    pub depth: Option<usize>,
    /// The map with the list where there is room, or one of them [default: both]
    #[arg(long, help_heading = "Map")]
    pub view: Option<View>,
    /// How the interface draws the map; off draws it in cells [default: auto]
    #[arg(long, value_name = "HOW", help_heading = "Map")]
    pub graphics: Option<GraphicsChoice>,
    /// What the colours stand for [default: folder]
    #[arg(long, value_name = "WHAT", help_heading = "Map")]
    pub color_by: Option<ColorBy>,
    /// When to use colour; auto honours NO_COLOR [default: auto]
    #[arg(long, value_name = "WHEN", help_heading = "Map")]
    pub color: Option<When>,
    /// The map's colours [default: dark or light, as the terminal's background]
    #[arg(long, value_name = "NAME", help_heading = "Map")]
    pub theme: Option<Theme>,
    /// Draw with ASCII only, as in a locale that is not UTF-8
    #[arg(long, help_heading = "Map")]
    pub ascii: bool,
    /// Sizes in powers of 1000 instead of KiB and MiB
    #[arg(long, help_heading = "Map")]
    pub si: bool,
    /// Sizes as plain numbers
    #[arg(long, help_heading = "Map")]
    pub bytes: bool,

    /// Print the map and the largest entries; the default when stdout is no terminal
    #[arg(short, long, help_heading = "Reports")]
    pub print: bool,
    /// Print SIZE<tab>PATH for each PATH
    #[arg(short, long, help_heading = "Reports")]
    pub summarize: bool,
    /// Print SIZE<tab>PATH for the N largest files
    #[arg(long, value_name = "N", help_heading = "Reports")]
    pub top: Option<usize>,
    /// Print SIZE<tab>PATH for files with the same content, in sets, the most wasteful first
    #[arg(long, help_heading = "Reports")]
    pub duplicates: bool,
    /// Print SIZE<tab>PATH for the build output and caches that are safe to delete
    #[arg(long, help_heading = "Reports")]
    pub rebuildable: bool,
    /// Print SIZE<tab>CLASS for each owner, file type or age, the largest first
    #[arg(long, value_name = "WHAT", help_heading = "Reports")]
    pub by: Option<By>,
    /// Print SIZE<tab>CAUSE for the used space on PATH's file system that a scan cannot see
    #[arg(long, help_heading = "Reports")]
    pub missing: bool,
    /// Sizes as du -h writes them, which sort -h orders; -h without such a report prints this help
    #[arg(short, long, help_heading = "Reports")]
    pub human_readable: bool,
    /// One JSON object for each line of -s, --top, --duplicates, --rebuildable, --by or --missing
    #[arg(long, help_heading = "Reports")]
    pub json: bool,
    /// End those lines with NUL, and leave their names unescaped, for xargs -0
    #[arg(long, help_heading = "Reports")]
    pub null: bool,
    /// Save the map as a picture; - is stdout
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    pub svg: Option<PathBuf>,
    /// Print the map's geometry as JSON
    #[arg(long, value_name = "SPACE", help_heading = "Reports")]
    pub regions: Option<RegionSpace>,
    /// Size of a report's map, in cells, or in units for --svg and --regions plane
    #[arg(long, value_name = "WxH", help_heading = "Reports", value_parser = canvas)]
    pub canvas: Option<[u16; 2]>,

    /// Save the scan as ncdu's JSON and exit; - is stdout; .gz and .zst compress
    #[arg(short = 'o', long, value_name = "FILE", help_heading = "Snapshots")]
    pub export: Option<PathBuf>,
    /// Use a snapshot of orthodu, ncdu or gdu instead of scanning; - is stdin
    #[arg(short = 'f', long, value_name = "FILE", help_heading = "Snapshots")]
    pub import: Option<PathBuf>,
    /// Show what changed since the snapshot OLD
    #[arg(long, value_name = "OLD", help_heading = "Snapshots")]
    pub compare: Option<PathBuf>,

    /// Keep scanning, and map what has grown since the start
    #[arg(long)]
    pub watch: bool,
    /// Nothing can be removed, opened, run or saved
    #[arg(short, long)]
    pub read_only: bool,
    /// Leave the mouse to the terminal
    #[arg(long)]
    pub no_mouse: bool,
    /// Read this file instead of ~/.config/orthodu/config.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Read no config file
    #[arg(long)]
    pub no_config: bool,
    /// Print completions for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<clap_complete::Shell>,
    /// Print the manual page
    #[arg(long, exclusive = true)]
    pub man: bool,
    /// Print this help
    #[arg(long, action = ArgAction::HelpShort)]
    help: (),
    /// Print the version
    #[arg(short = 'V', short_alias = 'v', long, action = ArgAction::Version)]
    version: (),
    #[command(flatten)]
    pub compat: Compat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum View {
    #[default]
    Both,
    Map,
    List,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum GraphicsChoice {
    #[default]
    Auto,
    Kitty,
    Sixel,
    Off,
}

/// When to use colour. The aliases are ncdu's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum When {
    #[default]
    #[value(aliases = ["dark", "dark-bg"])]
    Auto,
    Always,
    #[value(alias = "off")]
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum RegionSpace {
    Grid,
    Plane,
}

/// By hand, to keep clap out of the public API.
fn layouts() -> impl TypedValueParser<Value = Algorithm> {
    let named = |name: String| {
        Algorithm::ALL
            .into_iter()
            .find(|&layout| layout.name().eq_ignore_ascii_case(&name))
            .unwrap_or_default()
    };
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::name)).map(named)
}

/// du's `-t` is a threshold, so a wrong value is likely to be meant as a size.
fn threads(text: &str) -> Result<u16, &'static str> {
    let count = text.parse().ok().filter(|count| (1..=256).contains(count));
    count.ok_or("expected 1 to 256 threads; for du's threshold, use --filter 'size>1M'")
}

fn canvas(text: &str) -> Result<[u16; 2], String> {
    let side = |text: &str| text.parse().ok().filter(|&side| side > 0);
    let sides = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| {
        format!(
            "expected a width and a height from 1 to {}, such as 80x21",
            u16::MAX
        )
    })
}

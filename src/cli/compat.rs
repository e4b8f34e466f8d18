//! The flags of ncdu and du that orthodu has no need of, but that people type. None of them shows
//! in the help.

use clap::{Arg, ArgAction, Args, Command};

use super::sorting::Sorting;

/// The flags of du and ncdu that have an effect.
#[derive(Clone, Debug, Args)]
pub struct Compat {
    /// Show no progress
    #[arg(short = '0', hide = true, overrides_with = "progress")]
    pub no_progress: bool,
    #[arg(short = '1', short_alias = '2', hide = true)]
    progress: bool,
    /// Follow a scan every two seconds only
    #[arg(short = 'q', long, hide = true, overrides_with = "fast_ui_updates")]
    pub slow_ui_updates: bool,
    #[arg(long, hide = true)]
    fast_ui_updates: bool,
    /// With --export, compress as ncdu 2 does; with --summarize, add a total as du does
    #[arg(short = 'c', hide = true)]
    pub compress_or_total: bool,
    #[arg(long, hide = true, overrides_with = "no_compress")]
    pub compress: bool,
    #[arg(long, hide = true)]
    no_compress: bool,
    #[arg(long, hide = true)]
    pub total: bool,
    /// As -s -d N
    #[arg(long, hide = true, value_name = "N")]
    pub max_depth: Option<usize>,
    #[arg(long, hide = true, overrides_with = "enable_delete")]
    pub disable_delete: bool,
    #[arg(long, hide = true)]
    pub enable_delete: bool,
    #[arg(long, hide = true, overrides_with = "enable_shell")]
    pub disable_shell: bool,
    #[arg(long, hide = true)]
    pub enable_shell: bool,
    #[arg(long, hide = true, overrides_with = "enable_refresh")]
    pub disable_refresh: bool,
    #[arg(long, hide = true)]
    pub enable_refresh: bool,
    #[arg(long, hide = true, overrides_with = "no_confirm_quit")]
    pub confirm_quit: bool,
    #[arg(long, hide = true)]
    no_confirm_quit: bool,
    #[arg(long, hide = true, value_name = "COLUMN", value_parser = Sorting::of_ncdu_column)]
    pub sort: Option<Sorting>,
}

/// Flags of orthodu, each with ncdu's or du's name for it.
const ALIASES: [(&str, &str); 6] = [
    ("no-one-file-system", "cross-file-system"),
    ("no-exclude-caches", "include-caches"),
    ("no-include-kernfs", "exclude-kernfs"),
    ("no-dereference", "no-follow-symlinks"),
    ("no-apparent-size", "disk-usage"),
    ("no_config", "ignore-config"),
];

/// They ask for what orthodu does anyway.
const WITHOUT_EFFECT: [&str; 13] = [
    "-P",
    "-e",
    "--extended",
    "--exclude-firmlinks",
    "--follow-firmlinks",
    "--show-hidden",
    "--show-itemcount",
    "--show-mtime",
    "--show-graph",
    "--show-percent",
    "--no-group-directories-first",
    "--confirm-delete",
    "--disable-natsort",
];

/// Each with what to use instead. A `=` marks those that take a value.
const REFUSED: &[(&[&str], &str)] = &[
    (
        &["--no-confirm-delete"],
        "orthodu always asks; mark many entries with Space or A, and it asks once",
    ),
    (
        &["--delete-command="],
        "orthodu runs no command on entries; t in the remove dialog moves them to the trash",
    ),
    (
        &["--follow-symlinks"],
        "use -L, which also follows symlinks to directories",
    ),
    (
        &["--no-extended"],
        "owners and times are always recorded; leave it out",
    ),
    (
        &["--hide-hidden"],
        "use --exclude '.*', which leaves hidden entries out of the totals too",
    ),
    (
        &[
            "--hide-itemcount",
            "--hide-mtime",
            "--hide-graph",
            "--hide-percent",
            "--graph-style=",
            "--shared-column=",
        ],
        "the columns follow the terminal's width; use --view map to show none",
    ),
    (
        &["--group-directories-first", "--enable-natsort"],
        "lists have no such order; use --sort name",
    ),
    (
        &["-O=", "--export-block-size=", "--compress-level="],
        "use -o FILE.zst, which ncdu 2 reads too",
    ),
    (
        &["-a", "--all"],
        "use --top N for the largest files, or -s -d N for directories",
    ),
    (&["-b"], "use -A --bytes"),
    (
        &["--files0-from="],
        "give the paths as arguments, as in xargs -0 orthodu -s <FILE",
    ),
    (
        &["-H", "-D", "--dereference-args"],
        "put a slash after a PATH that is a symlink, or use -L to follow all",
    ),
    (
        &["-k", "-m", "-B=", "--block-size="],
        "use --bytes for plain numbers, or -h for du's units",
    ),
    (
        &["-S", "--separate-dirs"],
        "use -s -d N, in which a directory counts all that is in it",
    ),
    (
        &["--time", "--time-style=", "--threshold="],
        "use --filter 'age>1y' or 'size>1G' to choose files, or --view list to see ages",
    ),
];

/// To be called once the negations have been added.
pub fn with_compat_flags(mut command: Command) -> Command {
    for (id, alias) in ALIASES {
        command = command.mut_arg(id, |arg| arg.alias(alias));
    }
    let refused = REFUSED.iter().flat_map(|(flags, _)| flags.iter().copied());
    command.args(WITHOUT_EFFECT.into_iter().chain(refused).map(hidden_flag))
}

/// Why a flag that was given is refused, if one is.
pub fn refusal(is_given: impl Fn(&str) -> bool) -> Option<String> {
    REFUSED.iter().find_map(|(flags, instead)| {
        let flag = flags.iter().find(|flag| is_given(flag))?;
        Some(format!(
            "{} is not supported: {instead}",
            flag.trim_end_matches('=')
        ))
    })
}

/// The argument for a flag of the tables above. Its id is the flag as written there, with any `=`.
fn hidden_flag(flag: &'static str) -> Arg {
    let action = if flag.ends_with('=') {
        ArgAction::Set
    } else {
        ArgAction::SetTrue
    };
    let arg = Arg::new(flag).hide(true).action(action);
    let name = flag.trim_end_matches('=');
    match name.strip_prefix("--") {
        Some(long) => arg.long(long),
        None => arg.short(name.chars().last()),
    }
}

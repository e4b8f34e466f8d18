//! Turns the command line and the environment into one checked value.

mod args;
mod check;
mod config;
mod conflicts;
mod environment;
pub mod keys;
mod text_file;

use std::{
    env,
    ffi::OsString,
    io::{self, IsTerminal, Write},
    num::NonZero,
    path::{Path, PathBuf},
    sync::Arc,
};

use args::Args;
pub use args::{Space, View};
use clap::{Arg, ColorChoice, CommandFactory, FromArgMatches, parser::ValueSource};
use config::Config;
use environment::Environment;

use crate::{
    failure::Failure,
    layout::Algorithm,
    look::{ColorBy, Look},
    query::{Query, classes::By},
    scan,
    text::{Charset, Units, escape},
    tree::{Facet, Measure},
};

/// More cells than this on a side would cost gigabytes.
pub const LONGEST_SIDE: u16 = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Report {
    Print,
    Summary,
    Top(usize),
    Duplicates,
    By(By),
    Missing,
    Regions(Space),
    Svg(PathBuf),
    Export(PathBuf),
}

impl Report {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Report::Svg(file) | Report::Export(file) => Some(file),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub paths: Vec<PathBuf>,
    pub scan: scan::Options,
    /// A snapshot to use instead of the PATHs.
    pub import: Option<PathBuf>,
    pub compare: Option<PathBuf>,
    /// `None` for the interface.
    pub report: Option<Report>,
    pub measure: Measure,
    pub filter: Option<Arc<Query>>,
    pub watch: bool,
    pub layout: Algorithm,
    /// The most levels of directories to show, if the user has set a limit.
    pub depth: Option<usize>,
    pub view: View,
    pub color_by: ColorBy,
    pub look: Look,
    /// Whether stdout may hold escape sequences.
    pub styled: bool,
    pub canvas: Option<[u16; 2]>,
    pub read_only: bool,
    /// The trash in the home directory.
    pub trash: Option<PathBuf>,
    pub mouse: bool,
    /// Where the user's programs keep their caches.
    pub cache_dirs: Vec<PathBuf>,
    pub keymap: keys::Keymap,
}

impl Settings {
    /// `None` if the command line asked for a text about the program, which has been printed.
    pub fn from_command_line() -> Result<Option<Settings>, Failure> {
        let command = config::with_negations(Args::command());
        let parse = |flags: Vec<String>| {
            let words = env::args_os()
                .take(1)
                .chain(flags.into_iter().map(OsString::from))
                .chain(env::args_os().skip(1));
            let matches = command.clone().get_matches_from(words);
            (
                Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()),
                matches,
            )
        };
        let (args, matches) = parse(Vec::new());
        if args.man || args.completions.is_some() {
            return describe(args.completions)
                .map(|()| None)
                .map_err(Failure::Output);
        }
        let is_given = |arg: &&Arg| {
            matches.value_source(arg.get_id().as_str()) == Some(ValueSource::CommandLine)
        };
        let given: Vec<_> = command
            .get_arguments()
            .filter(is_given)
            .map(|arg| arg.get_long().unwrap_or("PATH"))
            .collect();
        if let Some(refusal) = given
            .iter()
            .find_map(|flag| conflicts::refusal(flag, &given))
        {
            return Err(Failure::Usage(refusal));
        }
        check::values(&args).map_err(Failure::Usage)?;
        let config = if args.no_config {
            Config::default()
        } else {
            Config::read(args.config.as_deref(), &command, &given)?
        };
        let variable =
            |name: &str| env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        let settings = Settings::new(
            parse(config.flags).0,
            &args,
            &Environment {
                variable,
                stdout_is_terminal: io::stdout().is_terminal(),
            },
        )?;
        Ok(Some(Settings {
            keymap: config.keymap,
            ..settings
        }))
    }

    /// `args` has the flags of the config file too, and `typed` only those of the command line.
    fn new(
        args: Args,
        typed: &Args,
        environment: &Environment<impl Fn(&str) -> Option<String>>,
    ) -> Result<Settings, Failure> {
        let exclude = patterns(&args, typed)?;
        let report = (args.regions.map(Report::Regions))
            .or(args.svg.map(Report::Svg))
            .or(args.export.map(Report::Export))
            .or(args.top.map(Report::Top))
            .or(args.duplicates.then_some(Report::Duplicates))
            .or(args.by.map(Report::By))
            .or(args.missing.then_some(Report::Missing))
            .or(args.summarize.then_some(Report::Summary))
            .or((args.print || !environment.has_screen()).then_some(Report::Print));
        check::canvas(args.canvas, report.as_ref()).map_err(Failure::Usage)?;
        if args.watch && report.is_some() {
            return Err(Failure::Usage("--watch needs a terminal".into()));
        }
        let measure = match (args.apparent_size, args.inodes) {
            (true, _) => Measure::Apparent,
            (_, true) => Measure::Items,
            _ => Measure::Disk,
        };
        let filter = Query::for_filter(args.filter.as_deref().unwrap_or_default(), measure)
            .map_err(|mistake| Failure::Usage(format!("cannot filter by {mistake}")))?;
        let color = args.color.unwrap_or_default();
        Ok(Settings {
            paths: args.paths,
            scan: scan::Options {
                one_file_system: args.one_file_system,
                count_links: args.count_links,
                dereference: args.dereference,
                exclude,
                exclude_caches: args.exclude_caches,
                include_kernfs: args.include_kernfs,
                follow_paths: report != Some(Report::Summary) || args.compare.is_some(),
                threads: args.threads.map(usize::from),
            },
            report,
            measure,
            filter,
            watch: args.watch,
            layout: args.layout.unwrap_or_default(),
            depth: args.depth.map(NonZero::get),
            view: args.view.unwrap_or_default(),
            look: Look {
                facet: Facet::Current,
                theme: args.theme.unwrap_or_default(),
                colors: environment.colors(color),
                charset: if args.ascii {
                    Charset::Ascii
                } else {
                    environment.charset()
                },
                units: match (args.si, args.bytes) {
                    (true, _) => Units::Si,
                    (_, true) => Units::Plain,
                    _ => Units::Binary,
                },
            },
            styled: color == ColorChoice::Always
                || color == ColorChoice::Auto && environment.has_screen(),
            canvas: args.canvas,
            read_only: args.read_only || args.dereference || args.import.is_some(),
            import: args.import,
            compare: args.compare,
            trash: environment::xdg_dir("XDG_DATA_HOME", ".local/share")
                .map(|data| data.join("Trash")),
            color_by: args.color_by.unwrap_or_default(),
            keymap: keys::Keymap::default(),
            mouse: !args.no_mouse,
            cache_dirs: environment::cache_dirs(),
        })
    }

    #[cfg(test)]
    pub fn for_test(flags: &str) -> Settings {
        let variable = |name: &str| {
            Some(
                if name == "NO_COLOR" {
                    ""
                } else {
                    "xterm-direct.UTF-8"
                }
                .to_owned(),
            )
        };
        let args = <Args as clap::Parser>::parse_from(
            ["orthodu"].into_iter().chain(flags.split_whitespace()),
        );
        Settings {
            trash: None,
            cache_dirs: Vec::new(),
            ..Settings::new(
                args.clone(),
                &args,
                &Environment {
                    variable,
                    stdout_is_terminal: true,
                },
            )
            .unwrap()
        }
    }
}

fn patterns(args: &Args, typed: &Args) -> Result<scan::Patterns, Failure> {
    let mut patterns = Vec::new();
    for text in &args.exclude {
        patterns.push(scan::Pattern::new(
            text.clone(),
            typed.exclude.contains(text),
        ));
    }
    for file in &args.exclude_from {
        let text = text_file::read(file).map_err(|error| Failure::Read(file.clone(), error))?;
        // du also ignores blanks at the end of a line.
        for line in text
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
        {
            patterns.push(scan::Pattern::new(
                line.to_owned(),
                typed.exclude_from.contains(file),
            ));
        }
    }
    scan::Patterns::new(patterns).map_err(|error| {
        Failure::Usage(format!(
            "cannot exclude: {}",
            escape(error.to_string().as_bytes())
        ))
    })
}

/// Prints the completions for a shell, or else the manual.
fn describe(shell: Option<clap_complete::Shell>) -> io::Result<()> {
    let mut text = Vec::new();
    match shell {
        Some(shell) => clap_complete::generate(shell, &mut Args::command(), "orthodu", &mut text),
        None => clap_mangen::Man::new(Args::command()).render(&mut text)?,
    }
    io::stdout().write_all(&text)
}

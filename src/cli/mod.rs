//! Turns the command line and the environment into one checked value.

mod args;
mod environment;

use std::{
    io::{self, IsTerminal},
    num::NonZero,
    path::PathBuf,
};

use args::Args;
pub use args::{Space, View};
use clap::{ColorChoice, Parser};
use environment::Environment;

use crate::{
    failure::Failure,
    map::paint::Look,
    scan,
    text::{Charset, Units},
    tree::Measure,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Print,
    Summary,
    Regions(Space),
}

#[derive(Debug)]
pub struct Settings {
    pub paths: Vec<PathBuf>,
    pub scan: scan::Options,
    /// `None` for the interface.
    pub report: Option<Report>,
    pub measure: Measure,
    pub depth: usize,
    pub view: View,
    pub look: Look,
    /// Whether stdout may hold escape sequences.
    pub styled: bool,
    pub canvas: Option<[u16; 2]>,
    pub read_only: bool,
    pub mouse: bool,
}

impl Settings {
    pub fn from_command_line() -> Result<Settings, Failure> {
        let variable = |name: &str| std::env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        Settings::new(Args::parse(), &Environment { variable, stdout_is_terminal: io::stdout().is_terminal() })
    }

    fn new(args: Args, environment: &Environment<impl Fn(&str) -> Option<String>>) -> Result<Settings, Failure> {
        let report = match args.regions {
            Some(space) => Some(Report::Regions(space)),
            None if args.summarize => Some(Report::Summary),
            None => (args.print || !environment.has_screen()).then_some(Report::Print),
        };
        if args.canvas.is_some() && matches!(report, None | Some(Report::Summary)) {
            return Err(Failure::Usage("--canvas sizes the map of --print or --regions; give one of them".into()));
        }
        let color = args.color.unwrap_or_default();
        Ok(Settings {
            paths: vec![args.path],
            scan: scan::Options {
                one_file_system: args.one_file_system,
                follow_paths: report != Some(Report::Summary),
                threads: args.threads.map(usize::from),
            },
            report,
            measure: match (args.apparent_size, args.inodes) {
                (true, _) => Measure::Apparent,
                (_, true) => Measure::Items,
                _ => Measure::Disk,
            },
            depth: args.depth.map_or(usize::MAX, NonZero::get),
            view: args.view.unwrap_or_default(),
            look: Look {
                colors: environment.colors(color),
                charset: if args.ascii { Charset::Ascii } else { environment.charset() },
                units: match (args.si, args.bytes) {
                    (true, _) => Units::Si,
                    (_, true) => Units::Plain,
                    _ => Units::Binary,
                },
            },
            styled: color == ColorChoice::Always || color == ColorChoice::Auto && environment.has_screen(),
            canvas: args.canvas,
            read_only: args.read_only,
            mouse: !args.no_mouse,
        })
    }

    #[cfg(test)]
    pub fn for_test(flags: &str) -> Settings {
        let variable = |name: &str| Some(if name == "NO_COLOR" { "" } else { "xterm-direct.UTF-8" }.to_owned());
        let args = Args::parse_from(["orthodu"].into_iter().chain(flags.split_whitespace()));
        Settings::new(args, &Environment { variable, stdout_is_terminal: true }).unwrap()
    }
}

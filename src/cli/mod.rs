//! Turns the command line, the config file and the environment into one checked value.

mod args;
mod check;
mod compat;
mod config;
mod conflicts;
mod environment;
pub mod keys;
mod manual;
mod report;
mod settings;
mod sorting;
mod text_file;

use std::{env, ffi::OsString, io};

use args::Args;
pub use args::{GraphicsChoice, RegionSpace, View};
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches, parser::ValueSource};
use config::Config;
use environment::Environment;
pub use report::{LONGEST_SIDE, Report, Summary};
pub use settings::Settings;
pub use sorting::{ListOrder, Sorting};

use crate::failure::{Failure, warn};

/// `None` if the command line asked for a text about the program, which has been printed.
pub fn read_settings() -> Result<Option<Settings>, Failure> {
    let command = full_command();
    let (typed, matches) = parse(&command, &[]);
    let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
    if let Some(refusal) = compat::refusal(is_given) {
        return Err(Failure::Usage(refusal));
    }
    if print_description(&typed).map_err(Failure::Output)? {
        return Ok(None);
    }

    let given = long_names(&command, is_given);
    if let Some(refusal) = conflicts::among(&given) {
        return Err(Failure::Usage(refusal));
    }
    check::values(&typed).map_err(|refusal| Failure::Usage(refusal.to_owned()))?;

    let mut config = Config::default();
    if !typed.no_config {
        config = Config::read(typed.config.as_deref(), &command, &given)?;
    }
    // The config's flags go before the typed ones, so that the typed ones win.
    let (args, _) = parse(&command, &config.flags);
    let mut settings = Settings::new(args, &typed, &Environment::of_process())?;
    settings.keymap = config.keymap;
    let has_lines = settings.report.as_ref().is_some_and(Report::has_lines);
    let prints_plain_lines = has_lines && !typed.null && !typed.json;
    // In du, `-0` ends lines with NUL.
    if typed.compat.no_progress && prints_plain_lines {
        warn("-0 is ncdu's flag for showing no progress; to end lines with NUL, use --null");
    }
    Ok(Some(settings))
}

/// The command with the flags that the help does not list, and with values in any letter case.
fn full_command() -> Command {
    let command =
        compat::with_compat_flags(config::with_negations(manual::with_help(Args::command())));
    command.mut_args(|arg| {
        let takes_value = arg.get_action().takes_values();
        arg.ignore_case(takes_value)
    })
}

/// Parses the command line with some flags before it. If it is wrong, clap says so and ends the
/// program.
fn parse(command: &Command, first_flags: &[String]) -> (Args, ArgMatches) {
    let mut words: Vec<OsString> = vec!["orthodu".into()];
    words.extend(first_flags.iter().map(OsString::from));
    words.extend(env::args_os().skip(1));
    let matches = command.clone().get_matches_from(words);
    let args = Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    (args, matches)
}

/// The long names of the flags that were given. The PATHs are named `PATH`.
fn long_names(command: &Command, is_given: impl Fn(&str) -> bool) -> Vec<&str> {
    let given = command
        .get_arguments()
        .filter(|arg| is_given(arg.get_id().as_str()));
    let names = given.filter_map(|arg| {
        if arg.is_positional() {
            Some("PATH")
        } else {
            arg.get_long()
        }
    });
    names.collect()
}

/// Prints the completions, the manual or the help, and tells whether one was asked for.
fn print_description(args: &Args) -> io::Result<bool> {
    if let Some(shell) = args.completions {
        manual::print_completions(shell)?;
    } else if args.man {
        manual::print_manual()?;
    } else if means_help(args) {
        manual::print_help()?;
        let has_other_arguments = env::args_os().skip(1).any(|word| word != "-h");
        if has_other_arguments {
            warn("-h is help unless -s is given too; for du's lines write, say, orthodu -sh -d1");
        }
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Whether `-h` was given and asks for help. With a report of lines it is du's `--human-readable`.
fn means_help(args: &Args) -> bool {
    let is_spelt_out = env::args_os().any(|word| word == "--human-readable");
    let has_lines = Report::named(args).is_some_and(|report| report.has_lines());
    args.human_readable && !is_spelt_out && !has_lines
}

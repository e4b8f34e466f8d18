//! The config file. Its settings are flags, so clap checks them, and they go before those of the
//! command line.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use clap::{Arg, ArgAction, Command, ValueEnum};
use toml::{
    Spanned,
    de::{DeString, DeTable, DeValue},
};

use super::{conflicts::refusal, environment::config_dir, text_file};
use crate::{
    cli::keys::{Action, Keymap},
    failure::Failure,
    text::{escape, escape_path, expand_home},
};

#[derive(Default)]
pub struct Config {
    pub flags: Vec<String>,
    pub keymap: Keymap,
}

/// What is wrong, and where in the text.
type ConfigError = (Range<usize>, String);

/// The flags that the file may set, each with its long name.
fn settable(command: &Command) -> impl Iterator<Item = (&str, &Arg)> {
    let is_settable = |(long, arg): &(&str, &Arg)| {
        matches!(arg.get_help_heading(), Some("Counting" | "Map"))
            || ["read-only", "no-mouse"].contains(long)
    };
    command
        .get_arguments()
        .filter_map(|arg| Some((arg.get_long()?, arg)))
        .filter(is_settable)
}

/// `no-si` for `si`, and `mouse` for `no-mouse`.
fn negation(long: &str) -> String {
    long.strip_prefix("no-")
        .map_or_else(|| format!("no-{long}"), str::to_owned)
}

/// Adds a flag to turn off each setting that the file can have.
pub fn with_negations(command: Command) -> Command {
    let negate = |(long, arg): (&str, &Arg)| {
        let negation = Arg::new(negation(long))
            .long(negation(long))
            .action(ArgAction::SetTrue)
            .hide(true);
        // `--no-exclude` must not override an `--exclude` that was typed too. It drops only the
        // file's patterns, which `parse` leaves out.
        if matches!(arg.get_action(), ArgAction::Append) {
            negation
        } else {
            negation.overrides_with(arg.get_id())
        }
    };
    let negations: Vec<_> = settable(&command).map(negate).collect();
    command.args(negations)
}

impl Config {
    /// Reads the named file, or else the usual one if it exists. `given` has the long names of the
    /// flags on the command line. A setting that one of those flags overrules is left out.
    pub fn read(
        named: Option<&Path>,
        command: &Command,
        given: &[&str],
    ) -> Result<Config, Failure> {
        let Some(path) = named.map(Path::to_owned).or_else(usual_path) else {
            return Ok(Config::default());
        };
        let text = text_file::read(&path).map_err(|error| Failure::Read(path.clone(), error))?;
        parse(&text, &path, command, given).map_err(|(span, what)| {
            let lines_before = text
                .bytes()
                .take(span.start)
                .filter(|&byte| byte == b'\n')
                .count();
            let place = format!("{}, line {}", escape_path(&path), lines_before + 1);
            Failure::Usage(format!("{place}: {}", escape(what.as_bytes())))
        })
    }
}

fn usual_path() -> Option<PathBuf> {
    let path = config_dir()?.join("orthodu/config.toml");
    path.exists().then_some(path)
}

/// Turns the settings in `text` into flags, and its table `[keys]` into a keymap.
fn parse(
    text: &str,
    path: &Path,
    command: &Command,
    given: &[&str],
) -> Result<Config, ConfigError> {
    let table = DeTable::parse(text)
        .map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()))?;
    let mut config = Config::default();
    let mut names_so_far = Vec::new();
    for (key, value) in in_order(table.get_ref()) {
        let name: &str = key.get_ref();
        if let ("keys", DeValue::Table(bindings)) = (name, value.get_ref()) {
            bind(&mut config.keymap, bindings)?;
            continue;
        }
        let arg = setting_named(command, name).map_err(|what| (key.span(), what))?;
        let flags = as_flags(name, arg, value, path)?;
        // A setting that is `false` or an empty list gives no flag, and so conflicts with nothing.
        if flags.is_empty() {
            continue;
        }
        names_so_far.push(name);
        if let Some(refusal) = refusal(name, &names_so_far) {
            return Err((key.span(), refusal));
        }
        check_with_clap(command, &flags).map_err(|what| (value.span(), what))?;
        let is_overruled =
            given.contains(&negation(name).as_str()) || refusal(name, given).is_some();
        if !is_overruled {
            config.flags.extend(flags);
        }
    }
    Ok(config)
}

fn setting_named<'a>(command: &'a Command, name: &str) -> Result<&'a Arg, String> {
    if let Some((_, arg)) = settable(command).find(|&(long, _)| long == name) {
        return Ok(arg);
    }
    let known: Vec<_> = settable(command).map(|(long, _)| long).collect();
    Err(format!(
        "unknown key {name}; allowed are {} and [keys]",
        known.join(", ")
    ))
}

/// The words that say on a command line what this setting says.
fn as_flags(
    name: &str,
    arg: &Arg,
    value: &Spanned<DeValue>,
    config: &Path,
) -> Result<Vec<String>, ConfigError> {
    if !arg.get_action().takes_values() {
        return match value.get_ref() {
            DeValue::Boolean(true) => Ok(vec![format!("--{name}")]),
            DeValue::Boolean(false) => Ok(Vec::new()),
            _ => Err((value.span(), format!("{name} must be true or false"))),
        };
    }
    let as_flag = |word: String| {
        if name == "exclude-from" {
            format!("--{name}={}", beside(config, &word).display())
        } else {
            format!("--{name}={word}")
        }
    };
    Ok(words(value)?.into_iter().map(as_flag).collect())
}

/// Has clap parse the flags. The error is the first paragraph of clap's message, on one line.
fn check_with_clap(command: &Command, flags: &[String]) -> Result<(), String> {
    let program_name = String::new();
    let Err(error) = command
        .clone()
        .try_get_matches_from([&program_name].into_iter().chain(flags))
    else {
        return Ok(());
    };
    let message = error.to_string();
    let paragraph = message.lines().take_while(|line| !line.is_empty());
    let lines: Vec<&str> = paragraph.map(str::trim).collect();
    Err(lines.join(" ").trim_start_matches("error: ").to_owned())
}

/// A table's keys and values in the file's order, so that the first fault is the one reported.
fn in_order<'a, 'text>(
    table: &'a DeTable<'text>,
) -> Vec<(&'a Spanned<DeString<'text>>, &'a Spanned<DeValue<'text>>)> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    pairs
}

/// The path of a file that the config names. A relative one starts at the config's directory.
fn beside(config: &Path, file: &str) -> PathBuf {
    config.with_file_name("").join(expand_home(file))
}

/// Applies the table `[keys]`, in which each action has a key or a list of keys.
fn bind(keymap: &mut Keymap, bindings: &DeTable) -> Result<(), ConfigError> {
    let mut taken = Vec::new();
    for (name, keys) in in_order(bindings) {
        let action = action_named(name.get_ref()).map_err(|what| (name.span(), what))?;
        let key_names = words(keys)?;
        if let Some(key) = key_names.iter().find(|key| taken.contains(*key)) {
            return Err((
                keys.span(),
                format!("the key {key} is given to two actions"),
            ));
        }
        let parsed: Result<_, _> = key_names.iter().map(|key| key.parse()).collect();
        keymap.bind(action, parsed.map_err(|what| (keys.span(), what))?);
        taken.extend(key_names);
    }
    Ok(())
}

fn action_named(name: &str) -> Result<Action, String> {
    Action::from_str(name, true).map_err(|_| {
        let values = Action::value_variants()
            .iter()
            .filter_map(Action::to_possible_value);
        let known: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        format!("unknown action {name}; allowed are {}", known.join(", "))
    })
}

/// A list gives several words, and any other value one.
fn words(value: &Spanned<DeValue>) -> Result<Vec<String>, ConfigError> {
    let word = |value: &Spanned<DeValue>| match value.get_ref() {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) => Ok(number.to_string()),
        _ => Err((
            value.span(),
            "expected a string, a whole number or a list of them".to_owned(),
        )),
    };
    if let DeValue::Array(values) = value.get_ref() {
        values.iter().map(word).collect()
    } else {
        word(value).map(|word| vec![word])
    }
}

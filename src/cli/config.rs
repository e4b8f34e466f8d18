//! The config file. Its settings are flags, so clap checks them, and they go before those of the command line.

use std::{
    env, io,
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
    text::{escape, escape_path},
};

#[derive(Default)]
pub struct Config {
    pub flags: Vec<String>,
    pub keymap: Keymap,
}

/// What is wrong, and where in the text.
type Fault = (Range<usize>, String);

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
        // Patterns on the command line stay when those of the file go.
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
    /// Reads the named file, or else the usual one if it can be seen. Leaves out what the command line overrules.
    pub fn read(
        named: Option<&Path>,
        command: &Command,
        given: &[&str],
    ) -> Result<Config, Failure> {
        let usual = || Some(config_dir()?.join("orthodu/config.toml"));
        let Some(path) = named
            .map(Path::to_owned)
            .or_else(|| usual().filter(|path| path.exists()))
        else {
            return Ok(Config::default());
        };
        let text = text_file::read(&path)
            .map_err(|error: io::Error| Failure::Read(path.clone(), error))?;
        parse(&text, &path, command, given).map_err(|(span, what)| {
            let line = 1 + text
                .bytes()
                .take(span.start)
                .filter(|&byte| byte == b'\n')
                .count();
            Failure::Usage(format!(
                "{}, line {line}: {}",
                escape_path(&path),
                escape(what.as_bytes())
            ))
        })
    }
}

fn parse(text: &str, path: &Path, command: &Command, given: &[&str]) -> Result<Config, Fault> {
    let table = DeTable::parse(text)
        .map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()))?;
    let (mut config, mut so_far) = (Config::default(), Vec::new());
    for (key, value) in in_order(table.get_ref()) {
        let name: &str = key.get_ref();
        if let ("keys", DeValue::Table(bindings)) = (name, value.get_ref()) {
            bind(&mut config.keymap, bindings)?;
            continue;
        }
        let Some((_, arg)) = settable(command).find(|&(long, _)| long == name) else {
            let known: Vec<_> = settable(command).map(|(long, _)| long).collect();
            return Err((
                key.span(),
                format!(
                    "unknown key {name}; allowed are {} and [keys]",
                    known.join(", ")
                ),
            ));
        };
        let flags = match (arg.get_action(), value.get_ref()) {
            (ArgAction::SetTrue, DeValue::Boolean(is_on)) => {
                Vec::from_iter(is_on.then(|| format!("--{name}")))
            }
            (ArgAction::SetTrue, _) => {
                return Err((value.span(), format!("{name} must be true or false")));
            }
            _ if name == "exclude-from" => words(value)?
                .iter()
                .map(|file| format!("--{name}={}", beside(path, file).display()))
                .collect(),
            _ => words(value)?
                .into_iter()
                .map(|word| format!("--{name}={word}"))
                .collect(),
        };
        if flags.is_empty() {
            continue;
        }
        so_far.push(name);
        if let Some(refusal) = refusal(name, &so_far) {
            return Err((key.span(), refusal));
        }
        command
            .clone()
            .try_get_matches_from([String::new()].iter().chain(&flags))
            .map_err(|error| {
                let message = error.to_string();
                let cause: Vec<_> = message
                    .lines()
                    .take_while(|line| !line.is_empty())
                    .map(str::trim)
                    .collect();
                (
                    value.span(),
                    cause.join(" ").trim_start_matches("error: ").to_owned(),
                )
            })?;
        if !given.contains(&negation(name).as_str()) && refusal(name, given).is_none() {
            config.flags.extend(flags);
        }
    }
    Ok(config)
}

/// As they stand in the file, so that the first fault is the one reported.
fn in_order<'a, 'text>(
    table: &'a DeTable<'text>,
) -> Vec<(&'a Spanned<DeString<'text>>, &'a Spanned<DeValue<'text>>)> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    pairs
}

/// A file that the config names, which must not depend on where the program is started.
fn beside(config: &Path, file: &str) -> PathBuf {
    let in_home = file
        .strip_prefix("~/")
        .and_then(|rest| Some(env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| config.with_file_name("").join(file))
}

fn bind(keymap: &mut Keymap, bindings: &DeTable) -> Result<(), Fault> {
    let mut taken = Vec::new();
    for (name, keys) in in_order(bindings) {
        let action = Action::from_str(name.get_ref(), true).map_err(|_| {
            let known = Action::value_variants()
                .iter()
                .filter_map(|action| Some(action.to_possible_value()?.get_name().to_owned()));
            (
                name.span(),
                format!(
                    "unknown action {}; allowed are {}",
                    name.get_ref(),
                    known.collect::<Vec<_>>().join(", ")
                ),
            )
        })?;
        let names = words(keys)?;
        if let Some(key) = names.iter().find(|key| taken.contains(*key)) {
            return Err((
                keys.span(),
                format!("the key {key} is given to two actions"),
            ));
        }
        taken.extend(names.clone());
        keymap
            .bind(action, names)
            .map_err(|what| (keys.span(), what))?;
    }
    Ok(())
}

fn words(value: &Spanned<DeValue>) -> Result<Vec<String>, Fault> {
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

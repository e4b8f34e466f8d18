//! What the program says about itself: the help, the manual page and the completions.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::{
    Man,
    roff::{Roff, bold, italic, roman},
};

use super::{args::Args, keys::Keymap};
use crate::{query::TERMS, text::Charset};

const DESCRIPTION: &str = "orthodu scans each PATH, by default the current directory, and shows \
    what takes the space as a nested treemap. You walk the map with the keys below, and can move \
    entries to the trash or delete them. With a flag under REPORTS, or when stdout is no terminal, \
    it prints a report instead.";

const EXAMPLES: [(&str, &str); 7] = [
    ("orthodu -x /", "Map the root file system"),
    (
        "orthodu -sh -d1 /var | sort -h",
        "Print the size of each directory, as du does",
    ),
    ("orthodu --top 20 ~", "Print the twenty largest files"),
    (
        "orthodu --filter 'age>1y' /srv",
        "Map what has not changed for a year",
    ),
    (
        "orthodu --missing /",
        "Say why df reports more than a scan finds",
    ),
    ("orthodu -o monday.zst /srv", "Save a snapshot"),
    (
        "orthodu --compare monday.zst /srv",
        "Map what grew since then",
    ),
];

const OTHER_FLAGS: &str = "--no-FLAG turns off what the config file turns on. The flags of ncdu \
    work too, or say what to use instead.";

const EXIT_STATUS: &str = "0 done; 1 a report lacks what could not be read; 2 no result.";

/// Adds what the help says besides the flags.
pub fn with_help(command: Command) -> Command {
    let mut after_flags = String::from("Examples:\n");
    for (line, effect) in EXAMPLES {
        after_flags += &format!("  {line:33} {effect}\n");
    }
    after_flags +=
        "\nPress ? in the map for its keys, or read the manual: orthodu --man | man -l -\n";
    after_flags += &format!("{OTHER_FLAGS}\nExit status: {EXIT_STATUS}");
    command
        .about("See what fills a disk, as a nested treemap in the terminal")
        .long_about(None)
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(after_flags)
        .max_term_width(100)
        .disable_help_flag(true)
        .disable_version_flag(true)
}

pub fn print_help() -> io::Result<()> {
    listed_command().print_help()
}

pub fn print_completions(shell: Shell) -> io::Result<()> {
    // clap_complete panics if it cannot write, so it is given no pipe that could close.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut listed_command(), "orthodu", &mut script);
    io::stdout().write_all(&script)
}

pub fn print_manual() -> io::Result<()> {
    let out = &mut io::stdout();
    let from_flags = Man::new(listed_command());
    from_flags.render_title(out)?;
    from_flags.render_name_section(out)?;
    introduction().to_writer(out)?;
    from_flags.render_options_section(out)?;
    keys().to_writer(out)?;
    closing_sections().to_writer(out)
}

/// Only the flags that the help lists. Completions would offer the hidden ones too.
fn listed_command() -> Command {
    let all = Args::command();
    let listed = all
        .get_arguments()
        .filter(|arg| !arg.is_hide_set())
        .cloned();
    with_help(Command::new("orthodu")).args(listed)
}

fn introduction() -> Roff {
    let mut page = Roff::new();
    page.control("SH", ["SYNOPSIS"]);
    page.text([
        bold("orthodu"),
        roman(" [OPTIONS] ["),
        italic("PATH"),
        roman("]..."),
    ]);
    page.control("SH", ["DESCRIPTION"]);
    page.text([roman(DESCRIPTION)]);
    page.control("PP", []);
    page.text([roman(OTHER_FLAGS)]);
    page
}

fn keys() -> Roff {
    let mut page = Roff::new();
    page.control("SH", ["KEYS"]);
    for section in Keymap::default().describe(Charset::Ascii, |_| true) {
        page.control("SS", [section.heading]);
        for (keys, text) in section.rows {
            add_definition(&mut page, &keys, text);
        }
    }
    page
}

fn closing_sections() -> Roff {
    let mut page = Roff::new();
    page.control("SH", ["QUERIES"]);
    page.text([roman(
        "A query, for --filter or the keys / and F, has terms that must all hold.",
    )]);
    for (term, meaning) in TERMS {
        add_definition(&mut page, term, meaning);
    }
    page.control("SH", ["EXAMPLES"]);
    for (line, effect) in EXAMPLES {
        add_definition(&mut page, line, effect);
    }
    page.control("SH", ["FILES"]);
    add_definition(
        &mut page,
        "~/.config/orthodu/config.toml",
        "Defaults for flags, in lines such as one-file-system = true, and other keys in the table \
         [keys]. It is under $XDG_CONFIG_HOME if that is set.",
    );
    add_definition(
        &mut page,
        "/usr/share/doc/orthodu",
        "The full docs, from the Debian package.",
    );
    page.control("SH", ["EXIT STATUS"]);
    page.text([roman(EXIT_STATUS)]);
    page
}

fn add_definition(page: &mut Roff, term: &str, text: &str) {
    page.control("TP", []);
    page.text([bold(term)]);
    page.text([roman(text)]);
}

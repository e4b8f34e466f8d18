//! Names and numbers as text that is safe to show and fits its place.

mod decode;
mod escape;
mod fit;
mod glob;
mod names;
mod paths;
mod time;
mod units;

use std::{
    env,
    ffi::OsStr,
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

pub use decode::{decode, encoding_of};
pub use escape::{escape, escape_ascii, escape_path, is_disruptive};
pub use fit::{cut_end, cut_name, cut_start, width, wrap};
pub use glob::{glob, glob_as_regex};
pub use names::{break_at_punctuation, cut_among, cut_tellingly};
pub use paths::cut_paths;
pub use time::{DAY, YEAR, age, ago, dated, moment, span, stopwatch};
pub use units::{Units, count, first_few, percent, plural};

/// An error's message without the "(os error 2)" that means nothing to a user.
pub fn cause(error: &io::Error) -> String {
    let message = error.to_string();
    message
        .split(" (os error")
        .next()
        .unwrap_or(&message)
        .to_owned()
}

/// For a text that starts with a plain word.
pub fn capitalized(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

pub fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// Puts the home directory in place of a `~/` at the start, as a shell would.
pub fn expand_home(path: &str) -> PathBuf {
    match path.strip_prefix("~/").zip(env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => path.into(),
    }
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions.iter().any(|&extension| own == extension)
}

/// The characters that the terminal can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Unicode,
    /// The Linux console. It takes UTF-8, but its fonts have few symbols besides single and double
    /// lines.
    Console,
    /// A terminal that gives two cells to characters of ambiguous width, as is usual in East Asia.
    /// Nearly all symbols are such, so it gets those of ASCII, but names stay as they are.
    Wide,
    Ascii,
}

impl Charset {
    /// A symbol, or what stands in for it where the font may lack it.
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self == Charset::Unicode {
            unicode
        } else {
            ascii
        }
    }

    pub fn escape(self, name: &[u8]) -> String {
        if self == Charset::Ascii {
            escape_ascii(name)
        } else {
            escape(name)
        }
    }

    pub fn escape_path(self, path: &Path) -> String {
        self.escape(path.as_os_str().as_bytes())
    }

    pub fn ellipsis(self) -> &'static str {
        self.pick("…", "~")
    }

    /// What stands between two facts on a line.
    pub fn separator(self) -> &'static str {
        self.pick(" · ", ", ")
    }

    pub fn pointer(self) -> &'static str {
        self.pick("▸", ">")
    }
}

//! What the environment says about the terminal and the user's directories.

use std::{
    collections::HashMap,
    env,
    ffi::OsString,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    process::Command,
};

use super::args::When;
use crate::{style::Colors, system::TEMPORARY_DIRS, text::Charset};

/// COLORTERM does not pass through ssh or sudo, so these are known by their name in TERM.
const WITH_TRUE_COLOR: [&str; 6] = ["direct", "alacritty", "foot", "ghostty", "kitty", "wezterm"];
/// All that go by these names have had 256 colours for many years.
const WITH_256_COLORS: [&str; 4] = ["xterm", "mlterm", "putty", "tmux"];

pub struct Environment {
    variables: HashMap<String, String>,
    stdout_is_terminal: bool,
    stderr_is_terminal: bool,
}

impl Environment {
    pub fn of_process() -> Environment {
        let lossy = |text: OsString| text.to_string_lossy().into_owned();
        Environment {
            variables: env::vars_os()
                .map(|(name, value)| (lossy(name), lossy(value)))
                .collect(),
            stdout_is_terminal: io::stdout().is_terminal(),
            stderr_is_terminal: io::stderr().is_terminal(),
        }
    }

    /// From words such as `TERM=xterm`.
    #[cfg(test)]
    pub fn of_terminal(variables: &str) -> Environment {
        let pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
        Environment {
            variables: pairs
                .map(|(name, value)| (name.into(), value.into()))
                .collect(),
            stdout_is_terminal: true,
            stderr_is_terminal: false,
        }
    }

    /// A variable that is not set is empty.
    fn get(&self, name: &str) -> &str {
        self.variables.get(name).map_or("", String::as_str)
    }

    /// Whether the cursor can be moved about.
    pub fn has_screen(&self) -> bool {
        self.stdout_is_terminal && self.get("TERM") != "dumb"
    }

    pub fn can_show_progress(&self) -> bool {
        self.stderr_is_terminal && self.get("TERM") != "dumb"
    }

    pub fn colors(&self, when: When) -> Colors {
        let term = self.get("TERM");
        let is_wanted = match when {
            When::Always => true,
            When::Never => false,
            When::Auto => self.has_screen() && self.get("NO_COLOR").is_empty() && !self.is_dec(),
        };
        let has_true_color = ["truecolor", "24bit"].contains(&self.get("COLORTERM"))
            || WITH_TRUE_COLOR.iter().any(|name| term.contains(name));
        if !is_wanted {
            Colors::None
        } else if self.is_console() {
            // The Linux console accepts any colour, but shows the nearest of its own few.
            Colors::Ansi16
        } else if has_true_color {
            Colors::True
        } else if term.contains("256") || WITH_256_COLORS.contains(&term) {
            Colors::Ansi256
        } else {
            Colors::Ansi16
        }
    }

    /// Whether the terminal may be asked what it can do. The Linux console and DEC's terminals
    /// would show the questions as text.
    pub fn can_be_asked(&self) -> bool {
        !self.is_console() && !self.is_dec()
    }

    /// DEC's terminals, such as vt100 and vt220, have no colours.
    fn is_dec(&self) -> bool {
        let model = self.get("TERM").strip_prefix("vt");
        model.is_some_and(|model| model.starts_with(char::is_numeric))
    }

    fn is_console(&self) -> bool {
        self.get("TERM").starts_with("linux")
    }

    pub fn charset(&self) -> Charset {
        let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .map(|name| self.get(name));
        let locale = locales.find(|locale| !locale.is_empty()).unwrap_or("C");
        if !is_utf8(locale) {
            Charset::Ascii
        } else if self.is_console() {
            Charset::Console
        } else {
            Charset::Unicode
        }
    }
}

fn is_utf8(locale: &str) -> bool {
    let names_utf8 = |text: &str| text.to_ascii_lowercase().replace('-', "").contains("utf8");
    let is_region_without_suffix = locale.contains('_') && !locale.contains('.');
    if !is_region_without_suffix {
        return names_utf8(locale);
    }
    // Without a suffix only the system knows the encoding: en_IN is UTF-8, and en_US is Latin-1.
    let Ok(answer) = Command::new("locale")
        .arg("charmap")
        .env("LC_ALL", locale)
        .output()
    else {
        return true;
    };
    let charset = String::from_utf8_lossy(&answer.stdout);
    // `locale` answers ASCII for a locale that is not installed. Such a locale has come over ssh,
    // from a terminal that nearly always takes UTF-8.
    let is_ascii = charset.starts_with("ANSI_X3.4");
    names_utf8(&charset) || is_ascii || charset.is_empty()
}

pub fn config_dir() -> Option<PathBuf> {
    xdg_dir("XDG_CONFIG_HOME", ".config")
}

pub fn data_dir() -> Option<PathBuf> {
    xdg_dir("XDG_DATA_HOME", ".local/share")
}

/// The absolute path in an XDG variable, or else `in_home` below the home directory.
fn xdg_dir(variable: &str, in_home: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable).map(PathBuf::from);
    let chosen = chosen.filter(|dir| dir.is_absolute());
    chosen.or_else(|| Some(env::home_dir()?.join(in_home)))
}

/// Where the user's programs keep their caches. Many use `~/.cache` whatever XDG_CACHE_HOME says.
pub fn cache_dirs() -> Vec<PathBuf> {
    let home = env::home_dir();
    let mut dirs = Vec::new();
    dirs.extend(env::var_os("XDG_CACHE_HOME").map(PathBuf::from));
    dirs.extend(home.as_ref().map(|home| home.join(".cache")));
    dirs.retain(|dir| is_only_for_caches(dir, home.as_deref()));
    dirs
}

/// XDG_CACHE_HOME is sometimes set to a directory that holds work too.
fn is_only_for_caches(dir: &Path, home: Option<&Path>) -> bool {
    let is_shared = TEMPORARY_DIRS
        .iter()
        .chain(&["/"])
        .any(|shared| dir == Path::new(shared));
    let holds_home = home.is_some_and(|home| home.starts_with(dir));
    dir.is_absolute() && !is_shared && !holds_home
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terminal(variables: &str) -> Environment {
        Environment::of_terminal(variables)
    }

    #[test]
    fn colour_follows_the_terminal_unless_chosen() {
        let auto = |variables| terminal(variables).colors(When::Auto);
        assert_eq!(
            auto("TERM=xterm COLORTERM=truecolor NO_COLOR="),
            Colors::True
        );
        assert_eq!(auto("TERM=tmux-256color"), Colors::Ansi256);
        assert_eq!(auto("TERM=vte-256color"), Colors::Ansi256);
        assert_eq!(auto("TERM=xterm"), Colors::Ansi256);
        assert_eq!(auto("TERM=xterm-16color"), Colors::Ansi16);
        assert_eq!(auto("TERM=vt220"), Colors::None);
        assert_eq!(auto("TERM=linux"), Colors::Ansi16);
        assert_eq!(auto("TERM=xterm-256color NO_COLOR=1"), Colors::None);
        assert_eq!(
            terminal("TERM=xterm-256color NO_COLOR=1").colors(When::Always),
            Colors::Ansi256
        );
    }

    #[test]
    fn a_directory_that_holds_work_is_no_cache_directory() {
        let is_cache = |dir| is_only_for_caches(Path::new(dir), Some(Path::new("/home/bo")));
        assert!(is_cache("/tmp/bo-cache"));
        for dir in ["", "cache", "/tmp/", "/home", "/home/bo"] {
            assert!(!is_cache(dir), "{dir}");
        }
    }

    #[test]
    fn the_first_locale_variable_decides() {
        assert_eq!(terminal("LANG=en_IN").charset(), Charset::Unicode);
        assert_eq!(terminal("LANG=en_IN.ISO-8859-1").charset(), Charset::Ascii);
        assert_eq!(
            terminal("LC_ALL= LANG=de_DE.utf8").charset(),
            Charset::Unicode
        );
        assert_eq!(
            terminal("LC_ALL=C LANG=en_US.UTF-8").charset(),
            Charset::Ascii
        );
    }
}

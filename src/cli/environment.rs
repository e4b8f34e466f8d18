//! What the environment says about the terminal and the user's directories.

use std::{
    env,
    path::{Path, PathBuf},
};

use clap::ColorChoice;

use crate::{look::Colors, text::Charset};

pub struct Environment<F> {
    pub variable: F,
    pub stdout_is_terminal: bool,
}

impl<F: Fn(&str) -> Option<String>> Environment<F> {
    fn get(&self, name: &str) -> Option<String> {
        (self.variable)(name).filter(|value| !value.is_empty())
    }

    /// Whether the cursor can be moved about.
    pub fn has_screen(&self) -> bool {
        self.stdout_is_terminal && self.get("TERM").is_none_or(|term| term != "dumb")
    }

    pub fn colors(&self, choice: ColorChoice) -> Colors {
        let term = self.get("TERM").unwrap_or_default();
        let wanted = self.has_screen() && self.get("NO_COLOR").is_none() && !term.starts_with("vt");
        // COLORTERM does not pass through ssh or sudo, so some terminals are known by name.
        let has_true_color = ["direct", "alacritty", "foot", "ghostty", "kitty", "wezterm"];
        match self.get("COLORTERM").as_deref() {
            _ if choice == ColorChoice::Never || choice == ColorChoice::Auto && !wanted => {
                Colors::None
            }
            // It accepts any colour, and shows the nearest of its own few.
            _ if self.is_console() => Colors::Ansi16,
            Some("truecolor" | "24bit") => Colors::True,
            _ if has_true_color.iter().any(|name| term.contains(name)) => Colors::True,
            _ if term.contains("256") => Colors::Ansi256,
            _ => Colors::Ansi16,
        }
    }

    fn is_console(&self) -> bool {
        self.get("TERM")
            .is_some_and(|term| term.starts_with("linux"))
    }

    pub fn charset(&self) -> Charset {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(|name| self.get(name))
            .unwrap_or_default();
        if !locale
            .to_ascii_lowercase()
            .replace('-', "")
            .contains("utf8")
        {
            Charset::Ascii
        } else if self.is_console() {
            Charset::Console
        } else {
            Charset::Unicode
        }
    }
}

/// A directory of the XDG Base Directory Specification, which says to ignore a relative one.
pub fn xdg_dir(variable: &str, in_home: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable)
        .map(PathBuf::from)
        .filter(|dir| dir.is_absolute());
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
    let is_shared = ["/", "/tmp", "/var/tmp", "/dev/shm"]
        .iter()
        .any(|shared| dir == Path::new(shared));
    let holds_home = home.is_some_and(|home| home.starts_with(dir));
    dir.is_absolute() && !is_shared && !holds_home
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terminal(variables: &'static str) -> Environment<impl Fn(&str) -> Option<String>> {
        let variable = |name: &str| {
            variables
                .split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        };
        Environment {
            variable,
            stdout_is_terminal: true,
        }
    }

    #[test]
    fn colour_follows_the_terminal_unless_chosen() {
        let auto = |variables| terminal(variables).colors(ColorChoice::Auto);
        assert_eq!(
            auto("TERM=xterm COLORTERM=truecolor NO_COLOR="),
            Colors::True
        );
        assert_eq!(auto("TERM=tmux-256color"), Colors::Ansi256);
        assert_eq!(auto("TERM=linux"), Colors::Ansi16);
        assert_eq!(auto("TERM=xterm-256color NO_COLOR=1"), Colors::None);
        assert_eq!(
            terminal("TERM=xterm-256color NO_COLOR=1").colors(ColorChoice::Always),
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

//! All that the flags, the config file and the environment ask for, as one checked value.

use std::{
    path::{Component, Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use super::{
    args::{Args, GraphicsChoice, View, When},
    environment::{self, Environment},
    keys::{Action, Keymap},
    report::Report,
    sorting::{ListOrder, Sorting},
    text_file,
};
use crate::{
    failure::Failure,
    layout::Algorithm,
    query::Query,
    scan,
    style::{ColorBy, Look},
    suggest::{Host, Source},
    system::IS_LINUX,
    text::{Charset, Units, escape},
    tree::{Facet, Measure},
};

/// As with ncdu's `-q`.
const SLOW_UPDATES: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub struct Settings {
    pub paths: Vec<PathBuf>,
    pub scan: scan::Options,
    /// A snapshot to use instead of the PATHs.
    pub import: Option<PathBuf>,
    pub compare: Option<PathBuf>,
    /// `None` for the interface.
    pub report: Option<Report>,
    pub json: bool,
    /// The lines of a report end in NUL, and their names are not escaped.
    pub null: bool,
    pub measure: Measure,
    pub sorting: Sorting,
    pub filter: Option<Arc<Query>>,
    pub watch: bool,
    pub layout: Algorithm,
    /// The most levels of directories to show, if the user has set a limit.
    pub depth: Option<usize>,
    pub view: View,
    pub graphics: GraphicsChoice,
    pub color_by: ColorBy,
    pub look: Look,
    pub is_theme_chosen: bool,
    /// Whether the terminal may be asked what it can do.
    pub can_ask: bool,
    /// Whether stdout may hold escape sequences.
    pub styled: bool,
    /// Whether a long report shows its progress on stderr.
    pub shows_progress: bool,
    /// The time between two updates during a scan, if they are to be few.
    pub slow_updates: Option<Duration>,
    pub canvas: Option<[u16; 2]>,
    pub allows: Permissions,
    pub confirms_quit: bool,
    /// The trash in the home directory.
    pub trash: Option<PathBuf>,
    pub mouse: bool,
    pub home: Option<PathBuf>,
    /// Where the user's programs keep their caches.
    pub cache_dirs: Vec<PathBuf>,
    pub keymap: Keymap,
    /// Tests press keys at random, and delete. So they go above PATH only as far as this directory,
    /// and without one not at all.
    #[cfg(test)]
    pub highest_path: Option<PathBuf>,
}

/// What the user may do in the interface.
#[derive(Clone, Copy, Debug)]
pub struct Permissions {
    pub removing: bool,
    /// A shell, or the desktop's program for a file.
    pub running: bool,
    pub refreshing: bool,
    pub saving: bool,
}

impl Permissions {
    pub fn is_read_only(self) -> bool {
        !self.removing && !self.running
    }

    pub fn permit(self, action: Action) -> bool {
        let is_forbidden = (!self.removing && action.removes())
            || (!self.running && action.runs_program())
            || (!self.refreshing && action.scans())
            || (!self.saving && action == Action::Save)
            || (!IS_LINUX && action.needs_linux());
        !is_forbidden
    }

    fn new(args: &Args) -> Result<Permissions, String> {
        let compat = &args.compat;
        let is_read_only = args.read_only || args.dereference || args.import.is_some();
        if is_read_only && (compat.enable_delete || compat.enable_shell) {
            let refusal = "--enable-delete and --enable-shell cannot lift -r, -L or -f; leave \
                those out instead";
            return Err(refusal.into());
        }
        if args.import.is_some() && compat.enable_refresh {
            return Err(
                "--enable-refresh cannot scan a snapshot again; use --compare FILE PATH instead"
                    .into(),
            );
        }
        Ok(Permissions {
            removing: !is_read_only && !compat.disable_delete,
            running: !is_read_only && !compat.disable_shell,
            refreshing: !compat.disable_refresh,
            // Only `-r` itself forbids saving, and `-L` and `-f` do not.
            saving: !args.read_only,
        })
    }
}

impl Settings {
    /// `args` has the flags of the config file too, and `typed` only those of the command line.
    pub(super) fn new(
        args: Args,
        typed: &Args,
        environment: &Environment,
    ) -> Result<Settings, Failure> {
        let report = Report::chosen(typed, environment.has_screen()).map_err(Failure::Usage)?;
        let measure = measure(&args);
        let filter = Query::for_filter(args.filter.as_deref().unwrap_or_default(), measure);
        let color = args.color.unwrap_or_default();
        let styled = match color {
            When::Always => true,
            When::Auto => environment.has_screen(),
            When::Never => false,
        };
        let is_summary = matches!(report, Some(Report::Summary(_)));
        if args.depth == Some(0) && !is_summary {
            return Err(Failure::Usage(
                "--depth 0 leaves nothing to map; give 1 or more, or add -s".into(),
            ));
        }
        Ok(Settings {
            scan: scan_options(&args, typed, is_summary)?,
            filter: filter.map_err(|error| Failure::Usage(format!("cannot filter by {error}")))?,
            sorting: sorting(&args, measure).map_err(Failure::Usage)?,
            allows: Permissions::new(&args).map_err(Failure::Usage)?,
            look: look(&args, environment, report.is_some()),
            is_theme_chosen: args.theme.is_some(),
            can_ask: environment.can_be_asked(),
            report,
            json: args.json,
            null: args.null,
            measure,
            watch: args.watch,
            layout: args.layout.unwrap_or_default(),
            depth: args.depth,
            view: args.view.unwrap_or_default(),
            graphics: args.graphics.unwrap_or_default(),
            color_by: args.color_by.unwrap_or_default(),
            styled,
            shows_progress: environment.can_show_progress() && !args.compat.no_progress,
            slow_updates: args.compat.slow_ui_updates.then_some(SLOW_UPDATES),
            canvas: args.canvas,
            confirms_quit: args.compat.confirm_quit,
            trash: environment::data_dir().map(|data| data.join("Trash")),
            mouse: !args.no_mouse,
            home: std::env::home_dir(),
            cache_dirs: environment::cache_dirs(),
            keymap: Keymap::default(),
            #[cfg(test)]
            highest_path: None,
            paths: args.paths,
            import: args.import,
            compare: args.compare,
        })
    }

    /// What the search for rebuildable directories must know of this machine. This asks the file
    /// system.
    pub fn host(&self) -> Host {
        let source = if self.import.is_some() {
            Source::Snapshot
        } else if self.scan.dereference {
            Source::Dereferenced
        } else {
            Source::Scan
        };
        Host::new(source, self.home.as_deref(), &self.cache_dirs)
    }

    /// A PATH such as `..` leads elsewhere once the working directory is moved or removed. This
    /// gives each such PATH the real path that it has now.
    pub fn hold_paths(&mut self) {
        for path in &mut self.paths {
            let ends_in_dot_dot =
                |start: &&Path| start.components().next_back() == Some(Component::ParentDir);
            // Only the part up to the last `..` is resolved, and the rest stays as it was typed.
            if let Some(start) = path.ancestors().find(ends_in_dot_dot)
                && let (Ok(mut held), Ok(rest)) = (start.canonicalize(), path.strip_prefix(start))
            {
                held.extend(rest);
                self.scan.exclude.rename_path(path, &held);
                *path = held;
            }
        }
    }

    /// For a terminal with true colour, and a user with no trash and no caches.
    #[cfg(test)]
    pub fn for_test(flags: &str) -> Settings {
        let words = ["orthodu"].into_iter().chain(flags.split_whitespace());
        let args = <Args as clap::Parser>::parse_from(words);
        let environment = Environment::of_terminal("TERM=xterm-direct LANG=C.UTF-8");
        Settings {
            trash: None,
            home: None,
            cache_dirs: Vec::new(),
            ..Settings::new(args.clone(), &args, &environment).unwrap()
        }
    }
}

fn measure(args: &Args) -> Measure {
    if args.apparent_size {
        Measure::Apparent
    } else if args.inodes {
        Measure::Items
    } else {
        Measure::Disk
    }
}

fn sorting(args: &Args, measure: Measure) -> Result<Sorting, String> {
    match args.compat.sort {
        None => Ok(Sorting::by_size(measure)),
        Some(sort) if sort.by == ListOrder::Size && sort.measure != measure => Err(
            "--sort orders by the size that is shown; use -A for apparent-size, and leave it \
                out for disk-usage"
                .into(),
        ),
        Some(sort) => Ok(Sorting { measure, ..sort }),
    }
}

fn look(args: &Args, environment: &Environment, is_for_report: bool) -> Look {
    let units = if args.human_readable {
        Units::Du {
            kilo: if args.si { 1000 } else { 1024 },
        }
    } else if args.si {
        Units::Si
    } else if args.bytes {
        Units::Plain
    } else {
        Units::Binary
    };
    Look {
        facet: Facet::Current,
        theme: args.theme.unwrap_or_default(),
        colors: environment.colors(args.color.unwrap_or_default()),
        charset: if args.ascii {
            Charset::Ascii
        } else {
            environment.charset()
        },
        units,
        is_of_snapshot: args.import.is_some(),
        is_for_report,
    }
}

fn scan_options(args: &Args, typed: &Args, is_summary: bool) -> Result<scan::Options, Failure> {
    Ok(scan::Options {
        one_file_system: args.one_file_system,
        count_links: args.count_links,
        physical: args.physical,
        dereference: args.dereference,
        exclude: patterns(args, typed)?,
        exclude_caches: args.exclude_caches,
        include_kernfs: args.include_kernfs,
        direct: args.direct,
        // `-s` counts a symlink as itself, as du does. A comparison needs the directory.
        follow_paths: !is_summary || args.compare.is_some(),
        threads: args.threads.map(usize::from),
    })
}

/// The patterns of `--exclude` and `--exclude-from`. Each records whether its flag was typed or
/// came from the config file.
fn patterns(args: &Args, typed: &Args) -> Result<scan::Patterns, Failure> {
    let mut patterns = Vec::new();
    for text in &args.exclude {
        let is_typed = typed.exclude.contains(text);
        patterns.push(scan::Pattern::new(text.clone(), is_typed));
    }
    for file in &args.exclude_from {
        let is_typed = typed.exclude_from.contains(file);
        patterns.extend(
            lines_of(file)?
                .into_iter()
                .map(|line| scan::Pattern::new(line, is_typed)),
        );
    }
    scan::Patterns::new(patterns).map_err(|error| {
        Failure::Usage(format!(
            "cannot exclude: {}",
            escape(error.to_string().as_bytes())
        ))
    })
}

fn lines_of(file: &Path) -> Result<Vec<String>, Failure> {
    let text = text_file::read(file).map_err(|error| Failure::Read(file.to_owned(), error))?;
    // du also ignores blanks at the end of a line.
    let lines = text
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    Ok(lines.map(str::to_owned).collect())
}

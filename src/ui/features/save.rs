//! Asks for a file name, and saves the view as a picture or the scan as a snapshot.

use std::{
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use ratatui::buffer::Buffer;

use crate::{
    cli::{Settings, keys::Key},
    describe::{change, facts},
    failure::Failure,
    map::Depth,
    report::{self, Output, svg},
    snapshot::{self, Compression},
    text::{as_path, capitalized, cut_start, expand_home, has_extension},
    threads::Stop,
    tree::DirId,
    ui::{
        job::{Job, Task},
        shared::{
            Context, Hint, Modal, QueryLine, Request,
            draw::{clear, problem_over_hints},
        },
    },
    widgets::{Pen, STRONG},
};

const ENDINGS: &str = "End the name in .svg for a picture, or in .json, .gz or .zst for a snapshot";
/// So many cells of the status line are kept for the words around the path.
const AROUND_PATH: u16 = 26;

pub struct Save {
    line: QueryLine,
    step: Step,
    task: Task<(), Result<(), Failure>>,
}

enum Step {
    /// Holds why the last name could not be used.
    Typing(Option<String>),
    Saving {
        may_replace: bool,
    },
    AskingToReplace,
}

impl Save {
    /// It offers a picture that is named after the current directory.
    pub fn new(cx: &Context) -> Save {
        let path = facts::with_tilde(&cx.tree().dir_path(cx.dir()));
        let name = as_path(&path).file_name().and_then(|name| name.to_str());
        let name = name.map(|name| name.trim_start_matches(['.', '~']));
        let name = name.filter(|name| !name.is_empty()).unwrap_or("orthodu");
        Save {
            line: QueryLine::offering(&format!("{name}.svg")),
            step: Step::Typing(None),
            task: Task::default(),
        }
    }

    fn path(&self) -> PathBuf {
        expand_home(self.line.text())
    }

    fn shown_path(&self, cx: &Context) -> String {
        facts::of_path(&cx.settings.look, &self.path())
    }

    fn is_picture(&self) -> bool {
        has_extension(&self.path(), &["svg"])
    }

    /// Why nothing can be saved under the typed name, if that is so.
    fn refusal(&self, cx: &Context) -> Option<&'static str> {
        if self.is_picture() {
            None
        } else if !has_extension(&self.path(), &["json", "gz", "zst"]) {
            Some(ENDINGS)
        } else if cx.model.current().root() == DirId::TOP {
            Some("A snapshot holds one directory, so only a picture can be saved")
        } else if !cx.model.is_settled() {
            Some("A snapshot can be saved when the scan has finished")
        } else {
            None
        }
    }
}

impl Modal for Save {
    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let Step::Saving { may_replace } = self.step else {
            self.task.reset();
            return Vec::new();
        };
        let (path, is_picture) = (self.path(), self.is_picture());
        let start = || {
            if is_picture {
                save_picture(cx, path, may_replace)
            } else {
                save_snapshot(cx, path, may_replace)
            }
        };
        match self.task.ask((), start) {
            None => return Vec::new(),
            Some(Ok(())) => {
                let notice = format!("Saved {}", self.shown_path(cx));
                return vec![Request::CloseModal, Request::Notify(notice)];
            }
            Some(Err(Failure::Write(_, error))) if error.kind() == io::ErrorKind::AlreadyExists => {
                self.step = Step::AskingToReplace;
            }
            Some(Err(failure)) => self.step = Step::Typing(Some(capitalized(&failure.to_string()))),
        }
        self.task.reset();
        Vec::new()
    }

    /// During a save, Ctrl-C stops the save and does not quit, so no half-written file is left.
    fn take_key(&mut self, cx: &Context, key: Key) -> Option<Vec<Request>> {
        match (&self.step, key) {
            (_, Key::Esc) | (Step::Saving { .. }, Key::Ctrl('C')) => {
                return Some(vec![Request::CloseModal]);
            }
            (_, Key::Ctrl('C' | 'Z')) => return None,
            (Step::Typing(_), Key::Enter) => {
                self.step = match self.refusal(cx) {
                    Some(refusal) => Step::Typing(Some(refusal.into())),
                    None => Step::Saving { may_replace: false },
                };
            }
            (Step::Typing(_), _) => {
                self.line.press(key);
                self.step = Step::Typing(None);
            }
            (Step::AskingToReplace, Key::Char('y')) => {
                self.step = Step::Saving { may_replace: true }
            }
            (Step::AskingToReplace, Key::Char('n') | Key::Enter) => self.step = Step::Typing(None),
            _ => {}
        }
        Some(Vec::new())
    }

    fn paste(&mut self, text: &str) {
        if matches!(self.step, Step::Typing(_)) {
            self.line.insert(text);
        }
    }

    fn draw(&self, cx: &Context, buffer: &mut Buffer) {
        let areas = &cx.scene.areas;
        let charset = cx.settings.look.charset;
        let path = || {
            cut_start(
                &self.shown_path(cx),
                areas.status.width.saturating_sub(AROUND_PATH).into(),
                charset,
            )
        };
        clear(buffer, areas.status);
        let pen = &mut Pen::new(buffer, areas.status);
        match &self.step {
            Step::Typing(_) => self
                .line
                .write(pen.write(" Save as: ", STRONG), true, charset),
            Step::Saving { .. } => _ = pen.write(&format!(" Saving {}", path()), STRONG),
            Step::AskingToReplace => {
                _ = pen.write(&format!(" {} exists. Replace it?", path()), STRONG)
            }
        }
        if let Step::Typing(Some(problem)) = &self.step {
            problem_over_hints(cx, problem, buffer);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let cancel = Hint::fixed("Esc", "cancel");
        match self.step {
            Step::Typing(_) => vec![
                Hint::fixed("Enter", "save"),
                cancel,
                Hint::fixed(".svg", "a picture of this view"),
                Hint::fixed(".json .gz .zst", "a snapshot"),
            ],
            Step::Saving { .. } => vec![cancel],
            Step::AskingToReplace => {
                let replace = Hint::fixed("y", "replace").as_danger();
                vec![Hint::fixed("Enter n", "another name"), cancel, replace]
            }
        }
    }
}

/// Starts to write the current view as SVG, with the settings that the user has switched to.
fn save_picture(cx: &Context, path: PathBuf, may_replace: bool) -> Job<Result<(), Failure>> {
    let look = cx.look();
    let settings = Settings {
        look,
        measure: cx.measure(),
        layout: cx.display.layout,
        color_by: cx.display.color_by,
        filter: cx.model.filter().cloned(),
        depth: match cx.display.depth {
            Depth::Levels(levels) => Some(levels),
            _ => None,
        },
        ..cx.settings.clone()
    };
    let scope = cx.scene.scope.clone();
    let total = match scope.is_whole() {
        true => change::total(
            &look,
            &cx.tree().dir_entry(scope.dir),
            cx.scene.change,
            cx.measure(),
        ),
        false => look.amount(cx.scene.size, cx.measure()),
    };
    let dates = change::dates(&look, cx.model.taken, cx.model.baseline());
    let summary = report::summary(total, dates, cx.model.current(), &settings);
    cx.read_tree(move |tree, stop| {
        write(&path, may_replace, stop, |out| {
            svg::write(out, tree, scope, &summary, &settings)
        })
    })
}

/// A snapshot holds the whole scan, whatever is filtered out or zoomed to.
fn save_snapshot(cx: &Context, path: PathBuf, may_replace: bool) -> Job<Result<(), Failure>> {
    let tree = cx.model.current().clone();
    let recorded = as_path(tree.dir_name(tree.root()));
    let root = cx.model.paths.first_real().unwrap_or(recorded).to_owned();
    let taken = cx.model.taken.unwrap_or(0);
    cx.jobs.start(tree.recorded().entries, move |stop| {
        let whole = tree.unfiltered(stop);
        write(&path, may_replace, stop, |out| {
            let root = root.as_os_str().as_bytes();
            snapshot::export(out, Compression::for_file(&path), &whole, root, taken)
        })
    })
}

fn write(
    path: &Path,
    may_replace: bool,
    stop: &Stop,
    content: impl FnOnce(&mut Stoppable) -> io::Result<()>,
) -> Result<(), Failure> {
    let output = if may_replace {
        Output::new(Some(path))?
    } else {
        Output::of_new_file(path)?
    };
    output.write(|out| {
        check(stop)?;
        content(&mut Stoppable { out, stop })
    })
}

/// A stop makes the writing fail, which leaves the file as it was.
struct Stoppable<'a> {
    out: &'a mut dyn Write,
    stop: &'a Stop,
}

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        check(self.stop).and_then(|()| self.out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn check(stop: &Stop) -> io::Result<()> {
    if stop.is_requested() {
        Err(io::Error::other("it was stopped"))
    } else {
        Ok(())
    }
}

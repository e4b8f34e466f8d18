//! What tools make beside a project's own files.

use super::{Folder, Reason};

/// A directory's name, the evidence, which names a file beside it, and the command that cleans it.
#[rustfmt::skip]
const OUTPUTS: [(&str, &str, Option<&str>); 12] = [
    ("target",       "beside Cargo.toml",       Some("cargo clean")),
    ("target",       "beside pom.xml",          Some("mvn clean")),
    ("node_modules", "beside package.json",     None),
    (".next",        "beside package.json",     None),
    (".nuxt",        "beside package.json",     Some("npx nuxt cleanup")),
    (".gradle",      "beside build.gradle",     None),
    (".gradle",      "beside build.gradle.kts", None),
    (".tox",         "beside tox.ini",          None),
    ("_build",       "beside mix.exs",          Some("mix clean --deps")),
    ("_build",       "beside dune-project",     Some("dune clean")),
    (".zig-cache",   "beside build.zig",        None),
    (".dart_tool",   "beside pubspec.yaml",     None),
];

const ENVIRONMENT_ENTRIES: [&str; 11] = [
    "bin",
    "etc",
    "include",
    "lib",
    "lib64",
    "man",
    "share",
    "pyvenv.cfg",
    ".gitignore",
    ".lock",
    "CACHEDIR.TAG",
];
const ENVIRONMENT_NAMES: [&str; 4] = [".venv", "venv", ".env", "env"];
const PYTHON_PROJECT_FILES: [&str; 4] =
    ["pyproject.toml", "requirements.txt", "setup.py", "Pipfile"];

pub fn reason(folder: Folder) -> Option<Reason> {
    output(folder)
        .or_else(|| compiled_python(folder))
        .or_else(|| environment(folder))
}

fn output(folder: Folder) -> Option<Reason> {
    let &(_, evidence, command) = OUTPUTS.iter().find(|(name, evidence, _)| {
        folder.is_named(name) && is_beside(folder, evidence.trim_start_matches("beside "))
    })?;
    if is_gradle_user_home(folder) {
        return None;
    }
    Some(Reason {
        command,
        has_project: true,
        ..Reason::new(evidence)
    })
}

/// A stray `build.gradle` in a home directory must not list the settings and passwords in
/// `~/.gradle`.
fn is_gradle_user_home(folder: Folder) -> bool {
    folder.is_named(".gradle")
        && (folder.has_file("gradle.properties")
            || folder.has_file("init.gradle")
            || folder.has_dir("init.d")
            || folder.has_dir("daemon"))
}

fn compiled_python(folder: Folder) -> Option<Reason> {
    if !folder.is_named("__pycache__") {
        return None;
    }
    let is_compiled = folder.entries().all(|file| file.name.ends_with(b".pyc"));
    is_compiled.then(|| Reason {
        has_project: folder.parent().is_some(),
        ..Reason::new("compiled Python")
    })
}

fn environment(folder: Folder) -> Option<Reason> {
    // An environment made in the project's own directory has the project's files in it too.
    if !folder.has_only(&ENVIRONMENT_ENTRIES) || !folder.has_file("pyvenv.cfg") {
        return None;
    }
    // Environments are also kept far from their projects, as in `~/.virtualenvs`.
    let has_project = ENVIRONMENT_NAMES.iter().any(|name| folder.is_named(name))
        && PYTHON_PROJECT_FILES
            .iter()
            .any(|file| is_beside(folder, file));
    Some(Reason {
        has_project,
        ..Reason::new("has pyvenv.cfg")
    })
}

fn is_beside(folder: Folder, file: &str) -> bool {
    folder.parent().is_some_and(|parent| parent.has_file(file))
}

//! What tools make beside a project's own files.

use hashbrown::HashSet;

use super::{Match, Origin, only, stray, stray_in};
use crate::{
    suggest::{
        Doubt,
        folder::{Folder, is_named},
        recipe::Recipe,
    },
    tree::{Entry, Kind},
};

struct Output {
    name: &'static str,
    /// It names the manifest.
    evidence: &'static str,
    locks: &'static [&'static str],
    command: Option<&'static str>,
    /// Looks for what the tool does not put there.
    check: fn(Folder) -> Option<Doubt>,
}

const JS_LOCKS: &[&str] = &[
    "package-lock.json",
    "npm-shrinkwrap.json",
    "pnpm-lock.yaml",
    "yarn.lock",
    "bun.lock",
    "bun.lockb",
];

const OUTPUTS: &[Output] = &[
    output("target", "beside Cargo.toml", check_cargo)
        .locked_by(&["Cargo.lock"])
        .cleaned_by("cargo clean"),
    output("target", "beside pom.xml", check_maven).cleaned_by("mvn clean"),
    output("node_modules", "beside package.json", check_node_modules).locked_by(JS_LOCKS),
    output(".next", "beside package.json", |top| only(top, NEXT)).locked_by(JS_LOCKS),
    output(".nuxt", "beside package.json", |top| only(top, NUXT))
        .locked_by(JS_LOCKS)
        .cleaned_by("npx nuxt cleanup"),
    output(".gradle", "beside build.gradle", |top| only(top, GRADLE)),
    output(".gradle", "beside build.gradle.kts", |top| {
        only(top, GRADLE)
    }),
    output(".tox", "beside tox.ini", check_tox),
    output("_build", "beside mix.exs", check_mix)
        .locked_by(&["mix.lock"])
        .cleaned_by("mix clean --deps"),
    output("_build", "beside dune-project", |top| only(top, DUNE)).cleaned_by("dune clean"),
    output(".zig-cache", "beside build.zig", |top| only(top, ZIG)),
    output(".dart_tool", "beside pubspec.yaml", |top| only(top, DART)).locked_by(&["pubspec.lock"]),
];

// What each tool puts at the top of its output. A `*` stands for any text.
#[rustfmt::skip]
const CARGO: &[&str] = &[
    "CACHEDIR.TAG", ".rustc_info.json", ".rustdoc_fingerprint.json",
    ".future-incompat-report.json", "cargo-timings", "doc", "flycheck*", "package", "tmp",
];
#[rustfmt::skip]
const CARGO_PROFILE: &[&str] = &[
    ".cargo-*lock", ".fingerprint", "build", "deps", "examples", "incremental", "*.d", "*.dSYM",
    "*.dwo", "*.dwp", "*.o", "*.pdb", "*.rlib", "*.rmeta",
];
const CARGO_ARTIFACTS: &[&str] = &["*.a", "*.dll", "*.dylib", "*.exe", "*.so", "*.wasm"];
#[rustfmt::skip]
const RUSTDOC: &[&str] = &[
    ".lock", "*.html", "*.js", "*.json", "*.css", "*.woff", "*.woff2", "*.svg", "favicon*",
    "*-LICENSE*", "LICENSE-*", "COPYRIGHT.txt",
];
#[rustfmt::skip]
const MAVEN: &[&str] = &[
    "classes", "test-classes", "generated-*sources", "maven-*", "*-reports", "dependency", "site",
    "jacoco.exec", "*.jar", "*.jar.original", "*.war",
];
#[rustfmt::skip]
const NODE_MODULES: &[&str] = &[
    ".bin", ".bun", ".cache", ".modules.yaml", ".package-lock.json", ".pnpm", ".pnpm-*.json",
    ".prisma", ".tmp", ".vite*", ".yarn-integrity", ".yarn-state.yml",
];
#[rustfmt::skip]
const NEXT: &[&str] = &[
    "BUILD_ID", "build", "cache", "dev", "diagnostics", "server", "static", "trace*", "types",
    "*.js", "*.json",
];
#[rustfmt::skip]
const NUXT: &[&str] = &[
    "cache", "dev", "dist", "manifest", "schema", "types", "*.d.ts", "*.js", "*.json", "*.mjs",
];
#[rustfmt::skip]
const GRADLE: &[&str] = &[
    "buildOutputCleanup", "checksums", "configuration-cache", "file-system.probe", "kotlin",
    "noVersion", "vcs-1", "vcsWorkingDirs", "3.*", "4.*", "5.*", "6.*", "7.*", "8.*", "9.*",
];
const TOX: &[&str] = &[".gitignore", ".tmp", "CACHEDIR.TAG", "dist", "log"];
#[rustfmt::skip]
const DUNE: &[&str] = &[
    ".actions", ".db", ".digest-db", ".filesystem-clock", ".lock", ".sandbox", ".sync", "default",
    "install", "log", "trace.*",
];
const ZIG: &[&str] = &["c", "h", "o", "tmp", "z"];
#[rustfmt::skip]
const DART: &[&str] = &[
    "build", "dartpad", "extension_discovery", "flutter_*", "hooks_runner", "package_*", "pub",
    "test", "version",
];

const fn output(
    name: &'static str,
    evidence: &'static str,
    check: fn(Folder) -> Option<Doubt>,
) -> Output {
    Output {
        name,
        evidence,
        locks: &[],
        command: None,
        check,
    }
}

impl Output {
    const fn locked_by(self, locks: &'static [&'static str]) -> Output {
        Output { locks, ..self }
    }

    const fn cleaned_by(self, command: &'static str) -> Output {
        Output {
            command: Some(command),
            ..self
        }
    }

    fn manifest(&self) -> &'static str {
        self.evidence.trim_start_matches("beside ")
    }
}

pub fn recognise(folder: Folder) -> Option<Match> {
    let mut named = OUTPUTS.iter().filter(|output| folder.is_named(output.name));
    let output = named.find(|output| folder.is_beside(output.manifest()))?;
    if is_gradle_user_home(folder) {
        return None;
    }
    let recipe = Recipe {
        manifest: output.manifest(),
        locks: output.locks,
    };
    Some(Match {
        command: output.command,
        doubt: (output.check)(folder),
        ..Match::new(Origin::Project(recipe), output.evidence)
    })
}

/// Whether it has the manifest of a project that one of these tools builds.
pub fn has_manifest(folder: Folder) -> bool {
    OUTPUTS
        .iter()
        .any(|output| folder.has_file(output.manifest()))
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

/// Looks for what cargo did not put in `target`, such as the data of a program that was run there.
/// `target` has a directory for each profile, and one with its own layout for each other platform.
fn check_cargo(top: Folder) -> Option<Doubt> {
    let is_profile = |folder: &Folder| {
        folder.is_named("debug") || folder.is_named("release") || folder.has_file(".cargo-lock")
    };
    let is_platform = |folder: &Folder| {
        folder.has_file("CACHEDIR.TAG") && folder.subfolders().any(|inner| is_profile(&inner))
    };
    let check_level = |level: Folder| {
        let stray_at_top = stray(level, |entry| {
            let inner = level.subfolder_at(entry);
            is_named(entry, CARGO) || inner.is_some_and(|it| is_profile(&it) || is_platform(&it))
        });
        let profiles = level.subfolders().filter(is_profile);
        let examples = level
            .subfolders()
            .filter_map(|it| it.subfolder("examples").filter(|_| is_profile(&it)));
        stray_at_top
            .or_else(|| profiles.chain(examples).find_map(check_cargo_profile))
            .or_else(|| check_rustdoc(level.subfolder("doc")?))
    };
    let levels = [top]
        .into_iter()
        .chain(top.subfolders().filter(is_platform));
    levels.filter_map(check_level).next()
}

fn check_rustdoc(top: Folder) -> Option<Doubt> {
    let mut unchecked = vec![top];
    while let Some(folder) = unchecked.pop() {
        let is_page = |entry: &Entry| entry.dir.is_some() || is_named(entry, RUSTDOC);
        if let Some(doubt) = stray_in(folder, is_page) {
            return Some(doubt);
        }
        unchecked.extend(
            folder
                .subfolders()
                .filter(|inner| !inner.is_named("static.files")),
        );
    }
    None
}

fn check_cargo_profile(profile: Folder) -> Option<Doubt> {
    let in_deps = || stray_among_artifacts(profile.subfolder("deps")?);
    stray_among_artifacts(profile).or_else(in_deps)
}

/// Beside each program and shared library that it builds, cargo lists the sources in a `.d` file.
fn stray_among_artifacts(folder: Folder) -> Option<Doubt> {
    let lists = folder.entries().filter(|entry| entry.name.ends_with(b".d"));
    let built: HashSet<&[u8]> = lists.map(|list| artifact_of(list.name)).collect();
    stray_in(folder, |entry| {
        // A program has no extension.
        let is_program = !entry.name.contains(&b'.');
        let is_artifact = is_program || is_named(entry, CARGO_ARTIFACTS);
        is_named(entry, CARGO_PROFILE)
            || is_program && folder.is_named("deps")
            || is_artifact && entry.dir.is_none() && built.contains(artifact_of(entry.name))
    })
}

/// `a` for `liba.so` and for `a.d`.
fn artifact_of(name: &[u8]) -> &[u8] {
    let stem = name.split(|&byte| byte == b'.').next().unwrap_or(name);
    stem.strip_prefix(b"lib").unwrap_or(stem)
}

/// Beside the compiled classes lie copies of the resources, and whatever a program has saved there.
fn check_maven(top: Folder) -> Option<Doubt> {
    let names = ["src", "main", "resources"];
    let resources = names
        .iter()
        .try_fold(top.parent()?, |dir, name| dir.subfolder(name));
    // Each directory in `classes` is paired with the same directory in the resources, if any.
    let mut unchecked =
        Vec::from_iter(top.subfolder("classes").map(|classes| (classes, resources)));
    let mut doubt = only(top, MAVEN);
    while let Some((copies, sources)) = unchecked.pop().filter(|_| doubt.is_none()) {
        doubt = stray_in(copies, |entry| {
            let name = String::from_utf8_lossy(entry.name);
            let length = |entry: &Entry| entry.as_leaf().map(|file| file.stat.length);
            let mut originals = sources.into_iter().flat_map(Folder::entries);
            let is_copy = originals.any(|it| it.name == entry.name && length(&it) == length(entry));
            is_copy || entry.dir.is_some() || name.ends_with(".class")
        });
        for inner in copies
            .subfolders()
            .filter(|inner| !inner.is_named("META-INF"))
        {
            let name = String::from_utf8_lossy(inner.name);
            unchecked.push((inner, sources.and_then(|sources| sources.subfolder(&name))));
        }
    }
    doubt
}

/// Whether the packages are those of the lock file is checked later, on the disk.
fn check_node_modules(top: Folder) -> Option<Doubt> {
    stray(top, |entry| {
        let is_package = entry.kind != Kind::File && !entry.name.starts_with(b".");
        is_package || is_named(entry, NODE_MODULES)
    })
}

fn check_tox(top: Folder) -> Option<Doubt> {
    stray(top, |entry| {
        let inner = top.subfolder_at(entry);
        is_named(entry, TOX) || inner.is_some_and(|inner| inner.has_file("pyvenv.cfg"))
    })
}

/// A release in `rel` may be what a server runs.
fn check_mix(top: Folder) -> Option<Doubt> {
    /// As in `dev/lib/app/priv/static/uploads`.
    const DEEPEST_UPLOADS: usize = 6;
    let check_environment = |environment| {
        stray_in(environment, |entry| {
            is_named(entry, &["lib", ".mix", "consolidated", "phoenix-colocated"])
        })
    };
    // An application's `priv` is a symlink, unless mix had to copy it. Uploads then land in here.
    let has_uploads = top.has_within(DEEPEST_UPLOADS, "uploads");
    only(top, &["dev", "test", "prod"])
        .or_else(|| top.subfolders().find_map(check_environment))
        .or_else(|| has_uploads.then(|| Doubt::AlsoHolds(b"uploads/".to_vec())))
}

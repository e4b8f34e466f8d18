//! What a tree cannot tell, since it knows only names.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use super::{Doubt, verdict::doubt_if};

/// Where the tree comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    #[default]
    Scan,
    /// A scan that followed symlinks, so that its paths do not tell where things are.
    Dereferenced,
    /// Its paths may be those of another machine, so the disk is not asked about them.
    Snapshot,
}

/// The user who runs the program. All paths are free of symlinks.
#[derive(Debug, Default)]
pub struct Host {
    pub source: Source,
    /// It may keep programs and their data in places that the rules have never met.
    pub is_unknown_system: bool,
    pub user_id: u32,
    pub home: Option<PathBuf>,
    pub cache_dirs: Vec<PathBuf>,
    pub downloads: Option<PathBuf>,
    /// The desktop, and the directories for documents, pictures, music and videos.
    pub usual_dirs: Vec<PathBuf>,
    /// Where commands are looked for.
    pub program_dirs: Vec<PathBuf>,
    /// Where the user's services, menu entries and kernels of Jupyter are described.
    pub launcher_dirs: Vec<PathBuf>,
    /// The user's own ignore rules for every repository.
    pub git_excludes: Option<PathBuf>,
}

impl Host {
    /// This asks the file system.
    pub fn new(source: Source, home: Option<&Path>, cache_dirs: &[PathBuf]) -> Host {
        let resolve = |path: PathBuf| source.resolve(&path);
        let usual_dirs = [
            dirs::desktop_dir(),
            dirs::document_dir(),
            dirs::picture_dir(),
            dirs::audio_dir(),
            dirs::video_dir(),
        ];
        let mut program_dirs =
            Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        // These two are often in PATH only in a login shell.
        program_dirs.extend(home.map(|home| home.join("bin")));
        program_dirs.extend(home.map(|home| home.join(".local/bin")));
        program_dirs.retain(|dir| dir.is_absolute());
        let mut program_dirs: Vec<_> = program_dirs.into_iter().map(resolve).collect();
        program_dirs.sort();
        program_dirs.dedup();
        Host {
            source,
            is_unknown_system: !cfg!(target_os = "linux"),
            user_id: rustix::process::geteuid().as_raw(),
            home: home.map(|home| source.resolve(home)),
            cache_dirs: cache_dirs.iter().cloned().map(resolve).collect(),
            downloads: dirs::download_dir().map(resolve),
            usual_dirs: usual_dirs.into_iter().flatten().map(resolve).collect(),
            program_dirs,
            launcher_dirs: home.map_or(Vec::new(), |home| launcher_dirs(&source.resolve(home))),
            git_excludes: ignore::gitignore::gitconfig_excludes_path(),
        }
    }
}

fn launcher_dirs(home: &Path) -> Vec<PathBuf> {
    let fixed = [
        ".config/autostart",
        ".config/systemd/user",
        ".local/share/applications",
    ];
    let kernels = fs::read_dir(home.join(".local/share/jupyter/kernels"));
    let kernels = kernels
        .into_iter()
        .flatten()
        .flatten()
        .map(|kernel| kernel.path());
    fixed
        .iter()
        .map(|dir| home.join(dir))
        .chain(kernels)
        .collect()
}

impl Source {
    /// Makes a path absolute and free of symlinks, as far as that can be done.
    pub fn resolve(self, path: &Path) -> PathBuf {
        let real = (self != Source::Snapshot).then(|| path.canonicalize().ok());
        real.flatten().unwrap_or_else(|| path.to_owned())
    }

    /// Whether the disk can be asked about the tree's entries.
    pub fn check(self) -> Result<(), Doubt> {
        doubt_if(self == Source::Snapshot, Doubt::Unchecked("snapshot"))?;
        doubt_if(self == Source::Dereferenced, Doubt::Unchecked("-L"))
    }
}

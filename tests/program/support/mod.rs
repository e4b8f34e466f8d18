//! A temporary directory to run the program in, and checks on what it prints.

pub mod desktop;
pub mod images;
pub mod mounts;
pub mod session;

use std::{
    env,
    ffi::OsStr,
    fs::{self, File, Permissions},
    io::{self, Write},
    os::unix::{
        fs::{PermissionsExt, symlink},
        process::CommandExt,
    },
    path::{Path, PathBuf},
    process::{Command, Output},
    sync::LazyLock,
};

use mounts::Namespace;
use session::Session;
use tempfile::TempDir;

/// `ORTHODU_BINARY` names another build to test, or a script that starts one in an emulator.
pub static ORTHODU: LazyLock<String> = LazyLock::new(|| {
    env::var("ORTHODU_BINARY").unwrap_or_else(|_| env!("CARGO_BIN_EXE_orthodu").to_owned())
});
pub const NOBODY: u32 = 65534;
pub const AS_NOBODY: &str = "setpriv --reuid 65534 --regid 65534 --clear-groups";

/// Holds `tree`, and a home directory so that nothing outside is ever touched.
pub struct Sandbox {
    /// If there is one, all commands run in it.
    namespace: Option<Namespace>,
    dir: TempDir,
}

/// What a command printed, and its exit status.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}

impl Ran {
    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    pub fn is_refused_with(&self, cause: &str) {
        assert!(
            self.status == 2 && self.out.is_empty() && self.err.contains(cause),
            "{self:?}"
        );
    }
}

impl Sandbox {
    /// Fills `tree` from words: `dir/`, `file=bytes`, `sparse~length`, `symlink->target` and
    /// `link=>file`.
    pub fn new(words: &str) -> Sandbox {
        let dir = tempfile::Builder::new()
            // Nothing in a hidden directory is suggested for removal.
            .prefix("sandbox")
            .permissions(Permissions::from_mode(0o755))
            .tempdir()
            .unwrap();
        let sandbox = Sandbox {
            namespace: None,
            dir,
        };
        fs::create_dir(sandbox.dir().join("home")).unwrap();
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox.add(words);
        sandbox
    }

    pub fn add(&self, words: &str) {
        for word in words.split_whitespace() {
            let separator = ["->", "=>", "=", "~"]
                .into_iter()
                .find(|separator| word.contains(separator));
            let (name, value) = separator
                .and_then(|separator| word.split_once(separator))
                .unwrap_or((word, ""));
            let path = self.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match separator {
                Some("->") => symlink(value, path),
                Some("=>") => fs::hard_link(self.path(value), path),
                Some("=") => fs::write(path, vec![b'x'; value.parse().unwrap()]),
                Some(_) => File::create(path).and_then(|file| file.set_len(value.parse().unwrap())),
                None => fs::create_dir_all(path),
            }
            .unwrap();
        }
    }

    pub fn dir(&self) -> &Path {
        self.dir.path()
    }

    /// A path in the tree.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.dir().join("tree").join(name)
    }

    pub fn environment(&self) -> Vec<(&'static str, String)> {
        let home = self.dir().join("home").display().to_string();
        vec![
            (
                "PATH",
                format!(
                    "{}:{}",
                    self.dir().join("bin").display(),
                    env::var("PATH").unwrap()
                ),
            ),
            ("XDG_CONFIG_HOME", format!("{home}/.config")),
            ("XDG_DATA_HOME", format!("{home}/.local/share")),
            ("HOME", home),
            ("LANG", "C.UTF-8".into()),
            ("TERM", "xterm-256color".into()),
            ("SHELL", "/bin/sh".into()),
            ("ORTHODU", self.binary().display().to_string()),
        ]
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut words: Vec<&OsStr> = self.prefix().into_iter().map(OsStr::new).collect();
        words.push(program.as_ref());
        let mut command = Command::new(words[0]);
        command.args(&words[1..]);
        command
            .current_dir(self.dir())
            .env_clear()
            .envs(self.environment());
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        self.command(&*ORTHODU)
            .args(args.split_whitespace())
            .output()
            .unwrap()
            .into()
    }

    /// Runs a script, in which `$ORTHODU` is the program.
    pub fn shell(&self, script: &str) -> Ran {
        self.command("sh")
            .args(["-ec", script])
            .output()
            .unwrap()
            .into()
    }

    /// Like [`Sandbox::shell`], as a user whom permissions bind.
    pub fn shell_without_root(&self, script: &str) -> Ran {
        let mut command = self.command("sh");
        if self.give_away() {
            command
                .uid(NOBODY)
                .gid(NOBODY)
                .env("ORTHODU", self.binary());
        }
        command.args(["-ec", script]).output().unwrap().into()
    }

    /// If this is root, hands the sandbox and a copy of the program to another user.
    pub fn give_away(&self) -> bool {
        let is_root = rustix::process::geteuid().is_root();
        if is_root && self.binary() == Path::new(&*ORTHODU) {
            // Copied by another process: a descriptor open for writing here could leak into a fork,
            // and block exec.
            self.shell(&format!(
                r#"cp "$ORTHODU" orthodu; chown -R {NOBODY}:{NOBODY} ."#
            ))
            .ok();
        }
        is_root
    }

    /// The words before a command that take it into the namespace.
    fn prefix(&self) -> Vec<&str> {
        self.namespace
            .as_ref()
            .map(Namespace::prefix)
            .unwrap_or_default()
    }

    fn binary(&self) -> PathBuf {
        Some(self.dir().join("orthodu"))
            .filter(|copy| copy.exists())
            .unwrap_or_else(|| PathBuf::from(&*ORTHODU))
    }

    /// Runs a script in a terminal of 80 × 24.
    pub fn session(&self, script: &str) -> Session {
        Session::start(
            &[self.prefix(), vec!["sh", "-c", script]].concat(),
            self.dir(),
            &self.environment(),
            [80, 24],
        )
    }

    /// Opens the interface, and waits for the scan to finish.
    pub fn open(&self, args: &str) -> Session {
        let mut session = self.session(&format!(r#"exec "$ORTHODU" {args}"#));
        session.wait_for_scan();
        session
    }

    /// Like [`Sandbox::open`], as a user whom permissions bind. Root must have given the sandbox
    /// away.
    pub fn open_without_root(&self, args: &str) -> Session {
        let user = if rustix::process::geteuid().is_root() {
            AS_NOBODY
        } else {
            ""
        };
        let mut session = self.session(&format!(r#"exec {user} "$ORTHODU" {args}"#));
        session.wait_for_scan();
        session
    }

    /// Everything in a directory of the sandbox, sorted.
    pub fn listing(&self, dir: &str) -> String {
        let script = format!("cd {dir}; find . ! -name . | cut -c3- | LC_ALL=C sort | xargs");
        self.shell(&script).ok().trim().to_owned()
    }
}

/// Whether a script succeeds here. If not, the test is skipped, visibly, except in CI.
pub fn has(what: &str, script: &str) -> bool {
    let works = Command::new("sh")
        .args(["-c", script])
        .output()
        .is_ok_and(|output| output.status.success());
    if !works {
        assert!(
            env::var("CI").as_deref() != Ok("true"),
            "this test needs {what}"
        );
        // Not eprintln, which the test runner would hide.
        _ = writeln!(
            io::stderr(),
            "SKIPPED {}: needs {what}",
            std::thread::current().name().unwrap_or_default()
        );
    }
    works
}

pub fn has_root() -> bool {
    has("root", "test $(id -u) = 0")
}

pub fn has_gnu_du() -> bool {
    has("GNU du", "du --version | grep -q GNU")
}

//! Real file systems in a sandbox. They are mounted in a private namespace, and go with it.

use std::{
    io::{Read, Write},
    process::{Child, Stdio},
};

use super::{Sandbox, has};

pub const EXT4: &str = "mkfs.ext4 -q image";
/// Its inodes have no room for a time of birth.
pub const OLD_EXT4: &str = "mkfs.ext4 -q -I 128 image";
pub const BTRFS: &str = "mkfs.btrfs -q image";
pub const XFS: &str = "mkfs.xfs -q image";

/// A `cat` that keeps something alive until it is dropped.
pub struct Keeper(Child);

pub struct Namespace {
    target: String,
    _keeper: Keeper,
}

impl Keeper {
    /// Runs a script that ends in `cat`, and waits until that echoes.
    fn start(sandbox: &Sandbox, script: &str) -> Keeper {
        let mut child = sandbox
            .command("sh")
            .args(["-ec", script])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.as_mut().unwrap().write_all(b"!").unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        Keeper(child)
    }

    pub fn id(&self) -> u32 {
        self.0.id()
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl Namespace {
    pub(super) fn prefix(&self) -> Vec<&str> {
        vec!["nsenter", "--mount", "--wd", &self.target]
    }
}

impl Sandbox {
    /// From here on its commands may mount. `None` if the test has to be skipped.
    pub fn with_namespace(mut self) -> Option<Sandbox> {
        let unshare = "unshare --mount --propagation private";
        if !has(
            "root, for a private mount namespace",
            &format!("{unshare} true"),
        ) {
            return None;
        }
        let keeper = Keeper::start(&self, &format!("exec {unshare} cat"));
        self.namespace = Some(Namespace {
            target: format!("--target={}", keeper.id()),
            _keeper: keeper,
        });
        Some(self)
    }

    /// With a new file system at `tree`.
    pub fn on(mkfs: &str) -> Option<Sandbox> {
        let program = mkfs.split(' ').next().unwrap();
        if !has(
            program,
            &format!("command -v {program} && test -e /dev/loop-control"),
        ) {
            return None;
        }
        let sandbox = Sandbox::new("").with_namespace()?;
        let mount = "mount -o loop image tree; rm -rf tree/lost+found";
        sandbox
            .shell(&format!("truncate -s 512M image; {mkfs}; {mount}"))
            .ok();
        Some(sandbox)
    }

    /// With an overlay at `tree`, whose layers lie on ext4 in `disk`. The script fills the lower
    /// one.
    pub fn on_overlay(fill: &str) -> Option<Sandbox> {
        let sandbox = Sandbox::on(EXT4)?;
        let layers = "lowerdir=$PWD/disk/lower,upperdir=$PWD/disk/upper,workdir=$PWD/disk/work";
        sandbox
            .shell(&format!(
                "mkdir disk; mount --move tree disk; mkdir disk/lower; (cd disk/lower; {fill})
                 mkdir disk/upper disk/work; mount -t overlay -o {layers} overlay tree"
            ))
            .ok();
        Some(sandbox)
    }

    /// Mounts the image anew, so that all in it is older than the mount. The script runs while it
    /// is not mounted.
    pub fn remount(&self, meanwhile: &str, options: &str) {
        // ext4 keeps the time of a mount in whole seconds, by a clock that may lag a little.
        let next_second = "last=$(date +%s)
            until [ $(date -d '-0.1 sec' +%s) -gt $last ]; do sleep 0.01; done";
        let script =
            format!("umount tree; {meanwhile}\n{next_second}; mount -o loop,{options} image tree");
        self.shell(&script).ok();
    }

    /// The bytes in use on the file system at `tree`, once it has caught up.
    pub fn used(&self) -> i64 {
        // Freezing makes XFS finish what it frees in the background. An overlay cannot be frozen.
        let settle = "sync -f tree; if fsfreeze -f tree 2>/dev/null; then fsfreeze -u tree; fi";
        let script = format!("{settle}; df -B1 --output=used tree | tail -1");
        self.shell(&script).ok().trim().parse().unwrap()
    }

    pub fn hold_open(&self, file: &str) -> Keeper {
        Keeper::start(self, &format!("exec cat 3<{file}"))
    }
}

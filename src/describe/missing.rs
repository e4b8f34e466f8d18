//! Space that a scan does not find, in words.

use std::path::Path;

use crate::{
    missing::{Cause, DeletedFile, Gap, Rest},
    style::Look,
    system::{FileSystem, Program},
    text::{count, first_few, plural},
};

/// What `df` says, and how much of that the scan did not find if that is asked for.
pub fn figures(look: &Look, gap: &Gap, with_missing: bool) -> Vec<String> {
    let bytes = |bytes| look.units.bytes(bytes);
    let mut figures = vec![format!("{} used", bytes(gap.usage.used))];
    if gap.usage.is_out_of_inodes {
        figures.push(format!("{} free but no inodes", bytes(gap.usage.free)));
    } else {
        figures.push(format!("{} free", bytes(gap.usage.free)));
    }
    if with_missing {
        figures.push(format!("{} not found", bytes(gap.size())));
    }
    figures
}

/// What a part of the missing space is, and what would free it or tell more.
pub struct Explanation {
    pub what: String,
    pub advice: String,
}

/// `path` is what to call the place that was scanned.
pub fn explain(look: &Look, gap: &Gap, cause: &Cause, path: &str) -> Explanation {
    let show = |path: &Path| look.charset.escape_path(path);
    match cause {
        Cause::Deleted(file) => explain_deleted(look, file),
        Cause::Covered { point, base, inner } => Explanation {
            what: format!("hidden under the mount at {}", show(point)),
            advice: format!(
                "to reach it, bind {} to an empty DIR with mount --bind, and look in DIR/{}",
                show(base),
                show(inner)
            ),
        },
        Cause::LeftOut { count: 1, largest } => Explanation {
            what: format!("left out of the scan: {}", show(largest)),
            advice: "scan without the flag that leaves it out".into(),
        },
        Cause::LeftOut {
            count: entries,
            largest,
        } => Explanation {
            what: format!(
                "left out of the scan: {} entries, the largest {}",
                count(*entries),
                show(largest)
            ),
            advice: "scan without the flags that leave them out".into(),
        },
        Cause::Rest(rest) => explain_rest(look, gap, rest, path),
    }
}

/// Names the first few programs.
pub fn programs<'a>(look: &Look, programs: impl ExactSizeIterator<Item = &'a Program>) -> String {
    let describe = |program: &Program| {
        let name = look.charset.escape(&program.name);
        match program.pid {
            Some(pid) => format!("{name} (process {pid})"),
            None => format!("the device {name}"),
        }
    };
    first_few(programs.map(describe))
}

fn explain_deleted(look: &Look, file: &DeletedFile) -> Explanation {
    let path = look.charset.escape_path(&file.path);
    let holders = programs(look, file.holders.iter());
    let mut advice = match &file.holders[..] {
        // A holder without a process is a loop device.
        [Program { pid: None, name }] => {
            format!(
                "unmount it, and run losetup -d /dev/{}",
                look.charset.escape(name)
            )
        }
        [_] => "restart that program".to_owned(),
        _ => "restart those programs".to_owned(),
    };
    if let Some(descriptor) = &file.descriptor {
        advice += &format!(
            ", or empty the file: truncate -s 0 {}",
            descriptor.display()
        );
    }
    Explanation {
        what: format!("deleted but still open: {path}, in {holders}"),
        advice,
    }
}

/// Lists all that may hold the space which no measured cause explains, with advice on each.
fn explain_rest(look: &Look, gap: &Gap, rest: &Rest, path: &str) -> Explanation {
    let mut outside_path = String::new();
    let mut suspects = Vec::new();
    let mut advice = Vec::new();
    if !gap.is_at_mount_point {
        let point = look.charset.escape_path(&gap.mount_point);
        outside_path = format!("outside {path}, which is only a part of {point}; or else ");
        advice.push(format!("scan all of {point} with -x"));
    }
    if rest.kind == FileSystem::Btrfs {
        suspects.push("snapshots and other subvolumes".to_owned());
        advice.push("list subvolumes with btrfs subvolume list".to_owned());
    } else if rest.kind == FileSystem::Overlay {
        suspects.push("all else on the disk that holds this overlay".to_owned());
        advice.push("scan that disk from outside the container".to_owned());
    } else if !gap.is_whole_mounted {
        suspects.push("the parts of the file system that this mount does not show".to_owned());
    }
    if rest.unreadable > 0 {
        suspects.push(plural(
            rest.unreadable,
            "unreadable entry",
            "unreadable entries",
        ));
    }
    if rest.unchecked_mounts > 0 {
        let points = plural(rest.unchecked_mounts, "mount point", "mount points");
        suspects.push(format!("what lies under {points}"));
    }
    if rest.has_unseen_programs {
        suspects.push("deleted files of programs that could not be looked at".to_owned());
    }
    let root_sees_more =
        rest.unreadable > 0 || rest.unchecked_mounts > 0 || rest.has_unseen_programs;
    if root_sees_more && !rustix::process::geteuid().is_root() {
        advice.push("run as root to see more".to_owned());
    }
    suspects.push("the file system's own records".to_owned());
    if advice.is_empty() {
        advice.push("those records cannot be freed".to_owned());
    }
    Explanation {
        what: format!(
            "{outside_path}unexplained, perhaps {}",
            suspects.join(", or ")
        ),
        advice: advice.join("; "),
    }
}

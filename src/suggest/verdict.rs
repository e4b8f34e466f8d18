//! The two verdicts, and every reason to look first.

use crate::text::Charset;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Safe,
    LookFirst(Doubt),
}

/// The names and paths in it are bytes, as on the disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Holds what kept the entry from being checked.
    Unchecked(&'static str),
    System,
    Installed,
    /// Holds the path of the symlink or launcher that leads to it.
    Linked(Vec<u8>),

    AlsoHolds(Vec<u8>),
    /// Holds the name of a file that is newer than the install.
    Edited(Vec<u8>),
    HoldsRepository,
    HoldsMount,
    Models,
    OwnInstalls,
    Trash,
    UnknownProgram,
    NoProject,
    NoCheckout,
    NoLock,
    /// Holds the name of a package that no lock file or list of requirements names.
    NotInLock(Vec<u8>),
    /// Holds the path of an archive that the lock file names.
    SourceGone(Vec<u8>),
    NotIgnored,
    Tracked,
    /// One of its directories is in the variable PATH.
    RunFrom,

    InRepository,
    /// In `.git` or its like.
    InHistory,
    InDatabase,
    /// A log that is numbered as databases number theirs.
    Journal,
    /// It lies among logs.
    NoLog,
    NoOriginal,
    VirtualDisk,
    InEnvironment,
    InOutput,
    InCache,
    InMail,
    /// Holds the name of a directory that is hidden, or is named as programs name theirs.
    In(Vec<u8>),
    /// Holds the name of an entry that shows a program or a project on the way to it.
    Near(Vec<u8>),
    NotLoose,
    InSeries,
    OtherOwner,
    Executable,
    HardLinked,
    /// It is the best copy of its set.
    Stays,
    /// No other copy of its set is fit to be the one that stays.
    NothingStays,
}

impl Verdict {
    pub fn is_safe(&self) -> bool {
        *self == Verdict::Safe
    }

    pub fn doubt(&self) -> Option<&Doubt> {
        match self {
            Verdict::Safe => None,
            Verdict::LookFirst(doubt) => Some(doubt),
        }
    }
}

impl From<Result<(), Doubt>> for Verdict {
    fn from(checked: Result<(), Doubt>) -> Verdict {
        checked.map_or_else(Verdict::LookFirst, |()| Verdict::Safe)
    }
}

impl Doubt {
    pub fn in_words(&self, charset: Charset) -> String {
        let fixed = match self {
            Doubt::Unchecked(why) => return format!("not checked: {why}"),
            Doubt::Linked(link) => return format!("used by {}", charset.escape(link)),
            Doubt::AlsoHolds(name) => return format!("also holds {}", charset.escape(name)),
            Doubt::NotInLock(name) => return format!("lock file lacks {}", charset.escape(name)),
            Doubt::Edited(name) => return format!("{} changed later", charset.escape(name)),
            Doubt::In(name) => return format!("part of {}/", charset.escape(name)),
            Doubt::Near(name) => return format!("{} may need it", charset.escape(name)),
            Doubt::SourceGone(path) => return format!("{} is gone", charset.escape(path)),
            Doubt::System => "part of the system",
            Doubt::Installed => "an installed program",
            Doubt::HoldsRepository => "holds a repository",
            Doubt::HoldsMount => "holds a mount point",
            Doubt::Models => "downloaded models",
            Doubt::OwnInstalls => "holds own installs",
            Doubt::Trash => "cannot be rebuilt",
            Doubt::UnknownProgram => "may be more than cache",
            Doubt::NoProject => "no project beside it",
            Doubt::NoCheckout => "project not in git",
            Doubt::NoLock => "no lock file",
            Doubt::NotIgnored => "git does not ignore it",
            Doubt::Tracked => "git tracks files in it",
            Doubt::RunFrom => "it is in your $PATH",
            Doubt::InRepository => "in a repository",
            Doubt::InHistory => "a repository's history",
            Doubt::InDatabase => "part of a database",
            Doubt::Journal => "may be a database's",
            Doubt::NoLog => "not a log",
            Doubt::NoOriginal => "no original beside it",
            Doubt::VirtualDisk => "a virtual machine's disk",
            Doubt::InEnvironment => "in an environment",
            Doubt::InOutput => "in build output",
            Doubt::InCache => "in a cache",
            Doubt::InMail => "in a mail folder",
            Doubt::NotLoose => "a program may need it",
            Doubt::InSeries => "one of a series",
            Doubt::OtherOwner => "another user's",
            Doubt::Executable => "may be run from here",
            Doubt::HardLinked => "has another hard link",
            Doubt::Stays => "the best copy",
            Doubt::NothingStays => "no better copy stays",
        };
        fixed.to_owned()
    }
}

/// Turns a finding into the result of a check.
pub fn doubt_if(is_doubtful: bool, doubt: Doubt) -> Result<(), Doubt> {
    if is_doubtful { Err(doubt) } else { Ok(()) }
}

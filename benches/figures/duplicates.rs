//! Finding duplicates, against jdupes.

use crate::{ORTHODU, race::race};

const DIR: &str = "/usr";

/// The race's first run is not timed, and fills the cache.
pub fn run() {
    let runners = [
        ("orthodu", vec![ORTHODU, "--duplicates", DIR]),
        (
            "orthodu, one thread",
            vec![ORTHODU, "--duplicates", "--threads", "1", DIR],
        ),
        ("jdupes", vec!["jdupes", "-r", "-q", DIR]),
    ];
    race(&runners, 7, || ());
}

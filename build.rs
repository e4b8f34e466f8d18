//! Chooses the side of `src/system`. `ORTHODU_POSIX=1` builds the POSIX side on Linux, so that the
//! tests can run it there.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=ORTHODU_POSIX");
    println!("cargo::rustc-check-cfg=cfg(linux_side)");
    let is_linux = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux");
    if is_linux && env::var_os("ORTHODU_POSIX").is_none() {
        println!("cargo::rustc-cfg=linux_side");
    }
}

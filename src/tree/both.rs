//! Two pieces of work at once.

use std::thread;

/// If the system has no thread to spare, they are done one after the other.
pub fn both<First, Second: Send>(
    first: impl FnOnce() -> First,
    second: impl Fn() -> Second + Sync,
) -> (First, Second) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        let helped = helper.ok().and_then(|helper| helper.join().ok());
        (first, helped.unwrap_or_else(&second))
    })
}

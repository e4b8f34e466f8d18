//! Two pieces of work at once.

use std::{
    iter::repeat_with,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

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

/// Maps the items in their order. Each of two threads takes the next when it is free.
pub fn map_on_both<Item: Sync, Output: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let share = || {
        let indexes = repeat_with(|| next.fetch_add(1, Relaxed));
        Vec::from_iter(indexes.map_while(|index| Some((index, work(items.get(index)?)))))
    };
    let (mut outputs, others) = both(share, share);
    outputs.extend(others);
    outputs.sort_unstable_by_key(|&(index, _)| index);
    outputs.into_iter().map(|(_, output)| output).collect()
}

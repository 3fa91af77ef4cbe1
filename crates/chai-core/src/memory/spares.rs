//! Small blocks that have been freed, kept for the next request of the same layout.
//!
//! A tree interpreter makes and frees a binding or two at every call. Asking the system each time
//! would be a quarter of its work.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

const WORD: usize = size_of::<usize>();
/// Blocks of up to this many words are kept, and at most `MAX_BLOCKS` of each size.
const MAX_WORDS: usize = 12;
const MAX_BLOCKS: usize = 4096;

/// Blocks of one size. The first word of each points to the next.
struct List {
    first: Cell<*mut u8>,
    room: Cell<usize>,
}

/// Gives the lists room while it lives, and empties them when its thread ends.
struct Keeper;

thread_local! {
    static LISTS: [List; MAX_WORDS + 1] = const {
        [const { List { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; MAX_WORDS + 1]
    };
    static KEEPER: Keeper = {
        LISTS.with(|lists| lists.iter().for_each(|list| list.room.set(MAX_BLOCKS)));
        Keeper
    };
}

/// Makes this thread keep spares from now on. Registering a destructor may allocate, so the
/// allocator cannot do this itself.
pub(crate) fn keep_spares() {
    _ = KEEPER.try_with(|_| {});
}

/// The size of `layout` in words, if such blocks are kept.
#[inline]
fn words(layout: Layout) -> Option<usize> {
    let is_kept = layout.align() == WORD && layout.size().is_multiple_of(WORD);
    Some(layout.size() / WORD).filter(|&words| is_kept && words <= MAX_WORDS)
}

#[inline]
pub(super) fn take(layout: Layout) -> Option<*mut u8> {
    let words = words(layout)?;
    LISTS.with(|lists| {
        let List { first, room } = &lists[words];
        let block = Some(first.get()).filter(|block| !block.is_null())?;
        // SAFETY: the list owns its blocks, and `keep_or_free` wrote the first word of each.
        first.set(unsafe { block.cast::<*mut u8>().read() });
        room.set(room.get() + 1);
        Some(block)
    })
}

/// # Safety
///
/// As for [`GlobalAlloc::dealloc`] on [`System`].
#[inline]
pub(super) unsafe fn keep_or_free(block: *mut u8, layout: Layout) {
    LISTS.with(|lists| match words(layout).map(|words| &lists[words]) {
        Some(List { first, room }) if room.get() > 0 => {
            // SAFETY: the block is now ours. It is aligned to a word, and no block is empty.
            unsafe { block.cast::<*mut u8>().write(first.replace(block)) };
            room.set(room.get() - 1);
        }
        // SAFETY: our caller makes the promises that `System` asks for.
        _ => unsafe { System.dealloc(block, layout) },
    });
}

pub(super) fn free_all() {
    for layout in (1..=MAX_WORDS).filter_map(|words| Layout::array::<usize>(words).ok()) {
        while let Some(block) = take(layout) {
            // SAFETY: the block came from `System` with this layout, and nothing else has it.
            unsafe { System.dealloc(block, layout) };
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        free_all();
        LISTS.with(|lists| lists.iter().for_each(|list| list.room.set(0)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_for_pairs() -> usize {
        LISTS.with(|lists| lists[2].room.get())
    }

    #[test]
    fn spares_are_bounded_reused_and_given_back() {
        keep_spares();
        let make = || (0..2 * MAX_BLOCKS).map(|n| Box::new([n, !n])).collect::<Vec<_>>();
        drop(make());
        assert_eq!(room_for_pairs(), 0);
        let pairs = make();
        assert_eq!(room_for_pairs(), MAX_BLOCKS);
        assert!(pairs.iter().enumerate().all(|(n, pair)| **pair == [n, !n]));
        drop(Keeper);
        drop(pairs);
        assert_eq!(take(Layout::new::<[usize; 2]>()), None);
    }
}

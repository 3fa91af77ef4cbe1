//! A reference-counted pointer that frees a chain of any length in a fixed amount of stack.

// `Drop` has to move the `Rc` out of `&mut self`, which safe Rust cannot say. `new` has a reason
// of its own.
#![allow(unsafe_code)]

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Deref;
use std::rc::Rc;

/// Like [`Rc`], for the links of lists, environments and trees.
///
/// Dropping an `Rc` drops what it points to, recursively, so a long list overflows the stack.
/// `Shared` recurses a few levels and then sets the rest aside for the outermost drop to finish.
pub struct Shared<T: 'static>(ManuallyDrop<Rc<T>>);

const MAX_DROP_DEPTH: u32 = 32;

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    // Empty between drops, so it needs no destructor and is usable while a thread shuts down.
    static SET_ASIDE: ManuallyDrop<RefCell<Vec<Rc<dyn Any>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl<T> Shared<T> {
    /// Moves `value` to the heap.
    #[inline(always)]
    pub fn new(value: T) -> Shared<T> {
        // With nothing to drop should allocating fail, `value` goes straight from registers to the
        // heap. A detour by the stack stalls the processor.
        let pointer = Rc::new(MaybeUninit::new(value));
        // SAFETY: it was made from a value.
        Shared(ManuallyDrop::new(unsafe { pointer.assume_init() }))
    }

    /// The `Rc` inside, for counting references, weak references and trait objects.
    #[inline]
    pub fn as_rc(this: &Shared<T>) -> &Rc<T> {
        &this.0
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `self` is being dropped, so the field is never used again.
        let pointer = unsafe { ManuallyDrop::take(&mut self.0) };
        if Rc::strong_count(&pointer) == 1 {
            free(pointer);
        }
    }
}

#[inline(never)]
fn free<T: 'static>(last: Rc<T>) {
    let depth = DROP_DEPTH.get();
    if depth == MAX_DROP_DEPTH {
        return SET_ASIDE.with(|list| list.borrow_mut().push(last));
    }
    DROP_DEPTH.set(depth + 1);
    // Unlike `drop(last)`, this is inlined.
    drop(Rc::into_inner(last));
    if depth == 0 && SET_ASIDE.with(|list| !list.borrow().is_empty()) {
        free_what_was_set_aside();
    }
    DROP_DEPTH.set(depth);
}

#[cold]
fn free_what_was_set_aside() {
    while let Some(next) = SET_ASIDE.with(|list| list.borrow_mut().pop()) {
        drop(next);
    }
    SET_ASIDE.with(|list| list.take());
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Link(#[expect(dead_code)] Option<Shared<Link>>);

    #[test]
    fn a_long_chain_is_freed_whole() {
        let before = crate::allocated_bytes();
        let chain = (0..1_000_000).fold(None, |rest, _| Some(Shared::new(Link(rest))));
        assert!(crate::allocated_bytes() > before);
        drop(chain);
        assert_eq!(crate::allocated_bytes(), before);
    }
}

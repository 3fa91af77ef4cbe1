//! Threaded dispatch: each instruction ends with a jump of its own to the next.
//!
//! A `match` in a loop has one jump for all instructions, and a processor guesses badly where that
//! will go. LLVM copies the jump into each arm, which saves a third of the time, but only where at
//! most 16 paths meet. So the arms are joined up a few at a time. Nothing here changes what the
//! `match` means.

/// No code, but a place that the optimizer will neither remove nor merge with another. It also
/// keeps a short loop from being turned into vector code, which would be slower.
#[inline(always)]
pub fn barrier() {
    std::hint::black_box(());
}

/// A place where paths meet. With less in it, it would itself be copied into each of them.
#[inline(always)]
pub fn junction() {
    barrier();
    barrier();
}

/// A `match` whose arms stand in labelled sections of at most 15.
macro_rules! threaded {
    (match $op:expr; $($section:lifetime: { $($pattern:pat => $arm:expr,)* })*) => {
        'end: {
            threaded!(@join 'end [$($section)*] match $op {
                $($($pattern => {
                    $arm;
                    junction();
                    break $section;
                })*)*
            })
        }
    };
    (@join $end:lifetime [$first:lifetime $($others:lifetime)*] $inner:expr) => {
        threaded!(@join $end [$($others)*] {
            $first: { $inner }
            junction();
            break $end;
        })
    };
    (@join $end:lifetime [] $inner:expr) => { $inner };
}

/// Runs the next instruction at once if it fits a pattern. A test is quicker than a jump.
macro_rules! predict {
    ($processor:expr, while $pattern:pat => $arm:expr) => {
        while let $pattern = *$processor.pc.peek() {
            $processor.pc.advance();
            $arm;
        }
    };
    ($processor:expr, $($pattern:pat => $arm:expr),+) => {
        $(if let $pattern = *$processor.pc.peek() {
            $processor.pc.advance();
            $arm;
        } else)+ {}
    };
}

pub(super) use {predict, threaded};

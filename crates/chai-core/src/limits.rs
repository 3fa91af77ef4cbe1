//! How much a program may use, and what it is told when it wants more.

use std::time::Duration;

use crate::wording::{bytes, count, grouped};
use crate::{Error, Kind};

const MIB: usize = 1 << 20;

/// How much a program may use. Passing any of these is a [`Kind::Limit`] error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Time for all phases together.
    pub timeout: Option<Duration>,
    /// Calls of the program's own functions, and turns of its loops.
    pub max_steps: Option<u64>,
    /// Calls that are waiting for a result.
    pub max_depth: usize,
    /// Bytes that the program holds, its stack included.
    pub max_memory: usize,
    /// Bytes of source.
    pub max_source: usize,
    /// Levels of nesting in the source.
    pub max_nesting: usize,
    /// Decimal digits in one number, roughly.
    pub max_digits: usize,
    /// Bytes in one printed value or type.
    pub max_value: usize,
    /// Bytes of output that are kept in memory.
    pub max_output: usize,
    /// Whether errors name the flag that raises a limit. A server's users have no flags.
    pub name_flags: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            timeout: Some(Duration::from_secs(10)),
            max_steps: None,
            max_depth: 200_000,
            max_memory: 1024 * MIB,
            max_source: 16 * MIB,
            max_nesting: 10_000,
            max_digits: 1_048_576,
            max_value: 64 * MIB,
            max_output: 64 * MIB,
            name_flags: true,
        }
    }
}

impl Limits {
    fn passed(&self, message: String, flag: &str) -> Error {
        let raise = if self.name_flags { format!("; {flag} raises it") } else { String::new() };
        Error::new(Kind::Limit, message + &raise)
    }

    pub(crate) fn out_of_time(&self) -> Error {
        let seconds = self.timeout.unwrap_or_default().as_secs_f64();
        self.passed(format!("the program passed the time limit of {seconds} s"), "--timeout")
            .with_help("a loop or a recursion may never reach its end")
    }

    pub(crate) fn out_of_steps(&self) -> Error {
        let steps = count(self.max_steps.unwrap_or_default() as usize, "step");
        self.passed(format!("the program passed the limit of {steps}"), "--max-steps")
    }

    pub(crate) fn too_deep(&self) -> Error {
        let calls = count(self.max_depth, "pending call");
        self.passed(format!("the program passed the limit of {calls}"), "--max-depth")
            .with_help("check that the recursion reaches its base case")
    }

    pub(crate) fn out_of_memory(&self) -> Error {
        let size = bytes(self.max_memory);
        self.passed(format!("the program passed the memory limit of {size}"), "--max-memory")
    }

    pub(crate) fn source_too_long(&self) -> Error {
        fixed(format!("the source is longer than the limit of {}", bytes(self.max_source)))
    }

    pub(crate) fn nested_too_deeply(&self) -> Error {
        fixed(format!(
            "the source nests deeper than the limit of {} levels",
            grouped(self.max_nesting)
        ))
    }

    pub(crate) fn number_too_long(&self) -> Error {
        fixed(format!(
            "this number would pass the limit of about {} digits",
            grouped(self.max_digits)
        ))
    }

    pub(crate) fn value_too_long(&self) -> Error {
        fixed(format!(
            "printing this would pass the limit of {} for one value",
            bytes(self.max_value)
        ))
    }

    pub(crate) fn too_much_output(&self) -> Error {
        fixed(format!("the program's output passed the limit of {}", bytes(self.max_output)))
    }
}

/// An error for a limit that no flag raises.
fn fixed(message: String) -> Error {
    Error::new(Kind::Limit, message)
}

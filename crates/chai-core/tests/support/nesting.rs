//! The rule by which trace events nest. The tests of several crates include this file.

use std::sync::mpsc;

use chai_core::trace::Event;
use chai_core::{Answer, Language, Result, Run};

#[allow(dead_code, reason = "each test reads the fields that its stage can show")]
pub struct Traced {
    pub result: Result<Answer>,
    pub forced: usize,
    pub resumed: usize,
}

/// Traces `text`, and asserts that whatever an event opens is closed in turn.
pub fn checked(language: &dyn Language, text: &str, run: Run) -> Traced {
    let (log, events) = mpsc::channel();
    let mut run = run.with_tracer(move |event| {
        log.send(event).unwrap();
        Ok(())
    });
    let result = language.run(text, &mut run);
    let (mut open, mut forced, mut resumed) = (Vec::new(), 0, 0);
    for event in events.try_iter() {
        match event {
            Event::Enter { .. } => open.push("expression"),
            Event::Leave { .. } => assert_eq!(open.pop(), Some("expression"), "{text}"),
            Event::Call { tail: true, .. } => assert_eq!(open.last(), Some(&"call"), "{text}"),
            Event::Call { .. } => open.push("call"),
            Event::Force { .. } => {
                open.push("force");
                forced += 1;
            }
            Event::Resume { .. } => {
                open.push("resume");
                resumed += 1;
            }
            Event::Return { .. } => {
                assert!(matches!(open.pop(), Some("call" | "force" | "resume")), "{text}");
            }
            _ => {}
        }
    }
    assert!(open.is_empty() || result.is_err(), "{text}");
    Traced { result, forced, resumed }
}

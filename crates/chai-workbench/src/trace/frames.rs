//! Copies an interpreter's environments into a trace, each frame once.

use std::collections::{HashMap, VecDeque};
use std::rc::{Rc, Weak};

use chai_core::trace::{self, LinkKind, Place, Sketch};

use super::{Binding, Closure, Frame, Slot, Trace, Value};

/// How many bindings that hold unfinished work are looked at again after a forcing. Older ones
/// are brought up to date when they are next looked up.
const WATCHED: usize = 64;

type Link = Rc<dyn trace::Frame>;

#[derive(Default)]
pub(super) struct Frames {
    /// Whether links that appear together make one frame. Chai's environments have a link for
    /// each binding, but a call's parameters are easier to read as one.
    pub(super) merges: bool,
    /// The first slot of each link, by address. The weak pointer keeps the address from being
    /// used again, without keeping the program's values alive.
    seen: HashMap<*const (), (Weak<dyn trace::Frame>, Slot)>,
    closures: HashMap<Closure, usize>,
    /// Bindings whose values have yet to be copied. They can lead to more frames, without end
    /// for a recursive function, so they wait here instead of on the stack.
    unread: Vec<(Slot, Place)>,
    watched: VecDeque<(Slot, Weak<dyn trace::Frame>, usize)>,
}

impl Frames {
    /// The number of the frame that `link` is part of.
    pub(super) fn frame(&mut self, link: Option<Link>, trace: &mut Trace) -> Option<usize> {
        let (mut unseen, mut next) = (Vec::new(), link);
        while let Some(link) = next.take_if(|link| self.first_slot(link).is_none()) {
            next = link.parent();
            unseen.push(link);
        }
        let mut frame = next.and_then(|link| self.first_slot(&link)).map(|slot| slot.frame);
        let count = unseen.len();
        for (nth, link) in unseen.into_iter().rev().enumerate() {
            // An empty frame in which nothing was seen to run, as of a REPL entry, is only clutter.
            let is_clutter = nth > 0 && nth + 1 < count && link.binding(0).is_none();
            if nth == 0 || !(self.merges || is_clutter) {
                trace.frames.push(Frame {
                    step: trace.steps.len(),
                    parent: frame,
                    bindings: Vec::new(),
                });
            }
            let number = trace.frames.len() - 1;
            let first = Slot { frame: number, index: trace.frames[number].bindings.len() };
            self.seen.insert(Rc::as_ptr(&link).cast(), (Rc::downgrade(&link), first));
            self.copy_names(&link, first, trace);
            frame = Some(number);
        }
        frame
    }

    fn first_slot(&self, link: &Link) -> Option<Slot> {
        self.seen.get(&Rc::as_ptr(link).cast()).map(|(_, slot)| *slot)
    }

    fn copy_names(&mut self, link: &Link, first: Slot, trace: &mut Trace) {
        let bindings = &mut trace.frames[first.frame].bindings;
        while let Some((name, _)) = link.binding(bindings.len() - first.index) {
            let slot = Slot { index: bindings.len(), ..first };
            self.unread
                .push((slot, Place { frame: link.clone(), index: slot.index - first.index }));
            bindings.push(Binding {
                name: name.to_string(),
                span: name.span(),
                values: Vec::new(),
            });
        }
    }

    /// Where the trace keeps the binding at `place`, which it reads again.
    pub(super) fn slot(&mut self, place: Place, trace: &mut Trace) -> Option<Slot> {
        self.frame(Some(place.frame.clone()), trace);
        let first = self.first_slot(&place.frame)?;
        let slot = Slot { index: first.index + place.index, ..first };
        trace.frames[slot.frame].bindings.get(slot.index)?;
        self.unread.push((slot, place));
        Some(slot)
    }

    pub(super) fn value(&mut self, sketch: Sketch, trace: &mut Trace) -> Value {
        let number = |link: trace::Link| {
            let closure =
                Closure { kind: link.kind, code: link.code, frame: self.frame(link.frame, trace) };
            *self.closures.entry(closure).or_insert_with(|| {
                trace.closures.push(closure);
                trace.closures.len() - 1
            })
        };
        Value { text: sketch.text, closures: sketch.links.into_iter().map(number).collect() }
    }

    /// Reads again the bindings that a forcing or a generator may have changed.
    pub(super) fn look_again(&mut self) {
        for (slot, frame, index) in self.watched.drain(..).rev() {
            self.unread.extend(frame.upgrade().map(|frame| (slot, Place { frame, index })));
        }
    }

    /// Copies the values that wait to be read, as those that hold from step `now` on.
    pub(super) fn settle(&mut self, now: usize, trace: &mut Trace) {
        while let Some((slot, place)) = self.unread.pop() {
            let Some((_, Some(sketch))) = place.frame.binding(place.index) else { continue };
            let is_unfinished = sketch.links.iter().any(|link| link.kind != LinkKind::Closure);
            if is_unfinished && self.watched.iter().all(|(other, ..)| *other != slot) {
                self.watched.drain(..self.watched.len().saturating_sub(WATCHED));
                self.watched.push_back((slot, Rc::downgrade(&place.frame), place.index));
            }
            let value = self.value(sketch, trace);
            let values = &mut trace.frames[slot.frame].bindings[slot.index].values;
            if values.last().is_none_or(|(_, last)| *last != value) {
                values.push((now, value));
            }
        }
    }
}

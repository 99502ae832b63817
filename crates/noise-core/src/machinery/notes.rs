//! What preparing a chain works out once, for every later point.

use noise_math::Real;

use super::{ArrayVec, Quad, SMALL_STACK, Stack};
use crate::Profile;

const ENTRIES: usize = if SMALL_STACK { 2 } else { 24 };
const QUADS: usize = if SMALL_STACK { 0 } else { 24 };

#[derive(Clone, Copy)]
pub(super) enum Note<T: 'static> {
    Profile(Profile<T>),
    /// With where its quads begin and end.
    Stack(Stack<T>, [u8; 2]),
    /// For a part that a walk may leave out: its last question, and the place of the note after its own.
    Part([usize; 2]),
}

/// Answers to the questions that a [`Visit`](super::Visit) asks, each with that question's number.
///
/// Their room is fixed. What does not fit is worked out again at each point.
#[derive(Clone)]
pub(crate) struct Notes<T: 'static> {
    entries: [Option<(usize, Note<T>)>; ENTRIES],
    quads: ArrayVec<Quad<T>, QUADS>,
    /// Whether some link works on the point or on the values, so that the chain must be walked.
    pub(super) has_links: bool,
}

impl<T: Real> Notes<T> {
    pub(crate) fn new() -> Self {
        Self { entries: [None; ENTRIES], quads: ArrayVec::new(), has_links: false }
    }

    /// The entry in this place, if it answers this question.
    #[inline(always)]
    pub(super) fn answer(&self, place: usize, question: usize) -> Option<&Note<T>> {
        match self.entries.get(place) {
            Some(Some((answered, note))) if *answered == question => Some(note),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        stack: &Stack<T>,
        [first, end]: [u8; 2],
        point: &[T; D],
    ) -> (T, [T; D]) {
        stack.sample::<D, GRADIENT>(&self.quads[first.into()..end.into()], point)
    }

    /// Samples the chain, if it is one stack and nothing else.
    #[inline(always)]
    pub(crate) fn sample_whole<const D: usize, const GRADIENT: bool>(
        &self,
        point: &[T; D],
    ) -> Option<(T, [T; D])> {
        match &self.entries[0] {
            Some((_, Note::Stack(only, _))) if !SMALL_STACK && !self.has_links => {
                Some(only.sample::<D, GRADIENT>(&self.quads, point))
            }
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn add(&mut self, question: usize, note: Note<T>) {
        if let Some(free) = self.entries.iter_mut().find(|entry| entry.is_none()) {
            *free = Some((question, note));
        }
    }

    /// Completes the note of a part, given the question that began it and its last.
    #[inline(never)]
    pub(super) fn end_part(&mut self, [first, last]: [usize; 2]) {
        let end = self.entries.iter().flatten().count();
        if let Some(entry) = self
            .entries
            .iter_mut()
            .find(|entry| entry.is_some_and(|(question, _)| question == first))
        {
            *entry = (last > first).then_some((first, Note::Part([last, end])));
        }
    }

    #[inline(never)]
    pub(super) fn add_stack(&mut self, question: usize, stack: &Stack<T>, quads: &[Quad<T>]) {
        let first = self.quads.len() as u8;
        if self.quads.try_extend_from_slice(quads).is_ok() {
            self.add(question, Note::Stack(*stack, [first, self.quads.len() as u8]));
        }
    }
}

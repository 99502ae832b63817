//! What preparing a chain works out once, for every later point.

use noise_math::Real;

use super::point::{Lone, LoneKernel};
use super::{ArrayVec, Octave, Quad, SMALL_STACK, Stack};
use crate::Profile;

const ENTRIES: usize = if SMALL_STACK { 2 } else { 24 };
const QUADS: usize = if SMALL_STACK { 0 } else { 24 };

#[derive(Clone, Copy)]
pub(super) enum Note<T: 'static> {
    Profile(Profile<T>),
    Stack(Planned<T>),
}

/// A stack whose octaves are in a range of the quads.
#[derive(Clone, Copy)]
pub(super) struct Planned<T: 'static> {
    stack: Stack<T>,
    quads: [u8; 2],
    octaves: usize,
}

/// Answers to the questions that a [`Visit`](super::Visit) asks, each with that question's number.
///
/// Their room is fixed. What does not fit is worked out again at each point.
#[derive(Clone)]
pub(crate) struct Notes<T: 'static> {
    entries: [Option<(usize, Note<T>)>; ENTRIES],
    quads: ArrayVec<Quad<T>, QUADS>,
    /// The first stack, if it is one plain octave.
    lone: Option<(LoneKernel<T>, Lone<T>)>,
    /// Whether some link works on the point or on the values, so that the chain must be walked.
    pub(super) has_links: bool,
}

impl<T: Real> Notes<T> {
    pub(crate) fn new() -> Self {
        Self { entries: [None; ENTRIES], quads: ArrayVec::new(), lone: None, has_links: false }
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
        planned: &Planned<T>,
        point: &[T; D],
    ) -> (T, [T; D]) {
        let quads = &self.quads[planned.quads[0].into()..planned.quads[1].into()];
        planned.stack.sample_quads::<D, GRADIENT>((quads, planned.octaves), point)
    }

    /// Samples the chain, if it is one stack and nothing else.
    #[inline(always)]
    pub(crate) fn sample_whole<const D: usize, const GRADIENT: bool>(
        &self,
        point: &[T; D],
    ) -> Option<(T, [T; D])> {
        match (&self.lone, &self.entries[0]) {
            _ if SMALL_STACK || self.has_links => None,
            (Some((kernel, lone)), _) if !GRADIENT => {
                Some((kernel(lone, [point[0], point[1 % D]], point[2 % D]), *point))
            }
            (_, Some((_, Note::Stack(only)))) => {
                Some(only.stack.sample_quads::<D, GRADIENT>((&self.quads, only.octaves), point))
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

    #[inline(never)]
    pub(super) fn add_stack<const D: usize>(
        &mut self,
        question: usize,
        stack: &Stack<T>,
        octaves: &[Octave<T>],
    ) {
        let first = self.quads.len() as u8;
        if self.quads.is_empty() {
            self.lone = stack.as_lone::<D>(octaves);
        }
        if Quad::extend::<D, _>(&mut self.quads, octaves) {
            let (quads, octaves) = ([first, self.quads.len() as u8], octaves.len());
            self.add(question, Note::Stack(Planned { stack: *stack, quads, octaves }));
        }
    }
}

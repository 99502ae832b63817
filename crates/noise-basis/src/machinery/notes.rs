//! What preparing a chain works out once, for every later point.

use core::slice::from_ref;

use noise_math::Real;

use super::direct::{self, Kernel};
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
    pub(super) stack: Stack<T>,
    direct: Option<Kernel<T>>,
    quads: [u8; 2],
    pub(super) octaves: u8,
}

impl<T: Real> Planned<T> {
    /// The value of a stack of one quad, with no notes, if it has a direct kernel.
    #[inline(always)]
    pub(super) fn of_quad<const D: usize>(
        stack: Stack<T>,
        (quad, count): (&Quad<T>, usize),
        point: &[T; D],
    ) -> Option<T> {
        let kernel = direct::for_quad(&stack, count)?;
        let planned = Self { stack, direct: None, quads: [0, 1], octaves: count as u8 };
        Some(kernel(&planned, from_ref(quad), point[0], point[1 % D], point[2 % D]))
    }

    /// Samples it, given its quads.
    #[inline(always)]
    fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        match self.direct {
            Some(kernel) if !GRADIENT => {
                (kernel(self, quads, point[0], point[1 % D], point[2 % D]), *point)
            }
            _ => self.stack.sample_quads::<D, GRADIENT>((quads, self.octaves.into()), point),
        }
    }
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
        planned: &Planned<T>,
        point: &[T; D],
    ) -> (T, [T; D]) {
        let quads = &self.quads[planned.quads[0].into()..planned.quads[1].into()];
        planned.sample::<D, GRADIENT>(quads, point)
    }

    /// Samples the chain, if it is one stack and nothing else.
    #[inline(always)]
    pub(crate) fn sample_whole<const D: usize, const GRADIENT: bool>(
        &self,
        point: &[T; D],
    ) -> Option<(T, [T; D])> {
        match &self.entries[0] {
            Some((_, Note::Stack(only))) if !SMALL_STACK && !self.has_links => {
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

    #[inline(never)]
    pub(super) fn add_stack<const D: usize>(
        &mut self,
        question: usize,
        stack: &Stack<T>,
        octaves: &[Octave<T>],
    ) {
        let first = self.quads.len() as u8;
        if Quad::extend::<D, _>(&mut self.quads, octaves) {
            let direct =
                direct::choose::<T, D>(stack, octaves, &mut self.quads[usize::from(first)]);
            let (quads, octaves) = ([first, self.quads.len() as u8], octaves.len() as u8);
            self.add(question, Note::Stack(Planned { stack: *stack, direct, quads, octaves }));
        }
    }
}

//! What preparing a chain works out once, for every later point.

use noise_math::Real;

use super::point::{BANK, Bank};
use super::{Octave, SMALL_STACK, Stack};
use crate::Profile;

const ENTRIES: usize = if SMALL_STACK { 2 } else { 24 };
const BANKS: usize = if SMALL_STACK { 0 } else { 12 };

#[derive(Clone, Copy)]
pub(super) enum Note<T> {
    Profile(Profile<T>),
    Stack(Planned<T>),
}

/// A stack whose octaves are in the banks.
#[derive(Clone, Copy)]
pub(super) struct Planned<T> {
    stack: Stack<T>,
    first_bank: usize,
    octaves: usize,
}

/// Answers to the questions that a [`Visit`](super::Visit) asks, each with that question's number.
///
/// Their room is fixed. What does not fit is worked out again at each point.
#[derive(Clone)]
pub(crate) struct Notes<T> {
    entries: [Option<(usize, Note<T>)>; ENTRIES],
    banks: [Bank<T>; BANKS],
    banks_used: usize,
    /// Whether some link works on the point or on the values, so that the chain must be walked.
    pub(super) has_links: bool,
}

impl<T: Real> Notes<T> {
    pub(crate) fn new() -> Self {
        Self {
            entries: [None; ENTRIES],
            banks: [Bank::default(); BANKS],
            banks_used: 0,
            has_links: false,
        }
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
        planned.stack.sample_banked::<D, GRADIENT>(
            (&self.banks[planned.first_bank..], planned.octaves),
            point,
        )
    }

    /// Samples the chain, if it is one stack and nothing else.
    #[inline(always)]
    pub(crate) fn sample_whole<const D: usize, const GRADIENT: bool>(
        &self,
        point: &[T; D],
    ) -> Option<(T, [T; D])> {
        match &self.entries[0] {
            Some((_, Note::Stack(only))) if !SMALL_STACK && !self.has_links => {
                Some(only.stack.sample_banked::<D, GRADIENT>((&self.banks, only.octaves), point))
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
    pub(super) fn add_stack(&mut self, question: usize, stack: &Stack<T>, octaves: &[Octave<T>]) {
        let (first_bank, end) = (self.banks_used, self.banks_used + octaves.len().div_ceil(BANK));
        let Some(banks) = self.banks.get_mut(first_bank..end) else { return };
        for (bank, octaves) in banks.iter_mut().zip(octaves.chunks(BANK)) {
            *bank = Bank::new(octaves);
        }
        self.banks_used = end;
        self.add(
            question,
            Note::Stack(Planned { stack: *stack, first_bank, octaves: octaves.len() }),
        );
    }
}

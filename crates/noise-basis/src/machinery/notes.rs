//! What preparing a chain works out once, for every later point.

use noise_math::Real;

use super::point::{BANK, Bank, Octaves};
use super::{Octave, SMALL_STACK, Stack};
use crate::Profile;

const ENTRIES: usize = if SMALL_STACK { 2 } else { 24 };
const BANKS: usize = if SMALL_STACK { 0 } else { 12 };

#[derive(Clone, Copy)]
pub(super) enum Note<T> {
    Profile(Profile<T>),
    Stack { stack: Stack<T>, first_bank: usize, octaves: usize },
}

/// Answers to the questions that a [`Visit`](super::Visit) asks, each with that question's number.
///
/// Their room is fixed. What does not fit is worked out again at each point.
#[derive(Clone)]
pub(crate) struct Notes<T> {
    entries: [Option<(usize, Note<T>)>; ENTRIES],
    banks: [Bank<T>; BANKS],
    banks_used: usize,
}

impl<T: Real> Notes<T> {
    pub(crate) fn new() -> Self {
        Self { entries: [None; ENTRIES], banks: [Bank::default(); BANKS], banks_used: 0 }
    }

    /// The entry in this place, if it answers this question.
    #[inline(always)]
    pub(super) fn answer(&self, place: usize, question: usize) -> Option<&Note<T>> {
        match self.entries.get(place) {
            Some(Some((answered, note))) if *answered == question => Some(note),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn octaves(&self, first_bank: usize, count: usize) -> Octaves<'_, T> {
        Octaves::Banked(&self.banks[first_bank..], count)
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
        self.add(question, Note::Stack { stack: *stack, first_bank, octaves: octaves.len() });
    }
}

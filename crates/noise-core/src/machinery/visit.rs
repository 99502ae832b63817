//! One walk through a chain, for one point.
//!
//! The layers that a chain hands down depend on the seed and never on the point, so every walk asks
//! the same questions in the same order: for a profile, or for the octaves of a basis. Preparing a
//! chain is one walk that notes the answers, and later walks replay them.
//!
//! A walk with no notes has each link report its profile to the one above, when that needs it. So no
//! part of the chain is asked twice, and the cost grows in step with the depth.

use noise_math::Real;

use super::notes::Note;
use super::{Notes, Quad, SMALL_STACK, Stack};
use crate::Profile;

enum Mode<'a, T: 'static> {
    Plain,
    Preparing(&'a mut Notes<T>),
    Replaying(&'a Notes<T>),
}

/// The state of a walk.
#[expect(missing_debug_implementations, reason = "it lives for one sample")]
pub struct Visit<'a, T: 'static> {
    mode: Mode<'a, T>,
    /// The number of the latest question, and the place of the next note.
    question: usize,
    next_note: usize,
    wants_profile: bool,
    profile: Profile<T>,
}

impl<'a, T: Real> Visit<'a, T> {
    #[inline(always)]
    fn with_mode(mode: Mode<'a, T>) -> Self {
        Self { mode, question: 0, next_note: 0, wants_profile: false, profile: Profile::BLANK }
    }

    /// A walk with no notes.
    #[inline(always)]
    pub fn plain() -> Self {
        Self::with_mode(Mode::Plain)
    }

    #[inline(always)]
    pub(crate) fn preparing(notes: &'a mut Notes<T>) -> Self {
        Self::with_mode(Mode::Preparing(notes))
    }

    #[inline(always)]
    pub(crate) fn replaying(notes: &'a Notes<T>) -> Self {
        Self::with_mode(Mode::Replaying(notes))
    }

    /// Whether this walk has no point. Its values mean nothing, so it must not call users' closures.
    #[inline(always)]
    pub fn is_preparing(&self) -> bool {
        matches!(self.mode, Mode::Preparing(_))
    }

    /// Whether this walk prepares or replays, so that it must ask what a walk for gradients would.
    #[inline(always)]
    pub fn has_notes(&self) -> bool {
        !matches!(self.mode, Mode::Plain)
    }

    /// Says that the noise being visited does more than change the layer.
    #[inline(always)]
    pub fn enter_link(&mut self) {
        if let Mode::Preparing(notes) = &mut self.mode {
            notes.has_links = true;
        }
    }

    /// Asks the next question.
    #[inline(always)]
    fn recall(&mut self) -> Option<(&'a Notes<T>, &'a Note<T>)> {
        self.question += 1;
        let Mode::Replaying(notes) = self.mode else { return None };
        let note = notes.answer(self.next_note, self.question)?;
        self.next_note += 1;
        Some((notes, note))
    }

    /// Asks for a stack, and samples it if it was noted.
    #[inline(always)]
    pub fn replay<const D: usize, const GRADIENT: bool>(
        &mut self,
        point: &[T; D],
    ) -> Option<(T, [T; D])> {
        match self.recall()? {
            (notes, Note::Stack(stack, quads)) if !SMALL_STACK => {
                Some(notes.sample::<D, GRADIENT>(stack, *quads, point))
            }
            _ => None,
        }
    }

    /// Answers the question that [`replay`](Self::replay) has just asked, if this walk prepares.
    #[inline(always)]
    pub(super) fn note(&mut self, stack: &Stack<T>, quads: &[Quad<T>]) {
        if let Mode::Preparing(notes) = &mut self.mode {
            notes.add_stack(self.question, stack, quads);
        }
    }

    /// Begins a part of the chain. If it is left out, this passes over its questions and gives `None`.
    /// Otherwise the part must be visited, and what this gives be handed to [`end_part`](Self::end_part).
    #[inline(always)]
    pub fn begin_part(&mut self, is_idle: bool) -> Option<usize> {
        let note = self.recall();
        if let Mode::Preparing(notes) = &mut self.mode {
            notes.add(self.question, Note::Part([0; 2]));
        } else if is_idle {
            if let Some((_, &Note::Part([question, next_note]))) = note {
                (self.question, self.next_note) = (question, next_note);
            }
            return None;
        }
        Some(self.question)
    }

    /// Ends a part that was visited.
    #[inline(always)]
    pub fn end_part(&mut self, begun: usize) {
        if let Mode::Preparing(notes) = &mut self.mode {
            notes.end_part([begun, self.question]);
        }
    }

    /// Asks for a profile, which `find` works out if it was not noted.
    #[inline(always)]
    pub fn remember(&mut self, find: impl FnOnce() -> Profile<T>) -> Profile<T> {
        if let Some((_, Note::Profile(profile))) = self.recall() {
            return *profile;
        }
        let profile = find();
        if let Mode::Preparing(notes) = &mut self.mode {
            notes.add(self.question, Note::Profile(profile));
        }
        profile
    }

    /// Runs `sample`, which visits one noise, and gives that noise's profile. `find` is the long way to it.
    #[inline(always)]
    pub fn with_profile(
        &mut self,
        sample: impl FnOnce(&mut Self),
        find: impl FnOnce() -> Profile<T>,
    ) -> Profile<T> {
        let plain = matches!(self.mode, Mode::Plain);
        let above = core::mem::replace(&mut self.wants_profile, plain);
        sample(self);
        self.wants_profile = above;
        if plain { self.profile } else { self.remember(find) }
    }

    /// Runs `sample` with no wish for a profile, for a caller that knows its own.
    #[inline(always)]
    pub fn without_profile<R>(&mut self, sample: impl FnOnce(&mut Self) -> R) -> R {
        let above = core::mem::replace(&mut self.wants_profile, false);
        let result = sample(self);
        self.wants_profile = above;
        result
    }

    /// What the noise that was last visited has reported. It is arbitrary unless a profile is wanted.
    #[inline(always)]
    pub fn reported(&self) -> Profile<T> {
        self.profile
    }

    /// Reports the profile of the noise being visited, if that is wanted.
    #[inline(always)]
    pub fn report(&mut self, find: impl FnOnce() -> Profile<T>) {
        if self.wants_profile {
            self.profile = find();
        }
    }
}

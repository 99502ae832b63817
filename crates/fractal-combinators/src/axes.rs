use noise_core::{Error, Real, Usage};
use noise_math::array::from_fn;
use noise_math::{Parameter, ParameterError};

/// One setting for each axis, in a chain whose dimension is not yet known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PerAxis {
    values: [Parameter; 4],
    /// The number of axes up to the last whose setting does anything.
    needed: usize,
}

impl PerAxis {
    /// Axes beyond those given take `neutral`.
    #[inline]
    pub(crate) const fn of<const A: usize>(given: [f64; A], neutral: f64) -> Self {
        const { assert!(A <= 4, "a chain has at most 4 axes") };
        let (mut all, mut axis) = (Self::all(neutral), 0);
        while axis < A {
            all.values[axis] = Parameter::new(given[axis]);
            if given[axis] != neutral {
                all.needed = axis + 1;
            }
            axis += 1;
        }
        all
    }

    /// The same setting for however many axes there are.
    #[inline]
    pub(crate) const fn all(value: f64) -> Self {
        Self { values: [Parameter::new(value); 4], needed: 0 }
    }

    #[inline(always)]
    pub(crate) fn get<T: Real, const D: usize>(&self) -> [T; D] {
        from_fn(|axis| self.values[axis].get())
    }

    #[inline(always)]
    pub(crate) fn as_given(&self) -> &[Parameter; 4] {
        &self.values
    }

    #[inline]
    pub(crate) fn check(
        &self,
        link: &'static str,
        usage: Usage,
        check: impl Fn(Parameter) -> Result<(), ParameterError>,
    ) -> Result<(), Error> {
        self.values.into_iter().try_for_each(check)?;
        usage.require_dimensions(link, self.needed)
    }
}

/// Checks that `link` has an axis numbered `axis` to work on.
#[inline]
pub(crate) fn check_axis(link: &'static str, axis: usize, usage: Usage) -> Result<(), Error> {
    check_count("axis", u32::try_from(axis).unwrap_or(u32::MAX), 0..=3, "from 0 (x) to 3 (w)")?;
    usage.require_dimensions(link, axis + 1)
}

/// Checks a whole-number setting.
#[inline]
pub(crate) const fn check_count(
    name: &'static str,
    count: u32,
    range: core::ops::RangeInclusive<u32>,
    allowed: &'static str,
) -> Result<(), ParameterError> {
    if *range.start() <= count && count <= *range.end() {
        Ok(())
    } else {
        Err(ParameterError::new(name, exact_f64(count), allowed))
    }
}

/// `count.into()`, by integer steps, so that an error path links no double-precision routine.
#[inline]
const fn exact_f64(count: u32) -> f64 {
    let Some(exponent) = count.checked_ilog2() else { return 0.0 };
    f64::from_bits((((exponent + 1022) as u64) << 52) + ((count as u64) << (52 - exponent)))
}

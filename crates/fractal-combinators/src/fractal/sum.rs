//! The loop over octaves.

use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Tile, Usage};

use super::kind::Kind;
use super::plan::Plan;
use super::{Fractal, MAX_OCTAVES};
use crate::SMALL_STACK;
use crate::link::{
    Differentiable, Jet, Link, Scratch, Sites, add_products, add_scaled, apply, drive, each, fill,
    hooks, multiply,
};

impl<N, K: Kind> Fractal<N, K> {
    #[inline(always)]
    fn plan<T: Real, const D: usize>(&self) -> Plan<'_, T, K>
    where
        N: Noise<T, D>,
    {
        Plan::new(&self.settings, self.source.profile())
    }
}

/// Lends `work` the octaves as layers, for the source to sum.
fn with_layers<T: Real, const D: usize, K: Kind>(
    plan: &Plan<'_, T, K>,
    layer: &Layer<T, D>,
    work: impl FnOnce(&[Layer<T, D>]),
) {
    let (mut layers, mut count) = ([*layer; MAX_OCTAVES as usize], 0);
    plan.for_each_octave(|octave, share| {
        layers[count] = octave.layer(layer, share);
        count += 1;
    });
    work(&layers[..count]);
}

#[inline(always)]
fn add_offset<const MANY: bool, T: Real>(values: &mut [T], offset: T) {
    if offset != T::ZERO {
        apply::<MANY, T>(values, move |value| value + offset);
    }
}

/// One octave's effect on a sample.
#[derive(Clone, Copy)]
struct Step<T> {
    mean: T,
    per_reach: T,
    share: T,
    weight: T,
}

impl<T: Real> Step<T> {
    /// share · f and g, each with its derivative by the source's value.
    #[inline(always)]
    fn factors<K: Kind>(self, value: T) -> [[T; 2]; 2] {
        let b = (value - self.mean) * self.per_reach;
        let ([shape, shape_rate], [carry, carry_rate]) = (K::shape(b), K::carry(b, self.weight));
        [
            [self.share * shape, self.share * shape_rate * self.per_reach],
            [carry, carry_rate * self.per_reach],
        ]
    }

    /// Adds the octave with these values to the sums.
    #[inline(always)]
    fn add<const MANY: bool, K: Kind>(self, values: &[T], sums: &mut [T], carried: &mut [T]) {
        if K::CASCADES {
            each::<MANY, _, _, _>([values], [sums, carried], move |[value], [sum, carried]| {
                let [[term, _], [carry, _]] = self.factors::<K>(value);
                [sum + carried * term, carried * carry]
            });
        } else {
            each::<MANY, _, _, _>([values], [sums], move |[value], [sum]| {
                [sum + self.factors::<K>(value)[0][0]]
            });
        }
    }

    /// From the values and what is carried: the [`factors`](Self::factors), their derivatives times what is carried.
    #[inline(always)]
    fn differentiate<const MANY: bool, K: Kind>(self, given: [&[T]; 2], factors: [&mut [T]; 4]) {
        each::<MANY, _, _, _>(given, factors, move |[value, carried], _| {
            let [[term, term_rate], [carry, carry_rate]] = self.factors::<K>(value);
            [term, carried * term_rate, carry, carried * carry_rate]
        });
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, K: Kind> Link<T, D> for Fractal<N, K> {
    #[inline]
    fn buffers(&self) -> usize {
        usize::from(!K::LINEAR) + usize::from(K::CASCADES)
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
    ) {
        let plan = self.plan();
        let (offset, mean, per_reach) = (plan.offset(), plan.source_mean(), plan.per_reach);
        if K::LINEAR {
            with_layers(&plan, layer, |layers| sites.sum(&self.source, layers, out));
            return add_offset::<MANY, T>(out, offset);
        }
        let (values, carried) =
            (scratch.take(), if K::CASCADES { scratch.take() } else { &mut [] });
        fill::<MANY, T>(out, offset);
        if K::CASCADES {
            fill::<MANY, T>(carried, T::ONE);
        }
        plan.for_each_octave(
            #[inline(always)]
            |octave, share| {
                let step = Step { mean, per_reach, share, weight: octave.weight };
                sites.sample::<MANY>(&self.source, &octave.layer(layer, T::ONE), values);
                step.add::<MANY, K>(values, out, carried);
            },
        );
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, K: Kind> Differentiable<T, D> for Fractal<N, K> {
    const BUFFERS: usize = if K::LINEAR { D + 1 } else { 2 * D + 6 };

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
    ) {
        let (plan, mut source) = (self.plan(), scratch.take_jet());
        let (offset, mean, per_reach) = (plan.offset(), plan.source_mean(), plan.per_reach);
        if K::LINEAR {
            let mut first = true;
            plan.for_each_octave(
                #[inline(always)]
                |octave, share| {
                    if core::mem::take(&mut first) {
                        return out.sample::<MANY>(
                            &self.source,
                            &octave.layer(layer, share),
                            points,
                        );
                    }
                    source.sample::<MANY>(&self.source, &octave.layer(layer, share), points);
                    add_scaled::<MANY, T>(out.values, T::ONE, source.values);
                    for axis in 0..D {
                        add_scaled::<MANY, T>(out.slopes[axis], T::ONE, source.slopes[axis]);
                    }
                },
            );
            return add_offset::<MANY, T>(out.values, offset);
        }
        fill::<MANY, T>(out.values, offset);
        out.slopes.iter_mut().for_each(|slopes| fill::<MANY, T>(slopes, -T::ZERO));
        let (mut carried, [terms, term_rates, carries, carry_rates]) =
            (scratch.take_jet::<D>(), scratch.take_array());
        carried.values.fill(T::ONE);
        carried.slopes.iter_mut().for_each(|slopes| slopes.fill(T::ZERO));
        plan.for_each_octave(
            #[inline(always)]
            |octave, share| {
                let step = Step { mean, per_reach, share, weight: octave.weight };
                source.sample::<MANY>(&self.source, &octave.layer(layer, T::ONE), points);
                step.differentiate::<MANY, K>(
                    [source.values, carried.values],
                    [terms, term_rates, carries, carry_rates],
                );
                add_products::<MANY, T>(out.values, carried.values, terms);
                for axis in 0..D {
                    add_products::<MANY, T>(out.slopes[axis], term_rates, source.slopes[axis]);
                    if K::CASCADES {
                        add_products::<MANY, T>(out.slopes[axis], terms, carried.slopes[axis]);
                    }
                }
                if K::CASCADES {
                    carried.mix_slopes::<MANY>(carries, &source, carry_rates);
                    multiply::<MANY, T>(carried.values, carries);
                }
            },
        );
    }
}

impl<N, K: Kind> Fractal<N, K> {
    /// Lends `work` this fractal's octaves as layers, if their sum is all there is to do.
    #[inline(always)]
    fn delegate<T: Real, const D: usize>(
        &self,
        layers: &[Layer<T, D>],
        work: impl FnOnce(&[Layer<T, D>]),
    ) -> bool
    where
        N: Noise<T, D>,
    {
        let plan = self.plan();
        match layers {
            [layer] if K::LINEAR && layer.amplitude() == T::ONE && plan.offset() == T::ZERO => {
                with_layers(&plan, layer, work);
                true
            }
            _ => false,
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, K: Kind> Noise<T, D> for Fractal<N, K> {
    hooks!(D: checked block_gradients);

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.plan().profile()
    }

    #[inline(always)]
    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        if !K::LINEAR {
            return drive::point(self, layer, point);
        }
        let (plan, mut sum) = (self.plan(), [-T::ZERO]);
        if plan.is_plain() && !SMALL_STACK {
            plan.for_each_four(
                layer,
                #[inline(always)]
                |layers| sum[0] = self.source.point_sum(layers, point, sum[0]),
            );
        } else {
            plan.for_each_octave(|octave, share| {
                sum[0] += self.source.point_value(&octave.layer(layer, share), point)
            });
        }
        add_offset::<false, T>(&mut sum, plan.offset());
        sum[0] * layer.amplitude()
    }

    #[inline(always)]
    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let (plan, mut sum) = (self.plan(), (-T::ZERO, [-T::ZERO; D]));
        if !K::LINEAR || !plan.is_plain() || SMALL_STACK {
            return drive::point_gradient(self, layer, point);
        }
        plan.for_each_four(
            layer,
            #[inline(always)]
            |layers| sum = self.source.point_gradient_sum(layers, point, sum),
        );
        add_offset::<false, T>(core::slice::from_mut(&mut sum.0), plan.offset());
        (sum.0 * layer.amplitude(), sum.1.map(|slope| slope * layer.amplitude()))
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        if !self.delegate(layers, |octaves| self.source.block_values(octaves, points, out)) {
            drive::block(self, layers, points, out);
        }
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        let (plan, mut done) = (self.plan(), false);
        if const { K::RIDGED }
            && let [layer] = layers
            && [layer.amplitude(), plan.per_reach, plan.source_mean()] == [T::ONE, T::ONE, T::ZERO]
        {
            with_layers(&plan, layer, |octaves| {
                done = self.source.tile_ridges(octaves, plan.offset(), tile, out, stride)
            });
        }
        if !done
            && !self.delegate(layers, |octaves| self.source.tile_values(octaves, tile, out, stride))
        {
            drive::tile(self, layers, tile, out, stride);
        }
    }
}

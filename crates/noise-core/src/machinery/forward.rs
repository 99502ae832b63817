//! The one list of `Noise`'s sampling hooks, from which every wrapper passes them on.

use noise_math::Real;

use super::Visit;
use crate::{Layer, Noise};

/// Calls a macro with the hooks, by what they take first. A test holds it to the trait.
#[doc(hidden)]
#[macro_export]
macro_rules! with_hook_list {
    ([$($then:tt)*] $($given:tt)*) => {
        $($then)*! {
            $($given)*
            layers to change {
                point_engine() -> Option<$crate::machinery::Engine<T, D>>;
            }
            one layer {
                check_layer() -> Result<(), $crate::Error>;
                layer_bounds(region: &$crate::machinery::Region<T, D>) -> $crate::machinery::Interval<T>;
                point_value(point: [T; D]) -> T;
                point_gradient(point: [T; D]) -> (T, [T; D]);
                record(point: [$crate::machinery::Recorded<T>; D]) -> $crate::machinery::Recorded<T>;
                block_gradients(points: [&[T]; D], out: &mut [T], gradients: [&mut [T]; D]) -> ();
            }
            all layers {
                block_values(points: [&[T]; D], out: &mut [T]) -> ();
                tile_values(tile: &$crate::Tile<'_, T, D>, out: &mut [T], stride: usize) -> ();
                slab_values(slab: &$crate::machinery::Slab<'_, T, D>, out: &mut [T]) -> ();
                fold_values(
                    fold: &$crate::machinery::Fold<T>,
                    sites: &$crate::machinery::Sites<'_, T, D>,
                    out: &mut [T]
                ) -> bool;
            }
            layers to add {
                point_sum() -> T;
                point_gradient_sum() -> (T, [T; D]);
                visit_sum(visit) -> T;
                visit_gradient_sum(visit) -> (T, [T; D]);
            }
        }
    };
}

/// Writes every hook in the list for a [`Wrapper`] around the noise `$inner`.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_hooks {
    ($self:ident => $inner:expr) => {
        $crate::with_hook_list!([$crate::forward_hooks] $self => $inner;);
    };
    (
        $self:ident => $inner:expr;
        layers to change { $($changing:ident() -> $engine:ty;)* }
        one layer { $($one:ident($($a:ident: $a_type:ty),*) -> $one_result:ty;)* }
        all layers { $($all:ident($($b:ident: $b_type:ty),*) -> $all_result:ty;)* }
        layers to add { $($adding:ident($($visit:ident)?) -> $sum:ty;)* }
    ) => {
        $(
            #[inline]
            fn $changing(&$self, layers: &mut [$crate::Layer<T, D>]) -> $engine {
                use $crate::machinery::Wrapper;
                layers.iter_mut().for_each(|layer| *layer = Wrapper::relayer($self, layer));
                let mut engine = ($inner).$changing(layers)?;
                engine.is_relayered |= <Self as Wrapper<T, D>>::RELAYERS;
                Some(engine)
            }
        )*
        $(
            #[inline]
            fn $one(&$self, layer: &$crate::Layer<T, D>, $($a: $a_type),*) -> $one_result {
                if const { <Self as $crate::machinery::Wrapper<T, D>>::RELAYERS } {
                    ($inner).$one(&$crate::machinery::Wrapper::relayer($self, layer), $($a),*)
                } else {
                    ($inner).$one(layer, $($a),*)
                }
            }
        )*
        $(
            #[inline]
            fn $all(&$self, layers: &[$crate::Layer<T, D>], $($b: $b_type),*) -> $all_result {
                use $crate::machinery::{MOST_LAYERS, Singly, Wrapper};
                let relayer = |layer: &$crate::Layer<T, D>| Wrapper::relayer($self, layer);
                if const { !<Self as Wrapper<T, D>>::RELAYERS } {
                    ($inner).$all(layers, $($b),*)
                } else if layers.len() > MOST_LAYERS {
                    // As a batch of one, or a program that only fills grids would compile the paths for points.
                    let value = |layer: &_, point: [T; D]| {
                        let (mut value, points) = ([T::ZERO], $crate::machinery::singles(&point));
                        ($inner).block_values(&[relayer(layer)], points, &mut value);
                        value[0]
                    };
                    $crate::Noise::$all(&Singly(&value), layers, $($b),*)
                } else {
                    let (mut changed, mut rest) = ($crate::machinery::ArrayVec::<_, MOST_LAYERS>::new(), layers);
                    // An iterator would be compiled again for each hook, and then vectorised to no purpose.
                    while let [layer, later @ ..] = rest && changed.try_push(relayer(layer)).is_ok() {
                        rest = later;
                    }
                    ($inner).$all(&changed, $($b),*)
                }
            }
        )*
        $(
            #[inline]
            fn $adding(
                &$self,
                layers: &[$crate::Layer<T, D>],
                point: [T; D],
                mut sum: $sum,
                $($visit: &mut $crate::machinery::Visit<'_, T>,)?
            ) -> $sum {
                use $crate::machinery::Wrapper;
                let mut add = |layers: &[$crate::Layer<T, D>]| {
                    sum = $crate::forward_hooks!(@visiting $self $($visit)?, ($inner).$adding(layers, point, sum, $($visit)?));
                };
                if const { <Self as Wrapper<T, D>>::RELAYERS } {
                    for layers in layers.chunks(4) {
                        let mut changed = [layers[0]; 4];
                        changed.iter_mut().zip(layers).for_each(|(to, layer)| *to = Wrapper::relayer($self, layer));
                        add(&changed[..layers.len()]);
                    }
                } else {
                    add(layers);
                }
                sum
            }
        )*
    };
    (@visiting $self:ident, $call:expr) => {
        $call
    };
    (@visiting $self:ident $visit:ident, $call:expr) => {
        $crate::machinery::Wrapper::<T, D>::visit($self, $visit, |$visit| $call)
    };
}

/// What a wrapper changes as it passes hooks on: by default, nothing.
pub trait Wrapper<T: Real, const D: usize> {
    /// Whether [`relayer`](Self::relayer) does anything.
    const RELAYERS: bool = false;

    /// The layer that the inner noise gets. It must keep the amplitude.
    #[inline(always)]
    fn relayer(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        *layer
    }

    /// Runs `inner`, which visits the inner noise, and leaves the wrapper's own profile reported.
    #[inline(always)]
    fn visit<'a, R>(
        &self,
        visit: &mut Visit<'a, T>,
        inner: impl FnOnce(&mut Visit<'a, T>) -> R,
    ) -> R {
        inner(visit)
    }
}

/// A noise that has only the value of a layer at a point, and so the default of every other hook.
#[expect(missing_debug_implementations, reason = "it is only a pointer")]
pub struct Singly<'a, T, const D: usize>(pub &'a dyn Fn(&Layer<T, D>, [T; D]) -> T);

impl<T: Real, const D: usize> Noise<T, D> for Singly<'_, T, D> {
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        self.0(&Layer::new(seed), point)
    }

    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        self.0(layer, point)
    }
}

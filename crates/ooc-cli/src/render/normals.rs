//! The unit normals of a surface whose heights are a chain's values, from the chain's own gradient.

use std::array::from_fn;

use anyhow::{Result, ensure};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;

use super::Layout;
use crate::args::render::{Args, Green};
use crate::bands::FillAll;
use crate::chain::build_channels;

/// The most samples of a row that are taken at once.
const RUN: usize = 1024;

pub(super) fn sampler<T: Real>(
    recipe: &Recipe,
    layout: &Layout,
    args: &Args,
) -> Result<Box<FillAll<'static, T>>> {
    ensure!(
        layout.frame_size().len() == 2,
        "--normals needs a --size of two axes, such as 512x512"
    );
    ensure!(recipe.components() == 1, "--normals needs heights, but the chain gives a vector");
    match layout.frames {
        None => sampler_in::<T, 2>(recipe, layout, args),
        Some(_) => sampler_in::<T, 3>(recipe, layout, args),
    }
}

fn sampler_in<T: Real, const D: usize>(
    recipe: &Recipe,
    layout: &Layout,
    args: &Args,
) -> Result<Box<FillAll<'static, T>>> {
    let surface = build_channels::<T, D>(recipe, layout.looping)?.remove(0);
    let (grid, seed) = (layout.grid::<T, D>()?, args.seed);
    // A normal leans away from a rise. With a positive step, y runs down the picture.
    let red = -args.normals.strength * args.layout.step.signum();
    let green = if args.normals.green == Green::Down { red } else { -red };
    Ok(Box::new(move |window, out| {
        let (mut heights, width) = ([T::ZERO; RUN], window.size[0]);
        let [mut points, mut slopes] = [[heights; D]; 2];
        for (row, out) in out.as_chunks_mut().0.chunks_mut(width).enumerate() {
            for (run, out) in out.chunks_mut(RUN).enumerate() {
                let (first, count) = (window.index_of(row * width + run * RUN), out.len());
                for at in 0..count {
                    let point =
                        grid.point(from_fn(|axis| first[axis] + if axis == 0 { at } else { 0 }));
                    (0..D).for_each(|axis| points[axis][at] = point[axis]);
                }
                surface.sample_many_with_gradient(
                    seed,
                    points.each_ref().map(|axis| &axis[..count]),
                    &mut heights[..count],
                    slopes.each_mut().map(|axis| &mut axis[..count]),
                )?;
                for (at, out) in out.iter_mut().enumerate() {
                    let leaning =
                        [red * slopes[0][at].to_f64(), green * slopes[1][at].to_f64(), 1.0];
                    // A height that is not finite is passed on, to be refused.
                    *out = if heights[at].is_finite() { unit(leaning) } else { [heights[at]; 3] };
                }
            }
        }
        Ok(())
    }))
}

fn unit<T: Real>(vector: [f64; 3]) -> [T; 3] {
    // Scaled first, so that no square overflows.
    let longest = vector[0].abs().max(vector[1].abs()).max(vector[2].abs());
    let [x, y, z] = vector.map(|part| part / longest);
    let length = (x * x + y * y + z * z).sqrt();
    [x, y, z].map(|part| T::from_f64(part / length))
}

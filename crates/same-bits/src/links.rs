//! Every link. Sources are boxed, so that a link is compiled once for all that it follows.

use alloc::format;
use alloc::vec::Vec;

use fractal_combinators::basis::Profile;
use fractal_combinators::prelude::*;
use noise_math::Real;

use crate::Results;
use crate::routes::{Places, Slopes};

pub(crate) fn cases<T: Real>(results: &mut Results) {
    let (plane, space) = (Places::<T, 2>::new(), Places::<T, 3>::new());
    let few = Places::<T, 2>::few();
    for group in [fractals, inputs, outputs, joins] {
        group(&mut |name, noise| {
            plane.noise(results, name, noise);
            few.slopes(results, name, noise);
        });
    }

    // These are prepared too.
    let mut with_gradient = |name, noise| plane.gradients(results, name, &noise);
    with_gradient("fbm", perlin().fbm().boxed());
    with_gradient("turbulence", perlin().turbulence().boxed());
    with_gradient("ridged", perlin().ridged().boxed());
    with_gradient("ridged_cascade", perlin().ridged_cascade().boxed());
    with_gradient("hybrid", perlin().hybrid().boxed());
    with_gradient("multifractal", perlin().multifractal().boxed());
    // Each of these counts has its own kernel for a prepared point.
    with_gradient("boxed fbm of 1", perlin().fbm().octaves(1).boxed());
    with_gradient("boxed fbm of 2", perlin().fbm().octaves(2).boxed());
    with_gradient("boxed fbm of 9", perlin().fbm().octaves(9).boxed());
    with_gradient("warp", perlin().warp(Simplex.plain().boxed(), 0.4).boxed());
    with_gradient("warp levels", perlin().warp(perlin(), 0.4).levels(2).boxed());
    let cube = |value: T| value * value * value;
    with_gradient("map at the ends of a range", perlin().clamp(0, 0.3).boxed().map(cube).boxed());
    with_gradient("map of large values", perlin().scale_bias(1e8, 3e9).boxed().map(cube).boxed());

    // Only a release build of a chain with no box around it plans these in place.
    for octaves in [1, 2, 3] {
        plane.unboxed(
            results,
            &format!("fbm of {octaves}"),
            Perlin.plain().fbm().octaves(octaves).scale(0.6),
        );
    }
    space.gradients(results, "Perlin boxed", &perlin());
    space.gradients(results, "gullies", &perlin().gullies().octaves(2).boxed());
    space.gradients(results, "interpolated", &perlin().interpolated([0.4, 0.7, 0.3]).boxed());
    plane.vectors(results, "vector2", &perlin().vector2());
    plane.vectors(results, "vector3", &perlin().vector3());
    plane.vectors(results, "flow", &perlin().flow().turns(1.5));
    plane.vectors(results, "curl2", &perlin().curl2());
    space.vectors(results, "curl3", &perlin().curl3());
    plane.noise(results, "component", &perlin().curl2().component(1));
    few.slopes(results, "component of curl2", &perlin().curl2().component(1));
    few.slopes(results, "component of vector2", &perlin().vector2().component(1));
    few.slopes(results, "component of vector3", &perlin().vector3().component(2));
    few.slopes(results, "component of flow", &perlin().flow().component(0));
    Places::<T, 3>::few().slopes(results, "component of curl3", &perlin().curl3().component(2));
    worlds(&mut |name, noise| {
        few.noise(results, name, noise);
        few.slopes(results, name, noise);
    });
    ramps::<T>(results);

    let (wide, value) = (Places::<T, 2>::wide(), Value.plain().fade(Fade::Cubic).boxed());
    wide.noise(results, "wide map of fbm", &value.fbm().octaves(2));
    wide.noise(results, "wide map of ridged", &perlin().ridged().octaves(2));
    wide.noise(results, "wide map of Worley", &worley().fbm().octaves(2));
    let (patches, simplex) = (Places::<T, 2>::patches(), Simplex.boxed());
    patches.noise(
        results,
        "patches of a warp",
        &SuperSimplex.boxed().warp(simplex.borrowed().fbm().octaves(2), 0.4),
    );
    patches.noise(results, "patches of cells", &simplex.per_cell(Worley::new()));
}

type Case<'a, T> = dyn FnMut(&str, &dyn Slopes<T, 2>) + 'a;

fn perlin<T: Real, const D: usize>() -> BoxedNoise<T, D> {
    Perlin.plain().fade(Fade::Quintic).boxed()
}

fn worley<T: Real>() -> BoxedNoise<T, 2> {
    Worley::new().plain().boxed()
}

/// The bases whose lattices can wrap.
fn lattices<T: Real>() -> [(&'static str, BoxedNoise<T, 2>); 4] {
    let (value, cubic) = (Value.plain().fade(Fade::Cubic).boxed(), Value.plain().cubic().boxed());
    [("Perlin", perlin()), ("Value", value), ("CubicValue", cubic), ("Worley", worley())]
}

fn fractals<T: Real>(case: &mut Case<'_, T>) {
    let others = [("Simplex", Simplex.plain().boxed()), ("Cosine", Cosine.boxed())];
    for (name, basis) in lattices().into_iter().chain(others) {
        // Five octaves take two passes over a grid. Worley noise has no such passes, and is slow.
        case(&format!("fbm of {name}"), &basis.fbm().octaves(if name == "Worley" { 2 } else { 5 }));
    }
    case("fbm unboxed", &Perlin.plain().fbm().octaves(3));
    case("fbm hurst", &perlin().fbm().lacunarity(1.9).hurst(0.7).frequency(0.6));
    case("fbm raw and centred", &worley().fbm().octaves(2).normalised(false).centred(true));
    case("fbm variant", &perlin().fbm().variant(Variant::Billowy));
    case("fbm octave", &perlin().fbm().octave(2));
    case("fbm antialias", &perlin().fbm().antialias(0.093));
    let faded = || perlin().ridged_cascade().octaves(6).antialias(0.093);
    case("range of an antialiased cascade", &faded().boxed().unipolar());
    case("range of its octaves that are left", &faded().keep_range(false).boxed().unipolar());
    case("nested fractals", &perlin().ridged().octaves(2).boxed().fbm().octaves(2));
    case("closure", &(|seed: u64, [x, y]: [T; 2]| x * y + T::from_i32(seed as i32 & 7)));

    case("clouds", &presets::clouds().plain());
    case("terrain", &presets::terrain().plain());
    case("marble", &presets::marble().plain());
    case("wood_grain", &presets::wood_grain().plain());
    case("water_ripples", &presets::water_ripples().plain());
    case("smoke", &presets::smoke().plain());
}

fn inputs<T: Real>(case: &mut Case<'_, T>) {
    case("scale", &perlin().scale(1.7));
    case("scale_axes", &perlin().scale_axes([0.3, 2.1]));
    case("shift", &perlin().shift([0.3, -2.1]));
    case("rotate", &perlin().rotate(0.6));
    case("rotate_in", &perlin().rotate_in([1, 0], 0.6));
    case("polar", &perlin().polar());
    case("extrude", &perlin::<T, 1>().extrude(0));
    case("circular", &perlin::<T, 3>().circular(0.8));
    case("map_input", &perlin::<T, 3>().map_input(|[x, y]: [T; 2]| [x, y, x - y]));
    case("fixed_seed", &perlin().fixed_seed(3));
    case("offset_seed", &perlin().offset_seed(u64::MAX));
    case("cross_fade", &perlin().cross_fade(0, 2.5));
    let plain = perlin().cross_fade(0, 2.5).start(-1).width(0.2).keep_contrast(false);
    case("cross_fade settings", &plain);
    for (name, basis) in lattices() {
        let fractal = basis.fbm().octaves(2).lacunarity(1.9).boxed();
        case(&format!("tile of {name}"), &fractal.tile([3, 2]));
    }
}

fn outputs<T: Real>(case: &mut Case<'_, T>) {
    case("scale_bias", &perlin().scale_bias(1.7, -0.3));
    case("map", &perlin().map(|value: T| value * value * value));
    case("clamp", &perlin().clamp(-0.2, 0.3));
    case("abs", &perlin().abs());
    case("unipolar", &perlin().unipolar());
    case("bipolar", &worley().bipolar());
    case("posterise", &perlin().posterise(9));
    case("with_range", &perlin().with_range(-3, 2).boxed().unipolar());
    let profile = Profile::uniform(-1.0, 2.0).with_moments(0.1, 0.4, 0.3);
    case("with_profile", &perlin().with_profile(profile).boxed().turbulence());
    case("derivative", &perlin().derivative(1));
    case("clamp of a derivative", &perlin().derivative(1).boxed().clamp(-2, 2).boxed().unipolar());
    case("assume_range", &perlin().derivative(1).boxed().assume_range().boxed().unipolar());
    case("diagonal_derivative", &perlin().diagonal_derivative());
}

fn joins<T: Real>(case: &mut Case<'_, T>) {
    let other = || Simplex.plain().boxed();
    case("add", &perlin().add(other()));
    case("multiply", &perlin().multiply(other()));
    case("min", &perlin().min(other()));
    case("max", &perlin().max(other()));
    case("blend", &perlin().blend(other(), 0.3));
    case("blend_by", &perlin().blend_by(other(), Cosine.boxed()));
}

fn worlds<T: Real>(case: &mut Case<'_, T>) {
    case("select", &perlin().select(worley(), perlin(), 0.1));
    case("select falloff", &perlin().select(worley(), perlin(), 0.1).falloff(0.3));
    case("curve", &perlin().curve([[-0.5, 3.0], [-0.1, -1.0], [0.1, 0.0], [0.6, 9.0]]));
    case("terrace", &perlin().terrace(9));
    case("terrace levels", &perlin().terrace([-0.5, 0.0, 0.6]).inverted(true));
    case("ping_pong", &perlin().ping_pong(3.5));
    case("power", &perlin().power(worley()));
    case("subtract", &perlin().subtract(worley()));
    case("divide", &perlin().divide(worley().add(0.5).boxed()));
    case("smooth_min", &perlin().smooth_min(worley(), 0.8));
    case("smooth_max", &perlin().smooth_max(worley(), 0.8));
    case("spline", &perlin().spline([(-0.3, worley()), (0.0, perlin()), (0.4, Cosine.boxed())]));
    case("blend_many", &perlin().blend_many([(worley(), perlin()), (Cosine.boxed(), worley())]));
    case("interpolated", &perlin().interpolated([0.4, 0.7]));
    case("gullies", &perlin().gullies().octaves(3));
    case("gullies after a scale", &perlin().scale(0.3).boxed().gullies().octaves(3));
    case("constant and coordinate", &Coordinate::new(0).add(0.3));
    case("eroded", &perlin().eroded().erosion(3));
    case("per_cell", &perlin().per_cell(Worley::new().plain()));
    case("zip_with", &perlin().zip_with(worley(), |a: T, b: T| a * b + a));
    case("at_spacing", &perlin().ridged().boxed().scale(1.5).boxed().at_spacing(0.05));
    case("radial", &perlin().radial());
    case("azimuthal", &perlin().azimuthal());
    case("elliptic", &perlin().elliptic([2.0, 0.7]));
    case("spiral", &perlin().spiral(3, 1.5));
    case("transpose", &perlin().transpose());
    // Its many samples are of the cheapest noise, for the sake of an emulated Cortex-M0.
    case("equalise", &Value.plain().fade(Fade::Cubic).equalise());
}

fn ramps<T: Real>(results: &mut Results) {
    let stepped = Ramp::palette(&[[0, 40, 120], [220, 200, 140]]).and_then(|ramp| ramp.stepped(5));
    let mut channels = Vec::new();
    for ramp in [Ramp::GREY, Ramp::HUE, Ramp::SLATE_TO_AMBER, stepped.expect("a valid ramp")] {
        for place in (-2..40).map(|index| T::from_i32(index) / T::from_i32(37)) {
            let both = ramp.colour(place).map(u16::from).into_iter().chain(ramp.colour16(place));
            channels.extend(both.map(|channel| T::from_i32(channel.into())));
        }
    }
    results.record("ramps", "point", &channels);

    let hues = Ramp::HUE.stepped(5).expect("a valid ramp");
    let colours = (0..10).flat_map(|index| hues.colour(T::from_i32(index) / T::from_i32(9)));
    let channels: Vec<T> = colours.map(|channel| T::from_i32(channel.into())).collect();
    results.record("ramp that goes round", "point", &channels);
}

//! Whole worlds, beside release 0.1 and beside the same worlds staged by hand on quick-noise.
//!
//! `cargo xtask bench` also builds this file against that release, so it uses nothing newer.

use std::hint::black_box;

use fractal_combinators::Coordinate;
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;
use ooc_benches::Suite;
use ooc_benches::worlds::{
    CAVES, COLUMNS, CUBES, Chunks, KNOTS, LAND, MAP, SECTIONS, TILES, height_at,
};

/// What follows each workload's name.
const SIDE: &str = if option_env!("OOC_BENCH_RELEASE").is_some() { ": release 0.1" } else { "" };

fn time<const D: usize, N: Noise<f32, D>>(
    suite: &mut Suite,
    name: &str,
    chunks: Chunks<D>,
    gain: f64,
    world: impl FnOnce() -> N,
) {
    suite.time_chunks(&format!("{name}{SIDE}"), chunks, || {
        let world = world();
        move |start, out: &mut [f32]| {
            world
                .fill(black_box(7), &Grid::new(chunks.size).start(start), out)
                .expect("the chain is valid");
        }
    });
    suite.faster(name, &format!("{name}: release 0.1"), Some(gain));
    if gain > 1.0 {
        suite.faster(name, &format!("{name}: quick-noise"), None);
    }
}

fn fbm(octaves: u32, seed: usize, factors: &[f32]) -> String {
    format!(
        r#"{{"use": "perlin", "refined": true}}, {{"use": "fbm", "octaves": {octaves}}},
        {{"use": "offset_seed", "offset": {seed}}}, {{"use": "scale_axes", "factors": {factors:?}}}"#
    )
}

/// The steps of a blend from one knot to the next, along one of the land's noises.
fn spline(part: usize, knot: impl Fn(usize) -> String) -> String {
    (1..4).fold(knot(0), |so_far, next| {
        let [from, to] = [KNOTS[part][next - 1], KNOTS[part][next]];
        let mask =
            format!(r#"["land{part}", {{"use": "curve", "points": [[{from}, 0], [{to}, 1]]}}]"#);
        format!(r#"{so_far}, {{"use": "blend_by", "other": [{}], "mask": {mask}}}"#, knot(next))
    })
}

/// A recipe whose parts are the land's noises, their nested splines, and a density with overhangs and caves.
fn overworld<const D: usize>(chain: &str) -> BoxedNoise<f32, D> {
    let land = (0..3).map(|part| {
        let (octaves, frequency) = LAND[part];
        let factors = if D == 2 { &[frequency; 2][..] } else { &[frequency, 0.0, frequency] };
        format!(r#""land{part}": [{}],"#, fbm(octaves, part, factors))
    });
    let height = spline(0, |continent| {
        spline(1, |erosion| {
            let points =
                [0, 1, 2, 3].map(|ridge| [KNOTS[2][ridge], height_at([continent, erosion, ridge])]);
            format!(r#""land2", {{"use": "curve", "points": {points:?}}}"#)
        })
    });
    let (land, all) = (String::from_iter(land), |frequency: f32| [frequency; D]);
    let [overhangs, caverns, first, second] =
        [(4, 3, 0.02), (3, 4, 0.015), (1, 5, 0.017), (1, 6, 0.017)]
            .map(|(octaves, seed, at)| fbm(octaves, seed, &all(at)));
    let text = format!(
        r#"{{"version": 1, "chain": ["{chain}"], "parts": {{{land} "height": [{height}],
        "rough": ["land1", {{"use": "curve", "points": [[-0.5, 45], [0.4, 5]]}}],
        "density": ["height",
            {{"use": "add", "other": [{{"use": "coordinate", "axis": 1}}, {{"use": "multiply", "other": -1}}]}},
            {{"use": "add", "other": [{overhangs}, {{"use": "multiply", "other": "rough"}}]}},
            {{"use": "min", "other": [{caverns}, {{"use": "scale_bias", "scale": -60, "bias": 20}}]}},
            {{"use": "min", "other": [{first}, "abs", {{"use": "max", "other": [{second}, "abs"]}},
                {{"use": "scale_bias", "scale": 60, "bias": -3.5}}]}}]}}}}"#
    );
    Recipe::from_json(&text).and_then(|recipe| recipe.build()).expect("the recipe is valid")
}

fn used_four_times() -> BoxedNoise<f32, 2> {
    let text = r#"{"version": 1, "parts": {"hills": [
        {"use": "simplex", "refined": true}, {"use": "fbm", "octaves": 6}, {"use": "scale", "factor": 0.005}]},
        "chain": ["hills", {"use": "multiply", "other": ["hills", "abs"]}, {"use": "max", "other": ["hills",
        {"use": "scale_bias", "scale": 0.3, "bias": -0.05}]}, {"use": "add", "other": "hills"}]}"#;
    Recipe::from_json(text).and_then(|recipe| recipe.build()).expect("the recipe is valid")
}

fn main() {
    let suite = &mut Suite::from_args();
    let (perlin, simplex) = (Perlin.refined().fbm(), Simplex.refined().fbm());
    time(suite, "overworld by columns", COLUMNS, 12.0, || overworld("density"));
    time(suite, "overworld by 32³", CUBES, 12.0, || overworld("density"));
    time(suite, "overworld by 16³", SECTIONS, 12.0, || overworld("density"));
    time(suite, "nested splines", MAP, 8.0, || overworld("height"));

    let heights = simplex.octaves(11).scale_axes([0.002, 0.0, 0.002]).scale_bias(90, 60);
    let ground = heights.add(Coordinate::new(1).multiply(-1)).add(perlin.scale(0.02).multiply(12));
    time(suite, "heights in a volume", CUBES, 8.0, || ground);
    time(suite, "heights in a volume, clamped", CUBES, 8.0, || ground.clamp(-1, 1));

    time(suite, "a part used four times", MAP, 3.0, used_four_times);
    let cells = Worley::new().refined();
    time(suite, "a climate for each cell", MAP, 3.0, || {
        simplex.scale(0.07).per_cell(cells).scale(1.0 / 36.0)
    });

    let form = |seed| simplex.octaves(6).offset_seed(seed).scale(0.01);
    let mask = |seed| simplex.octaves(2).offset_seed(seed).scale(0.002);
    let pair = |first| form(first).select(form(first + 1), mask(first + 4), 0).falloff(0.1);
    time(suite, "four landforms", MAP, 1.8, || pair(1).select(pair(3), mask(9), 0).falloff(0.1));
    time(suite, "a map of super simplex fBm", MAP, 1.6, || {
        SuperSimplex.fbm().octaves(5).scale(0.01)
    });

    let hills = perlin.scale(1.0 / 48.0).multiply(36).add(40).add(Coordinate::new(2).multiply(-1));
    let sheet = |seed| Simplex.refined().offset_seed(seed).scale_axes([0.016, 0.016, 0.03]).abs();
    time(suite, "caves", CAVES, 1.4, || hills.min(sheet(1).max(sheet(2)).add(-0.16)));
    time(suite, "warped simplex fBm", CAVES, 1.4, || simplex.warp(simplex, 0.5).scale(1.0 / 64.0));

    let part = |seed| perlin.offset_seed(seed).scale(0.05);
    let sums = part(1).add(part(2)).min(part(3)).clamp(-0.5, 0.5).multiply(3);
    let speckled = part(1).select(part(2), Perlin.refined().scale(0.3), 0).falloff(0.2);
    for (size, chunks) in [("a map", MAP), ("tiles", TILES)] {
        time(suite, &format!("nothing to skip in sums, {size}"), chunks, 0.95, || sums);
        time(suite, &format!("nothing to skip under a fine mask, {size}"), chunks, 0.95, || {
            speckled
        });
    }

    suite.time(&format!("a prepared height{SIDE}"), 500, || {
        let height = overworld::<3>("height").into_prepared(7).expect("the recipe is valid");
        move || {
            (0..500).for_each(|at| {
                _ = black_box(height.sample([at as f32 * 17.3, 0.0, at as f32 * -13.1]))
            })
        }
    });
    suite.faster("a prepared height", "a prepared height: release 0.1", Some(5.0));
}

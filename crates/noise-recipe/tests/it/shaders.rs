//! The cases that `cargo xtask shaders` runs on a GPU, and what can be checked without one.

mod parameters;

use std::path::PathBuf;

use noise_recipe::chains::prelude::*;
use noise_recipe::internals::{COMPONENT, Link, Pointwise, VectorKind};
use noise_recipe::{Error, Parameter, Recipe};
use serde_json::{Value as Json, json};

use crate::random::{Draws, bases, links};
use crate::{chain, points};

/// A few roundings of a coordinate. Where the CPU's value jumps over this, the point is at a step.
const NUDGE: f32 = 4e-6;

const POINTS: usize = 64;

/// How many times slopes are taken of slopes, along the worst way through a chain.
fn slope_depth(recipe: &Recipe) -> usize {
    let node = recipe.node();
    let inner = node.inputs().map(slope_depth).max().unwrap_or(0);
    match node.signature.link {
        Link::Derivative
        | Link::DiagonalDerivative
        | Link::Eroded
        | Link::Vector(VectorKind::Curl2 | VectorKind::Curl3) => inner + 1,
        // The gradient of these is found by differences.
        Link::Component | Link::Gullies => inner.max(1),
        _ => inner,
    }
}

/// Why a recipe that is drawn at random may make no shader, in the words of its error.
const REFUSALS: [&str; 11] = [
    // A link does not fit the dimension, or what stands before it.
    "dimensions, but the point has",
    "circular adds a dimension, but there are already four",
    "needs a range",
    "cannot tile",
    // Settings are drawn near their examples, and each by itself.
    "jitter is",
    "the second axis is",
    "only the minkowski metric has an exponent",
    "the distance to an edge",
    // The chain is too large, or cannot be measured.
    "but the limit is",
    "would be too long for a shader",
    "the spread of the values is",
];

/// Passes over a recipe that is refused for one of those reasons, and fails on any other.
fn unless_refused<V>(result: Result<V, Error>, recipe: &Recipe) -> Option<V> {
    if let Err(error) = &result {
        let message = error.to_string();
        assert!(REFUSALS.iter().any(|reason| message.contains(reason)), "{recipe:?}: {message}");
    }
    result.ok()
}

/// The CPU's values, with how far they move when the point is nudged. There are none if any is not finite.
fn run<const D: usize>(recipe: &Recipe, seed: u64, has_gradient: bool) -> Option<Json> {
    let noises: Vec<BoxedNoise<f32, D>> = (0..recipe.components() as u32)
        .map(|index| match recipe.components() {
            1 => recipe.clone(),
            _ => recipe.then("component", [("index", index.into())]).unwrap(),
        })
        .map(|part| part.with_circular().build().unwrap())
        .collect();
    let sample = |point: [f32; D]| -> Vec<f32> {
        let values = noises.iter().map(|noise| noise.sample(seed, point));
        let gradient = has_gradient.then(|| noises[0].sample_with_gradient(seed, point).1);
        values.chain(gradient.into_iter().flatten()).collect()
    };
    let points = points::<D>(POINTS);
    let values: Vec<Vec<f32>> = points.iter().map(|&point| sample(point)).collect();
    let nudged = |signs: u32| -> Vec<Vec<f32>> {
        let nudge = |point: &[f32; D]| {
            std::array::from_fn(|axis| {
                point[axis] + NUDGE.copysign((signs >> axis & 1) as f32 - 0.5)
            })
        };
        points.iter().map(nudge).map(sample).collect()
    };
    let profile = noises[0].profile();
    let is_finite = values.as_slice().concat().iter().all(|value| value.is_finite());
    let may_have_pole =
        recipe.find(&[Pointwise::Power, Pointwise::Divide].map(Link::Pointwise)).is_some();
    assert!(is_finite || may_have_pole, "{recipe:?} is not finite");
    let parameters: Vec<f64> = recipe.parameters().iter().map(Parameter::value).collect();
    is_finite.then(|| {
        json!({
            "seed": seed.to_string(), "parameters": parameters, "values": values,
            "range": if profile.is_known() { profile.max() - profile.min() } else { 0.0 },
            "nudged": ([0b0000, 0b1111, 0b0101, 0b1010].map(nudged)),
        })
    })
}

/// A shader in each language, with a run for each seed. With several, the seed is a uniform. So is any parameter,
/// which takes the ends of its range and then values between.
fn case<const D: usize>(recipe: &Recipe, seeds: &[u64]) -> Option<Json> {
    let mut shader = unless_refused(recipe.with_circular().shader::<D>(seeds[0]), recipe)?;
    // This holds the uniform seed to a trial, even where no GPU will run it.
    let seeded = unless_refused(shader.clone().with_uniform_seed(), recipe)?;
    if seeds.len() > 1 {
        shader = seeded;
    }
    let has_gradient = recipe.components() == 1 && slope_depth(recipe) < 2;
    if has_gradient {
        shader = unless_refused(shader.with_gradient(), recipe)?;
    }
    let parameters = recipe.parameters();
    if !parameters.is_empty() {
        shader = shader.with_uniform_parameters().unwrap_or_else(|it| panic!("{recipe:?}: {it}"));
        assert_eq!(shader.fixed_parameters().next(), None, "{recipe:?}");
    }
    let run = |(turn, &seed): (usize, &u64)| {
        let set = |recipe: Recipe, (index, parameter): (usize, &Parameter)| {
            let ([min, max], share) =
                (parameter.range().unwrap(), [0.0, 1.0, 0.29, 0.83][(turn + index) % 4]);
            recipe.with_parameter(parameter.name(), min * (1.0 - share) + max * share).unwrap()
        };
        run::<D>(&parameters.iter().enumerate().fold(recipe.clone(), set), seed, has_gradient)
    };
    let runs: Vec<Json> = seeds.iter().enumerate().map(run).collect::<Option<_>>()?;
    Some(json!({
        "recipe": recipe.to_lua(), "components": recipe.components(), "slope_depth": slope_depth(recipe),
        "wgsl": shader.wgsl(), "glsl": shader.glsl(), "hlsl": shader.hlsl().unwrap(), "runs": runs,
        "length": inlined_length(&shader.wgsl()),
        "points": points::<D>(POINTS).iter().map(|point| point.to_vec()).collect::<Vec<_>>(),
    }))
}

/// Leaves cases for `cargo xtask shaders`, if that is running.
fn hand_over(name: &str, cases: Vec<Json>) {
    if let Some(folder) = std::env::var_os("OOC_SHADER_CASES").map(PathBuf::from) {
        std::fs::write(folder.join(name), Json::from(cases).to_string()).unwrap();
    }
}

/// The length of a shader's last function once all its calls are inlined, as a GPU's compiler has them.
fn inlined_length(wgsl: &str) -> usize {
    let mut lengths: Vec<(&str, usize)> = Vec::new();
    for function in wgsl.split("\nfn ").skip(1) {
        let called = lengths.iter().map(|(call, length)| function.matches(call).count() * length);
        let call = &function[..=function.find('(').unwrap()];
        lengths.push((call, function.len() + called.sum::<usize>()));
    }
    lengths.last().unwrap().1
}

#[test]
fn every_basis_and_link_makes_a_shader() {
    let seed = std::env::var("OOC_SHADER_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut draws, mut cases) = (Draws::new(seed), Vec::new());
    let mut add = |dimensions: Option<usize>, draw: &dyn Fn(&mut Draws) -> Recipe| {
        let count = if cases.len() % 3 == 0 { 3 } else { 1 };
        let attempt = |_| {
            let (recipe, seed) = (draw(&mut draws), draws.seed());
            // The second has all the high bits that the first may lack.
            let seeds = &[seed, !seed, u64::MAX][..count];
            let dimensions = dimensions.unwrap_or_else(|| 1 + draws.below(4));
            // Measuring is slow in a test, and a long shader is slow to compile.
            let is_quick = recipe
                .find(&[Link::Equalise])
                .is_none_or(|node| node.before().node().source.is_none());
            let case = [case::<1>, case::<2>, case::<3>, case::<4>][dimensions - 1];
            (is_quick && slope_depth(&recipe) < 3)
                .then(|| case(&recipe, seeds))?
                .filter(|case| case["length"].as_u64().unwrap() < 200_000)
        };
        cases.push(
            (0..200)
                .find_map(attempt)
                .unwrap_or_else(|| panic!("none for {:?}", draw(&mut Draws::new(0)))),
        );
    };
    for (basis, dimensions) in
        bases().into_iter().flat_map(|basis| [1, 2, 3, 4].map(|dimensions| (basis, dimensions)))
    {
        add(Some(dimensions), &|draws| draws.step(basis, None, 0));
    }
    for (index, output) in ["f1", "f2", "f3", "f2_minus_f1", "edge", "cell"].into_iter().enumerate()
    {
        let metric = if output == "edge" {
            "euclidean"
        } else {
            ["manhattan", "chebyshev", "minkowski"][index % 3]
        };
        let cells =
            chain(&format!(r#"{{"use": "worley", "output": "{output}", "metric": "{metric}"}}"#))
                .unwrap();
        add(Some(2 + index % 2), &|_| cells.clone());
    }
    for link in links() {
        add(None, &|draws| {
            let source = draws.chain(0);
            draws.step(link, Some(source), 0)
        });
    }
    // These have a formula for each dimension, or another route in a graph.
    let of_worlds = [
        r#""value", {"use": "gullies", "octaves": 2, "frequency": 2}"#,
        r#""value", {"use": "interpolated", "spacing": [0.3, 0.7]}, {"use": "scale", "factor": 0.8}"#,
        r#""value", {"use": "spline", "knots": [[-0.3, "value"], [0, 2], [0.4, ["value", "abs"]]]}"#,
    ];
    for (steps, dimensions) in of_worlds.into_iter().flat_map(|steps| [(steps, 2), (steps, 3)]) {
        add(Some(dimensions), &|_| chain(steps).unwrap());
    }
    for _ in 0..30 {
        add(None, &|draws| draws.chain(5));
    }
    add(Some(3), &|draws| draws.step(&COMPONENT, chain(r#""simplex", "curl3""#).ok(), 0));
    add(Some(2), &|_| {
        chain(r#""value", "ridged", {"use": "per_cell", "cells": "worley"}, {"use": "tile", "periods": [2, 3]}"#).unwrap()
    });
    // Its constant overflows, but its values are finite.
    add(Some(2), &|_| {
        chain(r#""perlin", {"use": "min", "other": [0, {"use": "power", "exponent": -1}]}"#)
            .unwrap()
    });

    hand_over("random.json", cases);
}

fn names(text: &str) -> Vec<&str> {
    let declared =
        text.lines().filter_map(|line| line.strip_prefix("fn ").or(line.strip_prefix("const ")));
    declared.map(|rest| rest.split(['(', ' ']).next().unwrap()).collect()
}

#[test]
fn two_shaders_share_no_name_and_octaves_share_one_function() {
    let hills = chain(r#""perlin", {"use": "fbm", "octaves": 8}"#).unwrap();
    let text = |seed, name| hills.shader::<2>(seed).unwrap().name(name).unwrap().wgsl();
    let texts =
        [text(1, "noise"), text(1, "other"), text(2, "noise").replace("fn noise", "fn renamed")];
    let mut all: Vec<&str> = texts.iter().flat_map(|text| names(text)).collect();
    // Two tables of gradients, the basis, and the function itself.
    assert_eq!(all.len(), 3 * 4);
    all.sort_unstable();
    all.dedup();
    assert_eq!(all.len(), 3 * 4);
}

/// A compiler works out what depends on no variable, and refuses an infinity or a NaN among it.
#[test]
fn constants_are_worked_out_and_finite() {
    for (steps, limit) in [
        (r#"0, {"use": "power", "exponent": -1}"#, "3e38f"),
        (r#"-1e30, {"use": "power", "exponent": 3}"#, "-3e38f"),
        (r#"1e30, {"use": "multiply", "other": 1e30}"#, "3e38f"),
    ] {
        let link = if limit.starts_with('-') { "max" } else { "min" };
        let x = r#"{"use": "coordinate", "axis": 0}"#;
        let recipe = chain(&format!(r#"{x}, {{"use": "{link}", "other": [{steps}]}}"#)).unwrap();
        let text = recipe.shader::<2>(0).unwrap().wgsl();
        assert!(text.ends_with(&format!("{{\n    return {link}(p.x, {limit});\n}}\n")), "{text}");
    }
}

#[test]
fn a_part_that_is_always_nan_is_refused() {
    let infinity = r#"1e30, {"use": "multiply", "other": 1e30}"#;
    let nan = format!(r#"{infinity}, {{"use": "multiply", "other": 0}}"#);
    for steps in [
        nan.clone(),
        format!(r#""perlin", {{"use": "min", "other": [{nan}]}}"#),
        format!(r#"{nan}, {{"use": "max", "other": 1}}"#),
        format!(r#"{nan}, {{"use": "power", "exponent": 1.5}}"#),
        format!(r#"{nan}, {{"use": "curve", "points": [[0, 0], [1, 1]]}}"#),
    ] {
        let recipe = chain(&steps).unwrap();
        assert!(recipe.build::<f32, 2>().unwrap().sample(0, [0.3, 1.2]).is_nan(), "{steps}");
        assert!(recipe.shader::<2>(0).unwrap_err().to_string().contains("always NaN"), "{steps}");
    }
}

#[test]
fn a_uniform_seed_leaves_no_trace_of_the_first() {
    let recipe =
        chain(r#""cosine", "fbm", {"use": "warp", "by": "worley", "strength": 1}"#).unwrap();
    let text = |seed| recipe.shader::<3>(seed).unwrap().with_uniform_seed().unwrap().wgsl();
    assert_eq!(text(0), text(7));
}

/// The minimum of two whole numbers is defined for all of them, which that of floats is not.
#[test]
fn no_loop_can_run_past_the_cells_of_the_largest_box() {
    let text = chain(r#""worley""#).unwrap().shader::<3>(0).unwrap().glsl();
    let ends = text.lines().filter_map(|line| line.trim().strip_prefix("for (")?.split(';').nth(1));
    let ends: Vec<&str> = ends.map(|test| test.split(" < ").nth(1).unwrap()).collect();
    let [nearest, rest] = ends[..] else { panic!("{text}") };
    let count = text.lines().find_map(|line| line.trim().strip_prefix(&format!("uint {rest} = ")));
    assert_eq!(nearest, "8u");
    assert!(count.is_some_and(|it| it.starts_with("min(") && it.ends_with(", 1000u);")), "{text}");
}

#[test]
fn what_cannot_be_a_shader_is_refused() {
    let shader = chain(r#""perlin""#).unwrap().shader::<2>(0).unwrap();
    let malformed = ["", "2d", "a b", "a__b", "a_", "x() {}", "é", "hills_gradient"];
    let taken = "yield auto Self private ceil min fwidth dFdx average main ivec3 f16vec2 mat2x3 \
        usampler2DArray texture2D texture_2d subgroupAdd debugPrintfEXT gl gl_x GL_ES webgl_x";
    for name in malformed.into_iter().chain(taken.split(' ')) {
        assert!(
            shader.clone().name(name).unwrap_err().to_string().contains("cannot be named"),
            "{name}"
        );
    }
    for name in "p v1 height Keywords texture_noise material subgroups ENV glacier".split(' ') {
        assert!(shader.clone().name(name).is_ok(), "{name}");
    }
    for name in "lerp frac point vector float3 min16float2x4 Texture2D WaveActiveSum".split(' ') {
        let refusal = shader.clone().name(name).unwrap().hlsl().unwrap_err();
        assert!(refusal.to_string().contains("HLSL has that name"), "{name}");
    }
    for name in "noise floats float5 Waves height".split(' ') {
        assert!(shader.clone().name(name).unwrap().hlsl().is_ok(), "{name}");
    }
    let curl = chain(r#""perlin", "curl2""#).unwrap().shader::<2>(0).unwrap();
    assert!(
        curl.wgsl().contains("fn noise(p: vec2<f32>) -> vec2<f32>")
            && curl.with_gradient().is_err()
    );
    let points: Vec<[f64; 2]> =
        (0..60_000).map(|index| [f64::from(index), f64::from(index % 7)]).collect();
    let long = chain(r#""perlin""#).unwrap().then("curve", [("points", points.into())]).unwrap();
    assert!(long.shader::<2>(0).unwrap_err().to_string().contains("too long"));
}

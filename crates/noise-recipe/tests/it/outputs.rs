//! Outputs that are filled together have the bits that they have alone, and share their work.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use noise_recipe::chains::prelude::*;
use noise_recipe::internals::build_outputs;
use noise_recipe::{Error, Output, Recipe};

use crate::sharing::{Counting, counted, random_graph};

const WORLD: &str = include_str!("../../examples/world.json");

#[expect(unreachable_pub, reason = "it is written for any crate")]
mod exported {
    include!("version_2/world.rs");
}

fn file(outputs: &str) -> Result<Recipe, Error> {
    Recipe::from_json(&format!(r#"{{"version": 2, "outputs": {{{outputs}}}}}"#))
}

fn together<const D: usize>(recipe: &Recipe, seed: u64, grid: &Grid<f32, D>) -> Vec<Vec<f32>> {
    let names: Vec<&str> = recipe.outputs().iter().map(Output::name).collect();
    let built = recipe.build_outputs::<f32, D>(&names).unwrap();
    let room = |index: usize| vec![f32::NAN; built.size(index, grid).iter().product()];
    let mut all: Vec<_> = (0..names.len()).map(room).collect();
    built.fill(seed, grid, &mut all.iter_mut().map(|it| &mut it[..]).collect::<Vec<_>>()).unwrap();
    all
}

fn alone<const D: usize>(noise: &impl Noise<f32, D>, seed: u64, grid: &Grid<f32, D>) -> Vec<f32> {
    let mut values = vec![f32::NAN; grid.sample_count().unwrap()];
    noise.fill(seed, grid, &mut values).unwrap();
    values
}

fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| value.to_bits()).collect()
}

#[test]
fn steps_of_random_graphs_have_the_bits_that_they_have_alone() {
    for seed in 0..30 {
        let (last, plain) = random_graph(seed);
        let inner: Vec<&Recipe> =
            last.node().inputs().flat_map(|it| it.node().inputs().chain([it])).collect();
        let named = [&last].into_iter().chain(inner.iter().copied()).enumerate();
        let recipe = Recipe::from_outputs(
            named.map(|(index, chain)| Output::new(&format!("o{index}"), chain).unwrap()),
        )
        .unwrap();
        let grid = Grid::new([[16, 70, 19], [70, 9, 37], [3, 2, 2]][seed as usize % 3])
            .start([-20, -30, 5]);
        let all = together(&recipe, seed, &grid);
        assert!(bits(&all[0]) == bits(&alone(&plain, seed, &grid)), "{recipe:?}");
        for (found, chain) in all[1..].iter().zip(inner) {
            assert!(bits(found) == bits(&alone(&chain.build().unwrap(), seed, &grid)), "{chain:?}");
        }
    }
}

#[test]
fn a_map_beside_a_volume_has_one_value_for_each_column() {
    let hills = Simplex.scale(0.1);
    let height = hills.equalise::<f32, 2>().blend_by(hills.abs(), 0.25);
    for (axes, up) in [("yz", 0), ("xz", 1), ("xy", 2)] {
        let recipe = file(&format!(
            r#""land": {{"axes": "{axes}", "chain": ["simplex", {{"use": "scale", "factor": 0.1}}]}},
            "height": {{"axes": "{axes}", "chain": ["land", "equalise", {{"use": "blend_by", "other": ["land", "abs"], "mask": 0.25}}]}},
            "rock": ["height", {{"use": "extrude", "axis": {up}}}, {{"use": "add", "other": "cosine"}}]"#
        ))
        .unwrap();
        // Some of these are cut into several slabs.
        for size in [[40, 3, 70], [3, 600, 2], [1100, 2, 3], [1, 1, 1], [35, 34, 33]] {
            let (start, flat) = ([-7, 3, 11], [usize::from(up == 0), 2 - usize::from(up == 2)]);
            let volume = Grid::new(size).start(start).step(0.37);
            let map = Grid::new(flat.map(|axis| size[axis]))
                .start(flat.map(|axis| start[axis]))
                .step(0.37);
            let wanted = [
                alone(&hills, 7, &map),
                alone(&height, 7, &map),
                alone(&height.extrude(up).add(Cosine), 7, &volume),
            ];
            assert!(together(&recipe, 7, &volume) == wanted, "{axes} in {size:?}");
        }
    }
}

#[test]
fn what_they_share_is_computed_once() -> Result<(), Error> {
    let count = Arc::new(AtomicUsize::new(0));
    let land = counted(&count);
    let height = land.then("multiply", [("other", 40.into())])?;
    let density =
        height.then("extrude", [("axis", 1.into())])?.then("add", [("other", "perlin".into())])?;
    let maps = [
        Output::new("height", &height)?.along("xz")?,
        Output::new("biome", &land.then("abs", [])?)?.along("xz")?,
    ];
    let world =
        Recipe::from_outputs(maps.iter().cloned().chain([Output::new("density", &density)?]))?;
    let [mut a, mut b, mut c] = [48 * 40, 48 * 40, 48 * 100 * 40].map(|len| vec![0.0; len]);

    let chunk = build_outputs::<Counting, f32, 3>(&world)?;
    chunk.fill(7, &Grid::new([48, 100, 40]), &mut [&mut a, &mut b, &mut c]).unwrap();
    assert_eq!(count.swap(0, Relaxed), 48 * 40);
    let flat = build_outputs::<Counting, f32, 2>(&Recipe::from_outputs(maps)?)?;
    flat.fill(7, &Grid::new([48, 40]), &mut [&mut a, &mut b]).unwrap();
    assert_eq!(count.swap(0, Relaxed), 48 * 40);

    let xs: Vec<f32> = (0..5000).map(|index| index as f32 * 0.013).collect();
    let [mut a, mut b, mut c] = [(); 3].map(|()| xs.clone());
    chunk.sample_many(7, [&xs; 3], &mut [&mut a, &mut b, &mut c]).unwrap();
    assert_eq!(count.swap(0, Relaxed), 5000);
    for (index, &x) in xs.iter().enumerate() {
        let land = Perlin.sample(7, [x, x]);
        assert_eq!(
            [a[index], b[index], c[index]],
            [40.0 * land, land.abs(), 40.0 * land + Perlin.sample(7, [x; 3])]
        );
    }
    Ok(())
}

#[test]
fn a_world_is_written_as_it_was_read_and_as_rust() {
    let world = Recipe::from_json(WORLD).unwrap();
    assert_eq!(world.to_json(), WORLD);
    assert_eq!(ron::from_str::<Recipe>(&ron::to_string(&world).unwrap()).unwrap(), world);
    assert_ne!(world.output("height").unwrap(), world);
    assert_eq!(world.to_rust::<f32, 2>(), include_str!("version_2/world.rs"));

    let world = world.with_parameter("detail", 3.0).unwrap().with_parameter("sea", 9.5).unwrap();
    let (given, grid) =
        (exported::Parameters { detail: 3, sea: 9.5 }, Grid::new([9; 3]).step(30.0));
    let wanted = [
        alone(&exported::height(given), 7, &Grid::new([9; 2]).step(30.0)),
        alone(&exported::density(given), 7, &grid),
    ];
    assert_eq!(together(&world, 7, &grid), wanted);
    assert!(wanted[0].contains(&9.5));
}

#[test]
fn an_output_may_only_name_a_part() {
    let text = r#"{"version": 2, "parts": {"hills": ["perlin", "fbm"], "wet": "value"},
        "outputs": {"height": "hills", "wet": "wet", "again": "height"}}"#;
    let written: serde_json::Value =
        serde_json::from_str(&Recipe::from_json(text).unwrap().to_json()).unwrap();
    assert_eq!(written["parts"], serde_json::json!({"hills": ["perlin", "fbm"]}));
    assert_eq!(
        written["outputs"],
        serde_json::json!({"height": ["hills"], "wet": ["value"], "again": ["hills"]})
    );
}

#[test]
fn a_map_is_used_only_along_its_axes() {
    let with = |density: &str| {
        file(&format!(
            r#""height": {{"axes": "xz", "chain": ["perlin", "fbm"]}}, "density": {density}"#
        ))
    };
    let lifted = |axis: u32| format!(r#""height", {{"use": "extrude", "axis": {axis}}}"#);
    let unlifted =
        "takes 2 coordinates, since it uses height (xz), but is given 3; lift height with extrude";
    let (flat, volume) =
        (with(r#"["height", "abs"]"#).unwrap(), with(&format!("[{}]", lifted(1))).unwrap());
    for (outcome, cause) in [
        (with(r#"{"axes": "xyz", "chain": ["height", "abs"]}"#).map(drop), unlifted),
        (
            with(&format!(r#"[{}, {{"use": "add", "other": "height"}}]"#, lifted(1))).map(drop),
            unlifted,
        ),
        (flat.build_outputs::<f32, 3>(&["height", "density"]).map(drop), unlifted),
        (flat.output("density").unwrap().build::<f32, 3>().map(drop), unlifted),
        (volume.output("density").unwrap().build::<f32, 2>().map(drop), "takes 3 coordinates"),
        (
            with(&format!(r#"[{}, "abs"]"#, lifted(2))).map(drop),
            "along axis 2, but height (xz) lacks axis 1",
        ),
    ] {
        let found = outcome.unwrap_err().to_string();
        assert!(found.contains(cause), "{found}");
    }
    assert_eq!(
        [&flat, &volume].map(|it| it.output("density").unwrap().dimensions()),
        [Some(2), Some(3)]
    );
    assert!(volume.to_rust::<f32, 2>().contains("fn density() -> impl Noise<f32, 3>"));
    assert!(flat.build_outputs::<f32, 2>(&["height", "density"]).is_ok());

    // A map may be stood up and then turned, and a part is the same steps in any dimension.
    with(&format!(r#"[{}, {{"use": "rotate_in", "plane": [1, 2], "angle": 1.5}}]"#, lifted(2)))
        .unwrap();
    let shared = r#"{"version": 2, "parts": {"hills": ["perlin", "fbm"]}, "outputs": {
        "height": {"axes": "xz", "chain": "hills"}, "density": {"axes": "xyz", "chain": ["hills", "abs"]}}}"#;
    Recipe::from_json(shared).unwrap().build_outputs::<f32, 3>(&["height", "density"]).unwrap();
}

#[test]
fn no_output_is_chosen_silently_and_limits_count_them_all() {
    let world = Recipe::from_json(WORLD).unwrap();
    let many = |count: usize, chain: &str| {
        file(&(0..count).map(|index| format!(r#""o{index}": {chain},"#)).collect::<String>())
    };
    for (outcome, cause) in [
        (world.build::<f32, 2>().map(drop), "several outputs (height, density), so choose one"),
        (world.shader::<2>(7).map(drop), "several outputs"),
        (world.then("abs", []).map(drop), "several outputs"),
        (world.output("heigth").map(drop), "unknown output `heigth`; did you mean `height`?"),
        (
            world.output("height").unwrap().build::<f32, 3>().map(drop),
            "takes 2 coordinates (xz), but is given 3",
        ),
        (
            world.build_outputs::<f32, 2>(&["density"]).map(drop),
            "takes the axes xyz, but there are only xy",
        ),
        (
            file(r#""wind": ["perlin", "curl2"]"#)
                .unwrap()
                .build_outputs::<f32, 2>(&["wind"])
                .map(drop),
            "is a vector",
        ),
        (file(r#""a": ["b", "abs"], "b": "a""#).map(drop), "the output `a` is made of itself"),
        (file(r#""a": {"axes": "zx", "chain": 1}"#).map(drop), "at outputs.a.axes: axes must be"),
        (
            file(r#""a": {"axes": "x", "chain": ["perlin", "fmb"]}"#).map(drop),
            "at outputs.a[1]: unknown link",
        ),
        (file(r#""terrain": 1"#).map(drop), "an output cannot be named `terrain`"),
        (file("").map(drop), "1 to 64 outputs"),
        (many(65, "1").map(drop), "at most 64"),
        (many(64, r#"["perlin", "fbm", "fbm", "equalise"]"#).map(drop), "equalise would measure"),
        (
            Recipe::from_json(r#"{"version": 2, "chain": 1, "outputs": {"a": 1}}"#).map(drop),
            "not both",
        ),
    ] {
        let found = outcome.unwrap_err().to_string();
        assert!(found.contains(cause), "{found}");
    }
    let (built, grid) =
        (world.build_outputs::<f32, 3>(&["height", "density"]).unwrap(), Grid::new([2; 3]));
    let (mut heights, mut short) = ([-1.0; 4], [-1.0; 7]);
    assert!(built.fill(7, &grid, &mut [&mut heights]).is_err());
    assert!(built.fill(7, &grid, &mut [&mut heights, &mut short]).is_err());
    assert_eq!(heights, [-1.0; 4]);
}

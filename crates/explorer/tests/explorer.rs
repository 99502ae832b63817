//! What the explorer computes. `browser/` tests the page.

use explorer::{Measurement, Scene, Settings};

const SIZE: [usize; 2] = [240, 135];

fn settings(query: &str) -> Settings {
    let mut settings = Settings::default();
    for (key, value) in query.split('&').filter_map(|pair| pair.split_once('=')) {
        settings.set(key, value).unwrap();
    }
    settings
}

fn scene(query: &str) -> Scene {
    let mut scene = Scene::default();
    scene.settings = settings(query);
    scene.ease(1.0);
    scene
}

fn heights(query: &str) -> Vec<f32> {
    let mut scene = scene(query);
    scene.draw_map(SIZE);
    scene.heights().to_vec()
}

/// Checks that the explorer writes this code, and that the code gives the explorer's heights.
macro_rules! assert_chain {
    ($query:literal, $heights:ident, { $($code:tt)* }) => {{
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(squeeze(&scene($query).rust(SIZE)), squeeze(stringify!($($code)*)));
        $($code)*
        assert_eq!($heights, heights($query));
    }};
}

#[test]
#[rustfmt::skip]
#[expect(unreachable_pub, reason = "the code is written for any crate")]
fn the_copied_rust_gives_the_same_field() -> Result<(), fractal_combinators::Error> {
    assert_chain!("", heights, {
        use fractal_combinators::prelude::*;
        pub fn noise() -> impl Noise<f32, 2> + Source + Send + Sync {
            Perlin.fbm().octaves(4).lacunarity(2.0).gain(0.55)
                .normalised(false).centred(true).antialias(0.010416666666666666)
        }
        let grid = Grid::new([240, 135]).origin([13.5514, 19.8081]).step(1.0 / 96.0);
        let mut heights = vec![0.0_f32; 240 * 135];
        noise().fill(7, &grid, &mut heights)?;
    });
    assert_chain!("basis=simplex&warp=0.5", heights, {
        use fractal_combinators::prelude::*;
        pub fn noise() -> impl Noise<f32, 2> + Source + Send + Sync {
            Simplex.fbm().octaves(4).lacunarity(2.0).gain(0.55)
                .normalised(false).centred(true).antialias(0.010416666666666666)
                .warp(Perlin.fbm().octaves(2), 0.5)
        }
        let grid = Grid::new([240, 135]).origin([13.5514, 19.8081]).step(1.0 / 96.0);
        let mut heights = vec![0.0_f32; 240 * 135];
        noise().fill(7, &grid, &mut heights)?;
    });
    assert_chain!("basis=worley&refined=false&fractal=ridged_cascade&octaves=8&gain=0.7&lacunarity=1.83&warp=1&seed=18446744073709551615", heights, {
        use fractal_combinators::prelude::*;
        pub fn noise() -> impl Noise<f32, 2> + Source + Send + Sync {
            Worley::new().plain().ridged_cascade().octaves(8).lacunarity(1.83).gain(0.7)
                .normalised(false).centred(true).antialias(0.010416666666666666)
                .warp(Perlin.plain().fbm().octaves(2), 1.0)
        }
        let grid = Grid::new([240, 135]).origin([13.5514, 19.8081]).step(1.0 / 96.0);
        let mut heights = vec![0.0_f32; 240 * 135];
        noise().fill(18446744073709551615, &grid, &mut heights)?;
    });
    Ok(())
}

#[test]
fn bad_settings_change_nothing() {
    let mut settings = Settings::default();
    let bad = "gain=NaN gain=0.1 gain=inf octaves=3 basis= warp=-1 lacunarity=1 seed=-1 colour=red";
    for (key, value) in bad.split(' ').filter_map(|pair| pair.split_once('=')) {
        assert_eq!(settings.set(key, value), None, "{key}={value}");
    }
    assert_eq!(settings, Settings::default());
}

#[test]
fn added_octaves_leave_the_large_shapes() {
    let mut two = scene("octaves=2&gain=0.9");
    two.draw_panel(1, SIZE, SIZE);
    let (first, both) = (heights("octaves=1&gain=0.9"), heights("octaves=2&gain=0.9"));
    for ((first, second), both) in first.iter().zip(two.heights()).zip(both) {
        assert!((first + second - both).abs() < 1e-4);
    }
    let range = |scene: Scene| scene.command(SIZE).split("--range").nth(1).unwrap().to_owned();
    assert_eq!(range(scene("octaves=1&gain=0.9")), range(scene("octaves=8&gain=0.9")));
}

#[test]
fn the_whole_palette_is_used_at_any_gain() {
    for query in ["octaves=1&gain=0.2", "", "octaves=8&gain=0.9"] {
        let (mut scene, mut reds) = (scene(query), Vec::new());
        for _ in 0..20 {
            scene.drift(40.0);
            reds.extend(scene.draw_map([60, 60]).iter().map(|[red, ..]| *red));
        }
        reds.sort_unstable();
        // The palette's red runs from 18 to 250. Its ends must be near, but seldom reached.
        let (dark, light) = (reds[reds.len() / 20], reds[reds.len() * 19 / 20]);
        assert!((19..45).contains(&dark) && (205..250).contains(&light), "{query}: {dark} {light}");
    }
}

#[test]
fn octaves_too_fine_for_the_map_fade_and_their_panels_zoom() {
    // At 96 pixels a cell, octaves 6 and 7 have under two samples in each of theirs.
    assert_eq!(heights("octaves=8"), heights("octaves=6"));
    let scene = scene("octaves=8");
    assert!(!scene.is_faded(5, SIZE) && scene.is_faded(6, SIZE));
    assert_eq!(
        [0, 3, 4, 7].map(|octave| scene.zoom(octave, SIZE, [80, 30])),
        [1.0, 1.0, 2.0, 16.0]
    );
}

#[test]
fn the_measured_slope_is_near_the_stated_one() {
    for basis in ["perlin", "simplex", "value", "worley"] {
        for fractal in ["fbm", "turbulence", "ridged"] {
            for gain in [0.25, 0.55, 0.9] {
                let query = format!("basis={basis}&fractal={fractal}&gain={gain}&octaves=8");
                let found = Measurement::new(&settings(&query)).unwrap();
                let (measured, stated) = (found.measured.unwrap(), found.stated.unwrap());
                // The laws are limits for many octaves. Folded noise is the slowest to reach them.
                let allowed = if fractal == "fbm" { 0.2 } else { 0.4 };
                assert!((measured - stated).abs() < allowed, "{query}: {measured}, not {stated}");
            }
        }
    }
    let classic = Measurement::new(&settings("gain=0.5")).unwrap();
    assert_eq!(classic.stated, Some(-3.0));
    assert_eq!(Measurement::new(&settings("octaves=2")).unwrap().measured, None);
    assert_eq!(Measurement::new(&settings("fractal=hybrid")).unwrap().stated, None);
}

mod editor {
    use explorer::{Frame, Picture};
    use fractal_combinators::prelude::*;
    use noise_recipe::Recipe;

    fn recipe(steps: &str) -> Recipe {
        Recipe::from_json(&format!(r#"{{"version": 2, "chain": [{steps}]}}"#)).unwrap()
    }

    #[test]
    fn a_shift_is_measured_in_the_picture_s_units() {
        let shifted = r#""perlin", {"use": "shift", "offsets": [3, -1e7, 1e9]}"#;
        assert_eq!(explorer::farthest_shift(&recipe(shifted)), 1e7);
        let scaled = format!(
            r#""value", {{"use": "add", "other": [{shifted}]}}, {{"use": "scale", "factor": 100}}"#
        );
        assert_eq!(explorer::farthest_shift(&recipe(&scaled)), 1e5);
    }

    #[test]
    fn a_picture_in_bands_is_the_slice_of_its_frame() {
        let mut frame = Frame::default();
        for (key, value) in [("dimensions", "3"), ("span", "2"), ("y", "-1"), ("z", "0.25")] {
            frame.set(key, value).unwrap();
        }
        let mut picture = Picture::new(&recipe(r#""perlin", "curl2""#), &frame, 8).unwrap();
        assert_eq!([3, 3, 3].map(|rows| picture.advance(rows).unwrap()), [false, false, true]);
        for at in 0..64 {
            let point = [(at % 8) as f32 / 4.0, (at / 8) as f32 / 4.0 - 1.0, 0.25];
            assert_eq!(
                [at, 64 + at].map(|at| picture.values()[at]),
                Perlin.curl2().sample(0, point)
            );
        }
    }

    #[test]
    fn what_cannot_be_drawn_says_why() {
        let mut frame = Frame::default();
        for (key, value) in [("dimensions", "5"), ("span", "0"), ("x", "NaN"), ("q", "1")] {
            assert_eq!(frame.set(key, value), None);
        }
        assert_eq!(frame, Frame::default());
        let error = frame.code(&recipe(r#""perlin", "curl3""#), 0, "rust", false).unwrap_err();
        assert_eq!(error.place(), Some("chain[1]"));
        let huge = recipe(r#"1e30, {"use": "multiply", "other": 1e30}"#);
        let drawn = Picture::new(&huge, &frame, 2).and_then(|mut picture| picture.advance(2));
        assert!(drawn.unwrap_err().to_string().contains("finite"));
    }
}

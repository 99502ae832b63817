//! Animations that loop.

use crate::support::Folder;

const FRAME: usize = 48 * 48;

/// Forty frames, of many cells each.
fn frames(chain: &str, options: &[&str]) -> Vec<Vec<f32>> {
    let folder = Folder::new();
    let usual =
        ["render", chain, "--size", "48x48", "--step", "1.37", "--frames", "40", "-o", "a.npy"];
    folder.run(&[&usual, &["--time-step", "0.05"][..], options].concat());
    let values = folder.npy::<f32>("a.npy").1;
    values.chunks(values.len() / 40).map(<[f32]>::to_vec).collect()
}

fn extremes(frames: &[Vec<f32>]) -> [f32; 2] {
    frames
        .iter()
        .flatten()
        .fold([f32::MAX, f32::MIN], |[low, high], &it| [low.min(it), high.max(it)])
}

#[test]
fn a_fade_is_held_to_the_known_range() {
    for (chain, range) in [
        ("simplex:clamp(0, 1)", [0.0, 1.0]),
        ("simplex:clamp(0, 1):vector2()", [0.0, 1.0]),
        ("perlin:derivative(0):clamp(-2, 0.5)", [-2.0, 0.5]),
        ("perlin:map(function(v) return 9 * v end):clamp(-2, 3)", [-2.0, 3.0]),
    ] {
        let [low, high] = extremes(&frames(chain, &["--loop"]));
        assert!(range[0] <= low && high == range[1], "{chain}: {low} to {high}");
    }
    // Nothing is known of a closure, so nothing is cut from it.
    assert!(extremes(&frames("perlin:map(function(v) return 9 * v end)", &["--loop"]))[1] > 4.0);
    assert!(extremes(&frames("worley", &["--loop"]))[0] >= 0.0);
}

#[test]
fn a_tile_and_a_circle_close_without_a_jump_or_a_pulse() {
    for (chain, way) in [
        ("perlin:fbm{octaves=2}", "tile"),
        ("perlin:tile{400, 400}", "tile"),
        ("simplex", "circle"),
        ("value:add(simplex):scale(1)", "circle"),
    ] {
        let frames = frames(chain, &["--loop-by", way]);
        let change = |frame: usize| -> f32 {
            frames[frame].iter().zip(&frames[(frame + 1) % 40]).map(|(a, b)| (a - b).abs()).sum()
        };
        let most = (0..39).map(change).fold(0.0, f32::max);
        assert!(change(39) < 1.1 * most && change(39) > 0.3 * most, "{chain}");
        let spread =
            |frame: &Vec<f32>| (frame.iter().map(|it| it * it).sum::<f32>() / FRAME as f32).sqrt();
        let [least, greatest] = extremes(&[frames.iter().map(spread).collect()]);
        // A fade that kept the range would dip to 0.71.
        assert!(least > 0.8 * greatest, "{chain}: {least} to {greatest}");
    }
}

#[test]
fn a_way_that_cannot_work_is_refused_with_another() {
    let folder = Folder::new();
    let refuses = |chain, size, way, cause| {
        folder.refuses(
            &["render", chain, "--size", size, "--frames", "9", "--loop-by", way, "-o", "a.npy"],
            cause,
        );
    };
    refuses("simplex", "8x8", "tile", "try --loop-by circle");
    refuses("perlin:tile{0, 0, 3}", "8x8", "tile", "a period in time already");
    refuses("perlin", "8x8x8", "circle", "one axis or two");
}

#[test]
fn a_fade_keeps_the_level_and_the_contrast_whatever_the_mean() {
    for chain in [
        "perlin:map(function(v) return 100 + v end)",
        "function(seed, x, y, t) return 50 + math.sin(x * y + 2.1 * t * x) end",
        "perlin:map(function(v) return 5 + v end):with_range(0, 100)",
        "simplex:derivative(0):add(20)",
        "simplex:add(5):with_range(0, 100)",
        // The two ends of these loops are alike.
        "simplex:scale_axes{1, 1, 0.02}",
        "simplex:add(coordinate(0))",
    ] {
        let frames = frames(chain, &["--loop"]);
        let mean = |frame: &[f32]| frame.iter().sum::<f32>() / FRAME as f32;
        let deviation = |frame: &Vec<f32>| {
            let level = mean(frame);
            mean(&frame.iter().map(|it| (it - level).powi(2)).collect::<Vec<_>>()).sqrt()
        };
        let [low, high] = extremes(&[frames.iter().map(|it| mean(it)).collect()]);
        let [least, most] = extremes(&[frames.iter().map(deviation).collect()]);
        // A frame's mean has a standard error of 0.021 deviations, so this is over 4.5 of those each way.
        assert!(high - low < 0.2 * most, "{chain}: levels from {low} to {high}");
        // Two samples would give 0.71 where they are alike. Perlin noise itself varies by 15%.
        assert!(least > 0.78 * most, "{chain}: deviations from {least} to {most}");
        let change = |from: usize| -> f32 {
            frames[from].iter().zip(&frames[(from + 1) % 40]).map(|(a, b)| (a - b).abs()).sum()
        };
        assert!(change(39) < 1.1 * (0..39).map(change).fold(0.0, f32::max), "{chain} jumps");
    }
}

#[test]
fn a_fade_that_is_steady_with_two_samples_is_the_library_s() {
    let spelled = frames("simplex:cross_fade(2, 2):clamp(-1, 1)", &[]);
    assert!(frames("simplex", &["--loop"]) == spelled);
}

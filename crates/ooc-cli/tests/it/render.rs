//! Grids, formats and animations.

use fractal_combinators::prelude::*;
use png::{BitDepth, ColorType};

use crate::support::Folder;

fn render(folder: &Folder, line: &str) {
    folder.run(&["render"].into_iter().chain(line.split(' ')).collect::<Vec<_>>());
}

#[test]
fn bands_and_windows_join_into_the_library_s_grid() {
    let folder = Folder::new();
    // Several bands of rows, then rows longer than a window.
    for [width, height] in [[1500, 1501], [300_001, 2]] {
        let place = "--origin -1.5,2 --start -7,-100 --step 1/64 --seed 5";
        render(&folder, &format!("perlin --size {width}x{height} {place} -o a.npy"));
        let grid =
            Grid::new([width, height]).origin([-1.5, 2.0]).start([-7, -100]).step(1.0 / 64.0);
        let mut expected = vec![0.0_f32; width * height];
        Perlin.fill(5, &grid, &mut expected).unwrap();
        assert!(folder.npy("a.npy") == (vec![height as u64, width as u64], expected));
    }
}

#[test]
fn axes_run_from_time_to_x_and_then_channels() {
    let folder = Folder::new();
    render(&folder, "value:vector2() --size 50x40x3 --frames 5 --time-step 0.25 --f64 -o a.npy");
    let (shape, values) = folder.npy::<f64>("a.npy");
    assert_eq!(shape, [5, 3, 40, 50, 2]);
    let grid = Grid::new([50, 40, 3, 5]).steps([0.01, 0.01, 0.01, 0.25]);
    for (i, found) in values.chunks(2).enumerate() {
        let point = grid.point([i % 50, i / 50 % 40, i / 2000 % 3, i / 6000]);
        assert_eq!(found, Value.vector2().sample(0, point));
    }
}

#[test]
fn csv_reads_back_to_the_same_bits() {
    let folder = Folder::new();
    for (size, columns) in [("7", 1), ("7x3", 7), ("7x3x2", 7)] {
        for name in ["a.npy", "a.CSV"] {
            render(&folder, &format!("simplex --size {size} -o {name}"));
        }
        let text = String::from_utf8(folder.read("a.CSV")).unwrap();
        let row = |line: &str| line.split(',').map(|word| word.parse().unwrap()).collect();
        let rows: Vec<Vec<f32>> = text.lines().map(row).collect();
        assert_eq!(rows, folder.npy::<f32>("a.npy").1.chunks(columns).collect::<Vec<_>>());
    }
}

#[test]
fn pixels_follow_the_range_the_depth_and_the_palette() {
    let folder = Folder::new();
    let draw = |options: &str| {
        render(
            &folder,
            format!("function(s,x)return(x)end --size 5x1 --step 1 -o a.png {options}").trim_end(),
        );
        let (header, pixels) = folder.png("a.png");
        (header.color_type, header.bit_depth, pixels)
    };
    assert_eq!(draw(""), (ColorType::Grayscale, BitDepth::Eight, vec![0, 64, 128, 191, 255]));
    assert_eq!(draw("--range -1,2").2, [85, 170, 255, 255, 255]);
    let deep = vec![0, 0, 64, 0, 128, 0, 191, 255, 255, 255];
    assert_eq!(draw("--bits 16"), (ColorType::Grayscale, BitDepth::Sixteen, deep));
    let (red, blue) = ([255, 0, 0], [0, 0, 255]);
    assert_eq!(draw("--palette #ff0000,0000FF --bands 2").2, [red, red, blue, blue, blue].concat());
    assert_eq!(draw("--palette slate-to-amber --bits 16").2[..6], [18, 18, 20, 20, 26, 26]);
}

#[test]
fn a_line_is_drawn_as_a_graph_and_a_volume_as_slices() {
    let folder = Folder::new();
    render(&folder, "function(s,x)return(x)end --size 256 -o a.png");
    let (header, pixels) = folder.png("a.png");
    assert_eq!((header.width, header.height), (256, 256));
    assert!((0..256).all(|x| pixels[(255 - x) * 256 + x] == 255));
    assert_eq!(pixels.iter().filter(|&&pixel| pixel > 0).count(), 511);
    render(&folder, "perlin:curl3() --size 8x6x5 -o a.png");
    let (header, _) = folder.png("a.png");
    assert_eq!((header.width, header.height, header.color_type), (8, 30, ColorType::Rgb));
}

#[test]
fn an_animation_holds_every_frame_and_loops_without_a_jump() {
    const FRAME: usize = 32 * 32;
    let folder = Folder::new();
    let steps = |options: &str| -> Vec<f32> {
        render(&folder, &format!("perlin --size 32x32 --step 0.3 --frames 40 {options}"));
        let values = folder.npy::<f32>("a.npy").1;
        let change = |i: usize| (values[(i + FRAME) % values.len()] - values[i]).abs();
        (0..40).map(|frame| (frame * FRAME..).take(FRAME).map(change).sum()).collect()
    };
    let wrap_ratio = |steps: Vec<f32>| steps[39] / steps[..39].iter().copied().fold(0.0, f32::max);
    assert!(wrap_ratio(steps("--time-step 0.05 -o a.npy")) > 5.0);
    assert!(wrap_ratio(steps("--time-step 0.05 -o a.npy --loop")) < 1.1);

    steps("--time-step 0.05 --loop --range -1,1 -o a.png");
    let (values, pixels) = (folder.npy::<f32>("a.npy").1, folder.png("a.png").1);
    let level = |&value: &f32| ((f64::from(value) + 1.0) * 127.5).round() as u8;
    assert_eq!(pixels, values.iter().map(level).collect::<Vec<u8>>());
}

#[test]
fn absurd_options_are_refused_with_their_cause() {
    let folder = Folder::new();
    for (options, cause) in [
        ("--size 0x5", "from 1 to"),
        ("--size -5x5", "from 1 to"),
        ("--size 99999999999999999999", "from 1 to"),
        ("--size 100000x100000", "10000000000 samples"),
        ("--size 4294967296x4294967296x4294967296", "samples"),
        ("--size 2x2x2x2", "three sides"),
        ("--size 2000000x1", "a side must be at most"),
        ("--size 8192x8192 --frames 2", "a frame would be"),
        ("--frames 0", "--frames"),
        ("--frames 99999", "samples"),
        ("--loop", "--frames"),
        ("--step nan", "not a finite number"),
        ("--step 0", "must not be 0"),
        ("--step 1e38 --f32", "try --f64"),
        ("--origin inf,0", "not a finite number"),
        ("--origin 1", "one value per axis"),
        ("--start 9223372036854775807,0", "overflows"),
        ("--seed -1", "a seed is a whole number"),
        ("--bits 12", "8, 16"),
        ("--palette virdis", "did you mean `viridis`?"),
        ("--palette #fff,#000", "six digits"),
        ("--range 1,1", "the lower"),
        ("--sise 5", "--size"),
    ] {
        let args = ["render", "perlin", "-o", "a.png"].into_iter().chain(options.split(' '));
        folder.refuses(&args.collect::<Vec<_>>(), cause);
    }
    folder.refuses(&["render", "perlin", "-o", "a.jpg"], ".tiff, .npy or .csv");
}

#[test]
fn a_step_lost_in_rounding_draws_a_warning() {
    let folder = Folder::new();
    let warns = |options: &[&str]| {
        let done = folder.command(&["render", "perlin", "-o", "a.npy"]).args(options).output();
        String::from_utf8(done.unwrap().stderr).unwrap().contains("try --f64")
    };
    assert!(warns(&["--origin", "1e12,0", "--f32"]) && warns(&["--step", "1e-60", "--f32"]));
    assert!(!warns(&["--origin", "1e12,0", "--f64"]) && !warns(&[]));
}

#[test]
fn every_example_in_the_manual_runs() {
    // A package holds no manual.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/cli.md");
    let Ok(manual) = std::fs::read_to_string(path) else { return };
    let folder = Folder::new();
    let is_example = |line: &&str| line.starts_with("ooc ") && !line.contains('[');
    let examples: Vec<&str> = manual.lines().filter(is_example).collect();
    assert!(examples.len() > 5);
    for example in examples {
        let parts = example.split('\'').enumerate();
        let words = parts.flat_map(|(index, part)| match index % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        folder.run(&words.skip(1).collect::<Vec<_>>());
    }
}

#[test]
fn counts_may_have_an_exponent_or_a_point() {
    let folder = Folder::new();
    render(
        &folder,
        "perlin --size 1e2x2.0 --frames 1E1 --start -1.5e3,2e0 --seed 1.8446744073709551615e19 -o a.npy",
    );
    render(
        &folder,
        "perlin --size 100x2 --frames 10 --start -1500,2 --seed 18446744073709551615 -o b.npy",
    );
    assert_eq!(folder.read("a.npy"), folder.read("b.npy"));
    for size in ["1.5", "1e-1", "1e999", "e3", "1e3e3", "1.-5e3"] {
        folder.refuses(&["render", "perlin", "-o", "c.npy", "--size", size], "whole number");
    }
    folder.refuses(&["render", "perlin", "-o", "c.npy", "--origin", "−1,0"], "typographic minus");
}

#[test]
fn a_palette_that_goes_round_has_as_many_colours_as_bands() {
    let folder = Folder::new();
    let colours = |palette: &str, bands: usize| {
        render(
            &folder,
            &format!(
                "function(s,x)return(x)end --size 99x1 --palette {palette} --bands {bands} -o a.png"
            ),
        );
        folder
            .png("a.png")
            .1
            .chunks(3)
            .map(<[u8]>::to_vec)
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    assert_eq!([2, 3, 6, 7].map(|bands| colours("hue", bands)), [2, 3, 6, 7]);
    assert_eq!([2, 3].map(|bands| colours("#ff0000,#00ff00,#0000ff,#ff0000", bands)), [2, 3]);
    // This one comes back the way it went, so its outer bands are meant to match.
    assert_eq!([2, 3].map(|bands| colours("#000001,#ffffff,#000001", bands)), [2, 2]);
}

#[test]
fn graphs_have_the_same_lines_in_every_kind_of_pixel() {
    let folder = Folder::new();
    let lit = |chain: &str, options: &str, stride: usize| -> Vec<bool> {
        render(
            &folder,
            &format!("{chain} --size 90 --frames 3 --step 0.1 --range -1,1 -o a.png {options}"),
        );
        folder.png("a.png").1.iter().step_by(stride).map(|&byte| byte == 255).collect()
    };
    let grey = lit("perlin:vector2():component(0)", "--bits 8", 1);
    assert!(grey.len() == 3 * 90 * 256 && grey.iter().filter(|&&it| it).count() > 3 * 90);
    assert!(lit("perlin:vector2():component(0)", "--bits 16 --palette #000000,#ff0000", 6) == grey);
    assert!(lit("perlin:vector2()", "--bits 8", 3) == grey);
    assert!(lit("perlin:vector3()", "--bits 8", 3) == grey);
}

#[test]
fn values_that_leave_a_range_which_a_link_relies_on_draw_a_warning() {
    let folder = Folder::new();
    let remarks = |chain: &str| {
        folder.remarks(&["render", chain, "--size", "40x40", "--step", "0.1", "-o", "a.npy"])
    };
    let wide = "perlin:map(function(v) return 60 + 100 * v end)";
    for (chain, link) in [
        (format!("{wide}:unipolar()"), "unipolar"),
        (format!("{wide}:clamp(0, 100):bipolar()"), "bipolar"),
        (format!("{wide}:posterise(4):derivative(0)"), "posterise"),
        (format!("{wide}:ridged()"), "ridged"),
        (format!("{wide}:flow()"), "flow"),
        (format!("{wide}:ping_pong(2)"), "ping_pong"),
        (format!("perlin:blend_by(value, {wide})"), "blend_by"),
        ("perlin:fbm():derivative(0):assume_range():unipolar()".into(), "unipolar"),
        ("perlin:with_range(0, 0.1):unipolar()".into(), "unipolar"),
    ] {
        let said = remarks(&chain);
        assert!(
            said.starts_with(&format!("warning: {link} took")) && said.contains("with_range"),
            "{chain}: {said}"
        );
    }
    for chain in [
        format!("{wide}:fbm()"),
        format!("{wide}:with_range(-40, 160):unipolar()"),
        format!("perlin:blend_by(value, {wide}:clamp(55, 65))"),
        "perlin:map(function(v) return v * v end):unipolar():ridged()".into(),
        "perlin:fbm():derivative(0):clamp(-2, 2):unipolar()".into(),
    ] {
        assert_eq!(remarks(&chain), "", "{chain}");
    }
}

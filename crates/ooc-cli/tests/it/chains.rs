//! Each Lua chain gives the bits of its Rust twin, and each mistake gets a message.

use fractal_combinators::basis::Profile;
use fractal_combinators::prelude::*;
use fractal_combinators::{Constant, Coordinate};

use crate::support::Folder;

const SEED: u64 = 11;

#[track_caller]
fn check<const D: usize>(expression: &str, twin: &dyn Fn([f32; D]) -> Vec<f32>) {
    let folder = Folder::new();
    let size = ["3"; D].join("x");
    let options = ["--seed", "11", "--step", "0.37", "--size", &size, "-o", "a.npy"];
    folder.run(&[&["render", expression], &options[..]].concat());
    let grid = Grid::new([3; D]).step(0.37);
    let point = |i: usize| grid.point(std::array::from_fn(|axis| i / 3usize.pow(axis as u32) % 3));
    let expected: Vec<f32> = (0..3usize.pow(D as u32)).flat_map(|i| twin(point(i))).collect();
    assert_eq!(folder.npy::<f32>("a.npy").1, expected, "{expression}");
}

macro_rules! twins {
    ($D:literal: $($lua:literal => $rust:expr,)*) => {
        $(check::<$D>($lua, &|point| vec![$rust.sample(SEED, point)]);)*
    };
}

#[test]
fn bases_and_presets() {
    let cells = Worley::new();
    twins! { 2:
        "perlin" => Perlin,
        "perlin{fade='Linear'}" => Perlin.fade(Fade::Linear),
        "value()" => Value,
        "value:fade('quintic')" => Value.fade(Fade::Quintic),
        "value:cubic()" => Value.cubic(),
        "simplex" => Simplex,
        "cosine" => Cosine,
        "cosine{quadrature=true}" => Cosine.quadrature(),
        "worley" => cells,
        "worley{metric='manhattan', output='f2'}" => cells.metric(Metric::Manhattan).output(WorleyOutput::F2),
        "worley{metric='chebyshev', jitter=0.5}" => cells.metric(Metric::Chebyshev).jitter(0.5),
        "worley{metric='minkowski', exponent=5}" => cells.metric(Metric::Minkowski(5.0)),
        "worley{output='f2_minus_f1'}" => cells.output(WorleyOutput::F2MinusF1),
        "worley:output('cell')" => cells.output(WorleyOutput::Cell),
        "clouds" => presets::clouds(),
        "terrain()" => presets::terrain(),
        "marble" => presets::marble(),
        "wood_grain" => presets::wood_grain(),
        "water_ripples" => presets::water_ripples(),
        "smoke" => presets::smoke(),
        "smoke{octaves=3.0}" => presets::smoke().octaves(3),
    }
}

#[test]
fn fractals() {
    let fbm = Perlin.fbm();
    twins! { 2:
        "perlin:fbm{octaves=6, gain=0.4, lacunarity=2.1}" => fbm.octaves(6).gain(0.4).lacunarity(2.1),
        "perlin:fbm():hurst(0.3):frequency(2)" => fbm.hurst(0.3).frequency(2),
        "perlin:fbm{gain=0.1, variant='billowy'}" => fbm.variant(Variant::Billowy).gain(0.1),
        "perlin:fbm{gain=0.1}:variant('smooth')" => fbm.variant(Variant::Smooth),
        "perlin:fbm{variant='turbulent'}" => fbm.variant(Variant::Turbulent),
        "perlin:fbm{normalised=false, octave=2}" => fbm.normalised(false).octave(2),
        "perlin:fbm{antialias=0.1}" => fbm.antialias(0.1),
        "perlin:turbulence{centred=false}" => Perlin.turbulence().centred(false),
        "simplex:ridged()" => Simplex.ridged(),
        "perlin:ridged_cascade()" => Perlin.ridged_cascade(),
        "perlin:hybrid()" => Perlin.hybrid(),
        "perlin:multifractal()" => Perlin.multifractal(),
    }
}

#[test]
fn links() {
    let declared = Profile::uniform(-2.0, 3.0).with_moments(0.5, 0.4, 0.3);
    twins! { 2:
        "value:scale(3):scale_axes{1, 2}:shift{0.5}" => Value.scale(3).scale_axes([1, 2]).shift([0.5]),
        "value:rotate(math.pi / 5):polar()" => Value.rotate(std::f64::consts::PI / 5.0).polar(),
        "value:circular(2)" => Value.circular(2),
        "value:offset_seed(-1):add(value:fixed_seed(3))" => Value.offset_seed(u64::MAX).add(Value.fixed_seed(3)),
        "value:warp(perlin, 0.5, {levels=2})" => Value.warp(Perlin, 0.5).levels(2),
        "value:warp{perlin, strength=0.5}" => Value.warp(Perlin, 0.5),
        "value:scale_bias(2, 0.1):clamp{min=-0.5, max=1}:abs()" => Value.scale_bias(2, 0.1).clamp(-0.5, 1).abs(),
        "value:unipolar():posterise(5)" => Value.unipolar().posterise(5),
        "value:with_range(-4, 2):bipolar()" => Value.with_range(-4, 2).bipolar(),
        "value:with_profile(-2, 3, 0.5, 0.4, 0.3):turbulence()" => Value.with_profile(declared).turbulence(),
        "value:multiply(perlin):min(value):max(perlin)" => Value.multiply(Perlin).min(Value).max(Perlin),
        "value:blend(perlin, 0.2):blend_by(value, perlin)" => Value.blend(Perlin, 0.2).blend_by(Value, Perlin),
        "value:cross_fade(1, 2, {start=-0.1, width=0.9, keep_contrast=false})" =>
            Value.cross_fade(1, 2).start(-0.1).width(0.9).keep_contrast(false),
        "value:tile{0.5, 1}" => Value.tile([0.5, 1.0]),
        "value:derivative(1)" => Value.derivative(1),
        "value:diagonal_derivative()" => Value.diagonal_derivative(),
        "value:curl2():component(1):abs()" => Value.curl2().component(1).abs(),
        "local a = value:abs() return a:add(a)" => Value.abs().add(Value.abs()),
    }
    twins! { 3: "value:rotate_in({0, 2}, 1)" => Value.rotate_in([0, 2], 1), }
}

#[test]
fn plain_bases_and_the_links_for_worlds() {
    // Boxes keep this quick to compile.
    let (value, cells) = (|| Value.boxed(), Worley::new().plain());
    twins! { 2:
        "perlin{refined=false, fade='cubic'}" => Perlin.plain().fade(Fade::Cubic),
        "value:refined(false)" => Value.plain(),
        "value{refined=false}:refined()" => Value,
        "clouds{refined=false}" => presets::clouds().plain(),
        "wood_grain:octaves(3):refined(false)" => presets::wood_grain().octaves(3).plain(),
        "value{refined=false, cubic=true}" => Value.plain().cubic(),
        "simplex{refined=false}" => Simplex.plain(),
        "super_simplex" => SuperSimplex,
        "worley{refined=false, output='edge'}" => cells.output(WorleyOutput::Edge),
        "worley{output='f3'}" => Worley::new().output(WorleyOutput::F3),
        "value:eroded{octaves=3, erosion=4}" => value().eroded().octaves(3).erosion(4),
        "value:select(2, perlin, 0.1, {falloff=0.3})" => value().select(2, Perlin, 0.1).falloff(0.3),
        "value:curve{{-1, -40}, {0, 0}, {1, 300}}" => value().curve([[-1, -40], [0, 0], [1, 300]]),
        "value:blend_by(1, 0.25)" => value().blend_by(1, 0.25),
        "value:spline{{-0.4, -30}, {0, 2}, {0.5, perlin * 90}}" => value().spline(((-0.4, -30), (0, 2), (0.5, Perlin.multiply(90)))),
        "value:blend_many{{perlin, simplex}, {2, 0.3}}" => value().blend_many(((Perlin, Simplex), (2, 0.3))),
        "value:gullies{depth=0.3}:interpolated{0.5, 0.25}" => value().gullies().depth(0.3).boxed().interpolated([0.5, 0.25]),
        "value:smooth_min(perlin, 2):smooth_max(0, 1)" => value().smooth_min(Perlin, 2).boxed().smooth_max(0, 1),
        "(1 - value) / 3 + -perlin" => Constant::new(1.0).subtract(value()).boxed().divide(3).boxed().add(Perlin.multiply(-1)),
        "2 / (value + 3) * perlin" => Constant::new(2.0).divide(value().add(3).boxed()).boxed().multiply(Perlin),
        "value:terrace(4)" => value().terrace(4),
        "value:terrace({-1, 0, 0.5}, {inverted=true})" => value().terrace([-1.0, 0.0, 0.5]).inverted(true),
        "value:ping_pong(3):power(1.5)" => value().ping_pong(3).power(1.5),
        "constant(2):multiply(coordinate(1))" => Constant::new(2.0).multiply(Coordinate::new(1)),
        "value:radial():azimuthal():transpose()" => value().radial().azimuthal().transpose(),
        "value:elliptic{2, 1}:spiral(3, 0.5)" => value().elliptic([2, 1]).spiral(3, 0.5),
        "value:per_cell(worley{refined=false, jitter=0.5})" => value().per_cell(cells.jitter(0.5)),
    }
    let even = value().equalise();
    twins! { 2: "value:equalise()" => even, }
}

#[test]
fn lua_functions_are_closures() {
    let ramp = |seed: u64, [x, y]: [f32; 2]| if seed.is_multiple_of(2) { x } else { -y };
    twins! { 2:
        "function(seed, x, y) return seed % 2 == 0 and x or -y end" => ramp,
        "noise(function(seed, x, y) return seed % 2 == 0 and x or -y end):fbm()" => ramp.fbm(),
        "value:map_input(function(x, y) return y, x, 1 end):map(function(v) return -v end)" =>
            Value.map_input(|[x, y]: [f32; 2]| [y, x, 1.0]).map(|v: f32| -v),
    }
}

#[test]
fn vectors_are_channels() {
    check::<2>("value:vector2()", &|point| Value.vector2().sample(SEED, point).into());
    check::<1>("value:vector3()", &|point| Value.vector3().sample(SEED, point).into());
    check::<2>("value:flow{turns=1}", &|point| Value.flow().turns(1).sample(SEED, point).into());
    check::<2>("value:curl2()", &|point| Value.curl2().sample(SEED, point).into());
    check::<3>("value:curl3()", &|point| Value.curl3().sample(SEED, point).into());
}

fn refuses_all(cases: &[(&str, &str)]) {
    let folder = Folder::new();
    for (expression, cause) in cases {
        folder.refuses(&["render", expression, "--size", "8x8", "-o", "a.png"], cause);
    }
}

#[test]
fn a_mistake_gets_the_nearest_name_or_the_right_form() {
    refuses_all(&[
        ("perln", "did you mean `perlin`?"),
        ("Simplex:fbm()", "did you mean `simplex`?"),
        ("perlin:rigded()", "did you mean `ridged`?"),
        ("perlin:fbm{ocatves=3}", "did you mean `octaves`?"),
        ("worley{metric='manhatan'}", "did you mean `manhattan`?"),
        ("perlin:octaves(3)", "such as fbm"),
        ("perlin.fbm()", "a colon before fbm"),
        ("perlin:fbm(6)", "the form is fbm({octaves=...})"),
        ("perlin:warp(simplex)", "strength is missing"),
        ("perlin:scale(2, {factor=3})", "given twice"),
        ("perlin:fbm{gain=0.5, hurst=1}", "not both"),
        ("perlin:fbm{gain='high'}", "gain must be a number"),
        ("perlin:fbm{octaves=2.5}", "octaves is 2.5"),
        ("perlin:fbm{octaves=1e9}", "fbm: octaves is 1000000000, but must be from 1 to 32"),
        ("perlin:fbm{gain=0/0}", "gain is NaN"),
        ("perlin:shift{1, 2, 3}", "needs at least 3 dimensions"),
        ("perlin:tile(4)", "a list of 1 to 4 numbers"),
        ("simplex:tile{4, 4}", "cannot tile"),
        ("perlin:curl2():fbm()", "take a component"),
        ("perlin:add(perlin:curl2())", "other must be a noise"),
        ("perlin:circular(1):circular(1):circular(1)", "already four"),
        ("worley{metric='manhattan', exponent=3}", "only the minkowski"),
        ("perlin:curve{1, 2}", "a list of pairs"),
        ("perlin:curve{{1, 2}, {0, 3}}", "above the one before"),
        ("perlin:per_cell(worley:scale(2))", "put a scale after per_cell"),
        ("perlin:elliptic{2}", "two numbers"),
        ("worley{output='edge', metric='manhattan'}", "needs the euclidean metric"),
        ("perlin:fbm{", "expression"),
        ("", "gives nothing"),
        ("42", "gives 42"),
        ("perlin, value", "several values"),
        ("perlin:map(function(v) return nil end)", "must return a number"),
        ("perlin:map(function(v) return w end)", "unknown name `w`"),
        ("perlin:map(function(v) return 0/0 end)", "gives NaN"),
        ("perlin:map_input(function() end)", "returns 0 values"),
    ]);
}

#[test]
fn limits_and_the_sandbox_hold() {
    refuses_all(&[
        (&format!("perlin{}", ":abs()".repeat(32)), "a depth of 32"),
        (&format!("{}perlin{}", "(".repeat(9999), ")".repeat(9999)), "overflow"),
        ("perlin:fbm{octaves=32}:fbm{octaves=32}:fbm()", "4096 octaves"),
        ("local a = perlin for i = 1, 30 do a = a:add(a) end return a", "limit is 65536"),
        ("while true do end", "instructions"),
        ("perlin:map(function() while true do end end)", "instructions"),
        ("local function f() return 1 + f() end return f()", "expression"),
        ("local s = 'x' while true do s = s .. s end", "out of memory"),
        ("os.getenv('HOME')", "unknown name `os`"),
        ("require('x')", "unknown name `require`"),
        ("load('return 1')", "unknown name `load`"),
        ("perlin:scale(math.random())", "`random`"),
        ("\u{1b}Lua", "expression"),
    ]);
    let deepest = format!("perlin{}", ":unipolar()".repeat(31));
    Folder::new().run(&["render", &deepest, "-o", "a.npy"]);
}

#[test]
fn gullies_take_a_third_axis_of_frames_as_time() {
    let folder = Folder::new();
    let frames = |chain: &str| {
        folder.run(&["render", chain, "--size", "9x9", "--frames", "2", "-o", "a.npy"]);
        folder.npy::<f32>("a.npy").1
    };
    let [usual, flat, round] = ["", "planet=false", "planet=true"]
        .map(|option| frames(&format!("1 + perlin:gullies{{{option}}}")));
    assert!(usual == flat && usual != round);
}

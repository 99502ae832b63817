//! Steps of the operators on a real `f64` field, on one thread.

use std::hint::black_box;

use ooc_benches::Suite;
use ooc_benches::workload::{PLANE, buffer, count};
use ooc_ops::{
    Basis, Clock, CoordMode, Fbm, HybridFbm, Multifractal, Operator, Options, OrnsteinUhlenbeck,
    RandomFourier, RidgedNoise, SpectralShells, StochasticNoise, Turbulence, WhiteNoise, Window,
    WorleyNoise,
};
use stochastic::Draws;

const ADDITION: &str = "Adding one field to another";
const NORMALS: &str = "A fill with normals";

/// The geometry that the plain loops share.
macro_rules! moving {
    ($options:expr, $mode:expr, $spacing:expr) => {
        Options::from(
            $options
                .coord_mode($mode)
                .spacing_x($spacing)
                .spacing_y($spacing)
                .coord_center_x(512.0 * $spacing)
                .coord_center_y(512.0 * $spacing)
                .coord_velocity_x(0.3)
                .coord_velocity_y(-0.2),
        )
    };
}

fn main() {
    let mut suite = Suite::from_args();
    moving_patterns(&mut suite);
    stored_patterns(&mut suite);
    processes(&mut suite);
}

fn operator(options: impl Into<Options>) -> Operator<f64> {
    Operator::new(options, Window::new(&PLANE).unwrap()).unwrap()
}

/// Times the steps after the first.
fn time_steps(suite: &mut Suite, name: &str, options: impl Into<Options>) {
    suite.time(name, count(PLANE), || {
        let (mut operator, mut clock) = (operator(options), Clock::default());
        let field = buffer(count(PLANE));
        let mut step = move || {
            operator.apply(&clock, black_box(&mut *field)).unwrap();
            clock.advance();
        };
        step();
        step
    });
}

fn moving_patterns(suite: &mut Suite) {
    let mut compare = |name: String, options: Options, goal: Option<f64>| {
        time_steps(suite, &name, options);
        suite.faster(&name, &format!("{name}: plain loop"), goal);
    };
    let (fbm, fine) = (Fbm::new(1.0).octaves(6), 1.0 / 256.0);
    for (mode, place, goal) in
        [(CoordMode::Radial, "radial", 8.0), (CoordMode::Axis, "axis", 100.0)]
    {
        for (work, options) in [
            ("Cosine fBm", moving!(fbm.clone().basis(Basis::Cosine), mode, fine)),
            ("Turbulence", moving!(Turbulence::new().octaves(6), mode, fine)),
            ("Multifractal", moving!(Multifractal::new().octaves(6), mode, fine)),
            ("Hybrid fBm", moving!(HybridFbm::new().octaves(6), mode, fine)),
            ("Ridged", moving!(RidgedNoise::new().octaves(6), mode, fine)),
            ("Random Fourier", moving!(RandomFourier::new(1.0).feature_count(64), mode, 1.0)),
        ] {
            compare(format!("{work}, {place}, moving"), options, Some(goal));
        }
        compare(format!("Value fBm, {place}, moving"), moving!(fbm.clone(), mode, fine), None);
        let cells = moving!(WorleyNoise::new(), mode, fine);
        compare(format!("Worley, {place}, moving"), cells, Some(5.0));
    }
}

fn stored_patterns(suite: &mut Suite) {
    let shells = SpectralShells::new(1.0, 0.2, 2.5).shell_count(6).modes_per_shell(12);
    let name = "Shells, set-up and first step";
    suite.time(name, count(PLANE), || {
        let (shells, field) = (shells.clone(), buffer(count(PLANE)));
        move || operator(shells.clone()).apply(&Clock::default(), black_box(&mut *field)).unwrap()
    });
    suite.faster(name, &format!("{name}: plain loop"), Some(100.0));

    let rings = RandomFourier::new(1.0).feature_count(64).coord_mode(CoordMode::Radial);
    for (name, options) in [
        ("fBm, still", Options::from(Fbm::new(1.0).octaves(6))),
        ("Turbulence, axis, still", Turbulence::new().octaves(6).into()),
        ("Worley, still", WorleyNoise::new().into()),
        ("Shells, still", shells.clone().into()),
        ("Shells, turning", shells.omega(0.5).into()),
        ("Random Fourier, radial, turning", rings.omega(0.5).into()),
    ] {
        time_steps(suite, name, options);
        suite.within(name, ADDITION, 3.0);
    }
}

fn processes(suite: &mut Suite) {
    suite.time(NORMALS, count(PLANE), || {
        let field = buffer::<f64>(count(PLANE));
        move || Draws::new(black_box(7), 0).fill_normal(black_box(&mut *field))
    });
    for (name, options) in [
        ("White noise", Options::from(WhiteNoise::new(0.1))),
        ("Stochastic noise, white", StochasticNoise::new(0.1).into()),
        ("Ornstein-Uhlenbeck", OrnsteinUhlenbeck::new().into()),
    ] {
        time_steps(suite, name, options);
        suite.within(name, NORMALS, 1.3);
        suite.faster(name, &format!("{name}: plain loop"), None);
    }
}

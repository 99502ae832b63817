use fractal_combinators::prelude::*;
use ooc_ops::*;

use crate::support::*;

const SHAPE: [usize; 2] = [5, 7];
const TIME: f64 = 0.75;

/// The u (0) or v (1) of each sample at [`TIME`].
fn coordinate(options: &Stimulus, which: usize) -> Vec<f64> {
    let probe = move |_: u64, point: [f64; 2]| point[which];
    let mut operator =
        Operator::from_noise(probe, options.clone(), Window::new(&SHAPE).unwrap()).unwrap();
    let (mut clock, mut values) = (Clock::new(TIME / 3.0).unwrap(), vec![0.0; 35]);
    clock.advance_by(3);
    operator.apply(&clock, &mut values).unwrap();
    values
}

#[test]
fn every_mode_follows_its_formula() {
    let options = Stimulus::new()
        .origin_x(-0.9)
        .origin_y(0.8)
        .spacing_x(0.3)
        .spacing_y(-0.45)
        .coord_velocity_x(0.2)
        .coord_velocity_y(-0.6)
        .coord_center_x(0.1)
        .coord_center_y(0.25)
        .coord_angle(2.0)
        .coord_ellipse_u(1.5)
        .coord_ellipse_v(0.4)
        .coord_spiral_arms(-3.0)
        .coord_spiral_pitch(0.7)
        .coord_spiral_phase(0.3)
        .coord_spiral_angular_velocity(1.1);
    let polar = |z: C| [z.re.hypot(z.im), z.im.atan2(z.re)];
    for (mode, axis) in
        MODES.into_iter().flat_map(|mode| [(mode, CoordAxis::X), (mode, CoordAxis::Y)])
    {
        let expected = |index: usize| {
            let (ix, iy) = ((index % 7) as f64, (index / 7) as f64);
            let at = C::new(-0.9 + 0.3 * ix - 0.2 * TIME, 0.8 - 0.45 * iy + 0.6 * TIME);
            let offset = at - C::new(0.1, 0.25);
            let ([r, theta], turned, tilted) =
                (polar(offset), at * turn(-2.0), offset * turn(-2.0));
            match mode {
                CoordMode::Axis if axis == CoordAxis::Y => [at.im, at.re],
                CoordMode::Angle => [turned.re, turned.im],
                CoordMode::Radial | CoordMode::Polar => [r, theta],
                CoordMode::Azimuth => [theta, r],
                CoordMode::Elliptic => polar(C::new(tilted.re / 1.5, tilted.im / 0.4)),
                CoordMode::Spiral => [0.7 * r - 3.0 * theta + 0.3 + 1.1 * TIME, r],
                _ => [at.re, at.im],
            }
        };
        for which in 0..2 {
            let found = coordinate(&options.clone().coord_mode(mode).coord_axis(axis), which);
            assert_close(&found, |index| expected(index)[which].into());
        }
    }
}

#[test]
fn without_a_spacing_places_are_in_samples_and_the_unit_is_the_longest_side() {
    let options = Stimulus::new().coord_mode(CoordMode::Radial);
    let options = options.origin_y(1.0).coord_center_x(2.0).coord_velocity_x(4.0);
    assert_close(&coordinate(&options, 0), |index| {
        (((index % 7) as f64 - 5.0).hypot((index / 7 + 1) as f64) / 7.0).into()
    });
}

#[test]
fn one_spacing_leaves_the_other_at_1() {
    assert_close(&coordinate(&Stimulus::new().spacing_x(0.1), 1), |index| {
        ((index / 7) as f64).into()
    });
}

#[test]
fn separable_mode_joins_complex_profiles() {
    let waves = RandomFourier::new(1.0).omega(0.8).time_offset(1.0);
    let along_x = pattern(waves.clone().spacing_x(0.5), &[7]);
    let along_y = pattern(waves.clone().spacing_x(2.0).origin_x(3.0), &[5]);
    let waves = waves.amplitude(3.0).coord_mode(CoordMode::Separable);
    let waves = waves.spacing_x(0.5).spacing_y(2.0).origin_y(3.0);
    let product = |index: usize| 3.0 * along_x[index % 7] * along_y[index / 7];
    assert_close(&pattern(waves.clone(), &SHAPE), product);
    assert_close(&real_pattern(waves.clone(), &SHAPE), |index| product(index).re.into());
    let sum = pattern(waves.coord_combine(CoordCombine::Add), &SHAPE);
    assert_close(&sum, |index| 3.0 * (along_x[index % 7] + along_y[index / 7]));
}

#[test]
fn a_profile_is_the_same_in_every_kind_of_table() {
    let ridges = RidgedNoise::new().spacing_x(0.07).spacing_y(0.07);
    let line = pattern(ridges.clone(), &[7]);
    assert_close(&pattern(ridges.clone(), &SHAPE), |index| line[index % 7]);
    assert_close(&pattern(ridges.clone().coord_axis(CoordAxis::Y), &SHAPE), |index| {
        line[index / 7]
    });
    let moving = ridges.coord_mode(CoordMode::Angle).coord_velocity_y(1.0);
    assert_close(&pattern(moving, &SHAPE), |index| line[index % 7]);
}

#[test]
fn kx_and_ky_set_the_direction_of_u() {
    let waves = RandomFourier::new(1.0);
    let line = pattern(waves.clone().spacing_x(0.2), &[40]);
    let slanted = pattern(waves.kx(6.0).ky(8.0).coord_mode(CoordMode::Radial), &SHAPE);
    assert_close(&slanted, |index| line[3 * (index % 7) + 4 * (index / 7)]);
}

#[test]
fn a_plane_repeats_along_the_leading_axis() {
    for options in every_path().into_iter().filter(|options| options.name().starts_with("stimulus"))
    {
        if !matches!(options, Options::WhiteNoise(_) | Options::RandomField(_)) {
            let plane = stepped(options.clone(), &SHAPE, ZERO, &[0.1; 2]);
            assert_eq!(stepped(options, &[3, 5, 7], ZERO, &[0.1; 2]), plane.repeat(3));
        }
    }
}

#[test]
fn a_chain_of_ones_own_has_another_seed_for_the_imaginary_part() {
    let (mut context, chain) = (Context::new(0), Perlin.ridged());
    let field = context.add_field(&SHAPE, ZERO).unwrap();
    context.add_noise(field, chain, Stimulus::new().seed(9).amplitude(2.0)).unwrap();
    context.step().unwrap();
    let [re, im] = parts(&context[field]);
    let point = |index: usize| [(index % 7) as f64 / 7.0, (index / 7) as f64 / 7.0];
    assert_close(&re, |index| (2.0 * chain.sample(9, point(index))).into());
    assert!(re.iter().zip(&im).all(|(re, im)| re != im && im.abs() <= 2.0));
}

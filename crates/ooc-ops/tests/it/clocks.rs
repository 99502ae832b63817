use ooc_ops::*;

use crate::support::*;

/// The sum of what an operator adds in steps of 0.1, 0.2 and 0.4, having joined at time 2.
fn joining_late(options: impl Into<Options>) -> Vec<C> {
    let mut context = Context::new(0);
    let field = context.add_field(&[6], ZERO).unwrap();
    context.set_timestep(1.0).unwrap();
    (0..2).for_each(|_| context.step().unwrap());
    context.add(field, options).unwrap();
    for dt in [0.1, 0.2, 0.4] {
        context.set_timestep(dt).unwrap();
        context.step().unwrap();
    }
    context[field].to_vec()
}

#[test]
fn a_fixed_clock_sets_the_time_of_waves_but_not_their_scale() {
    for (fixed, nominal, times) in [
        (false, 0.0, [2.5, 2.6, 2.8]),
        (false, 3.0, [2.5, 2.6, 2.8]),
        (true, 0.0, [2.5, 2.6, 2.8]),
        (true, 3.0, [2.5, 5.5, 8.5]),
    ] {
        let weighted = |at: &dyn Fn(f64) -> C| {
            times
                .iter()
                .zip([0.1, 0.2, 0.4])
                .map(|(&time, dt)| dt * at(time) * turn(0.7 * time))
                .sum()
        };
        let shells = SpectralShells::new(1.0, 0.1, 1.0).scale_by_dt(true);
        let still = pattern(shells.clone(), &[6]);
        let found =
            joining_late(shells.omega(0.7).time_offset(0.5).fixed_clock(fixed).nominal_dt(nominal));
        assert_close(&found, |index| weighted(&|_| still[index]));

        let waves = RandomFourier::new(1.0);
        let moving = waves.clone().omega(0.7).time_offset(0.5).coord_velocity_x(1.5);
        let found = joining_late(moving.fixed_clock(fixed).nominal_dt(nominal));
        assert_close(&found, |index| {
            weighted(&|time| pattern(waves.clone().origin_x(-1.5 * time), &[6])[index])
        });
    }
}

#[test]
fn a_fixed_clock_sets_the_scale_of_white_noise() {
    let drift = WhiteNoise::new(0.0).mean(1.0);
    for (fixed, nominal, total) in [(false, 3.0, 0.7), (true, 0.0, 0.3), (true, 3.0, 9.0)] {
        let found = joining_late(drift.clone().fixed_clock(fixed).nominal_dt(nominal));
        assert_close(&found, |_| total.into());
    }
    let noise = WhiteNoise::new(1.0).fixed_clock(true).nominal_dt(9.0);
    assert_normal(&stepped(noise, &[8192], 0.0, &[0.01]), 0.0, 3.0);
}

#[test]
fn a_spiral_turns_in_every_operator() {
    let cells = WorleyNoise::new().coord_mode(CoordMode::Spiral);
    let [first, second] =
        [0.0, 0.15].map(|phase| pattern(cells.clone().coord_spiral_phase(phase), &[4, 5]));
    let found = stepped(cells.coord_spiral_angular_velocity(0.3), &[4, 5], ZERO, &[0.5; 2]);
    assert_close(&found, |index| first[index] + second[index]);
}

#[test]
fn time_is_the_sum_of_the_steps_taken() {
    let mut clock = Clock::default();
    assert_eq!((clock.time(), clock.step_index(), clock.timestep()), (0.0, 0, 0.016_666_7));
    for dt in [0.5, 0.5, 0.125] {
        clock.set_timestep(dt).unwrap();
        clock.advance();
    }
    assert_eq!((clock.time(), clock.step_index()), (1.125, 3));
}

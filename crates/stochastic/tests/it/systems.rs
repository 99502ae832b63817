//! The strong orders of the steps for systems, each against a known solution on the same Wiener path.

use noise_spectra::{assert_within, moments};
use stochastic::{Draws, ItoSystem, StratonovichSystem, WienerPath};

use crate::{ALARM, assert_mean, refused};

const PATHS: u64 = 400;
const STEPS: [usize; 2] = [8, 256];
/// The known solutions that are sums take this many terms.
const FINE: usize = 4096;
const CORRELATED: [f64; 4] = [1.0, 0.6, 0.6, 1.0];

/// Each noise's increment and integral.
type Pairs = [[f64; 2]; 2];
type Step<'a> = &'a mut dyn FnMut(&mut [f64], f64, f64, &Pairs);

fn increments(pairs: &Pairs) -> [f64; 2] {
    pairs.map(|[dw, _]| dw)
}

/// What [`CORRELATED`] makes of independent increments.
fn mixed([first, second]: [f64; 2]) -> [f64; 2] {
    [first, 0.6 * first + 0.8 * second]
}

fn fine_path(path: u64) -> Vec<Pairs> {
    let mut pairs = vec![[[0.0; 2]; 2]; FINE];
    Draws::new(1, path).fill_wiener_integrals(1.0 / FINE as f64, pairs.as_flattened_mut()).unwrap();
    pairs
}

fn solve(start: [f64; 2], fine: &[Pairs], steps: usize, step: Step<'_>) -> [f64; 2] {
    let (mut x, dt) = (start, 1.0 / steps as f64);
    for (index, run) in fine.chunks(FINE / steps).enumerate() {
        let join = |[dw, dz]: [f64; 2], [w, z]: [f64; 2]| [dw + w, dz + z + dw / FINE as f64];
        let pairs = [0, 1].map(|noise| run.iter().map(|pairs| pairs[noise]).fold([0.0; 2], join));
        step(&mut x, index as f64 * dt, dt, &pairs);
    }
    x
}

fn assert_orders<const N: usize>(
    start: [f64; 2],
    mut solution: impl FnMut(&[Pairs]) -> [f64; 2],
    mut schemes: [(f64, Step<'_>); N],
) {
    let mut errors = [(); N].map(|()| [Vec::new(), Vec::new()]);
    for fine in (0..PATHS).map(fine_path) {
        let known = solution(&fine);
        for ((_, step), errors) in schemes.iter_mut().zip(&mut errors) {
            for (steps, errors) in STEPS.into_iter().zip(errors) {
                let found = solve(start, &fine, steps, step);
                errors.push((found[0] - known[0]).hypot(found[1] - known[1]));
            }
        }
    }
    for ((order, _), errors) in schemes.iter().zip(errors) {
        let [coarse, fine] = errors.map(|errors| moments(&errors).unwrap());
        let spread =
            [coarse, fine].map(|m| m.variance / (m.mean * m.mean)).iter().sum::<f64>().sqrt();
        let span = (STEPS[1] as f64 / STEPS[0] as f64).ln();
        let tolerance = ALARM.mean_tolerance(spread, PATHS as usize) / span;
        assert!(tolerance < 0.2, "it could not tell the orders apart");
        assert_within("the strong order", (coarse.mean / fine.mean).ln() / span, *order, tolerance);
    }
}

#[test]
fn correlated_noises_that_commute_reach_order_1_under_both_laws() {
    // Z = x + iy has dZ = −0.1·Z dt + Z·(0.3 dW₁ + (0.2 + 0.4i) dW₂) in Itô's sense.
    let drift = |x: &[f64], _, a: &mut [f64]| a.copy_from_slice(&[-0.1 * x[0], -0.1 * x[1]]);
    let diffusion = |x: &[f64], _, b: &mut [f64]| {
        b.copy_from_slice(&[
            0.3 * x[0],
            0.2 * x[0] - 0.4 * x[1],
            0.3 * x[1],
            0.2 * x[1] + 0.4 * x[0],
        ]);
    };
    let solution = |is_ito: bool| {
        move |fine: &[Pairs]| {
            let [first, second] =
                mixed([0, 1].map(|noise| fine.iter().map(|pairs| pairs[noise][0]).sum()));
            // Half the variation: ½·(0.3² + 2·0.6·0.3·(0.2 + 0.4i) + (0.2 + 0.4i)²).
            let lost = if is_ito { [0.021, 0.152] } else { [0.0; 2] };
            let size = f64::exp(-0.1 - lost[0] + 0.3 * first + 0.2 * second);
            [size * (0.4 * second - lost[1]).cos(), size * (0.4 * second - lost[1]).sin()]
        }
    };
    let ito = || ItoSystem::new(2, 2, drift, diffusion).unwrap().correlated(&CORRELATED).unwrap();
    let other = || {
        StratonovichSystem::new(2, 2, drift, diffusion).unwrap().correlated(&CORRELATED).unwrap()
    };
    assert_orders(
        [1.0, 0.0],
        solution(true),
        [
            (0.5, &mut |x, t, dt, p| ito().euler_maruyama(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| ito().milstein(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| ito().platen(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| {
                ito().into_stratonovich().heun(x, t, dt, &increments(p)).unwrap()
            }),
        ],
    );
    assert_orders(
        [1.0, 0.0],
        solution(false),
        [
            (1.0, &mut |x, t, dt, p| other().heun(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| {
                other().into_ito().milstein(x, t, dt, &increments(p)).unwrap()
            }),
            (1.0, &mut |x, t, dt, p| other().into_ito().platen(x, t, dt, &increments(p)).unwrap()),
        ],
    );
}

#[test]
fn noises_that_do_not_commute_reach_order_one_half() {
    // dX = dW₁ and dY = sin X dW₂, so Y holds a Lévy area.
    let diffusion = |x: &[f64], _, b: &mut [f64]| [b[0], b[3]] = [1.0, x[0].sin()];
    let solution = |fine: &[Pairs]| {
        fine.iter().fold([0.0; 2], |[x, y]: [f64; 2], pairs| {
            let [first, second] = mixed(increments(pairs));
            [x + first, y + x.sin() * second + 0.5 * x.cos() * (first * second - 0.6 / FINE as f64)]
        })
    };
    let ito =
        ItoSystem::new(2, 2, |_, _, _| {}, diffusion).unwrap().correlated(&CORRELATED).unwrap();
    let (mut first, mut second, mut other) = (ito.clone(), ito.clone(), ito.into_stratonovich());
    assert_orders(
        [0.0; 2],
        solution,
        [
            (0.5, &mut |x, t, dt, p| first.euler_maruyama(x, t, dt, &increments(p)).unwrap()),
            (0.5, &mut |x, t, dt, p| second.milstein(x, t, dt, &increments(p)).unwrap()),
            (0.5, &mut |x, t, dt, p| other.heun(x, t, dt, &increments(p)).unwrap()),
        ],
    );
}

#[test]
fn additive_noise_reaches_order_1_and_a_half() {
    // dX = (1 + t) dW₁ and dY = sin 2X dt + dW₂. Both are plain integrals, so no scheme gives the solution.
    let drift = |x: &[f64], _, a: &mut [f64]| a[1] = (2.0 * x[0]).sin();
    let diffusion = |_: &[f64], t: f64, b: &mut [f64]| [b[0], b[3]] = [1.0 + t, 1.0];
    let solution = |fine: &[Pairs]| {
        let dt = 1.0 / FINE as f64;
        fine.iter().zip(0..).fold([0.0; 2], |[x, y]: [f64; 2], (pairs, index)| {
            let ([dw, dz], gain) = (pairs[0], 1.0 + f64::from(index) * dt);
            let (sine, cosine) = (2.0 * x).sin_cos();
            let area = sine * dt + 2.0 * cosine * gain * dz - sine * (gain * dt).powi(2);
            [x + (gain + dt) * dw - dz, y + area + mixed(increments(pairs))[1]]
        })
    };
    let system = ItoSystem::new(2, 2, drift, diffusion).unwrap().correlated(&CORRELATED).unwrap();
    let (mut first, mut second) = (system.clone(), system.clone());
    let (mut third, mut fourth) = (system.clone(), system.into_stratonovich());
    assert_orders(
        [0.0; 2],
        solution,
        [
            (1.5, &mut |x, t, dt, p| first.additive(x, t, dt, p).unwrap()),
            (1.0, &mut |x, t, dt, p| second.euler_maruyama(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| third.milstein(x, t, dt, &increments(p)).unwrap()),
            (1.0, &mut |x, t, dt, p| fourth.heun(x, t, dt, &increments(p)).unwrap()),
        ],
    );
}

#[test]
fn platens_step_has_weak_order_2() {
    // For dX = −X dt + X dW the mean square decays as exp(−t). Three nodes give a step's exactly.
    let mut system =
        ItoSystem::new(1, 1, |x: &[f64], _, a| a[0] = -x[0], |x, _, b| b[0] = x[0]).unwrap();
    let mut error = |dt: f64| {
        let square = [(-1.0, 1.0), (0.0, 4.0), (1.0, 1.0)].map(|(node, weight)| {
            let mut x = [1.0];
            system.platen(&mut x, 0.0, dt, &[node * f64::sqrt(3.0 * dt)]).unwrap();
            weight / 6.0 * x[0] * x[0]
        });
        square.iter().sum::<f64>().ln() / dt + 1.0
    };
    assert_within("the weak order", (error(0.01) / error(0.001)).log10(), 2.0, 0.05);
}

#[test]
fn a_long_state_in_f32_takes_its_correlations_even_if_they_are_perfect() {
    let correlations = [1.0, -1.0, 0.3, -1.0, 1.0, -0.3, 0.3, -0.3, 1.0];
    let diffusion = |_: &[f32], _, b: &mut [f32]| (0..40).for_each(|i| b[3 * i + i % 3] = 1.0);
    let mut system =
        ItoSystem::new(40, 3, |_, _, _| {}, diffusion).unwrap().correlated(&correlations).unwrap();
    let end = |seed| {
        let (mut x, mut dw) = ([0.0; 40], [0.0; 3]);
        WienerPath::new(seed).fill_increments(0.0, 1.0, &mut dw).unwrap();
        system.milstein(&mut x, 0.0, 1.0, &dw).map(|()| x).unwrap()
    };
    let ends: Vec<[f32; 40]> = (0..4000).map(end).collect();
    for (pair, correlation) in correlations.into_iter().enumerate() {
        let products = ends.iter().map(|x| f64::from(x[pair / 3] * x[36 + pair % 3]));
        assert_mean("a correlation", products, correlation.into(), 0.0);
    }
}

#[test]
fn refusals_name_their_cause_and_change_nothing() {
    let growth = |noises| ItoSystem::new(1, noises, |_, _, _| {}, |x: &[f64], _, b| b.fill(x[0]));
    assert_eq!(refused(growth(0)), "noises");
    assert!(growth(usize::MAX).unwrap_err().to_string().contains("memory"));
    for (matrix, cause) in [
        (&[1.0, 0.5][..], "square"),
        (&[2.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0], "itself"),
        (&[1.0, 0.0, 0.0, 0.5, 1.0, 0.0, 0.0, 0.0, 1.0], "mirror"),
        (&[1.0, 0.9, 0.9, 0.9, 1.0, -0.9, 0.9, -0.9, 1.0], "semi-definite"),
        (&[1.0, 1.0, 0.0, 1.0, 1.0, 0.5, 0.0, 0.5, 1.0], "semi-definite"),
    ] {
        let message = growth(3).unwrap().correlated(matrix).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let (mut system, mut x) = (growth(1).unwrap(), [2.0]);
    assert_eq!(
        refused(system.milstein(&mut [0.0; 2], 0.0, 0.1, &[0.1])),
        "the length of the state"
    );
    assert_eq!(refused(system.milstein(&mut x, 0.0, 0.1, &[])), "the number of increments");
    assert_eq!(refused(system.milstein(&mut x, 0.0, -0.1, &[0.1])), "dt");
    let not_additive = system.additive(&mut x, 0.0, 0.1, &[[0.1, 0.01]]);
    assert_eq!(refused(not_additive), "the diffusion's change with the state");
    system.milstein(&mut x, 0.0, 0.0, &[0.0]).unwrap();
    assert_eq!(x, [2.0]);

    let root = |x: &[f64], _, b: &mut [f64]| b[0] = (x[0] - 3.0).sqrt();
    let mut undefined = ItoSystem::new(1, 1, |_, _, _| {}, root).unwrap();
    for refusal in [
        undefined.euler_maruyama(&mut x, 0.0, 0.1, &[0.1]),
        undefined.milstein(&mut x, 0.0, 0.1, &[0.1]),
        undefined.into_stratonovich().heun(&mut x, 0.0, 0.1, &[0.1]),
    ] {
        assert_eq!(refused(refusal), "a part of the new state");
    }
    assert_eq!(x, [2.0]);
}

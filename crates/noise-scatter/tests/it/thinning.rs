use noise_basis::{Error, Noise, Perlin, Worley};
use noise_scatter::Scatter;
use noise_spectra::assert_within;

use crate::ALARM;

const SCATTER: Scatter = Scatter::new(0.05);
const LOW: [f32; 2] = [-5.0; 2];
const HIGH: [f32; 2] = [5.0; 2];

#[test]
fn a_noise_keeps_the_points_whose_threshold_it_exceeds() {
    let mut expected = SCATTER.points(7, LOW, HIGH).unwrap();
    expected.retain(|point| f64::from(Perlin.sample(7, point.position())) > point.threshold());
    assert!(expected.len() > 1000);
    assert_eq!(SCATTER.thin(Perlin).points(7, LOW, HIGH).unwrap(), expected);
}

/// A density that can be sampled only in bulk.
struct Level(f32);

impl Noise<f32, 2> for Level {
    fn sample(&self, _: u64, _: [f32; 2]) -> f32 {
        unreachable!("thinning takes the vector path")
    }

    fn sample_many(&self, _: u64, _: [&[f32]; 2], out: &mut [f32]) -> Result<(), Error> {
        out.fill(self.0);
        Ok(())
    }
}

#[test]
fn the_density_is_the_share_that_stays() {
    let all = SCATTER.points(7, LOW, HIGH).unwrap();
    let kept = |level| SCATTER.thin(Level(level)).points(7, LOW, HIGH).unwrap();
    assert!(kept(0.0).is_empty() && kept(-3.0).is_empty());
    assert!(kept(1.0) == all && kept(f32::INFINITY) == all);
    let share = kept(0.3).len() as f64 / all.len() as f64;
    assert_within("the share", share, 0.3, ALARM.mean_tolerance(0.21_f64.sqrt(), all.len()));
}

#[test]
fn a_density_that_is_invalid_or_nan_is_an_error() {
    let error = SCATTER.thin(Level(f32::NAN)).points(7, LOW, HIGH).unwrap_err();
    assert_eq!(error.to_string(), "the density is NaN, but must be a number");
    for high in [LOW, HIGH] {
        let error = SCATTER.thin(Worley::new().jitter(2.0)).points(7, LOW, high).unwrap_err();
        assert!(error.to_string().starts_with("jitter"));
    }
}

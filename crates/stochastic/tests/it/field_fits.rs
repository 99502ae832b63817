//! Variograms of scattered measurements, and the models that are fitted to them.

use noise_spectra::assert_within;
use stochastic::{Fit, Fitting, GaussianField, variogram_classes};

use crate::conditioning::{measured, scattered};
use crate::{assert_mean, refused};

#[test]
fn the_classes_share_out_the_pairs_in_order_of_distance() {
    let points = scattered::<3>(80, 10.0, 1);
    let values: Vec<f64> = points.iter().map(|[x, y, z]| x * y - z).collect();
    let pair = |(a, b): (usize, usize)| {
        let square: f64 = (0..3).map(|axis| (points[a][axis] - points[b][axis]).powi(2)).sum();
        [square.sqrt(), 0.5 * (values[a] - values[b]).powi(2)]
    };
    let all = (0..80).flat_map(|a| (0..a).map(move |b| (a, b))).map(pair);
    let mut pairs: Vec<[f64; 2]> = all.filter(|pair| pair[0] <= 7.0).collect();
    pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for class in variogram_classes(&points, &values, Some(7.0)).unwrap() {
        let own: Vec<_> = pairs.drain(..class.pairs as usize).collect();
        let mean = |part: usize| own.iter().map(|pair| pair[part]).sum::<f64>() / own.len() as f64;
        assert!(class.pairs >= 30);
        assert_within("the lag", class.lag, mean(0), 1e-10);
        assert_within("the semivariance", class.semivariance, mean(1), 1e-9);
    }
    assert!(pairs.is_empty());
}

#[test]
fn a_fit_finds_the_settings_that_the_data_were_drawn_with() {
    let slanted = GaussianField::matern(1.0, 1.2).unwrap().stretch([2.0, 1.0]).unwrap().rotate(0.5);
    for (model, length, nugget) in [
        (GaussianField::exponential(1.0), 4.0, 0.0),
        (GaussianField::spherical(1.0), 12.0, 0.8),
        (GaussianField::gaussian(1.0), 4.0, 0.3),
        (slanted, 3.0, 0.3),
    ] {
        let model = model.unwrap();
        let truth = model.clone().stretch([length; 2]).unwrap().variance(3.0).unwrap();
        let truth = truth.nugget(nugget).unwrap().mean(20.0).unwrap();
        let fit = |seed| {
            let points = scattered(700, 100.0, seed);
            model.fit(&points, &measured(&truth, &points, seed), Fitting::default()).unwrap()
        };
        let fits: Vec<Fit<2>> = (0..24).map(fit).collect();
        // The estimates are not linear in the data, so each may be biased by a twentieth.
        assert_mean("the length", fits.iter().map(|fit| fit.scale), length, 0.05 * length);
        assert_mean("the variance", fits.iter().map(|fit| fit.variance), 3.0, 0.15);
        assert_mean("the nugget", fits.iter().map(|fit| fit.nugget), nugget, 0.05);
        assert_mean("the mean", fits.iter().map(|fit| fit.mean), 20.0, 0.0);
        let covariances = fits.iter().map(|fit| fit.field.covariance([3.0, 1.0]).unwrap());
        assert_mean("the covariance", covariances, truth.covariance([3.0, 1.0]).unwrap(), 0.1);
        assert!(fits.iter().all(|fit| (0.5..2.0).contains(&(fit.scale / length))), "{model:?}");
    }
}

#[test]
fn a_held_nugget_stays_and_the_wrong_model_fits_worse() {
    let [rough, smooth] =
        [GaussianField::exponential(1.0), GaussianField::gaussian(1.0)].map(Result::unwrap);
    let points = scattered::<2>(500, 20.0, 1);
    let (values, none) = (measured(&smooth, &points, 1), Fitting::default().nugget(0.0));
    let [wrong, right] = [&rough, &smooth].map(|model| model.fit(&points, &values, none).unwrap());
    assert!(wrong.nugget == 0.0 && wrong.misfit > 2.0 * right.misfit, "{wrong:?} {right:?}");

    assert_eq!(refused(rough.fit(&points, &[1.0; 500], none)), "the greatest semivariance");
    assert_eq!(
        refused(rough.fit(&points[..3], &values[..3], none)),
        "the number of classes of lag"
    );
    assert_eq!(refused(rough.fit(&points, &values, none.most_lag(-1.0))), "most_lag");
    assert_eq!(refused((rough + smooth).fit(&points, &values, none)), "the number of models");
}

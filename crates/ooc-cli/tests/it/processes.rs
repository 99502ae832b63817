use noise_spectra::{FalseAlarm, Welch, assert_slope, assert_within, autocorrelation, moments};
use stochastic::{Bridge, FractionalNoise, OrnsteinUhlenbeck, WienerPath};

use crate::support::Folder;

/// For each of the under 20 checks here.
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(20);

fn words(line: &str) -> Vec<&str> {
    ["process"].into_iter().chain(line.split(' ')).collect()
}

#[test]
fn paths_have_the_bits_of_the_library() {
    let folder = Folder::new();
    let fractional =
        |steps| FractionalNoise::new(0.3, steps).unwrap().step(0.25).unwrap().sigma(2.0).unwrap();
    let reverting = OrnsteinUhlenbeck::new(-1.0, 2.0, 3.0).unwrap();
    let reverting = Bridge::ornstein_uhlenbeck(reverting, 2.0, [0.0, 5.0]).unwrap();
    let brownian = Bridge::brownian(2.0, 2.0, [-4.0, 0.0]).unwrap();
    let check = |line: &str, size: usize, fill: &dyn Fn(u64, &mut [f64])| {
        folder.run(&words(&format!(
            "{line} --sigma 2 --duration 2 --rate 4 --paths 3 --seed 9 --f64 -o a.npy"
        )));
        let mut expected = vec![0.0; 3 * size];
        (0..).zip(expected.chunks_mut(size)).for_each(|(path, values)| fill(path, values));
        assert_eq!(folder.npy("a.npy"), (vec![3, size as u64], expected), "{line}");
    };
    check("fgn --hurst 0.3", 8, &|path, values| fractional(8).fill(9, path, values).unwrap());
    check("fbm --hurst 0.3", 9, &|path, values| {
        fractional(8).fill_motion(9, path, values).unwrap()
    });
    check("bridge --from -4", 9, &|path, values| brownian.fill(9, path, values).unwrap());
    check("bridge --to 5 --tau 3 --mean -1", 9, &|path, values| {
        reverting.fill(9, path, values).unwrap()
    });
    check("wiener", 9, &|path, values| {
        let at = |index: usize| WienerPath::new(9).component(path).at(index as f64 / 4.0).unwrap();
        (0..9).for_each(|index| values[index] = 2.0 * at(index));
    });
}

#[test]
fn a_drift_has_its_mean_and_memory_and_a_table_has_a_line_for_each_sample() {
    let folder = Folder::new();
    folder.run(&words("ou --tau 1 --step 2 --mean 7 --sigma 3 --size 2e4 -o a.csv"));
    let text = String::from_utf8(folder.read("a.csv")).unwrap();
    let values: Vec<f64> = text.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(values.len(), 20_000);
    // More than half of the samples count as independent.
    assert_within(
        "the mean",
        moments(&values).unwrap().mean,
        7.0,
        ALARM.mean_tolerance(3.0, 10_000),
    );
    let memory = autocorrelation(&values, 1).unwrap()[1];
    assert_within("the memory", memory, f64::exp(-2.0), ALARM.correlation_tolerance(20_000));
}

#[test]
fn what_f32_cannot_hold_is_written_in_f64_unless_it_is_insisted_on() {
    let folder = Folder::new();
    let pressure = "ou --mean 101325 --tau 1e6";
    for line in [
        pressure,
        "bridge --from 1e7 --to 1e7",
        "white --rms 1e-50",
        "pink --rms 1e-30 --step 1e-20",
        "coloured --alpha 2.5 --f-min 1e-10",
        "wiener --sigma 1e38",
        "fgn --hurst 0.9 --step 1e-60",
    ] {
        assert!(folder.remarks(&words(&format!("{line} -o a.npy"))).contains("in f64"), "{line}");
        assert_eq!(folder.remarks(&words(&format!("{line} --f64 -o b.npy"))), "");
        assert_eq!(folder.read("a.npy"), folder.read("b.npy"), "{line}");
    }
    folder.run(&words(&format!("{pressure} -o a.npy")));
    let steps: Vec<f64> = folder.npy::<f64>("a.npy").1.windows(2).map(|x| x[1] - x[0]).collect();
    let variance = moments(&steps).unwrap().variance;
    assert_within("the variance of a step", variance / 2e-6, 1.0, ALARM.variance_tolerance(1023));

    assert!(folder.remarks(&words(&format!("{pressure} --f32 -o a.npy"))).contains("rounding"));
    assert_eq!(folder.npy::<f32>("a.npy").0, [1024]);
    assert_eq!(folder.remarks(&words("ou --mean 288 --tau 1e4 -o a.npy")), "");
    assert_eq!(folder.npy::<f32>("a.npy").0, [1024]);
}

#[test]
fn each_colour_of_sound_has_its_slope() {
    let folder = Folder::new();
    for (colour, slope) in
        [("white", 0.0), ("pink", -1.0), ("brown", -2.0), ("blue", 1.0), ("violet", 2.0)]
    {
        folder.run(&words(&format!("{colour} --duration 1 --bits 24 -o a.wav")));
        let mut sound = hound::WavReader::open(folder.path("a.wav")).unwrap();
        let samples: Vec<i32> = sound.samples().map(Result::unwrap).collect();
        assert_eq!((sound.spec().sample_rate, samples.len()), (48_000, 48_000));
        let (spectrum, band) =
            (Welch::new(1.0 / 48_000.0).segment(1024).line(&samples).unwrap(), 400.0..=20_000.0);
        // Half a decibel either way, over 17 decibels of frequency.
        assert_slope(
            &spectrum,
            band.clone(),
            slope,
            0.06 + ALARM.slope_tolerance(&spectrum, band).unwrap(),
        );
        if slope == 0.0 {
            let level = moments(&samples).unwrap().variance / (0.1 * 8_388_608_f64).powi(2);
            assert_within("the level", level, 1.0, ALARM.variance_tolerance(48_000));
        }
    }
}

#[test]
fn a_sound_holds_each_path_as_a_channel_at_every_depth() {
    let folder = Folder::new();
    let line = "coloured --alpha -0.5 --rms 0.2 --f-min 10 --rate 8000 --size 33 --paths 3";
    folder.run(&words(&format!("{line} -o a.npy")));
    let (_, paths) = folder.npy::<f32>("a.npy");
    for bits in [16, 24, 32] {
        folder.run(&words(&format!("{line} --bits {bits} -o a.wav")));
        let mut sound = hound::WavReader::open(folder.path("a.wav")).unwrap();
        let step = if bits == 32 { 0.0 } else { 0.5_f32.powi(bits - 1) };
        let samples: Vec<f32> = match bits {
            32 => sound.samples().map(Result::unwrap).collect(),
            _ => sound.samples::<i32>().map(|sample| sample.unwrap() as f32 * step).collect(),
        };
        assert_eq!((sound.spec().channels, samples.len()), (3, 99));
        assert!((0..99).all(|at| (samples[at] - paths[at % 3 * 33 + at / 3]).abs() <= step / 2.0));
        let bytes = folder.read("a.wav");
        assert_eq!(bytes[4..8], (bytes.len() as u32 - 8).to_le_bytes());
    }
}

#[test]
fn refusals_name_their_cause() {
    let folder = Folder::new();
    for (line, cause) in [
        ("pink", "-o FILE"),
        ("pink -o a.mp3", ".wav"),
        ("pink --rms 1 --size 999 -o a.wav", "clipped"),
        ("pink --rate 44100.5 -o a.wav", "whole number of samples"),
        ("pink --paths 300 --size 2 -o a.wav", "256 channels"),
        ("pink --bits 24 -o a.npy", "only for a .wav"),
        ("pink --hurst 0.5 -o a.npy", "--hurst"),
        ("pink --size 1e8 --paths 3 -o a.npy", "at most"),
        ("coloured --alpha 3 -o a.npy", "alpha is 3"),
        ("fgn --hurst 1 -o a.npy", "hurst is 1"),
        ("fbm --hurst 0.5 --size 1 -o a.npy", "two ends"),
        ("wiener --sigma 1e38 --f32 -o a.npy", "use f64"),
        ("wiener --sigma 1e307 -o a.npy", "overflow"),
        ("ou --tau 1 --mean 1e20 -o a.npy", "subtract their level"),
        ("--f32 wiener --f64 -o a.npy", "not both"),
        ("white --f-min 1 -o a.npy", "other than white"),
        ("bridge --mean 1 -o a.npy", "--tau"),
    ] {
        folder.refuses(&words(line), cause);
    }
}

#[test]
fn a_rounded_duration_and_a_silent_sound_are_remarked_on() {
    let folder = Folder::new();
    assert!(folder.remarks(&words("wiener --duration 1 --step 0.375 -o a.npy")).contains("1.125"));
    assert!(folder.remarks(&words("pink --rms 1e-7 --size 99 -o a.wav")).contains("silence"));
}

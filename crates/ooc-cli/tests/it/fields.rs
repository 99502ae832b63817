use noise_spectra::{FalseAlarm, Welch, assert_slope};
use stochastic::{Embedding, GaussianField};

use crate::support::Folder;

fn words(line: &str) -> Vec<&str> {
    ["field"].into_iter().chain(line.split(' ')).collect()
}

#[test]
fn waves_have_the_bits_of_the_library_in_any_window() {
    let folder = Folder::new();
    folder.run(&words(
        "matern --length 3 --nu 0.8 --variance 2 --stretch 2,1 --angle 0.5 --waves 50 --size 7x5 --step 0.5 \
         --start -3,10 --seed 9 -o a.npy",
    ));
    let field = GaussianField::matern(3.0, 0.8).unwrap().variance(2.0).unwrap();
    let waves = field.stretch([2.0, 1.0]).unwrap().rotate(0.5).unwrap().waves_of(50, 9).unwrap();
    let point = |at: i16| [at % 7 - 3, at / 7 + 10].map(|index| 0.5 * f32::from(index));
    let expected: Vec<f32> = (0..35).map(|at| waves.sample(point(at), 0.0)).collect();
    assert_eq!(folder.npy("a.npy"), (vec![5, 7], expected));

    folder.run(&words("gaussian --size 9x4 -o a.png --palette viridis"));
    assert_eq!(folder.png("a.png").1.len(), 9 * 4 * 3);
}

#[test]
fn exact_methods_have_the_bits_of_the_library() {
    let folder = Folder::new();
    let own = GaussianField::from_spectrum([0.1, 0.5], |f| 1.0 / f).unwrap();
    for (line, field, embedding) in [
        (
            "exponential --length 1 --method padded",
            GaussianField::exponential(1.0).unwrap(),
            Embedding::padded(),
        ),
        (
            "spherical --length 3 --nugget 0.5 --mean -2 --method padded",
            GaussianField::spherical(3.0).and_then(|it| it.nugget(0.5)?.mean(-2.0)).unwrap(),
            Embedding::padded(),
        ),
        ("spectrum --density 1/f --method periodic", own, Embedding::periodic()),
    ] {
        folder.run(&words(&format!("{line} --size 10x3x2 --f64 -o a.npy")));
        let mut expected = vec![0.0_f64; 60];
        field.on_grid([10, 3, 2], [1.0; 3], embedding).unwrap().fill(0, &mut expected).unwrap();
        assert_eq!(folder.npy("a.npy"), (vec![2, 3, 10], expected));
    }
}

#[test]
fn what_cannot_be_met_or_would_be_ignored_is_refused() {
    let folder = Folder::new();
    for (line, cause) in [
        ("gaussian --method periodic --size 32x32", "wraps round so small a grid"),
        ("gaussian --nu 2", "--nu needs the model matern"),
        ("matern --nu 0", "nu is 0"),
        ("matern --stretch 1,2,3", "one value per axis"),
        ("matern --method padded --start 1,1", "--start needs --method waves"),
        ("matern --method padded --size 20000x20000", "at most"),
        ("matern --step 1e38 --f32", "too large for the float"),
        ("matern --angle 1", "--angle needs a --stretch"),
        ("matern --size 4 --start 1e18", "even f64"),
        ("matern --table a.csv", "--table needs the model spectrum"),
        ("spectrum --density f^-2 --band 0,0.5 --size 8", "integral from 0 is infinite"),
        ("spectrum --density f^-2 --band 0.01,0.5 --size 65536 --start 9", "--method padded"),
        ("spectrum", "needs a --density"),
        ("spectrum --density -f", "from 0 up"),
    ] {
        folder.refuses(&words(&format!("{line} -o a.npy")), cause);
    }
    let too_fine = "spectrum --density 1 --band 0,2 --size 8 --method periodic -o a.npy";
    assert!(folder.remarks(&words(too_fine)).contains("75% of the variance"));
}

#[test]
fn a_long_record_has_its_slope_unless_waves_are_asked_for() {
    let (folder, line) = (Folder::new(), "spectrum --density f^-2 --size 65536 -o a.npy");
    assert!(folder.remarks(&words(line)).contains("--method padded"));
    let spectrum = Welch::new(1.0).line(&folder.npy::<f32>("a.npy").1).unwrap();
    let tolerance = FalseAlarm::new(1e-6).slope_tolerance(&spectrum, 0.001..=0.5).unwrap();
    assert_slope(&spectrum, 0.001..=0.5, -2.0, tolerance);

    folder.run(&words("matern --size 8192 --method waves -o a.npy"));
    let waves = GaussianField::matern(20.0, 1.5).unwrap().waves::<f32>(0).unwrap();
    assert_eq!(folder.npy::<f32>("a.npy").1[8000], waves.sample([8000.0], 0.0));
}

#[test]
fn a_table_gives_the_field_of_its_rows_however_it_was_saved() {
    let (folder, line) = (Folder::new(), words("spectrum --table t.csv --size 9 --f64 -o a.npy"));
    let field = GaussianField::from_table(&[0.0, 0.125, 0.5], &[1.5, 20.0, 0.25]).unwrap();
    let waves = field.waves::<f64>(0).unwrap();
    let expected: Vec<f64> = (0..9).map(|at| waves.sample([f64::from(at)], 0.0)).collect();
    for text in [
        "0,1.5\n0.125,20\n0.5,0.25",
        "\u{feff}Hz;PSD\r\n0;1,5\r\n0,125;20\r\n0,5;0,25\r\n",
        "# f density\n0.0e+00 1.5e+00\n1.25e-01 2.0e+01\n5.0e-01 2.5e-01\n",
        ",f,density\n0,0.0,1.5\n1,0.125,20.0\n2,0.5,0.25\n",
    ] {
        folder.write("t.csv", text);
        folder.run(&line);
        assert_eq!(folder.npy::<f64>("a.npy").1, expected, "{text}");
    }
    for (text, cause) in [
        ("0.1,1,2\n0.2,1,2\n", "2 columns"),
        ("0.2,1\n0.1,1\n", "the one before"),
        ("f,density\n0.1,1\n0.2,\n0.3,1\n0.4,1\n", "line 3"),
        ("", "t.csv"),
    ] {
        folder.write("t.csv", text);
        folder.refuses(&line, cause);
    }
}

#[test]
fn f64_is_taken_where_f32_cannot_hold_the_field() {
    let folder = Folder::new();
    for line in [
        "exponential --size 4 --start 1e9",
        "gaussian --size 4x4 --start 0,1e7",
        "gaussian --size 4 --length 1e8",
        "matern --size 4 --variance 1e80 --method padded",
        "matern --size 4 --variance 1e-90",
        "matern --size 4 --mean 1e6",
        "spectrum --density f^-6 --size 4096",
        "spectrum --density f^-12 --variance 1 --size 4096",
    ] {
        let remarks = folder.remarks(&words(&format!("{line} -o a.npy")));
        assert!(remarks.contains("computed in f64"), "{line}: {remarks}");
        folder.run(&words(&format!("{line} --f64 -o b.npy")));
        assert_eq!(folder.read("a.npy"), folder.read("b.npy"));
    }
    let remarks = folder.remarks(&words("exponential --size 4 --start 1e9 --f32 -o a.npy"));
    assert!(remarks.contains("try --f64") && folder.npy::<f32>("a.npy").0 == [4], "{remarks}");
    assert_eq!(folder.remarks(&words("exponential --size 4 --start 1e4 -o a.npy")), "");
}

#[test]
fn a_record_of_middling_length_has_its_slope() {
    const SEEDS: u32 = 12;
    let folder = Folder::new();
    for size in [2048, 4096] {
        let slope = |seed| {
            folder.run(&words(&format!(
                "spectrum --density f^-2 --size {size} --seed {seed} -o a.npy"
            )));
            folder.run(&["spectrum", "a.npy"]).split(' ').nth(1).unwrap().parse::<f64>().unwrap()
        };
        // One seed strays by 0.08, so this allows a bias of 0.03 and four standard errors.
        let mean = (0..SEEDS).map(slope).sum::<f64>() / f64::from(SEEDS);
        assert!((mean + 2.0).abs() < 0.12, "{size}: {mean}");
    }
}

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
        ("matern --step 1e38", "too large for the float"),
        ("matern --angle 1", "--angle needs a --stretch"),
        ("spectrum --density 1 --method padded --tolerance 0.1", "other than spectrum"),
        ("spectrum", "needs a --density"),
        ("spectrum --density -f", "from 0 up"),
    ] {
        folder.refuses(&words(&format!("{line} -o a.npy")), cause);
    }
    let remarks = folder.remarks(&words("exponential --size 4 --start 1e9 -o a.npy"));
    assert!(remarks.contains("try --f64"), "{remarks}");
    let too_fine = "spectrum --density 1 --band 0,2 --size 8 --method periodic -o a.npy";
    assert!(folder.remarks(&words(too_fine)).contains("75% of the variance"));
}

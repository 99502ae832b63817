use png::{BitDepth, ColorType};
use stochastic::{BlurredTurbulence, TurbulenceMode};

use crate::samples::png;
use crate::support::Folder;

#[test]
fn arguments_come_in_gmic_order_with_its_defaults() {
    let folder = Folder::new();
    let all_set = BlurredTurbulence::new().radius(5.0).octaves(3).decay(2.25).difference(-1.0);
    for (arguments, turbulence) in [
        (&[][..], BlurredTurbulence::new()),
        (&["8,,2"], BlurredTurbulence::new().radius(8.0).decay(2.0)),
        (&["5, 3.0, 2.25, -1, 4"], all_set.mode(TurbulenceMode::Squared)),
    ] {
        let options = ["--size", "40x30", "--seed", "9", "-o", "a.npy"];
        folder.run(&[&["turbulence"], arguments, &options].concat());
        let mut expected = vec![0.0_f32; 1200];
        turbulence.fill(9, [40, 30], &mut expected, &mut [0.0; 1200]).unwrap();
        assert_eq!(folder.npy("a.npy"), (vec![30, 40], expected));
    }
}

#[test]
fn difference_subtracts_each_channel_of_the_input_at_either_depth() {
    let folder = Folder::new();
    let pixels: Vec<u8> = (0..12 * 8 * 3).map(|i| (i * 37 % 251) as u8).collect();
    let deep: Vec<u8> = pixels.iter().flat_map(|&value| [value, value]).collect();
    folder.write("8.png", png([12, 8], ColorType::Rgb, BitDepth::Eight, Some(&pixels)));
    folder.write("16.png", png([12, 8], ColorType::Rgb, BitDepth::Sixteen, Some(&deep)));
    folder.run(&["turbulence", "3", "--size", "12x8", "--channels", "3", "-o", "plain.npy"]);
    let (_, plain) = folder.npy::<f32>("plain.npy");
    let raw: Vec<f32> = plain.iter().zip(&pixels).map(|(t, &i)| 2.0 * t - f32::from(i)).collect();
    let range = noise_spectra::moments(&raw).unwrap();

    for input in ["8.png", "16.png"] {
        folder.run(&["turbulence", "3,6,3,2", "--input", input, "-o", "a.npy"]);
        let (shape, found) = folder.npy::<f32>("a.npy");
        assert_eq!(shape, [8, 12, 3]);
        for (&found, &raw) in found.iter().zip(&raw) {
            let expected = 255.0 * (f64::from(raw) - range.min) / (range.max - range.min);
            noise_spectra::assert_within("a value", found.into(), expected, 1e-3);
        }
    }
    folder.run(&["turbulence", "3", "--input", "8.png", "-o", "8.png"]);
    let rounded: Vec<u8> = plain.iter().map(|value| value.round() as u8).collect();
    assert_eq!(folder.png("8.png").1, rounded);
}

#[test]
fn bad_arguments_are_refused_by_name() {
    let folder = Folder::new();
    for (arguments, cause) in [
        (&["-1"][..], "radius is -1"),
        (&["nan"], "radius: `nan`"),
        (&["8,1e9"], "octaves is 1000000000"),
        (&["8,2.5"], "octaves is 2.5"),
        (&["8,2,3,0,6"], "mode is 6"),
        (&["8,2,3,0,0,0"], "only five"),
        (&["--size", "60000x60000"], "holds at most"),
        (&["--channels", "5"], "--channels"),
        (&["--channels", "3", "--palette", "magma"], "needs one channel"),
    ] {
        folder.refuses(&[&["turbulence", "-o", "a.png"], arguments].concat(), cause);
    }
}

#[test]
fn damaged_and_lying_pictures_are_refused_with_their_cause() {
    let folder = Folder::new();
    let grey = |size, pixels| png(size, ColorType::Grayscale, BitDepth::Eight, pixels);
    let whole = grey([8, 8], Some(&[9; 64]));
    let mut flipped = whole.clone();
    flipped[45] ^= 1;
    for (bytes, cause) in [
        (Vec::new(), "it is empty"),
        (b"GIF89a and so on".to_vec(), "not a PNG"),
        (whole[..whole.len() - 20].to_vec(), "truncated"),
        (flipped, "damaged"),
        (grey([16_000, 16_000], None), "too short"),
        (grey([1 << 30, 1 << 30], None), "too short"),
        (grey([100, 100], None), "damaged"),
        (whole, "the input is 8x8"),
    ] {
        folder.write("in.png", bytes);
        folder.refuses(&["turbulence", "--input", "in.png", "--size", "9x9", "-o", "a.png"], cause);
    }
}

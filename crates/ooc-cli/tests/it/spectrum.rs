use noise_spectra::Welch;

use crate::samples::{encode, npy, random_walk};
use crate::support::Folder;

/// Exact for the whole numbers of the walk.
fn half_float(value: i16) -> [u8; 2] {
    let bits = f32::from(value).to_bits();
    let magnitude = ((bits & 0x7fff_ffff) >> 13).saturating_sub(112 << 10);
    ((bits >> 31 << 15 | magnitude) as u16).to_le_bytes()
}

fn report(file: &[u8]) -> String {
    let folder = Folder::new();
    folder.write("a.npy", file);
    folder.run(&["spectrum", "a.npy"])
}

#[test]
fn a_random_walk_has_slope_minus_two_however_it_is_stored() {
    let walk = random_walk(1 << 15);
    let expected = report(&npy("<i2", "False", "(32768,)", &encode(&walk, i16::to_le_bytes)));
    let words: Vec<&str> = expected.split(' ').collect();
    let [slope, reach] = [1, 3].map(|at| words[at].parse::<f64>().unwrap());
    assert!((slope + 2.0).abs() < 2.5 * reach && reach < 0.06, "{expected}");
    for (descr, shape, data) in [
        (">i2", "(32768,)", encode(&walk, i16::to_be_bytes)),
        ("<i8", "(1, 32768)", encode(&walk, |x| i64::from(x).to_le_bytes())),
        (">u4", "(32768, 1)", encode(&walk, |x| ((x + 9999) as u32).to_be_bytes())),
        ("<f2", "(32768,)", encode(&walk, half_float)),
        (">f4", "(32768,)", encode(&walk, |x| f32::from(x).to_be_bytes())),
        ("<f8", "(32768,)", encode(&walk, |x| f64::from(x).to_le_bytes())),
    ] {
        assert_eq!(report(&npy(descr, "False", shape, &data)), expected, "{descr}");
    }
}

#[test]
fn fortran_order_gives_the_same_plane() {
    let rows = random_walk(70 * 200);
    let columns: Vec<i16> = (0..rows.len()).map(|i| rows[i % 70 * 200 + i / 70]).collect();
    let file = |order, values| npy("<i2", order, "(70, 200)", &encode(values, i16::to_le_bytes));
    assert_eq!(report(&file("True", &columns)), report(&file("False", &rows)));
    assert_ne!(report(&file("False", &columns)), report(&file("False", &rows)));
}

#[cfg(unix)]
#[test]
fn the_plot_shows_a_file_name_as_text() {
    let (folder, name) = (Folder::new(), "<b>&\u{1}.npy");
    folder.write(name, npy("<i2", "False", "(999,)", &encode(&random_walk(999), i16::to_le_bytes)));
    folder.run(&["spectrum", name, "-o", "plot.svg", "--stated", "0.017 / f^2"]);
    let svg = String::from_utf8(folder.read("plot.svg")).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;\u{fffd}") && svg.contains("stated"));

    folder.refuses(&["spectrum", name, "-o", "plot.png"], "must end in .svg");
    folder.refuses(&["spectrum", name, "-o", "b.svg", "--stated", "-f"], "from 0 up");
    folder.refuses(&["spectrum", name, "--band", "0.6,0.7"], "too few");
    folder.refuses(&["spectrum", name, "--segment", "1000"], "from 16 to 999");
    folder.refuses(&["spectrum", name, "--step", "nan"], "not a finite number");
}

#[test]
fn damaged_and_lying_files_are_refused_with_their_cause() {
    let file = |descr: &str, shape: &str, data: &[u8]| npy(descr, "False", shape, data);
    let whole = file("|u1", "(64,)", &[7; 64]);
    let with_nan = [&[0; 20][..], &f32::NAN.to_le_bytes(), &[0; 8]].concat();
    let folder = Folder::new();
    for (bytes, cause) in [
        (Vec::new(), "it is empty"),
        (b"PK\x03\x04".to_vec(), "not a .npy file"),
        (whole[..7].to_vec(), "header is truncated"),
        (whole[..30].to_vec(), "header is truncated"),
        (whole[..whole.len() - 1].to_vec(), "63 of 64 values"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "claims 4294967295 bytes"),
        (file("|u1", "(63,)", &[7; 64]), "more data"),
        (file("<f8", "(16000, 16000)", &[0; 8]), "1 of 256000000 values"),
        (file("<f8", "(99999, 99999)", &[]), "the limit is"),
        (file("<f8", "(4294967296, 4294967296)", &[]), "impossible"),
        (file("<f8", "(-4,)", &[]), "impossible"),
        (file("<f8", &"(".repeat(5000), &[]), "damaged"),
        (file("<f8", "(0, 5)", &[]), "empty"),
        (file("|u1", "(4, 4, 4)", &[7; 64]), "one or two axes"),
        (file("<c8", "(8,)", &[0; 64]), "complex"),
        (file("|O", "(8,)", &[0; 64]), "must be floats"),
        (file("<f4", "(2, 4)", &with_nan), "the value at [1, 1] is NaN"),
        (file("|u1", "(8,)", &[1, 2, 3, 4, 5, 6, 7, 8]), "at least 16"),
        (whole, "constant"),
    ] {
        folder.write("a.npy", bytes);
        folder.refuses(&["spectrum", "a.npy", "-o", "plot.svg"], cause);
    }
    folder.refuses(&["spectrum", "absent.npy"], "cannot read absent.npy");
}

#[test]
fn a_band_is_raised_past_the_frequencies_that_leak() {
    let folder = Folder::new();
    folder.write(
        "a.npy",
        npy("<i2", "False", "(4096,)", &encode(&random_walk(4096), i16::to_le_bytes)),
    );
    let with_band = |band| ["spectrum", "a.npy", "--segment", "5.12e2", "--band", band];
    let report = folder.run(&with_band("0.00001,0.1"));
    // 4 and 51 cycles in a segment.
    assert!(report.contains("band 7.812e-3 to 9.961e-2"), "{report}");
    assert_eq!(report, folder.run(&with_band("0.0078,0.1")));
    assert!(
        folder.remarks(&with_band("0.00001,0.1")).contains("lower edge is raised from 1.000e-5")
    );
    assert!(folder.remarks(&with_band("0.01,7")).contains("upper edge is lowered"));
    assert_eq!(folder.remarks(&with_band("0.0078,0.5")), "");
    folder.refuses(&with_band("0.00001,0.007"), "a longer --segment");
}

#[test]
fn paths_are_measured_one_by_one_on_request() {
    let folder = Folder::new();
    for name in ["a.npy", "a.csv"] {
        folder.run(&["process", "brown", "--paths", "32", "--f64", "-o", name]);
        assert!(folder.remarks(&["spectrum", name]).contains("--paths takes each row as a path"));
        assert!(folder.run(&["spectrum", name]).contains("in the plane"));
    }
    let (_, values) = folder.npy::<f64>("a.npy");
    let by_columns =
        (0..values.len()).flat_map(|at| values[at % 32 * 1024 + at / 32].to_le_bytes());
    folder.write("b.npy", npy("<f8", "True", "(32, 1024)", &by_columns.collect::<Vec<_>>()));

    let spectrum = Welch::new(1.0).segment(128).lines(&values.chunks(1024).collect::<Vec<_>>());
    let slope = spectrum.unwrap().slope(4.0 / 128.0..=0.25).unwrap().value();
    assert!((slope + 2.0).abs() < 0.15, "{slope}");
    for name in ["a.npy", "a.csv", "b.npy"] {
        let report = folder.run(&["spectrum", name, "--paths"]);
        assert!(report.starts_with(&format!("slope {slope:.3}")), "{report}");
        assert!(report.contains("averaged over 32 paths"), "{report}");
    }
}

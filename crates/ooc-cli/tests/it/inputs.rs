//! Arrays, pictures and pipes give the numbers that they hold.

use png::{BitDepth, ColorType};
use tiff::encoder::colortype::{Gray8, Gray32Float, RGB8, RGB16};
use tiff::encoder::{Compression, DeflateLevel};

use crate::samples::{as_npy, encode, jpeg, npy, npy_with, pixels, png, random_walk, tiff, wav};
use crate::support::{Folder, measured};

#[test]
fn headers_that_numpy_opens_are_read() {
    let data = encode(&random_walk(256), i16::to_le_bytes);
    let expected = measured(&npy("<i2", "False", "(16, 16)", &data), &[]);
    for header in [
        "{'descr': '<i2', 'fortran_order': False, 'shape': (16L, 16L), }",
        "{u'descr': u'=i2', u'fortran_order': False, u'shape': (16, 16,)}",
        "{\"shape\":(16,16),\"fortran_order\":False,\"descr\":\"int16\"}  \n",
        "{'descr': '<h', 'fortran_order': False, 'shape': (1, 16, 16)}",
    ] {
        assert_eq!(measured(&npy_with(header, &data), &[]), expected, "{header}");
    }
}

#[test]
fn a_picture_is_measured_by_its_brightness_or_a_channel() {
    let levels: Vec<u8> = random_walk(3 * 32 * 20).iter().map(|&it| (128 + 2 * it) as u8).collect();
    let picture = png([32, 20], ColorType::Rgb, BitDepth::Eight, Some(&levels));
    let mixed = |shares: [f64; 3]| {
        let mix = |pixel: &[u8]| (0..3).map(|at| shares[at] * f64::from(pixel[at])).sum();
        measured(&as_npy("(20, 32)", levels.chunks(3).map(mix)), &[])
    };
    assert!(measured(&picture, &[]) == mixed([0.2126, 0.7152, 0.0722]));
    assert!(measured(&picture, &["--channel", "2"]) == mixed([0.0, 0.0, 1.0]));
}

/// The shape and the values of the picture as `turbulence` sees it, stretched to span 0 to 255.
fn as_input(file: &[u8]) -> (Vec<u64>, Vec<f32>) {
    let folder = Folder::new();
    folder.write("in", file);
    folder.run(&["turbulence", "3,1,3,1e-9", "--input", "in", "-o", "a.npy"]);
    let (shape, negated) = folder.npy::<f32>("a.npy");
    (shape, negated.iter().map(|value| 255.0 - value).collect())
}

#[track_caller]
pub(crate) fn assert_holds(file: &[u8], shape: &[u64], levels: &[u8], tolerance: f32) {
    let (found_shape, found) = as_input(file);
    assert_eq!(found_shape, shape);
    let most = f32::from(*levels.iter().max().unwrap());
    for (found, &level) in found.iter().zip(levels) {
        assert!(
            (found * most / 255.0 - f32::from(level)).abs() <= tolerance,
            "{found} for {level}"
        );
    }
}

#[test]
fn tiffs_and_jpegs_hold_their_pixels() {
    let (grey, colour) = (pixels([24, 17], 1), pixels([24, 17], 3));
    let deep: Vec<u16> = colour.iter().map(|&level| 257 * u16::from(level)).collect();
    let floats: Vec<f32> = grey.iter().map(|&level| level.into()).collect();
    let (flat, with_channels) = (&[17, 24][..], &[17, 24, 3][..]);
    for (file, shape, levels, tolerance) in [
        (tiff::<Gray8>([24, 17], &grey, Compression::Packbits), flat, &grey, 0.01),
        (tiff::<Gray32Float>([24, 17], &floats, Compression::Uncompressed), flat, &grey, 0.01),
        (tiff::<RGB8>([24, 17], &colour, Compression::Lzw), with_channels, &colour, 0.01),
        (
            tiff::<RGB16>([24, 17], &deep, Compression::Deflate(DeflateLevel::Fast)),
            with_channels,
            &colour,
            0.01,
        ),
        (jpeg([24, 17], &grey, false, 1), flat, &grey, 2.0),
        (jpeg([24, 17], &colour, true, 1), with_channels, &colour, 4.0),
    ] {
        assert_holds(&file, shape, levels, tolerance);
    }
}

#[test]
fn a_photograph_is_turned_as_a_viewer_shows_it() {
    let grey = pixels([24, 16], 1);
    // 6 is a quarter turn clockwise, which brings the bottom left corner to the top left.
    let turned: Vec<u8> = (0..24 * 16).map(|at| grey[(15 - at % 16) * 24 + at / 16]).collect();
    assert_holds(&jpeg([24, 16], &grey, false, 6), &[24, 16], &turned, 2.0);
    let upside_down: Vec<u8> = grey.iter().rev().copied().collect();
    assert_holds(&jpeg([24, 16], &grey, false, 3), &[16, 24], &upside_down, 2.0);
}

#[test]
fn any_other_file_is_refused_with_the_kinds_that_are_read() {
    let folder = Folder::new();
    for head in [
        &b"GIF89a\x01\0"[..],
        b"RIFF\x20\0\0\0WEBPVP8 ",
        b"P2\n4 4\n255\n7\n",
        b"\xff\xfe\0\x001\0\0\0",
    ] {
        folder.write("a.png", head);
        folder.refuses(&["spectrum", "a.png"], "it is not a .npy file, a CSV table, WAV sound, or");
        folder.refuses(
            &["turbulence", "--input", "a.png", "-o", "b.png"],
            "it is not a PNG, JPEG or TIFF",
        );
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read_like_a_file() {
    use std::io::Write;
    let (folder, walk) = (Folder::new(), random_walk(400));
    let grey: Vec<u8> = walk.iter().map(|&level| (level + 99) as u8).collect();
    for file in [
        npy("|u1", "False", "(400,)", &grey),
        wav(&walk, 1, 16),
        tiff::<Gray8>([20, 20], &grey, Compression::Lzw),
        walk.iter().flat_map(|level| format!("{level}\n").into_bytes()).collect(),
    ] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&file).unwrap();
        drop(writer);
        let done = folder.command(&["spectrum", "/dev/stdin"]).stdin(reader).output().unwrap();
        assert_eq!(String::from_utf8(done.stdout).unwrap(), measured(&file, &[]).1);
    }
}

#[test]
fn a_transparent_pixel_is_no_data() {
    let grey: Vec<u8> = random_walk(32 * 20).iter().map(|&it| (128 + it) as u8).collect();
    let with_alpha = |alpha: u8| {
        let pixel = |(at, &level)| [level, if at == 3 * 32 + 5 { alpha } else { 255 }];
        let levels: Vec<u8> = grey.iter().enumerate().flat_map(pixel).collect();
        png([32, 20], ColorType::GrayscaleAlpha, BitDepth::Eight, Some(&levels))
    };
    let plain = png([32, 20], ColorType::Grayscale, BitDepth::Eight, Some(&grey));
    assert!(measured(&with_alpha(1), &[]) == measured(&plain, &[]));
    let folder = Folder::new();
    folder.write("a.png", with_alpha(0));
    folder.refuses(&["spectrum", "a.png"], "column 5 of row 3 is transparent");
}

//! WAV files give the samples that they hold, and ours have the header that their format calls for.

use crate::samples::{as_npy, encode, random_walk, wav};
use crate::support::{Folder, measured};

#[test]
fn sound_is_measured_in_hertz() {
    let walk = random_walk(4000);
    let array = as_npy("(4000,)", walk.iter().map(|&level| f64::from(level) / 32768.0));
    let (plot, report) = measured(&array, &["--step", "1/8000"]);
    let in_hertz = |text: &str| text.replace("cycles per unit", "Hz");
    let expected = (in_hertz(&String::from_utf8(plot).unwrap()).into_bytes(), in_hertz(&report));
    assert!(expected.1.contains("1.250e2 to 2.000e3 Hz"), "{}", expected.1);
    for bits in [16, 24, 32] {
        assert!(measured(&wav(&walk, 1, bits), &[]) == expected, "{bits} bits");
    }
    let (mut streamed, mut doubles) = (wav(&walk, 1, 16), wav(&[], 1, 16));
    streamed[40..44].fill(0xff);
    (doubles[20], doubles[32], doubles[34]) = (3, 8, 64);
    doubles.extend(walk.iter().flat_map(|&level| (f64::from(level) / 32768.0).to_le_bytes()));
    assert!(measured(&streamed, &[]) == expected && measured(&doubles, &[]) == expected);
    let beside =
        |other: fn(i16) -> i16| walk.iter().flat_map(|&it| [other(it), it]).collect::<Vec<_>>();
    assert!(measured(&wav(&beside(|it| it % 2), 2, 16), &["--channel", "1"]) == expected);
    // Channels in opposite phase must not cancel.
    assert!(measured(&wav(&beside(|it| -it), 2, 16), &[]).0 == expected.0);
}

#[test]
fn big_endian_and_rf64_sound_is_read() {
    let walk = random_walk(4000);
    let (plain, length) = (wav(&walk, 1, 16), 2 * walk.len() as u32);
    let expected = measured(&plain, &[]);
    let format = [1_u16, 1, 0, 8000, 0, 16000, 2, 16].map(u16::to_be_bytes).concat();
    let samples = encode(&walk, i16::to_be_bytes);
    let big =
        [b"RIFX\0\0\0\0WAVEfmt \0\0\0\x10", &format[..], b"data", &length.to_be_bytes(), &samples];
    assert!(measured(&big.concat(), &[]) == expected);

    // Only the `ds64` chunk tells where the samples end and the next chunk starts.
    let sizes = [0, length.into(), walk.len() as u64].map(u64::to_le_bytes).concat();
    let start =
        [b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0", &sizes[..], &[0; 4], &plain[12..40]].concat();
    let long = [&start[..], &[0xff; 4], &plain[44..], b"JUNK\0\x04\0\0", &[0x7f; 1024]].concat();
    assert!(measured(&long, &[]) == expected);
    let folder = Folder::new();
    folder.write("a.wav", &long[..start.len() + 404]);
    folder.refuses(&["spectrum", "a.wav"], "truncated: 200 of 4000 samples");
}

#[test]
fn the_header_is_extensible_for_24_bits_or_over_two_channels() {
    let folder = Folder::new();
    for (bits, paths, code, speakers) in [
        ("16", "2", 1, None),
        ("32", "2", 3, None),
        ("24", "1", 1, Some(4)),
        ("24", "2", 1, Some(3)),
        ("16", "3", 1, Some(0)),
        ("32", "5", 3, Some(0)),
    ] {
        folder.run(&[
            "process", "white", "--size", "9", "--bits", bits, "--paths", paths, "-o", "a.wav",
        ]);
        let format = &folder.read("a.wav")[20..];
        match speakers {
            None => assert_eq!(format[..2], [code, 0]),
            Some(mask) => {
                assert_eq!(format[..2], [0xFE, 0xFF]);
                assert_eq!(
                    format[16..26],
                    [22, 0, bits.parse().unwrap(), 0, mask, 0, 0, 0, code, 0]
                );
            }
        }
        assert_eq!(hound::WavReader::open(folder.path("a.wav")).unwrap().duration(), 9);
    }
}

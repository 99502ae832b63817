//! Tables, sounds and pictures give the numbers that they hold.

use png::{BitDepth, ColorType};
use tiff::encoder::colortype::{Gray8, Gray32Float, RGB8, RGB16};
use tiff::encoder::{Compression, DeflateLevel};

use crate::samples::{encode, jpeg, npy, npy_with, pixels, png, random_walk, tiff, wav};
use crate::support::Folder;

/// The plot, which shows the level too, and the report.
#[track_caller]
fn measured(file: &[u8], options: &[&str]) -> (Vec<u8>, String) {
    let folder = Folder::new();
    folder.write("in", file);
    let report = folder.run(&[&["spectrum", "in", "-o", "a.svg"], options].concat());
    (folder.read("a.svg"), report)
}

fn as_npy(shape: &str, values: impl Iterator<Item = f64>) -> Vec<u8> {
    npy("<f8", "False", shape, &values.flat_map(f64::to_le_bytes).collect::<Vec<u8>>())
}

/// Eighths from about 990 to 1010, so that some have thousands to group and some no fraction.
fn series(count: usize) -> Vec<f64> {
    random_walk(count).into_iter().map(|step| 1000.0 + f64::from(step) / 8.0).collect()
}

fn table(title: &str, values: &[f64], row: impl Fn(usize, f64) -> String) -> String {
    values.iter().enumerate().fold(title.into(), |text, (index, &value)| text + &row(index, value))
}

fn comma(value: f64) -> String {
    value.to_string().replace('.', ",")
}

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
fn our_own_tables_measure_as_our_arrays_do() {
    let folder = Folder::new();
    for size in ["500", "500x1", "40x32"] {
        let [table, array] = ["a.csv", "a.npy"].map(|name| {
            folder.run(&["render", "smoke", "--size", size, "--step", "0.3", "--f64", "-o", name]);
            measured(&folder.read(name), &[])
        });
        assert_eq!(table, array, "{size}");
    }
}

#[test]
fn a_column_is_read_however_it_was_saved() {
    let values = series(600);
    let expected = measured(&as_npy("(600,)", values.iter().copied()), &[]);
    let plain = table("höhe\n", &values, |_, value| format!("{value}\n"));
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{plain}").encode_utf16().flat_map(order).collect()
    };
    let grouped = |value: f64, group: &str, mark: &str| {
        let text = format!("{value:.4}").replace('.', mark);
        if value < 1000.0 { text } else { format!("1{group}{}", &text[1..]) }
    };
    let texts = [
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', ",,\n\n") + "\x1a",
        table("", &values, |_, value| comma(value) + "\n"),
        table("Run 5, 2024\n\nlevel\n", &values, |_, value| format!("\"{}\"\n", comma(value))),
        table("t;level\n", &values, |at, value| {
            format!("{};{}\n", comma(at as f64 / 4.0), comma(value))
        }),
        table("sep=;\n", &values, |_, value| format!("{};\n", grouped(value, ".", ","))),
        table("", &values, |_, value| format!("\"{}\"\n", grouped(value, ",", "."))),
        table("", &values, |_, value| grouped(value, "\u{a0}", ",") + "\n"),
        table("x,t\n", &values, |at, value| format!("{value:?},{at}\n")),
        table(",0\n", &values, |at, value| format!("{at},{value}\n")),
        table("# t  x\n", &values, |at, value| {
            format!("  {at:.3e}   {value:e}\n").replace("  5.990e2", "599")
        }),
        table("when\tx\n", &values, |at, value| format!("2024-01-01 10:{at}\t{value}\n")),
        table("x,remark\n", &values, |at, value| {
            format!("{value:?}{}\n", if at % 7 == 0 { ",odd" } else { "" })
        }),
    ];
    let encoded: [Vec<u8>; 3] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        plain.chars().map(|it| it as u8).collect(),
    ];
    for file in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert!(measured(&file, &[]) == expected, "{:.80}", String::from_utf8_lossy(&file));
    }
    for (titles, name) in
        [("# t level y\n", "level"), ("\"level\" \"y\"\n", "level"), ("\"\" 0 1\n", "0")]
    {
        let text = table(titles, &values, |at, value| format!("{at} {value} 7\n")) + "# end\n";
        assert_eq!(measured(text.as_bytes(), &["--column", name]), expected, "{titles}");
    }
    let pairs = as_npy("(600, 2)", values.iter().flat_map(|&value| [7.0, value]));
    assert_eq!(measured(&pairs, &["--column", "1"]), expected);
    let several = table("a,Level,c\n", &values, |at, value| format!("{},{value},7\n", at % 5));
    for column in ["1", "level"] {
        assert_eq!(measured(several.as_bytes(), &["--column", column]), expected);
    }
}

#[test]
fn a_plane_is_read_with_or_without_its_labels() {
    let values = series(400);
    let expected = measured(&as_npy("(20, 20)", values.iter().copied()), &[]);
    let names = (0..20).map(|name| name.to_string()).collect::<Vec<_>>().join(",") + "\n";
    let cell = |text: String, at: usize, mark: char| {
        format!("{text}{}", if at % 20 == 19 { '\n' } else { mark })
    };
    let indexed = |at: usize, value: f64| {
        cell(
            if at.is_multiple_of(20) { format!("{},{value}", at / 20) } else { value.to_string() },
            at,
            ',',
        )
    };
    for text in [
        table("", &values, |at, value| cell(format!("{value:e}"), at, ' ')),
        table("Heights;;\n", &values, |at, value| cell(comma(value), at, ';')),
        table(&names, &values, |at, value| cell(value.to_string(), at, ',')),
        table(&format!(",{names}"), &values, indexed),
    ] {
        assert!(measured(text.as_bytes(), &[]) == expected, "{text:.120}");
    }
}

#[test]
fn a_table_that_is_faulty_or_ambiguous_is_refused_with_the_line_and_the_remedy() {
    let (folder, values) = (Folder::new(), series(600));
    let with_line_500 = |line: &str| {
        table(
            "",
            &values,
            |at, value| if at == 499 { format!("{line}\n") } else { format!("{value:?}\n") },
        )
    };
    let two_or_one = table("", &values, |at, _| format!("{},{}\n", at % 7 + 1, at % 9 + 1));
    for (text, cause) in [
        ("just words\nand more".into(), "no rows of numbers"),
        (
            table("t,v\n", &values, |at, value| format!("{at},{value}%\n")),
            "column 1 (v) holds such as",
        ),
        (
            table(",v\n", &values, |at, value| {
                if at < 99 { format!("{at},{value:?}\n") } else { format!("{at},\n") }
            }),
            "line 101: column 1 has no value",
        ),
        ("time,level\n".into(), "no rows of numbers"),
        (
            table("t,x\n0,n/a\n", &values, |at, value| format!("{},{value:?}\n", at + 1)),
            "line 2: column 1",
        ),
        (with_line_500("n/a"), "line 500: column 0 is \"n/a\""),
        (with_line_500("inf"), "line 500: column 0 is \"inf\""),
        (
            with_line_500("2,5"),
            "line 500: column 0 is \"2,5\", but must be a finite number with a decimal point",
        ),
        (
            table("", &values, |at, value| {
                format!("{value:?}{}\n", if at == 9 { "" } else { ";1.5" })
            }),
            "--column",
        ),
        (table("x,y\n", &values, |_, value| format!("{value:?},1.5\n")), "one of 0 (x), 1 (y)"),
        (two_or_one.clone(), "--decimal comma for one"),
        (
            table("", &values, |at, _| format!("\"1,{:03}\"\n", at % 11)),
            "may start a fraction or group thousands",
        ),
        (format!("{0}{0}1,2\n{0}", "1,2,".repeat(10) + "5\n"), "line 3: column 2 has no value"),
    ] {
        folder.write("a.csv", text);
        folder.refuses(&["spectrum", "a.csv"], cause);
    }
    let as_one =
        as_npy("(600,)", (0..600).map(|at| f64::from(10 * (at % 7 + 1) + at % 9 + 1) / 10.0));
    assert_eq!(measured(two_or_one.as_bytes(), &["--decimal", "comma"]), measured(&as_one, &[]));
}

#[test]
fn blank_rows_among_the_samples_draw_a_warning() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        table(
            "",
            &series(99),
            |at, value| if at == 50 { "\n".into() } else { format!("{value}\n") },
        ),
    );
    assert!(folder.remarks(&["spectrum", "a.csv"]).contains("missing samples (gaps: 1)"));
}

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
fn assert_holds(file: &[u8], shape: &[u64], levels: &[u8], tolerance: f32) {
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
fn any_other_file_is_named_for_what_it_is() {
    let folder = Folder::new();
    for (head, name) in [
        (&b"GIF89a\x01\0"[..], "a GIF picture"),
        (b"RIFF\x20\0\0\0WEBPVP8 ", "a WebP picture"),
        (b"\0\0\0\x18ftypheic", "a HEIC picture"),
        (b"fLaC\0\0", "FLAC sound"),
        (b"ID3\x04\0\0", "MP3 sound"),
        (b"\x89HDF\r\n", "an HDF5 file"),
        (b"PK\x03\x04\x14\0[Content_Types].xml", "an Excel workbook"),
        (b"PK\x03\x04\x14\0arr_0.npy", "a .npz archive"),
        (b"[[1, 2], [3, 4]]", "JSON"),
        (b"\x01\x02\x03\x04", "binary data"),
    ] {
        folder.write("a.png", head);
        folder.refuses(&["spectrum", "a.png"], &format!("it is {name}"));
        folder
            .refuses(&["turbulence", "--input", "a.png", "-o", "b.png"], &format!("it is {name}"));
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
        table("", &series(400), |_, value| format!("{value}\n")).into_bytes(),
    ] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&file).unwrap();
        drop(writer);
        let done = folder.command(&["spectrum", "/dev/stdin"]).stdin(reader).output().unwrap();
        assert_eq!(String::from_utf8(done.stdout).unwrap(), measured(&file, &[]).1);
    }
}

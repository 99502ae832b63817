//! The files that game engines import: RAW, float TIFF and normal maps.

use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult};

use crate::support::Folder;

fn words(line: &str) -> Vec<&str> {
    ["render"].into_iter().chain(line.split(' ')).collect()
}

#[test]
fn a_stretched_file_tells_the_range_that_gives_its_values_back() {
    let (folder, job) = (Folder::new(), "perlin:scale_bias(300,100) --size 33x17 --step 0.1");
    folder.run(&words(&format!("{job} -o a.npy")));
    let values: Vec<f64> = folder.npy::<f32>("a.npy").1.into_iter().map(f64::from).collect();
    let [low, high] = [f64::min, f64::max].map(|end| values.iter().copied().reduce(end).unwrap());
    let range = format!("{low:?},{high:?}");
    for name in ["a.raw", "a.R16", "a.png"] {
        let said = folder.remarks(&words(&format!("{job} -o {name}")));
        assert_eq!(said, format!("note: {name} is stretched to --range {range}\n"));
        assert_eq!(folder.remarks(&words(&format!("{job} -o b{name} --range {range}"))), "");
        assert_eq!(folder.read(name), folder.read(&format!("b{name}")));
    }
    let raw = folder.read("a.raw");
    assert_eq!(raw.len(), 2 * values.len());
    for (&word, value) in raw.as_chunks().0.iter().zip(values) {
        let exact = 65535.0 * (value - low) / (high - low);
        assert!((f64::from(u16::from_le_bytes(word)) - exact).abs() <= 0.500_001);
    }

    folder.run(&words(&format!("{job} -o moving.png --frames 2 --range -7,0.5")));
    for (name, range) in [("a.png", &range[..]), ("moving.png", "-7.0,0.5")] {
        let reader = png::Decoder::new(Cursor::new(folder.read(name))).read_info().unwrap();
        let [text] = &reader.info().uncompressed_latin1_text[..] else { panic!("{name}") };
        assert_eq!([&text.keyword, &text.text], ["Range", range]);
    }
    assert!(folder.remarks(&words("constant(3) --size 2x2 -o a.raw")).contains("every value is 3"));
}

#[test]
fn a_tiff_holds_the_values_with_a_page_for_each_slice_and_frame() {
    let folder = Folder::new();
    for (job, sides, pages) in [
        ("perlin --size 700x400", (700, 400), 1),
        ("perlin --size 9", (9, 1), 1),
        ("simplex:vector3() --size 5x4x3 --frames 2", (5, 4), 6),
    ] {
        folder.run(&words(&format!("{job} -o a.npy")));
        assert_eq!(folder.remarks(&words(&format!("{job} -o a.tif"))), "");
        let mut file = Decoder::new(Cursor::new(folder.read("a.tif"))).unwrap();
        let mut values = Vec::new();
        for page in 1..=pages {
            assert_eq!((file.dimensions().unwrap(), file.more_images()), (sides, page < pages));
            let Ok(DecodingResult::F32(more)) = file.read_image() else { panic!("{job}") };
            values.extend(more);
            if page < pages {
                file.next_image().unwrap();
            }
        }
        assert!(values == folder.npy::<f32>("a.npy").1, "{job}");
    }
    folder.run(&words("coordinate(0) --size 3x1 --step 0.1 --f64 -o a.tiff"));
    let rounded = Decoder::new(Cursor::new(folder.read("a.tiff"))).unwrap().read_image();
    assert!(matches!(rounded, Ok(DecodingResult::F32(values)) if values == [0.0, 0.1, 0.2]));
}

#[test]
fn normals_are_square_to_the_surface_in_either_convention() {
    let folder = Folder::new();
    for (options, step, strength, upward) in [
        ("", 1e-4, 1.0, 1.0),
        (" --green down --strength 3", 1e-4, 3.0, -1.0),
        (" --green OpenGL --frames 1", -1e-4, 1.0, 1.0),
    ] {
        let job = format!("simplex:fbm() --size 1030x3 --origin 0.3,0.7 --step {step} --f64");
        let frames = if options.contains("frames") { " --frames 1" } else { "" };
        folder.run(&words(&format!("{job}{frames} -o heights.npy")));
        folder.run(&words(&format!("{job} --normals{options} -o normals.npy")));
        let [heights, normals] = ["heights.npy", "normals.npy"].map(|it| folder.npy::<f64>(it).1);
        for at in 1031..2059 {
            let rise = |to: usize, from: usize| strength * (heights[to] - heights[from]) / 2e-4;
            let (rightward, up) = (rise(at + 1, at - 1), rise(at - 1030, at + 1030));
            let length = (1.0 + rightward * rightward + up * up).sqrt();
            for (found, exact) in normals[3 * at..].iter().zip([-rightward, -up * upward, 1.0]) {
                assert!((found - exact / length).abs() < 1e-3, "{options} at {at}");
            }
        }
    }
    // This ground falls towards the top of the picture, which it therefore faces.
    folder.run(&words("coordinate(1) --size 1x1 --normals --strength 0.75 -o a.png"));
    assert_eq!(folder.png("a.png").1, [128, 204, 230]);
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let folder = Folder::new();
    for (line, cause) in [
        ("perlin -o a.raw --bits 8", "--bits 8 cannot be met"),
        ("perlin -o a.r16 --palette magma", "--palette cannot be met"),
        ("perlin:add(1e7) --size 99x9 -o a.tif", "cannot hold values from"),
        ("perlin:multiply(1e300) --size 9x9 -o a.tif", "cannot hold values from"),
        ("perlin --size 1x1x100001 -o a.tif", "100001 pages"),
        ("perlin --normals --size 9x9x9 -o a.png", "two axes"),
        ("perlin:curl2() --normals -o a.png", "gives a vector"),
        ("perlin --normals --range 0,1 -o a.png", "--range"),
        ("perlin --green down -o a.png", "--normals"),
        ("constant(0):power(-1) --normals --size 9x9 -o a.png", "must be finite"),
    ] {
        folder.refuses(&words(line), cause);
    }
}

//! Tiled, sparse and rare kinds of TIFF, which the `tiff` crate cannot write.

use std::collections::BTreeMap;

use tiff::tags::Tag;
use weezl::{BitOrder, encode::Encoder};

use crate::inputs::assert_holds;
use crate::samples::{pixels, random_walk};
use crate::support::Folder;

const TILE: usize = 32;
/// The types of a tag's values.
const ASCII: u32 = 2;
const SHORT: u32 = 3;
const LONG: u32 = 4;
const LZW: (Tag, u32) = (Tag::Compression, 5);

/// The tiles of a picture of bytes, padded with zeros.
fn tiles([width, height]: [usize; 2], levels: &[u8]) -> Vec<Vec<u8>> {
    let across = width.div_ceil(TILE);
    let level = |tile: usize, at: usize| {
        let (x, y) = (tile % across * TILE + at % TILE, tile / across * TILE + at / TILE);
        if x < width && y < height { levels[y * width + x] } else { 0 }
    };
    let tile = |tile| (0..TILE * TILE).map(|at| level(tile, at)).collect();
    (0..across * height.div_ceil(TILE)).map(tile).collect()
}

/// It is 8-bit grey unless `tags` say otherwise. A mark for no data has up to three characters.
fn tiled(size: [usize; 2], tiles: &[Vec<u8>], tags: &[(Tag, u32)]) -> Vec<u8> {
    let usual = [
        (Tag::ImageWidth, size[0] as u32),
        (Tag::ImageLength, size[1] as u32),
        (Tag::BitsPerSample, 8),
        (Tag::PhotometricInterpretation, 1),
        (Tag::TileWidth, TILE as u32),
        (Tag::TileLength, TILE as u32),
    ];
    let mut entries: BTreeMap<u16, Vec<u32>> =
        usual.iter().chain(tags).map(|&(tag, value)| (tag.to_u16(), vec![value])).collect();
    let mut file = b"II*\0\0\0\0\0".to_vec();
    for tile in tiles {
        let offset = if tile.is_empty() { 0 } else { file.len() };
        for (tag, value) in [(Tag::TileOffsets, offset), (Tag::TileByteCounts, tile.len())] {
            entries.entry(tag.to_u16()).or_default().push(value as u32);
        }
        file.extend(tile);
    }
    let mut directory = (entries.len() as u16).to_le_bytes().to_vec();
    for (tag, values) in entries {
        let is_text = tag == Tag::GdalNodata.to_u16();
        let (kind, count) = match values.len() {
            _ if is_text => (ASCII, 4),
            1 => (SHORT, 1),
            count => (LONG, count as u32),
        };
        let value = if values.len() == 1 { values[0] } else { file.len() as u32 };
        file.extend(values.into_iter().flat_map(u32::to_le_bytes));
        directory
            .extend([u32::from(tag) | kind << 16, count, value].map(u32::to_le_bytes).concat());
    }
    let start = file.len() as u32;
    file[4..8].copy_from_slice(&start.to_le_bytes());
    [file, directory, vec![0; 4]].concat()
}

fn no_data(mark: &[u8; 4]) -> (Tag, u32) {
    (Tag::GdalNodata, u32::from_le_bytes(*mark))
}

#[test]
fn tiles_of_lzw_are_read_to_their_last_row() {
    let walk = random_walk(48 * 64 + 24);
    let compress =
        |tile: &Vec<u8>| Encoder::with_tiff_size_switch(BitOrder::Msb, 8).encode(tile).unwrap();
    for (shift, width) in (0..24).zip([33, 36, 40, 48].into_iter().cycle()) {
        let mut levels: Vec<u8> =
            walk[shift..][..width * 64].iter().map(|&it| (it + 128) as u8).collect();
        levels[0] = 0;
        let packed: Vec<Vec<u8>> = tiles([width, 64], &levels).iter().map(compress).collect();
        assert_holds(&tiled([width, 64], &packed, &[LZW]), &[64, width as u64], &levels, 0.01);
    }
}

#[test]
fn channels_may_lie_in_separate_padded_tiles() {
    let (size, colour) = ([35, 17], pixels([35, 17], 3));
    let plane = |channel| colour.iter().copied().skip(channel).step_by(3).collect::<Vec<u8>>();
    let planes: Vec<Vec<u8>> = (0..3).flat_map(|channel| tiles(size, &plane(channel))).collect();
    let tags = [
        (Tag::PhotometricInterpretation, 2),
        (Tag::SamplesPerPixel, 3),
        (Tag::PlanarConfiguration, 2),
    ];
    assert_holds(&tiled(size, &planes, &tags), &[17, 35, 3], &colour, 0.01);
}

#[test]
fn a_tile_that_is_left_out_holds_zeros_or_no_data() {
    let (size, mut levels) = ([40, 17], pixels([40, 17], 1));
    let sparse = [tiles(size, &levels).remove(0), Vec::new()];
    levels.chunks_mut(40).for_each(|row| row[TILE..].fill(0));
    assert_holds(&tiled(size, &sparse, &[]), &[17, 40], &levels, 0.01);
    let folder = Folder::new();
    folder.write("a.tif", tiled(size, &sparse, &[no_data(b"255\0")]));
    folder.refuses(&["spectrum", "a.tif"], "no data from column 32 of row 0");
}

#[test]
fn a_pixel_with_no_data_is_refused_by_its_place() {
    let (folder, size, mut levels) = (Folder::new(), [40, 17], pixels([40, 17], 1));
    assert_holds(
        &tiled(size, &tiles(size, &levels), &[no_data(b"247\0")]),
        &[17, 40],
        &levels,
        0.01,
    );
    levels[5 * 40 + 33] = 247;
    let signed = (Tag::SampleFormat, 2);
    for tags in [
        &[no_data(b"247\0")][..],
        &[no_data(b"247\0"), (Tag::PhotometricInterpretation, 0)],
        &[no_data(b"-9\0\0"), signed],
    ] {
        folder.write("a.tif", tiled(size, &tiles(size, &levels), tags));
        folder.refuses(&["spectrum", "a.tif"], "column 33 of row 5 is marked as having no data");
    }
}

#[test]
fn kinds_that_would_be_decoded_wrongly_are_unsupported() {
    let (folder, predictor) = (Folder::new(), (Tag::Predictor, 2));
    let [white_is_zero, rgb] = [0, 2].map(|kind| (Tag::PhotometricInterpretation, kind));
    let deflate = (Tag::Compression, 8);
    for (tags, cause) in [
        (&[(Tag::FillOrder, 2)][..], "its bits are in reverse order"),
        (&[white_is_zero, (Tag::BitsPerSample, 32), (Tag::SampleFormat, 3)], "white is zero"),
        (
            &[rgb, (Tag::SamplesPerPixel, 4), (Tag::ExtraSamples, 0), deflate, predictor],
            "it has a channel beyond",
        ),
        (&[predictor], "it has a predictor without"),
        (&[(Tag::Predictor, 34892), LZW], ""),
        (&[(Tag::Compression, 7)], ""),
    ] {
        folder.write("a.tif", tiled([TILE; 2], &[vec![7; 4 * TILE * TILE]], tags));
        folder.refuses(&["spectrum", "a.tif"], &format!("an unsupported kind of TIFF: {cause}"));
    }
}

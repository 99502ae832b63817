//! No damage to a valid file ends in a panic, a crash or a hang. `OOC_DAMAGE_CASES` tries more.

use png::{BitDepth, ColorType};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use tiff::encoder::colortype::{Gray32Float, RGB8};
use tiff::encoder::{Compression, DeflateLevel};

use crate::samples::{encode, jpeg, npy, pixels, png, random_walk, tiff, wav, with_chunks};
use crate::support::Folder;

const SPECTRUM: &[&str] = &["spectrum", "in"];
const TURBULENCE: &[&str] = &["turbulence", "2,1,3,1", "--input", "in", "-o", "a.npy"];

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let mut below = |limit: usize| rng.next_u32() as usize % limit.max(1);
    for _ in 0..=below(3) {
        // Headers lie at one end or the other.
        let (length, near) = (bytes.len(), below(bytes.len().min(200)));
        let Some(last) = length.checked_sub(1) else { return };
        let at = [near, last - near, below(length)][below(3)];
        match below(7) {
            0 => bytes[at] ^= 1 << below(8),
            1 => bytes[at] = below(256) as u8,
            2 => bytes[at] = [0, 1, 0x7f, 0x80, 0xff, b',', b'"', b'\n'][below(8)],
            3 => bytes[at..length.min(at + 4)].fill([0, 0xff][below(2)]),
            4 => bytes.insert(at, below(256) as u8),
            5 => drop(bytes.drain(at..length.min(at + 1 + below(8)))),
            _ => bytes.truncate(at),
        }
    }
}

fn survives(
    args: &[&str],
    files: &[Vec<u8>],
    mut damaged: impl FnMut(&[u8], &mut ChaCha8Rng) -> Vec<u8>,
) {
    let cases = std::env::var("OOC_DAMAGE_CASES").map_or(40, |count| count.parse().unwrap());
    let (folder, mut refusals) = (Folder::new(), 0);
    for (index, file) in files.iter().enumerate() {
        folder.write("in", file);
        folder.run(args);
        for seed in 0..cases {
            folder.write("in", damaged(file, &mut ChaCha8Rng::seed_from_u64(seed)));
            let done = folder.command(args).output().unwrap();
            let (code, message) = (done.status.code(), String::from_utf8_lossy(&done.stderr));
            let is_refusal = code == Some(1) && message.lines().any(|it| it.starts_with("error: "));
            let is_calm = (code == Some(0) || is_refusal) && !message.contains("panicked");
            assert!(is_calm, "file {index}, seed {seed}: {}: {message}", done.status);
            refusals += usize::from(is_refusal);
        }
    }
    assert!(refusals > 0 && folder.names().iter().all(|name| !name.ends_with(".part")));
}

fn anywhere(file: &[u8], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = file.to_vec();
    damage(&mut bytes, rng);
    bytes
}

#[test]
fn arrays_tables_and_sounds() {
    let walk = random_walk(256);
    let rows: String =
        walk.iter().enumerate().map(|(at, it)| format!("{at};\"{it},5\"\r\n")).collect();
    let files = [
        npy("<i2", "False", "(16, 16)", &encode(&walk, i16::to_le_bytes)),
        format!("t;x\r\n{rows}").into_bytes(),
        format!("\u{feff}{rows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        wav(&walk, 1, 16),
        wav(&walk, 2, 24),
        wav(&walk, 1, 32),
    ];
    survives(SPECTRUM, &files, anywhere);
}

#[test]
fn pngs() {
    let files = [
        png([16, 4], ColorType::Indexed, BitDepth::Two, Some(&pixels([4, 4], 1))),
        png([8, 8], ColorType::Rgba, BitDepth::Sixteen, Some(&pixels([8, 8], 8))),
    ];
    survives(TURBULENCE, &files, anywhere);
    survives(TURBULENCE, &files, |file, rng| {
        with_chunks(file, |_, data| {
            if rng.next_u32() % 3 == 0 {
                damage(data, rng)
            }
        })
    });
}

#[test]
fn jpegs_and_tiffs() {
    let (grey, colour) = (pixels([20, 12], 1), pixels([20, 12], 3));
    let floats: Vec<f32> = grey.iter().map(|&level| level.into()).collect();
    let files = [
        jpeg([20, 12], &grey, false, 6),
        jpeg([20, 12], &colour, true, 1),
        tiff::<RGB8>([20, 12], &colour, Compression::Lzw),
        tiff::<Gray32Float>([20, 12], &floats, Compression::Deflate(DeflateLevel::Fast)),
    ];
    survives(TURBULENCE, &files, anywhere);
}

#[test]
fn scripts() {
    let script =
        "local ctx = ooc.create{base_seed = 1} -- “é”\nlocal f = ooc.add_field(ctx, {4, 6})
        ooc.add_stimulus_operator(ctx, f, {type = 'stimulus_fbm', amplitude = 2}) return ctx";
    let files = [script.into(), script.encode_utf16().flat_map(u16::to_le_bytes).collect()];
    survives(&["run", "in", "-o", "a.npy"], &files, anywhere);
}

#[test]
fn a_palette_of_no_whole_number_of_colours_is_named() {
    let (folder, whole) =
        (Folder::new(), png([4, 1], ColorType::Indexed, BitDepth::Eight, Some(&[0; 4])));
    folder.write(
        "in",
        with_chunks(&whole, |kind, data| {
            if kind == b"PLTE" {
                data.truncate(5)
            }
        }),
    );
    folder.refuses(TURBULENCE, "its palette has 5 bytes");
    folder.refuses(SPECTRUM, "its palette has 5 bytes");
}

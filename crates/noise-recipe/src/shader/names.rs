//! The names that a shader's function may have.
//!
//! It may have that of an argument or a local, such as `p` or `v1`: those only hide it where it is not called.

use alloc::format;
use alloc::string::String;

/// What each language reserves or defines. A function of that name would be refused, or hide one that is needed.
const WORDS: [&str; 2] = [include_str!("names/wgsl.txt"), include_str!("names/glsl.txt")];
const HLSL_WORDS: &str = include_str!("names/hlsl.txt");
/// GLSL and WebGL keep these for themselves.
const PREFIXES: [&str; 3] = ["gl_", "GL_", "webgl_"];
/// The names in GLSL's extensions end with their vendor.
const VENDORS: [&str; 6] = ["AMD", "ARB", "EXT", "KHR", "NV", "OES"];

pub(super) fn check(name: &str) -> Result<(), &'static str> {
    let is_plain = name.len() <= 64
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .split('_')
            .all(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    match name {
        _ if !is_plain => {
            Err("it must be a letter and then up to 63 letters, digits and single underscores")
        }
        _ if name.ends_with("_gradient") => Err("that could be another shader's gradient"),
        _ if is_taken(name) => Err("WGSL or GLSL has that name already"),
        _ if PREFIXES.iter().any(|prefix| is_prefixed(name, prefix)) => {
            Err("GLSL reserves the names that begin so")
        }
        _ => Ok(()),
    }
}

pub(super) fn is_in_hlsl(name: &str) -> bool {
    // With Unity's `fixed` and `real`.
    const SCALARS: &str = "bool int uint dword half float double fixed real min10float min16float min12int \
        min16int min16uint int16_t int32_t int64_t uint16_t uint32_t uint64_t float16_t float32_t float64_t";
    const FAMILIES: [&str; 8] = [
        "RasterizerOrdered",
        "WaveActive",
        "WaveGet",
        "WaveIs",
        "WaveMatch",
        "WaveMulti",
        "WavePrefix",
        "WaveRead",
    ];
    let is_shape = |rest: &str| {
        matches!(rest.as_bytes(), [] | [b'1'..=b'4'] | [b'1'..=b'4', b'x', b'1'..=b'4'])
    };
    is_listed(name, &[HLSL_WORDS])
        || SCALARS.split(' ').any(|scalar| name.strip_prefix(scalar).is_some_and(is_shape))
        || FAMILIES.iter().any(|family| name.starts_with(family))
}

/// A parameter's name in its structure, the same in every language. No parameter's own ends in an underscore.
pub(super) fn member(name: &str) -> String {
    match name {
        _ if PREFIXES.iter().any(|prefix| name.starts_with(prefix)) => format!("u{name}_"),
        _ if is_taken(name) || is_in_hlsl(name) => format!("{name}_"),
        _ => name.into(),
    }
}

fn is_taken(name: &str) -> bool {
    is_listed(name, &WORDS) || is_in_a_family(name) || is_of_an_extension(name)
}

/// The gradient's name counts too, which for `gl` is `gl_gradient`.
fn is_prefixed(name: &str, prefix: &str) -> bool {
    name.starts_with(prefix) || prefix.strip_suffix('_') == Some(name)
}

fn is_listed(name: &str, lists: &[&str]) -> bool {
    let lines = lists.iter().flat_map(|list| list.lines()).filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).any(|word| word == name)
}

/// Such as `subgroupAdd` or `debugPrintfEXT`, but not `ENV` or `my_EXT`.
fn is_of_an_extension(name: &str) -> bool {
    let mut stems = VENDORS.iter().filter_map(|vendor| name.strip_suffix(vendor));
    stems.any(|stem| stem.ends_with(char::is_lowercase) && stem.contains(char::is_uppercase))
        || name.strip_prefix("subgroup").is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

/// Such as `u16vec3`, `isampler2DArray` or `texture2DLod`: the kind of number, a stem, and a shape.
fn is_in_a_family(name: &str) -> bool {
    const SIZES: &[&str] = &["2", "3", "4"];
    const SHAPES: &[&str] = &["1D", "2D", "3D", "Cube", "Buffer", "External"];
    const FAMILIES: [(&str, &[&str]); 7] = [
        ("vec", SIZES),
        ("mat", SIZES),
        ("image", SHAPES),
        ("sampler", SHAPES),
        ("shadow", SHAPES),
        ("texture", SHAPES),
        ("subpass", &["Input"]),
    ];
    let is_number_kind = |letter| "bdfhiu123468".contains(letter);
    FAMILIES.iter().any(|(stem, endings)| {
        name.split_once(stem).is_some_and(|(kind, rest)| {
            kind.chars().all(is_number_kind) && endings.iter().any(|it| rest.starts_with(it))
        })
    })
}

//! The names that a shader's function may have.

/// The keywords of WGSL and GLSL, and those of their reserved words and functions that a noise might be named.
const TAKEN: &str = "abs active alias array atomic attribute bitcast bool break buffer case cast centroid clamp class \
    coherent common const continue continuing cos cross default diagnostic discard distance do dot double else enable \
    enum exp export extern external f16 f32 false filter final fixed flat float floor fn for fract goto half highp i32 if \
    in inline inout input int interface invariant layout length let log long loop lowp macro main match max mediump meta \
    min mix mod module move namespace new noise1 noise2 noise3 noise4 normalize null of out output override partition \
    pass patch pow precise precision ptr public ref requires resource restrict return round roundEven sample sampler \
    select self set shared short sign sin smooth smoothstep sqrt static step struct super switch tan target template \
    texture this true type u32 uint uintBitsToFloat floatBitsToUint uniform union unsigned use using var varying void \
    volatile where while with";

pub(super) fn check(name: &str) -> Result<(), &'static str> {
    let is_plain = name.len() <= 64
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .split('_')
            .all(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    let is_type = ["vec", "mat"].iter().any(|stem| {
        let rest = name.trim_start_matches(['i', 'u', 'b', 'd']).strip_prefix(stem);
        rest.is_some_and(|rest| rest.starts_with(['2', '3', '4']))
    });
    match name {
        _ if !is_plain => {
            Err("it must be a letter and then up to 63 letters, digits and single underscores")
        }
        _ if name.ends_with("_gradient") => Err("that could be another shader's gradient"),
        _ if is_type || name.starts_with("gl_") || TAKEN.split(' ').any(|taken| taken == name) => {
            Err("WGSL or GLSL has that name already")
        }
        _ => Ok(()),
    }
}

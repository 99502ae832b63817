//! The links whose value at a point follows from those of their noises there, and that need no code here.
//!
//! A row gives a link its name, its settings and its building, and so puts it in recipes, `ooc`, the explorer and
//! shaders. It reads as a call of the library's method, with an example of each setting. Those in brackets are
//! optional, and are the names of setters.

use super::{Kind, Link, Signature, entry, setting};

/// Gives the rows to another macro.
macro_rules! with_pointwise_links {
    ($then:ident) => {
        $then! {
            ScaleBias: scale_bias(scale: Number = "2", bias: Number = "0");
            Clamp: clamp(min: Number = "-0.5", max: Number = "0.5");
            Abs: abs();
            Unipolar: unipolar();
            Bipolar: bipolar();
            Posterise: posterise(levels: Count = "5");
            Curve: curve(points: Points = "[[-1, -1], [0, -0.5], [1, 1]]");
            PingPong: ping_pong(crossings: Number = "3");
            Add: add(other: Noise = r#""simplex""#);
            Multiply: multiply(other: Noise = r#""simplex""#);
            Subtract: subtract(other: Noise = r#""simplex""#);
            Divide: divide(other: Noise = "2");
            Power: power(exponent: Noise = "2");
            Min: min(other: Noise = r#""simplex""#);
            Max: max(other: Noise = r#""simplex""#);
            SmoothMin: smooth_min(other: Noise = r#""simplex""#, width: Number = "0.3");
            SmoothMax: smooth_max(other: Noise = r#""simplex""#, width: Number = "0.3");
            Blend: blend(other: Noise = r#""simplex""#, share: Number = "0.5");
            Select: select(other: Noise = r#""simplex""#, mask: Noise = r#""value""#, threshold: Number = "0")
                [falloff: Number = "0"];
        }
    };
}
pub(crate) use with_pointwise_links;

macro_rules! signatures {
    ($(
        $link:ident: $method:ident($($name:ident: $kind:ident = $example:literal),*)
            $([$($setter:ident: $setter_kind:ident = $default:literal),*])?;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pointwise {
            $($link),*
        }

        pub(super) const POINTWISE: &[Signature] = &[$(entry(
            stringify!($method),
            Link::Pointwise(Pointwise::$link),
            &[$(setting(stringify!($name), Kind::$kind, $example)),*],
            &[$($(setting(stringify!($setter), Kind::$setter_kind, $default)),*)?],
        )),*];
    };
}
with_pointwise_links!(signatures);

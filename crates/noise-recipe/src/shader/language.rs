//! How each language spells the same things.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use noise_math::recording::{Primitive, Type};

use super::text::PREFIX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    Wgsl,
    Glsl,
    Hlsl,
}

impl Language {
    /// The others are like C.
    fn either<V>(self, wgsl: V, others: V) -> V {
        if self == Self::Wgsl { wgsl } else { others }
    }

    fn each<V>(self, wgsl: V, glsl: V, hlsl: V) -> V {
        self.either(wgsl, if self == Self::Glsl { glsl } else { hlsl })
    }

    pub(super) fn scalar(self, kind: Type) -> &'static str {
        match kind {
            Type::Float => self.either("f32", "float"),
            Type::Word => self.either("u32", "uint"),
            Type::Truth => "bool",
        }
    }

    /// The type of so many scalars, which but for a [structure](Self::packs) is also its constructor.
    pub(super) fn several(self, kind: Type, count: usize) -> String {
        let (scalar, letter) = (self.scalar(kind), if kind == Type::Word { "u" } else { "" });
        match count {
            1 => scalar.into(),
            2..=4 => self.each(
                format!("vec{count}<{scalar}>"),
                format!("{letter}vec{count}"),
                format!("{scalar}{count}"),
            ),
            _ => self.each(
                format!("array<{scalar}, {count}>"),
                format!("{scalar}[{count}]"),
                format!("{PREFIX}{scalar}{count}"),
            ),
        }
    }

    /// Whether so many results need a structure, since a function in HLSL cannot return an array.
    pub(super) fn packs(self, count: usize) -> bool {
        self == Self::Hlsl && count > 4
    }

    pub(super) fn structure(self, name: &str, members: &str) -> String {
        format!("struct {name} {{\n{members}}}{}\n", self.either("", ";"))
    }

    pub(super) fn member(self, name: &str, kind: &str) -> String {
        self.typed(name, kind) + self.either(",", ";")
    }

    /// GLSL ES would otherwise give a fragment shader's integers as few as 16 bits, and an engine may include a file twice.
    pub(super) fn framed(self, body: &str, prefix: &str) -> String {
        self.each(
            body.into(),
            format!("#ifdef GL_ES\nprecision highp float;\nprecision highp int;\n#endif\n\n{body}"),
            format!("#ifndef {prefix}included\n#define {prefix}included\n\n{body}\n#endif\n"),
        )
    }

    pub(super) fn typed(self, name: &str, kind: &str) -> String {
        self.either(format!("{name}: {kind}"), format!("{kind} {name}"))
    }

    pub(super) fn heading(self, name: &str, arguments: &str, result: &str) -> String {
        self.either(
            format!("fn {name}({arguments}) -> {result} {{"),
            format!("{result} {name}({arguments}) {{"),
        )
    }

    pub(super) fn declaration(
        self,
        name: &str,
        kind: &str,
        value: &str,
        is_variable: bool,
    ) -> String {
        let keyword = if is_variable { "var" } else { "let" };
        self.either(
            format!("{keyword} {name} = {value};"),
            format!("{} = {value};", self.typed(name, kind)),
        )
    }

    pub(super) fn repetition(self, index: &str, count: &str) -> String {
        format!(
            "{} {index} = 0u; {index} < {count}; {index}++) {{",
            self.each("for (var", "for (uint", "[loop] for (uint")
        )
    }

    pub(super) fn table(self, name: &str, words: &str) -> String {
        self.each(
            format!("const {name} = array<u32, 32>({words});"),
            format!("const uint {name}[32] = uint[32]({words});"),
            format!("static const uint {name}[32] = {{{words}}};"),
        )
    }

    /// WGSL cannot write an infinity. A program with a NaN has been refused.
    pub(super) fn constant(self, bits: u32, kind: Type) -> String {
        let value = f32::from_bits(bits);
        match kind {
            Type::Truth => format!("{}", bits == 1),
            Type::Word if bits < 4096 => format!("{bits}u"),
            Type::Word => format!("{bits:#x}u"),
            Type::Float => {
                // A GPU need not keep the sign of a zero either.
                let value = value.clamp(-3e38, 3e38) + 0.0;
                let text = format!("{value:?}{}", self.each("f", "", "f"));
                if value.is_sign_negative() { format!("({text})") } else { text }
            }
        }
    }

    /// `kind` is that of the result. An operator's form has its own brackets.
    pub(super) fn apply(self, primitive: Primitive, kind: Type, operands: &[String]) -> String {
        use Primitive::*;
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        let infix = |operator: &str| format!("({first} {operator} {last})");
        let call = |name: &str| {
            format!("{name}({})", operands.iter().map(|it| bare(it)).collect::<Vec<_>>().join(", "))
        };
        match primitive {
            Add => infix("+"),
            Sub => infix("-"),
            Mul => infix("*"),
            Div => infix("/"),
            Lt => infix("<"),
            Le => infix("<="),
            Eq => infix("=="),
            Xor => infix("^"),
            Shl => infix("<<"),
            Shr => infix(">>"),
            And => infix(if kind == Type::Truth { self.either("&", "&&") } else { "&" }),
            Or => infix(if kind == Type::Truth { self.either("|", "||") } else { "|" }),
            Neg => format!("(-{first})"),
            Not => format!("(!{first})"),
            Lesser => call("min"),
            Greater => call("max"),
            Abs => call("abs"),
            Sqrt => call("sqrt"),
            Round => call(self.each("round", "roundEven", "round")),
            ToBits => call(self.each("bitcast<u32>", "floatBitsToUint", "asuint")),
            FromBits => call(self.each("bitcast<f32>", "uintBitsToFloat", "asfloat")),
            Signed => call(self.each("f32(bitcast<i32>", "float(int", "float(asint")) + ")",
            // The condition keeps its brackets, since WGSL could take a `<` in it for the start of a template.
            Select => self.either(
                format!("select({}, {}, {first})", bare(last), bare(&operands[1])),
                format!("({first} ? {} : {last})", operands[1]),
            ),
        }
    }
}

/// An expression without its outer brackets. One that begins with a bracket ends with its partner.
pub(super) fn bare(expression: &str) -> &str {
    expression.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(expression)
}

//! How each language spells the same things.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use noise_math::recording::{Primitive, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    Wgsl,
    Glsl,
}

impl Language {
    fn either<V>(self, wgsl: V, glsl: V) -> V {
        if self == Self::Wgsl { wgsl } else { glsl }
    }

    pub(super) fn scalar(self, kind: Type) -> &'static str {
        match kind {
            Type::Float => self.either("f32", "float"),
            Type::Word => self.either("u32", "uint"),
            Type::Truth => "bool",
        }
    }

    /// The type of so many floats, which is also its constructor.
    pub(super) fn floats(self, count: usize) -> String {
        match count {
            1 => self.scalar(Type::Float).into(),
            2..=4 => format!("vec{count}{}", self.either("<f32>", "")),
            _ => self.either(format!("array<f32, {count}>"), format!("float[{count}]")),
        }
    }

    /// GLSL ES would otherwise give a fragment shader's integers as few as 16 bits.
    pub(super) fn preamble(self) -> &'static str {
        self.either("", "#ifdef GL_ES\nprecision highp float;\nprecision highp int;\n#endif\n\n")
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
            "for ({} {index} = 0u; {index} < {count}; {index}++) {{",
            self.either("var", "uint")
        )
    }

    /// A variable, since some compilers copy a constant array each time that it is indexed.
    pub(super) fn table(self, name: &str, words: &str) -> String {
        self.either(
            format!("var<private> {name} = array<u32, 32>({words});"),
            format!("uint {name}[32] = uint[32]({words});"),
        )
    }

    /// Neither language can write an infinity or a NaN.
    pub(super) fn constant(self, bits: u32, kind: Type) -> String {
        let value = f32::from_bits(bits);
        match kind {
            Type::Truth => format!("{}", bits == 1),
            Type::Word if bits < 4096 => format!("{bits}u"),
            Type::Word => format!("{bits:#x}u"),
            Type::Float => {
                let value = if value.is_nan() { 0.0 } else { value.clamp(-3e38, 3e38) };
                let text = format!("{value:?}{}", self.either("f", ""));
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
            Round => call(self.either("round", "roundEven")),
            ToBits => call(self.either("bitcast<u32>", "floatBitsToUint")),
            FromBits => call(self.either("bitcast<f32>", "uintBitsToFloat")),
            Signed => call(self.either("f32(bitcast<i32>", "float(int")) + ")",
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

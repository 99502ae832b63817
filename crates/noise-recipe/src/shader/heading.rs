//! A shader's whole text: what it says of itself, the type of its parameters, and its functions.

use alloc::format;
use alloc::string::String;

use super::language::Language;
use super::text::{self, PREFIX};
use super::uniforms::Uniforms;
use super::{Shader, names};
use noise_math::recording::Type;

pub(super) fn write(shader: &Shader, language: Language) -> String {
    let Shader { job, uniforms, program, name, .. } = shader;
    let body =
        parameters(uniforms, language, name) + &text::functions(program, language, name, uniforms);
    let seed = if uniforms.has_seed { 0 } else { job.seed };
    let hash =
        body.bytes().fold(seed, |hash, byte| noise_math::derive_seed(hash ^ u64::from(byte), 0));
    let prefix = format!("ooc_{:012x}_", hash >> 16);
    remarks(shader) + "\n" + &language.framed(&body.replace(PREFIX, &prefix), &prefix)
}

fn remarks(Shader { job, uniforms, name, .. }: &Shader) -> String {
    let (with_seed, seed) = match uniforms.has_seed {
        true => (String::new(), ", seed"),
        false => (format!(", with seed {}", job.seed), ""),
    };
    let parameters = if uniforms.parameters.is_empty() { "" } else { ", parameters" };
    let mut text = format!(
        "// Made by ooc-noise from a recipe{with_seed}. Call {name}(p{seed}{parameters}).\n"
    );
    if uniforms.has_seed {
        text +=
            "// Pass the seed from a uniform: its low 32 bits in x, and its high 32 bits in y.\n";
    }
    for (parameter, reason) in &uniforms.fixed {
        text += &format!(
            "// {} is fixed at {}, since {reason}.\n",
            parameter.name(),
            parameter.value()
        );
    }
    text
}

fn parameters(uniforms: &Uniforms, language: Language, name: &str) -> String {
    if uniforms.parameters.is_empty() {
        return String::new();
    }
    let members = uniforms.parameters.iter().map(|uniform| {
        let parameter = &uniform.parameter;
        let range = parameter.range().map(|[min, max]| format!(", from {min:?} to {max:?}"));
        let member =
            language.member(&names::member(parameter.name()), language.scalar(Type::Float));
        format!("    {member} // {:?}{}\n", parameter.value(), range.unwrap_or_default())
    });
    let structure = language.structure(&format!("{name}_parameters"), &members.collect::<String>());
    format!("// Pass these from a uniform. Beside each is its value in the recipe.\n{structure}\n")
}

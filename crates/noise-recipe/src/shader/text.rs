//! From a recorded program to its text.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use noise_math::recording::{Function, Op, Primitive, Program, Type};

use super::language::{Language, bare};
use super::names;
use super::uniforms::Uniforms;

const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// An expression that is used once is written where it is used, up to this many characters.
const LONGEST_INLINE: usize = 56;
/// Stands for the helpers' prefix, until the rest of the text gives its hash.
pub(super) const PREFIX: char = '\0';

/// The main functions, after all that they use.
pub(super) fn functions(
    program: &Program,
    language: Language,
    name: &str,
    uniforms: &Uniforms,
) -> String {
    let (helpers, tables, structures) = Default::default();
    let mut writer = Writer { program, language, name, uniforms, helpers, tables, structures };
    let names = [name.into(), format!("{name}_gradient")];
    let mains: Vec<String> = program
        .mains
        .iter()
        .zip(&names)
        .map(|(main, name)| writer.function(main, name, true))
        .collect();
    let table = |(place, &index): (usize, &usize)| {
        let words = program.tables[index].map(|word| language.constant(word, Type::Word));
        let rows: Vec<String> =
            words.chunks(8).map(|row| format!("\n    {}", row.join(", "))).collect();
        language.table(&format!("{PREFIX}t{place}"), &rows.join(",")) + "\n"
    };
    let tables: Vec<String> = writer.tables.iter().enumerate().map(table).collect();
    let helpers = writer.helpers.into_iter().map(|(_, text)| text).collect();
    [writer.structures, tables, helpers, mains].concat().join("\n")
}

fn place_of<V: PartialEq>(item: V, list: &mut Vec<V>) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

struct Writer<'a> {
    program: &'a Program,
    language: Language,
    name: &'a str,
    uniforms: &'a Uniforms,
    /// The index and the text of those that have been used, each after those that it calls.
    helpers: Vec<(usize, String)>,
    tables: Vec<usize>,
    structures: Vec<String>,
}

impl Writer<'_> {
    /// The name of a helper, which is written when it is first used.
    fn helper(&mut self, index: usize) -> String {
        if let Some(place) = self.helpers.iter().position(|(known, _)| *known == index) {
            return format!("{PREFIX}f{place}");
        }
        let function = &self.program.functions[index];
        for (op, _) in &function.steps {
            if let &Op::Call(inner, _) = op {
                self.helper(inner);
            }
        }
        let name = format!("{PREFIX}f{}", self.helpers.len());
        let text = self.function(function, &name, false);
        self.helpers.push((index, text));
        name
    }

    /// The name and the type of each uniform that a function takes. A main function takes all.
    fn uniforms_of(&self, function: &Function, is_main: bool) -> Vec<(&'static str, String)> {
        let (mut seed, mut parameters) = (None, None);
        if self.uniforms.has_seed
            && (is_main || self.reads(function, |op| matches!(op, Op::Seed(_))))
        {
            seed = Some(("seed", self.language.several(Type::Word, 2)));
        }
        let reads_parameters = || self.reads(function, |op| matches!(op, Op::Parameter(_)));
        if !self.uniforms.parameters.is_empty() && (is_main || reads_parameters()) {
            parameters = Some(("parameters", format!("{}_parameters", self.name)));
        }
        seed.into_iter().chain(parameters).collect()
    }

    fn reads(&self, function: &Function, is_wanted: fn(&Op) -> bool) -> bool {
        function.steps.iter().any(|(op, _)| match *op {
            Op::Call(index, _) => self.reads(&self.program.functions[index], is_wanted),
            _ => is_wanted(op),
        })
    }

    fn result_type(&self, function: &Function) -> String {
        self.language.several(function.kind(), function.results.len())
    }

    /// A main function takes its arguments as one point.
    fn function(&mut self, function: &Function, name: &str, is_main: bool) -> String {
        let (language, count) = (self.language, function.arguments.len());
        let argument = |index: usize| match is_main {
            true if count == 1 => "p".into(),
            true => format!("p.{}", AXES[index]),
            false => format!("a{index}"),
        };
        let typed = |(index, &kind): (usize, &Type)| {
            language.typed(&argument(index), language.scalar(kind))
        };
        let mut arguments: Vec<String> = match is_main {
            true => vec![language.typed("p", &language.several(Type::Float, count))],
            false => function.arguments.iter().enumerate().map(typed).collect(),
        };
        let uniforms = self.uniforms_of(function, is_main);
        arguments.extend(uniforms.iter().map(|(name, kind)| language.typed(name, kind)));
        let (arguments, result) = (arguments.join(", "), self.result_type(function));
        let mut text = language.heading(name, &arguments, &result) + "\n";

        let (mut spelled, mut depth, mut locals): (Vec<String>, usize, usize) = (Vec::new(), 1, 0);
        for ((op, kind), may_inline) in function.steps.iter().zip(inlinable(function)) {
            let (local, mut kind_name) =
                (format!("v{locals}"), String::from(language.scalar(*kind)));
            let all = |ids: &[usize]| ids.iter().map(|&id| spelled[id].clone()).collect::<Vec<_>>();
            let value = match *op {
                Op::Constant(bits) => language.constant(bits, *kind),
                // It may be the bits of an infinity, which WGSL refuses in a constant.
                Op::Apply(Primitive::FromBits, ref word)
                    if let Op::Constant(bits) = function.steps[word[0]].0 =>
                {
                    language.constant(bits, *kind)
                }
                Op::Argument(index) => argument(index),
                Op::Seed(half) => format!("seed.{}", AXES[half]),
                Op::Parameter(index) => {
                    format!(
                        "parameters.{}",
                        names::member(self.uniforms.parameters[index].parameter.name())
                    )
                }
                Op::Apply(primitive, ref operands) => {
                    language.apply(primitive, *kind, &all(operands))
                }
                Op::LookUp(table, place) => format!(
                    "{PREFIX}t{}[{}]",
                    place_of(table, &mut self.tables),
                    bare(&spelled[place])
                ),
                Op::Call(index, ref given) => {
                    let called = &self.program.functions[index];
                    kind_name = self.result_type(called);
                    let mut given: Vec<&str> = given.iter().map(|&id| bare(&spelled[id])).collect();
                    given.extend(self.uniforms_of(called, false).into_iter().map(|(name, _)| name));
                    format!("{}({})", self.helper(index), given.join(", "))
                }
                Op::Result(call, place) => match function.steps[call].0 {
                    Op::Call(index, _)
                        if language.packs(self.program.functions[index].results.len()) =>
                    {
                        format!("{}.r{place}", spelled[call])
                    }
                    _ => format!("{}[{place}]", spelled[call]),
                },
                Op::Variable(id) | Op::Read(id) => spelled[id].clone(),
                Op::Write(variable, value) => {
                    format!("{} = {};", spelled[variable], bare(&spelled[value]))
                }
                Op::Loop(count) => language.repetition(&local, &spelled[count]),
                Op::End => "}".into(),
            };
            let line = match op {
                Op::Constant(_)
                | Op::Argument(_)
                | Op::Seed(_)
                | Op::Parameter(_)
                | Op::Result(..) => None,
                Op::Apply(..) | Op::LookUp(..) if may_inline && value.len() <= LONGEST_INLINE => {
                    None
                }
                Op::Write(..) | Op::Loop(_) | Op::End => Some(value.clone()),
                _ => Some(language.declaration(
                    &local,
                    &kind_name,
                    bare(&value),
                    matches!(op, Op::Variable(_)),
                )),
            };
            depth -= usize::from(*op == Op::End);
            if let Some(line) = &line {
                text += &format!("{}{line}\n", "    ".repeat(depth));
                locals += 1;
            }
            depth += usize::from(matches!(op, Op::Loop(_)));
            spelled.push(if line.is_some() { local } else { value });
        }
        let results: Vec<&str> = function.results.iter().map(|&id| bare(&spelled[id])).collect();
        match results[..] {
            [only] => format!("{text}    return {only};\n}}\n"),
            _ if language.packs(results.len()) => {
                let member = |place| {
                    format!(
                        "    {}\n",
                        language.member(&format!("r{place}"), language.scalar(function.kind()))
                    )
                };
                let members: String = (0..results.len()).map(member).collect();
                place_of(language.structure(&result, &members), &mut self.structures);
                format!(
                    "{text}    {result} results = {{{}}};\n    return results;\n}}\n",
                    results.join(", ")
                )
            }
            _ => format!("{text}    return {result}({});\n}}\n", results.join(", ")),
        }
    }
}

/// Whether each step is used once, with no loop beginning or ending before that.
fn inlinable(function: &Function) -> Vec<bool> {
    let (mut uses, mut blocks, mut block) = (vec![0; function.steps.len()], Vec::new(), 0);
    for (op, _) in &function.steps {
        block += usize::from(matches!(op, Op::Loop(_) | Op::End));
        blocks.push(block);
        op.clone().each_operand(|&mut id| uses[id] += if blocks[id] == block { 1 } else { 2 });
    }
    function.results.iter().for_each(|&id| uses[id] += 1);
    uses.into_iter().map(|count| count == 1).collect()
}

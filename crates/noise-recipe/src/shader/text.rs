//! From a recorded program to its text.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use noise_math::recording::{Function, Op, Primitive, Program, Type};

use super::language::{Language, bare};

/// An expression that is used once is written where it is used, up to this many characters.
const LONGEST_INLINE: usize = 56;
/// Stands for the helpers' prefix, until the rest of the text gives its hash.
const PREFIX: char = '\0';

pub(super) fn write(program: &Program, language: Language, name: &str, seed: u64) -> String {
    let mut writer = Writer { program, language, functions: Vec::new(), tables: Vec::new() };
    let names = [name.into(), format!("{name}_gradient")];
    let mains: Vec<String> = program
        .mains
        .iter()
        .zip(&names)
        .map(|(main, name)| writer.function(main, name, true))
        .collect();
    let called = writer.functions.clone().into_iter().enumerate();
    let helper = |(place, index): (usize, usize)| {
        writer.function(&program.functions[index], &format!("{PREFIX}f{place}"), false)
    };
    let helpers: Vec<String> = called.map(helper).collect();
    let table = |(place, &index): (usize, &usize)| {
        let words = program.tables[index].map(|word| language.constant(word, Type::Word));
        let rows: Vec<String> =
            words.chunks(8).map(|row| format!("\n    {}", row.join(", "))).collect();
        language.table(&format!("{PREFIX}t{place}"), &rows.join(",")) + "\n"
    };
    let tables: Vec<String> = writer.tables.iter().enumerate().map(table).collect();

    let body = [tables, helpers, mains].concat().join("\n");
    let hash =
        body.bytes().fold(seed, |hash, byte| noise_math::derive_seed(hash ^ u64::from(byte), 0));
    let body = body.replace(PREFIX, &format!("ooc_{:012x}_", hash >> 16));
    let preamble = language.preamble();
    format!(
        "// Made by ooc-noise from a recipe, with seed {seed}. Call {name}(p).\n\n{preamble}{body}"
    )
}

fn place_of(index: usize, list: &mut Vec<usize>) -> usize {
    list.iter().position(|&known| known == index).unwrap_or_else(|| {
        list.push(index);
        list.len() - 1
    })
}

struct Writer<'a> {
    program: &'a Program,
    language: Language,
    /// Those that have been used, in the order of their names.
    functions: Vec<usize>,
    tables: Vec<usize>,
}

impl Writer<'_> {
    /// A main function takes its arguments as one point.
    fn function(&mut self, function: &Function, name: &str, is_main: bool) -> String {
        let (language, count) = (self.language, function.arguments.len());
        let argument = |index: usize| match is_main {
            true if count == 1 => "p".into(),
            true => format!("p.{}", ["x", "y", "z", "w"][index]),
            false => format!("a{index}"),
        };
        let typed = |(index, &kind): (usize, &Type)| {
            language.typed(&argument(index), language.scalar(kind))
        };
        let arguments = match is_main {
            true => language.typed("p", &language.floats(count)),
            false => {
                function.arguments.iter().enumerate().map(typed).collect::<Vec<_>>().join(", ")
            }
        };
        let result = language.floats(function.results.len());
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
                Op::Apply(primitive, ref operands) => {
                    language.apply(primitive, *kind, &all(operands))
                }
                Op::LookUp(table, place) => format!(
                    "{PREFIX}t{}[{}]",
                    place_of(table, &mut self.tables),
                    bare(&spelled[place])
                ),
                Op::Call(index, ref given) => {
                    kind_name = language.floats(self.program.functions[index].results.len());
                    let given: Vec<&str> = given.iter().map(|&id| bare(&spelled[id])).collect();
                    format!(
                        "{PREFIX}f{}({})",
                        place_of(index, &mut self.functions),
                        given.join(", ")
                    )
                }
                Op::Result(call, place) => format!("{}[{place}]", spelled[call]),
                Op::Variable(id) | Op::Read(id) => spelled[id].clone(),
                Op::Write(variable, value) => {
                    format!("{} = {};", spelled[variable], bare(&spelled[value]))
                }
                Op::Loop(count) => language.repetition(&local, &spelled[count]),
                Op::End => "}".into(),
            };
            let line = match op {
                Op::Constant(_) | Op::Argument(_) | Op::Result(..) => None,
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

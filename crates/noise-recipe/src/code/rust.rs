use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;

use fractal_combinators::Real;

use super::identifier;
use crate::parameter::Parameters;
use crate::parts::Parts;
use crate::recipe::Node;
use crate::settings::{Held, Settings};
use crate::vocabulary::{Link, Word};
use crate::{Parameter, Recipe};

impl Recipe {
    /// A Rust file whose function `noise` gives this chain, with the same bits. It needs only `fractal-combinators`.
    ///
    /// Each output is a function of its own name, in its own [dimensions](Self::dimensions) or else in `D`. If there are
    /// parameters, the functions take a struct `Parameters`, whose `Default` has their values.
    ///
    /// ```
    /// let hills = noise_recipe::Recipe::new("perlin", [])?.then("fbm", [("octaves", 6.into())])?;
    /// assert!(hills.to_rust::<f32, 2>().contains("Perlin\n        .fbm().octaves(6)"));
    /// # Ok::<(), noise_recipe::Error>(())
    /// ```
    pub fn to_rust<T: Real, const D: usize>(&self) -> String {
        self.rust_in(type_name::<T>(), D)
    }

    /// As [`to_rust`](Self::to_rust), for a float and a dimension that are chosen at run time.
    #[doc(hidden)]
    pub fn rust_in(&self, float: &str, dimensions: usize) -> String {
        let parameters = Parameters::of(self);
        let mut text = String::from("use fractal_combinators::prelude::*;\n");
        if !parameters.list.is_empty() {
            text += &declaration(&parameters.list);
        }
        let mut write = |name: &str, chain: &Self, dimensions: usize| {
            let writer = Writer { parts: Parts(Parts::of(chain).0, parameters.clone()), float };
            text += &writer.function(name, chain, dimensions);
        };
        for output in self.outputs() {
            write(output.name(), &output.chain, output.dimensions().unwrap_or(dimensions));
        }
        if self.outputs().is_empty() {
            write("noise", self, dimensions);
        }
        text
    }
}

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// No parameter or output has a name that ends in an underscore.
fn escaped(name: &str) -> String {
    format!("{name}{}", if KEYWORDS.split(' ').any(|word| word == name) { "_" } else { "" })
}

/// What an item with these names needs to compile without a warning.
fn allowance<'a>(mut names: impl Iterator<Item = &'a str>) -> &'static str {
    if names.any(|name| name.contains(char::is_uppercase)) {
        "#[allow(non_snake_case)]\n"
    } else {
        ""
    }
}

fn type_of(parameter: &Parameter) -> &'static str {
    if parameter.is_whole() { "i64" } else { "f64" }
}

fn declaration(parameters: &[Parameter]) -> String {
    let (mut fields, mut defaults) = (String::new(), String::new());
    for parameter in parameters {
        let (name, value) = (escaped(parameter.name()), parameter.value());
        if let Some([min, max]) = parameter.range() {
            fields += &format!("    /// From {min} to {max}.\n");
        }
        fields += &format!("    pub {name}: {},\n", type_of(parameter));
        let value = if parameter.is_whole() { value.to_string() } else { number(&value) };
        defaults += &format!("            {name}: {value},\n");
    }
    format!(
        "\n{}#[derive(Clone, Copy, Debug, PartialEq)]\npub struct Parameters {{\n{fields}}}\n\n\
         impl Default for Parameters {{\n    fn default() -> Self {{\n        Self {{\n{defaults}        }}\n    }}\n}}\n",
        allowance(parameters.iter().map(Parameter::name))
    )
}

struct Writer<'a> {
    parts: Parts<'a>,
    float: &'a str,
}

impl<'a> Writer<'a> {
    fn function(&self, name: &str, chain: &'a Recipe, dimensions: usize) -> String {
        let (float, mut body) = (self.float, String::new());
        let result = match chain.components() {
            1 => format!("Noise<{float}, {dimensions}> + Source"),
            components => format!("VectorNoise<{float}, {dimensions}, {components}>"),
        };
        for (index, (name, part)) in
            self.parts.0.iter().enumerate().filter(|(_, part)| !self.is_inlined(part.1))
        {
            body += &format!(
                "    let {} = || {};\n",
                identifier(index, name),
                self.chain(part, true, dimensions, "")
            );
        }
        body += &format!("    {}\n", self.chain(chain, false, dimensions, "\n        "));
        let argument = match (self.parts.1.list.is_empty(), body.contains("parameters.")) {
            (true, _) => "",
            (false, true) => "parameters: Parameters",
            (false, false) => "_: Parameters",
        };
        let (allowance, name) = (allowance([name].into_iter()), escaped(name));
        format!(
            "\n{allowance}pub fn {name}({argument}) -> impl {result} + Send + Sync {{\n{body}}}\n"
        )
    }

    /// A parameter's field, as this type.
    fn field(&self, used: &Parameter, wanted: &str) -> String {
        let parameter = self.parts.1.listed(used);
        let field = format!("parameters.{}", escaped(parameter.name()));
        if type_of(parameter) == wanted { field } else { format!("{field} as {wanted}") }
    }

    /// A number means more as a mask than a constant does, and `equalise` is tied to the dimension of each use.
    fn is_inlined(&self, part: &Recipe) -> bool {
        part.0.signature.link == Link::Constant || part.find(&[Link::Equalise]).is_some()
    }

    fn chain(&self, recipe: &'a Recipe, spelled_out: bool, dimensions: usize, gap: &str) -> String {
        let index =
            self.parts.index_of(recipe).filter(|_| !spelled_out && !self.is_inlined(recipe));
        if let Some(index) = index {
            return identifier(index, &self.parts.0[index].0) + "()";
        }
        let node = recipe.node();
        let within = node.signature.link.inner_dimensions(dimensions);
        let source =
            node.source.as_ref().map(|source| self.chain(source, false, within, gap) + gap + ".");
        source.unwrap_or_default() + &self.step(node, dimensions)
    }

    fn step(&self, Node { signature, settings, .. }: &'a Node, dimensions: usize) -> String {
        let (mut arguments, mut setters) = (Vec::new(), String::new());
        for (name, held) in settings.iter() {
            let value = || self.value(settings, name, held, dimensions);
            match (name, held) {
                ("refined", Held::Flag(true)) | ("cubic" | "quadrature", Held::Flag(false)) => {}
                ("refined", _) => setters += ".plain()",
                ("cubic" | "quadrature", _) => setters += &format!(".{name}()"),
                ("metric", _) if settings.get("exponent").is_some() => {}
                ("exponent", Held::Number(_)) => {
                    setters += &format!(".metric(Metric::Minkowski({}))", value())
                }
                ("plane", Held::List(axes)) => {
                    let next = settings.parameters_in_turn(name);
                    let axis = |axis: &f64| {
                        next().map_or(axis.abs().to_string(), |used| self.field(used, "usize"))
                    };
                    arguments.push(array(axes.iter().map(axis)))
                }
                _ if signature.is_required(name) => arguments.push(value()),
                _ => setters += &format!(".{name}({})", value()),
            }
        }
        let all = arguments.join(", ");
        let call = match signature.link {
            Link::Worley => "Worley::new()".into(),
            Link::Constant | Link::Coordinate => {
                format!("fractal_combinators::{:?}::new({all})", signature.link)
            }
            Link::Perlin | Link::Value | Link::Simplex | Link::SuperSimplex | Link::Cosine => {
                format!("{:?}", signature.link)
            }
            Link::Equalise => format!("equalise::<{}, {dimensions}>()", self.float),
            Link::WithProfile => {
                let (range, moments) = (arguments[..2].join(", "), arguments[2..].join(", "));
                format!(
                    "with_profile(fractal_combinators::basis::Profile::uniform({range}).with_moments({moments}))"
                )
            }
            _ => format!("{}({all})", signature.name),
        };
        call + &setters
    }

    fn value(
        &self,
        settings: &Settings,
        name: &'static str,
        held: &'a Held,
        dimensions: usize,
    ) -> String {
        let next = settings.parameters_in_turn(name);
        let number =
            |value: &f64| next().map_or_else(|| number(value), |used| self.field(used, "f64"));
        match held {
            Held::Count(_) if let Some(used) = next() => {
                self.field(used, if matches!(name, "axis" | "index") { "usize" } else { "u32" })
            }
            Held::Seed(_) if let Some(used) = next() => self.field(used, "u64"),
            Held::Number(value) => number(value),
            Held::Count(count) => count.to_string(),
            Held::Seed(seed) => seed.to_string(),
            Held::Flag(flag) => flag.to_string(),
            Held::List(list) => array(list.iter().map(number)),
            Held::Points(points) => {
                array(points.iter().map(|point| array(point.iter().map(number))))
            }
            Held::Pairs(pairs) => {
                // Beyond the longest tuple, the noises must be of one type.
                let is_tuple = pairs.len() <= 12;
                let item = |item: &'a Held| match item {
                    Held::Number(input) => number(input),
                    Held::Noise(noise) if !is_tuple => {
                        self.chain(noise, false, dimensions, "") + ".boxed()"
                    }
                    noise => self.value(settings, name, noise, dimensions),
                };
                let all: Vec<String> =
                    pairs.iter().map(|[a, b]| format!("({}, {})", item(a), item(b))).collect();
                match &all[..] {
                    [_, _, ..] if is_tuple => format!("({})", all.join(", ")),
                    _ => array(all.into_iter()),
                }
            }
            Held::Noise(noise) => match noise.0.settings.get("value") {
                Some(constant) => self.value(&noise.0.settings, "value", constant, dimensions),
                None => self.chain(noise, false, dimensions, ""),
            },
            Held::Function(_) => "function".into(),
            Held::Word(Word::Fade(word)) => format!("Fade::{word:?}"),
            Held::Word(Word::Metric(word)) => format!("Metric::{word:?}"),
            Held::Word(Word::Output(word)) => format!("WorleyOutput::{word:?}"),
            Held::Word(Word::Variant(word)) => format!("Variant::{word:?}"),
        }
    }
}

fn number(value: &f64) -> String {
    format!("{value:?}").replace("inf", "f64::INFINITY")
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

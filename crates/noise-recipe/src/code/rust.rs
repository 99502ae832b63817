use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;

use fractal_combinators::Real;

use super::identifier;
use crate::Recipe;
use crate::parts::Parts;
use crate::recipe::Node;
use crate::settings::Held;
use crate::vocabulary::{Link, Word};

impl Recipe {
    /// A Rust file whose function `noise` gives this chain, with the same bits. It needs only `fractal-combinators`.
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
        let writer = Writer { parts: Parts::of(self), float };
        let result = match self.components() {
            1 => format!("Noise<{float}, {dimensions}> + Source"),
            components => format!("VectorNoise<{float}, {dimensions}, {components}>"),
        };
        let mut text = format!(
            "use fractal_combinators::prelude::*;\n\npub fn noise() -> impl {result} + Send + Sync {{\n"
        );
        for (index, (name, part)) in
            writer.parts.0.iter().enumerate().filter(|(_, part)| !writer.is_inlined(part.1))
        {
            text += &format!(
                "    let {} = || {};\n",
                identifier(index, name),
                writer.chain(part, true, dimensions, "")
            );
        }
        format!("{text}    {}\n}}\n", writer.chain(self, false, dimensions, "\n        "))
    }
}

struct Writer<'a> {
    parts: Parts<'a>,
    float: &'a str,
}

impl<'a> Writer<'a> {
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
            match (name, held) {
                ("refined", Held::Flag(true)) | ("cubic" | "quadrature", Held::Flag(false)) => {}
                ("refined", _) => setters += ".plain()",
                ("cubic" | "quadrature", _) => setters += &format!(".{name}()"),
                ("metric", _) if settings.get("exponent").is_some() => {}
                ("exponent", Held::Number(power)) => {
                    setters += &format!(".metric(Metric::Minkowski({}))", number(power))
                }
                ("plane", Held::List(axes)) => {
                    arguments.push(array(axes.iter().map(|axis| axis.abs().to_string())))
                }
                _ if signature.is_required(name) => arguments.push(self.value(held, dimensions)),
                _ => setters += &format!(".{name}({})", self.value(held, dimensions)),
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

    fn value(&self, held: &'a Held, dimensions: usize) -> String {
        match held {
            Held::Number(value) => number(value),
            Held::Count(count) => count.to_string(),
            Held::Seed(seed) => seed.to_string(),
            Held::Flag(flag) => flag.to_string(),
            Held::List(list) => array(list.iter().map(number)),
            Held::Points(points) => {
                array(points.iter().map(|point| array(point.iter().map(number))))
            }
            Held::Noise(noise) => match noise.0.settings.number("value") {
                Some(constant) => number(&constant),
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

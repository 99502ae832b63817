//! A recipe as a shader. The formulas are recorded from the library's own, and only their spelling is here.

mod builder;
mod heading;
mod job;
mod language;
mod names;
mod text;
mod uniforms;

use alloc::string::String;

use noise_math::recording::Program;

use self::job::Job;
use self::language::Language;
use self::uniforms::Uniforms;
use crate::build::Builder;
use crate::error::refuse;
use crate::{Error, Parameter, Recipe};

/// The noise of one recipe, for a GPU. Made by [`Recipe::shader`].
///
/// The text defines `noise`, which takes a point and gives its value, and needs nothing else. Its helpers have
/// a hash of the whole in their names, so two shaders can share a file once one has another [`name`](Self::name).
///
/// Near the origin and away from steps, values lie within 10⁻⁴ of the range from the CPU's in `f32`. Their bits
/// are not promised, and nor is the text.
///
/// ```
/// let hills = noise_recipe::Recipe::new("perlin", [])?.then("fbm", [])?;
/// let text = hills.shader::<2>(7)?.name("hills")?.with_gradient()?.wgsl();
/// assert!(text.contains("fn hills(p: vec2<f32>) -> f32"));
/// assert!(text.contains("fn hills_gradient(p: vec2<f32>) -> vec2<f32>"));
/// # Ok::<(), noise_recipe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shader {
    job: Job,
    uniforms: Uniforms,
    program: Program,
    name: String,
}

/// Records a recipe. The builder says whether it may have `circular`, and measures what it equalises.
pub fn record<B: Builder, const D: usize>(recipe: &Recipe, seed: u64) -> Result<Shader, Error> {
    recipe.check_is_data()?;
    let job =
        Job { recipe: recipe.clone(), seed, has_gradient: false, recorder: job::record::<B, D> };
    let (uniforms, program) = Default::default();
    Shader { job, uniforms, program, name: "noise".into() }.recorded()
}

impl Shader {
    fn recorded(self) -> Result<Self, Error> {
        Ok(Self { program: self.uniforms.record(&self.job)?, ..self })
    }

    /// Names the function.
    ///
    /// # Errors
    /// Unless it is a name in both WGSL and GLSL, of at most 64 letters, digits and single underscores, and does not
    /// end in `_gradient`.
    pub fn name(self, name: &str) -> Result<Self, Error> {
        names::check(name).map_err(|cause| misnamed(name, cause))?;
        Ok(Self { name: name.into(), ..self })
    }

    /// Adds a second function, which gives the gradient. Its name ends in `_gradient`.
    ///
    /// # Errors
    /// If the noise is a vector, or the function would be too long.
    pub fn with_gradient(mut self) -> Result<Self, Error> {
        if self.job.recipe.components() > 1 {
            refuse!("a vector has no gradient; take a component of it");
        }
        self.job.has_gradient = true;
        if self.uniforms.parameters.is_empty() {
            self.recorded()
        } else {
            self.with_uniform_parameters()
        }
    }

    /// Makes the seed an argument after the point, to be passed from a uniform. One shader then serves every seed.
    ///
    /// It is two unsigned integers: the low 32 bits, and the high. Each octave hashes it once or twice, in about 60
    /// integer operations that are the same for every point.
    ///
    /// ```
    /// let shader = noise_recipe::Recipe::new("perlin", [])?.shader::<2>(0)?.with_uniform_seed()?;
    /// assert!(shader.hlsl()?.contains("float noise(float2 p, uint2 seed)"));
    /// # Ok::<(), noise_recipe::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shader would be too long.
    pub fn with_uniform_seed(mut self) -> Result<Self, Error> {
        self.uniforms.add_seed(&self.job)?;
        self.recorded()
    }

    /// Makes the recipe's parameters a last argument, to be passed from a uniform.
    ///
    /// It is a structure whose name ends in `_parameters`, with a float for each, in the recipe's order. A name that
    /// any of the languages has already gets an underscore. The shader works out all that follows from them, such as the
    /// range that `unipolar` reads. It does not check them, so pass only values that the recipe would take.
    ///
    /// A parameter that changes the shader's form is left out, and [stays fixed](Self::fixed_parameters). That is found by
    /// trials at up to 18 values across its range, or around its value if it has none, and at 16 mixtures.
    ///
    /// ```
    /// use noise_recipe::Recipe;
    ///
    /// let [gain, detail] = [("gain", 0.5), ("detail", 4.0)].map(|it| Recipe::parameter(it.0, it.1, None));
    /// let hills = Recipe::new("perlin", [])?.then("fbm", [("gain", gain?.into()), ("octaves", detail?.into())])?;
    /// let shader = hills.shader::<2>(7)?.with_uniform_parameters()?;
    /// assert!(shader.glsl().contains("float noise(vec2 p, noise_parameters parameters)"));
    /// assert!(shader.fixed_parameters().map(|(parameter, _)| parameter.name()).eq(["detail"]));
    /// # Ok::<(), noise_recipe::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no parameter can be a uniform, or the shader would be too long.
    pub fn with_uniform_parameters(mut self) -> Result<Self, Error> {
        self.uniforms.add_parameters(&self.job)?;
        self.recorded()
    }

    /// The parameters that could not be made uniforms, each with the reason. The text's first lines list them too.
    ///
    /// Such are a count of octaves, a seed, a Hurst exponent, the half axes of `elliptic`, and most of what stands before `equalise`.
    pub fn fixed_parameters(&self) -> impl Iterator<Item = (&Parameter, &str)> {
        self.uniforms.fixed.iter().map(|(parameter, reason)| (parameter, &reason[..]))
    }

    /// The text in WGSL.
    pub fn wgsl(&self) -> String {
        heading::write(self, Language::Wgsl)
    }

    /// The text in GLSL 3.30, ES 3.00 or later. Paste it after your own `#version` line.
    pub fn glsl(&self) -> String {
        heading::write(self, Language::Glsl)
    }

    /// The text in HLSL, for shader model 4 or later, as a file to include.
    ///
    /// # Errors
    /// If HLSL has the function's name already, as it has `lerp` and `point`.
    pub fn hlsl(&self) -> Result<String, Error> {
        if names::is_in_hlsl(&self.name) {
            return Err(misnamed(&self.name, "HLSL has that name already"));
        }
        Ok(heading::write(self, Language::Hlsl))
    }
}

fn misnamed(name: &str, cause: &str) -> Error {
    Error::new(format_args!("a shader cannot be named `{}`: {cause}", crate::suggest::shown(name)))
}

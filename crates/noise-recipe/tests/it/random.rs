//! Random recipes, drawn from the vocabulary so that a new link is met without being named here.

use noise_recipe::Recipe;
use noise_recipe::internals::{
    BASES, COMPONENT, Held, Kind, LINKS, MAKERS, RIVALS, Settings, Signature,
};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

pub(crate) struct Draws(ChaCha8Rng);

pub(crate) fn bases() -> Vec<&'static Signature> {
    BASES.iter().chain(MAKERS).filter(|basis| basis.is_data()).collect()
}

pub(crate) fn links() -> Vec<&'static Signature> {
    LINKS.iter().filter(|link| link.is_data()).collect()
}

impl Draws {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub(crate) fn seed(&mut self) -> u64 {
        self.0.next_u64() >> (16 * self.below(4))
    }

    /// A number within a third of this one, or for 0 a small one, with all its digits.
    fn near(&mut self, example: f64) -> f64 {
        let share = self.0.next_u64() as f64 / u64::MAX as f64;
        if example == 0.0 { 0.2 * share } else { example * (1.0 + (share - 0.6) / 2.0) }
    }

    /// A basis and so many links. It may not be valid.
    pub(crate) fn chain(&mut self, length: usize) -> Recipe {
        let basis = if self.below(12) == 0 {
            bases()[self.below(bases().len())]
        } else {
            &BASES[self.below(BASES.len())]
        };
        let first = self.step(basis, None, 0);
        (0..length).fold(first, |source, _| {
            let link = links()[self.below(links().len())];
            let next = self.step(link, Some(source), length / 3);
            if next.components() > 1 { self.step(&COMPONENT, Some(next), 0) } else { next }
        })
    }

    pub(crate) fn step(
        &mut self,
        of: &'static Signature,
        source: Option<Recipe>,
        inner: usize,
    ) -> Recipe {
        let mut settings = Settings::default();
        for setting in of.settings() {
            let has_rival = RIVALS
                .iter()
                .any(|[first, second]| setting.name == *second && settings.get(first).is_some());
            if !of.is_required(setting.name) && (has_rival || self.below(5) >= 2) {
                continue;
            }
            let example: serde_json::Value = serde_json::from_str(setting.example).unwrap();
            let numbers = |list: &serde_json::Value| {
                serde_json::from_value::<Vec<f64>>(list.clone()).unwrap()
            };
            let value = match setting.kind {
                Kind::Number => Held::Number(self.near(example.as_f64().unwrap())),
                Kind::Levels if self.below(2) == 0 => {
                    Held::List([-0.6, 0.1, 0.7].map(|x| self.near(x)).into())
                }
                Kind::Count | Kind::Levels => {
                    Held::Count(example.as_u64().unwrap().min(2) as u32 + self.below(2) as u32)
                }
                Kind::Seed => Held::Seed(self.seed()),
                Kind::Flag => Held::Flag(self.below(3) > 0),
                Kind::List if setting.name == "plane" => {
                    Held::List(vec![self.below(3) as f64, self.below(2) as f64])
                }
                Kind::List => {
                    Held::List(numbers(&example).into_iter().map(|x| self.near(x)).collect())
                }
                Kind::Points => Held::Points(
                    example
                        .as_array()
                        .unwrap()
                        .iter()
                        .map(|pair| [0, 1].map(|i| self.near(numbers(pair)[i])))
                        .collect(),
                ),
                Kind::Noise => Held::Noise(match &source {
                    Some(source) if self.below(6) == 0 => source.clone(),
                    _ => self.chain(inner),
                }),
                Kind::Pairs(items) => {
                    let pair = |index: usize| {
                        items.map(|item| match (item.kind, &source) {
                            (Kind::Number, _) => {
                                Held::Number(self.near(0.3) + 0.4 * index as f64 - 0.7)
                            }
                            (_, Some(source)) if self.below(6) == 0 => Held::Noise(source.clone()),
                            _ => Held::Noise(self.chain(inner / 2)),
                        })
                    };
                    Held::Pairs((0..3).map(pair).collect())
                }
                Kind::Cells => Held::Noise(self.step(
                    BASES.iter().find(|it| it.name == "worley").unwrap(),
                    None,
                    0,
                )),
                Kind::Word(words) => Held::Word(words[self.below(words.len())].1),
                Kind::Function => unreachable!("closures are not drawn"),
            };
            settings.set(of, setting.name, value);
        }
        Recipe::of(of, source, settings)
    }
}

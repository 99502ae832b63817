//! Hashes of results, and their comparison with a table.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use noise_math::Real;

const FLOATS: [&str; 2] = ["f32", "f64"];

/// The hash of every case, in each float and by each route.
#[derive(Debug, Default)]
pub struct Results {
    cases: Vec<Case>,
}

#[derive(Debug)]
struct Case {
    name: String,
    /// For each float, the routes with their hashes. One pin serves them all.
    routes: [Vec<(&'static str, u64)>; 2],
}

/// FNV-1a over the bytes of the values. The bits of a NaN are outside the promise.
fn hash<T: Real>(values: &[T]) -> u64 {
    let bits = |value: &T| if value.is_nan() { u64::MAX } else { value.to_f64().to_bits() };
    let bytes = values.iter().flat_map(|value| bits(value).to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

impl Results {
    #[inline(never)]
    pub(crate) fn record<T: Real>(&mut self, name: &str, route: &'static str, values: &[T]) {
        let mut finite = values.iter().filter(|value| value.is_finite());
        let first = finite.next();
        // The gradient of a noise with flat steps is rightly zero.
        let varies = finite.any(|value| Some(value) != first) || name.ends_with("gradient");
        assert!(varies, "{name} is flat, so would pin nothing");

        let index = self.cases.iter().position(|case| case.name == name).unwrap_or_else(|| {
            self.cases.push(Case { name: name.to_string(), routes: [vec![], vec![]] });
            self.cases.len() - 1
        });
        self.cases[index].routes[usize::from(T::IS_DOUBLE)].push((route, hash(values)));
    }

    /// The number of hashes.
    pub fn count(&self) -> usize {
        self.cases.iter().flat_map(|case| &case.routes).map(Vec::len).sum()
    }

    /// The table that pins each case's first route.
    pub fn table(&self) -> String {
        let line = |Case { name, routes: [single, double] }: &Case| {
            format!("{:016x} {:016x} {name}\n", single[0].1, double[0].1)
        };
        self.cases.iter().map(line).collect()
    }

    /// Every hash that differs from its pin, and every case or pin that lacks the other.
    pub fn faults(&self, table: &str) -> Vec<String> {
        let mut pins: Vec<Vec<&str>> =
            table.lines().map(|line| line.splitn(3, ' ').collect()).collect();
        let mut faults = Vec::new();
        for Case { name, routes } in &self.cases {
            let Some(index) = pins.iter().position(|pin| pin.get(2) == Some(&name.as_str())) else {
                faults.push(format!("{name}: has no pin"));
                continue;
            };
            for ((float, routes), pin) in FLOATS.iter().zip(routes).zip(pins.remove(index)) {
                let differs = |(_, hash): &&(&str, u64)| u64::from_str_radix(pin, 16) != Ok(*hash);
                faults.extend(routes.iter().filter(differs).map(|(route, hash)| {
                    format!("{name}: {float} by {route} gives {hash:016x}, but the pin is {pin}")
                }));
            }
        }
        faults.extend(pins.iter().map(|pin| format!("{}: this pin has no case", pin.join(" "))));
        faults
    }
}

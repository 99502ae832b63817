//! Colour ramps by name, or from a list of colours.

use colorous::Gradient;
use fractal_combinators::Ramp;
use noise_recipe::internals::suggest;

#[derive(Clone, Copy)]
enum Named {
    Own(Ramp<'static>),
    Scientific(Gradient),
}

const NAMED: &[(&str, Named)] = &[
    ("grey", Named::Own(Ramp::GREY)),
    ("gray", Named::Own(Ramp::GREY)),
    ("slate-to-amber", Named::Own(Ramp::SLATE_TO_AMBER)),
    ("hue", Named::Own(Ramp::HUE)),
    ("viridis", Named::Scientific(colorous::VIRIDIS)),
    ("magma", Named::Scientific(colorous::MAGMA)),
];

pub(super) fn parse(text: &str) -> Result<Ramp<'static>, String> {
    let colours: Vec<[u8; 3]> = if text.contains([',', '#']) {
        text.split(',').map(colour).collect::<Result<_, _>>()?
    } else {
        match suggest::choose("palette", &text.replace('_', "-"), NAMED)? {
            Named::Own(ramp) => return Ok(ramp),
            Named::Scientific(gradient) => {
                (0..256).map(|index| gradient.eval_rational(index, 256).into_array()).collect()
            }
        }
    };
    // The command line is parsed once, and its palette serves until the process ends.
    Ramp::palette(colours.leak()).map_err(|error| error.to_string())
}

fn colour(text: &str) -> Result<[u8; 3], String> {
    let digits = text.trim().trim_start_matches('#');
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, red, green, blue]) if digits.len() == 6 && !digits.starts_with('+') => {
            Ok([red, green, blue])
        }
        _ => Err(format!("`{text}` is not a colour of six digits, such as #ff8800")),
    }
}

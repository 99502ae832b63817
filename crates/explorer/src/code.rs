//! The field in a view, as Rust and as a command.

use crate::chain::WARP_OCTAVES;
use crate::settings::{Basis, Settings, Word};
use crate::view::View;

pub(crate) fn rust(settings: &Settings, view: &View) -> String {
    let Settings { basis, refined, kind, octaves, gain, lacunarity, warp, seed } = *settings;
    let View { size: [width, height], origin: [x, y], pixels_per_cell } = view;
    let basis = if basis == Basis::Worley { "Worley::new()".into() } else { format!("{basis:?}") };
    let [of_basis, of_warp] =
        [settings.refines_basis(), refined].map(|it| if it { ".refined()" } else { "" });
    let (kind, step) = (kind.word(), format!("1.0 / {pixels_per_cell:?}"));
    let warp = match warp {
        0.0 => String::new(),
        _ => format!("\n    .warp(Perlin{of_warp}.fbm().octaves({WARP_OCTAVES}), {warp:?})"),
    };
    format!(
        "use fractal_combinators::prelude::*;
let noise = {basis}{of_basis}.{kind}()
    .octaves({octaves}).gain({gain:?}).lacunarity({lacunarity:?})
    .normalised(false).centred(true).antialias({step}){warp};
let grid = Grid::new([{width}, {height}])
    .origin([{x:?}, {y:?}]).step({step});
let mut heights = vec![0.0_f32; {width} * {height}];
noise.fill({seed}, &grid, &mut heights)?;"
    )
}

pub(crate) fn command(settings: &Settings, view: &View) -> String {
    let Settings { basis, refined, kind, octaves, gain, lacunarity, warp, seed } = *settings;
    let View { size: [width, height], origin: [x, y], pixels_per_cell } = view;
    let [of_basis, of_warp] =
        [settings.refines_basis(), refined].map(|it| if it { ":refined()" } else { "" });
    let (basis, kind, reach) = (basis.word(), kind.word(), settings.reach());
    let warp = match warp {
        0.0 => String::new(),
        _ => format!(":warp(perlin{of_warp}:fbm{{octaves={WARP_OCTAVES}}}, {warp})"),
    };
    // One line in double quotes suits the shells of Windows too.
    format!(
        "ooc render \"{basis}{of_basis}:{kind}{{octaves={octaves}, gain={gain}, lacunarity={lacunarity}, \
         normalised=false, centred=true, antialias=1/{pixels_per_cell}}}{warp}\" --seed {seed} \
         --size {width}x{height} --origin {x},{y} --step 1/{pixels_per_cell} \
         --palette slate-to-amber --range -{reach},{reach} -o field.png"
    )
}

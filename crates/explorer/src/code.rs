//! The demonstration's field in a view, as Rust and as a command.

use crate::settings::Settings;
use crate::view::View;

pub(crate) fn rust(settings: &Settings, view: &View) -> String {
    let View { size: [width, height], origin: [x, y], pixels_per_cell } = view;
    let (chain, seed) = (settings.recipe(view.step(), None).to_rust::<f32, 2>(), settings.seed);
    format!(
        "{chain}let grid = Grid::new([{width}, {height}])
    .origin([{x:?}, {y:?}]).step(1.0 / {pixels_per_cell:?});
let mut heights = vec![0.0_f32; {width} * {height}];
noise().fill({seed}, &grid, &mut heights)?;"
    )
}

pub(crate) fn command(settings: &Settings, view: &View) -> String {
    let View { size: [width, height], origin: [x, y], pixels_per_cell } = view;
    let (chain, seed) = (settings.recipe(view.step(), None).to_lua(), settings.seed);
    let reach = settings.reach();
    // One line in double quotes suits the shells of Windows too.
    format!(
        "ooc render \"{chain}\" --seed {seed} --size {width}x{height} --origin {x},{y} \
         --step 1/{pixels_per_cell} --palette slate-to-amber --range -{reach},{reach} -o field.png"
    )
}

//! Redraws the gallery, the random fields, a shader, the cookbook's worlds, the matrix of LEDs and the plots of spectra.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::{gallery, led_matrix, python, shell};

const WORLDS: &str = "docs/images/worlds";

struct Plot {
    name: &'static str,
    /// A chain and its size. The other arrays come from the example `figure_data`.
    render: Option<[&'static str; 2]>,
    step: &'static str,
    segment: &'static str,
    /// The options of `ooc spectrum` that give what `docs/spectra.md` states.
    stated: &'static [&'static str],
}

const PLOTS: &[Plot] = &[
    Plot {
        name: "value",
        render: Some(["value{fade='linear'}", "1048576"]),
        step: "0.1",
        segment: "2048",
        stated: &["--stated", "(math.sin(math.pi * f) / (math.pi * f))^4 / 3"],
    },
    Plot {
        name: "fbm-line",
        render: Some(["perlin:fbm{octaves=11, hurst=0.5}", "4194304"]),
        step: "1/4096",
        segment: "65536",
        stated: &["--band", "1,512", "--stated-slope", "-2"],
    },
    Plot {
        name: "fbm-plane",
        render: Some(["simplex:fbm{octaves=7}", "4096x4096"]),
        step: "1/256",
        segment: "2048",
        stated: &["--band", "1,32", "--stated-slope", "-4"],
    },
    Plot {
        name: "ornstein-uhlenbeck",
        render: None,
        step: "0.01",
        segment: "16384",
        stated: &["--stated", "2 / (1 + (2 * math.pi * f)^2)"],
    },
    Plot {
        name: "coloured",
        render: None,
        step: "0.01",
        segment: "16384",
        stated: &["--stated", "1 / (2 * math.pi * f) / (1 + (0.2 * math.pi * f)^2)"],
    },
    Plot { name: "shells", render: None, step: "1", segment: "256", stated: &["--stated", SHELLS] },
];

/// A shell's share of the variance ½, over its width and the length of the ring at f.
const SHELLS: &str = "(f < 0.05 or f > 0.35) and 0 or
    0.5 * (0.0875 + 0.075 * ((f - 0.05) // 0.075))^-2
    / (0.0875^-2 + 0.1625^-2 + 0.2375^-2 + 0.3125^-2) / (0.075 * 2 * math.pi * f)";

pub(crate) fn run(_args: &[String]) -> Result<()> {
    led_matrix::draw()?;
    let build = |target: [&str; 2]| {
        shell::build_program(
            shell::cargo().args(["build", "--release", "-p", "ooc-cli"]).args(target),
        )
    };
    let ooc = build(["--bin", "ooc"])?;
    gallery::draw(&ooc)?;
    draw_fields(&ooc)?;
    draw_shader(&ooc)?;
    fs::create_dir_all(WORLDS)?;
    shell::output(Command::new(build(["--example", "worlds"])?).current_dir(WORLDS))?;

    let data = Path::new(&ooc).with_file_name("figure-data");
    fs::create_dir_all(&data)?;
    shell::output(Command::new(build(["--example", "figure_data"])?).current_dir(&data))?;
    fs::create_dir_all("docs/images/spectra")?;
    PLOTS.iter().try_for_each(|plot| draw_plot(&ooc, plot, &data))?;
    Ok(fs::remove_dir_all(data)?)
}

fn draw_fields(ooc: &str) -> Result<()> {
    fs::create_dir_all("docs/images/fields")?;
    for (name, model) in [
        ("exponential", "exponential --length 12"),
        ("matern", "matern --length 12"),
        ("gaussian", "gaussian --length 12"),
        ("slanted", "matern --length 5 --stretch 4,1 --angle 0.5"),
        ("spectrum", "spectrum --density f^-3"),
    ] {
        let picture = format!("docs/images/fields/{name}.png");
        let options = ["--size", "144x144", "--palette", "viridis", "-o", &picture];
        shell::output(Command::new(ooc).arg("field").args(model.split(' ')).args(options))?;
    }
    Ok(())
}

fn draw_shader(ooc: &str) -> Result<()> {
    let (recipe, folder) = ("crates/noise-recipe/examples/land.json", "docs/images/recipes");
    let [shader, step, array] = ["target/land.wgsl", "0.015625", "target/land.npy"];
    fs::create_dir_all(folder)?;
    shell::output(Command::new(ooc).args(["export", recipe, "--seed", "7", "-o", shader]))?;
    let grid = ["--seed", "7", "--size", "256x256", "--step", step, "-o", array];
    shell::output(Command::new(ooc).args(["render", recipe]).args(grid))?;
    let script = ["xtask/python/shader_picture.py", shader, step, array, folder];
    print!("{}", shell::output(Command::new(python::for_checks()?).args(script))?);
    Ok(())
}

fn draw_plot(ooc: &str, plot: &Plot, data: &Path) -> Result<()> {
    let Plot { name, render, step, segment, stated } = plot;
    let array = data.join(format!("{name}.npy"));
    if let Some([chain, size]) = render {
        let args = ["render", chain, "--size", size, "--step", step, "--f64", "-o"];
        shell::output(Command::new(ooc).args(args).arg(&array))?;
    }
    let svg = format!("docs/images/spectra/{name}.svg");
    let mut spectrum = Command::new(ooc);
    spectrum.arg("spectrum").arg(array).args(["--step", step, "--segment", segment, "-o", &svg]);
    shell::output(spectrum.args(*stated)).map(drop)
}

#[test]
fn the_cookbook_prints_the_chains_that_its_pictures_show() {
    let cookbook = include_str!("../../docs/cookbook.md");
    let chains = include_str!("../../crates/ooc-cli/examples/worlds/chains.rs").lines();
    let lines: Vec<&str> = chains.map(str::trim).filter(|line| line.starts_with("let ")).collect();
    assert!(lines.len() > 10 && lines.iter().all(|line| cookbook.contains(line)));
}

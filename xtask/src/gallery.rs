//! The rows of the gallery's page, from which come its pictures and the explorer's entries.

use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::json;

use crate::shell;

const PAGE: &str = "docs/gallery.md";
const DEFAULTS: [[&str; 2]; 2] = [["--size", "128x128"], ["--step", "1/32"]];
pub(crate) const ENTRIES: &str = "crates/explorer/page/gallery.json";

struct Row {
    section: String,
    name: String,
    picture: String,
    chain: String,
    /// Those of `ooc render`, with the defaults.
    options: Vec<String>,
}

fn rows() -> Result<Vec<Row>> {
    let (page, mut section, mut rows) = (fs::read_to_string(PAGE)?, "", Vec::new());
    for line in page.lines() {
        section = line.strip_prefix("## ").unwrap_or(section);
        let Some(row) = line.strip_prefix("| ![") else { continue };
        let (mut words, mut code_spans) =
            (row.split([']', ')']), row.split('`').skip(1).step_by(2));
        let ((name, picture), chain) = (words.next().zip(words.next()).zip(code_spans.next()))
            .with_context(|| format!("{PAGE}: this row needs a picture and a chain: {line}"))?;
        let given = code_spans.next().unwrap_or_default();
        let defaults = DEFAULTS.into_iter().filter(|[option, _]| !given.contains(option));
        let options = defaults.flatten().chain(given.split_whitespace());
        rows.push(Row {
            section: section.into(),
            name: name.into(),
            picture: picture.trim_start_matches('(').into(),
            chain: chain.into(),
            options: options.map(|word| word.trim_matches('\'').into()).collect(),
        });
    }
    Ok(rows)
}

pub(crate) fn draw(ooc: &str) -> Result<()> {
    fs::create_dir_all("docs/images/gallery")?;
    for Row { picture, chain, options, .. } in rows()? {
        let mut render = Command::new(ooc);
        shell::output(
            render.args(["render", &chain, "-o", &picture]).args(options).current_dir("docs"),
        )?;
    }
    Ok(fs::write(ENTRIES, entries(ooc.as_ref())?)?)
}

/// Each row that has no function, as a recipe with its frame, in JSON.
pub(crate) fn entries(ooc: &OsStr) -> Result<String> {
    const SCRATCH: &str = "target/gallery-entry.json";
    let mut entries = Vec::new();
    for row in rows()?.iter().filter(|row| !row.chain.contains("function")) {
        // The page names a file from its own folder.
        let chain = row.chain.trim_start_matches("../");
        shell::output(Command::new(ooc).args(["export", chain, "-o", SCRATCH]))?;
        let text = fs::read_to_string(SCRATCH)?;
        let recipe: String =
            text.lines().map(str::trim).filter(|line| !line.starts_with("//")).collect();
        let [section, name, frame] =
            [&row.section, &row.name, &row.frame()?].map(|text| json!(text));
        entries.push(format!(
            r#"{{"section": {section}, "name": {name}, "frame": {frame}, "recipe": {recipe}}}"#
        ));
    }
    Ok(format!("[\n{}\n]\n", entries.join(",\n")))
}

impl Row {
    fn option(&self, name: &str) -> Option<&str> {
        self.options.windows(2).find(|pair| pair[0] == name).map(|pair| &pair[1][..])
    }

    /// The explorer's query for a square as wide as the picture.
    fn frame(&self) -> Result<String> {
        let sides: Vec<&str> = self.option("--size").unwrap_or_default().split('x').collect();
        let step = self.option("--step").unwrap_or_default();
        let (above, below) = step.split_once('/').unwrap_or((step, "1"));
        let span = sides[0].parse::<f32>()? * above.parse::<f32>()? / below.parse::<f32>()?;
        let (x, y) =
            self.option("--origin").and_then(|at| at.split_once(',')).unwrap_or(("0", "0"));
        let (seed, dimensions) = (self.option("--seed").unwrap_or("0"), sides.len());
        Ok(format!("seed={seed}&dimensions={dimensions}&span={span}&x={x}&y={y}"))
    }
}

//! From a recipe to meshed chunks with trees, as an OBJ file that is written again whenever the recipe is saved.
//!
//! `cargo run --release -p noise-recipe --features json --example meshed_world [RECIPE]`

mod mesh;
#[cfg(test)]
mod tests;
mod world;

use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs, thread};

use crate::mesh::Mesh;
use crate::world::World;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const CONTINENTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/continents.json");
const SEED: u64 = 7;

/// A recipe's file, and the mesh of the last world in it that was good.
struct Scene {
    path: PathBuf,
    /// The side of the square that is meshed, in chunks.
    side: i64,
    last_read: Option<std::result::Result<String, String>>,
    mesh: Mesh,
}

impl Scene {
    fn new(path: PathBuf, side: i64) -> Self {
        Self { path, side, last_read: None, mesh: Mesh::default() }
    }

    /// Meshes the world anew if the file has changed, and says whether it has. A fault is returned once, and leaves the mesh alone.
    fn reload(&mut self) -> Result<bool> {
        let read = fs::read_to_string(&self.path).map_err(|error| error.to_string());
        if self.last_read.as_ref() == Some(&read) {
            return Ok(false);
        }
        self.last_read = Some(read.clone());
        self.mesh = World::from_json(&read?, SEED)?.mesh(self.side)?;
        Ok(true)
    }
}

fn main() -> Result<()> {
    let mut scene = Scene::new(env::args_os().nth(1).unwrap_or(CONTINENTS.into()).into(), 4);
    println!("Watching {}. Press Ctrl-C to stop.", scene.path.display());
    loop {
        match scene.reload() {
            Ok(true) => {
                fs::write("world.obj", scene.mesh.to_string())?;
                println!("world.obj has {} triangles.", scene.mesh.triangles.len());
            }
            Ok(false) => thread::sleep(Duration::from_millis(200)),
            Err(error) => eprintln!("{}: {error}\nworld.obj is kept.", scene.path.display()),
        }
    }
}

use std::array::from_fn;
use std::collections::HashSet;
use std::fs;

use noise_recipe::Recipe;
use noise_recipe::chains::prelude::*;

use crate::world::{CHUNK, World};
use crate::{CONTINENTS, SEED, Scene};

/// A ball of rock with a radius of 12 around (32, 32, 32), where eight chunks meet.
const BALL: &str = r#"{
  "version": 2,
  "parts": {
    "x": [{"use": "coordinate", "axis": 0}, {"use": "subtract", "other": 32}],
    "y": [{"use": "coordinate", "axis": 1}, {"use": "subtract", "other": 32}],
    "z": [{"use": "coordinate", "axis": 2}, {"use": "subtract", "other": 32}]
  },
  "outputs": {
    "height": {"axes": "xz", "chain": [{"use": "constant", "value": 0}]},
    "desert": {"axes": "xz", "chain": ["height"]},
    "forest": {"axes": "xz", "chain": ["height"]},
    "density": [
      "x",
      {"use": "multiply", "other": "x"},
      {"use": "add", "other": ["y", {"use": "multiply", "other": "y"}]},
      {"use": "add", "other": ["z", {"use": "multiply", "other": "z"}]},
      {"use": "scale_bias", "scale": -1, "bias": 144.5}
    ]
  }
}"#;

fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

#[test]
fn a_ball_across_chunks_is_closed_and_faces_outwards() {
    let mesh = World::from_json(BALL, SEED).unwrap().mesh(2).unwrap();
    let outwards = |index: usize| mesh.vertices[index].position.map(|at| at - 32.0);
    for (index, vertex) in mesh.vertices.iter().enumerate() {
        assert!((dot(vertex.normal, outwards(index)) - 12.0).abs() < 0.1, "{vertex:?}");
    }

    let (mut edges, mut volume) = (HashSet::new(), 0.0);
    for corners in &mesh.triangles {
        let [a, b, c] = corners.map(outwards);
        volume +=
            dot(a, from_fn(|i| b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                / 6.0;
        for edge in [[a, b], [b, c], [c, a]] {
            assert!(edges.insert(edge.map(|end| end.map(f32::to_bits))), "{edge:?} is there twice");
        }
    }
    assert!(edges.iter().all(|&[from, to]| edges.contains(&[to, from])));
    let exact = 4.0 / 3.0 * std::f32::consts::PI * 144.5_f32.powf(1.5);
    assert!((volume / exact - 1.0).abs() < 0.02, "{volume} beside {exact}");
}

#[test]
fn trees_stand_on_the_ground_and_the_sky_is_skipped() {
    let text = fs::read_to_string(CONTINENTS).unwrap();
    let world = World::from_json(&text, SEED).unwrap();
    let density = Recipe::from_json(&text).unwrap().output("density").unwrap();
    let density = density.build::<f32, 3>().unwrap();

    let trees = world.trees([3, 3]).unwrap();
    assert!(trees.len() > 3);
    for ([x, y, z], _) in trees {
        assert!(density.sample(SEED, [x, y.floor(), z]) > 0.0);
        assert!((1..100).all(|up| density.sample(SEED, [x, y.floor() + up as f32, z]) <= 0.0));
    }
    let sky = Grid::new([CHUNK as usize + 2; 3]).start([0, 256, 0]);
    assert!(!world.may_have_surface(&sky).unwrap());
}

#[test]
fn a_broken_file_is_reported_once_and_the_last_good_world_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ball.json");
    let mut scene = Scene::new(path.clone(), 1);
    fs::write(&path, BALL).unwrap();
    assert!(scene.reload().unwrap() && !scene.reload().unwrap());
    let good = scene.mesh.clone();
    let faces = good.to_string().lines().filter(|line| line.starts_with("f ")).count();
    assert!(faces > 0 && faces == good.triangles.len());

    let broken = [
        (BALL[..200].into(), "line 6"),
        (BALL.replace("scale_bias", "scale_bais"), "scale_bias"),
        (BALL.replace("forest", "woods"), "forest"),
    ];
    for (text, cause) in broken {
        fs::write(&path, text).unwrap();
        let error = scene.reload().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert!(!scene.reload().unwrap() && scene.mesh == good);
    }
    fs::remove_file(&path).unwrap();
    assert!(scene.reload().is_err() && !scene.reload().unwrap() && scene.mesh == good);

    fs::write(&path, BALL.replace("144.5", "36.5")).unwrap();
    assert!(scene.reload().unwrap() && scene.mesh.triangles.len() < good.triangles.len() / 3);
}

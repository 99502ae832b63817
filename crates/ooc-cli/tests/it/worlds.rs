//! Recipes that have outputs and parameters.

use crate::support::Folder;

const WORLD: &str = include_str!("../../../noise-recipe/examples/world.json");

fn with_world() -> Folder {
    let folder = Folder::new();
    folder.write("world.json", WORLD);
    folder
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn an_output_is_rendered_with_its_parameters_set() {
    let folder = with_world();
    let render = |chain: &str, options: &str| {
        folder.run(&[&["render", chain, "--step", "7"][..], &words(options)].concat());
        folder.read("a.npy")
    };
    let height = "simplex:fbm{octaves=2, frequency=0.01}:multiply(60):max(-2.5)";
    let set = "--set detail=2 --set sea=-5/2";
    let wanted = render(height, "--size 30x20 --output a.npy");
    for file in ["-o", "--output"] {
        assert!(
            render("world.json", &format!("--size 30x20 {file} a.npy --output height {set}"))
                == wanted
        );
    }
    let wanted = render(
        &format!("{height}:extrude(1):add(coordinate(1):multiply(-1))"),
        "--size 9x9x9 -o a.npy",
    );
    let options = "--size 9x9x9 --output density -o a.npy";
    assert!(render("world.json", &format!("{options} {set}")) == wanted);

    let world = noise_recipe::Recipe::from_json(WORLD).unwrap();
    let lua =
        world.with_parameter("detail", 2.0).unwrap().with_parameter("sea", -2.5).unwrap().to_lua();
    assert!(render(&lua, options) == wanted);
}

#[test]
fn a_world_is_exported_whole_or_by_one_output() {
    let folder = with_world();
    let export = |options: &str, file: &str| {
        folder.run(
            &words(&format!("export world.json -o {file} {options}"))
                .into_iter()
                .filter(|it| !it.is_empty())
                .collect::<Vec<_>>(),
        );
        String::from_utf8(folder.read(file)).unwrap()
    };
    assert_eq!(export("", "world.json"), WORLD);
    assert_eq!(
        export("--set detail=3", "a.json"),
        WORLD.replace(r#""default": 6"#, r#""default": 3"#)
    );
    assert!(!export("--output height", "a.json").contains("density"));
    let rust = export("", "a.rs");
    assert!(
        rust.contains("fn height(parameters: Parameters) -> impl Noise<f32, 2>")
            && rust.contains("Noise<f32, 3>")
    );
    assert!(export("--output density", "a.wgsl").contains("fn noise(p: vec3<f32>)"));
}

#[test]
fn a_wrong_choice_is_refused_with_the_right_ones() {
    let folder = with_world();
    for (line, cause) in [
        (
            "render world.json -o a.png",
            "several outputs (height, density), so choose one with --output",
        ),
        ("export world.json -o a.wgsl", "so choose one with --output"),
        ("render world.json -o a.png --output hieght", "did you mean `height`?"),
        (
            "render world.json -o a.png --output density",
            "takes 3 coordinates (xyz), but is given 2",
        ),
        ("render world.json -o a.png --output height --set see=1", "did you mean `sea`?"),
        ("export world.json -o a.json --set sea=41", "must be from -40 to 40"),
        ("render world.json -o a.png --set sea", "such as sea=0.2"),
        ("render world.json --output height", "give -o FILE"),
        ("render perlin -o a.png --output b.png", "more than one file"),
        ("render perlin -o a.png --set sea=1", "unknown parameter `sea`"),
    ] {
        folder.refuses(&words(line), cause);
    }
}

use noise_recipe::Recipe;

use crate::support::Folder;

const EVERY_LINK: &str = include_str!("../../../noise-recipe/tests/it/version_2/every_link.json");

fn render(folder: &Folder, expression: &str) -> Vec<f32> {
    folder.run(&[
        "render", expression, "--size", "9x7", "--step", "0.3", "--seed", "7", "-o", "a.npy",
    ]);
    folder.npy("a.npy").1
}

#[test]
fn a_recipe_and_its_expression_are_one_chain() {
    let (folder, recipe) = (Folder::new(), Recipe::from_json(EVERY_LINK).unwrap());
    folder.write("given.json", EVERY_LINK);
    folder.run(&["export", &recipe.to_lua(), "-o", "exported.json"]);
    let exported = String::from_utf8(folder.read("exported.json")).unwrap();
    assert_eq!(Recipe::from_json(&exported).unwrap(), recipe);
    assert_eq!(render(&folder, "given.json"), render(&folder, &recipe.to_lua()));
}

#[test]
fn each_form_is_written_for_its_options() {
    let folder = Folder::new();
    for (line, wanted) in [
        ("-o a.json", r#"{"use": "fbm", "octaves": 2}"#),
        ("-o a.rs --f64 --dimensions 3", "impl Noise<f64, 3>"),
        ("-o a.wgsl", "fn noise(p: vec2<f32>) -> f32"),
        ("-o a.wgsl --dimensions 4 --name hills --gradient", "fn hills_gradient(p: vec4<f32>)"),
        ("-o a.GLSL --dimensions 1 --seed 7", "float noise(float p)"),
        ("-o a.hlsl --dimensions 3 --seed uniform", "float noise(float3 p, uint2 seed)"),
    ] {
        let options: Vec<&str> = line.split(' ').collect();
        folder.run(&[&["export", "perlin:fbm{octaves=2}"], &options[..]].concat());
        assert!(String::from_utf8(folder.read(options[1])).unwrap().contains(wanted), "{line}");
    }
    let remarks = folder.remarks(&["export", "perlin", "-o", "a.json", "--seed", "1"]);
    assert!(remarks.contains("--seed has no effect"), "{remarks}");
}

#[test]
fn a_shader_takes_parameters_and_says_which_are_fixed() {
    let folder = Folder::new();
    let fractal = r#"{"use": "fbm", "octaves": "$detail", "gain": "$rough"}"#;
    let parameters = r#"{"detail": 3, "rough": 0.5}"#;
    folder.write(
        "a.json",
        format!(r#"{{"version": 2, "parameters": {parameters}, "chain": ["value", {fractal}]}}"#),
    );
    let remarks = folder.remarks(&["export", "a.json", "-o", "a.wgsl", "--parameters", "uniform"]);
    assert_eq!(remarks, "warning: detail is fixed at 3, since it is a count or a seed\n");
    assert!(String::from_utf8(folder.read("a.wgsl")).unwrap().contains("parameters.rough"));
    folder
        .refuses(&["export", "value", "-o", "b.wgsl", "--parameters", "uniform"], "no parameters");
    folder.refuses(&["export", "value", "-o", "b.hlsl", "--name", "lerp"], "HLSL has that name");
}

#[test]
fn a_recipe_is_read_as_editors_save_it() {
    let (folder, text) =
        (Folder::new(), "{\"version\": 2,\r\n\"chain\": [\"perlin\", \"fbm\"]}\r\n");
    let wide = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    folder.write("marked.JSON", format!("\u{feff}{text}"));
    folder.write("wide.json", wide.collect::<Vec<u8>>());
    for name in ["marked.JSON", "wide.json"] {
        assert_eq!(render(&folder, name), render(&folder, "perlin:fbm()"));
    }
}

#[test]
fn refusals_name_their_cause() {
    let folder = Folder::new();
    folder.write("wrong.json", r#"{"version": 1, "chain": ["perlin", "fmb"]}"#);
    folder.write("other.toml", "version = 1");
    folder.write("later.json", r#"{"version": 3}"#);
    for (expression, file, cause) in [
        ("perlin:map(math.abs)", "a.json", "`map` holds a function"),
        ("perlin:add(function() return 1 end)", "a.wgsl", "`noise` holds a function"),
        ("perlin:fbm{octaves=0}", "a.json", "octaves is 0"),
        ("perlin:curl3()", "a.rs", "curl3"),
        ("perlin", "a.txt", ".wgsl"),
        ("wrong.json", "a.rs", "at chain[1]: unknown link `fmb`; did you mean `fbm`?"),
        ("later.json", "a.rs", "version 3"),
        ("other.toml", "a.rs", "only as .json"),
        ("missing.json", "a.rs", "missing.json"),
    ] {
        folder.refuses(&["export", expression, "-o", file], cause);
    }
}

#[test]
fn exporting_a_recipe_loses_no_part_and_no_comment() {
    let folder = Folder::new();
    folder.write(
        "a.json",
        r#"{"version": 2, "parts": {"spare": "value",}, "chain": "perlin"} // Mine"#,
    );
    assert_eq!(folder.remarks(&["export", "a.json", "-o", "./a.json"]), "");
    let written = String::from_utf8(folder.read("a.json")).unwrap();
    assert!(written.starts_with("// Mine\n") && written.contains("spare"));
}

//! `ooc render` takes `f64` just where `f32` cannot hold the job.

use crate::support::Folder;

fn render(folder: &Folder, expression: &str, options: &str) -> (String, Vec<u8>) {
    let start = ["render", expression, "--size", "40x30", "-o", "a.npy"];
    let args: Vec<&str> = start.into_iter().chain(options.split_whitespace()).collect();
    (folder.remarks(&args), folder.read("a.npy"))
}

#[test]
fn a_job_that_f32_cannot_hold_is_done_in_f64_with_a_note() {
    let folder = Folder::new();
    for (expression, options) in [
        ("perlin:shift{1e7, 1e7}", ""),
        ("perlin:shift{0, 3e5}:min(-0.45)", ""),
        ("perlin:shift{1e5}:vector2()", ""),
        ("perlin", "--origin 1e6,0"),
        ("perlin", "--start 0,100000000"),
        ("perlin:scale_bias(1, 1e6)", ""),
        ("perlin:multiply(1e30):multiply(1e30)", ""),
        ("perlin:multifractal{octaves=20, gain=2}", ""),
        ("worley{output='cell'}:shift{3e7, 3e7}", "--step 0.2"),
    ] {
        let (remarks, chosen) = render(&folder, expression, options);
        assert!(remarks.contains("computed in f64"), "{expression}: {remarks}");
        assert_eq!(chosen, render(&folder, expression, &format!("{options} --f64")).1);
    }
}

#[test]
fn any_other_is_done_in_f32() {
    let folder = Folder::new();
    for (expression, options) in [
        ("perlin:fbm{octaves=32}", "--origin 1000,-1000"),
        ("simplex:ridged():derivative(0)", "--step 1.37"),
        ("worley{output='cell', jitter=0}", "--step 0.3"),
        ("perlin:posterise(4)", ""),
        ("value:equalise()", ""),
        ("constant(0.1)", ""),
        ("perlin:scale_bias(1e-20, 0)", ""),
    ] {
        let (remarks, chosen) = render(&folder, expression, options);
        assert!(!remarks.contains("f64"), "{expression}: {remarks}");
        assert_eq!(chosen, render(&folder, expression, &format!("{options} --f32")).1);
    }
}

#[test]
fn f32_can_be_insisted_on() {
    let folder = Folder::new();
    render(&folder, "perlin:shift{1e7, 1e7}", "--f32");
    assert_eq!(folder.npy::<f32>("a.npy").0, [30, 40]);
    folder.refuses(&["render", "perlin:scale(1e39)", "--f32", "-o", "b.npy"], "use f64");
    folder.refuses(&["render", "perlin", "--f32", "--f64", "-o", "b.npy"], "--f64");
}

#[test]
fn what_f64_cannot_hold_either_is_refused_unless_f64_is_insisted_on() {
    let folder = Folder::new();
    for (expression, is_lost) in [
        ("perlin:scale_bias(1, 1e16)", true),
        ("perlin:multiply(1e-20):add(1)", true),
        ("perlin:shift{1e17, 1e17}", true),
        ("perlin:shift{0, 1e16}:abs()", true),
        ("perlin:shift{1e7, 1e7}:scale(1e-9)", true),
        ("perlin:shift{1e9, 1e9}:posterise(3)", false),
        ("perlin:posterise(4):scale_bias(1, 1e9)", false),
        ("perlin:scale_bias(0, 1e16)", false),
        ("constant(1e16):shift{1e17, 1e17}:add(1)", false),
    ] {
        if is_lost {
            folder.refuses(&["render", expression, "--size", "40x30", "-o", "b.npy"], "even f64");
        }
        let remarks = render(&folder, expression, if is_lost { "--f64" } else { "" }).0;
        assert_eq!(remarks.contains("even f64"), is_lost, "{expression}: {remarks}");
    }
    folder.refuses(&["render", "perlin", "--origin", "1e17,0", "-o", "b.npy"], "loses the step");
}

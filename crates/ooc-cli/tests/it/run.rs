//! `ooc run`.

use std::process::Output;

use ooc_ops::{Context, CoordMode, Fbm, OrnsteinUhlenbeck};

use crate::support::Folder;

/// The first line of most scripts here.
const SETUP: &str = "local ctx = ooc.create(); local f = ooc.add_field(ctx, {4, 6})\n";

fn attempt(script: impl AsRef<[u8]>, flags: &[&str]) -> Output {
    let folder = Folder::new();
    folder.write("s.lua", script);
    folder.command(&[&["run", "s.lua"], flags].concat()).output().unwrap()
}

/// Standard output and standard error.
#[track_caller]
fn run(script: impl AsRef<[u8]>, flags: &[&str]) -> [String; 2] {
    let done = attempt(script, flags);
    let streams = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(done.status.success(), "{}", streams[1]);
    streams
}

#[test]
fn every_call_does_as_the_manual_says() {
    assert_eq!(run(include_str!("run/calls.lua"), &[])[0], "done\n");
}

#[test]
fn a_script_has_the_bits_of_the_library() {
    let mut context = Context::new(5);
    let field = context.add_field(&[4, 6], 0.0).unwrap();
    context.add(field, OrnsteinUhlenbeck::new().tau(0.1)).unwrap();
    context.add(field, Fbm::new(2.0).octaves(3).coord_mode(CoordMode::Radial)).unwrap();
    (0..3).for_each(|_| context.step().unwrap());

    let folder = Folder::new();
    let operators = "ooc.add_ornstein_uhlenbeck_operator(ctx, f, {tau = 0.1})
        ooc.add_stimulus_operator(ctx, f,
            {type = 'Stimulus_FBM', amplitude = 2, octaves = 3.0, coord_mode = 'RADIAL'})";
    for result in ["ctx", "{ctx = ctx, other = ooc.create()}", "{'title', ctx, context = ctx}"] {
        folder.write("s.lua", format!("{SETUP}{operators} return {result}"));
        folder.run(&["run", "s.lua", "--seed", "5", "--steps", "3", "-o", "a.npy"]);
        assert_eq!(folder.npy::<f64>("a.npy"), (vec![4, 6], context[field].to_vec()));
    }
}

#[test]
fn refusals_give_the_line_and_the_cause() {
    let folder = Folder::new();
    for case in include_str!("run/refusals.txt").lines() {
        let (code, cause) = case.split_once(" => ").unwrap();
        let code =
            code.replace("stimulus{", "ooc.add_stimulus_operator(ctx, f, {").replace("}!", "})");
        folder.write("s.lua", format!("{SETUP}{code}"));
        folder.refuses(&["run", "s.lua"], &format!("s.lua:2: {cause}"));
    }
}

#[test]
fn the_command_line_is_checked_before_any_step() {
    let folder = Folder::new();
    folder.write("none.lua", SETUP);
    folder.write("two.lua", "return {ooc.create(), ooc.create()}");
    folder.write("s.lua", format!("{SETUP}ooc.on_step(ctx, error) return ctx"));
    for (args, cause) in [
        (&["none.lua", "-o", "a.npy"][..], "returns no context"),
        (&["two.lua", "--steps", "1"], "several contexts"),
        (&["s.lua", "--steps", "1e18"], "from 0 to 1000000000"),
        (&["s.lua", "-o", "a.jpg"], "must end in"),
        (&["s.lua", "-o", "absent/a.npy"], "cannot write"),
        (&["s.lua", "-o", "a.npy", "--field", "1"], "there is no field 1"),
        (&["absent.lua"], "cannot read absent.lua"),
    ] {
        folder.refuses(&[&["run"], args].concat(), cause);
    }
}

#[test]
fn fields_are_saved_in_every_format() {
    let folder = Folder::new();
    let script = "local ctx = ooc.create()
        local real = ooc.add_field(ctx, {2, 3}, {initializer = function(row, column) return 10 * row + column end})
        real:save('real.csv') real:save('real.png')
        ooc.add_field(ctx, {2}, {type = 'complex_double', fill = {1, -2}})
        return ctx";
    folder.write("s.lua", script);
    folder.run(&["run", "s.lua", "--field", "1", "-o", "complex.npy"]);
    assert_eq!(folder.read("real.csv"), b"0.0,1.0,2.0\n10.0,11.0,12.0\n");
    let (header, pixels) = folder.png("real.png");
    assert_eq!((header.width, header.height, pixels[0], pixels[pixels.len() - 1]), (3, 2, 0, 255));
    let bytes = folder.read("complex.npy");
    assert!(String::from_utf8_lossy(&bytes).contains("'<c16'"));
    assert!(bytes.ends_with([1.0_f64, -2.0, 1.0, -2.0].map(f64::to_le_bytes).as_flattened()));
}

#[test]
fn a_seed_from_the_system_is_reported_only_if_it_is_used() {
    let script = |config: &str, options: &str| {
        format!(
            "for _ = 1, 2 do
                local ctx = ooc.create({{{config}}}); local f = ooc.add_field(ctx, {{1}})
                ooc.add_stochastic_noise_operator(ctx, f, {{sigma = 1, {options}}})
                ooc.step(ctx) print(f:values()[1])
            end"
        )
    };
    let [first, note] = run(script("", ""), &[]);
    let seed = note.split_whitespace().last().unwrap();
    assert_eq!(run(script("", ""), &["--seed", seed]), [first.as_str(), ""]);
    assert_ne!(run(script("", ""), &[])[0], first);
    let (one, two) = first.split_once('\n').unwrap();
    assert_ne!(one, two.trim());
    assert_eq!(
        run(script(&format!("base_seed = {seed}"), ""), &[]),
        [format!("{one}\n{one}\n"), "".into()]
    );
    assert_eq!(run(script("", "seed = 1"), &[])[1], "");
}

#[test]
fn warnings_and_the_log_go_to_standard_error() {
    let script = "for _ = 1, 3 do ooc.add_stimulus_operator(ctx, f, {type = 'stimulus_turbulence', spacing_x = 1, seed = 2}) end
        ooc.log('%d%%', 5) ooc.log(ctx, 'two') ooc.log(ooc.LOG_LEVEL_WARN, '%s', 3) ooc.log(ctx, 0, 'four')";
    let [output, errors] = run(format!("{SETUP}{script}"), &[]);
    let (warning, log) = errors.split_once('\n').unwrap();
    assert!(
        warning.starts_with("warning: s.lua:2: stimulus_turbulence")
            && warning.contains("set spacing_x")
    );
    assert_eq!((&*output, log), ("", "[INFO] 5%\n[INFO] two\n[WARN] 3\n[TRACE] four\n"));
}

#[test]
fn a_script_runs_however_it_was_saved() {
    let clean = "#!/usr/bin/env ooc\n-- café\nprint(#'ab')\nerror('end')\n";
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{clean}");
    let variants: [Vec<u8>; 8] = [
        clean.into(),
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.chars().map(|letter| letter as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
    ];
    for bytes in variants {
        let done = attempt(bytes, &[]);
        assert_eq!([done.stdout, done.stderr], [&b"2\n"[..], b"error: s.lua:4: end\n"]);
    }
    assert!(String::from_utf8_lossy(&attempt(b"\x1bLuaT\0", &[]).stderr).contains("bytecode"));
}

#[test]
fn the_examples_run() {
    let (folder, examples) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/examples"));
    folder.run(&["run", &format!("{examples}/gallery.lua")]);
    folder.run(&["run", &format!("{examples}/clouds.lua"), "--steps", "2", "-o", "clouds.png"]);
    assert_eq!(folder.names().len(), 13);
    for name in folder.names() {
        let levels: std::collections::BTreeSet<u8> = folder.png(&name).1.into_iter().collect();
        assert!(levels.len() > 100, "{name} is flat");
    }
    let table = folder.run(&["run", &format!("{examples}/relaxation.lua")]);
    let last: Vec<f64> =
        table.lines().last().unwrap().split('\t').map(|cell| cell.parse().unwrap()).collect();
    // Five standard errors of a thousand samples.
    assert!((last[1] - last[2]).abs() < 0.04 && (last[3] - last[4]).abs() < 0.03, "{table}");
}

#[test]
fn tables_are_walked_in_one_order() {
    assert_eq!(run(include_str!("run/order.lua"), &[]), ["done\n", ""]);
    let [_, warning] = run("for _ in pairs{[print] = 1, [error] = 1} do end", &[]);
    assert!(warning.contains("order may differ between runs"), "{warning}");

    let reseeded = "math.randomseed() print(math.random(1e9))";
    let [first, note] = run(reseeded, &[]);
    assert_eq!(run(reseeded, &["--seed", note.split_whitespace().last().unwrap()])[0], first);
}

#[cfg(target_os = "linux")]
#[test]
fn names_in_another_encoding_stay_apart() {
    let folder = Folder::new();
    folder.write(
        "s.lua",
        [SETUP.as_bytes(), b"f:save('h\xf6he.csv') f:save('h\xe4he.csv')"].concat(),
    );
    folder.run(&["run", "s.lua"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_field_that_overflows_is_neither_read_nor_saved() {
    let script = |ending: &str| {
        format!(
            "{SETUP}local g = ooc.add_field(ctx, {{8}}, {{type = 'complex_double'}})
            ooc.add_stimulus_operator(ctx, g, {{type = 'stimulus_white_noise', sigma = 1, mean = 1e308, scale_by_dt = false}})
            {ending}"
        )
    };
    let stepped = "for _ = 1, 50 do ooc.step(ctx) end";
    let folder = Folder::new();
    for (ending, flags) in [
        ("return ctx".into(), &["--steps", "50", "--field", "1", "-o", "a.npy"][..]),
        ("return ctx".into(), &["--steps", "50"]),
        (format!("{stepped} g:save('a.png')"), &[]),
        (format!("{stepped} f:values() g:values()"), &[]),
    ] {
        folder.write("s.lua", script(&ending));
        folder.refuses(&[&["run", "s.lua"], flags].concat(), "field 1 has overflowed: by step 50");
        assert_eq!(folder.names(), ["s.lua"]);
    }
    assert_eq!(
        run(script(&format!("{stepped} print((pcall(g.values, g)))")), &[]),
        ["false\n", ""]
    );

    folder.write("s.lua", script("return ctx"));
    let done = folder.command(&["run", "s.lua", "--steps", "50", "-o", "a.npy"]).output().unwrap();
    assert!(!done.status.success());
    assert_eq!(folder.npy::<f64>("a.npy").1, [0.0; 24]);
}

#[test]
fn two_stimuli_with_no_seed_keep_their_bits_and_are_pointed_out() {
    let script = |first: &str, second: &str| {
        format!(
            "{SETUP}local g = ooc.add_field(ctx, {{4, 6}})
            ooc.add_stimulus_operator(ctx, f, {{type = 'stimulus_white_noise', sigma = 1, {first}}})
            ooc.add_stimulus_operator(ctx, g, {{type = 'stimulus_white_noise', sigma = 1, {second}}})
            ooc.step(ctx) print(f:values()[1] == g:values()[1])"
        )
    };
    let [same, said] = run(script("", ""), &[]);
    assert!(same == "true\n" && said.contains("s.lua:4: stimulus_white_noise draws the same"));
    assert_eq!(run(script("seed = 1", "seed = 1"), &[]), ["true\n", ""]);
    assert_eq!(run(script("", "seed = 2"), &[]), ["false\n", ""]);
}

#[test]
fn warn_writes_to_standard_error_until_it_is_switched_off() {
    let script = "warn('a', 'b') warn('@off') warn('c') warn('@other') warn('d') warn('@on') warn('@e', '!')";
    assert_eq!(run(script, &[]), ["", "warning: ab\nwarning: @e!\n"]);
}

#[test]
fn a_character_from_a_word_processor_is_named_with_its_replacement() {
    let folder = Folder::new();
    for (code, cause) in [
        ("print(“time”)".as_bytes(), "`“` (U+201C) is a typographic quote; write a straight \""),
        ("print('“—”', −1)".as_bytes(), "`−` (U+2212) is a typographic minus; write a plain -"),
        ("local\u{a0}x = 1".as_bytes(), "a character (U+00A0) is a no-break space"),
        ("x = 1\u{200b}".as_bytes(), "a character (U+200B) is invisible"),
        ("print（1）".as_bytes(), "`（` (U+FF08) is a full-width character; write ("),
        ("höhe = 1".as_bytes(), "`ö` (U+00F6) may stand only in a string or a comment"),
        (b"print(\x93time\x94)", "`“` (U+201C) is a typographic quote"),
    ] {
        folder.write("s.lua", ["-- ‘naïve’\n".as_bytes(), code].concat());
        folder.refuses(&["run", "s.lua"], &format!("s.lua:2: {cause}"));
    }
    folder.write("s.lua", "print(\"time”)\n");
    folder.refuses(&["run", "s.lua"], "`”` (U+201D) is a typographic quote");
    folder.refuses(
        &["render", "worley{output=‘f2’}", "-o", "a.png"],
        "typographic quote; write a straight '",
    );
}

/// The bar shows only at a terminal, and only once work has taken half a second.
#[cfg(target_os = "linux")]
#[test]
fn print_does_not_run_into_the_progress_bar() {
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    use std::io::Read;
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    let terminal = || std::fs::File::options().write(true).open(&name).unwrap();

    let folder = Folder::new();
    let slow = "local start = os.clock() repeat until os.clock() > start + 0.1 print('tick')";
    folder.write("s.lua", format!("{SETUP}ooc.on_step(ctx, function() {slow} end) return ctx"));
    let mut command = folder.command(&["run", "s.lua", "--steps", "9"]);
    command.env("TERM", "xterm").env_remove("NO_COLOR").stdout(terminal()).stderr(terminal());
    assert!(command.status().unwrap().success());
    drop(command);
    let mut shown = Vec::new();
    // Reading ends in an error once the other side is closed.
    let _ = std::fs::File::from(screen).read_to_end(&mut shown);
    let shown = String::from_utf8_lossy(&shown);
    assert!(shown.contains("Stepping") && shown.matches("tick").count() == 9, "{shown:?}");
    for line in shown.lines().filter(|line| line.contains("tick")) {
        assert_eq!(line.rsplit("\x1b[2K").next().unwrap().trim(), "tick", "{line:?}");
    }
}

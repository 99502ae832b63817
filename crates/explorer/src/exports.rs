//! The functions that `page/engine.js` calls. Text goes both ways through one buffer, as UTF-8.
#![allow(unsafe_code, reason = "no other symbols have these names")]

use std::cell::RefCell;

use noise_recipe::{Error, Recipe};
use serde_json::{Value, json};

use crate::{Frame, Measurement, Picture, Scene, Settings};

#[derive(Default)]
struct Editor {
    frame: Frame,
    picture: Option<Picture>,
    pixels: Vec<[u8; 4]>,
}

thread_local! {
    static SCENE: RefCell<Scene> = RefCell::default();
    static EDITOR: RefCell<Editor> = RefCell::default();
    static TEXT: RefCell<Vec<u8>> = RefCell::default();
}

/// Leaves text in the buffer, and returns its length.
fn reply(text: String) -> usize {
    let length = text.len();
    TEXT.set(text.into_bytes());
    length
}

/// Leaves a value, or else a mistake and its place, as JSON.
fn answer(outcome: Result<Value, Error>) -> usize {
    let fault = |error: Error| json!({ "fault": error.to_string(), "place": error.place() });
    reply(outcome.map_or_else(fault, |value| json!({ "value": value })).to_string())
}

fn request() -> String {
    String::from_utf8(TEXT.take()).unwrap_or_default()
}

/// Defines exports, in whose bodies `$state` is what `$cell` holds.
macro_rules! exports {
    ($state:ident in $cell:ident; $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($argument: $type),*) -> $result {
            $cell.with_borrow_mut(|$state| $body)
        }
    )*};
}

/// Makes the buffer this long, keeping its text, and returns its address.
#[unsafe(no_mangle)]
extern "C" fn text_buffer(length: usize) -> *mut u8 {
    TEXT.with_borrow_mut(|text| {
        text.resize(length, 0);
        text.as_mut_ptr()
    })
}

exports! {
    scene in SCENE;

    // The buffer holds `key=value`.
    fn set() -> bool {
        request().split_once('=').and_then(|(key, value)| scene.settings.set(key, value)).is_some()
    }
    fn reset() -> () { scene.settings = Settings::default() }
    fn cycle_octaves() -> () { scene.settings.cycle_octaves() }
    fn drift(seconds: f64) -> () { scene.drift(seconds) }
    fn ease(seconds: f64) -> bool { scene.ease(seconds) }

    fn draw_map(width: usize, height: usize) -> *const [u8; 4] {
        scene.draw_map([width, height]).as_ptr()
    }
    fn draw_panel(octave: u32, map_x: usize, map_y: usize, x: usize, y: usize) -> *const [u8; 4] {
        scene.draw_panel(octave, [map_x, map_y], [x, y]).as_ptr()
    }
    fn heights() -> *const f32 { scene.heights().as_ptr() }
    fn weight(octave: u32) -> f64 { scene.weight(octave) }
    fn zoom(octave: u32, map_x: usize, map_y: usize, x: usize, y: usize) -> f64 {
        scene.zoom(octave, [map_x, map_y], [x, y])
    }
    fn is_faded(octave: u32, width: usize, height: usize) -> bool {
        scene.is_faded(octave, [width, height])
    }

    fn query() -> usize { reply(scene.settings.query()) }
    fn readout() -> usize { reply(scene.settings.readout()) }
    fn rust(width: usize, height: usize) -> usize { reply(scene.rust([width, height])) }
    fn command(width: usize, height: usize) -> usize { reply(scene.command([width, height])) }
    fn for_editor(width: usize, height: usize) -> usize {
        answer(Ok(json!(scene.for_editor([width, height]))))
    }
    fn spectrum() -> usize {
        let Measurement { points, measured, stated, stated_line, explanation } =
            Measurement::new(&scene.settings).expect("every field has power");
        answer(Ok(json!({
            "points": points, "measured": measured, "stated": stated, "statedLine": stated_line,
            "explanation": explanation,
        })))
    }
}

exports! {
    editor in EDITOR;

    // The buffer holds `key=value`.
    fn set_frame() -> bool {
        request().split_once('=').and_then(|(key, value)| editor.frame.set(key, value)).is_some()
    }
    fn reset_frame() -> () { editor.frame = Frame::default() }
    fn frame_query() -> usize { reply(editor.frame.query()) }

    // The buffer holds a form, a space and a recipe.
    fn code(output: usize, gradient: bool) -> usize {
        let request = request();
        let (form, text) = request.split_once(' ').unwrap_or_default();
        let code = Recipe::from_json(text).and_then(|it| editor.frame.code(&it, output, form, gradient));
        answer(code.map(Value::from))
    }

    // The buffer holds a recipe. Gives its farthest shift.
    fn begin_picture(output: usize, side: usize) -> usize {
        let chosen = Recipe::from_json(&request()).and_then(|it| editor.frame.for_output(&it, output));
        answer(chosen.and_then(|(recipe, frame)| {
            editor.picture = Some(Picture::new(&recipe, &frame, side)?);
            Ok(json!(crate::farthest_shift(&recipe).min(f64::MAX)))
        }))
    }
    // Gives the range of the values once the picture is finished.
    fn advance_picture(rows: usize) -> usize {
        let picture = editor.picture.as_mut().expect("it was begun");
        answer(picture.advance(rows).map(|is_finished| json!(is_finished.then(|| picture.range()))))
    }
    fn picture_pixels() -> *const [u8; 4] {
        editor.pixels = editor.picture.as_ref().expect("it was begun").pixels();
        editor.pixels.as_ptr()
    }
}

#[unsafe(no_mangle)]
extern "C" fn vocabulary() -> usize {
    answer(Ok(crate::vocabulary()))
}

/// Gives the recipe in the buffer as strict JSON of the latest version, even if it cannot be built.
#[unsafe(no_mangle)]
extern "C" fn read_recipe() -> usize {
    let strict = |recipe: Recipe| serde_json::to_string(&recipe).map_err(Error::new);
    answer(Recipe::from_json(&request()).and_then(strict).map(Value::from))
}

/// Gives the names of the parameters that the recipe in the buffer needs to be whole numbers.
#[unsafe(no_mangle)]
extern "C" fn whole_parameters() -> usize {
    let names = |recipe: Recipe| {
        recipe.parameters().iter().filter(|it| it.is_whole()).map(|it| it.name()).collect()
    };
    answer(Recipe::from_json(&request()).map(names))
}

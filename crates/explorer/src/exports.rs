//! The functions that `page/engine.js` calls. Text goes both ways through one buffer, as UTF-8.
#![allow(unsafe_code, reason = "no other symbols have these names")]

use std::cell::RefCell;

use crate::{Measurement, Scene, Settings};

thread_local! {
    static SCENE: RefCell<Scene> = RefCell::default();
    static TEXT: RefCell<Vec<u8>> = RefCell::default();
}

/// Leaves text in the buffer, and returns its length.
fn reply(text: String) -> usize {
    let length = text.len();
    TEXT.set(text.into_bytes());
    length
}

/// Defines exports, in whose bodies `$scene` is the scene.
macro_rules! exports {
    ($scene:ident; $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($argument: $type),*) -> $result {
            SCENE.with_borrow_mut(|$scene| $body)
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
    scene;

    // The buffer holds `key=value`.
    fn set() -> bool {
        let text = String::from_utf8(TEXT.take()).unwrap_or_default();
        text.split_once('=').and_then(|(key, value)| scene.settings.set(key, value)).is_some()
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
    fn spectrum() -> usize {
        reply(json(&Measurement::new(&scene.settings).expect("every field has power")))
    }
}

/// Rust's debug form of finite numbers, lists and plain sentences is also JSON.
fn json(measurement: &Measurement) -> String {
    fn or_null(value: &Option<impl std::fmt::Debug>) -> String {
        value.as_ref().map_or("null".into(), |value| format!("{value:?}"))
    }
    let Measurement { points, measured, stated, stated_line, explanation } = measurement;
    let (measured, stated, line) = (or_null(measured), or_null(stated), or_null(stated_line));
    format!(
        r#"{{"points": {points:?}, "measured": {measured}, "stated": {stated},
            "statedLine": {line}, "explanation": {explanation:?}}}"#
    )
}

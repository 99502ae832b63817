//! What the programs need of a board: here QEMU, reached by semihosting.
#![no_std]

use cortex_m_semihosting::debug;
pub use cortex_m_semihosting::{hprint as print, hprintln as println};

/// Ends the emulator, with a status that says whether all went well.
pub fn exit(success: bool) -> ! {
    debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    loop {
        cortex_m::asm::wfi();
    }
}

/// Stands in for the drivers of a 16×16 matrix of LEDs and of a speaker.
pub fn show(brightnesses: impl Iterator<Item = u8>, audio: &[i16]) {
    for (index, brightness) in brightnesses.enumerate() {
        print!("{0}{0}", char::from(b" .:-=+*#"[usize::from(brightness / 32)]));
        if index % 16 == 15 {
            println!();
        }
    }
    let loudest = audio.iter().map(|sample| sample.unsigned_abs()).max();
    println!("loudest sample: {}", loudest.unwrap_or(0));
}

#[panic_handler]
fn panic(_info: &core::panic::PanicInfo) -> ! {
    // Elsewhere the message would link formatting code that spoils the measurements.
    #[cfg(feature = "pins")]
    println!("{}", _info);
    exit(false)
}

/// Runs `work`, and returns how many bytes of stack it used, up to 32 KB.
///
/// The free stack is painted first, and afterwards searched for the deepest change.
#[inline(never)]
pub fn peak_stack(work: &mut dyn FnMut()) -> usize {
    const PAINT: u32 = 0xc5a3_9e17;
    const WORDS: usize = 8192;
    let top = cortex_m::register::msp::read() as usize as *mut u32;
    for depth in 1..=WORDS {
        // SAFETY: this is RAM below the stack pointer, and no interrupt is enabled that could use it.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    core::hint::black_box(work)();
    let mut depth = WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    depth * size_of::<u32>()
}

/// Without this a fault would spin for ever.
#[cortex_m_rt::exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    exit(false)
}

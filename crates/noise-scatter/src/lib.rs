//! Points that keep their distance and form no pattern, in any box of an endless plane or space.
//!
//! They are places for trees, rocks or stars. A seed fixes all of them at once, so chunks can be asked for in any
//! order, and their points keep the spacing across their borders. The bits are the same on every machine.
//!
//! ```
//! use noise_basis::Perlin;
//! use noise_scatter::Scatter;
//!
//! let trees = Scatter::new(4.0);
//! let chunk = trees.points(7, [0.0_f32, 0.0], [16.0, 16.0])?;
//! let region = trees.points(7, [-64.0_f32, -64.0], [64.0, 64.0])?;
//! assert!(chunk.iter().all(|tree| region.contains(tree)));
//!
//! // A noise gives the chance that a point stays. `for_each` allocates nothing.
//! trees.thin(Perlin).for_each(7, [0.0_f32, 0.0], [16.0, 16.0], |tree| {
//!     let (kind, height) = (["oak", "ash", "elm"][(tree.id() % 3) as usize], 5.0 + 3.0 * tree.draw(0));
//!     println!("an {kind} at {:?}, {height:.1} m high", tree.position());
//! })?;
//! # Ok::<(), noise_scatter::Error>(())
//! ```
//!
//! # The law
//!
//! Darts fall at random places, one after another, and each stays unless it is too near one that has stayed. That is
//! random sequential adsorption, or Matérn's third hard-core process. It favours no place and no direction, and its
//! spectrum is blue. It leaves about 0.49 points for each spacing² in the plane, and 0.43 for each spacing³ in space.
//!
//! # Limits
//!
//! The spacing holds for the rounded coordinates. So a box must lie within 65 536 spacings of the origin in `f32`, and
//! within 2⁴⁴ in `f64`. Both floats give the same points, apart from rounding.
//!
//! A call takes 45 KiB of stack in the plane and 110 KiB in space, or about 10 KiB on bare metal, besides that of the noise.
//!
//! # Features
//! - `std` (default): run-time SIMD detection, for the noise that thins. It never changes a result.
//! - `alloc`: `points`, which returns a `Vec`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod board;
mod cell;
mod point;
mod scatter;
mod thinned;

pub use noise_core::{Error, Real};
pub use point::Point;
pub use scatter::Scatter;
pub use thinned::Thinned;

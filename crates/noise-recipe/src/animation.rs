//! What changes when a recipe's third axis is time.

use crate::settings::Held;
use crate::vocabulary::Link;
use crate::{Error, Recipe};

impl Recipe {
    /// The recipe for a moving picture of the plane. Its gullies lie in that plane, unless they ask for a planet.
    #[doc(hidden)]
    pub fn animated(&self) -> Result<Self, Error> {
        let (node, mut settings) = (self.node(), self.0.settings.clone());
        // Behind `circular`, the third axis is one of space.
        if self.find(&[Link::Gullies]).is_none() || node.signature.link == Link::Circular {
            return Ok(self.clone());
        }
        if node.signature.link == Link::Gullies && settings.get("planet").is_none() {
            settings.set(node.signature, "planet", Held::Flag(false));
        }
        Ok(Self(self.remade(settings, &mut Self::animated)?.0, self.1.clone()))
    }
}

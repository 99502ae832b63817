//! Holds an output that has axes to them where other outputs use it.
//!
//! A chain runs in any dimension. So a map of heights that a volume took without `extrude` would silently be another
//! field than the output of that name.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::refuse;
use crate::recipe::Shared;
use crate::vocabulary::Link;
use crate::{Error, Output, Recipe};

/// The number of coordinates that an output must take, because of a map that it uses.
#[derive(Clone, Debug)]
pub(crate) struct Implied {
    pub(crate) dimensions: usize,
    map: String,
    axes: String,
}

impl Implied {
    pub(crate) fn check(&self, output: &str, given: usize) -> Result<(), Error> {
        let Self { dimensions, map, axes } = self;
        if given != *dimensions {
            let remedy = if given > *dimensions {
                format!("; lift {map} with extrude, or give {output} the axes of a map")
            } else {
                String::new()
            };
            refuse!(
                "the output {output} takes {dimensions} coordinates, since it uses {map} ({axes}), but is given {given}{remedy}"
            );
        }
        Ok(())
    }
}

/// What each output's maps imply, or the first use that contradicts its axes or another use.
pub(crate) fn implied(outputs: &[Output]) -> Result<Vec<Option<Implied>>, Error> {
    // A number, a part, or a chain that is also an output without axes, may be meant for any dimension.
    let is_map = |map: &&Output| {
        let node = map.chain.node();
        let mut aliases = outputs.iter().filter(|it| Shared::ptr_eq(&it.chain.0, &map.chain.0));
        node.signature.link != Link::Constant
            && node.name.as_ref().is_none_or(|name| name == map.name())
            && aliases.all(|it| it.axes().is_some())
    };
    let maps: Vec<&Output> = outputs.iter().filter(is_map).collect();
    let of = |user: &Output| {
        let mut search = Search { maps: &maps, user, found: None };
        search.visit(&user.chain, 0, true).map(|()| search.found)
    };
    outputs.iter().map(of).collect()
}

struct Search<'a> {
    maps: &'a [&'a Output],
    user: &'a Output,
    found: Option<Implied>,
}

impl<'a> Search<'a> {
    fn map_at(&self, step: &Recipe) -> Option<(&'a str, &'a str)> {
        let is_it = |map: &&&Output| {
            Shared::ptr_eq(&map.chain.0, &step.0) && map.name() != self.user.name()
        };
        self.maps.iter().find(is_it).and_then(|map| Some((map.name(), map.axes()?)))
    }

    /// The step has `lost` fewer axes than the output. It `is_in_place` if it is sampled at the output's own point.
    fn visit(&mut self, step: &Recipe, lost: isize, is_in_place: bool) -> Result<(), Error> {
        let (node, link, user) = (step.node(), step.0.signature.link, self.user.name());
        if let Some((map, axes)) = self.map_at(step) {
            let dimensions = axes.len().saturating_add_signed(lost).clamp(1, 4);
            let implied = Implied { dimensions, map: map.into(), axes: axes.into() };
            let known =
                self.user.axes().map(str::len).or(self.found.as_ref().map(|it| it.dimensions));
            implied.check(user, known.unwrap_or(dimensions))?;
            self.found = Some(implied);
            return Ok(());
        }
        if link == Link::Extrude
            && is_in_place
            && self.user.axes().is_none_or(|axes| axes == "xyz")
            && let Some((map, axes)) = self.map_at(node.before())
            && let Some(up) = (0..).zip(["yz", "xz", "xy"]).find(|it| it.1 == axes).map(|it| it.0)
            && let Some(axis) = node.settings.count("axis").filter(|&axis| axis != up)
        {
            refuse!(
                "the output {user} extrudes {map} along axis {axis}, but {map} ({axes}) lacks axis {up}"
            );
        }
        let lost = lost + isize::from(link == Link::Extrude) - isize::from(link == Link::Circular);
        let is_in_place = is_in_place && (link.is_pointwise() || link.keeps_values());
        node.inputs().try_for_each(|input| self.visit(input, lost, is_in_place))
    }
}

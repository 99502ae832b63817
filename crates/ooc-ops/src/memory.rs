use alloc::vec::Vec;

use crate::Error;
use crate::error::Checked;

/// An account of memory, through which every large block is allocated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory {
    pub(crate) used: u64,
    pub(crate) limit: u64,
}

impl Memory {
    pub(crate) const UNLIMITED: Self = Self { used: 0, limit: u64::MAX };

    /// Enters `count` items in the account, and returns their size.
    pub(crate) fn charge<Item>(&mut self, count: u64) -> Checked<u64> {
        let bytes = count.saturating_mul(size_of::<Item>() as u64);
        self.used = self.used.saturating_add(bytes);
        if self.used > self.limit {
            Err(Error::Memory { bytes, over_limit: true })
        } else {
            Ok(bytes)
        }
    }

    /// Makes room for `count` more items.
    pub(crate) fn reserve<Item>(&mut self, items: &mut Vec<Item>, count: u64) -> Checked<usize> {
        let bytes = self.charge::<Item>(count)?;
        let granted = usize::try_from(count).ok().filter(|&count| items.try_reserve(count).is_ok());
        granted.ok_or(Error::Memory { bytes, over_limit: false })
    }

    pub(crate) fn filled<Item: Copy>(&mut self, count: u64, item: Item) -> Checked<Vec<Item>> {
        let mut items = Vec::new();
        let count = self.reserve(&mut items, count)?;
        items.resize(count, item);
        Ok(items)
    }
}

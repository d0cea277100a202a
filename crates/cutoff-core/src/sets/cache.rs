//! A lossy memo table: a newer result simply takes the slot of an older one.

use super::store::Set;

/// A question about two sets. No `tag` is zero, which marks a vacant slot.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub tag: u32,
    pub left: Set,
    pub right: Set,
}

pub(super) struct Cache {
    slots: Vec<(Key, Set)>,
    stored_since_growth: usize,
}

/// Mixes two words so that the high bits depend on all of both.
#[inline]
pub(super) fn mix(a: u64, b: u64) -> u64 {
    let a = a.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (a ^ (a >> 32) ^ b).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

impl Cache {
    pub fn new(slots: usize) -> Self {
        Self { slots: vec![Default::default(); slots], stored_since_growth: 0 }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    #[inline]
    fn slot(&self, key: Key) -> usize {
        let hash = mix(u64::from(key.left.0) << 32 | u64::from(key.right.0), key.tag.into());
        (hash >> 32) as usize & (self.slots.len() - 1)
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<Set> {
        let (found, result) = self.slots[self.slot(key)];
        (found == key).then_some(result)
    }

    #[inline]
    pub fn put(&mut self, key: Key, result: Set) {
        let slot = self.slot(key);
        self.slots[slot] = (key, result);
        self.stored_since_growth += 1;
    }

    /// Whether it has been filled over since it last grew.
    pub fn is_crowded(&self) -> bool {
        self.stored_since_growth > self.slots.len()
    }

    /// Each entry belongs in its old slot or in that slot's twin, so a copy serves for both.
    pub fn double(&mut self) {
        self.slots.reserve_exact(self.slots.len());
        self.slots.extend_from_within(..);
        self.stored_since_growth = 0;
    }

    pub fn retain(&mut self, live: impl Fn(Set) -> bool) {
        for slot in &mut self.slots {
            if !(live(slot.0.left) && live(slot.0.right) && live(slot.1)) {
                *slot = Default::default();
            }
        }
    }
}

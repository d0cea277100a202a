//! Configurations of one size, packed into a fixed number of words.
//!
//! A key holds the registers and a row of fields. The fields are a count per location or, where that
//! is shorter, the sorted locations of the processes. Equal configurations have equal keys.

use crate::model::condition::Snapshot;
use crate::model::packing::{Field, Fields, RegisterFields};
use crate::model::protocol::{Location, Protocol, Register, Value};
use crate::model::step::{Configuration, Step};

/// The layout of the keys for one protocol and one number of processes.
pub(super) struct Packing {
    pub registers: RegisterFields,
    fields: Vec<Field>,
    per_process: bool,
    locations: usize,
    population: u32,
    /// The length of a key.
    pub words: usize,
}

/// A key with its layout, and its registers unpacked, since every rule reads those.
pub(super) struct Packed<'a> {
    pub packing: &'a Packing,
    pub key: &'a [u64],
    pub held: &'a [Value],
}

impl Snapshot for Packed<'_> {
    #[inline]
    fn count_in(&self, locations: &[Location]) -> u32 {
        let Self { packing: Packing { fields, per_process, .. }, key, .. } = *self;
        if *per_process {
            let is_in = |field: &&Field| locations.binary_search(&Location(field.get(key))).is_ok();
            fields.iter().filter(is_in).count() as u32
        } else {
            locations.iter().fold(0, |sum, at| sum.saturating_add(fields[at.index()].get(key)))
        }
    }

    fn population(&self) -> u32 {
        self.packing.population
    }

    #[inline]
    fn held(&self, register: Register) -> Value {
        self.held[register.index()]
    }
}

impl Packing {
    /// `population` counts the leaders too.
    pub fn new(protocol: &Protocol, population: u32) -> Self {
        let locations = protocol.locations().len();
        let by_process = (population, locations as u32 - 1);
        let by_location = (locations as u32, population);
        let words_for = |(len, largest)| Fields::words_for(len, largest);
        let per_process = words_for(by_process) < words_for(by_location);
        let (len, largest) = if per_process { by_process } else { by_location };

        let mut layout = Fields::default();
        let registers = RegisterFields::new(protocol, &mut layout);
        let fields = (0..len).map(|_| layout.next(largest)).collect();
        Self { registers, fields, per_process, locations, population, words: layout.words() }
    }

    pub fn pack(&self, configuration: &Configuration) -> Vec<u64> {
        let mut key = vec![0; self.words];
        self.registers.set_all(&mut key, &configuration.held);
        let counts = configuration.counts.iter().copied();
        let contents: Vec<u32> = if self.per_process {
            (0..).zip(counts).flat_map(|(at, count)| (0..count).map(move |_| at)).collect()
        } else {
            counts.collect()
        };
        for (field, content) in self.fields.iter().zip(contents) {
            field.set(&mut key, content);
        }
        key
    }

    pub fn unpack(&self, key: &[u64]) -> Configuration {
        let mut counts = vec![0; self.locations];
        for (index, field) in self.fields.iter().enumerate() {
            if self.per_process {
                counts[field.get(key) as usize] += 1;
            } else {
                counts[index] = field.get(key);
            }
        }
        Configuration { counts, held: self.registers.all(key).collect() }
    }

    /// Replaces `support` by the locations that hold a process, in order.
    pub fn support(&self, key: &[u64], support: &mut Vec<Location>) {
        support.clear();
        let contents = self.fields.iter().map(|field| field.get(key));
        if self.per_process {
            support.extend(contents.map(Location));
            support.dedup();
        } else {
            let occupied = (0..).zip(contents).filter(|&(_, count)| count > 0);
            support.extend(occupied.map(|(index, _)| Location(index)));
        }
    }

    /// Takes a step that is enabled.
    pub fn apply(&self, protocol: &Protocol, key: &mut [u64], step: Step) {
        self.registers.write(key, step.writes(protocol));
        if self.per_process {
            self.move_process(key, step.from.0, step.to.0);
        } else {
            let (from, to) = (self.fields[step.from.index()], self.fields[step.to.index()]);
            from.set(key, from.get(key) - 1);
            to.set(key, to.get(key) + 1);
        }
    }

    /// Takes one `from` out of the sorted row, and slides the gap to where `to` belongs.
    fn move_process(&self, key: &mut [u64], from: u32, to: u32) {
        let fields = &self.fields;
        let mut gap = fields.partition_point(|field| field.get(key) < from);
        while gap + 1 < fields.len() && fields[gap + 1].get(key) < to {
            fields[gap].set(key, fields[gap + 1].get(key));
            gap += 1;
        }
        while gap > 0 && fields[gap - 1].get(key) > to {
            fields[gap].set(key, fields[gap - 1].get(key));
            gap -= 1;
        }
        fields[gap].set(key, to);
    }
}

//! Notices a table on which nobody could ever get back.

use hashbrown::HashSet;

use crate::Error;
use crate::memory::{self, Grow};
use crate::plan::edges::Edges;
use crate::plan::table::pairs::Ends;

/// The pairs of places that have a flight, until two are seen to have one each way.
#[derive(Default)]
pub(crate) struct Directions {
    pairs: HashSet<Ends<u32>>,
    last: Ends<u32>,
    has_both: bool,
}

impl Directions {
    #[inline(always)]
    pub(crate) fn add(&mut self, ends: Ends<u32>) -> Result<(), Error> {
        if self.has_both || self.last == ends || ends.from == ends.to {
            Ok(())
        } else {
            self.insert(ends)
        }
    }

    fn insert(&mut self, ends: Ends<u32>) -> Result<(), Error> {
        self.last = ends;
        self.pairs.try_reserve(1).map_err(|_| memory::refused::<u64>(2 * self.pairs.len()))?;
        self.pairs.insert(ends);
        if self.pairs.contains(&Ends { from: ends.to, to: ends.from }) {
            self.has_both = true;
            self.pairs = HashSet::new();
        }
        Ok(())
    }

    /// Whether there are flights, and none lead in a circle among `places` places.
    pub(crate) fn finish(self, places: u32) -> Result<bool, Error> {
        if self.pairs.is_empty() {
            return Ok(false);
        }
        let mut landings: Vec<u32> = memory::filled(places as usize, 0)?;
        for pair in &self.pairs {
            landings[pair.to as usize] += 1;
        }
        let flights = Edges::new(places, self.pairs.into_iter().map(Ends::into_array))?;
        // A place that no flight lands in is on no circle, nor are its flights.
        let mut unreached = memory::collect((0..places).filter(|&it| landings[it as usize] == 0))?;
        while let Some(place) = unreached.pop() {
            for &[_, to] in flights.of(place) {
                landings[to as usize] -= 1;
                if landings[to as usize] == 0 {
                    unreached.try_push(to)?;
                }
            }
        }
        Ok(landings.iter().all(|&count| count == 0))
    }
}

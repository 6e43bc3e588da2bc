//! Detects a table on which nobody could ever fly back home, because its flights form no cycle.

use hashbrown::HashSet;

use crate::Error;
use crate::memory::{self, Grow};
use crate::plan::edges::Edges;
use crate::plan::table::pairs::Ends;

/// The routes of a table, each of which is an origin and a destination with a flight between them.
///
/// Routes are recorded only until one is seen in both directions, since that proves a cycle.
#[derive(Default)]
pub(crate) struct Directions {
    /// The routes so far. The set is emptied once `has_two_way_route` is true.
    routes: HashSet<Ends<u32>>,
    /// The route that was added last. Comparing with it saves hashing a run of rows for one route.
    last_route: Ends<u32>,
    has_two_way_route: bool,
}

impl Directions {
    /// Records that there is a flight between `ends`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(crate) fn add(&mut self, ends: Ends<u32>) -> Result<(), Error> {
        if self.has_two_way_route || self.last_route == ends || ends.from == ends.to {
            return Ok(());
        }
        self.insert(ends)
    }

    fn insert(&mut self, ends: Ends<u32>) -> Result<(), Error> {
        self.last_route = ends;
        self.routes.try_reserve(1).map_err(|_| memory::refused::<u64>(2 * self.routes.len()))?;
        self.routes.insert(ends);
        let reversed = Ends { from: ends.to, to: ends.from };
        if self.routes.contains(&reversed) {
            self.has_two_way_route = true;
            self.routes = HashSet::new();
        }
        Ok(())
    }

    /// Returns whether the table has flights but no cycle of them. Its places must be numbered
    /// below `place_count`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(crate) fn check_one_way(self, place_count: u32) -> Result<bool, Error> {
        if self.routes.is_empty() {
            // Either there are no flights, or a route was seen in both directions.
            return Ok(false);
        }
        let mut in_degrees: Vec<u32> = memory::filled(place_count as usize, 0)?;
        for route in &self.routes {
            in_degrees[route.to as usize] += 1;
        }
        let routes = Edges::new(place_count, self.routes.into_iter().map(Ends::into_array))?;

        // This is Kahn's topological sort. A place that no route leads to is on no cycle, so its
        // routes can be removed. There is no cycle if every route is removed in the end.
        let has_no_route_in = |&place: &u32| in_degrees[place as usize] == 0;
        let mut removable: Vec<u32> = memory::collect((0..place_count).filter(has_no_route_in))?;
        while let Some(place) = removable.pop() {
            for &[_, to] in routes.of(place) {
                in_degrees[to as usize] -= 1;
                if in_degrees[to as usize] == 0 {
                    removable.try_push(to)?;
                }
            }
        }
        Ok(in_degrees.iter().all(|&in_degree| in_degree == 0))
    }
}

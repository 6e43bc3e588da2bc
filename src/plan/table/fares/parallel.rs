//! Counts the [rivals](super::rivals) that a flight has outside its own key.
//!
//! Two files may each have the same flight. And if a row holds both ways, the rows from A to B
//! compete with those from B to A. Such *parallel* flights all stay in the table, and the solver
//! takes the cheapest. The plan must then count the rows of all the parallel flights.

use super::accumulate::CollectedFares;
use super::entry::Entry;
use super::kept::KeptFares;
use super::rivals::Summary;
use super::terms_list::TermsList;
use crate::plan::table::TableError;
use crate::plan::table::pairs::{Ends, Times};
use crate::plan::timetable::clock::Minute;
use crate::{Error, memory};

/// The parts that parallel flights have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    ends: Ends<u32>,
    times: Times<Minute>,
    /// The index of the flight's terms in one [`TermsList`] for all the files.
    terms: u32,
}

/// An entry of one of the files. Parallel flights sort together, with the cheapest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    identity: Identity,
    billionths: u64,
    file: u32,
    /// The entry's position in its file.
    position: u32,
}

/// Makes the rows of each flight in `files` rivals of the cheapest flight that is parallel to it.
///
/// # Errors
///
/// Fails as [`TermsList::intern`] does, or if memory runs out.
pub(crate) fn count_parallel_flights(
    files: &mut [&mut CollectedFares],
    is_both_ways: bool,
) -> Result<(), TableError> {
    if files.len() == 1 && !is_both_ways {
        return Ok(());
    }
    let mut members: Vec<Member> = list_members(files, is_both_ways)?;
    members.sort_unstable();
    for parallel in members.chunk_by(|one, other| one.identity == other.identity) {
        if parallel.len() > 1 {
            share_rivals(files, parallel)?;
        }
    }
    Ok(())
}

/// Returns a member for each entry of each of `files`.
fn list_members(
    files: &[&mut CollectedFares],
    is_both_ways: bool,
) -> Result<Vec<Member>, TableError> {
    let entry_count: usize = files.iter().map(|file| file.kept.entries.len()).sum();
    let mut members: Vec<Member> = memory::with_room(entry_count)?;
    let mut all_terms = TermsList::new();
    for (file, fares) in (0..).zip(files) {
        let file_terms = &fares.variants.terms;
        for (position, &Entry { key, billionths, .. }) in (0..).zip(&fares.kept.entries) {
            let terms: u32 = all_terms.intern(&file_terms[key.terms_index()])?;
            let reversed = Ends { from: key.ends.to, to: key.ends.from };
            let ends: Ends<u32> = if is_both_ways { key.ends.min(reversed) } else { key.ends };
            let identity = Identity { ends, times: key.times, terms };
            members.push(Member { identity, billionths, file, position });
        }
    }
    Ok(members)
}

/// Gives the rows of all the `parallel` flights to each of the cheapest, which come first.
fn share_rivals(files: &mut [&mut CollectedFares], parallel: &[Member]) -> Result<(), Error> {
    let mut total = Summary { row_count: 0, max_billionths: 0 };
    for member in parallel {
        let kept: &KeptFares = &files[member.file as usize].kept;
        total.add(kept.rivals.summary_of(&kept.entries[member.position as usize]));
    }
    let min_billionths: u64 = parallel[0].billionths;
    if total.max_billionths == min_billionths {
        return Ok(());
    }

    let winner_count: usize =
        parallel.partition_point(|member| member.billionths == min_billionths);
    for winners_in_file in parallel[..winner_count].chunk_by(|one, other| one.file == other.file) {
        let file: u32 = winners_in_file[0].file;
        let KeptFares { entries, rivals, .. } = &mut files[file as usize].kept;
        // Each file has its own columns, so only a winner's own file can give it kinds. The first
        // winner gathers them, and then the other winners copy them.
        let first_winner: Entry = entries[winners_in_file[0].position as usize];
        for member in parallel.iter().filter(|member| member.file == file) {
            rivals.add_kinds(&first_winner, &entries[member.position as usize]);
        }
        for winner in winners_in_file {
            let entry: &mut Entry = &mut entries[winner.position as usize];
            *rivals.summary_mut(entry)? = total;
            rivals.add_kinds(entry, &first_winner);
        }
    }
    Ok(())
}

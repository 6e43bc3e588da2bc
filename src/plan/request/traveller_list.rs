//! Reads the list of travellers, and decides whether its first row is a header.

use std::io::Read;

use super::collector::Notices;
use super::error::RequestError;
use super::input::{Bytes, Input};
use super::list_file::ListFile;
use super::rules::Rules;
use super::{file_notices, suggestions};
use crate::limits::MAX_TABLE_BYTES;
use crate::plan::table::lists::Travellers;
use crate::plan::table::{FareTable, Options, TableError};

/// The list of travellers as it is read before the fares.
///
/// If the user gives the columns their roles by number, only the places of the fares can tell
/// whether the first row is a traveller or a header. The list may then have to be read again.
pub(super) struct ProvisionalTravellers {
    file: ListFile<Travellers>,
    /// The input for a second reading. It is kept only if the user gave roles.
    second_reading: Option<SecondReading>,
}

/// The bytes of a list, and the options that read its first row as a header.
struct SecondReading {
    bytes: Vec<u8>,
    options: Options,
}

impl ProvisionalTravellers {
    /// Reads the list, and reports its notices unless its first row may be a header.
    pub(super) fn new(
        input: Input<'_>,
        rules: &Rules,
        notices: &mut Notices<'_>,
    ) -> Result<Self, RequestError> {
        let name = input.name.clone();
        let reading = input.read(rules, |source, options| Self::read(name, source, options))?;
        if reading.file.list.remarks.possible_header.is_none() {
            file_notices::report_travellers(&reading.file, notices);
        }
        Ok(reading)
    }

    /// Reads the list from `source`, and keeps its bytes if they may be needed again.
    fn read(name: String, source: Bytes<'_>, options: &Options) -> Result<Self, TableError> {
        if !options.has_roles() {
            let list = Travellers::read(source, options)?;
            return Ok(ProvisionalTravellers {
                file: ListFile { name, list },
                second_reading: None,
            });
        }
        // One byte past the limit is enough for the reader to see that the list is too long.
        let mut bytes: Vec<u8> = Vec::new();
        source.take(MAX_TABLE_BYTES + 1).read_to_end(&mut bytes)?;
        let list = Travellers::read(&bytes[..], options)?;
        let options = options.clone().with_first_row_as_header();
        let second_reading = Some(SecondReading { bytes, options });
        Ok(ProvisionalTravellers { file: ListFile { name, list }, second_reading })
    }

    /// Returns the travellers so far, of whom the first may yet turn out to be a header.
    pub(super) fn list(&self) -> &Travellers {
        &self.file.list
    }

    /// Returns the list in its final form.
    ///
    /// A first row that may be a header is treated as one unless its home resembles a place of
    /// `fares`. The notices of such a list were held back, and are reported now.
    pub(super) fn settle_header(
        self,
        fares: &FareTable,
        notices: &mut Notices<'_>,
    ) -> Result<ListFile<Travellers>, RequestError> {
        let ProvisionalTravellers { mut file, second_reading } = self;
        let Some(SecondReading { bytes, options }) = second_reading else { return Ok(file) };
        let Some(first_home) = &file.list.remarks.possible_header else { return Ok(file) };
        if !suggestions::may_be_home(fares.places(), first_home) {
            file.list = Travellers::read(&bytes[..], &options)
                .map_err(|error| RequestError::Table(Some(file.name.clone()), error))?;
        }
        file_notices::report_travellers(&file, notices);
        Ok(file)
    }
}

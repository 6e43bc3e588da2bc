//! Names the fields of the contest format, for error messages.

use std::fmt;

/// One of the variables in the contest's problem statement.
///
/// The header's fields are declared first and in order, so `field as usize` is a field's position
/// in [`Field::HEADER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Countries,
    Flights,
    FirstHome,
    SecondHome,
    FreeFlights,
    From,
    To,
    Cost,
}

impl Field {
    /// The fields before the first flight, in order: `n m a b k`.
    pub(super) const HEADER: [Field; 5] =
        [Field::Countries, Field::Flights, Field::FirstHome, Field::SecondHome, Field::FreeFlights];

    /// The fields of each flight, in order: `u v w`.
    pub(super) const FLIGHT: [Field; 3] = [Field::From, Field::To, Field::Cost];
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Field::Countries => "number of countries n",
            Field::Flights => "number of flights m",
            Field::FirstHome => "home a",
            Field::SecondHome => "home b",
            Field::FreeFlights => "free flights k",
            Field::From => "origin u",
            Field::To => "destination v",
            Field::Cost => "cost w",
        })
    }
}

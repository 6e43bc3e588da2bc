//! The variables of the contest format, in the order in which they appear.

use std::fmt;

/// One of the statement's variables.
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
    pub(super) const HEADER: [Field; 5] =
        [Field::Countries, Field::Flights, Field::FirstHome, Field::SecondHome, Field::FreeFlights];
    pub(super) const FLIGHT: [Field; 3] = [Field::From, Field::To, Field::Cost];
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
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

//! Any bytes are either a list of travellers or of stays, or are refused with a printable message.
//! Travellers survive being written out and read back.

use kticket::format::is_printable;
use kticket::plan::table::lists::{self, Travellers};
use kticket::plan::table::{self, Options, TableError};

/// Returns whether `bytes` are read as either kind of list.
pub fn check(bytes: &[u8]) -> bool {
    let options = Options::default();
    let travellers = lists::read_travellers(bytes, &options);
    let stays = lists::read_stays(bytes, &options);
    let is_read = travellers.is_ok() || stays.is_ok();
    match travellers {
        Ok(list) => survives_writing(&list),
        Err(error) => assert_printable(&error),
    }
    match stays {
        Ok(stays) => {
            assert!(stays.rows.is_sorted_by_key(|night| night.row));
            let table = table::read("from,to,fare\nA,B,7".as_bytes(), &options).unwrap();
            let table = stays.fit(table).unwrap();
            let fare = table.unit().number(table.network().flights()[0].fare.into());
            assert_eq!(fare.parse(), Ok(7.0));
        }
        Err(error) => assert_printable(&error),
    }
    is_read
}

fn assert_printable(error: &TableError) {
    let message = error.to_string();
    assert!(message.chars().all(is_printable), "{message:?}");
}

fn survives_writing(list: &Travellers) {
    let written = |list: &Travellers| {
        let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\"\""));
        let rows = list.rows.iter().map(|it| {
            let free = it.free_flights.map_or(String::new(), |free| free.to_string());
            format!("{}\t{free}\t{}\t{}\n", it.count, quoted(&it.home), quoted(&it.name))
        });
        format!("count\tfree\tfrom\tname\n{}", rows.collect::<String>())
    };
    let text = written(list);
    match lists::read_travellers(text.as_bytes(), &Options::default()) {
        // A workbook's cell may hold a carriage return, which in text is a line break like any other.
        Ok(again) => assert_eq!(written(&again), text.replace("\r\n", "\n").replace('\r', "\n")),
        // A zero byte is refused only near the start of a file, to which it may now have moved.
        Err(error) => assert!(text.contains('\0'), "{error} in {text:?}"),
    }
}

//! The days of the week on which a flight runs, as timetables write them.

pub(super) const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const EVERY_DAY: u8 = 0x7f;

/// The day that `word` names or begins, from Monday as 0. It is in lower case.
pub(crate) fn weekday(word: &str) -> Option<u8> {
    let named = |word: &str| {
        let mut days = (0..).zip(WEEKDAYS).filter(|(_, name)| name.starts_with(word));
        days.next().filter(|_| days.next().is_none()).map(|(day, _)| day)
    };
    named(word).or_else(|| named(word.strip_suffix('s').filter(|rest| rest.len() >= 3)?))
}

/// The days in `cell`, with Monday as the lowest bit.
pub(crate) fn weekdays(cell: &str) -> Option<u8> {
    const LONGEST: usize = 120;
    let text = (cell.len() <= LONGEST).then(|| cell.to_lowercase())?;
    if let Some(days) = by_position(&text) {
        return Some(days);
    }
    let mut exceptions = ["except", "excluding", "excl", "exc", "ex", "not", "x"].iter();
    match exceptions.find_map(|word| text.split_once(word)) {
        Some((days, but)) if days.trim().is_empty() => Some(EVERY_DAY & !listed(but)?),
        Some((days, but)) => Some(listed(days)? & !listed(but)?),
        None => listed(&text),
    }
}

/// Seven marks, one for each day, as in `1.3.5..`, `1111100`, `YYYYYNN` or `MTWTF--`.
fn by_position(text: &str) -> Option<u8> {
    let marks: Vec<char> = text.chars().collect();
    // Each way of marking, and the day that it starts with.
    let ways = [
        ("1234567", 0),
        ("mtwtfss", 0),
        ("1111111", 0),
        ("yyyyyyy", 0),
        ("xxxxxxx", 0),
        ("smtwtfs", 6),
    ];
    let read = |(yes, first): (&str, usize)| {
        marks.iter().zip(yes.chars()).enumerate().try_fold(0, |days, (at, (&mark, yes))| {
            (mark == yes || "-._0n*·–".contains(mark))
                .then(|| days | u8::from(mark == yes) << ((at + first) % 7))
        })
    };
    let mut readings = ways.into_iter().filter(|_| marks.len() == 7).filter_map(read);
    // `--T----` is a Tuesday from Sunday on, but `------S` could be either day of the weekend.
    readings.next().filter(|&days| readings.all(|other| other == days))
}

/// Names, digits, and ranges of either.
fn listed(text: &str) -> Option<u8> {
    let text =
        text.replace("every day", "daily").replace("all days", "daily").replace("7 days", "daily");
    let mut rest = text.strip_suffix(".0").unwrap_or(&text).trim();
    let (mut all, mut last, mut is_range) = (0_u8, None::<u8>, false);
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(word.max(first.len_utf8()));
        let day = match token {
            "-" | "–" | "—" | "to" | "through" | "thru" if last.is_some() && !is_range => {
                is_range = true;
                continue;
            }
            " " | "," | ";" | "/" | "|" | "&" | "+" | "." | "_" | "[" | "]" | "(" | ")" | "'"
            | "\"" | "and" | "only" | "every" | "on" => continue,
            _ if first.is_ascii_digit() => {
                Some(first as u8 - b'0').filter(|it| (1..=7).contains(it))?.checked_sub(1)
            }
            _ => weekday(token),
        };
        all |= match (day, last.filter(|_| is_range)) {
            (Some(day), Some(from)) => {
                (0..=(day + 7 - from) % 7).fold(0, |days, n| days | 1 << ((from + n) % 7))
            }
            (Some(day), None) if token.len() > 1 || all >> day & 1 == 0 => 1 << day,
            (None, None) => several(token)?,
            _ => return None,
        };
        (last, is_range) = (day, false);
    }
    (all > 0 && !is_range).then_some(all)
}

/// One word for several days, as `weekends` or `MoWeFr` is.
fn several(word: &str) -> Option<u8> {
    match word {
        "daily" | "everyday" | "all" | "always" => Some(EVERY_DAY),
        "weekday" | "weekdays" | "workdays" => Some(0x1f),
        "weekend" | "weekends" => Some(0x60),
        "" => Some(0),
        _ => (1..=3).rev().find_map(|length| {
            let (day, later) = (weekday(word.get(..length)?)?, several(&word[length..])?);
            // They come in order, which keeps other words from being taken for days.
            (later.trailing_zeros() > day.into()).then_some(1 << day | later)
        }),
    }
}

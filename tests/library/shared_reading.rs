//! A long input reads the same on any number of threads, and fails in the same words.

use std::fmt::Write;
use std::io::{self, Read};
use std::num::NonZero;

use kticket::format::contest;
use kticket::plan::table::{self, Options};

/// Gives at most `most` bytes at a time, and fails at the end if `fails`.
struct Pipe<'a> {
    bytes: &'a [u8],
    most: usize,
    fails: bool,
    /// The most that it was asked for at once.
    asked: usize,
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.asked = self.asked.max(buffer.len());
        let length = buffer.len().min(self.most);
        match self.bytes.read(&mut buffer[..length])? {
            0 if self.fails => Err(io::Error::other("the pipe broke")),
            count => Ok(count),
        }
    }
}

fn pipe(bytes: &[u8], most: usize, fails: bool) -> Pipe<'_> {
    Pipe { bytes, most, fails, asked: 0 }
}

#[test]
fn a_large_instance() {
    let flights: String = (0..160_000_u32).fold(String::new(), |mut text, at| {
        writeln!(text, "{} {} {}", at % 9973, at * 7 % 9973, at.wrapping_mul(40_503) % 1001)
            .unwrap();
        text
    });
    let plain = format!("9973 160000\n0 1 2\n{flights}");
    let late = plain[..plain.len() * 3 / 4].rfind('\n').unwrap() + 1;
    let (before, after) = plain.split_at(late);
    let line = before.lines().count() + 1;
    let expected = contest::read(plain.as_bytes()).unwrap();
    let read = |text: &str, most, fails| {
        let threads = NonZero::new(2 + most % 2);
        let mut pipe = pipe(text.as_bytes(), most, fails);
        let read = contest::read_with_threads(&mut pipe, threads);
        assert!(pipe.asked > 32 << 10, "only the pieces for threads are so large");
        read.map(|instance| assert!(instance == expected)).map_err(|error| error.to_string())
    };
    for newline in ["\n", "\r\n", "\r", " ", "\u{a0}\n"] {
        assert_eq!(read(&plain.replace('\n', newline), 50_001, false), Ok(()));
    }
    assert_eq!(read(&plain.replace(' ', "\n"), 1 << 20, false), Ok(()));
    assert_eq!(read(&plain, 4000, true), Err("the pipe broke".into()));

    for (newline, most) in [("\n", 1 << 20), ("\r\n", 999), ("\r", 4000)] {
        let fault = read(&format!("{before}1 9973 5\n{after}").replace('\n', newline), most, true);
        assert!(fault.unwrap_err().starts_with(&format!("line {line}: destination v of flight")));
    }
    let extra = read(&(plain.clone() + &flights), 1 << 20, false).unwrap_err();
    assert!(extra.starts_with("line 160003: found \"0\" after the last flight"), "{extra}");
    assert!(read(before, 1 << 20, false).unwrap_err().starts_with(&format!("line {line}: found")));
}

#[test]
fn a_long_table() {
    let rows = |note: &dyn Fn(u32) -> String| {
        (0..30_000_u32).fold(String::from("from,to,fare,carrier\n"), |mut text, at| {
            let fare = 100_000 - at.wrapping_mul(40_503) % 70_001;
            writeln!(text, "Zürich {},Place {},{fare},{}", at % 23, at % 19, note(at)).unwrap();
            text
        })
    };
    let plain = rows(&|at| if at % 1000 == 0 { "\n\n# a \"comment".into() } else { "Air".into() });
    // Lines inside these cells would be rows of their own, if they were taken for that.
    let quoted = rows(&|at| match at {
        20_000 => format!("\"{}\"", "A,B,1,x\n".repeat(30_000)),
        _ => "\"A\nA,B,1,\"\"\"".into(),
    });
    let read = |bytes: &[u8], threads, fails| {
        let options = Options::default().with_thread_limit(NonZero::new(threads));
        let table = table::read_cheapest(pipe(bytes, 9999, fails), &options);
        let table = table.map_err(|error| error.to_string())?;
        let booking = |flight| {
            let booking = table.booking(flight).unwrap();
            (booking.row(), booking.cells().map(String::from).collect::<Vec<_>>())
        };
        Ok::<_, String>((0..table.network().flights().len()).map(booking).collect::<Vec<_>>())
    };
    for (text, rows) in [(&plain, 30_061), (&quoted, 30_001)] {
        let alone = read(text.as_bytes(), 1, false);
        assert_eq!(alone.as_ref().map(Vec::len), Ok(23 * 19));
        assert!(read(text.as_bytes(), 2, false) == alone);
        assert!(read(text.trim_end().replace('\n', "\r\n").as_bytes(), 3, false) == alone);
        assert_eq!(read(text.as_bytes(), 2, true), Err("the pipe broke".into()));

        for end in [&b"A,B,-5\nA,B,5"[..], b"A,B,\"5\nA,B,5", b"A,,5", b"A,B,5,x,y", b"A,\xfc,5\n"]
        {
            let broken = [text.as_bytes(), end].concat();
            let fault = read(&broken, 2, false).unwrap_err();
            assert_eq!(read(&broken, 1, false), Err(fault.clone()));
            assert!(
                fault.contains(&format!("row {}", rows + 1)) || fault.contains("UTF-8"),
                "{fault}"
            );
        }
    }
}

//! The XML in a workbook's archive, by names without their namespace prefixes.

use std::io::{BufReader, Cursor, Read};
use std::rc::Rc;

use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use crate::format::text::printable;
use crate::plan::table::{Refusal, TableError};

/// A file's bytes, which several readers share.
#[derive(Clone)]
pub(super) struct SharedBytes(pub(super) Rc<Vec<u8>>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(super) type Archive = ZipArchive<Cursor<SharedBytes>>;

pub(super) fn damaged(cause: impl ToString) -> TableError {
    Refusal::DamagedWorkbook(printable(&cause.to_string())).into()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Start,
    End,
    Text,
}

/// Reads one part a step at a time.
pub(super) struct Xml<'a> {
    reader: Reader<BufReader<Box<dyn Read + 'a>>>,
    buffer: Vec<u8>,
    /// The name of the element that starts or ends, or else the text.
    pub(super) text: String,
    /// Each attribute's name and then its value.
    attributes: String,
    /// Where each attribute's name starts, where its value starts, and where that ends.
    bounds: Vec<[usize; 3]>,
}

impl<'a> Xml<'a> {
    /// A part that is not there is empty.
    pub(super) fn open(archive: &'a mut Archive, name: &str) -> Self {
        let part: Box<dyn Read + 'a> = match archive.by_name(name) {
            Ok(part) => Box::new(part),
            Err(_) => Box::new(std::io::empty()),
        };
        let mut reader = Reader::from_reader(BufReader::new(part));
        (reader.config_mut().expand_empty_elements, reader.config_mut().check_end_names) =
            (true, false);
        let (buffer, text, attributes, bounds) = Default::default();
        Xml { reader, buffer, text, attributes, bounds }
    }

    /// `None` at the end of the part.
    pub(super) fn next(&mut self) -> Result<Option<Step>, TableError> {
        let Xml { reader, buffer, text, attributes, bounds } = self;
        text.clear();
        loop {
            buffer.clear();
            match reader.read_event_into(buffer).map_err(damaged)? {
                Event::Start(tag) => {
                    text.push_str(tag.local_name().as_ref());
                    attributes.clear();
                    bounds.clear();
                    for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
                        let Ok(value) = attribute.normalized_value(XmlVersion::Implicit1_0) else {
                            continue;
                        };
                        bounds.push(["", attribute.key.local_name().as_ref(), &value].map(
                            |part| {
                                *attributes += part;
                                attributes.len()
                            },
                        ));
                    }
                    return Ok(Some(Step::Start));
                }
                Event::End(tag) => {
                    text.push_str(tag.local_name().as_ref());
                    return Ok(Some(Step::End));
                }
                Event::Text(part) => *text += &part.xml10_content(),
                Event::CData(part) => *text += &part.xml10_content(),
                Event::GeneralRef(name) => {
                    *text += &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))
                        .map_err(damaged)?
                }
                Event::Eof => return Ok(None),
                _ => continue,
            }
            return Ok(Some(Step::Text));
        }
    }

    /// Goes on to the next element that starts and is called `name`, and says whether there is one.
    pub(super) fn find(&mut self, name: &str) -> Result<bool, TableError> {
        while let Some(step) = self.next()? {
            if step == Step::Start && self.text == name {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An attribute of the element that started last.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// Its attributes that are called `name` in any namespace.
    pub(super) fn all<'b>(&'b self, name: &str) -> impl Iterator<Item = &'b str> {
        let is_named =
            move |it: &&[usize; 3]| self.attributes.as_bytes()[it[0]..it[1]] == *name.as_bytes();
        self.bounds.iter().filter(is_named).map(|it| &self.attributes[it[1]..it[2]])
    }

    /// An attribute that counts, from 1.
    pub(super) fn count(&self, name: &str) -> u32 {
        let count = self.get(name).and_then(|it| it.parse::<u64>().ok());
        count.map_or(1, |count| count.clamp(1, u32::MAX.into()) as u32)
    }
}

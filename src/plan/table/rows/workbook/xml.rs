//! Reads an XML part of a workbook's zip archive, one step at a time.
//!
//! Elements and attributes are known by their local names, so `table:table-cell` is `table-cell`.

use std::io::{self, BufReader, Cursor, Read};
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::error::damaged;
use crate::plan::table::TableError;

/// The bytes of a file, which several readers share without copying them.
#[derive(Clone)]
pub(super) struct SharedBytes(Rc<Vec<u8>>);

impl SharedBytes {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        SharedBytes(Rc::new(bytes))
    }
}

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// A zip archive in memory. The files in a workbook's archive are called its parts.
pub(super) type Archive = ZipArchive<Cursor<SharedBytes>>;

/// The kind of thing that an [`XmlReader`] has just read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    /// The start of an element. An empty element, such as `<a/>`, has both a start and an end.
    Start,
    /// The end of an element.
    End,
    /// A piece of text. One run of text may come in several pieces.
    Text,
}

/// A reader of one XML part, which reuses its buffers from step to step.
pub(super) struct XmlReader<'a> {
    reader: Reader<BufReader<Box<dyn Read + 'a>>>,
    event_buffer: Vec<u8>,
    /// The name of the element that has just started or ended, or else the text just read.
    name_or_text: String,
    /// The attributes of the element that started last.
    attributes: Attributes,
}

impl<'a> XmlReader<'a> {
    /// Opens the part called `part_name`, such as `content.xml`. A missing part is read as empty.
    pub(super) fn open(archive: &'a mut Archive, part_name: &str) -> Self {
        let part: Box<dyn Read + 'a> = match archive.by_name(part_name) {
            Ok(part) => Box::new(part),
            Err(_) => Box::new(io::empty()),
        };
        let mut reader = Reader::from_reader(BufReader::new(part));
        let config = reader.config_mut();
        config.expand_empty_elements = true;
        config.check_end_names = false;
        XmlReader {
            reader,
            event_buffer: Vec::new(),
            name_or_text: String::new(),
            attributes: Attributes::default(),
        }
    }

    /// Reads the next step, skipping comments and declarations. Returns `None` at the end of the
    /// part.
    ///
    /// # Errors
    ///
    /// Fails if the part cannot be unpacked, or its XML is malformed.
    pub(super) fn next_step(&mut self) -> Result<Option<Step>, TableError> {
        self.name_or_text.clear();
        loop {
            self.event_buffer.clear();
            let event = self.reader.read_event_into(&mut self.event_buffer).map_err(damaged)?;
            let step = match event {
                Event::Start(tag) => {
                    self.name_or_text.push_str(tag.local_name().as_ref());
                    self.attributes.read_from(&tag);
                    Step::Start
                }
                Event::End(tag) => {
                    self.name_or_text.push_str(tag.local_name().as_ref());
                    Step::End
                }
                Event::Text(text) => {
                    self.name_or_text.push_str(&text.xml10_content());
                    Step::Text
                }
                Event::CData(text) => {
                    self.name_or_text.push_str(&text.xml10_content());
                    Step::Text
                }
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", name.xml10_content());
                    let text = quick_xml::escape::unescape(&reference).map_err(damaged)?;
                    self.name_or_text.push_str(&text);
                    Step::Text
                }
                Event::Eof => return Ok(None),
                _ => continue,
            };
            return Ok(Some(step));
        }
    }

    /// Advances to the start of the next element called `name`, and returns whether there is one.
    ///
    /// # Errors
    ///
    /// Fails as [`XmlReader::next_step`] does.
    pub(super) fn skip_to(&mut self, name: &str) -> Result<bool, TableError> {
        while let Some(step) = self.next_step()? {
            if step == Step::Start && self.name() == name {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns the name of the element, if the last step was [`Step::Start`] or [`Step::End`].
    pub(super) fn name(&self) -> &str {
        &self.name_or_text
    }

    /// Returns the text, if the last step was [`Step::Text`].
    pub(super) fn text(&self) -> &str {
        &self.name_or_text
    }

    /// Returns the value of the first attribute called `name` of the element that started last.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.values(name).next()
    }

    /// Returns a copy of the value that [`XmlReader::attribute`] returns.
    pub(super) fn owned_attribute(&self, name: &str) -> Option<String> {
        self.attribute(name).map(String::from)
    }

    /// Returns whether the element that started last has an attribute called `name`, in any
    /// namespace, with this `value`.
    pub(super) fn has_attribute_value(&self, name: &str, value: &str) -> bool {
        self.attributes.values(name).any(|candidate| candidate == value)
    }

    /// Returns the value of an attribute that counts from 1, such as `number-rows-repeated="3"`.
    /// The result is 1 if the attribute is missing, is not a number or is 0.
    pub(super) fn count_attribute(&self, name: &str) -> u32 {
        let Some(text) = self.attribute(name) else {
            return 1;
        };
        let count: u64 = text.parse().unwrap_or(1);
        count.clamp(1, u32::MAX.into()) as u32
    }
}

/// The attributes of one element, packed into one string so that each needs no allocation.
#[derive(Default)]
struct Attributes {
    /// Each attribute's name, followed by its value.
    text: String,
    spans: Vec<AttributeSpan>,
}

/// The place of one attribute in [`Attributes::text`]. The name ends where the value starts.
struct AttributeSpan {
    name_start: usize,
    value_start: usize,
    value_end: usize,
}

impl Attributes {
    /// Stores the attributes of `tag`, up to the first one that is malformed. An attribute whose
    /// value cannot be decoded is skipped.
    fn read_from(&mut self, tag: &BytesStart<'_>) {
        self.text.clear();
        self.spans.clear();
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            let Ok(value) = attribute.normalized_value(XmlVersion::Implicit1_0) else {
                continue;
            };
            let name_start = self.text.len();
            self.text.push_str(attribute.key.local_name().as_ref());
            let value_start = self.text.len();
            self.text.push_str(&value);
            self.spans.push(AttributeSpan { name_start, value_start, value_end: self.text.len() });
        }
    }

    /// Returns the value of each attribute called `name`. There may be one in each namespace.
    fn values<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let has_name = move |span: &&AttributeSpan| {
            self.text.as_bytes()[span.name_start..span.value_start] == *name.as_bytes()
        };
        self.spans.iter().filter(has_name).map(|span| &self.text[span.value_start..span.value_end])
    }
}

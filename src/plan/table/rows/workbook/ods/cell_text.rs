//! Reads the text that a cell of an ods file shows, without its comments, notes and drawings.

use super::super::error::damaged;
use super::super::xml::{Step, XmlReader};
use crate::plan::table::TableError;

/// The longest run of spaces that is kept. A run is stored as its length, which could be huge.
const MAX_SPACES: u32 = 100;

/// Reads the cell that has just started, up to its end. Returns the text of its paragraphs and
/// headings, such as `<text:p>New<text:s/>York</text:p>`, with a newline after each.
///
/// # Errors
///
/// Fails if the XML is malformed, or ends within the cell.
pub(super) fn read(xml: &mut XmlReader<'_>) -> Result<String, TableError> {
    let mut collector = TextCollector::default();
    while let Some(step) = xml.next_step()? {
        match step {
            Step::Start => collector.start_element(xml),
            Step::Text => collector.add_text(xml.text()),
            Step::End if collector.depth == 0 => return Ok(collector.text),
            Step::End => collector.end_element(),
        }
    }
    Err(damaged("a cell has no end"))
}

/// The state of a cell whose text is being read.
#[derive(Default)]
struct TextCollector {
    /// The cell's text so far.
    text: String,
    /// The number of elements that are open within the cell.
    depth: usize,
    /// The depth at which the open paragraph or heading started.
    paragraph_depth: Option<usize>,
    /// The depth at which the open comment, note or drawing started. All within it is skipped.
    skipped_depth: Option<usize>,
}

impl TextCollector {
    /// Appends `text` if it is in a paragraph of the cell itself.
    fn add_text(&mut self, text: &str) {
        if self.paragraph_depth.is_some() && self.skipped_depth.is_none() {
            self.text.push_str(text);
        }
    }

    fn start_element(&mut self, xml: &XmlReader<'_>) {
        if self.skipped_depth.is_none() {
            self.interpret_element(xml);
        }
        self.depth += 1;
    }

    /// Acts on an element that has just started, and is not within a skipped one.
    fn interpret_element(&mut self, xml: &XmlReader<'_>) {
        match xml.name() {
            "p" | "h" if self.paragraph_depth.is_none() => self.paragraph_depth = Some(self.depth),
            "annotation" | "note" | "ruby-text" | "frame" => self.skipped_depth = Some(self.depth),
            // A list is the only other child of a cell that holds the cell's own paragraphs.
            name if self.depth == 0 && name != "list" => self.skipped_depth = Some(self.depth),
            // The element `<text:s text:c="3"/>` stands for three spaces.
            "s" => {
                let space_count = xml.count_attribute("c").min(MAX_SPACES);
                self.add_text(&" ".repeat(space_count as usize));
            }
            "tab" => self.add_text("\t"),
            "line-break" => self.add_text("\n"),
            _ => {}
        }
    }

    /// Closes the innermost open element, of which there must be one.
    fn end_element(&mut self) {
        self.depth -= 1;
        if self.skipped_depth == Some(self.depth) {
            self.skipped_depth = None;
        }
        if self.paragraph_depth == Some(self.depth) {
            self.paragraph_depth = None;
            self.text.push('\n');
        }
    }
}

//! Reads the styles of an ods file, which give each cell's number format and say which sheets are
//! hidden.
//!
//! A cell names a *cell style*, which names a *number style*. A number style is a tree of elements,
//! and is translated here into a format code like those of xlsx. This one becomes `[$kr-x-SE]0`:
//!
//! ```xml
//! <number:currency-style style:name="N1">
//!   <number:currency-symbol number:country="SE">kr</number:currency-symbol>
//!   <number:number/>
//! </number:currency-style>
//! <style:style style:name="ce1" style:family="table-cell" style:data-style-name="N1"/>
//! ```

use std::collections::{HashMap, HashSet};

use super::super::number_format::NumberFormat;
use super::super::xml::{Step, XmlReader};

/// The largest number of styles that are searched in a chain of parents. There is a limit because
/// styles may inherit from each other in a circle.
const MAX_INHERITANCE_DEPTH: usize = 16;

struct CellStyle {
    /// The name of the style's own number style.
    number_style: Option<String>,
    /// The name of the cell style that this one inherits from.
    parent: Option<String>,
}

struct NumberStyle {
    format: NumberFormat,
    /// The name of another number style, which replaces this one for positive numbers.
    style_if_positive: Option<String>,
}

/// The style whose element is being read.
#[derive(Default)]
struct OpenStyle {
    name: String,
    /// The format code so far, if this is a number style.
    code: String,
    /// The name of the number style that replaces this one for positive numbers.
    style_if_positive: Option<String>,
    /// The text that the code needs at the end of the open element. It is `Some` only within an
    /// element whose own text belongs in the code.
    closing: Option<String>,
}

impl OpenStyle {
    /// Starts an element whose text goes into the code between `opening` and `closing`.
    fn start_text(&mut self, opening: &str, closing: String) {
        self.code.push_str(opening);
        self.closing = Some(closing);
    }

    /// Starts a `currency-symbol` element, which becomes a code such as `[$kr-x-SE]`. Only a
    /// locale's country matters, so `x` stands in for its language.
    fn start_currency_symbol(&mut self, xml: &XmlReader<'_>) {
        let country = xml.attribute("country").unwrap_or_default();
        self.start_text("[$", format!("-x-{country}]"));
    }

    /// Adds `text` to the code if it belongs there, without the characters that would end it early.
    fn add_text(&mut self, text: &str) {
        if self.closing.is_some() {
            self.code.push_str(&text.replace(['"', ']'], ""));
        }
    }

    /// Ends any element that [`OpenStyle::start_text`] started.
    fn end_text(&mut self) {
        if let Some(closing) = self.closing.take() {
            self.code.push_str(&closing);
        }
    }

    /// Records a `map` element, which names another style to use under a condition. The first one
    /// with a condition such as `value()>=0` is for positive numbers.
    fn add_condition(&mut self, xml: &XmlReader<'_>) {
        let is_for_positive = xml.attribute("condition").is_some_and(|test| test.contains('>'));
        if is_for_positive && self.style_if_positive.is_none() {
            self.style_if_positive = xml.owned_attribute("apply-style-name");
        }
    }
}

/// The styles that have been read so far, by name.
#[derive(Default)]
pub(super) struct Styles {
    cell_styles: HashMap<String, CellStyle>,
    number_styles: HashMap<String, NumberStyle>,
    /// The names of the table styles that hide their sheets.
    hidden_table_styles: HashSet<String>,
    open: OpenStyle,
}

impl Styles {
    /// Takes in the `step` that `xml` has just read. A step that is not about styles is ignored.
    pub(super) fn add_step(&mut self, step: Step, xml: &XmlReader<'_>) {
        match (step, xml.name()) {
            (Step::Text, _) => self.open.add_text(xml.text()),
            (Step::Start, name) if is_number_style(name) => self.start_number_style(xml),
            (Step::End, name) if is_number_style(name) => self.end_number_style(),
            (Step::End, _) => self.open.end_text(),
            (Step::Start, "style") => self.start_style(xml),
            (Step::Start, "table-properties") => self.add_table_properties(xml),
            (Step::Start, "map") => self.open.add_condition(xml),
            (Step::Start, "text") => self.open.start_text("\"", "\"".into()),
            (Step::Start, "currency-symbol") => self.open.start_currency_symbol(xml),
            // The code need only tell whether a time and a date are shown, and not how.
            (Step::Start, "hours" | "minutes") => self.open.code.push_str(" h "),
            (Step::Start, "day" | "year") => self.open.code.push_str(" d "),
            (Step::Start, "number") => self.open.code.push('0'),
            (Step::Start, _) => {}
        }
    }

    /// Returns whether a sheet with the style called `table_style` is hidden.
    pub(super) fn hides_sheet(&self, table_style: &str) -> bool {
        self.hidden_table_styles.contains(table_style)
    }

    /// Returns the format of positive numbers in the style called `cell_style`. Returns the default
    /// format if that style is unknown, or has no number style.
    pub(super) fn number_format(&self, cell_style: &str) -> NumberFormat {
        let Some(number_style) = self.inherited_number_style(cell_style) else {
            return NumberFormat::default();
        };
        if let Some(name) = &number_style.style_if_positive
            && let Some(positive_style) = self.number_styles.get(name)
        {
            return positive_style.format;
        }
        number_style.format
    }

    /// Returns the number style of `cell_style`, or else that of its nearest ancestor that has one.
    fn inherited_number_style(&self, cell_style: &str) -> Option<&NumberStyle> {
        let mut style_name = cell_style;
        for _ in 0..MAX_INHERITANCE_DEPTH {
            let style = self.cell_styles.get(style_name)?;
            if let Some(name) = &style.number_style
                && let Some(number_style) = self.number_styles.get(name)
            {
                return Some(number_style);
            }
            style_name = style.parent.as_deref()?;
        }
        None
    }

    fn start_number_style(&mut self, xml: &XmlReader<'_>) {
        self.open.name = xml.owned_attribute("name").unwrap_or_default();
        self.open.code.clear();
        self.open.style_if_positive = None;
    }

    fn end_number_style(&mut self) {
        let style = NumberStyle {
            format: NumberFormat::parse(&self.open.code),
            style_if_positive: self.open.style_if_positive.take(),
        };
        self.number_styles.insert(self.open.name.clone(), style);
    }

    /// Records a `table-properties` element, which may say that the open style hides its sheets.
    fn add_table_properties(&mut self, xml: &XmlReader<'_>) {
        if xml.attribute("display") == Some("false") {
            self.hidden_table_styles.insert(self.open.name.clone());
        }
    }

    /// Records a `style` element, which may be for cells, for tables or for something else.
    fn start_style(&mut self, xml: &XmlReader<'_>) {
        self.open.name = xml.owned_attribute("name").unwrap_or_default();
        if xml.attribute("family").is_none_or(|family| family == "table-cell") {
            let style = CellStyle {
                number_style: xml.owned_attribute("data-style-name"),
                parent: xml.owned_attribute("parent-style-name"),
            };
            self.cell_styles.insert(self.open.name.clone(), style);
        }
    }
}

/// Returns whether `element` is the name of a number style, such as `currency-style` or
/// `time-style`.
fn is_number_style(element: &str) -> bool {
    element.ends_with("-style")
}

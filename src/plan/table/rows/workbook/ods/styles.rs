//! The styles of an ods file: which sheets are hidden, and each cell style's number format.

use std::collections::{HashMap, HashSet};

use super::super::number_format::NumberFormat;
use super::super::xml::{Step, Xml};

/// Styles may inherit in a circle.
const MOST_PARENTS: usize = 16;

#[derive(Default)]
pub(super) struct Styles {
    /// For each style of a cell, its number style and its parent.
    cells: HashMap<String, [Option<String>; 2]>,
    /// For each number style, its own format, and any other style that is for positive numbers.
    numbers: HashMap<String, (NumberFormat, Option<String>)>,
    hidden: HashSet<String>,
    /// The style that is open. A number style is turned into a code, as xlsx would have it.
    name: String,
    code: String,
    positive: Option<String>,
    /// What ends the text of the element that is open in that code, if its text counts.
    closing: Option<String>,
}

impl Styles {
    /// Takes in one step of a part that has styles.
    pub(super) fn add(&mut self, step: Step, xml: &Xml<'_>) {
        let get = |name: &str| xml.get(name).map(String::from);
        let is_number_style = |name: &str| name.ends_with("-style");
        match (step, &*xml.text) {
            (Step::Text, text) if self.closing.is_some() => {
                self.code += &text.replace(['"', ']'], "")
            }
            (Step::End, name) if is_number_style(name) => {
                self.numbers.insert(
                    self.name.clone(),
                    (NumberFormat::of(&self.code), self.positive.take()),
                );
            }
            (Step::End, _) => self.code += &self.closing.take().unwrap_or_default(),
            (Step::Start, name) if is_number_style(name) => {
                (self.name, self.code, self.positive) =
                    (get("name").unwrap_or_default(), String::new(), None);
            }
            (Step::Start, "style") => {
                self.name = get("name").unwrap_or_default();
                if xml.get("family").is_none_or(|family| family == "table-cell") {
                    self.cells.insert(
                        self.name.clone(),
                        ["data-style-name", "parent-style-name"].map(get),
                    );
                }
            }
            (Step::Start, "table-properties") if xml.get("display") == Some("false") => {
                self.hidden.insert(self.name.clone());
            }
            (Step::Start, "map") if xml.get("condition").is_some_and(|it| it.contains('>')) => {
                self.positive = self.positive.take().or(get("apply-style-name"));
            }
            (Step::Start, "text") => self.open("\"", "\"".into()),
            (Step::Start, "currency-symbol") => {
                let country = get("country");
                self.open("[$", format!("-x-{}]", country.unwrap_or_default()));
            }
            (Step::Start, "hours" | "minutes") => self.code += " h ",
            (Step::Start, "day" | "year") => self.code += " d ",
            (Step::Start, "number") => self.code.push('0'),
            _ => {}
        }
    }

    fn open(&mut self, opening: &str, closing: String) {
        self.code += opening;
        self.closing = Some(closing);
    }

    pub(super) fn is_hidden(&self, table_style: &str) -> bool {
        self.hidden.contains(table_style)
    }

    pub(super) fn format(&self, cell_style: &str) -> NumberFormat {
        let parent = |style: &&[Option<String>; 2]| self.cells.get(style[1].as_ref()?);
        let mut styles =
            std::iter::successors(self.cells.get(cell_style), parent).take(MOST_PARENTS);
        let number = styles.find_map(|style| self.numbers.get(style[0].as_ref()?));
        let positive = number.and_then(|it| self.numbers.get(it.1.as_ref()?));
        positive.or(number).map(|it| it.0).unwrap_or_default()
    }
}

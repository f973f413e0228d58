//! Lists and tables.

use super::{Reader, alignment, styles};
use crate::document::{Cell, Content, Kind, Rules, Table};
use crate::dom::{self, Element, Node};

const LARGEST_SPAN: usize = 1000;

impl Reader<'_> {
    pub(super) fn list(&mut self, element: &Element) -> Content {
        let start = element.attribute("start").and_then(|start| start.parse::<u32>().ok());
        let mut items: Vec<Vec<Content>> = vec![];
        for child in &element.children {
            let is_item = matches!(child, Node::Element(item) if item.name == "li");
            let mut content = self.nodes(std::slice::from_ref(child));
            match items.last_mut() {
                _ if !is_item && content.iter().all(Content::is_blank) => {}
                Some(last) if !is_item => last.append(&mut content),
                _ => items.push(content),
            }
        }
        Content::List { start: (element.name == "ol").then(|| start.unwrap_or(1).into()), items }
    }

    pub(super) fn table(&mut self, element: &Element) -> Vec<Content> {
        let captions = element.elements().filter(|child| child.name == "caption");
        let mut content: Vec<Content> =
            captions.map(|it| Content::Element(Kind::Caption, self.nodes(&it.children))).collect();
        let rows = dom::find(&element.children, &|inner| inner.name == "tr");
        let mut places: Vec<Vec<Option<Cell>>> = vec![vec![]; rows.len()];
        for (top, row) in rows.iter().enumerate() {
            for cell in row.elements() {
                let left = places[top].iter().take_while(|place| place.is_some()).count();
                let span = [("rowspan", rows.len() - top), ("colspan", LARGEST_SPAN)].map(
                    |(key, most)| {
                        cell.attribute(key).and_then(|n| n.parse().ok()).unwrap_or(1).clamp(1, most)
                    },
                );
                for line in &mut places[top..top + span[0]] {
                    line.resize(line.len().max(left + span[1]), None);
                    line[left..left + span[1]].fill_with(|| Some(Cell::default()));
                }
                let mut inside = self.nodes(&cell.children);
                for kind in styles(cell).filter(|kind| !matches!(kind, Kind::Aligned(_))) {
                    inside = vec![Content::Element(kind, inside)];
                }
                let (align, is_heading) = (alignment(cell), cell.name == "th");
                places[top][left] =
                    Some(Cell { content: inside, align, is_heading, span: Some(span) });
            }
        }
        let width = places.iter().map(Vec::len).max().unwrap_or(0);
        let empty = || Cell { span: Some([1, 1]), ..Cell::default() };
        let filled = |mut row: Vec<Option<Cell>>| {
            row.resize(width, None);
            row.into_iter().map(|cell| cell.unwrap_or_else(empty)).collect()
        };
        let is_heading = |row: &&&Element| row.elements().all(|cell| cell.name == "th");
        let heading_rows = rows.iter().take_while(is_heading).count();
        let first = rows.first().and_then(|row| row.elements().next());
        let rules = match first.and_then(|cell| cell.style("border")) {
            Some("none" | "0") => Rules::None,
            Some(_) => Rules::All,
            None => Rules::Level,
        };
        let table = Table { rules, rows: places.into_iter().map(filled).collect(), heading_rows };
        content.extend((width > 0).then_some(Content::Table(table)));
        content
    }
}

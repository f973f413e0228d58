//! Tables that run over pages with their heading repeated, and are split by columns where they are
//! too wide.

use super::pictures::{DROP, REACH, narrowest};
use super::{Markup, TEXT_HEIGHT, Writer, is_on_page};
use crate::document::{self, Content, Rules};
use crate::math::{self, Align, Math};

/// On each side of a cell, with a little to spare for rounding.
const INSET: f32 = 4.5;
const AROUND: f32 = 2.0 * INSET + 0.5;
/// Text wraps down to this width before a table is split.
const NARROWEST_WRAPPED: f32 = 85.0;

const MOST_ROWS_TOGETHER: usize = 12;
const TALLEST_FIGURE: f32 = TEXT_HEIGHT - 40.0;
const GUTTER: f32 = 18.0;
const MOST_ABREAST: usize = 4;
const FEWEST_ROWS_ABREAST: usize = 50;

/// The widths that a column would like, and can do with.
#[derive(Clone, Copy)]
struct Column {
    natural: f32,
    least: f32,
}

/// The columns, by index and width, that stand side by side.
type Band = Vec<(usize, f32)>;

/// With `has_labels`, each band starts with the first column.
fn bands(columns: &[Column], has_labels: bool, room: f32) -> Vec<Band> {
    let labels = usize::from(has_labels && columns.len() > 1);
    let label_width = (columns[0].least + AROUND).min(room / 3.0) * labels as f32;
    let least = |at: usize| match at < labels {
        true => label_width,
        false => (columns[at].least + AROUND).min(room - label_width),
    };
    let mut bands: Vec<Vec<usize>> = vec![];
    for at in labels..columns.len() {
        match bands.last_mut() {
            Some(band) if band.iter().map(|&it| least(it)).sum::<f32>() + least(at) <= room => {
                band.push(at);
            }
            _ => bands.push((0..labels).chain([at]).collect()),
        }
    }
    let widths = |band: Vec<usize>| {
        let wanted = |at: usize| (columns[at].natural + AROUND - least(at)).clamp(0.0, room);
        let spare = room - band.iter().map(|&at| least(at)).sum::<f32>();
        let share =
            (spare / band.iter().map(|&at| wanted(at)).sum::<f32>().max(0.01)).clamp(0.0, 1.0);
        band.iter().map(|&at| (at, least(at) + share * wanted(at))).collect()
    };
    bands.into_iter().map(widths).collect()
}

/// Says which columns a band holds, not counting that of the labels.
fn caption(bands: &[Band], index: usize, labels: usize) -> String {
    if bands.len() == 1 {
        return String::new();
    }
    let last_of = |band: &Band| band[band.len() - 1].0 + 1 - labels;
    let [last, count] = [&bands[index], &bands[bands.len() - 1]].map(last_of);
    match bands[index].get(labels).map(|first| first.0 + 1 - labels) {
        Some(first) if first < last => format!("#note[Columns {first} to {last} of {count}];"),
        _ => format!("#note[Column {last} of {count}];"),
    }
}

fn written(
    band: &Band,
    rules: &str,
    heading: &[String],
    body: &[String],
    is_figure: bool,
) -> String {
    let wrapper = match is_figure {
        _ if body.len() > MOST_ROWS_TOGETHER => "block(".to_owned(),
        true => format!("together(most: {TALLEST_FIGURE}pt, "),
        false => "together(".to_owned(),
    };
    let (heading, body) = (heading.concat(), body.concat());
    let widths: String = band.iter().map(|(_, width)| format!("{width:.2}pt,")).collect();
    let heading =
        if heading.is_empty() { String::new() } else { format!("table.header({heading}),") };
    format!(
        "#{wrapper}table(columns: ({widths}), inset: (x: {INSET}pt, y: 3.5pt), \
         {rules}{heading}{body}));"
    )
}

/// A cell stays on one page unless it may be taller than one.
fn cell(options: &str, body: &str, natural: f32, width: f32) -> String {
    format!("table.cell({options}, breakable: {})[{body}],", natural > 8.0 * width)
}

impl Writer<'_> {
    pub(super) fn math_table(&mut self, table: &math::Table, room: f32) -> Markup {
        let cells = table.rows.iter().flatten();
        let sizes = self.measure(cells, |writer, cell| Ok(writer.formula(cell, table.size)))?;
        let count = table.columns.len();
        let column = |at: usize| {
            let natural = sizes.iter().skip(at).step_by(count).map(|it| it[0]).fold(0.0, f32::max);
            // A matrix reads best with its entries whole; a table's text may wrap.
            let wraps = table.columns[at] == Align::Left;
            Column { natural, least: if wraps { natural.min(room / 3.0) } else { natural } }
        };
        let columns: Vec<_> = (0..count).map(column).collect();
        let bands = bands(&columns, table.headed[1], room);
        if bands.len() > 1 && table.headed != [true, true] {
            return self.math_table(&numbered(table), room);
        }
        let mut markup = String::new();
        for (index, band) in bands.iter().enumerate() {
            let mut rows = vec![];
            for (i, row) in table.rows.iter().enumerate() {
                let mut cells = String::new();
                for &(at, width) in band {
                    let [natural, height] = sizes[i * count + at];
                    let body =
                        match natural + 2.0 * INSET <= width && height <= super::fitting::TALLEST {
                            true => self.formula(&row[at], table.size),
                            false => self.fitted(&row[at], table.size, width - AROUND)?,
                        };
                    let align = format!("align: {} + horizon", table.columns[at].name());
                    let body = if natural + 2.0 * INSET <= width {
                        format!("#strut;{body}")
                    } else {
                        body
                    };
                    cells += &cell(&align, &body, natural.max(height * width / 12.0), width);
                }
                rows.push(cells);
            }
            let places = band.iter().map(|it| it.0).chain([count]).enumerate();
            let upright =
                places.filter(|(x, at)| table.rules[1].contains(at) || *x == 1 && table.headed[1]);
            let upright = upright.map(|(x, _)| format!("table.vline(x: {x}, stroke: 0.4pt),"));
            let level =
                table.rules[0].iter().map(|y| format!("table.hline(y: {y}, stroke: 0.4pt),"));
            // Entries that take several lines would run into each other.
            let wraps = band.iter().any(|&(at, width)| columns[at].natural + 2.0 * INSET > width);
            let faint = (1..rows.len()).filter(|y| wraps && !table.rules[0].contains(y));
            let faint = faint.map(|y| format!("table.hline(y: {y}, stroke: 0.3pt + luma(190)),"));
            let rules: String = upright.chain(level).chain(faint).collect();
            let (heading, body) = rows.split_at(usize::from(table.headed[0]));
            markup += &caption(&bands, index, usize::from(table.headed[1]));
            markup += &written(band, &rules, heading, body, false);
        }
        // A long and narrow table is set in columns, as an index is.
        let width: f32 = bands[0].iter().map(|column| column.1).sum();
        let abreast = (((room + GUTTER) / (width + GUTTER)) as usize).min(MOST_ABREAST);

        if bands.len() == 1
            && abreast > 1
            && is_on_page(room)
            && table.rows.len() > FEWEST_ROWS_ABREAST
        {
            return Ok(format!("#columns({abreast}, gutter: {GUTTER}pt)[{markup}];"));
        }
        Ok(markup)
    }

    pub(super) fn prose_table(&mut self, table: &document::Table, room: f32) -> Markup {
        let content = |cell: &document::Cell| match cell.is_heading {
            true => vec![Content::Element(document::Kind::Strong, cell.content.clone())],
            false => cell.content.clone(),
        };
        let contents: Vec<_> = table.rows.iter().flatten().map(content).collect();
        let widths = self.natural_widths(contents.iter().map(Vec::as_slice))?;
        let count = table.rows[0].len();
        let mut columns = vec![Column { natural: 0.0, least: 0.0 }; count];
        for (at, cell) in table.rows.iter().flatten().enumerate() {
            let Some([_, across]) = cell.span else { continue };
            let natural = widths[at] / across as f32;
            for column in columns.iter_mut().skip(at % count).take(across) {
                let least = natural.min(NARROWEST_WRAPPED.max(narrowest(&cell.content)));
                *column =
                    Column { natural: column.natural.max(natural), least: column.least.max(least) };
            }
        }
        let room = room.min(columns.iter().map(|it| it.natural + AROUND).sum::<f32>() * 3.0);
        let pictured: Vec<bool> =
            table.rows.iter().map(|row| row.iter().any(has_picture)).collect();
        let has_pictures = pictured.contains(&true);
        let has_labels = has_labels(table) && columns[0].least <= NARROWEST_WRAPPED;
        let [narrow, wide] = [room, room + 2.0 * REACH].map(|it| bands(&columns, has_labels, it));
        let is_cramped = columns.iter().any(|it| it.least + AROUND > room);
        let reaches = has_pictures && is_on_page(room) && (wide.len() < narrow.len() || is_cramped);
        let bands = if reaches { wide } else { narrow };
        if bands.len() > 1
            && !has_pictures
            && !self::has_labels(table)
            && table.rows.len() > table.heading_rows + 1
        {
            return self.prose_table(&with_row_numbers(table), room);
        }
        let is_joined = |cell: &document::Cell| cell.span.is_none_or(|[down, _]| down > 1);
        let has_panels = has_pictures
            && table.rules != Rules::Level
            && table.heading_rows == 0
            && !table.rows.iter().flatten().any(is_joined);
        let mut markup = String::new();
        for (index, band) in bands.iter().enumerate() {
            let mut rows = vec![];
            for (i, row) in table.rows.iter().enumerate() {
                let mut cells = String::new();
                for (x, &(at, _)) in band.iter().enumerate() {
                    // In a table that is split, a cell keeps to its first place.
                    let span = if bands.len() == 1 { row[at].span } else { Some([1, 1]) };
                    let Some([down, across]) = span else { continue };
                    let width: f32 = band.iter().skip(x).take(across).map(|it| it.1).sum();
                    let align = row[at].align.unwrap_or(Align::Left).name();
                    let options =
                        format!("align: {align} + horizon, rowspan: {down}, colspan: {across}");
                    let natural = widths[i * count + at];
                    let is_whole = natural + 2.0 * INSET <= width;
                    let mut body = self.contents(
                        &contents[i * count + at],
                        if is_whole { width.max(room / 2.0) } else { width - AROUND },
                    )?;
                    if is_whole
                        && matches!(
                            row[at].content.first(),
                            Some(Content::Text(_) | Content::Formula(_))
                        )
                    {
                        body.insert_str(0, "#strut;");
                    }
                    cells += &cell(&options, &body, natural, width);
                }
                rows.push(cells);
            }
            let rule = |y: usize, stroke: f32| format!("table.hline(y: {y}, stroke: {stroke}pt),");
            let rules = match table.rules {
                Rules::Level => {
                    rule(table.heading_rows, 0.4) + &rule(0, 0.8) + &rule(rows.len(), 0.8)
                }
                Rules::All => "stroke: 0.4pt + faint,".into(),
                Rules::None => String::new(),
            };
            let (heading, body) = rows.split_at(table.heading_rows);
            markup += &caption(&bands, index, has_labels.into());
            if has_panels {
                // A row of pictures keeps its captions, which are above it if the table starts so.
                let mut rest = body;
                for panel in pictured.chunk_by(|_, next| *next != pictured[0]) {
                    let (own, others) = rest.split_at(panel.len());
                    markup += &format!("#panel[{}];", written(band, &rules, &[], own, true));
                    rest = others;
                }
            } else {
                markup += &written(band, &rules, heading, body, has_pictures);
            }
        }
        if reaches {
            return Ok(format!(
                "#pad(x: -{REACH}pt, top: {DROP}pt, align(center, ragged[{markup}]));"
            ));
        }
        let align = if table.rules == Rules::Level { "center" } else { "left" };
        Ok(format!("#align({align}, ragged[{markup}]);"))
    }
}

fn has_picture(cell: &document::Cell) -> bool {
    let mut found = false;
    for content in &cell.content {
        content.visit(&mut |inner| found |= matches!(inner, Content::Image(_)));
    }
    found
}

/// Whether the first column names the rows: its cells are headings, or it alone has no heading.
fn has_labels(table: &document::Table) -> bool {
    let (heading, body) = table.rows.split_at(table.heading_rows);
    let is_blank = |cell: &document::Cell| cell.content.iter().all(Content::is_blank);
    body.iter().all(|row| row[0].is_heading) && !body.is_empty()
        || heading.first().is_some_and(|row| is_blank(&row[0]) && !row.iter().all(is_blank))
}

fn with_row_numbers(table: &document::Table) -> document::Table {
    let mut table = table.clone();
    for (at, row) in table.rows.iter_mut().enumerate() {
        let number = at.checked_sub(table.heading_rows).map(|it| (it + 1).to_string());
        let (content, span) = (number.map(Content::Text).into_iter().collect(), Some([1, 1]));
        row.insert(
            0,
            document::Cell { content, align: Some(Align::Right), is_heading: true, span },
        );
    }
    table
}

/// The table with numbers for the labels that it lacks, so that its bands can be put together.
fn numbered(table: &math::Table) -> math::Table {
    let mut table = table.clone();
    let number = |n: usize| if n == 0 { Math::EMPTY } else { Math::Word(n.to_string()) };
    let shift =
        |rules: &mut Vec<usize>| *rules = rules.iter().map(|at| at + 1).chain([1]).collect();
    if !table.headed[0] {
        let first = usize::from(!table.headed[1]);
        table.rows.insert(0, (first..).take(table.columns.len()).map(number).collect());
        shift(&mut table.rules[0]);
    }
    if !table.headed[1] {
        table.rows.iter_mut().enumerate().for_each(|(at, row)| row.insert(0, number(at)));
        table.columns.insert(0, Align::Right);
        shift(&mut table.rules[1]);
    }
    math::Table { headed: [true, true], ..table }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_hold_each_column_once_and_fit() {
        let widths = [20.0, 300.0, 900.0, 10.0, 10.0, 200.0, 250.0];
        let columns = widths.map(|natural| Column { natural, least: natural });
        let bands = bands(&columns, true, 450.0);
        let indices: Vec<Vec<_>> =
            bands.iter().map(|it| it.iter().map(|it| it.0).collect()).collect();
        assert_eq!(indices, [vec![0, 1], vec![0, 2], vec![0, 3, 4, 5], vec![0, 6]]);
        assert!(bands.iter().all(|band| band.iter().map(|it| it.1).sum::<f32>() <= 450.01));
    }
}

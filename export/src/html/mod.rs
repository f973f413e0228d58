//! A document as one HTML page that needs no network and runs no script.

mod math;

use crate::document::{Block, Cell, Code, Content, Document, Image, Ink, Kind, Rules, Table};
use base64::prelude::{BASE64_STANDARD, Engine};
use kasteleyn_draw::escape_xml as escape;

/// Phones, and many computers, have no font with which brackets can grow.
const MATHEMATICS_FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/NewCMMath-Book.woff"));
/// A picture is never so small that its lettering has fewer pixels, which are 6 pt: it scrolls.
const SMALLEST_TYPE: f32 = 8.0;
/// In pixels: how far a picture without known lettering shrinks, and how far any is enlarged.
const NARROWEST: f32 = 200.0;
const WIDEST: f32 = 4000.0;
/// How far a picture shrinks to share a line with the next.
const IN_ROW: f32 = 0.75;

pub(crate) fn render(document: &Document) -> String {
    let blocks: String = document.blocks.iter().map(|(_, it)| block(it)).collect();
    let body = header(document) + &blocks;
    let names: Vec<&str> = document.authors.iter().map(|author| author.name.as_str()).collect();
    let mut lines = vec![
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">".to_owned(),
        r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#.into(),
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; \
         font-src data:; style-src 'unsafe-inline'\">"
            .into(),
        format!("<title>{}</title>", escape(&document.name)),
    ];
    if !names.is_empty() {
        lines.push(format!(r#"<meta name="author" content="{}">"#, escape(&names.join(", "))));
    }
    lines.push(format!("<style>\n{}</style>", include_str!("page.css")));
    if body.contains("<math") {
        lines.push(format!(
            "<style>/* New Computer Modern Math, under the GUST Font License */\n@font-face {{ \
             font-family: Mathematics; src: url(data:font/woff;base64,{}); }}</style>",
            BASE64_STANDARD.encode(MATHEMATICS_FONT)
        ));
    }
    lines.push(format!("</head>\n<body>\n<main>\n{body}</main>"));
    lines.push(format!("<footer>Made with kasteleyn {}</footer>", crate::VERSION));
    lines.join("\n") + "\n</body>\n</html>\n"
}

fn header(document: &Document) -> String {
    let mut html = String::new();
    match &document.title[..] {
        [] => {}
        [Content::Anchor(id), words @ ..] => {
            html += &format!("<h1 id=\"{}\">{}</h1>", escape(id), contents(words));
        }
        words => html += &format!("<h1>{}</h1>", contents(words)),
    }
    for author in &document.authors {
        let place =
            author.affiliation.as_deref().map(|it| format!("<small>{}</small>", escape(it)));
        let name = escape(&author.name);
        html += &format!("<p class=\"author\">{name}{}</p>", place.unwrap_or_default());
    }
    if html.is_empty() { html } else { format!("<header>{html}</header>\n") }
}

fn block(block: &Block) -> String {
    let cell = |class: &str, label: &str, content: String| {
        format!(
            "<div class=\"{class}\"><span class=\"label\">{}</span><div>{content}</div></div>\n",
            escape(label)
        )
    };
    match block {
        Block::Prose(content) => contents(content),
        Block::Code { label, source } => cell("input", label, code(source)),
        Block::Output { label, content } => cell("output", label, contents(content)),
        Block::Complaint(text) => cell("output complaint", "", listing(text)),
    }
}

fn listing(text: &str) -> String {
    code(&[(None, text.trim_end().to_owned())])
}

fn code(code: &Code) -> String {
    let stretch = |(ink, text): &(Option<Ink>, String)| {
        let text = escape(&text.replace('\t', "    "));
        ink.map_or(text.clone(), |ink| format!("<span class=\"{}\">{text}</span>", ink.name()))
    };
    // A browser drops the line break that follows the tag.
    format!("<pre>\n{}</pre>", code.iter().map(stretch).collect::<String>())
}

fn contents(all: &[Content]) -> String {
    let (mut html, mut all) = (String::new(), all.iter().peekable());
    while let Some(first) = all.next() {
        if let (Content::Formula(formula), Some(Content::Text(text))) = (first, all.peek()) {
            // A browser would start a line with the punctuation that follows a formula.
            let rest = text.trim_start_matches(['.', ',', ':', ';', '!', '?', ')', '-']);
            html += &math::inline(formula, &text[..text.len() - rest.len()]);
            html += &escape(rest);
            all.next();
        } else {
            html += &content(first);
        }
    }
    html
}

fn content(content: &Content) -> String {
    match content {
        Content::Text(text) => escape(text),
        Content::Listing(text) => listing(text),
        Content::Formula(formula) => math::inline(formula, ""),
        Content::Equation(equation) => math::displayed(equation),
        Content::Image(picture) => image(picture),
        Content::LineBreak => "<br>".into(),
        Content::Rule => "<hr>".into(),
        Content::Anchor(id) => format!("<span id=\"{}\"></span>", escape(id)),
        Content::List { start, items } => {
            let items: String =
                items.iter().map(|it| format!("<li>{}</li>", contents(it))).collect();
            match start {
                Some(start) => format!("<ol start=\"{start}\">{items}</ol>"),
                None => format!("<ul>{items}</ul>"),
            }
        }
        Content::Table(cells) => table(cells),
        Content::Element(Kind::SideBySide, parts) => {
            format!("<div class=\"row\">{}</div>", parts.iter().map(in_row).collect::<String>())
        }
        Content::Element(kind, children) => {
            let tag = opening(kind);
            let name = tag.split(' ').next().unwrap_or_default();
            format!("<{tag}>{}</{name}>", contents(children))
        }
    }
}

fn in_row(part: &Content) -> String {
    let Some(picture) = part.as_picture() else { return content(part) };
    let [least, width] = widths(picture);
    let least = least.max(IN_ROW * width);
    let style = format!("flex:1 1 {least:.0}px;max-width:min(100%,{width:.0}px)");
    format!("<div style=\"{style}\">{}</div>", image(picture))
}

fn opening(kind: &Kind) -> String {
    let tag = match kind {
        Kind::Heading { level, id } => return format!("h{level} id=\"{}\"", escape(id)),
        Kind::Aligned(align) => return format!("div style=\"text-align:{}\"", align.name()),
        Kind::Link(address) => return format!("a href=\"{}\"", escape(address)),
        Kind::Coloured(colour) => return format!("span style=\"color:{colour}\""),
        Kind::Caption => "div class=\"center\"",
        Kind::Paragraph => "p",
        Kind::Division | Kind::SideBySide => "div",
        Kind::Quotation => "blockquote",
        Kind::Strong => "strong",
        Kind::Emphasis => "em",
        Kind::Code => "code",
        Kind::Struck => "del",
        Kind::Underlined => "u",
        Kind::Marked => "mark",
        Kind::Small => "small",
        Kind::Subscript => "sub",
        Kind::Superscript => "sup",
    };
    tag.to_owned()
}

/// The least width of a picture, and the width that it has where there is room.
fn widths(image: &Image) -> [f32; 2] {
    let natural = image.size[0];
    let legible = |size: f32| (natural * SMALLEST_TYPE / size).min(WIDEST).ceil();
    let least = image.smallest_type.map_or(natural.min(NARROWEST), legible);
    [least, natural.max(least)]
}

/// In an `img` element a drawing can run no script, and its ids meet no others.
fn image(image: &Image) -> String {
    let [least, width] = widths(image);
    format!(
        "<span class=\"picture\"><img alt=\"{}\" width=\"{width:.0}\" style=\"min-width:{least:.0}px\" \
         src=\"{}\"></span>",
        escape(&image.description),
        image.data_url()
    )
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| {
        let mut attributes = String::new();
        for (key, count) in ["rowspan", "colspan"].into_iter().zip(cell.span?) {
            attributes.extend((count > 1).then(|| format!(" {key}=\"{count}\"")));
        }
        attributes.extend(cell.align.map(|it| format!(" style=\"text-align:{}\"", it.name())));
        let name = if cell.is_heading { "th" } else { "td" };
        Some(format!("<{name}{attributes}>{}</{name}>", contents(&cell.content)))
    };
    let row = |(index, cells): (usize, &Vec<Cell>)| {
        let class = if index + 1 == table.heading_rows { " class=\"heading\"" } else { "" };
        format!("<tr{class}>{}</tr>\n", cells.iter().filter_map(cell).collect::<String>())
    };
    let rows: String = table.rows.iter().enumerate().map(row).collect();
    let class = match table.rules {
        Rules::Level => "level",
        Rules::All => "ruled",
        Rules::None => "plain",
    };
    format!("<div class=\"table\"><table class=\"{class}\">\n{rows}</table></div>")
}

//! A document as one HTML page that needs no network and runs no script.

use crate::document::{Block, Document, Shown};
use crate::markdown::Piece;
use crate::mathml::Node;
use pulldown_cmark::Event;

pub(crate) fn render(document: &Document) -> String {
    let body: String = document.blocks.iter().map(block).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta \
         name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<meta \
         http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; \
         style-src 'unsafe-inline'\">\n<title>{}</title>\n<style>\n{}{}\n</style>\n</head>\\
         n<body>\n<main>\n{body}</main>\n<footer>Made with kasteleyn \
         {}</footer>\n</body>\n</html>\n",
        escape(&document.title),
        include_str!("page.css"),
        kasteleyn_display::STYLE,
        env!("CARGO_PKG_VERSION"),
    )
}

fn block(block: &Block) -> String {
    let cell = |class: &str, label: &str, content: String| {
        format!(
            "<div class=\"{class}\"><span class=\"label\">{}</span><div>{content}</div></div>\n",
            escape(label)
        )
    };
    match block {
        Block::Prose(pieces) => {
            let mut html = String::new();
            pulldown_cmark::html::push_html(&mut html, pieces.iter().map(event));
            html
        }
        Block::Code { label, source } => cell("input", label, preformatted("code", source)),
        Block::Output { label, parts } => cell("output", label, parts.iter().map(shown).collect()),
    }
}

fn event(piece: &Piece) -> Event<'static> {
    match piece {
        Piece::Markup(event) => event.clone(),
        Piece::Formula(formula, _) => Event::InlineHtml(formula.markup().into()),
        Piece::Image(image) => Event::InlineHtml(image.html().into()),
    }
}

fn shown(part: &Shown) -> String {
    match part {
        Shown::Text(text) => preformatted("text", text),
        Shown::Complaint(text) => preformatted("complaint", text),
        Shown::Formula(pieces) => {
            let pieces: Vec<_> = pieces.iter().map(Node::markup).collect();
            format!("<div class=\"formula kasteleyn-output\">{}</div>", pieces.join("<wbr>"))
        }
        Shown::Picture(image) => image.html(),
    }
}

fn preformatted(class: &str, text: &str) -> String {
    format!("<pre class=\"{class}\">{}</pre>", escape(text.trim_end()))
}

pub(crate) use kasteleyn_draw::escape_xml as escape;

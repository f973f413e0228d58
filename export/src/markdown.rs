//! A Markdown cell as pieces that are safe to show: HTML in it is text, formulas are parsed, and
//! images are carried along.

use crate::Setting;
use crate::image::Image;
use crate::mathml::Node;
use kasteleyn_session::notebook::Cell;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

const DISPLAYED: [&str; 5] = ["equation", "align", "gather", "multline", "eqnarray"];

pub(crate) enum Piece {
    Markup(Event<'static>),
    /// A formula, and whether it stands on a line of its own.
    Formula(Node, bool),
    Image(Image),
}

pub(crate) fn pieces(cell: &Cell, setting: &Setting) -> Vec<Piece> {
    let source = with_dollars(&cell.source);
    let options = Options::ENABLE_MATH | Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let mut events = Parser::new_ext(&source, options).map(Event::into_static);
    let mut pieces = vec![];
    while let Some(event) = events.next() {
        pieces.push(match event {
            Event::InlineMath(tex) => formula(&tex, false, setting),
            Event::DisplayMath(tex) => formula(&tex, true, setting),
            Event::Start(Tag::Image { dest_url, .. }) => {
                image(&dest_url, description(&mut events), cell, setting)
            }
            other => Piece::Markup(harmless(other)),
        });
    }
    pieces
}

fn harmless(event: Event<'static>) -> Event<'static> {
    match event {
        Event::InlineHtml(tag) if ["<br>", "<br/>", "<br />"].contains(&tag.as_ref()) => {
            Event::HardBreak
        }
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        Event::Start(Tag::Link { link_type, dest_url, title, id }) => {
            let scheme = dest_url.split_once(':').map(|(scheme, _)| scheme.to_lowercase());
            let is_plain =
                scheme.is_none_or(|scheme| ["http", "https", "mailto"].contains(&scheme.as_str()));
            Event::Start(Tag::Link {
                link_type,
                dest_url: if is_plain { dest_url } else { "#".into() },
                title,
                id,
            })
        }
        other => other,
    }
}

fn formula(tex: &str, display: bool, setting: &Setting) -> Piece {
    Node::from_tex(tex, display).map_or_else(
        || {
            (setting.warn)(&format!(
                "cannot typeset ${}$, so it is shown as it was typed",
                tex.trim()
            ));
            Piece::Markup(Event::Code(format!("${tex}$").into()))
        },
        |node| Piece::Formula(node, display),
    )
}

/// Takes the events inside an image, and gives their text.
fn description<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for event in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            Event::Text(part) | Event::Code(part) | Event::InlineMath(part) => text += &part,
            _ => {}
        }
    }
    text
}

fn image(url: &str, description: String, cell: &Cell, setting: &Setting) -> Piece {
    let name = percent_encoding::percent_decode_str(url).decode_utf8_lossy();
    let found = match name.strip_prefix("attachment:") {
        Some(name) => {
            cell.attachments.get(name).and_then(|forms| Image::in_bundle(forms.as_object()?))
        }
        None if url.contains("://") => None,
        None => Image::from_data_url(url)
            .or_else(|| Image::from_file(&setting.folder.join(name.as_ref()))),
    };
    match found {
        Some(mut image) => {
            image.description = description;
            Piece::Image(image)
        }
        None => {
            let url: String = url.chars().take(200).collect();
            (setting.warn)(&format!(
                "cannot include the image {url}: save it beside the notebook as SVG, PNG or JPEG"
            ));
            Piece::Markup(Event::Text(format!("[{description}: {url}]").into()))
        }
    }
}

/// Jupyter typesets `\begin{align}` and its kin without dollars, and lets a displayed formula's
/// lines start with anything. Markdown's parser needs dollars, and the formula on one line.
fn with_dollars(source: &str) -> String {
    let (mut text, mut fenced, mut closing) = (String::new(), false, None::<String>);
    for line in source.lines() {
        let bare = line.trim();
        fenced ^= closing.is_none() && (bare.starts_with("```") || bare.starts_with("~~~"));
        let environment =
            bare.strip_prefix("\\begin{").and_then(|rest| Some(rest.split_once('}')?.0));
        let environment =
            environment.filter(|name| DISPLAYED.contains(&name.trim_end_matches('*')));
        let mut rest = line;
        if closing.is_none() && !fenced {
            if let Some(name) = environment {
                text += "$$";
                closing = Some(format!("\\end{{{name}}}"));
            } else if let Some((before, after)) =
                line.split_once("$$").filter(|_| bare.starts_with("$$"))
            {
                text += &format!("{before}$$");
                (rest, closing) = (after, Some("$$".into()));
            }
        }
        match closing.take_if(|end| rest.contains(end.as_str()) || bare.is_empty()) {
            Some(end) if end != "$$" => text += &rest.replacen(&end, &format!("{end}$$"), 1),
            _ => text += rest,
        }
        text.push(if closing.is_some() && !rest.contains('%') { ' ' } else { '\n' });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::with_dollars;

    #[test]
    fn displayed_formulas_reach_the_parser_whole() {
        assert_eq!(with_dollars("$$\na\n+ b\n$$\nc"), "$$ a + b $$\nc\n");
        assert_eq!(
            with_dollars("\\begin{align}\na\n\\end{align}."),
            "$$\\begin{align} a \\end{align}$$.\n"
        );
        for unchanged in ["```\n\\begin{align}\n```\n", "$$\\begin{align}a\\end{align}$$\nb\n"] {
            assert_eq!(with_dollars(unchanged), unchanged);
        }
    }
}

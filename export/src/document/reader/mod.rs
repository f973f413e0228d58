//! Markdown and HTML as content. A notebook may come from anywhere, so no markup is passed on:
//! what is not known here is dropped, with a warning if JupyterLab would have shown something.

mod tables;

use super::content::{Content, Kind};
use super::formulas::{Formula, Formulas, Stretch};
use super::{Image, Images};
use crate::colour::Colour;
use crate::dom::{self, Element, Node};
use crate::math::{Align, Latex, Math, mathml};
use kasteleyn_session::notebook::Bundle;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use regex::Regex;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// Deeper elements are shown as plain text.
const DEEPEST: usize = 30;
/// The width of the page's text in CSS pixels, which a width in per cent refers to.
const FULL_WIDTH: f32 = 740.0;

static ADDRESS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"https?://[^\s<>]*[^\s<>.,:;!?'")\]]"#).expect("a valid pattern")
});
/// What people call `\begin{equation}` and its like.
const OPENINGS: [&str; 4] = [r"\be", r"\beq", r"\bea", r"\beqa"];
static COMMAND: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\\[A-Za-z]+").expect("a valid pattern"));
static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"^\s*\\(?:eq)?ref\{([^{}]*)\}\s*$").expect("a valid pattern"));

pub(super) struct Reader<'a> {
    pub latex: Latex,
    pub images: Images<'a>,
    pub ids: BTreeSet<String>,
    /// Those of the cell being read.
    pub attachments: Bundle,
    pub complaints: Vec<String>,
    /// Whether some MathML could not be read.
    pub lacks_formula: bool,
    formulas: Formulas,
    depth: usize,
    is_in_link: bool,
}

impl<'a> Reader<'a> {
    pub fn new(latex: Latex, images: Images<'a>) -> Self {
        let (ids, attachments, complaints, formulas) = Default::default();
        let (lacks_formula, depth, is_in_link) = Default::default();
        Self {
            latex,
            images,
            ids,
            attachments,
            complaints,
            lacks_formula,
            formulas,
            depth,
            is_in_link,
        }
    }

    pub fn markdown(&mut self, source: &str) -> Vec<Content> {
        let (text, formulas) = Formulas::take_from(source);
        let unclosed = formulas.unclosed.iter().map(|line| {
            format!("the formula that starts with {} is not closed in its paragraph", excerpt(line))
        });
        self.complaints.extend(unclosed);
        let options =
            Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
        let (mut is_code, mut stray) = (false, None);
        let events = Parser::new_ext(&text, options).map(|mut event| {
            match &event {
                Event::Start(Tag::CodeBlock(_)) => is_code = true,
                Event::End(TagEnd::CodeBlock) => is_code = false,
                Event::Text(text) if !is_code && stray.is_none() => {
                    let mut commands = COMMAND.find_iter(text).map(|it| it.as_str());
                    let is_tex = |it: &&str| OPENINGS.contains(it) || self.latex.defines(it);
                    stray = commands.find(is_tex).map(str::to_owned);
                }
                _ => {}
            }
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) =
                &mut event
            {
                *dest_url = formulas.restored(dest_url).into();
            }
            event
        });
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events);
        self.complaints.extend(stray.map(|command| {
            format!("{command} is shown as typed, since it is outside a formula: put it within $$")
        }));
        self.formulas = formulas;
        let content = self.html(&html);
        self.formulas = Formulas::default();
        content
    }

    pub fn html(&mut self, html: &str) -> Vec<Content> {
        let content = self.nodes(&dom::parse(html));
        self.complaints.append(&mut self.latex.complaints);
        content
    }

    fn nodes(&mut self, mut nodes: &[Node]) -> Vec<Content> {
        let is_piece = |node: &&Node| matches!(node, Node::Element(it) if it.name == "math" || it.name == "wbr");
        let mut content = vec![];
        self.depth += 1;
        while let Some(first) = nodes.first() {
            let pieces = nodes.iter().take_while(is_piece).count();
            match first {
                _ if pieces > 0 => content.extend(self.mathml(&nodes[..pieces])),
                Node::Text(text) => content.extend(self.text(text)),
                Node::Element(element) => content.extend(self.element(element)),
            }
            nodes = &nodes[pieces.max(1)..];
        }
        self.depth -= 1;
        content
    }

    fn mathml(&mut self, nodes: &[Node]) -> Option<Content> {
        let pieces: Vec<_> = dom::elements(nodes).filter(|it| it.name == "math").collect();
        pieces.first()?;
        Some(mathml::read(&pieces).map(Content::Formula).unwrap_or_else(|cause| {
            self.complaints.push(format!("a formula is shown as text, since {cause}"));
            self.lacks_formula = true;
            Content::Text(pieces.iter().map(|piece| piece.text()).collect())
        }))
    }

    fn text(&mut self, text: &str) -> Vec<Content> {
        let formulas = std::mem::take(&mut self.formulas);
        let mut content = vec![];
        for stretch in formulas.stretches(text) {
            match stretch {
                Stretch::Formula(formula) => content.extend(self.formula(formula)),
                Stretch::Text(mut text) => {
                    while let Some(found) = ADDRESS.find(text).filter(|_| !self.is_in_link) {
                        let (link, words) = (found.as_str().into(), found.as_str().into());
                        content.push(Content::Text(text[..found.start()].into()));
                        content
                            .push(Content::Element(Kind::Link(link), vec![Content::Text(words)]));
                        text = &text[found.end()..];
                    }
                    content.extend((!text.is_empty()).then(|| Content::Text(text.into())));
                }
            }
        }
        self.formulas = formulas;
        content
    }

    fn formula(&mut self, formula: &Formula) -> Option<Content> {
        let tex = &formula.tex;
        let typeset = match formula.is_displayed || Latex::must_be_displayed(tex) {
            true => self.latex.displayed(tex).map(Content::Equation),
            false => self.latex.inline(tex).map(Content::Formula),
        };
        match typeset {
            Ok(Content::Equation(equation)) if equation.lines.is_empty() => None,
            Ok(Content::Formula(math)) if math == Math::EMPTY => None,
            Ok(Content::Equation(equation)) => {
                self.ids.extend(equation.lines.iter().flat_map(|line| line.ids.clone()));
                Some(Content::Equation(equation))
            }
            Ok(content) => {
                let id = REFERENCE.captures(tex).and_then(|key| self.latex.id_of(key[1].trim()));
                Some(match id.filter(|_| !self.is_in_link) {
                    Some(id) => Content::Element(Kind::Link(format!("#{id}")), vec![content]),
                    None => content,
                })
            }
            Err(cause) => {
                let typed = &formula.typed;
                self.complaints.push(format!("{} is shown as typed: {cause}", excerpt(typed)));
                Some(Content::Element(Kind::Code, vec![Content::Text(typed.clone())]))
            }
        }
    }

    fn attribute(&self, element: &Element, key: &str) -> Option<String> {
        element.attribute(key).map(|value| self.formulas.restored(value))
    }

    fn element(&mut self, element: &Element) -> Vec<Content> {
        // Our outputs hold a formula twice, for trusted and untrusted notebooks.
        let is_hidden = element.style("display") == Some("none")
            && !element.has_class("kasteleyn-mathml")
            || element.attribute("hidden").is_some()
            || element.has_class("kasteleyn-tex");
        if is_hidden {
            // Macros are often defined out of sight.
            self.text(&element.text());
            return vec![];
        }
        if self.depth > DEEPEST {
            return self.text(&element.text());
        }
        let named = self.attribute(element, "name").filter(|_| element.name == "a");
        let id = self.attribute(element, "id").or(named).filter(|id| self.ids.insert(id.clone()));
        let keeps_lines = element.style("white-space").is_some_and(|it| it.starts_with("pre"));
        let mut content = self.bare(element);
        if keeps_lines {
            content = content.into_iter().flat_map(with_line_breaks).collect();
        }
        for kind in styles(element) {
            content = vec![Content::Element(kind, content)];
        }
        id.map(Content::Anchor).into_iter().chain(content).collect()
    }

    /// An element without what its style adds.
    fn bare(&mut self, element: &Element) -> Vec<Content> {
        let name = element.name.as_str();
        let literal = || self.formulas.restored(&element.text());
        let is_part = |it: &Element| it.style("display") == Some("inline-block");
        let kind = match name {
            "script" | "style" | "template" | "title" | "meta" | "link" | "source" => return vec![],
            "br" => return vec![Content::LineBreak],
            "hr" => return vec![Content::Rule],
            "pre" => {
                let text = literal();
                if element.elements().any(|code| code.has_class("language-mermaid")) {
                    self.complaints.push("a Mermaid diagram is shown as its source".into());
                }
                return vec![Content::Listing(text)];
            }
            "code" | "tt" | "kbd" | "samp" => {
                return vec![Content::Element(Kind::Code, vec![Content::Text(literal())])];
            }
            "input" if element.attribute("type") == Some("checkbox") => {
                let sign = if element.attribute("checked").is_some() { "☑" } else { "☐" };
                return vec![Content::Text(sign.into())];
            }
            "img" | "svg" => return self.image(element),
            "ul" | "ol" => return vec![self.list(element)],
            "table" => return self.table(element),
            "a" => return self.link(element),
            "iframe" | "video" | "audio" | "object" | "embed" | "canvas" | "input" | "select" => {
                self.complaints.push(format!("an <{name}> element cannot be shown on paper"));
                return vec![];
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                // JupyterLab's ids, so that the notebook's own links hold.
                let words = literal().trim().replace(char::is_whitespace, "-");
                let others = (2..).map(|number| format!("{words}-{number}"));
                let mut ids = [words.clone()].into_iter().chain(others);
                let id = ids.find(|id| !id.is_empty() && self.ids.insert(id.clone()));
                Kind::Heading { level: name.as_bytes()[1] - b'0', id: id.unwrap_or_default() }
            }
            "p" => Kind::Paragraph,
            "div" if element.style("display") == Some("flex") => Kind::SideBySide,
            "div" if element.elements().any(is_part) => Kind::SideBySide,
            "div" | "section" | "article" | "aside" | "header" | "footer" | "nav" | "address"
            | "details" | "summary" | "figure" | "figcaption" | "dl" | "dt" => Kind::Division,
            "center" => Kind::Aligned(Align::Centre),
            "blockquote" | "dd" => Kind::Quotation,
            "strong" | "b" => Kind::Strong,
            "em" | "i" | "cite" | "var" | "dfn" => Kind::Emphasis,
            "del" | "s" | "strike" => Kind::Struck,
            "u" | "ins" => Kind::Underlined,
            "mark" => Kind::Marked,
            "small" => Kind::Small,
            "sub" => Kind::Subscript,
            "sup" => Kind::Superscript,
            "q" => {
                let [open, close] = ["“", "”"].map(|mark| vec![Content::Text(mark.into())]);
                return [open, self.nodes(&element.children), close].concat();
            }
            "li" | "span" | "font" | "abbr" | "big" | "label" | "time" | "picture" | "nobr" => {
                return self.nodes(&element.children);
            }
            _ => {
                self.complaints.push(format!(
                    "<{name}> is read as an HTML tag and not shown: write \\<{name}> for the text"
                ));
                return self.nodes(&element.children);
            }
        };
        let mut children = self.nodes(&element.children);
        if kind == Kind::SideBySide {
            children.retain(|child| !child.is_blank());
        }
        if children.iter().all(Content::is_blank) && kind == Kind::Paragraph {
            return vec![];
        }
        vec![Content::Element(kind, children)]
    }

    fn link(&mut self, element: &Element) -> Vec<Content> {
        let address = self.attribute(element, "href").unwrap_or_default();
        let address = match address.trim().strip_prefix('#') {
            Some(id) => {
                format!("#{}", percent_encoding::percent_decode_str(id).decode_utf8_lossy())
            }
            None => address.trim().to_owned(),
        };
        let scheme = address.split_once(':').map(|(scheme, _)| scheme.to_lowercase());
        let is_harmless = address.starts_with('#')
            || scheme.is_none_or(|it| ["http", "https", "mailto"].contains(&it.as_str()));
        let was_in_link = std::mem::replace(&mut self.is_in_link, true);
        let children = self.nodes(&element.children);
        self.is_in_link = was_in_link;
        match is_harmless && !was_in_link && !address.is_empty() {
            true => vec![Content::Element(Kind::Link(address), children)],
            false => children,
        }
    }

    fn image(&mut self, element: &Element) -> Vec<Content> {
        let description = self.attribute(element, "alt").or(self.attribute(element, "aria-label"));
        let description = description.unwrap_or_default();
        let address = self.attribute(element, "src").unwrap_or_else(|| "<svg>".into());
        let found = match element.name.as_str() {
            "svg" => Image::from_svg(self.formulas.restored(&element.to_svg())),
            _ => self.images.find(&address, &self.attachments, &mut self.complaints),
        };
        let mut image = match found {
            Ok(image) => image,
            Err(cause) => {
                let address = excerpt(&address);
                self.complaints.push(format!("the image {address} is left out: {cause}"));
                let name = if description.is_empty() { address } else { description };
                return vec![Content::Text(format!("[{name}]"))];
            }
        };
        image.description = description;
        let factor = |(key, natural): (&str, f32)| {
            let length = element.style(key).or(element.attribute(key))?;
            let pixels = match length.strip_suffix('%') {
                Some(share) if key == "width" => share.parse::<f32>().ok()? * FULL_WIDTH / 100.0,
                _ => length.trim_end_matches("px").parse().ok()?,
            };
            (1.0..1e5).contains(&pixels).then_some(pixels / natural)
        };
        image
            .scale(["width", "height"].into_iter().zip(image.size).find_map(factor).unwrap_or(1.0));
        vec![Content::Image(image)]
    }
}

fn with_line_breaks(content: Content) -> Vec<Content> {
    let Content::Text(text) = content else { return vec![content] };
    let lines = text.split('\n').flat_map(|line| [Content::LineBreak, Content::Text(line.into())]);
    lines.skip(1).collect()
}

fn alignment(element: &Element) -> Option<Align> {
    element.style("text-align").or(element.attribute("align")).and_then(Align::parse)
}

/// What an element's style adds to it, innermost first.
fn styles(element: &Element) -> impl Iterator<Item = Kind> + use<> {
    let colour = element.style("color").or(element.attribute("color")).and_then(Colour::parse);
    let is =
        |property, values: &[&str]| element.style(property).is_some_and(|it| values.contains(&it));
    [
        is("font-weight", &["bold", "600", "700"]).then_some(Kind::Strong),
        is("font-style", &["italic"]).then_some(Kind::Emphasis),
        colour.map(Kind::Coloured),
        alignment(element).filter(|_| element.name != "span").map(Kind::Aligned),
    ]
    .into_iter()
    .flatten()
}

/// The start of some text, on one line, for a warning.
pub(crate) fn excerpt(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let line = line.replace(char::is_control, " ");
    match line.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

//! The TikZ back end. Its output needs only LaTeX's base packages and `tikz`, and `amssymb` if a
//! label has a blackboard or Fraktur letter.

use kasteleyn_base::markup::{escape_latex, needs_amssymb};
use std::collections::BTreeSet;

use super::number;
use crate::fonts::Font;
use crate::geometry::Point;
use crate::scene::{Anchor, Colour, Curve, Item, Label, Picture, Piece, Shape, Text};

const POINTS_PER_PIXEL: f64 = 0.75;
/// TeX's lengths end at 16,383 points, and TikZ reads a coordinate as one before it scales it.
const LONGEST_SIDE: f64 = 8000.0;

pub(super) fn document(picture: &Picture) -> String {
    let size = picture.frame.size();
    let scale = (picture.zoom * POINTS_PER_PIXEL).min(LONGEST_SIDE / size.x.max(size.y));
    let page = Page { bottom_left: picture.frame.corners()[3], scale };
    let (width, height) = (size.x * scale, size.y * scale);
    let commands: Vec<_> = picture.items.iter().map(|item| page.command(item)).collect();
    let packages = match commands.iter().any(|command| needs_amssymb(command)) {
        true => "\\usepackage{tikz,amssymb}",
        false => "\\usepackage{tikz}",
    };
    let mut lines = vec![
        format!("% The tikzpicture needs only {packages}, so it can be pasted into a paper."),
        "\\documentclass{article}".to_owned(),
        format!(
            "\\usepackage[paperwidth={}pt,paperheight={}pt,margin=0pt]{{geometry}}",
            number(width + 1.0),
            number(height.max(12.0) + 1.0)
        ),
        format!("{packages}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent"),
        "\\begin{tikzpicture}[x=1pt,y=1pt,line cap=round,line join=round,inner sep=0pt]".to_owned(),
    ];
    for colour @ Colour(red, green, blue) in colours(picture) {
        lines.push(format!("\\definecolor{{{}}}{{RGB}}{{{red},{green},{blue}}}", name(colour)));
    }
    lines.push(format!(
        "\\useasboundingbox (0,0) rectangle ({},{});",
        number(width),
        number(height)
    ));
    lines.extend(commands);
    lines.push("\\end{tikzpicture}\n\\end{document}\n".to_owned());
    lines.join("\n")
}

fn colours(picture: &Picture) -> BTreeSet<Colour> {
    let used = picture.items.iter().flat_map(|item| match &item.shape {
        Shape::Text(text) => [Some(text.colour), None],
        _ => [item.fill, item.stroke.map(|stroke| stroke.colour)],
    });
    used.flatten().collect()
}

fn name(Colour(red, green, blue): Colour) -> String {
    format!("c{red:02x}{green:02x}{blue:02x}")
}

struct Page {
    bottom_left: Point,
    scale: f64,
}

impl Page {
    fn at(&self, p: Point) -> String {
        let offset = (p - self.bottom_left) * self.scale;
        format!("({},{})", number(offset.x), number(-offset.y))
    }

    fn command(&self, item: &Item) -> String {
        let outline = match &item.shape {
            Shape::Text(text) => return self.node(text),
            Shape::Curve(curve) => self.path(curve),
            Shape::Circle(centre, radius) => {
                format!("{} circle[radius={}]", self.at(*centre), number(radius * self.scale))
            }
        };
        let mut options = Vec::new();
        options.extend(item.fill.map(|colour| format!("fill={}", name(colour))));
        if let Some(stroke) = item.stroke {
            options.push(format!("draw={}", name(stroke.colour)));
            options.push(format!("line width={}pt", number(stroke.width * self.scale)));
            options.extend(stroke.dashed.then(|| "dashed".to_owned()));
        }
        format!("\\path[{}] {outline};", options.join(","))
    }

    fn path(&self, curve: &Curve) -> String {
        let mut path = self.at(curve.start);
        for (index, piece) in curve.pieces.iter().enumerate() {
            // TeX reads a line into a buffer of fixed size.
            path.push(if index % 8 == 7 { '\n' } else { ' ' });
            path += &match *piece {
                Piece::Line(to) => format!("-- {}", self.at(to)),
                Piece::Cubic(a, b, to) => {
                    format!(".. controls {} and {} .. {}", self.at(a), self.at(b), self.at(to))
                }
            };
        }
        if curve.closed { path + " -- cycle" } else { path }
    }

    fn node(&self, text: &Text) -> String {
        let anchor = match text.anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
            Anchor::End => "base east",
        };
        let (down, turn) = match text.upward {
            true => (Point { x: 1.0, y: 0.0 }, ",rotate=90"),
            false => (Point { x: 0.0, y: 1.0 }, ""),
        };
        format!(
            "\\node[anchor={anchor},text={},scale={}{turn}] at {} {{{}}};",
            name(text.colour),
            number((text.size * self.scale / 10.0).max(0.01)),
            self.at(text.at + down * text.label.baseline(text.size)),
            typeset(&text.label)
        )
    }
}

fn typeset(label: &Label) -> String {
    let text = escape_latex(&label.text);
    let head = match label.font {
        Font::Sans => format!("\\textsf{{{text}}}"),
        Font::SansBold => format!("\\textsf{{\\textbf{{{text}}}}}"),
        Font::Serif => text,
        Font::SerifItalic => format!("\\textit{{{text}}}"),
        Font::SerifBold => format!("\\textbf{{{text}}}"),
        Font::Mono => format!("\\texttt{{{text}}}"),
    };
    if label.subscript.is_empty() {
        head
    } else {
        format!("{head}\\textsubscript{{{}}}", escape_latex(&label.subscript))
    }
}

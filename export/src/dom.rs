//! HTML read as a browser reads it, into a plain tree of bounded depth. Comments are dropped.

use html5ever::tendril::TendrilSink;
use html5ever::{ParseOpts, QualName, local_name, ns};
use kasteleyn_draw::escape_xml;
use markup5ever_rcdom::{Handle, NodeData, RcDom};

/// Of deeper elements only the text is kept, which bounds every recursion over a tree.
const DEEPEST: usize = 200;

pub(crate) enum Node {
    Text(String),
    Element(Element),
}

pub(crate) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

pub(crate) fn parse(html: &str) -> Vec<Node> {
    let within = QualName::new(None, ns!(html), local_name!("div"));
    let parser =
        html5ever::parse_fragment(RcDom::default(), ParseOpts::default(), within, vec![], false);
    let dom = parser.one(html);
    let root = dom.document.children.borrow().first().cloned();
    root.map(|root| children(&root, 0)).unwrap_or_default()
}

fn children(parent: &Handle, depth: usize) -> Vec<Node> {
    let mut nodes = vec![];
    let mut waiting: Vec<Handle> = parent.children.borrow().iter().rev().cloned().collect();
    while let Some(node) = waiting.pop() {
        match &node.data {
            NodeData::Text { contents } => nodes.push(Node::Text(contents.borrow().to_string())),
            NodeData::Element { name, attrs, .. } if depth < DEEPEST => {
                let attributes = attrs.borrow();
                let attributes = attributes.iter();
                nodes.push(Node::Element(Element {
                    name: name.local.to_string(),
                    attributes: attributes
                        .map(|each| (each.name.local.to_string(), each.value.to_string()))
                        .collect(),
                    children: children(&node, depth + 1),
                }));
            }
            _ => waiting.extend(node.children.borrow().iter().rev().cloned()),
        }
    }
    nodes
}

impl Element {
    pub fn attribute(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    pub fn has_class(&self, class: &str) -> bool {
        self.attribute("class").is_some_and(|all| all.split_whitespace().any(|own| own == class))
    }

    /// A property in the `style` attribute.
    pub fn style(&self, property: &str) -> Option<&str> {
        let declarations = self.attribute("style")?.rsplit(';');
        let mut pairs = declarations.filter_map(|declaration| declaration.split_once(':'));
        pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(property)).map(|pair| pair.1.trim())
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        elements(&self.children)
    }

    pub fn text(&self) -> String {
        let text = |node: &Node| match node {
            Node::Text(text) => text.clone(),
            Node::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }

    /// An `svg` element as a file of its own.
    pub fn to_svg(&self) -> String {
        self.xml(" xmlns=\"http://www.w3.org/2000/svg\"")
    }

    fn xml(&self, namespace: &str) -> String {
        let attributes: String = (self.attributes.iter())
            .filter(|(key, _)| key != "xmlns" && !key.contains(':'))
            .map(|(key, value)| format!(" {key}=\"{}\"", escape_xml(value)))
            .collect();
        let child = |node: &Node| match node {
            Node::Text(text) => escape_xml(text),
            Node::Element(element) => element.xml(""),
        };
        let children: String = self.children.iter().map(child).collect();
        format!("<{0}{namespace}{attributes}>{children}</{0}>", self.name)
    }
}

pub(crate) fn elements(nodes: &[Node]) -> impl Iterator<Item = &Element> {
    nodes.iter().filter_map(|node| if let Node::Element(inner) = node { Some(inner) } else { None })
}

/// The outermost elements that pass a test, in order.
pub(crate) fn find<'a>(nodes: &'a [Node], test: &dyn Fn(&Element) -> bool) -> Vec<&'a Element> {
    let found =
        |each: &'a Element| if test(each) { vec![each] } else { find(&each.children, test) };
    elements(nodes).flat_map(found).collect()
}

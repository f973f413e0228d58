//! From source text to values that remember where they were typed.

use std::sync::Arc;

use kasteleyn_syntax::{Kind, Node, Options};
use num_bigint::BigInt;

use crate::error::{Error, ErrorKind, Result};
use crate::value::{Annotation, Expr, Location, Origin, Source, deep, sym};

/// The default of `$NestingLimit`.
pub(crate) const DEFAULT_NESTING: usize = 20_000;

pub(crate) struct Statement {
    pub expr: Expr,
    pub location: Location,
}

/// All the statements of a text, or its first syntax error.
pub(crate) fn read(name: &str, text: &str, options: &Options) -> Result<Vec<Statement>> {
    let source = Arc::new(Source { name: name.to_owned(), text: text.to_owned() });
    let parsed = kasteleyn_syntax::parse_with(text, options);
    if let Some(fault) = parsed.errors.first() {
        let mut error = Error::of_kind(ErrorKind::Syntax, fault.message.clone());
        error.hint = fault.hint.clone();
        if fault.kind == kasteleyn_syntax::ErrorKind::TooDeep {
            error = Error::exceeded("the text", "nesting", sym::NestingLimit, options.max_depth);
        }
        error.location = Some(Location::new(&source, fault.span));
        return Err(error);
    }
    let statement = |node: &Node| Statement {
        expr: convert(node, Some(&source)),
        location: Location::new(&source, node.span),
    };
    Ok(parsed.statements.iter().map(statement).collect())
}

fn convert(node: &Node, source: Option<&Arc<Source>>) -> Expr {
    match &node.kind {
        Kind::Symbol(name) => Expr::symbol(name),
        Kind::Integer(digits) => digits.parse().map_or_else(
            |_| digits.parse::<BigInt>().map_or(sym::Failed.into(), Expr::from),
            Expr::Int,
        ),
        Kind::Real(x) => (*x).into(),
        Kind::String(text) => Expr::string(text.as_str()),
        Kind::Error => sym::Failed.into(),
        Kind::Call { head, args } => deep(|| {
            let call = Expr::call(
                convert(head, source),
                args.iter().map(|arg| convert(arg, source)).collect::<Vec<_>>(),
            );
            match source {
                Some(source) if !call.has_head(sym::List) => {
                    let args = args.iter().map(|arg| arg.span).collect();
                    let origin = Origin { source: source.clone(), span: node.span, args };
                    call.annotated(Annotation::Origin(origin))
                }
                _ => call,
            }
        }),
    }
}

impl Expr {
    /// The value that a syntax tree spells, unevaluated.
    pub fn from_node(node: &Node) -> Expr {
        convert(node, None)
    }

    /// Reads text without evaluating it. Several statements become one `CompoundExpression`.
    pub fn parse(text: &str) -> Result<Expr> {
        let options = Options { max_depth: DEFAULT_NESTING, ..Options::default() };
        let statements = read("text", text, &options)?;
        let mut parts: Vec<Expr> = statements.into_iter().map(|statement| statement.expr).collect();
        Ok(if parts.len() > 1 {
            Expr::call(sym::CompoundExpression, parts)
        } else {
            parts.pop().unwrap_or(Expr::NULL)
        })
    }
}

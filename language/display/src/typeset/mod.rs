//! Values as notation: subscripts for indexed edges, fractions, powers and the usual signs.

mod table;

use kasteleyn_core::{Expr, Symbol, share_across_bar, sym};

use crate::notation::{COMMA, Fence, MINUS, Notation, PLUS, operator};
use crate::tables::as_matrix;
use crate::view::Display;
use crate::{latex, mathml, shorten};

/// Deeper parts are written as text, which also bounds every recursion over notation.
const MAX_DEPTH: usize = 24;

type Precedence = u8;
const RELATION: Precedence = 4;
const SUM: Precedence = 5;
const PRODUCT: Precedence = 6;
const POWER: Precedence = 8;
const ATOM: Precedence = 9;

/// The notation of any value, as a notebook shows it.
pub(crate) fn notation(display: &Display, value: &Expr) -> Notation {
    Typesetter::new(display).write(value, 0)
}

/// The same in a table or row, where a string is a caption.
pub(crate) fn cell(display: &Display, value: &Expr) -> Notation {
    Typesetter::new(display).cell(value)
}

/// The same for a paper, where no string has quotes.
fn for_paper(display: &Display, value: &Expr) -> Notation {
    Typesetter { quotes: false, ..Typesetter::new(display) }.write(&as_matrix(value), 0)
}

/// The notation of a value, if it gains by it and is not a program.
pub(crate) fn worthwhile(display: &Display, value: &Expr) -> Option<Notation> {
    let mut typesetter = Typesetter::new(display);
    let notation = typesetter.write(value, 0);
    (typesetter.requested || typesetter.gains && !typesetter.has_code).then_some(notation)
}

/// The text that `InputForm`, `FullForm`, `TeXForm`, `MathMLForm` or `Short` asks for.
pub(crate) fn requested_text(display: &Display, value: &Expr) -> Option<String> {
    Some(match value.as_call()? {
        (sym::InputForm, [inner]) => inner.input_form(),
        (sym::FullForm, [inner]) => inner.full_form(),
        (sym::TeXForm, [inner]) => latex::source(&for_paper(display, inner)),
        (sym::MathMLForm, [inner]) => mathml::standalone(&for_paper(display, inner)),
        _ => shorten::obey_short(value)?.input_form(),
    })
}

struct Typesetter<'a> {
    display: &'a Display,
    depth: usize,
    /// Whether anything has been written that text would show worse.
    gains: bool,
    /// Whether a wrapper such as `MatrixForm` has asked for notation.
    requested: bool,
    has_code: bool,
    quotes: bool,
}

fn infix(head: Symbol) -> Option<(Notation, Precedence)> {
    Some(match head {
        sym::Rule => (operator("→", "\\to "), 1),
        sym::Or => (operator("∨", "\\lor "), 2),
        sym::And => (operator("∧", "\\land "), 3),
        sym::Equal => (operator("=", "="), RELATION),
        sym::Unequal => (operator("≠", "\\neq "), RELATION),
        sym::Less => (operator("<", "<"), RELATION),
        sym::LessEqual => (operator("≤", "\\leq "), RELATION),
        sym::Greater => (operator(">", ">"), RELATION),
        sym::GreaterEqual => (operator("≥", "\\geq "), RELATION),
        sym::DirectedEdge => (operator("→", "\\to "), RELATION),
        sym::UndirectedEdge | sym::TwoWayRule => (operator("↔", "\\leftrightarrow "), RELATION),
        sym::Dot => (operator("⋅", "\\cdot "), 7),
        sym::NonCommutativeMultiply => (operator("∗", "\\ast "), 7),
        _ => return None,
    })
}

/// Whether InputForm writes this call with a sign of its own, as it does `#^2 &` and `x_`.
fn is_code(head: Symbol, call: &Expr) -> bool {
    !call.abridged(head.name().len() + 1).starts_with(&format!("{head}["))
}

impl<'a> Typesetter<'a> {
    fn new(display: &'a Display) -> Self {
        Typesetter {
            display,
            depth: 0,
            gains: false,
            requested: false,
            has_code: false,
            quotes: true,
        }
    }

    /// The notation, in parentheses if it binds more loosely than `floor`.
    fn write(&mut self, value: &Expr, floor: Precedence) -> Notation {
        if self.depth >= MAX_DEPTH && !value.is_atom() {
            return self.code(value, floor);
        }
        self.depth += 1;
        let (notation, own) = self.bare(value, floor);
        self.depth -= 1;
        if own < floor { notation.fenced(Fence::Round) } else { notation }
    }

    /// A string as a caption, without its quotes, and any other value as it is.
    fn caption(&mut self, value: &Expr, floor: Precedence) -> Notation {
        match value.as_str() {
            Some(text) => Notation::Text(text.to_owned()),
            None => self.write(value, floor),
        }
    }

    fn cell(&mut self, value: &Expr) -> Notation {
        self.caption(value, 0)
    }

    /// The notation that some package's view has for a call.
    fn viewed(&mut self, call: &Expr) -> Option<Notation> {
        let mut views = self.display.views();
        let notation = views.find_map(|view| view.notation(call, &mut |part| self.cell(part)))?;
        self.gains = true;
        Some(notation)
    }

    fn code(&mut self, value: &Expr, floor: Precedence) -> Notation {
        self.has_code = true;
        let text = Notation::Text(value.input_form());
        if floor > 0 { text.fenced(Fence::Round) } else { text }
    }

    fn sequence(&mut self, items: &[Expr]) -> Notation {
        Notation::separated(items.iter().map(|item| self.write(item, 0)).collect(), &COMMA)
    }

    fn bare(&mut self, value: &Expr, floor: Precedence) -> (Notation, Precedence) {
        match value {
            Expr::Rational(_) => self.product(value),
            _ if value.is_negative() => self.product(value),
            Expr::Int(_) | Expr::BigInt(_) => (Notation::Number(value.input_form()), ATOM),
            Expr::Real(_) => real(&value.output_form()),
            Expr::Str(_) if self.quotes => (Notation::Text(value.input_form()), ATOM),
            Expr::Str(text) => (Notation::Text(text.to_string()), ATOM),
            Expr::Symbol(symbol) => (self.symbol(*symbol), ATOM),
            Expr::Assoc(association) => {
                let rules: Vec<_> = association.iter().map(|(k, v)| Expr::rule(k, v)).collect();
                let bar = operator("|", "|");
                let inside = Notation::Row(vec![bar.clone(), self.sequence(&rules), bar]);
                (inside.fenced(Fence::Angle), ATOM)
            }
            Expr::Normal(_) => self.call(value, floor),
        }
    }

    fn symbol(&mut self, symbol: Symbol) -> Notation {
        let name = match symbol {
            sym::Pi => "π",
            sym::Infinity => "∞",
            sym::E => "e",
            sym::I => "i",
            _ if shorten::is_gap(symbol) => return gap(symbol.name()),
            _ => symbol.name(),
        };
        self.gains |= !symbol.name().is_ascii() || symbol == sym::Pi;
        Notation::Name(name.to_owned())
    }

    fn call(&mut self, value: &Expr, floor: Precedence) -> (Notation, Precedence) {
        if let Some(notation) = self.table(value).or_else(|| self.viewed(value)) {
            let is_styled_formula = matches!(&notation, Notation::Styled(_, inner) if matches!(**inner, Notation::Row(_)));
            return (notation, if is_styled_formula { RELATION } else { ATOM });
        }
        if let Some(text) = requested_text(self.display, value) {
            return (Notation::Text(text), ATOM);
        }
        let Some((head, args)) = value.as_call() else { return (self.applied(value), ATOM) };
        let notation = match (head, args) {
            (sym::List, _) => self.sequence(args).fenced(Fence::Curly),
            (sym::Plus, [_, _, ..]) => return (self.sum(args), SUM),
            (sym::Times, [_, _, ..]) => return self.product(value),
            (sym::Power, [_, exponent]) if exponent.is_negative() => return self.product(value),
            (sym::Power, [base, exponent]) => return self.power(base, exponent),
            (sym::Superscript, [base, exponent]) => return self.power(base, exponent),
            (sym::Subscript, [base, indices @ ..]) => self.indexed(base, indices),
            (sym::Abs, [inner]) => self.write(inner, 0).fenced(Fence::Bars),
            (sym::Not, [inner]) => {
                let row = vec![operator("¬", "\\neg "), self.write(inner, POWER)];
                return (Notation::Row(row), RELATION);
            }
            (sym::HoldForm, [inner]) => self.write(inner, floor),
            (_, [inner, ..]) if crate::wrappers::is_transparent(head) => self.caption(inner, floor),
            _ => match infix(head) {
                Some((sign, own)) if args.len() > 1 => {
                    let operands = args.iter().map(|arg| self.write(arg, own + 1)).collect();
                    return (Notation::separated(operands, &sign), own);
                }
                _ if is_code(head, value) => self.code(value, floor),
                _ => self.applied(value),
            },
        };
        (notation, ATOM)
    }

    /// `f[x, y]`, or a user's symbol with whole numbers as its subscripts.
    fn applied(&mut self, value: &Expr) -> Notation {
        let (head, args) = (value.head(), value.args());
        let name = head.args_of(sym::HoldForm).and_then(<[Expr]>::first).unwrap_or(&head);
        let is_own = name.as_symbol().is_some_and(|symbol| !symbol.is_built_in());
        if is_own && !args.is_empty() && args.iter().all(Expr::is_integer) {
            return self.indexed(name, args);
        }
        Notation::Row(vec![self.write(&head, ATOM), self.sequence(args).fenced(Fence::Square)])
    }

    fn indexed(&mut self, base: &Expr, indices: &[Expr]) -> Notation {
        self.gains = true;
        let indices = indices.iter().map(|index| self.cell(index)).collect();
        let below = Some(Box::new(Notation::separated(indices, &COMMA)));
        Notation::Scripts { base: Box::new(self.caption(base, ATOM)), below, above: None }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> (Notation, Precedence) {
        self.gains = true;
        if *exponent == Expr::Int(1) / Expr::Int(2) {
            return (Notation::Root(Box::new(self.write(base, 0))), POWER);
        }
        let above = Some(Box::new(match exponent {
            Expr::Rational(_) if !exponent.is_negative() => Notation::Number(exponent.input_form()),
            _ => self.write(exponent, 0),
        }));
        let notation = match self.write(base, ATOM) {
            Notation::Scripts { base, below, above: None } => {
                Notation::Scripts { base, below, above }
            }
            base => Notation::Scripts { base: Box::new(base), below: None, above },
        };
        (notation, POWER)
    }

    fn sum(&mut self, terms: &[Expr]) -> Notation {
        let mut row = Vec::new();
        for term in terms {
            let negative = term.coefficient_and_factors().0.is_negative();
            match self.write(term, if negative { SUM } else { PRODUCT }) {
                first if row.is_empty() => row.push(first),
                Notation::Row(signed) if negative => row.extend(signed),
                written => row.extend([PLUS, written]),
            }
        }
        Notation::Row(row)
    }

    /// A product or a number, with its sign in front and its negative powers below a bar.
    fn product(&mut self, value: &Expr) -> (Notation, Precedence) {
        let (coefficient, factors) = value.coefficient_and_factors();
        let negative = coefficient.is_negative();
        let size = if negative { -coefficient.clone() } else { coefficient.clone() };
        let [mut above, mut below]: [Vec<Expr>; 2] = match &size {
            Expr::Rational(q) => [q.numer(), q.denom()].map(|n| vec![n.clone().into()]),
            _ => [vec![size], Vec::new()],
        };
        above.retain(|number| !number.is_one());
        share_across_bar(factors, &mut above, &mut below);
        let body = if below.is_empty() {
            self.factors(&above, PRODUCT)
        } else {
            self.gains = true;
            Notation::Fraction(Box::new([self.factors(&above, 0), self.factors(&below, 0)]))
        };
        if negative { (Notation::Row(vec![MINUS, body]), SUM) } else { (body, PRODUCT) }
    }

    /// Factors side by side; `floor` holds if there is only one.
    fn factors(&mut self, factors: &[Expr], floor: Precedence) -> Notation {
        let [first, rest @ ..] = factors else { return Notation::Number("1".into()) };
        let mut row = vec![self.write(first, if rest.is_empty() { floor } else { PRODUCT })];
        for factor in rest {
            let starts_with_digit = factor.base_and_exponent().0.is_number()
                && !matches!(factor.base_and_exponent().1, Expr::Rational(q) if *q.denom() == 2.into());
            row.push(if starts_with_digit { operator("⋅", "\\cdot ") } else { Notation::Space });
            row.push(self.write(factor, PRODUCT));
        }
        if row.len() == 1 { row.remove(0) } else { Notation::Row(row) }
    }
}

fn real(text: &str) -> (Notation, Precedence) {
    let Some((digits, exponent)) = text.split_once("*^") else {
        return (Notation::Number(text.to_owned()), ATOM);
    };
    let size = Notation::Number(exponent.trim_start_matches('-').to_owned());
    let above = if exponent.starts_with('-') { Notation::Row(vec![MINUS, size]) } else { size };
    let base = Box::new(Notation::Number("10".into()));
    let power = Notation::Scripts { base, below: None, above: Some(Box::new(above)) };
    let row = vec![Notation::Number(digits.to_owned()), operator("×", "\\times "), power];
    (Notation::Row(row), PRODUCT)
}

fn gap(name: &str) -> Notation {
    let count = Notation::Text(name.trim_matches(['<', '>']).to_owned());
    let dots = operator("⋯", "\\cdots ");
    Notation::Row(vec![dots.clone(), count, dots])
}

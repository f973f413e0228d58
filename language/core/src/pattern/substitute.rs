//! Putting values in place of names and slots, without capture by inner scopes.

use std::slice;

use crate::error::{Error, Result};
use crate::value::{Expr, Symbol, deep, mask, sym};

#[derive(Clone)]
pub struct Binding {
    pub symbol: Symbol,
    pub value: Expr,
    /// Whether `value` is a `Sequence` to splice in, even where the arguments are held.
    many: bool,
}

impl Binding {
    pub fn one(symbol: Symbol, value: Expr) -> Binding {
        Binding { symbol, value, many: false }
    }

    pub fn many(symbol: Symbol, values: &[Expr]) -> Binding {
        match values {
            [only] => Binding::one(symbol, only.clone()),
            _ => Binding { symbol, value: Expr::call(sym::Sequence, values), many: true },
        }
    }

    pub fn values(&self) -> &[Expr] {
        if self.many { self.value.args() } else { slice::from_ref(&self.value) }
    }
}

/// Fills in a rule's right side. As in Wolfram, this reaches even the variables of inner scopes.
pub fn substitute(template: &Expr, bindings: &[Binding]) -> Expr {
    Substitution::new(bindings, false).apply(template)
}

/// Fills in the body of `With`, `Module` or `Function`: an inner scope's own names hide these.
pub fn substitute_scoped(body: &Expr, bindings: &[Binding]) -> Expr {
    Substitution::new(bindings, true).apply(body)
}

/// The names of the patterns inside, each once.
pub fn pattern_names(pattern: &Expr) -> Vec<Symbol> {
    let mut names = Vec::new();
    pattern.visit(mask::PATTERN, &mut |part| {
        if let Some([Expr::Symbol(name), _]) = part.args_of(sym::Pattern)
            && !names.contains(name)
        {
            names.push(*name);
        }
    });
    names
}

/// The name in `x` or `x = value` among a scope's variables.
pub fn declared(variable: &Expr) -> Option<Symbol> {
    match variable.as_call() {
        Some((sym::Set | sym::SetDelayed, [name, _])) => name.as_symbol(),
        _ => variable.as_symbol(),
    }
}

/// The names that a scoping construct makes its own.
fn local_names(expr: &Expr) -> Vec<Symbol> {
    match expr.as_call() {
        Some((sym::Function, [Expr::Symbol(sym::Null), ..])) => Vec::new(),
        Some((sym::Function | sym::Module | sym::With, [variables, _, ..])) => {
            variables.one_or_many().iter().filter_map(declared).collect()
        }
        Some((sym::Rule | sym::RuleDelayed | sym::Set | sym::SetDelayed, [left, _])) => {
            pattern_names(left)
        }
        _ => Vec::new(),
    }
}

struct Substitution<'b> {
    bindings: &'b [Binding],
    mask: u64,
    scoped: bool,
}

impl<'b> Substitution<'b> {
    fn new(bindings: &'b [Binding], scoped: bool) -> Self {
        let mask = bindings.iter().fold(0, |mask, binding| mask | binding.symbol.mask())
            & !mask::TEMPORARY;
        Substitution { bindings, mask, scoped }
    }

    fn find(&self, expr: &Expr) -> Option<&'b Binding> {
        let symbol = expr.as_symbol()?;
        self.bindings.iter().find(|binding| binding.symbol == symbol)
    }

    fn apply(&self, expr: &Expr) -> Expr {
        match expr {
            Expr::Symbol(_) => self.find(expr).map_or(expr, |binding| &binding.value).clone(),
            _ if !expr.may_hold(self.mask) => expr.clone(),
            Expr::Assoc(entries) => deep(|| {
                let rules = entries.rules();
                let filled: Vec<Expr> = rules.iter().map(|rule| self.apply(rule)).collect();
                if filled == rules { expr.clone() } else { Expr::call(sym::Association, filled) }
            }),
            _ => deep(|| match local_names(expr) {
                locals if locals.is_empty() => self.parts(expr),
                locals => self.scope(expr, &locals),
            }),
        }
    }

    fn parts(&self, expr: &Expr) -> Expr {
        let mut args = Vec::with_capacity(expr.args().len());
        for arg in expr.args() {
            match self.find(arg) {
                Some(binding) => args.extend_from_slice(binding.values()),
                None => args.push(self.apply(arg)),
            }
        }
        expr.rebuilt(self.apply(&expr.head()), args)
    }

    fn scope(&self, expr: &Expr, locals: &[Symbol]) -> Expr {
        let hidden = |binding: &&Binding| self.scoped && locals.contains(&binding.symbol);
        let mut inner: Vec<Binding> =
            self.bindings.iter().filter(|binding| !hidden(binding)).cloned().collect();
        let mut renamings = Vec::new();
        for &local in
            locals.iter().filter(|local| !inner.iter().any(|binding| binding.symbol == **local))
        {
            if inner
                .iter()
                .any(|binding| may_mention(&binding.value, local) && expr.mentions(binding.symbol))
            {
                renamings.push(Binding::one(local, fresh_name(local, expr, &inner).into()));
            }
        }
        inner.extend(renamings);
        let inner = Substitution::new(&inner, self.scoped);
        let Some((sym::Module | sym::With, [variables, body @ ..])) = expr.as_call() else {
            return inner.parts(expr);
        };
        // The starting values are outside the scope.
        let variable = |variable: &Expr| match variable.args() {
            [name, value] if declared(variable).is_some() => {
                variable.with_args(vec![inner.apply(name), self.apply(value)])
            }
            _ => inner.apply(variable),
        };
        let variables = variables
            .as_list()
            .map_or_else(|| inner.apply(variables), |list| Expr::list(list.iter().map(variable)));
        expr.rebuilt(
            expr.head(),
            [variables].into_iter().chain(body.iter().map(|part| inner.apply(part))).collect(),
        )
    }
}

/// A needless renaming is harmless, so a large value is not searched.
fn may_mention(value: &Expr, symbol: Symbol) -> bool {
    value.may_hold(symbol.mask()) && (value.size() > 64 || value.mentions(symbol))
}

fn fresh_name(local: Symbol, scope: &Expr, bindings: &[Binding]) -> Symbol {
    let mut name = local;
    loop {
        name = Symbol::new(&format!("{name}$"));
        if !scope.mentions(name) && !bindings.iter().any(|binding| binding.value.mentions(name)) {
            return name;
        }
    }
}

/// Fills the slots of a pure function's body, but not those of a pure function inside it.
pub fn fill_slots(body: &Expr, function: &Expr, args: &[Expr]) -> Result<Expr> {
    let Expr::Normal(normal) = body else { return Ok(body.clone()) };
    let unfilled = || Error::argument(format!("{} has no argument for {body}.", function.brief()));
    let from = |place: i64| args.get(usize::try_from(place - 1).ok()?..);
    match body.as_call() {
        _ if !body.may_hold(mask::SLOT) => Ok(body.clone()),
        Some((sym::Function, [_] | [Expr::Symbol(sym::Null), ..])) => Ok(body.clone()),
        Some((sym::Slot, [Expr::Int(0)])) => Ok(function.clone()),
        Some((sym::Slot, [Expr::Int(place @ 1..)])) => {
            from(*place).and_then(<[Expr]>::first).cloned().ok_or_else(unfilled)
        }
        Some((sym::Slot, [key @ Expr::Str(_)])) => args
            .first()
            .and_then(|first| first.as_association()?.get(key))
            .cloned()
            .ok_or_else(unfilled),
        Some((sym::SlotSequence, [Expr::Int(place @ 1..)])) => {
            Ok(Expr::call(sym::Sequence, from(*place).ok_or_else(unfilled)?))
        }
        _ => deep(|| {
            let mut filled = Vec::with_capacity(normal.args().len());
            for part in normal.args() {
                match fill_slots(part, function, args)? {
                    values
                        if part.has_head(sym::SlotSequence) && values.has_head(sym::Sequence) =>
                    {
                        filled.extend(values.into_args())
                    }
                    value => filled.push(value),
                }
            }
            Ok(body.rebuilt(fill_slots(normal.head(), function, args)?, filled))
        }),
    }
}

//! JSON and JSON Lines. `serde_json` checks the text and reads its strings; the values are built
//! here, since it would round long integers and sort keys.

use serde::de::IgnoredAny;

use super::tables;
use crate::prelude::*;

pub(super) fn read(ev: &mut Evaluator, text: &str, associations: bool) -> Result<Expr> {
    serde_json::from_str::<IgnoredAny>(text).map_err(invalid)?;
    Reader { rest: text, associations }.value(ev, 0)
}

fn invalid(cause: serde_json::Error) -> Error {
    Error::new(format!("the text is not JSON: {cause}."))
}

/// Walks text that is known to be JSON.
struct Reader<'a> {
    rest: &'a str,
    associations: bool,
}

impl Reader<'_> {
    /// Skips separators, and then `mark` if it comes next.
    fn eat(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn value(&mut self, ev: &mut Evaluator, depth: usize) -> Result<Expr> {
        ev.poll()?;
        let nesting = ev.limits().nesting;
        if depth > nesting {
            return Err(Error::exceeded("the text", "nesting", sym::NestingLimit, nesting));
        }
        let is_object = self.eat('{');
        if !is_object && !self.eat('[') {
            return self.atom();
        }
        let mut items = Vec::new();
        while !self.eat(if is_object { '}' } else { ']' }) {
            items.push(deep(|| self.value(ev, depth + 1))?);
        }
        let pairs = items.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone()));
        Ok(match (is_object, self.associations) {
            (false, _) => items.into(),
            (true, true) => Expr::association(pairs),
            (true, false) => Expr::list(pairs.map(|(key, value)| Expr::rule(key, value))),
        })
    }

    fn atom(&mut self) -> Result<Expr> {
        let mut stream = serde_json::Deserializer::from_str(self.rest).into_iter::<IgnoredAny>();
        stream.next().transpose().map_err(invalid)?;
        let text;
        (text, self.rest) = self.rest.split_at(stream.byte_offset());
        match text {
            "true" => Ok(Expr::TRUE),
            "false" => Ok(Expr::FALSE),
            "null" => Ok(Expr::NULL),
            _ if text.starts_with('"') => {
                serde_json::from_str::<String>(text).map(Expr::string).map_err(invalid)
            }
            _ => tables::number(text)
                .ok_or_else(|| Error::new(format!("{text} is past the limit of machine reals."))),
        }
    }
}

/// A value for each line. In the lines that a scan writes, the result is read from its InputForm.
pub(super) fn read_lines(ev: &mut Evaluator, text: &str) -> Result<Expr> {
    let mut values = Vec::new();
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line): &(usize, &str)| !line.trim().is_empty())
        .peekable();
    while let Some((number, line)) = lines.next() {
        let is_cut_short =
            || serde_json::from_str::<IgnoredAny>(line).is_err_and(|cause| cause.is_eof());
        if lines.peek().is_none() && !values.is_empty() && is_cut_short() {
            ev.warn(format!("the last line, {number}, is cut short and is left out."));
            break;
        }
        values.push(read_line(ev, line).map_err(|mut error| {
            error.message =
                format!("line {number}: {}", error.message.replace("line 1 column", "column"));
            error
        })?);
    }
    Ok(values.into())
}

fn read_line(ev: &mut Evaluator, line: &str) -> Result<Expr> {
    let value = read(ev, line, true)?;
    let Some((record, result)) = scan_result(&value) else { return Ok(value) };
    let Some(Ok([result])) = result
        .as_str()
        .and_then(|text| ev.read_text("result", text).ok())
        .map(<[Expr; 1]>::try_from)
    else {
        return Ok(value);
    };
    let entries = record.iter().map(|(key, value)| (key.clone(), value.clone()));
    Ok(Expr::association(entries.chain([(Expr::string("result"), canonical(ev, &result)?)])))
}

/// The record and its result, if it has the keys of a scan's line.
fn scan_result(value: &Expr) -> Option<(&kasteleyn_core::value::Association, &Expr)> {
    let record =
        value.as_association().filter(|record| record.contains_key(&Expr::string("id")))?;
    Some((record, record.get(&Expr::string("result"))?))
}

/// The value that printed InputForm stands for, by arithmetic alone: a data file runs no code.
fn canonical(ev: &mut Evaluator, expr: &Expr) -> Result<Expr> {
    let Some((head, args)) = expr.as_call() else { return Ok(expr.clone()) };
    if head.holds_arguments() {
        return Ok(expr.clone());
    }
    ev.poll()?;
    let args = args.iter().map(|arg| deep(|| canonical(ev, arg))).collect::<Result<Vec<_>>>()?;
    let rules = || {
        args.iter()
            .map(|rule| rule.as_rule().map(|(key, value)| (key.clone(), value.clone())))
            .collect::<Option<Vec<_>>>()
    };
    Ok(match (head, &args[..]) {
        (sym::Plus, _) => Expr::sum(args),
        (sym::Times, _) => Expr::product(args),
        (sym::Power, [base, exponent]) if !base.is_number() || *exponent == Expr::Int(-1) => {
            base.clone().pow(exponent)
        }
        (sym::Association, _) if let Some(entries) = rules() => Expr::association(entries),
        _ => Expr::call(head, args),
    })
}

pub(super) fn write(value: &Expr) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let object = |entries: &mut dyn Iterator<Item = (&Expr, &Expr)>| {
        let entry = |(key, value): (&Expr, &Expr)| {
            format!(
                "{}: {}",
                quoted(&key.as_str().map_or_else(|| key.input_form(), str::to_owned)),
                write(value)
            )
        };
        format!("{{{}}}", entries.map(entry).collect::<Vec<_>>().join(", "))
    };
    deep(|| match (value, value.as_list()) {
        (Expr::Int(_) | Expr::BigInt(_), _) => value.input_form(),
        _ if let Some(real) = value.to_f64().filter(|real| real.is_finite()) => format!("{real:?}"),
        (Expr::Str(text), _) => quoted(text),
        (Expr::Symbol(word @ (sym::True | sym::False | sym::Null)), _) => {
            word.name().to_lowercase()
        }
        (Expr::Assoc(association), _) => object(&mut association.iter()),
        (_, Some(rules @ [_, ..])) if rules.iter().all(|rule| rule.as_rule().is_some()) => {
            object(&mut rules.iter().filter_map(Expr::as_rule))
        }
        (_, Some(items)) => format!("[{}]", items.iter().map(write).collect::<Vec<_>>().join(", ")),
        _ => quoted(&value.input_form()),
    })
}

/// Writes a scan's result as the scan does, so that what was imported can be exported again.
pub(super) fn write_line(value: &Expr) -> String {
    let Some((record, result)) = scan_result(value) else { return write(value) };
    let entries = record.iter().map(|(key, value)| (key.clone(), value.clone()));
    write(&Expr::association(
        entries.chain([(Expr::string("result"), Expr::string(result.input_form()))]),
    ))
}

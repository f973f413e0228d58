//! Values to strings and back.

use kasteleyn_core::value::long;
use kasteleyn_syntax::{TokenKind, without_context};
use num_bigint::BigInt;

use super::check_length;
use crate::prelude::*;
use kasteleyn_core::ErrorKind;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::TEXT, "ToString[expr, form?]", to_string)
        .options("...")
        .summary("An expression as a string of one line.")
        .definition(
            "Strings inside lose their quotes, as in `Print`, unless the form is `InputForm` or \
             `FullForm`. `TeXForm` and `MathMLForm` give markup.",
        )
        .examples(&[
            ("ToString[X[1, 2]]", r#""X[1, 2]""#),
            (r#"ToString[{"a"}, InputForm]"#, r#""{\"a\"}""#),
        ]),
    Builtin::new(topic::TEXT, "ToExpression[string, form?, head?]", to_expression)
        .listable()
        .summary("Reads a string as code and gives the value of its last statement.")
        .definition(
            "With a `head`, the statements are wrapped in it before they are evaluated. A syntax \
             error gives `$Failed` and a warning.",
        )
        .examples(&[(r#"ToExpression["Z[" <> "3]"]"#, "Z[3]")]),
    Builtin::new(topic::TEXT, "Symbol[name]", symbol)
        .summary("The symbol with this name; also the head of every symbol.")
        .examples(&[(r#"Symbol["x1"]"#, "x1")]),
    Builtin::new(topic::TEXT, "SymbolName[symbol]", |_, args| {
        Ok(Expr::string(args.symbol(0)?.name()))
    })
    .summary("The name of a symbol.")
    .examples(&[("SymbolName[XX]", r#""XX""#)]),
    Builtin::typed(topic::TEXT, "IntegerString[n, base = 10, length?]", typed!(integer_string))
        .listable()
        .summary(
            "The digits of an integer without its sign, padded with zeros or cut on the left to a \
             length.",
        )
        .examples(&[("IntegerString[7, 10, 3]", r#""007""#)]),
    Builtin::new(topic::TEXT, "ToCharacterCode[string]", |_, args| {
        Ok(Expr::list(args.string(0)?.chars().map(u32::from)))
    })
    .listable()
    .summary("The Unicode numbers of a string's characters.")
    .examples(&[(r#"ToCharacterCode["Az"]"#, "{65, 122}")]),
    Builtin::new(topic::TEXT, "FromCharacterCode[codes]", from_character_code)
        .summary("The string with these Unicode numbers.")
        .examples(&[("FromCharacterCode[{65, 122}]", r#""Az""#)]),
];

fn to_string(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let formatted = match args.get(1).map(|form| form.as_symbol().map(Symbol::name)) {
        None | Some(Some("OutputForm" | "StandardForm" | "TraditionalForm")) => args[0].clone(),
        Some(Some("InputForm" | "FullForm" | "TeXForm" | "MathMLForm")) => {
            Expr::call(&args[1], [args[0].clone()])
        }
        Some(_) => {
            return Err(args.expected(1, "InputForm, FullForm, OutputForm, TeXForm or MathMLForm"));
        }
    };
    ev.compute(args, || Expr::string(ev.printed(&formatted)))
}

fn to_expression(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if args.get(1).is_some_and(|form| {
        !matches!(form.as_symbol().map(Symbol::name), Some("InputForm" | "StandardForm"))
    }) {
        return Err(args.expected(1, "InputForm"));
    }
    let text = match &args[0] {
        number if number.is_number() => return Ok(number.clone()),
        _ => args.string(0)?,
    };
    let statements = match ev.read_text("string", text) {
        Err(error) if error.kind == ErrorKind::Syntax => {
            ev.report(error);
            return Ok(sym::Failed.into());
        }
        read => read?,
    };
    match args.get(2) {
        Some(head) => Ok(Expr::call(head, statements)),
        None => statements.iter().try_fold(Expr::NULL, |_, statement| ev.eval(statement)),
    }
}

fn symbol(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    args.read(0, "a string of letters and digits that begins with a letter", |name| {
        match &kasteleyn_syntax::tokenize(name.as_str()?)[..] {
            [token] if let TokenKind::Symbol(name) = &token.kind => {
                Some(Expr::symbol(without_context(name, ev.catalogue().contexts())))
            }
            _ => None,
        }
    })
}

fn integer_string(
    ev: &mut Evaluator,
    n: BigInt,
    base: Written<i64>,
    length: Option<usize>,
) -> Result<String> {
    if !(2..=36).contains(&*base) {
        return Err(base.argument.expected("an integer from 2 to 36"));
    }
    let digits = match *base {
        10 => ev.interruptibly(|| long::decimal(&n.magnitude().clone().into()))?,
        base => n.magnitude().to_str_radix(base as u32),
    };
    let length = length.unwrap_or(digits.len());
    check_length(ev, length as f64)?;
    let kept = &digits[digits.len().saturating_sub(length)..];
    Ok("0".repeat(length - kept.len()) + kept)
}

fn from_character_code(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    args.read(0, "a Unicode number or a list of them", |codes| {
        let codes = codes.one_or_many().iter();
        let text: Option<String> =
            codes.map(|code| char::from_u32(code.as_i64()?.try_into().ok()?)).collect();
        text.map(Expr::string)
    })
}

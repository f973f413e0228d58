//! `?name`, and searching the manual.

use kasteleyn_core::record::plain_prose;
use kasteleyn_core::{Closeness, Event};

use super::symbol_table::{fits, matching};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[Builtin::new(topic::DEFINITIONS, "Information[name]", information)
    .hold_all()
    .summary("`?name`: shows a built-in's manual entry, or your own definitions.")
    .definition(
        "`?word`, for a word that names nothing, lists the built-ins that have it in their name or \
         summary, and `?\"two words\"` those that have both. `?*Matching*` lists the names that fit. \
         Neither search minds case.",
    )
    .examples(&[("?Plus", "Null")])];

/// A search shows this many built-ins.
const MOST_FOUND: usize = 30;

fn information(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = args.read(0, "a name", Expr::as_name)?;
    let text = if name.contains('*') { names_that_fit(ev, name) } else { about(ev, name)? };
    ev.emit(Event::Help(text));
    Ok(Expr::NULL)
}

fn names_that_fit(ev: &Evaluator, pattern: &str) -> String {
    let context = pattern.split_once('`').map(|(context, _)| context);
    let packages = ev.catalogue().packages().iter();
    let packages = packages.filter(|package| context.is_none_or(|one| one == package.context));
    let built_in = packages.flat_map(|package| package.builtins()).map(|record| record.name());
    let everything = context.map_or("*".to_owned(), |context| format!("{context}`*"));
    let own = matching(ev, &everything).into_iter().map(Symbol::name);
    let folded = pattern.to_lowercase();
    let mut names: Vec<&str> =
        built_in.chain(own).filter(|name| fits(&folded, &name.to_lowercase())).collect();
    names.sort_unstable();
    if names.is_empty() { format!("No name matches {pattern}.") } else { names.join("\n") }
}

fn about(ev: &mut Evaluator, name: &str) -> Result<String> {
    let symbol = Symbol::new(name.rsplit('`').next().unwrap_or(name));
    let usage = ev.eval(&Expr::call(sym::MessageName, [symbol.into(), Expr::string("usage")]))?;
    let found: Vec<String> =
        usage.as_str().map(str::to_owned).into_iter().chain(ev.help(symbol)).collect();
    if !found.is_empty() {
        return Ok(found.join("\n\n"));
    }
    if let Some(found) = name.contains(' ').then(|| search(ev, name)).flatten() {
        return Ok(found);
    }
    let verdict = match ev.catalogue().did_you_mean(name, false) {
        _ if ev.catalogue().is_missing_wolfram_function(name) => {
            format!("{name} is a Wolfram Language function that kasteleyn does not have.")
        }
        Some(meant) => format!("{name} has no definition. Did you mean {meant}?"),
        None => format!("{name} has no definition."),
    };
    Ok([verdict].into_iter().chain(search(ev, name)).collect::<Vec<_>>().join("\n\n"))
}

/// The built-ins that have the words in their names, and then those that have them in their summaries.
fn search(ev: &Evaluator, words: &str) -> Option<String> {
    let folded = words.to_lowercase();
    let rank = |record: &'static Builtin| {
        let text = format!("{} {}", record.name(), record.summary).to_lowercase();
        let by_name = Closeness::of(words, record.name());
        let is_found =
            by_name.is_some() || folded.split_whitespace().all(|word| text.contains(word));
        is_found.then_some((by_name.is_none(), by_name, record.name(), record.summary))
    };
    // A letter or two is a variable, and no word.
    let records = ev.catalogue().all().filter(|_| words.trim().chars().count() > 2);
    let mut found: Vec<_> = records.filter_map(rank).collect();
    found.sort_unstable();
    let line = |&(_, _, name, summary): &_| plain_prose(&format!("{name}: {summary}"), "    ");
    let lines: Vec<String> = found.iter().take(MOST_FOUND).map(line).collect();
    let more =
        found.len().checked_sub(MOST_FOUND + 1).map(|more| format!("\n... and {} more", more + 1));
    (!lines.is_empty()).then(|| lines.join("\n") + &more.unwrap_or_default())
}

//! `Import` and `Export`: which format a file is in.

use super::code::{self, with_file};
use super::table_options::{READING, Reading, WRITING};
use super::tables::{self, Separator};
use super::{extension, json};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::FILES, "Import[file, format?]", import)
        .options("FieldSeparators -> Automatic, HeaderLines -> Automatic, IgnoreEmptyLines -> Automatic, ...")
        .summary("Reads a file of data, in the format that its extension or `format` names.")
        .definition(
            "| format | extensions | gives |\n|---|---|---|\n| `\"Package\"` | `.m` `.wl` | the \
             last value, as `Get` does |\n| `\"Text\"` | `.txt` `.tex` | one string |\n| \
             `\"Lines\"`, `\"List\"` | | a string for each line; for `\"List\"`, a number where \
             it is one |\n| `\"CSV\"`, `\"TSV\"`, `\"Table\"` | `.csv` `.tsv` `.dat` | rows of \
             numbers and strings |\n| `\"JSON\"`, `\"RawJSON\"` | `.json` | objects as lists of \
             rules, or as associations |\n| `\"JSONLines\"` | `.jsonl` | an association for each \
             line; the `\"result\"` of a scan becomes a value |\n\nA table takes the options \
             `\"FieldSeparators\"`, a string or a list of them, `\"HeaderLines\"`, the number of lines \
             to skip, and `\"IgnoreEmptyLines\"`. Without the last, a blank line is the row `{}`, but \
             for those at the ends of the file or in a rectangle of several columns, which are taken \
             for spacing. A line `{}` is always an empty row, and `Export` writes one where it must.",
        )
        .examples(&[(
            with_file!(".csv", "Export[file, {{1, \"a\"}, {2.5, \"b\"}}]; Import[file]"),
            r#"{{1, "a"}, {2.5, "b"}}"#,
        )]),
    Builtin::new(topic::FILES, "Export[file, value, format?]", export)
        .options("FieldSeparators -> Automatic, TableHeadings -> Automatic, ...")
        .summary(
            "Writes a value to a file, in the format that its extension or `format` names, and \
             gives the file's name.",
        )
        .definition(
            "The formats are those of `Import`, and for pictures `.svg`, `.pdf` and `.png`. A \
             `.tex` file gets a picture as TikZ and any other value, or `TeXForm[value]`, as TeX. \
             Only `.m` and `.wl` \
             keep every value exactly: tables and JSON hold what is neither a number nor a string \
             as its InputForm, and JSON rounds fractions. The file is replaced whole or not at \
             all.\n\nA table takes the options `\"FieldSeparators\"`, one string, and `TableHeadings`: a \
             list for the columns, or `{rows, columns}` as in `TableForm`. Any other option gives a \
             warning.",
        )
        .examples(&[(
            with_file!(".json", "Export[file, <|\"k\" -> 2|>]; Import[file]"),
            r#"{"k" -> 2}"#,
        )]),
];

#[derive(Clone, Copy)]
enum Format {
    Code,
    Text,
    Lines,
    List,
    Table(Separator),
    Json,
    RawJson,
    JsonLines,
}

/// The format's name or the file's extension, in small letters.
fn format_name(args: &Args, place: usize) -> Result<String> {
    match args.get(place).map(|_| args.string(place)).transpose()? {
        Some(format) if format != "Data" => Ok(format.to_lowercase()),
        _ => Ok(extension(args.string(0)?)),
    }
}

fn format(name: &str) -> Result<Format> {
    Ok(match name {
        "m" | "wl" | "wls" | "package" => Format::Code,
        "txt" | "text" | "plaintext" | "string" | "tex" | "md" | "log" => Format::Text,
        "lines" => Format::Lines,
        "list" => Format::List,
        "csv" => Format::Table(Separator::Comma),
        "tsv" => Format::Table(Separator::Tab),
        "dat" | "table" => Format::Table(Separator::Space),
        "json" => Format::Json,
        "rawjson" => Format::RawJson,
        "jsonl" | "ndjson" | "jsonlines" => Format::JsonLines,
        _ => {
            let problem = if name.is_empty() {
                "the file has no extension.".to_owned()
            } else {
                format!("the format \"{name}\" is not supported here.")
            };
            let hint = "Use .m, .wl, .txt, .csv, .tsv, .dat, .json or .jsonl, or name a format, \
                        such as \"Text\", last. Pictures can be written as .svg, .pdf, .png or \
                        .tex.";
            return Err(Error::new(problem).with_hint(hint));
        }
    })
}

/// The names of the options given that a file of this format does not take.
fn other_options<'a>(
    args: &'a Args,
    format: Option<Format>,
    of_tables: &'a [&str],
) -> impl Iterator<Item = &'a str> {
    let taken = if matches!(format, Some(Format::Table(_))) { of_tables } else { &[] };
    let names = args.options().iter().filter_map(|rule| rule.as_rule()?.0.as_name());
    names.filter(move |name| !taken.contains(name))
}

fn import(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = args.string(0)?;
    let format = format(&format_name(args, 1)?)?;
    if let Some(option) = other_options(args, Some(format), &READING).next() {
        let hint = format!("Only tables take options: \"{}\".", READING.join("\", \""));
        return Err(Error::new(format!("{option} is no option for {name}.")).with_hint(hint));
    }
    if let Format::Code = format {
        return code::get(ev, name);
    }
    let separator =
        if let Format::Table(separator) = format { separator } else { Separator::Space };
    let reading = Reading::of(args, separator)?;
    let text = ev.read_file(name)?;
    ev.check_size(text.lines().count())?;
    let in_file = |mut error: Error| {
        error.message = format!("in {name}, {}", error.message);
        error
    };
    match format {
        Format::Code | Format::Text => Ok(Expr::string(text.strip_suffix('\n').unwrap_or(&text))),
        Format::Lines => Ok(Expr::list(text.lines().map(Expr::string))),
        Format::List => Ok(Expr::list(text.trim_end().lines().map(tables::number_or_string))),
        Format::Table(_) => tables::read(ev, &text, &reading),
        Format::Json => json::read(ev, &text, false),
        Format::RawJson => json::read(ev, &text, true),
        Format::JsonLines => json::read_lines(ev, &text),
    }
    .map_err(in_file)
}

fn export(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (name, value) = (args.string(0)?, &args[1]);
    let format_name = format_name(args, 2)?;
    // The evaluator warns of those that no format takes.
    let unused = other_options(args, format(&format_name).ok(), &WRITING);
    for option in unused.filter(|option| WRITING.contains(option)) {
        ev.warn(format!("the option {option} has no effect on {name}."));
    }
    if let Some(bytes) = picture_file(ev, args, &format_name)? {
        ev.write_file(name, &bytes)?;
        return Ok(args[0].clone());
    }
    let presenter = ev.catalogue().presenter();
    let text = match format(&format_name)? {
        Format::Text if format_name == "tex" && value.as_str().is_none() => {
            let is_tex = value.has_head(sym::TeXForm);
            presenter.text(&if is_tex {
                value.clone()
            } else {
                Expr::call(sym::TeXForm, [value.clone()])
            }) + "\n"
        }
        Format::Code => code::statements(std::slice::from_ref(value)),
        Format::Text if value.as_str().is_some() => value.output_form(),
        Format::Text | Format::Lines | Format::List => {
            lines(value, |item| item.as_str().map_or_else(|| presenter.text(item), str::to_owned))
        }
        Format::Table(separator) => {
            ev.compute(args, || tables::write(value, args, separator))??
        }
        Format::Json | Format::RawJson => json::write(value) + "\n",
        Format::JsonLines => lines(value, json::write_line),
    };
    ev.write_file(name, text.as_bytes())?;
    Ok(args[0].clone())
}

/// The value's picture as a file, if that is what the format asks for.
fn picture_file(ev: &Evaluator, args: &Args, format: &str) -> Result<Option<Vec<u8>>> {
    let needs_picture = matches!(format, "svg" | "pdf" | "png" | "tikz");
    let presenter = ev.catalogue().presenter();
    if !(needs_picture || format == "tex" && presenter.has_picture(&args[1])) {
        return Ok(None);
    }
    let Some(bytes) = presenter.picture_file(&args[1], format, ev.context()) else {
        let error = Error::new(format!("{} has no picture to write as {format}.", args[1].brief()));
        let hint = "Export a graph or a plot, such as turnIntoGraph[diagram]. Write a formula to \
                    a .tex file.";
        return Err(args.blame(1, error.with_hint(hint)));
    };
    bytes.map(Some)
}

/// A line for each item of a list, or one line for any other value.
fn lines(value: &Expr, line: impl Fn(&Expr) -> String) -> String {
    value.one_or_many().iter().map(|item| line(item) + "\n").collect()
}

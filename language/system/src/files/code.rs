//! Files of code: loading scripts and packages, and saving values.

use std::fmt::Write as _;
use std::io::{Read, Seek, SeekFrom, Write};

use rustc_hash::FxHashMap;

use super::extension;
use crate::prelude::*;

/// The example of each function that makes a file, which cleans up after itself.
macro_rules! with_file {
    ($extension:literal, $code:literal) => {
        concat!(
            "file = FileNameJoin[{$TemporaryDirectory, \"example\" <> ToString[$ProcessID] <> \"",
            $extension,
            "\"}];\n",
            "back = (",
            $code,
            ");\nDeleteFile[file]; back"
        )
    };
}
pub(super) use with_file;

const ONE_CONTEXT: &str = "All names share one context here, so this does nothing.";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::FILES, "Get[file]", |ev, args| get(ev, args.string(0)?))
        .options("...")
        .summary("Runs a file of code and gives its last value; also written `<<file`.")
        .definition(
            "``<<name` `` runs `name.wl` or `name.m`. Loading bipartiteSUSY does nothing, since \
             its functions are built in.",
        )
        .examples(&[(with_file!(".m", "Put[{1/2, Z[1]}, file]; Get[file]"), "{1/2, Z[1]}")]),
    Builtin::new(topic::FILES, "$Path", |_, _| Ok(Expr::list([Expr::string(".")])))
        .summary("The folders in which `Get` and `Needs` look for a file, after the current one.")
        .examples(&[(r#"AppendTo[$Path, "packages"]"#, r#"{".", "packages"}"#)]),
    Builtin::new(topic::FILES, "Needs[context, file?]", needs)
        .summary("Loads a package as `Get` does, and gives Null.")
        .examples(&[(r#"Needs["System`"]"#, "Null")]),
    Builtin::new(topic::FILES, "Put[values..]", put)
        .summary(
            "Writes values in InputForm, one to a line, to the file named last; also written \
             `value >> file`.",
        )
        .definition(
            "The file is replaced whole or not at all. It is ASCII, and Mathematica reads it too.",
        )
        .examples(&[(with_file!(".m", "Put[x^2, file]; Get[file]"), "x^2")]),
    Builtin::new(topic::FILES, "PutAppend[values..]", put_append)
        .summary("Adds values to the end of the file named last; also written `value >>> file`.")
        .definition("If they cannot all be written, as on a full disk, the file is left as it was.")
        .examples(&[(
            with_file!(".m", "Put[1, file]; PutAppend[2, 3, file]; ReadList[file]"),
            "{1, 2, 3}",
        )]),
    Builtin::new(topic::FILES, "ReadList[file]", read_list)
        .summary("The list of the values of a file's statements.")
        .examples(&[(with_file!(".m", "Put[a, b, file]; ReadList[file]"), "{a, b}")]),
    Builtin::new(topic::FILES, "BeginPackage[context, needs?]", begin_package)
        .summary("Opens a package, and loads those that it needs.")
        .definition("All names share one context here, so a package has no private names.")
        .examples(&[(r#"BeginPackage["mine`", {"System`"}]"#, r#""mine`""#)]),
    Builtin::new(topic::FILES, "EndPackage[]", |_, _| Ok(Expr::NULL))
        .summary("Closes a package.")
        .definition(ONE_CONTEXT)
        .examples(&[("EndPackage[]", "Null")]),
    Builtin::new(topic::FILES, "Begin[context]", |_, args| Ok(Expr::string(args.string(0)?)))
        .summary("Opens a context.")
        .definition(ONE_CONTEXT)
        .examples(&[(r#"Begin["`Private`"]"#, r#""`Private`""#)]),
    Builtin::new(topic::FILES, "End[]", |_, _| Ok(Expr::NULL))
        .summary("Closes a context.")
        .definition(ONE_CONTEXT)
        .examples(&[("End[]", "Null")]),
];

/// Whether this names the context or the file of a package that is built in.
fn is_built_in(ev: &Evaluator, name: &str) -> bool {
    let file = name.rsplit(['/', '\\']).next().unwrap_or_default().to_ascii_lowercase();
    // A file of the user's own may be called system.m.
    let is_file_of = |context: &str, ending| ending == "`" || context != crate::CONTEXT;
    ev.catalogue().contexts().iter().any(|context| {
        matches!(file.strip_prefix(&context.to_ascii_lowercase()),
            Some(ending @ ("" | "`" | ".m" | ".wl")) if is_file_of(context, ending))
    })
}

pub(super) fn get(ev: &mut Evaluator, name: &str) -> Result<Expr> {
    if is_built_in(ev, name) {
        return Ok(Expr::NULL);
    }
    if matches!(&*extension(name), "nb" | "ipynb" | "mx") {
        let hint = "Use `kasteleyn run` on a notebook. Save values from Mathematica with Put.";
        return Err(Error::new(format!("{name} is not a text file of code.")).with_hint(hint));
    }
    let stem = name.trim_end_matches('`').replace('`', "/");
    let spellings = [name.to_owned(), format!("{stem}.wl"), format!("{stem}.m")];
    let path = ev.get(Symbol::new("$Path")).and_then(Expr::as_list).unwrap_or_default();
    let folders = path.iter().filter_map(Expr::as_str);
    let mut candidates = spellings.iter().cloned().chain(
        folders.flat_map(|folder| spellings.iter().map(move |name| format!("{folder}/{name}"))),
    );
    let found = candidates.find(|name| ev.locate(name).is_ok_and(|path| path.is_file()));
    let name = found.as_deref().unwrap_or(name);
    let text = ev.read_file(name)?;
    ev.run_text(name, &text)
}

fn needs(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if !is_built_in(ev, args.string(0)?) {
        get(ev, args.string(args.len() - 1)?)?;
    }
    Ok(Expr::NULL)
}

fn begin_package(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    args.string(0)?;
    for needed in args.get(1).map_or(&[][..], |needs| needs.one_or_many()) {
        get(ev, needed.as_str().ok_or_else(|| args.expected(1, "a list of strings"))?)?;
    }
    Ok(args[0].clone())
}

/// A line of InputForm for each value. It is ASCII, since Mathematica's idea of a file's encoding
/// depends on its version and system.
pub(super) fn statements(values: &[Expr]) -> String {
    let mut names = FxHashMap::default();
    let mut text = String::new();
    for value in values {
        for letter in value.input_form().chars().chain(['\n']) {
            if letter.is_ascii() {
                text.push(letter);
                continue;
            }
            // Writing to a string cannot fail.
            let _ = match (
                names.entry(letter).or_insert_with(|| kasteleyn_syntax::character_name(letter)),
                u32::from(letter),
            ) {
                (Some(name), _) => write!(text, "\\[{name}]"),
                (None, code @ ..=0xffff) => write!(text, "\\:{code:04x}"),
                (None, code) => write!(text, "\\|{code:06x}"),
            };
        }
    }
    text
}

fn put(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let last = args.len() - 1;
    ev.write_file(args.string(last)?, statements(&args[..last]).as_bytes())?;
    Ok(Expr::NULL)
}

fn put_append(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let last = args.len() - 1;
    let name = args.string(last)?;
    let text = ev.compute(args, || statements(&args[..last]))?;
    let append = |mut file: std::fs::File| {
        // Taking a failed record back must not cut off another writer's. Some systems have no locks.
        while matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            if ev.context().check().is_err() {
                return Ok(());
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        append_whole(&mut file, &text)
    };
    let path = ev.locate_for(name, kasteleyn_core::eval::FileUse::Append)?;
    let file = std::fs::File::options().read(true).append(true).create(true).open(path);
    file.and_then(append).map_err(|cause| ev.file_failure("write", name, &cause))?;
    ev.context().check()?;
    Ok(Expr::NULL)
}

fn append_whole(file: &mut std::fs::File, text: &str) -> std::io::Result<()> {
    // Without a line end there, the first value would multiply the file's last.
    let (length, mut end) = (file.metadata()?.len(), [b'\n']);
    if length > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut end)?;
    }
    let start = if end == [b'\n'] { "" } else { "\n" };
    file.write_all(format!("{start}{text}").as_bytes()).inspect_err(|_| drop(file.set_len(length)))
}

fn read_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = args.string(0)?;
    let text = ev.read_file(name)?;
    Ok(Expr::list(ev.read_text(name, &text)?))
}

//! Names of files, and the session's directory.

use std::fs;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf, is_separator};

use super::code::with_file;
use super::path_value;
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::FILES, "Directory[]", |ev, _| Ok(path_value(&ev.directory())))
        .summary("The folder from which file names start.")
        .examples(&[("DirectoryQ[Directory[]]", "True")]),
    Builtin::new(topic::FILES, r#"SetDirectory[folder = "~"]"#, set_directory)
        .summary("Changes the folder from which file names start, and gives it.")
        .examples(&[("DirectoryQ[SetDirectory[NotebookDirectory[]]]", "True")]),
    Builtin::new(topic::FILES, "ResetDirectory[]", reset_directory)
        .summary("Undoes the latest `SetDirectory`.")
        .examples(&[("SetDirectory[$TemporaryDirectory]; DirectoryQ[ResetDirectory[]]", "True")]),
    Builtin::new(topic::FILES, "NotebookDirectory[]", notebook_directory)
        .summary("The folder of the notebook or script being run, ending in a separator.")
        .definition("Where there is no such file, it is the folder in which the program started.")
        .examples(&[("DirectoryQ[NotebookDirectory[]]", "True")]),
    Builtin::new(topic::FILES, "$TemporaryDirectory", |_, _| Ok(path_value(&std::env::temp_dir())))
        .summary("The system's folder for temporary files.")
        .examples(&[("DirectoryQ[$TemporaryDirectory]", "True")]),
    Builtin::new(topic::FILES, "$HomeDirectory", |_, _| {
        Ok(std::env::home_dir().map_or(sym::Failed.into(), |home| path_value(&home)))
    })
    .summary("The user's home folder, which `~` stands for in a file name.")
    .examples(&[("$HomeDirectory", "")]),
    Builtin::new(topic::FILES, "$ProcessID", |_, _| Ok(std::process::id().into()))
        .summary("The number of this process, for naming files that no other run uses.")
        .examples(&[("$ProcessID", "")]),
    Builtin::new(topic::FILES, "FileNameJoin[parts]", join)
        .summary("Joins folders and a file name with the system's separator.")
        .examples(&[(r#"FileNameTake[FileNameJoin[{"data", "g36.m"}]]"#, r#""g36.m""#)]),
    Builtin::new(topic::FILES, "FileNameTake[file]", |_, args| part(args, Path::file_name))
        .summary("The last part of a path.")
        .examples(&[(r#"FileNameTake["data/g36.m"]"#, r#""g36.m""#)]),
    Builtin::new(topic::FILES, "FileBaseName[file]", |_, args| part(args, Path::file_stem))
        .summary("The last part of a path, without its extension.")
        .examples(&[(r#"FileBaseName["data/g36.m"]"#, r#""g36""#)]),
    Builtin::new(topic::FILES, "FileExtension[file]", |_, args| part(args, Path::extension))
        .summary("What follows the last point in a file's name.")
        .examples(&[(r#"FileExtension["data/g36.m"]"#, r#""m""#)]),
    Builtin::new(topic::FILES, "DirectoryName[file]", directory_name)
        .summary("A path without its last part.")
        .examples(&[(r#"DirectoryName["data/g36.m"]"#, r#""data/""#)]),
    Builtin::new(topic::FILES, "FileExistsQ[file]", |ev, args| test(ev, args, Path::exists))
        .summary("Whether there is a file or folder of this name.")
        .examples(&[(r#"FileExistsQ["no such file"]"#, "False")]),
    Builtin::new(topic::FILES, "DirectoryQ[folder]", |ev, args| test(ev, args, Path::is_dir))
        .summary("Whether there is a folder of this name.")
        .examples(&[(r#"DirectoryQ["."]"#, "True")]),
    Builtin::new(topic::FILES, r#"FileNames[pattern = "*", folder?]"#, file_names)
        .summary("The files in a folder whose names fit a pattern, in which `*` is any text.")
        .examples(&[(r#"FileNames["*.no-such-type"]"#, "{}")]),
    Builtin::new(topic::FILES, "CreateDirectory[folder]", create_directory)
        .summary("Makes a folder, and those above it, unless it exists.")
        .examples(&[("DirectoryQ[CreateDirectory[$TemporaryDirectory]]", "True")]),
    Builtin::new(topic::FILES, "DeleteFile[file]", delete_file)
        .summary("Deletes a file, or each of a list of files.")
        .examples(&[(with_file!(".m", "Put[1, file]; FileExistsQ[file]"), "True")]),
];

/// Without `.` and `..`. Links are kept, so that the folder is named as the user knows it.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !tidy.pop() {
            tidy.push(component);
        }
    }
    tidy
}

fn set_directory(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = args.string(0)?;
    let folder = tidy(&ev.locate(name)?);
    fs::read_dir(&folder).map_err(|cause| ev.file_failure("enter", name, &cause))?;
    ev.enter_directory(folder);
    Ok(path_value(&ev.directory()))
}

fn reset_directory(ev: &mut Evaluator, _: &Args) -> Result<Expr> {
    if !ev.leave_directory() {
        ev.warn("there is no SetDirectory to undo.");
    }
    Ok(path_value(&ev.directory()))
}

fn notebook_directory(ev: &mut Evaluator, _: &Args) -> Result<Expr> {
    let folder =
        ev.notebook_directory().map(Path::to_owned).or_else(|| std::env::current_dir().ok());
    Ok(path_value(&tidy(&folder.unwrap_or_else(|| ev.directory())).join("")))
}

/// The first argument, a string or a list of them.
fn names<'a>(args: &'a Args) -> Result<Vec<&'a str>> {
    args.read(0, "a string or a list of strings", |names| {
        names.one_or_many().iter().map(Expr::as_str).collect()
    })
}

fn join(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let parts = names(args)?;
    let pieces =
        parts.iter().flat_map(|part| part.split(is_separator)).filter(|piece| !piece.is_empty());
    let root = match parts[..] {
        ["", _, ..] => 1,
        // A Windows share begins with two separators.
        [first, ..] => first
            .chars()
            .take_while(|&c| is_separator(c))
            .count()
            .min(1 + usize::from(cfg!(windows))),
        [] => 0,
    };
    let separator = MAIN_SEPARATOR.to_string();
    Ok(Expr::string(separator.repeat(root) + &pieces.collect::<Vec<_>>().join(&separator)))
}

fn part(args: &Args, take: fn(&Path) -> Option<&std::ffi::OsStr>) -> Result<Expr> {
    Ok(Expr::string(take(Path::new(args.string(0)?)).unwrap_or_default().to_string_lossy()))
}

fn directory_name(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    Ok(Expr::string(
        args.string(0)?.trim_end_matches(is_separator).trim_end_matches(|c| !is_separator(c)),
    ))
}

fn test(ev: &Evaluator, args: &Args, holds: fn(&Path) -> bool) -> Result<Expr> {
    let name = args.string(0)?;
    Ok((!name.is_empty() && holds(&ev.locate(name)?)).into())
}

fn fits(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inside = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    inside
        .and_then(|inside| {
            middle.split('*').try_fold(inside, |rest, piece| Some(rest.split_once(piece)?.1))
        })
        .is_some()
}

fn file_names(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut found = Vec::new();
    for pattern in names(args)? {
        let within = pattern.trim_end_matches(|c| !is_separator(c));
        let folder = Path::new(if args.len() > 1 { args.string(1)? } else { "" }).join(within);
        let name = folder.to_string_lossy();
        for entry in fs::read_dir(ev.locate(&name)?)
            .map_err(|cause| ev.file_failure("list", &name, &cause))?
            .flatten()
        {
            ev.poll()?;
            if fits(&pattern[within.len()..], &entry.file_name().to_string_lossy()) {
                let path = folder.join(entry.file_name());
                // So that a watcher learns that the run depends on this file being there.
                ev.locate(&path.to_string_lossy())?;
                found.push(path_value(&path));
            }
        }
    }
    found.sort();
    found.dedup();
    Ok(found.into())
}

fn create_directory(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = args.string(0)?;
    let folder = ev.locate(name)?;
    fs::create_dir_all(&folder).map_err(|cause| ev.file_failure("create", name, &cause))?;
    Ok(path_value(&tidy(&folder)))
}

fn delete_file(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    for name in names(args)? {
        if let Err(cause) = fs::remove_file(ev.locate(name)?) {
            ev.report(ev.file_failure("delete", name, &cause));
            return Ok(sym::Failed.into());
        }
    }
    Ok(Expr::NULL)
}

//! The output file.
//!
//! Lines are only ever appended, in input order. So after any crash the file is a run of whole lines
//! and perhaps a torn one, and a resume goes on after the last whole line.

use crate::input::Records;
use crate::note::Note;
use crate::record::Line;
use crate::{Error, Existing, Options, Summary};
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Output {
    path: PathBuf,
    file: BufWriter<File>,
    note: Note,
    summary: Summary,
}

impl Output {
    /// Takes from `records` those whose lines are kept.
    pub fn open(options: &Options, mut note: Note, records: &mut Records) -> Result<Self, Error> {
        let path = options.output.as_path();
        let refuse = |why: &str| Error::Refused(format!("{} {why}", path.display()));
        let is_target = |source: &PathBuf| {
            [path, &note.path].iter().any(|p| same_file::is_same_file(source, p).unwrap_or(false))
        };
        if is_target(&options.input) || options.init.iter().chain(note.files()).any(is_target) {
            return Err(refuse(
                "would overwrite a file that this scan reads. Choose another output",
            ));
        }
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(refuse("is not a file. Choose another output"));
        }
        let fresh = options.existing == Existing::Refuse;
        let opened = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .create_new(fresh)
            .open(path);
        let mut file = opened.map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => {
                refuse("exists. Pass --resume to finish it, or --force to start again")
            }
            _ => refuse(&format!("cannot be written: {cause}")),
        })?;
        // Some cluster file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refuse("is being written by another scan"));
        }
        let failed = Error::writing(path);
        let mut summary = Summary::default();
        if options.existing == Existing::Resume && file.metadata().map_err(&failed)?.len() > 0 {
            let earlier = note.check().map_err(|why| cannot_resume(path, &why))?;
            let whole = keep_lines(&file, path, records, &mut summary)?;
            note.resume(&earlier)?;
            file.set_len(whole).and_then(|()| file.seek(SeekFrom::End(0))).map_err(&failed)?;
        } else {
            // Empty first, so that no crash leaves old lines under a new note.
            file.set_len(0).and_then(|()| file.sync_all()).map_err(&failed)?;
            note.begin()?;
        }
        Ok(Self { path: path.to_owned(), file: BufWriter::new(file), note, summary })
    }

    pub fn summary(&self) -> Summary {
        self.summary
    }

    pub fn push(&mut self, line: &Line) -> Result<(), Error> {
        self.note.update()?;
        self.summary.lines += 1;
        self.summary.errors += u64::from(line.failed);
        writeln!(self.file, "{}", line.text).map_err(Error::writing(&self.path))
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.file.flush().map_err(Error::writing(&self.path))
    }

    pub fn finish(mut self) -> Result<Summary, Error> {
        self.flush()?;
        self.file.get_ref().sync_all().map_err(Error::writing(&self.path))?;
        Ok(self.summary)
    }
}

fn cannot_resume(path: &Path, why: &str) -> Error {
    let path = path.display();
    Error::Refused(format!("{path} cannot be resumed: {why}. Pass --force to start again"))
}

/// Checks each whole line against its record and counts it. Gives their length in bytes.
fn keep_lines(
    file: &File,
    path: &Path,
    records: &mut Records,
    summary: &mut Summary,
) -> Result<u64, Error> {
    let (mut reader, mut bytes, mut length) = (BufReader::new(file), vec![], 0);
    loop {
        bytes.clear();
        reader.read_until(b'\n', &mut bytes).map_err(Error::reading(path))?;
        if length == 0 && matches!(bytes[..], [0xfe | 0xff, ..]) {
            return Err(cannot_resume(path, "it was saved again as UTF-16; save it as UTF-8"));
        }
        // A power cut can leave zeros where lines had not reached the disk.
        if !bytes.ends_with(b"\n") || bytes.contains(&0) {
            return Ok(length);
        }
        let number = summary.lines + 1;
        let text = str::from_utf8(&bytes).map(|text| text.trim_start_matches('\u{feff}'));
        let (Some(line), Some(record)) = (text.ok().and_then(Line::parse), records.next()) else {
            let why = format!("its line {number} was not written by this scan");
            return Err(cannot_resume(path, &why));
        };
        let due = record?.id;
        if !line.has_id(&due) {
            return Err(Error::Refused(format!(
                "{} cannot be resumed: its line {number} has the id {} where {due} is due, so lines \
                 were deleted, added or moved. Delete all from that line on and resume, or pass \
                 --force to start again",
                path.display(),
                line.id
            )));
        }
        length += bytes.len() as u64;
        summary.lines += 1;
        summary.kept += 1;
        summary.errors += u64::from(line.failed);
    }
}

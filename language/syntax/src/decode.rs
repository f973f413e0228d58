//! The bytes of a file to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a text file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order
/// mark, or else Windows-1252. Every line end becomes `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = decode_utf32(bytes).unwrap_or_else(|| {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        if encoding == UTF_8 {
            patched_utf8(&bytes[mark..])
        } else {
            decoded(encoding, &bytes[mark..])
        }
    });
    // A file that was read and saved again by a careless tool has two marks.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    // Text mode on Windows turns an existing CR LF into CR CR LF.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn decoded(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// A stray byte in UTF-8 comes from an edit in an older editor, so it is read as Windows-1252.
fn patched_utf8(bytes: &[u8]) -> String {
    bytes.utf8_chunks().fold(String::with_capacity(bytes.len()), |text, chunk| {
        text + chunk.valid() + &decoded(WINDOWS_1252, chunk.invalid())
    })
}

/// Windows-1252 text spells a valid UTF-8 sequence only by rare chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let sequences =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>() <= sequences.count()
}

/// Source text has no NUL, while in UTF-16 every ASCII character has one as its high byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let units = bytes.len() / 2;
    let count = |high: usize| {
        bytes.chunks_exact(2).filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count()
    };
    let (big, little) = (count(0), count(1));
    if bytes.len().is_multiple_of(2) && 4 * big.max(little) > units {
        if big > little { UTF_16BE } else { UTF_16LE }
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

fn decode_utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let read = match units.first()? {
        [0xff, 0xfe, 0, 0] | [1..=255, 0, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=255] => u32::from_be_bytes,
        _ => return None,
    };
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

//! Users' text files, in whichever encoding their editor or spreadsheet chose.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits;

/// The bytes of a file that is not past the limit.
pub(super) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(io::Error::other(format!("the file is larger than the limit of {limit} MiB")));
    }
    Ok(bytes)
}

/// The text, with every line ended by `\n`; `None` if the bytes are not text.
///
/// Without a byte-order mark, zero bytes among the first few mean UTF-16, and whatever is not
/// valid UTF-8 is Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    let encoding: &Encoding = match bytes {
        [0, (1..), ..] => UTF_16BE,
        [(1..), 0, ..] => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, ..) = encoding.decode(bytes);
    // Tools that add a mark to a file which has one leave two; DOS tools end with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

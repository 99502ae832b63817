//! Plainer words for the errors of a script that was pasted from a document, or written for another host.

use encoding_rs::WINDOWS_1252;

use crate::lookalike::{lookalike, shown};

/// What scripts lack, as Lua names it in an error, and what to do instead.
const ABSENT: &[(&str, &str, &str)] = &[
    ("io", "io", "use print for text, and field:save to write a field"),
    ("require", "require", "put all the code in one file; the table ooc is always there"),
    ("package", "package", "put all the code in one file"),
    ("dofile", "dofile", "put all the code in one file"),
    ("loadfile", "loadfile", "put all the code in one file"),
    ("debug", "debug", "use print; an error gives its own line"),
    ("arg", "arg", "set values at the top of the script"),
    ("exit", "os.exit", "end with return, or with error(message) to fail"),
    ("getenv", "os.getenv", "set values at the top of the script"),
    ("execute", "os.execute", "run other programs from the shell, before or after"),
    ("remove", "os.remove", "field:save replaces a file by itself"),
    ("rename", "os.rename", "give field:save the final name"),
    ("tmpname", "os.tmpname", "give field:save the final name"),
    ("setlocale", "os.setlocale", "numbers always have a decimal point"),
    ("dump", "string.dump", "only source text is run"),
];

/// A better message for a syntax error in `source`. `fault_in` gives the message for another text.
pub(super) fn in_syntax(
    message: &str,
    source: &[u8],
    fault_in: impl Fn(&[u8]) -> Option<String>,
) -> Option<String> {
    let (before, near) = message.rsplit_once(" near ")?;
    if !near.starts_with("'<\\") {
        // A string that one straight quote opens may be closed by a typographic one.
        let quote =
            near.chars().find(|c| "“”‘’".contains(*c)).filter(|_| before.ends_with("string"))?;
        return Some(format!("{message}: {}", lookalike(quote)?));
    }
    // Lua gives only a byte. Strings and comments may hold the same, so a marker is moved to find it.
    let places: Vec<usize> = (0..source.len()).filter(|&at| !source[at].is_ascii()).collect();
    let innocent = places.partition_point(|&last| {
        let mark =
            |(at, &byte): (usize, &u8)| if at <= last && !byte.is_ascii() { 1 } else { byte };
        let marked: Vec<u8> = source.iter().enumerate().map(mark).collect();
        !fault_in(&marked).is_some_and(|fault| fault.ends_with("'<\\1>'"))
    });
    let rest = &source[*places.get(innocent)?..];
    let character = rest.utf8_chunks().next()?.valid().chars().next();
    let character = character.or_else(|| WINDOWS_1252.decode(&rest[..1]).0.chars().next())?;
    let place = before.rsplit_once(": ").map_or("", |(place, _)| place);
    (!near.starts_with("'<\\1>") && near.len() == "'<\\226>'".len() && near >= "'<\\128>'").then(|| {
        let cause = lookalike(character).unwrap_or_else(|| {
            let (shown, code) = (shown(character), u32::from(character));
            format!("{shown} (U+{code:04X}) may stand only in a string or a comment; names and signs are ASCII")
        });
        format!("{place}: {cause}")
    })
}

/// A better message for the use of something that scripts lack. It stays nil, so that a script can test for it.
pub(super) fn in_absence(message: &str) -> Option<String> {
    let (start, variable) = message.split_once(" a nil value (")?;
    let (scope, name) = variable.strip_suffix("')")?.split_once(" '")?;
    let &(_, full, remedy) = ABSENT.iter().find(|&&(short, full, _)| {
        short == name
            && if short == full { scope != "field" && scope != "method" } else { scope == "field" }
    })?;
    // A local or a field of that name may be the script's own, so Lua's words stay.
    Some(if scope == "global" || full == "os.exit" {
        format!("{}scripts have no {full}; {remedy}", start.split("attempt to").next()?)
    } else {
        format!("{message}; scripts have no {full}, so {remedy}")
    })
}

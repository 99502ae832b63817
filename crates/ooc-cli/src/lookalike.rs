//! Characters that only look right.

/// Characters that editors put in by themselves, with their names and what Lua wants instead.
const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("“”„‟«»″", "a typographic quote", "a straight \""),
    ("‘’‚‛′´", "a typographic quote", "a straight '"),
    ("−‐‑‒﹣", "a typographic minus", "a plain -"),
    ("–—―", "a dash", "a plain -, or -- for a comment"),
    ("\u{a0}\u{2007}\u{202f}", "a no-break space", "an ordinary space"),
    (
        "\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2008}\u{2009}\u{200a}\u{205f}\u{3000}",
        "a typographic space",
        "an ordinary space",
    ),
    ("\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}", "invisible", ""),
    ("\u{85}\u{2028}\u{2029}", "a typographic line break", "an ordinary one"),
    ("…", "an ellipsis", "three dots"),
    ("×·⋅∗", "a multiplication sign", "*"),
    ("÷⁄∕", "a division sign", "/"),
    ("≤", "a mathematical sign", "<="),
    ("≥", "a mathematical sign", ">="),
    ("≠", "a mathematical sign", "~="),
    ("²", "a superscript", "^2"),
    ("³", "a superscript", "^3"),
    ("π", "a Greek letter", "math.pi"),
];

/// Names a character that looks like one of ASCII, and what to write in its place.
pub(crate) fn lookalike(character: char) -> Option<String> {
    let code = u32::from(character);
    let (name, plain) = match LOOKALIKES.iter().find(|(all, ..)| all.contains(character)) {
        Some(&(_, name, plain)) => (name, plain.to_owned()),
        None if (0xFF01..=0xFF5E).contains(&code) => {
            ("a full-width character", char::from((code - 0xFEE0) as u8).to_string())
        }
        None => return None,
    };
    let remedy =
        if plain.is_empty() { "delete it".into() } else { format!("write {plain} in its place") };
    Some(format!("{} (U+{code:04X}) is {name}; {remedy}", shown(character)))
}

/// A character in quotes, if it can be seen.
pub(crate) fn shown(character: char) -> String {
    let is_visible = character.escape_debug().len() == 1 && !character.is_whitespace();
    if is_visible { format!("`{character}`") } else { "a character".into() }
}

//! Text as TeX mathematics, in ASCII commands wherever plain LaTeX has them.

use unicode_normalization::char::decompose_canonical;

use crate::picture::layout::{TextPiece, TextStyle};

/// The command for any other character. It takes the code point in hexadecimal, and the character.
pub(super) const FALLBACK: &str = "\\cutoffchar";

/// It takes its two arguments by assigning them to scratch registers, which needs no `#`.
pub(super) const FALLBACK_DEFINITION: &str = r"% pdfLaTeX shows the code point of a character that it has no font for.
\providecommand{\cutoffchar}{\afterassignment\cutoffnext\toks6=}%
\providecommand{\cutoffnext}{\afterassignment\cutoffshow\toks8=}%
\providecommand{\cutoffshow}{\mbox{\ifdefined\Umathcode\the\toks8 \else\tiny[U+\the\toks6]\fi}}%
";

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('#', "\\#"), ('_', "\\_"), ('{', "\\{"), ('}', "\\}"), ('*', "{*}"), ('-', "{-}"),
    ('|', "\\mid"), ('′', "{}'"), ('\'', "{}'"), ('…', "\\dots"), ('×', "{\\times}"),
    ('=', "{=}"), ('<', "{<}"), ('>', "{>}"), ('≤', "{\\le}"), ('≥', "{\\ge}"), ('≠', "{\\ne}"),
    ('\u{a0}', "\\ "), (':', "{:}"),
    ('→', "{\\to}"), ('⊥', "\\bot"), ('⊤', "\\top"), ('∅', "\\emptyset"), ('∞', "\\infty"),
    ('α', "\\alpha"), ('β', "\\beta"), ('γ', "\\gamma"), ('δ', "\\delta"), ('ε', "\\varepsilon"),
    ('ζ', "\\zeta"), ('η', "\\eta"), ('θ', "\\theta"), ('ι', "\\iota"), ('κ', "\\kappa"),
    ('λ', "\\lambda"), ('μ', "\\mu"), ('ν', "\\nu"), ('ξ', "\\xi"), ('π', "\\pi"), ('ρ', "\\rho"),
    ('σ', "\\sigma"), ('τ', "\\tau"), ('υ', "\\upsilon"), ('φ', "\\varphi"), ('χ', "\\chi"),
    ('ψ', "\\psi"), ('ω', "\\omega"), ('Γ', "\\Gamma"), ('Δ', "\\Delta"), ('Θ', "\\Theta"),
    ('Λ', "\\Lambda"), ('Ξ', "\\Xi"), ('Π', "\\Pi"), ('Σ', "\\Sigma"), ('Φ', "\\Phi"),
    ('Ψ', "\\Psi"), ('Ω', "\\Omega"),
    ('ß', "\\textrm{\\ss}"), ('æ', "\\textrm{\\ae}"), ('œ', "\\textrm{\\oe}"),
    ('ø', "\\textrm{\\o}"), ('ł', "\\textrm{\\l}"),
];

#[rustfmt::skip]
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='),
    ('\u{306}', 'u'), ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'),
    ('\u{30c}', 'v'), ('\u{327}', 'c'),
];

/// One line, with its dollars.
pub(super) fn math(pieces: &[TextPiece]) -> String {
    let set = |piece: &TextPiece| {
        let text = escaped(&piece.text);
        let letters = piece.text.chars().filter(|character| character.is_alphabetic()).count();
        match piece.style {
            TextStyle::Subscript if letters > 1 => format!("_{{\\mathrm{{{text}}}}}"),
            TextStyle::Subscript => format!("_{{{text}}}"),
            TextStyle::Keyword => format!("\\mathbf{{{text}}}"),
            TextStyle::Upright if letters > 0 => format!("\\mathrm{{{text}}}"),
            TextStyle::Upright | TextStyle::Italic => text,
        }
    };
    format!("${}$", pieces.iter().map(set).collect::<String>())
}

fn escaped(text: &str) -> String {
    let mut tex = String::new();
    let mut after_command = false;
    for character in text.chars() {
        if character.is_ascii_alphanumeric() || " (),.".contains(character) {
            if after_command && character.is_ascii_alphabetic() {
                tex.push(' ');
            }
            tex.push(character);
            after_command = false;
        } else {
            tex.push_str(&command(character));
            after_command = tex.ends_with(|last: char| last.is_ascii_alphabetic());
        }
    }
    // Primes in a row are one superscript.
    tex.replace("'{}", "'").replace("not ", "not\\ ").replace("{:} ", "{:}\\,")
}

fn command(character: char) -> String {
    if let Some((_, symbol)) = SYMBOLS.iter().find(|(known, _)| *known == character) {
        return (*symbol).to_owned();
    }
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    if let [letter, mark] = parts[..]
        && letter.is_ascii_alphabetic()
        && let Some((_, accent)) = ACCENTS.iter().find(|(known, _)| *known == mark)
    {
        return format!("\\textrm{{\\{accent}{{{letter}}}}}");
    }
    let code = u32::from(character);
    if character.is_ascii() {
        return format!("\\texttt{{\\char{code}}}");
    }
    format!("{FALLBACK}{{{code:04X}}}{{{character}}}")
}

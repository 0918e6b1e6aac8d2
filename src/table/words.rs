//! Comparing words as people do: in any letter case, however an accent is stored.

use super::cell::Cell;
use super::cells::Cells;
use super::number::is_figure;

/// Combining accents, each with the letters that contain it and their plain forms.
const ACCENTS: [(char, &str, &str); 7] = [
    ('\u{300}', "àèìòù", "aeiou"),
    ('\u{301}', "áéíóúýćńśź", "aeiouycnsz"),
    ('\u{302}', "âêîôû", "aeiou"),
    ('\u{303}', "ãñõ", "ano"),
    ('\u{308}', "äëïöüÿ", "aeiouy"),
    ('\u{30C}', "čěňřšž", "cenrsz"),
    ('\u{327}', "çş", "cs"),
];

/// Lower case with accents set apart, as macOS stores them, and `ß` as `ss`.
pub(crate) fn fold(text: &str) -> String {
    let text = text.trim();
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len() + 4);
    for letter in text.chars().flat_map(char::to_lowercase) {
        let apart = |&(accent, whole, plain): &(char, &str, &str)| {
            let mut pairs = whole.chars().zip(plain.chars());
            pairs.find(|pair| pair.0 == letter).map(|(_, plain)| [plain, accent])
        };
        match letter {
            'ß' => folded.push_str("ss"),
            '\u{A0}' => folded.push(' '),
            '\0'..='\x7F' => folded.push(letter),
            _ => match ACCENTS.iter().find_map(apart) {
                Some(parts) => folded.extend(parts),
                None => folded.push(letter),
            },
        }
    }
    folded
}

/// Only letters and digits: `Neue Verträge (€)` is `neuevertraegeeur`.
pub(crate) fn squash(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii() && byte != b'%') {
        return text
            .bytes()
            .filter(u8::is_ascii_alphanumeric)
            .map(|byte| char::from(byte.to_ascii_lowercase()))
            .collect();
    }
    let spelled = fold(text).replace('\u{308}', "e").replace('€', "eur").replace('%', "percent");
    spelled.replace('‰', "permille").chars().filter(|c| c.is_alphanumeric()).collect()
}

const TOTALS: [&str; 16] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "summen",
    "gesamt",
    "gesamtsumme",
    "gesamtbestand",
    "gesamtergebnis",
    "insgesamt",
    "zwischensumme",
    "ergebnis",
    "teilergebnis",
    "Σ",
    "∑",
];

/// Whether the first or the last word is one such as `Summe`, as in `Summe Tarif A` or `Grand total`.
#[inline(always)]
pub(crate) fn is_totals_label(cell: Cell) -> bool {
    matches!(cell, Cell::Text(text) if may_be_totals_label(text.as_bytes()) && says_totals(text))
}

/// False for most texts that are no such label: they end in a digit, and begin like none.
#[inline(always)]
pub(crate) fn may_be_totals_label(text: &[u8]) -> bool {
    // For the lowest five bits of a label's first byte, a bit for those of each second.
    const BEGINNINGS: [u32; 32] = {
        let (mut beginnings, mut at) = ([0; 32], 0);
        while at < TOTALS.len() {
            let label = TOTALS[at].as_bytes();
            beginnings[label[0] as usize % 32] |= 1 << (label[1] % 32);
            at += 1;
        }
        beginnings
    };
    match *text {
        [b'0'..=b'9', .., b'0'..=b'9'] | [b'0'..=b'9'] | [] => false,
        [first @ (b'A'..=b'Z' | b'a'..=b'z'), second, .., b'0'..=b'9'] => {
            BEGINNINGS[usize::from(first % 32)] >> (second % 32) & 1 == 1
        }
        _ => true,
    }
}

fn says_totals(text: &str) -> bool {
    if text.bytes().all(|byte| byte <= b'9') {
        // SAP marks each level of totals with one more star.
        return text.starts_with('*') && text.bytes().all(|byte| byte == b'*');
    }
    let mut words = text.split([' ', ':', '(', ')', '*', '.']).filter(|word| !word.is_empty());
    let is_label = |word: &str| TOTALS.iter().any(|label| label.eq_ignore_ascii_case(word));
    text.trim_start_matches('*').starts_with(' ')
        || words.next().is_some_and(is_label)
        || words.next_back().is_some_and(is_label)
}

/// Whether a row is prose such as `Quelle: Vertrieb`, and neither totals nor a record whose
/// separators are wrong.
pub(super) fn is_note(cells: &Cells) -> bool {
    let mut filled = cells.filled().map(|(_, cell)| cell);
    let Some(first @ (Cell::Text(text) | Cell::Overlong(text))) = filled.next() else {
        return false;
    };
    let is_labelled = text.contains(':');
    let continues = |cell: Cell| match cell {
        Cell::Text(more) => (is_labelled || text.split(' ').count() > 2) && !is_figure(more),
        cell => is_labelled && matches!(cell, Cell::Date(_)),
    };
    if !filled.all(continues) || is_totals_label(first) {
        return false;
    }
    let parts = text.split([' ', '\t', ',', ';', '|']);
    let is_word = |part: &&str| part.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let words = parts.clone().filter(is_word).count();
    let figures = parts.filter(|part| is_figure(part)).count();
    words + usize::from(is_labelled) > 1 && figures < 3
}

/// Whether a row is a line drawn between others, such as `|-----+----|`.
pub(super) fn is_rule(cells: &Cells) -> bool {
    let is_drawn = |(_, cell): (usize, Cell)| match cell {
        Cell::Text(text) | Cell::Overlong(text) => text.chars().all(|c| "-=_+|: ─┼".contains(c)),
        _ => false,
    };
    cells.filled().all(is_drawn) && cells.filled().any(|(_, cell)| cell.text().len() > 2)
}

/// The number in a footer such as `(8 rows)`, `8 Zeilen ausgewählt` or `Anzahl Sätze;8`.
pub(super) fn count_of_rows(cells: &Cells) -> Option<u64> {
    const NOUNS: [&str; 20] = [
        "n",
        "obs",
        "observations",
        "row",
        "rows",
        "record",
        "records",
        "lines",
        "count",
        "rowcount",
        "trailer",
        "contracts",
        "zeile",
        "zeilen",
        "saetze",
        "datensatz",
        "datensaetze",
        "anzahl",
        "satzanzahl",
        "vertraege",
    ];
    if cells.filled().nth(3).is_some() {
        return None;
    }
    let text = cells.filled().map(|(_, cell)| cell.text()).collect::<Vec<_>>().join(" ");
    let words = || text.split([' ', '(', ')', ':', '=', ';', '\t']);
    let digits = |word: &str| word.replace(['.', ',', '\''], "").parse::<u64>().ok();
    let mut numbers = words().filter_map(digits);
    let only = numbers.next().filter(|_| numbers.next().is_none());
    only.filter(|_| words().any(|word| NOUNS.contains(&&*squash(word))))
}

/// Yes or no, in either language.
pub(crate) fn flag(text: &str) -> Option<bool> {
    let among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if among(&["no", "nein", "n", "false", "falsch", "0", "0.0", "0,0", "-"]) {
        Some(false)
    } else {
        among(&["yes", "ja", "y", "j", "x", "true", "wahr", "1", "1.0", "1,0"]).then_some(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_the_storing_of_accents_do_not_matter() {
        assert_eq!(fold("KÜNDIGER"), fold("Ku\u{308}ndiger"));
        assert_eq!(fold("GROSS"), fold("Groß"));
        assert_ne!(fold("Kündiger"), fold("Kundiger"));
        assert_eq!(squash(" Neue Verträge (€)"), "neuevertraegeeur");
    }

    #[test]
    fn a_totals_label_is_a_whole_word() {
        for label in [
            "Summe",
            "TOTAL:",
            "Grand Total",
            "Summe Tarif A",
            "slow Ergebnis",
            "Σ",
            "**",
            "* flex",
        ] {
            assert!(is_totals_label(Cell::Text(label)), "{label}");
        }
        for other in ["Summer", "TOTAL-17", "lump_sum", "0017"] {
            assert!(!is_totals_label(Cell::Text(other)), "{other}");
        }
    }
}

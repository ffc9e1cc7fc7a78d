//! Syntax errors in the user's words.

use std::ops::Range;
use std::sync::Arc;

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Rule;
use crate::base::source::{Diagnostic, Location, Source, nearest};

const ITEMS: [&str; 8] = [
    "use",
    "kind",
    "extend",
    "fn",
    "let",
    "enum",
    "dimension",
    "override",
];
const MEMBERS: [&str; 4] = ["input", "let", "rule", "unchecked"];
const CLAUSES: [&str; 15] = [
    "title", "severity", "when", "valid", "require", "cite", "standing", "message", "advice",
    "fix", "at", "plot", "once", "what", "needs",
];

pub(super) fn unreadable(location: Location) -> Diagnostic {
    Diagnostic::error("cannot read this declaration")
        .at(location)
        .with_help("compare it with the examples in the language manual")
}

/// Describes an error from parsing the text that starts at `offset`.
pub(super) fn describe(source: &Arc<Source>, offset: usize, error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = offset + at;
    let ErrorVariant::ParsingError {
        positives: rules, ..
    } = &error.variant
    else {
        return unreadable(source.at(at..at));
    };
    let text = source.text();
    let found = token_at(text, at);
    let expected = ExpectedSyntax::from(rules);
    if rules.contains(&Rule::close_quote) {
        return Diagnostic::error("this text has no closing `\"`")
            .at(source.at(text[..at].rfind('"').unwrap_or(at)..at))
            .with_help("close it on the same line; strings that follow one another are joined");
    }
    let before = text[..at].trim_end();
    let after = &text[at..];
    let help = help_for_habit(before, after)
        .map(String::from)
        .or_else(|| {
            nearest(&text[found.clone()], expected.words.iter().copied())
                .map(|word| format!("did you mean `{word}`?"))
        })
        .unwrap_or_else(|| expected.help());
    // An unfinished line is where the mistake is, not the line that happens to follow it.
    let line_ended = after.is_empty() || text[before.len()..at].contains('\n');
    if line_ended && expected.words.is_empty() && !before.is_empty() {
        let last = before
            .char_indices()
            .next_back()
            .map_or(0, |(index, _)| index);
        let message = format!("expected {} after this", expected.what);
        return Diagnostic::error(message)
            .at(source.at(last..before.len()))
            .with_help(help);
    }
    let help = if after.is_empty() && expected.what.ends_with("`}`") {
        "every `{` needs its `}`".into()
    } else {
        help
    };
    let message = match &text[found.clone()] {
        "" => format!("expected {}, but the text ends", expected.what),
        token => format!("expected {}, found `{token}`", expected.what),
    };
    Diagnostic::error(message)
        .at(source.at(found))
        .with_help(help)
}

fn token_at(text: &str, at: usize) -> Range<usize> {
    let rest = &text[at..];
    let word = rest
        .find(|c: char| !c.is_alphanumeric() && c != '_')
        .unwrap_or(rest.len());
    at..at + word.max(rest.chars().next().map_or(0, char::len_utf8))
}

/// The cure for a habit from another language or another country.
fn help_for_habit(before: &str, after: &str) -> Option<&'static str> {
    let digit = |c: char| c.is_ascii_digit();
    let decimal_comma = |text: &str| {
        text.strip_prefix(',')
            .is_some_and(|rest| rest.starts_with(digit))
    };
    Some(match after {
        _ if before.ends_with(digit) && decimal_comma(after) => {
            "a ruleset's decimal mark is a point"
        }
        _ if before.ends_with('*') && after.starts_with('*') => "a power is written with `^`",
        _ if before.ends_with('/') && after.starts_with('/') || after.starts_with("//") => {
            "a comment starts with `#`"
        }
        _ if after.starts_with("&&") => "write `and`",
        _ if after.starts_with("||") => "write `or`",
        _ if after.starts_with("=<") || after.starts_with("=>") => "write `<=` or `>=`",
        _ if after.starts_with('!') => "write `not`",
        _ if after.starts_with(';') => "a declaration needs no `;`",
        _ if after.starts_with(['\'', '“', '«']) => {
            "text stands in straight double quotes: `\"…\"`"
        }
        _ => return None,
    })
}

/// What could have come next.
struct ExpectedSyntax {
    what: String,
    /// The keywords that could start the next declaration or clause.
    words: &'static [&'static str],
    hint: &'static str,
}

impl ExpectedSyntax {
    /// Of all that the parser tried, picks what a person most likely left out.
    fn from(rules: &[Rule]) -> Self {
        let any = |wanted: &[Rule]| wanted.iter().any(|rule| rules.contains(rule));
        let starts = |what: &str, words| Self {
            what: what.into(),
            words,
            hint: "",
        };
        let mut expected = if any(&[Rule::clause_word, Rule::kw_require, Rule::require]) {
            starts("a clause such as `require`, or `}`", &CLAUSES)
        } else if any(&[Rule::member_word, Rule::kw_input, Rule::input]) {
            starts("`input`, `let`, `rule` or `}`", &MEMBERS)
        } else if any(&[Rule::item_word, Rule::kw_use, Rule::import]) {
            starts("a declaration", &ITEMS)
        } else {
            let found = PIECES.iter().find(|(pieces, ..)| any(pieces));
            let (_, what, hint) = found.unwrap_or(&PIECES[0]);
            return Self {
                what: (*what).into(),
                words: &[],
                hint,
            };
        };
        if any(&[Rule::operator]) {
            expected.what = format!("an operator, or {}", expected.what);
            expected.hint =
                "join two values with an operator such as `*`, and compare them with `==`";
        }
        expected
    }

    fn help(&self) -> String {
        if !self.hint.is_empty() {
            return self.hint.into();
        }
        format!(
            "what stands here starts with one of: {}",
            self.words.join(", ")
        )
    }
}

/// What to call each piece of syntax, and a hint on it. The first that was expected is named.
const PIECES: [(&[Rule], &str, &str); 20] = [
    (
        &[Rule::expr, Rule::prefix, Rule::quantity, Rule::number],
        "a value",
        "write a number, a name or a formula in brackets",
    ),
    (
        &[Rule::kw_then],
        "`then`",
        "a condition is written `if … then … else …`",
    ),
    (
        &[Rule::close],
        "`)`",
        "every `(` needs its `)`, and arguments are separated by commas",
    ),
    (
        &[Rule::close_bracket],
        "`]`",
        "every `[` needs its `]`, and items are separated by commas",
    ),
    (&[Rule::kw_else], "`else`", "every `if` needs an `else`"),
    (&[Rule::close_brace], "`}`", "every `{` needs its `}`"),
    (
        &[Rule::kw_because],
        "`because`",
        "an override gives its reason: `because \"…\"`",
    ),
    (
        &[Rule::equals],
        "`=`",
        "a value is declared as in `let area = width * height`",
    ),
    (
        &[Rule::colon],
        "`:` and a type",
        "write it as in `thickness: length`",
    ),
    (
        &[Rule::arrow],
        "`->` and the result's type",
        "write it as in `fn twice(x: length) -> length = 2 * x`",
    ),
    (
        &[Rule::type_name, Rule::list_of],
        "a type",
        "types are `number`, `length`, `stress`, `text`, a kind's name and so on",
    ),
    (
        &[Rule::open_brace],
        "`{`",
        "a name has no spaces, and what belongs to it follows in `{ … }`",
    ),
    (
        &[Rule::open],
        "`(`",
        "parameters follow the name in brackets",
    ),
    (
        &[Rule::words, Rule::string, Rule::text, Rule::template],
        "text in double quotes",
        "write it as in `\"eq. 12\"`",
    ),
    (
        &[Rule::kw_in],
        "`in`",
        "write it as in `sum(x for x in xs)`",
    ),
    (&[Rule::slash], "`/`", "a rule's id is `ruleset/rule`"),
    (
        &[
            Rule::name,
            Rule::slug,
            Rule::variant,
            Rule::path,
            Rule::parameter,
            Rule::binding,
        ],
        "a name",
        "a name starts with a letter, and is not a keyword such as `in` or `rule`",
    ),
    (
        &[Rule::operator, Rule::EOI],
        "an operator",
        "join two values with an operator such as `*`, and compare them with `==`",
    ),
    (&[Rule::unit], "a unit", "write it as in `unit mm/rev`"),
    (&[Rule::comma], "`,`", "items are separated by commas"),
];

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn formatted(text: &str) -> String {
    format(&Source::new("a.rules", text)).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

/// The syntax tree, without the places of its nodes.
fn meaning(text: &str) -> String {
    let (file, errors) = parse_file(&Source::new("a.rules", text));
    assert!(errors.is_empty(), "{errors:?}\n{text}");
    let tree = format!("{:?}", file.items);
    let pieces = tree.split("Span {");
    pieces
        .map(|piece| piece.split_once('}').map_or(piece, |(_, rest)| rest))
        .collect()
}

const TIDY: &str = r#"# A heading.

use drawing

enum duty { light, heavy }
enum process {
  turning, milling, grinding, honing, lapping, broaching, reaming, drilling, boring, shaping,
  planing,
}
dimension compliance = length / stress

## Documented.
let peak_factor = 2.6  cite "eq. 15"  # measured
fn peak(ra: length, n: list of number) -> length = -peak_factor * ra * (ra / 1 µm)^0.98

kind plate {
  input coating: length? = 3 µm  unit µm  chosen
  input thickness: length
    valid thickness > 0 mm  else "a plate has a thickness, however small it may be"
    cite "eq. 2"

  let limit =
    if duty == "light" then 1 µm
    else if thickness < 3 mm then 2 µm  # thin
    else 3 µm
  let compliance_of_the_joint =
    (1 - poisson_of_shaft^2) / modulus_of_shaft + (1 - poisson_of_hole^2) / modulus_of_hole
    cite "eq. 3"
  let pressure_at_which_either_part_yields =
    min(yield_pressure(hole, diameter), yield_pressure(shaft, bore))
  let grade = best(
    candidate.grade
    for candidate in grades, x in 1 mm..2 mm
    where candidate.tolerance <= allowance and candidate.letter not in ["a", "b"]
    by -candidate.tolerance
  )

  rule elastic {
    title "Peaks deform elastically"
    when present(coating_of_the_upper_face)
      and present(coating_of_the_lower_face)
      and sin(30°) > 0.25
    require 1 mm <= thickness <= 500 mm
    message "Ra {ra} is over the limit that the peaks of this plate can bear, "
            "which is {limit}"
    fix ra from series
    plot band(a, b, none, c)
    # More to come.
  }
}

override press_fit.crush = 0.35 because "measured"
override rule fits/hole-roughness { severity warning } because "burnished"
"#;

#[test]
fn the_standard_layout_is_left_alone() {
    assert_eq!(formatted(TIDY), TIDY);
}

#[test]
fn an_untidy_file_is_tidied() {
    let untidy = "\n\nkind a{\n\n\tinput x :length ?let y=[ 1mm,2  mm , ]\n\n\n\
        rule r{require x<= - 2 ^ 2*y  #why  \n\n}}";
    let tidy = "kind a {\n  input x: length?\n  let y = [1 mm, 2 mm]\n\n  rule r {\n    \
        require x <= -2^2 * y  #why\n  }\n}\n";
    assert_eq!(formatted(untidy), tidy);
}

#[test]
fn line_ends_are_kept() {
    for end in ["\r\n", "\r"] {
        let text = TIDY.replace('\n', end);
        assert_eq!(formatted(&text), text);
    }
}

#[test]
fn files_with_no_declarations_keep_their_comments() {
    assert_eq!(formatted(" \n"), "");
    assert_eq!(formatted("\n # a\n\n\n# b\n\n"), "# a\n\n# b\n");
}

#[test]
fn layout_that_bears_meaning_is_kept() {
    for text in ["let a = 4 mm ^ 2\n", "let a =\n  4\n    in sizes\n"] {
        assert_eq!(formatted(text), text);
    }
}

#[test]
fn a_syntax_error_is_refused() {
    let errors = format(&Source::new("a.rules", "let a = 1\nlet b = (2")).unwrap_err();
    assert_eq!(errors[0].location().unwrap().line(), 2);
}

/// Fills each `@` of a form with a part. In the result, `~` stands between tokens.
fn fill(
    forms: &'static [&'static str],
    part: impl Strategy<Value = String>,
) -> impl Strategy<Value = String> {
    (prop::sample::select(forms), prop::collection::vec(part, 5)).prop_map(|(form, parts)| {
        let form = form.replace(' ', "~").replace('_', " ");
        parts
            .iter()
            .fold(form, |text, part| text.replacen('@', part, 1))
    })
}

fn formula() -> impl Strategy<Value = String> {
    const ATOMS: &[&str] = &[
        "2",
        ".5e3",
        "4_mm",
        "30°",
        "3__N/mm^2",
        "1_in",
        "x",
        "предел",
        "fits::crush",
        "none",
        "averyveryveryverylongname .member",
        "\"a_#_{x}\" \"b\"",
        "f ( )",
        "[ ]",
    ];
    const FORMS: &[&str] = &[
        "@ + @",
        "@ - @ * @",
        "@ / @",
        "@ ^ @",
        "- @",
        "+ @",
        "not @",
        "( @ )",
        "@ <= @ < @",
        "@ and @ or @",
        "@ \nin @",
        "@ not__in [ @ , @ , ]",
        "f ( @ , @ ) .y",
        "if @ then @ else @",
        "if @ then @ else if @ then @ else @",
        "[ @ for x in @ .. @ ]",
        "best ( @ for x in a , y in b where @ by @ , @ else @ )",
    ];
    fill(ATOMS, Just(String::new())).prop_recursive(3, 24, 3, |inner| fill(FORMS, inner))
}

/// A file with every kind of blank and comment between its tokens.
fn file() -> impl Strategy<Value = String> {
    const ITEMS: &[&str] = &[
        "use a-b",
        "enum e { a , b , }",
        "dimension d = stress / length",
        "let a : number = @ valid @ else \"b\" cite \"c\" standing assumed \"d\" \"e\" unit mm",
        "fn f ( a : length , b : list__of text , ) -> bool = @",
        "kind k { input a : length ? = @ chosen input b : text let c = @ rule r { } }",
        "extend k { rule r { title \"t\" when @ require @ fix a from @ once advice @ } }",
        "kind k { rule r { severity warning message \"m\" at a plot band ( @ , @ ) } }",
        "override k .a = @ because \"r\"",
        "override rule a / b { require @ } because \"r\"",
    ];
    const GAPS: &[&str] = &[
        "\n",
        "\t",
        "\n\n\n",
        " # a\n",
        "\n# b, \"\n\n",
        "#c\n  # d\n",
    ];
    let gap = prop_oneof![9 => Just(" "), 1 => prop::sample::select(GAPS)];
    let items = prop::collection::vec(fill(ITEMS, formula()), 1..4);
    (items, prop::collection::vec(gap, 61)).prop_map(|(items, gaps)| {
        let text = format!("~{}", items.join("~"));
        let pieces = text.split('~').zip(gaps.into_iter().cycle());
        pieces.flat_map(|(token, gap)| [token, gap]).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn meaning_and_comments_are_kept_and_a_second_run_changes_nothing(text in file()) {
        let once = formatted(&text);
        prop_assert_eq!(meaning(&once), meaning(&text));
        prop_assert_eq!(once.matches('#').count(), text.matches('#').count());
        prop_assert_eq!(formatted(&once), once);
    }
}

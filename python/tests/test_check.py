"""`check`, `check_all`, `read` and `solve`."""

import dataclasses
import datetime
import html
import json
import pickle
import re
import zipfile
from pathlib import Path

import pytest
from support import printed_json, run

import drawcheck
from drawcheck import Status, Verdict

COUPLING = "examples/coupling.toml"
LONG_PIN = b'[pin.dowel]\nlength = "50 mm"\n'


def test_the_worked_example_has_the_findings_of_its_paper() -> None:
    report = drawcheck.check(Path(COUPLING))
    assert (report.status, report.passed, report.status.exit_code) == (Status.FAILED, False, 1)
    [rough] = [check for check in report.checks if check.rule == "fits/shaft-roughness"]
    assert rough.verdict is Verdict.FAIL
    assert (rough.drawing, rough.feature, rough.location.line) == (COUPLING, "coupling", 8)
    assert (str(rough.actual), rough.limit.si) == ("2.5 µm", 1.25e-6)
    assert rough.fix.value == drawcheck.Quantity(1.25, "µm", 1.25e-6)

    assert json.loads(report.render("json")) == printed_json("check", COUPLING)
    assert str(report) == run("check", COUPLING).stdout.rstrip()


def test_bytes_are_checked_as_their_file_is() -> None:
    path = Path("examples/output_shaft.pdf")
    from_file = drawcheck.check(path)
    contents = path.read_bytes()
    path.unlink()
    assert drawcheck.check(contents, name=path) == from_file
    assert "write Ra 0.63" in [check.fix.text for check in from_file.checks if check.fix]
    with pytest.raises(TypeError, match="need a `name`"):
        drawcheck.check(contents)


def test_an_edit_to_a_ruleset_holds_from_the_next_call() -> None:
    rules = Path("pins.rules")
    assert drawcheck.check(LONG_PIN, name="jig.toml", rules=rules).status is Status.FAILED
    rules.write_text(rules.read_text().replace("40 mm", "50 mm"))
    assert drawcheck.check(LONG_PIN, name="jig.toml", rules=[rules]).passed


def test_the_project_file_is_found_from_the_drawing_upwards() -> None:
    project = 'rules = ["pins.rules"]\n[severity]\n"pins/short" = "off"\n'
    Path("drawcheck.toml").write_text(project)
    report = drawcheck.check(LONG_PIN, name="examples/jig.toml")
    assert (report.passed, report.drawings[0].project.rules_off) == (True, ("pins/short",))
    table = drawcheck.check_table("pin", {"length [mm]": [50]})
    assert (table.statuses, table.project.rules_off) == (["passed"], ("pins/short",))
    without = drawcheck.check(LONG_PIN, name="jig.toml", rules="pins.rules", no_config=True)
    assert without.status is Status.FAILED


def test_a_waiver_is_held_against_the_date() -> None:
    waiver = b'[[waiver]]\nfeature = "dowel"\nrule = "pins/short"\nreason = "tested"\n'
    spec = LONG_PIN + waiver + b"until = 2027-03-31\n"
    for today, passed in [(datetime.datetime(2027, 3, 31, 12), True), ("2027-04-01", False)]:
        report = drawcheck.check(spec, name="jig.toml", rules="pins.rules", today=today)
        assert report.passed is passed


def test_an_error_carries_its_diagnostics_through_pickling() -> None:
    spec = b'[pin.a]\nlenght = "5 mm"\n[pin.b]\nlength = "5 kg"\n'
    with pytest.raises(drawcheck.Error, match="did you mean `length`") as raised:
        drawcheck.check(spec, name="jig.toml", rules="pins.rules")
    error = pickle.loads(pickle.dumps(raised.value))
    places = [(it.location.file, it.location.line) for it in error.diagnostics]
    assert places == [("jig.toml", 2), ("jig.toml", 4)]
    assert str(error) == str(raised.value)


@pytest.mark.parametrize(
    ("options", "exception", "words"),
    [
        ({"units": "furlong"}, drawcheck.Error, "furlong"),
        ({"precision": 2}, drawcheck.Error, "between 0 and 1"),
        ({"rules": "absent.rules"}, drawcheck.Error, "there is no file or folder"),
        ({"deny_warnings": "no"}, drawcheck.Error, "deny-warnings"),
        ({"deny_warning": True}, TypeError, "deny_warnings"),
    ],
)
def test_a_bad_option_is_named(options: dict, exception: type[Exception], words: str) -> None:
    with pytest.raises(exception, match=words):
        drawcheck.check(COUPLING, **options)


def test_a_folder_is_checked_as_the_command_checks_it(archive: Path) -> None:
    with pytest.warns(drawcheck.InputWarning, match="no drawing") as warned:
        report = drawcheck.check_all(archive, rules="pins.rules")
    assert warned[0].filename == __file__
    assert [drawing.status for drawing in report.drawings[:3]] == ["passed", "failed", "failed"]
    assert [Path(error.location.file).name for error in report.errors] == ["broken.toml"]
    assert report.status is Status.UNUSABLE
    printed = printed_json("check", str(archive), "--rules", "pins.rules")
    assert json.loads(report.render("json")) == printed


def test_nothing_to_check_is_never_a_pass(archive: Path) -> None:
    with pytest.raises(drawcheck.Error, match="no file to check"):
        drawcheck.check_all(archive.glob("*.dwg"))
    with pytest.raises(drawcheck.Error, match="`check_all`"):
        drawcheck.check(archive)
    with pytest.raises(drawcheck.Error, match="no reports"):
        drawcheck.merge([])
    [letter] = [it for it in drawcheck.find(archive).files if it.path.endswith("letter.pdf")]
    with pytest.warns(drawcheck.InputWarning):
        report = drawcheck.check_all(letter)
    assert drawcheck.merge([report, report]).status is Status.UNUSABLE


def test_a_report_is_saved_by_its_ending_and_never_over_an_input() -> None:
    report = drawcheck.check(COUPLING)
    report.save("report.xlsx")
    assert "xl/workbook.xml" in zipfile.ZipFile("report.xlsx").namelist()
    with pytest.raises(drawcheck.Error, match="one of the inputs"):
        report.save(COUPLING)
    with pytest.raises(drawcheck.Error, match="did you mean `html`"):
        report.render("htm")

    copy = pickle.loads(pickle.dumps(report))
    assert (copy, copy.checks) == (report, report.checks)
    copy.save("report.json")
    assert json.loads(Path("report.json").read_bytes()) == json.loads(report.render("json"))
    with pytest.raises(drawcheck.Error, match="only be written as JSON"):
        copy.save("report.html")


def test_a_notebook_gets_the_page_in_a_sandbox_and_names_as_text() -> None:
    spec = b'[drawing]\ntitle = "\\"><script>alert(1)</script>"\n' + LONG_PIN
    report = drawcheck.check(spec, name="<b>.toml", rules="pins.rules")
    frame = re.fullmatch(
        '<iframe sandbox="" [^<>]* srcdoc="([^"<]*)"></iframe>', report._repr_html_()
    )
    page = html.unescape(frame[1])
    assert page.replace('<base href="about:srcdoc">', "") == report.render("html").decode() != page
    assert "<td>&lt;b&gt;.toml</td>" in drawcheck.merge([report])._repr_html_()


def test_each_key_of_the_json_report_has_a_field() -> None:
    schema = json.loads(run("schema", "report").stdout)

    def compare(described: dict, instance: type) -> None:
        fields = {field.name for field in dataclasses.fields(instance)}
        assert set(described["properties"]) <= fields, instance

    definitions = schema["definitions"]
    for name in ["drawing", "feature", "check", "ruleset", "diagnostic", "location", "quantity"]:
        compare(definitions[name], getattr(drawcheck, name.title()))
    drawing = definitions["drawing"]["properties"]
    compare(drawing["project"], drawcheck.Project)
    compare(drawing["not_checked"]["items"], drawcheck.NotChecked)
    check = definitions["check"]["properties"]
    for name in ["fix", "waiver", "conflict", "simulation", "share"]:
        compare(check[name], getattr(drawcheck, name.title()))
    assert all(hasattr(drawcheck.Report, key) for key in schema["properties"] if key != "schema")
    assert check["verdict"]["enum"] == list(Verdict)
    assert definitions["standing"]["enum"] == list(drawcheck.Standing)


def test_reading_gives_the_limits_of_iso_286_and_what_is_unread() -> None:
    sheet = "Nr;Soll\n1;Ø30 H7\n2;Ø30 Q99\n".encode()
    reading = drawcheck.read(sheet, name="list.csv", column={"requirement": "Soll"}, units="mm")
    [bore] = reading.characteristics
    assert (bore.class_, bore.nominal.si, bore.lower.si, bore.upper.si) == ("H7", 0.03, 0, 21e-6)
    assert [it.location.cell for it in reading.unread] == ["B3"]
    assert pickle.loads(pickle.dumps(reading)) == reading


def test_solving_gives_ranges_a_best_point_or_the_closest_rule() -> None:
    def solve(values: str, **goal: str) -> drawcheck.Solution:
        vary = {"dowel.length": values}
        return drawcheck.solve(LONG_PIN, vary, name="jig.toml", rules="pins.rules", **goal)

    [passing] = solve("10..100 mm").ranges
    assert (passing.low.value, passing.high.value) == pytest.approx((10, 40))
    best = solve("10..100 mm", maximize="dowel.length").best
    assert best["dowel.length"].value == pytest.approx(40)
    none = solve("50..100 mm")
    assert (none.status, none.ranges, none.closest.rule) == (Status.FAILED, (), "pins/short")

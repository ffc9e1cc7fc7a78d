//! Headings in other languages, and characteristics that are spread over several cells.

use rust_xlsxwriter::{Format, Worksheet};

use super::*;

fn workbook(fill: impl FnOnce(&mut Worksheet)) -> Reading {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet());
    let sheets = sheet::open("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();
    read(&sheets, &Hints::default()).unwrap()
}

#[test]
fn headings_are_read_in_each_language() {
    for header in [
        "Lfd. Nr.;Sollmaß;oberes Abmaß;unteres Abmaß;Istmaß",
        "Pos.;Nennwert;o. Tol.;u. Tol.;Messwert",
        "Nr;Soll;OTol;UTol;Ist",
        "No;Nominal;UT;LT;Actual",
        "Sl. No.;NominalValue;UpperTol;LowerTol;Observed",
        "ID;NOMINAL;PLUS_TOL;MINUS_TOL;MEAS",
        "序号;名义值;上偏差;下偏差;实测值",
        "項次;標準值;正公差;負公差;判定",
        "序号 No.;公称尺寸 Nominal;上公差 +Tol;下公差 -Tol;结果 Result",
        "Nr. / No.;Nennmaß / Nominal;Obere Tol. / Upper tol.;Untere Tol. / Lower tol.;Ist / Actual",
        "Sıra / No;Ölçü / Nominal;Üst / Upper;Alt / Lower;Sonuç / Result",
        "序号;基本尺寸;公差;;实测\n;;上;下;",
    ] {
        rows(header, &[("1;25;+0.2;-0.1;25.05", "25 +0.2/-0.1")]);
    }
}

#[test]
fn a_tolerance_that_is_given_twice_must_agree() {
    rows(
        "No;Nominal;+Tol;-Tol;LSL;USL",
        &[
            ("1;25;0.2;0.1;24.9;25.2", "25 +0.2/-0.1"),
            ("1;25;;;24.9;25.2", "25 +0.2/-0.1"),
            ("1;25;0.2;0.1;24.8;25.2", "!does not agree"),
        ],
    );
    rows(
        "No;Nominal;Tolerance;Max;Min",
        &[
            ("1;25;±0.1;25.1;24.9", "25 ±0.1"),
            ("1;25;±0.1;25.03;24.98", "!does not agree"),
        ],
    );
    rows(
        "No;Specification;LSL;USL",
        &[
            ("1;R0.5 MAX;;0.5", "R0.5 MAX"),
            ("1;R0.5 MAX;;0.8", "!does not agree"),
        ],
    );
    rows("No;Nominal;Tolerance", &[("1;M10;6H", "M10-6H")]);
    rows(
        "No;Nominal;Tolerance;Results;;\n;;;1;Max;Min",
        &[("1;25;±0.1;25.03;25.03;24.98", "25 ±0.1")],
    );
}

#[test]
fn a_frame_may_have_a_column_beside_the_size() {
    rows(
        "No;Dimension;GD&T",
        &[
            ("1;Ø8 H7;⌖ Ø0.1 A", "Ø8 H7; ⌖ | Ø0.1 | A"),
            ("1;;⏥ 0.1", "⏥ | 0.1"),
            ("1;0.1;⏥", "⏥ | 0.1"),
        ],
    );
}

#[test]
fn a_value_may_go_on_in_the_next_column_or_row() {
    rows(
        "No;Nominal;Tolerance;;Result",
        &[
            ("1;25;+0.2;-0.1;25.05", "25 +0.2/-0.1"),
            ("1;25;0;-0.1;25.05", "25 0/-0.1"),
            (
                "1;25;+0.2;;25.05\n;;-0.1;;",
                "25 +0.2/-0.1; ~part of the row above",
            ),
        ],
    );
    rows(
        "No;Specification;;;Result",
        &[("1;Ø;25;±0.1;25.05", "Ø25 ±0.1")],
    );
}

#[test]
fn a_requirement_that_is_merged_over_several_rows_is_read_once() {
    let reading = workbook(|sheet| {
        let plain = Format::new();
        sheet
            .write_row(0, 0, ["No.", "Nominal [mm]", "Tolerance", "Result"])
            .unwrap();
        sheet.merge_range(1, 0, 3, 0, "1", &plain).unwrap();
        sheet.merge_range(1, 1, 3, 1, "Ø25", &plain).unwrap();
        sheet.write_column(1, 2, [0.2, -0.1]).unwrap();
        sheet.write_column(1, 3, [25.01, 25.02, 25.03]).unwrap();
    });
    let above = "~part of the row above";
    assert_eq!(whole(&reading), ["Ø25 +0.2/-0.1", above, above]);
}

#[test]
fn a_merged_header_of_two_rows_is_read() {
    let reading = workbook(|sheet| {
        let plain = Format::new();
        sheet.merge_range(0, 0, 1, 0, "No.", &plain).unwrap();
        sheet
            .merge_range(0, 1, 1, 1, "Nominal [mm]", &plain)
            .unwrap();
        sheet.merge_range(0, 2, 0, 3, "Tolerance", &plain).unwrap();
        sheet.write_row(1, 2, ["+", "-"]).unwrap();
        sheet.write_row(2, 0, [1.0, 25.0, 0.2, 0.1]).unwrap();
        sheet.write_row(3, 0, [2.0, 30.0]).unwrap();
        sheet.merge_range(3, 2, 3, 3, "±0.3", &plain).unwrap();
    });
    assert_eq!(whole(&reading), ["25 +0.2/-0.1", "30 ±0.3"]);
}

#[test]
fn a_struck_size_sets_its_row_aside_and_a_struck_deviation_leaves_it_unread() {
    let reading = workbook(|sheet| {
        let struck = Format::new().set_font_strikethrough();
        sheet
            .write_row(0, 0, ["No.", "Nominal [mm]", "Upper", "Lower"])
            .unwrap();
        for row in [1, 2] {
            sheet.write_row(row, 0, [1.0, 25.0, 0.2, -0.1]).unwrap();
        }
        sheet.write_with_format(1, 1, 25, &struck).unwrap();
        sheet.write_with_format(2, 3, -0.1, &struck).unwrap();
    });
    let unread = "!`-0.1` is struck out; write the value that holds, or delete it";
    assert_eq!(whole(&reading), [unread, "~struck out"]);
}

#[test]
fn decimals_that_a_format_hides_are_read_with_a_warning() {
    let reading = workbook(|sheet| {
        sheet
            .write_row(0, 0, ["No.", "Nominal [mm]", "± Tol"])
            .unwrap();
        sheet.write_row(1, 0, [1, 25]).unwrap();
        let format = Format::new().set_num_format("0.00");
        sheet.write_with_format(1, 2, 0.004, &format).unwrap();
    });
    assert_eq!(whole(&reading), ["25 ±0.004"]);
    assert!(warnings(&reading).contains("C2: this cell shows fewer decimals"));
}

#[test]
fn a_unit_is_found_in_a_note_or_a_title_block() {
    for note in [
        "UNLESS OTHERWISE SPECIFIED DIMENSIONS ARE IN INCHES",
        "Dimensions: inch",
        "UNITS=IN",
        "Part;Shaft;Units;inch;Rev;A",
        "Drawn by;Units;Scale\nQA;Inches;1:1",
        "Alle Maße in Zoll",
        "单位：英寸",
    ] {
        rows(&format!("{note}\nNo;Requirement"), &[("1;2", "50.8")]);
    }
    rows(
        "Dimensions in brackets are for reference\nNo;Requirement",
        &[("1;2", "2")],
    );
    rows("No;Requirement in mm", &[("1;2", "2")]);
    rows("No;Nominal (in);Nominal (mm)", &[("1;2;50.8", "50.8")]);
    rows(
        "No;Nominal;Upper;Lower",
        &[(
            "1;1.000 (25.40);+.002 (0.05);-.001 (0.03)",
            "25.4 +0.0508/-0.0254",
        )],
    );
}

#[test]
fn a_second_table_keeps_its_own_header() {
    let reading = list("No;Requirement [mm]\n1;Ø8 H7\nNo;Feature;Nominal [mm];±\n2;Length;20;0.1");
    assert_eq!(whole(&reading), ["Ø8 H7", "20 ±0.1"]);
    assert_eq!(warnings(&reading), "");
}

#[test]
fn a_title_block_may_spread_its_general_tolerance_over_cells() {
    let reading = list("Tolerances;.XX;±.01\n;.XXX;±.005\nNo;Requirement [in]\n1;2.50");
    assert_eq!(whole(&reading), ["63.5"]);
    assert_eq!(warnings(&reading), "");
    assert_eq!(
        reading.general_tolerance.unwrap().text,
        ".XX ±.01; .XXX ±.005"
    );
}

#[test]
fn a_rows_own_tolerance_is_not_the_general_one() {
    let reading =
        list("No;Feature;Nominal;Tolerance\n1;Angle;30;±1°\n2;Bore;30;H14\n3;Length;30;±IT14/2");
    assert_eq!(whole(&reading), ["30° ±1°", "30 H14", "30 js14"]);
    assert!(reading.general_tolerance.is_none());
}

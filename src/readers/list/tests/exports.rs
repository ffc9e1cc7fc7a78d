//! What a row is, going by its type, its name, its axis and its unit.

use super::*;

#[test]
fn a_named_zone_is_never_a_length() {
    rows(
        "No;Characteristic;Nominal;+Tol;-Tol;Datums",
        &[
            ("1;Face flatness;0.02;;;", "⏥ | 0.02"),
            ("1;Flatness;;0.02;;", "⏥ | 0.02"),
            ("1;Flatness;0.02;0;0.02;", "⏥ | 0.02"),
            ("1;Flatness;≤0.02;;;", "⏥ | 0.02"),
            ("1;Flatness;0.02 MAX;;;", "⏥ | 0.02"),
            ("1;Flatness;0.02;0.01;0.01;", "!may name a tolerance"),
            ("1;Flatness;0.02 ±0.01;;;", "!cannot read `±0.01`"),
            ("1;Flatness;0;0.02;0.02;", "!may name a tolerance"),
            ("1;Flatness;0 mm;0.02;0;", "⏥ | 0.02"),
            ("1;Ra;0.4;min;;", "Ra 0.4 min"),
            ("1;//;0.05;;;A", "∥ | 0.05 | A"),
            ("1;⌖;Ø0.1;;;A B", "⌖ | Ø0.1 | A | B"),
            (
                "1;Runout of the outer diameter;0.03;;;A-B",
                "↗ | 0.03 | A-B",
            ),
            ("1;Total run-out;0;0.03;0;Datum A", "⌰ | 0.03 | A"),
            (
                "1;Parallelism of the flange to datum B;0.1;;;",
                "∥ | 0.1 | B",
            ),
            ("1;Flatness of face A;0.1;;;", "⏥ | 0.1"),
            ("1;Profile of a surface;0;0.2;0.2;A", "⌓ | 0.4 | A"),
            ("1;Profile;0;0.3;0.1;A", "⌓ | 0.4 Ⓤ | A"),
            ("1;Rundlauf;0;0,02;0;A", "↗ | 0.02 | A"),
            ("1;Допуск плоскостности;0,02;;;", "⏥ | 0.02"),
            ("1;端面垂直度;0.02;0;-0.02;A", "⟂ | 0.02 | A"),
            ("1;Roughness;1.6;;;", "Ra 1.6"),
            ("1;Roughness;0.8~1.6;;;", "Ra 0.8..1.6"),
            ("1;表面粗糙度 Rz;0;6.3;0;", "Rz 6.3"),
            ("1;Rmax;6.3;;;", "Rmax 6.3"),
            ("1;Ra;0.0008;;;", "!not to be in µm"),
        ],
    );
}

#[test]
fn everyday_words_do_not_make_a_zone() {
    rows(
        "No;Feature;Nominal;+Tol;-Tol",
        &[
            ("1;DIA2;10;0.1;0.1", "Ø10 ±0.1"),
            ("1;PROF3;0;0.1;0.1", "⌓ | 0.2"),
            ("1;True Position1.X;12;0.1;0.1", "12 ±0.1"),
            ("1;Flatness_Z;0;0.1;0", "⏥ | 0.1"),
            ("1;;-8 ±0.1;;", "8 ±0.1"),
            ("1;SLOT_RT;10;0.1;0.1", "10 ±0.1"),
            ("1;Flat;10;0.1;0.1", "10 ±0.1"),
            ("1;Flat;10;10;", "!may name a tolerance"),
            ("1;Position;0;1.5;0", "⌖ | 1.5"),
            ("1;Across flats;17;0;0.2", "17 0/-0.2"),
            ("1;Keyway position;12;;", "12"),
            ("1;Profile depth;0.5;;", "0.5"),
            ("1;Position X;0;0.1;0.1", "0 ±0.1"),
            ("1;Hole position;0.1;;", "!may name a tolerance"),
            ("1;Counterbore depth;5;0.1;0", "5 +0.1/0"),
            ("1;Bohrungsdurchmesser;5;0.1;0", "Ø5 +0.1/0"),
        ],
    );
}

#[test]
fn numbers_that_start_at_zero_need_a_name() {
    rows(
        "No;Type;Nominal;+Tol;-Tol;Datums",
        &[
            ("1;c;0;0.05;0;", "!could be a length"),
            ("1;;0.05;0;0.05;", "!could be a length"),
            ("1;GD&T;0.05;;;", "!could be a length"),
            ("1;;0.05;;;A", "!could be a length"),
            ("1;Step;0;0.05;0;", "0 +0.05/0"),
        ],
    );
}

#[test]
fn angles_and_other_quantities_are_not_lengths() {
    rows(
        "No;Description;Nominal;Upper;Lower;Unit",
        &[
            ("1;Taper;30;+1°;-1°;", "30° ±1°"),
            ("1;Cone;30 ±1;;;deg", "30° ±1°"),
            ("1;Winkel;;31;29;", "30° ±1°"),
            ("1;Angle;30 ±1;;;", "30° ±1°"),
            ("1;Angle;30 mm;;;", "!both an angle and a length"),
            ("1;Angle bracket;30 ±1;;;", "!both an angle and a length"),
            (
                "1;Length of angle bracket;30;+1;-1;",
                "!both an angle and a length",
            ),
            ("1;Length of angle bracket;30;+1;-1;mm", "30 ±1"),
            ("1;Chamfer;2×45°;+0.2;-0.2;mm", "2 ±0.2 ×45°"),
            ("1;Chamfer;3 X 45°;+1°;-1°;", "!this is an angle"),
            ("1;Length (in);2;+0.01;-0.01;", "50.8 ±0.254"),
            ("1;Core hardness;58;+2;-2;", "~not a length or an angle"),
            ("1;硬度;;62;58;", "~not a length or an angle"),
            (
                "1;Pressure face;58;+2;-2;",
                "!may mean that this is no length",
            ),
            ("1;Torque arm length;58;+2;-2;", "58 ±2"),
        ],
    );
}

#[test]
fn an_axis_says_more_than_a_name() {
    rows(
        "Dimension,Description,Feature,Axis,Nominal,+Tol,-Tol,Meas,Dev,Outtol",
        &[
            (
                "LOC1,Position,CIR1,X,-28.6,0.2,0.1,-28.62,-0.02,0",
                "28.6 +0.1/-0.2",
            ),
            ("LOC1,Position,CIR1,DF,4.2,0.2,0,4.25,0.05,0", "Ø4.2 +0.2/0"),
            ("LOC1,Position,CIR1,TP,MMC,0.2,,0.06,0.06,0", "⌖ | 0.2 Ⓜ"),
            ("R2,,CIR1,R,5,0.1,0.1,5.01,0.01,0", "R5 ±0.1"),
            ("DIST3,,PLN1,M,40,0.1,0.1,40.01,0.01,0", "40 ±0.1"),
            ("PERP2,,PLN1,M,0,0.03,0,0.01,0.01,0", "⟂ | 0.03"),
            ("ANGL2,,LIN1,A,-45,0.5,0.5,-45.1,0.1,0", "45° ±0.5°"),
            ("FCF7,,PLN1,M,0,0.03,0,0.01,0.01,0", "!could be a length"),
            ("LOC2,,CIR1,Q,5,0.1,0.1,5,0,0", "!axis is not known"),
            ("LOC2,,CIR1,D,-5,0.1,0.1,5,0,0", "!cannot read"),
        ],
    );
    rows(
        "Name;Nominal;Upper limit;Lower limit",
        &[("X value;-20;-19.9;-20.2", "20 +0.2/-0.1")],
    );
}

#[test]
fn a_minus_sign_among_unsigned_lower_tolerances_is_unread() {
    let reading = list("Axis,Nominal,+Tol,-Tol\nX,10,0.1,0.1\nD,30,0.015,-0.002");
    let unread = "!the lower deviation could be above or below the nominal size; write its sign";
    assert_eq!(whole(&reading), ["10 ±0.1", unread]);
}

#[test]
fn a_table_file_with_many_columns_gives_no_false_warnings() {
    let reading = list(
        "planid\tpartnb\tid\ttype\tidsymbol\tactual\tnominal\tuppertol\tlowertol\tdeviation\t\
         featureid\tuseruppertol\tuserlowertol\tdatumAid\tdatumBid\tfeaturePosX\tunit\n\
         P\t8\tSeal_X\tX1\txValue\t0.001\t0.000\t0.005\t-0.005\t-0.001\t\
         Seal\t0.005\t-0.005\t\t\t-39.5\tmm\n\
         P\t8\tSeal_P\tPosition1\tposition\t0.01\t0.000\t0.100\t0.000\t0.01\t\
         Seal\t0.100\t0.000\tA\tB\t-39.5\tmm",
    );
    assert_eq!(whole(&reading), ["0 ±0.005", "⌖ | 0.1 | A | B"]);
    assert_eq!(reading.items[0].label.as_deref(), Some("Seal_X"));
    assert_eq!(warnings(&reading), "");
}

#[test]
fn a_column_of_symbols_is_read() {
    rows(
        "No;Symbol;Dimension;Tol +;Tol -",
        &[
            ("1;Ø;25;0.02;0", "Ø25 +0.02/0"),
            ("1;R;5;0.1;0.1", "R5 ±0.1"),
            ("1;L;5;;", "5"),
            ("1;∠;30;1;1", "30° ±1°"),
            ("1;∠;0.05;;", "∠ | 0.05"),
            ("1;°;30;1;1", "30° ±1°"),
            ("1;√;3.2;;", "Ra 3.2"),
            ("1;◎;30;;", "!may name a tolerance"),
            ("1;SC;30;1;1", "30 ±1"),
            ("1;b;0.05;;", "!could be a length"),
        ],
    );
}

#[test]
fn a_name_counts_under_any_heading() {
    for heading in ["7. Characteristic Designator", "Sub-Type", "What"] {
        rows(
            &format!("Char No.;{heading};Requirement [in]"),
            &[
                ("1;Flatness;.002", "⏥ | 0.0508"),
                ("1;Surface Finish;63", "Ra 1.6002"),
                ("1;Angle;45 ±.5", "45° ±0.5°"),
                ("1;Basic;1.5", "[38.1]"),
                ("1;Critical;1.5", "38.1"),
            ],
        );
    }
}

#[test]
fn a_tick_for_a_passed_part_is_no_roughness() {
    rows("No;Requirement;OK", &[("1;25;√", "25"), ("1;0.5;○", "0.5")]);
}

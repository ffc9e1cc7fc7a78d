//! Random callouts, spelled in the ways that drawings spell them.
//!
//! Each is made together with its canonical spelling, from numbers that the parser never sees.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

const CASES: usize = 2000;

/// A text, and the canonical spelling of each callout in it.
struct Spelled {
    text: String,
    meant: Vec<String>,
}

impl Spelled {
    fn new(text: String, meant: String) -> Self {
        Self {
            text,
            meant: vec![meant],
        }
    }

    fn then(mut self, next: Self) -> Self {
        self.text += &next.text;
        self.meant.extend(next.meant);
        self
    }
}

/// One draughtsman's habits. Lengths are in micrometres.
struct Speller {
    random: Pcg64,
}

fn millimetres(micrometres: i32) -> String {
    (f64::from(micrometres) / 1e3).to_string()
}

fn signed(micrometres: i32) -> String {
    let sign = if micrometres > 0 { "+" } else { "" };
    format!("{sign}{}", millimetres(micrometres))
}

fn canonical_deviations(upper: i32, lower: i32) -> String {
    if upper == -lower {
        format!("±{}", millimetres(upper))
    } else {
        format!("{}/{}", signed(upper), signed(lower))
    }
}

impl Speller {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.random).unwrap()
    }

    /// One of the patterns, with its `{}` filled in order.
    fn fill(&mut self, patterns: &[&str], values: &[&str]) -> String {
        let pattern = self.pick(patterns).to_owned();
        values
            .iter()
            .fold(pattern, |text, value| text.replacen("{}", value, 1))
    }

    fn number(&mut self, micrometres: i32) -> String {
        let plain = millimetres(micrometres);
        match self.random.random_range(0..6) {
            0 => plain.replace('.', ","),
            1 => format!("{:.3}", f64::from(micrometres) / 1e3),
            2 if plain.starts_with("0.") => plain.replacen('0', "", 1),
            _ => plain,
        }
    }

    fn nominal(&mut self) -> i32 {
        match self.random.random_range(0..3) {
            0 => 1000 * self.random.random_range(2..=12),
            1 => 1000 * self.random.random_range(2..=200),
            _ => 100 * self.random.random_range(15..=400),
        }
    }

    fn deviations(&mut self) -> Spelled {
        let upper = self.pick(&[0, 20, 50, 100, 200]);
        let lower = self.pick(&[-100, -50, -20, 0, 10]).min(upper - 10);
        let up = self.number(upper);
        let down = self.number(lower.abs());
        let text = match (upper, lower) {
            _ if upper == -lower => {
                self.fill(&[" ±{}", "±{}", " +/-{}", ", ±{}", " %%p{}"], &[&up])
            }
            (0, _) => self.fill(&[" 0/-{}", " -{}", "-{}", " +0 -{}", " (0/-{})"], &[&down]),
            (_, 0) => self.fill(&[" +{}/0", "+{}", " +{} -0", ", +{}/-.000"], &[&up]),
            (_, ..0) => self.fill(&[" +{}/-{}", "+{}-{}", " +{}\n−{}"], &[&up, &down]),
            _ => self.fill(&[" +{}/+{}", " +{} +{}"], &[&up, &down]),
        };
        Spelled::new(text, format!(" {}", canonical_deviations(upper, lower)))
    }

    /// The deviations are those of ISO 286-2 for 18 to 30 mm.
    fn class(&mut self) -> Spelled {
        let (class, upper, lower) = self.pick(&[
            ("H7", 21, 0),
            ("F8", 53, 20),
            ("K7", 6, -15),
            ("M8", 4, -29),
            ("N9", 0, -52),
            ("P7", -14, -35),
            ("g6", -7, -20),
            ("h6", 0, -13),
            ("j6", 9, -4),
            ("k6", 15, 2),
        ]);
        if self.random.random() {
            let text = self.fill(&[" {}", "{}", " {} E", " {} Ⓔ", " {}*"], &[class]);
            return Spelled::new(text, format!(" {class}"));
        }
        let patterns = [" {} ({}/{})", "{}({} {})", " {} {}/{}"];
        let text = if self.random.random() {
            self.fill(&patterns, &[class, &signed(upper), &signed(lower)])
        } else {
            self.fill(
                &patterns,
                &[class, &millimetres(upper.abs()), &millimetres(lower.abs())],
            )
        };
        Spelled::new(
            text,
            format!(" {class} ({})", canonical_deviations(upper, lower)),
        )
    }

    /// Appends a tolerance, perhaps, to the last callout.
    fn toleranced(&mut self, mut size: Spelled) -> Spelled {
        let tolerance = match self.random.random_range(0..3) {
            0 => return size,
            1 => self.deviations(),
            _ => self.class(),
        };
        size.text += &tolerance.text;
        *size.meant.last_mut().unwrap() += &tolerance.meant[0];
        size
    }

    fn counted(&mut self, mut callout: Spelled, patterns: &[&str]) -> Spelled {
        let count = self.pick(&["2", "3", "4", "6", "8", "12", "16"]);
        callout.text = self.fill(patterns, &[count]) + &callout.text;
        callout.meant[0] = format!("{count}X {}", callout.meant[0]);
        callout
    }

    fn perhaps_counted(&mut self, callout: Spelled) -> Spelled {
        if self.random.random() {
            return callout;
        }
        self.counted(
            callout,
            &["{}X ", "{}×", "{} x ", "{}-", "({}) ", "{} отв. "],
        )
    }

    fn sized(&mut self, patterns: &[&str], sign: &str) -> Spelled {
        let nominal = self.nominal();
        let number = self.number(nominal);
        Spelled::new(
            self.fill(patterns, &[&number]),
            format!("{sign}{}", millimetres(nominal)),
        )
    }

    fn depth(&mut self) -> Spelled {
        let patterns = [
            " ↧{}",
            " x {} DEEP",
            " -{} DEEP",
            " {} tief",
            " Tiefe {}",
            " гл. {}",
            "深{}",
            "-深{}",
            ", {} DP",
        ];
        self.sized(&patterns, "↧")
    }

    fn length(&mut self) -> Spelled {
        let size = self.sized(&["{}"], "");
        let deviations = self.deviations();
        let text = size.text + &deviations.text;
        self.perhaps_counted(Spelled::new(
            text,
            size.meant.concat() + &deviations.meant[0],
        ))
    }

    fn limits(&mut self) -> Spelled {
        let middle = self.nominal();
        let half = self.pick(&[5, 50, 100]);
        let mut limits = [self.number(middle + half), self.number(middle - half)];
        if self.random.random() {
            limits.reverse();
        }
        let text = self.fill(
            &["Ø{}/{}", "Ø{}-{}", "Ø{} - Ø{}", "Ø{}\n{}"],
            &[&limits[0], &limits[1]],
        );
        let meant = format!("Ø{} ±{}", millimetres(middle), millimetres(half));
        self.perhaps_counted(Spelled::new(text, meant))
    }

    fn hole(&mut self) -> Spelled {
        let size = self.sized(&["Ø{}", "⌀ {}", "Φ{}", "%%c{}", "DIA {}"], "Ø");
        let size = self.toleranced(size);
        let hole = self.perhaps_counted(size);
        match self.random.random_range(0..4) {
            0 => hole,
            1 => hole.then(self.depth()),
            2 => {
                let patterns = [
                    " ⌴ Ø{}",
                    ", CBORE Ø{}",
                    " – Senkung Ø{}",
                    " 沉孔Ø{}",
                    " цековка Ø{}",
                ];
                hole.then(self.sized(&patterns, "⌴ Ø")).then(self.depth())
            }
            _ => {
                let patterns = [
                    " ⌵ Ø{} X 90°",
                    " CSK {} X 90",
                    " – Senkung Ø{} × 90°",
                    " 沉孔Ø{}×90°",
                ];
                let mut countersink = self.sized(&patterns, "⌵ Ø");
                countersink.meant[0] += "×90°";
                hole.then(countersink)
            }
        }
    }

    fn thread(&mut self) -> Spelled {
        let designation = self.pick(&[
            "M6",
            "M8-7H",
            "M10x1.25-6H",
            "M4x0.7 - 6H",
            "6-32 UNC-2B",
            "12-24 UNC",
            "#10-32",
            "1/4-20 UNC-2B",
            "1/2-13 UNC",
            "G1/4",
            "1/2 NPT",
            "1/8-27 NPT",
        ]);
        let words = self.pick(&["", "", " TAP", " Gewinde"]);
        let thread = Spelled::new(format!("{designation}{words}"), designation.to_owned());
        let thread = self.perhaps_counted(thread);
        match self.random.random_range(0..3) {
            0 => thread,
            1 if designation.ends_with(['H', 'B']) => {
                thread.then(self.sized(&["х{}", " x {}", "×{}"], "↧"))
            }
            _ => thread.then(self.depth()),
        }
    }

    fn chamfer(&mut self) -> Spelled {
        let leg = self.pick(&[300, 500, 1000, 1600, 2000, 8000]);
        let number = self.number(leg);
        let text = self.fill(
            &["{}×45°", "{} X 45°", "45°x{}", "45° X {}", "{} x 45"],
            &[&number],
        );
        Spelled::new(text, format!("{}×45°", millimetres(leg)))
    }

    fn angles(&mut self) -> Spelled {
        let angle = self.pick(&["90°", "120°", "135°", "90° ±1°"]);
        let angle = Spelled::new(angle.to_owned(), angle.to_owned());
        self.counted(angle, &["{}X ", "{}×", "{} x ", "{}-", "({}) "])
    }

    fn frame(&mut self) -> Spelled {
        let names: [&[&str]; 5] = [
            &["⌖", "⊕", "TP", "True Position", "位置度"],
            &["◎", "Concentricity", "同轴度", "Соосность"],
            &["⌯", "Symmetrie", "对称度"],
            &["↗", "TIR", "Rundlauf", "Радиальное биение"],
            &["⟂", "⊥", "PERP", "垂直度"],
        ];
        let names = self.pick(&names);
        let half = self.pick(&[5, 25, 50, 200]);
        let (pattern, width, sign) = self.pick(&[
            ("{}", 2 * half, ""),
            ("Ø{}", 2 * half, "Ø"),
            ("T{}", 2 * half, ""),
            ("T/2 {}", half, ""),
            ("R{}", half, "Ø"),
        ]);
        let zone = pattern.replace("{}", &self.number(width));
        let mut cells = vec![self.pick(names).to_owned(), zone];
        let mut meant = format!("{} | {sign}{}", names[0], millimetres(2 * half));
        for datum in ["A", "B", "C"]
            .into_iter()
            .take(self.random.random_range(0..=3))
        {
            let modifier = self.pick(&["", "", "", "", "Ⓜ", "(M)", " MMC", "M", " M"]);
            cells.push(format!("{datum}{modifier}"));
            meant += &format!(" | {datum}{}", if modifier.is_empty() { "" } else { " Ⓜ" });
        }
        let note = self.pick(&[
            "",
            "",
            " (All Around)",
            " SEP REQT",
            " 2 SURFACES",
            " (UOS)",
        ]);
        Spelled::new(cells.join(self.pick(&["|", " | ", " "])) + note, meant)
    }

    fn roughness(&mut self) -> Spelled {
        let parameter = self.pick(&["Ra", "Rz", "Rq", "Rt", "Ry", "Rmax"]);
        let height = self.pick(&[400, 1600, 6300, 10_000, 25_000]);
        let number = self.number(height);
        let patterns = [
            "{} {}",
            "√{}{}",
            "{} < {}",
            "{} {} max",
            "{}3 {}",
            "{}1max {}",
            "{} {} C",
            "{} {} ⊥",
            "U {} {} µm",
            "0.008-0.8/{} {}",
        ];
        let text = self.fill(&patterns, &[parameter, &number]);
        Spelled::new(text, format!("{parameter} {}", millimetres(height)))
    }

    fn callout(&mut self) -> Spelled {
        let kinds: [fn(&mut Self) -> Spelled; 10] = [
            Self::length,
            Self::limits,
            Self::hole,
            Self::hole,
            Self::thread,
            Self::thread,
            Self::chamfer,
            Self::angles,
            Self::frame,
            Self::roughness,
        ];
        self.pick(&kinds)(self)
    }
}

#[test]
fn a_random_callout_is_read_rightly_or_not_at_all() {
    let mut speller = Speller {
        random: Pcg64::seed_from_u64(1),
    };
    let mut misread = Vec::new();
    let mut unread = 0;
    for _ in 0..CASES {
        let Spelled { text, meant } = speller.callout();
        match parse(&text, &Context::default()) {
            Ok(callouts) => {
                let found: Vec<String> = callouts.iter().map(ToString::to_string).collect();
                if found != meant {
                    misread.push(format!("`{text}` gives {found:?}, not {meant:?}"));
                }
            }
            Err(_) => unread += 1,
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
    // A parser that refused everything would misread nothing.
    assert!(unread < CASES / 8, "{unread} are unread");
}

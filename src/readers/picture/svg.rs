//! A view as one `<svg>` element that needs nothing from outside itself.

use std::fmt::{self, Display, Formatter, Write};

use kurbo::{Affine, BezPath, PathEl, Point, Rect};

use super::balloons::{self, Balloon, Page, RADIUS, Spot};
use super::{Figure, Pen, Text, View, symbols};

pub(crate) const STYLE: &str = include_str!("style.css");

/// The drawing's longer side on the page. Pens and balloons are sized against it.
const SIZE: f64 = 1600.0;
/// Room for balloons around the drawing.
const MARGIN: f64 = 3.0 * RADIUS;
/// The height of capitals at the font size in the style sheet.
const CAPITALS: f64 = 10.0;
/// Dashes that repeat in less than this would blur into a grey line.
const SHORTEST_PATTERN: f64 = 3.0;

impl View {
    /// The view as inline SVG, with each balloon beside its callout.
    pub(crate) fn svg(&self, balloons: &[Balloon]) -> String {
        self.laid_out(balloons).to_string()
    }

    /// From the drawing's units to those of its SVG without balloons.
    pub(crate) fn svg_matrix(&self) -> Affine {
        self.laid_out(&[]).to_page
    }

    fn laid_out<'a>(&'a self, balloons: &'a [Balloon]) -> Svg<'a> {
        let anchors = balloons.iter().map(|b| Rect::new(b.x, b.y, b.x, b.y));
        let bounds = (self.shapes.iter().filter_map(Figure::bounds))
            .chain(anchors.filter(Rect::is_finite))
            .reduce(|all, one| all.union(one))
            .unwrap_or_default();
        let scale = Some(SIZE / bounds.size().max_side()).filter(|scale| scale.is_normal());
        let scale = scale.unwrap_or(1.0);
        let to_page = Affine::translate((MARGIN, MARGIN))
            * Affine::scale_non_uniform(scale, -scale)
            * Affine::translate((-bounds.x0, -bounds.y1));
        let side = |length: f64| (length * scale).min(SIZE) + 2.0 * MARGIN;
        Svg {
            view: self,
            balloons,
            to_page,
            scale,
            page: Rect::new(0.0, 0.0, side(bounds.width()), side(bounds.height())),
        }
    }
}

struct Svg<'a> {
    view: &'a View,
    balloons: &'a [Balloon<'a>],
    to_page: Affine,
    scale: f64,
    page: Rect,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(
            f,
            r#"<svg class="pic-view" viewBox="0 0 {:.0} {:.0}" role="group" aria-label="{}">"#,
            self.page.width(),
            self.page.height(),
            Escaped(&self.view.name),
        )?;
        writeln!(f, "<style>{STYLE}</style>")?;
        self.shapes(f, &self.view.shapes)?;
        self.balloons(f)?;
        f.write_str("</svg>")
    }
}

impl Svg<'_> {
    fn shapes(&self, f: &mut Formatter, shapes: &[Figure]) -> fmt::Result {
        let shapes: Vec<&Figure> = shapes.iter().filter(|s| s.bounds().is_some()).collect();
        let same_pen = |a: &&Figure, b: &&Figure| match (a, b) {
            (Figure::Stroke(_, a), Figure::Stroke(_, b)) => a == b,
            (Figure::Glyph(..), Figure::Glyph(..)) => true,
            _ => false,
        };
        for run in shapes.chunk_by(same_pen) {
            match run.first() {
                Some(Figure::Stroke(_, pen)) => self.open_stroke(f, pen)?,
                Some(Figure::Hatching(_)) => self.open_stroke(f, &Pen::default())?,
                Some(Figure::Glyph(..)) => f.write_str(r#"<path class="pic-glyph" d=""#)?,
                Some(Figure::Solid(_)) => f.write_str(r#"<path class="pic-solid" d=""#)?,
                Some(Figure::Tint(_)) => f.write_str(r#"<path class="pic-tint" d=""#)?,
                Some(Figure::Text(text)) => {
                    self.text(f, text)?;
                    continue;
                }
                Some(Figure::Window(window, inside)) => {
                    self.window(f, *window, inside)?;
                    continue;
                }
                None => continue,
            }
            for shape in run {
                match shape {
                    Figure::Stroke(path, _)
                    | Figure::Hatching(path)
                    | Figure::Solid(path)
                    | Figure::Tint(path) => self.path(f, path)?,
                    Figure::Glyph(outline, place) => self.path(f, &(*place * &**outline))?,
                    Figure::Text(_) | Figure::Window(..) => {}
                }
            }
            f.write_str("\"/>\n")?;
        }
        Ok(())
    }

    fn open_stroke(&self, f: &mut Formatter, pen: &Pen) -> fmt::Result {
        let weight = if pen.thick { "thick" } else { "thin" };
        write!(f, r#"<path class="pic-{weight}""#)?;
        let dashes = pen.dashes.iter().map(|length| length * self.scale);
        if (SHORTEST_PATTERN..SIZE).contains(&dashes.clone().sum()) {
            let dashes: Vec<String> = dashes.map(|length| format!("{length:.1}")).collect();
            write!(f, r#" stroke-dasharray="{}""#, dashes.join(" "))?;
        }
        f.write_str(r#" d=""#)
    }

    fn path(&self, f: &mut Formatter, path: &BezPath) -> fmt::Result {
        path.iter().try_for_each(|step| match self.to_page * step {
            PathEl::MoveTo(a) => write!(f, "M{}", At(a)),
            PathEl::LineTo(a) => write!(f, "L{}", At(a)),
            PathEl::QuadTo(a, b) => write!(f, "Q{} {}", At(a), At(b)),
            PathEl::CurveTo(a, b, c) => write!(f, "C{} {} {}", At(a), At(b), At(c)),
            PathEl::ClosePath => f.write_char('Z'),
        })
    }

    fn text(&self, f: &mut Formatter, text: &Text) -> fmt::Result {
        let place = self.to_page * text.place * Affine::FLIP_Y * Affine::scale(1.0 / CAPITALS);
        let [a, b, c, d, x, y] = place.as_coeffs();
        let matrix = format!("matrix({a:.4} {b:.4} {c:.4} {d:.4} {x:.1} {y:.1})");
        if let Some(outline) = symbols::outline(&text.text) {
            let indent = (text.width * CAPITALS - symbols::SIDE) / 2.0;
            write!(f, r#"<path class="pic-symbol" d="{outline}" "#)?;
            return writeln!(f, r#"transform="{matrix} translate({indent:.1})"/>"#);
        }
        write!(f, r#"<text class="pic-text" transform="{matrix}" "#)?;
        writeln!(
            f,
            r#"textLength="{:.1}" lengthAdjust="spacingAndGlyphs">{}</text>"#,
            text.width * CAPITALS,
            Escaped(&text.text),
        )
    }

    /// A nested `<svg>` clips without an id, which could clash with another view's on one page.
    fn window(&self, f: &mut Formatter, window: Rect, inside: &[Figure]) -> fmt::Result {
        let window = self.to_page.transform_rect_bbox(window);
        let (x, y, width, height) = (window.x0, window.y0, window.width(), window.height());
        write!(
            f,
            r#"<svg x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" "#
        )?;
        writeln!(f, r#"viewBox="{x:.1} {y:.1} {width:.1} {height:.1}">"#)?;
        self.shapes(f, inside)?;
        f.write_str("</svg>\n")
    }

    fn balloons(&self, f: &mut Formatter) -> fmt::Result {
        let mut page = Page::of(self.view, self.to_page, self.page);
        for balloon in self.balloons {
            let anchor = self.to_page * Point::new(balloon.x, balloon.y);
            if self.page.contains(anchor) {
                write_balloon(f, balloon, &page.place(anchor))?;
            }
        }
        Ok(())
    }
}

fn write_balloon(f: &mut Formatter, balloon: &Balloon, spot: &Spot) -> fmt::Result {
    let outline = balloons::outline(balloon.class);
    let label = balloon
        .number
        .map_or_else(|| "✓".into(), |it| it.to_string());
    let size = balloons::font_size(&label);
    write!(
        f,
        r#"<a class="pic-balloon pic-{}""#,
        Escaped(balloon.class)
    )?;
    if balloon.href.starts_with('#') {
        write!(f, r#" href="{}""#, Escaped(&balloon.href))?;
    }
    let (centre, tip) = (At(spot.centre), At(spot.tip));
    write!(f, "><title>{}</title>", Escaped(&balloon.title))?;
    write!(f, r#"<path class="pic-leader" d="M{tip}L{centre}"/>"#)?;
    write!(
        f,
        r#"<g transform="translate({centre})"><path class="pic-mark" d="{outline}"/>"#
    )?;
    writeln!(
        f,
        r#"<text class="pic-number" y="{:.1}" font-size="{size}">{label}</text></g></a>"#,
        size * 0.36,
    )
}

/// A point on the page, to a precision that survives zooming in.
struct At(Point);

impl Display for At {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:.2} {:.2}", self.0.x, self.0.y)
    }
}

/// Text that stays text, in an element or in an attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            c if c.is_control() => f.write_char(' '),
            c => f.write_char(c),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn balloon(class: &str) -> Balloon<'_> {
        Balloon {
            number: Some(7),
            x: 0.0,
            y: 0.0,
            class,
            href: "#check-7".into(),
            title: String::new(),
        }
    }

    #[test]
    fn users_text_stays_text() {
        let markup = r#""><b>&"#;
        let view = View {
            name: markup.into(),
            shapes: vec![Figure::Text(Text {
                text: markup.into(),
                place: Affine::IDENTITY,
                width: 5.0,
            })],
            ..View::default()
        };
        let svg = view.svg(&[Balloon {
            title: markup.into(),
            href: "elsewhere.html".into(),
            ..balloon(markup)
        }]);
        assert_eq!(svg.matches("&#34;&#62;&#60;b&#62;&#38;").count(), 4);
        assert!(!svg.contains("<b>") && !svg.contains("href"));
    }

    #[test]
    fn verdicts_differ_in_shape() {
        let outline = |class| {
            let svg = View::default().svg(&[balloon(class)]);
            assert!(svg.contains(r##"href="#check-7""##));
            let (_, mark) = svg.split_once(r#"class="pic-mark" d="#).unwrap();
            mark.split('"').nth(1).unwrap().to_owned()
        };
        let outlines = ["pass", "fail", "warning", "missing"].map(outline);
        assert_eq!(std::collections::BTreeSet::from(outlines).len(), 4);
    }
}

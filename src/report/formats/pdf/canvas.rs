//! The operators that draw one page, or one annotation.

use std::fmt::{self, Write};

use kurbo::{Affine, BezPath, PathEl, Point, QuadBez, Rect, Shape};

/// The name under which a canvas's resources hold the blend mode `Multiply`.
pub(super) const DARKENING: &str = "Darkening";

/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Colour(pub(super) [u8; 3]);

impl Colour {
    pub(super) const BLACK: Self = Self([0; 3]);
    pub(super) const GREY: Self = Self([0x4c, 0x58, 0x66]);
    pub(super) const LIGHT_GREY: Self = Self([0xc4, 0xc9, 0xcf]);
    pub(super) const WHITE: Self = Self([0xff; 3]);

    /// Each from 0 to 1.
    pub(super) fn components(self) -> [f64; 3] {
        self.0.map(|it| f64::from(it) / 255.0)
    }
}

/// What is done with a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Painting {
    Stroke,
    Fill,
    FillEvenOdd,
    FillAndStroke,
    Clip,
}

#[derive(Debug, Default)]
pub(super) struct Canvas(String);

impl Canvas {
    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.0.into_bytes()
    }

    pub(super) fn save(&mut self) {
        self.operator(&[], "q");
    }

    pub(super) fn restore(&mut self) {
        self.operator(&[], "Q");
    }

    pub(super) fn transform(&mut self, transform: Affine) {
        self.matrix(transform, "cm");
    }

    /// Lets black lines and letters show through what is painted next.
    pub(super) fn only_darken(&mut self) {
        self.write(format_args!("/{DARKENING} gs\n"));
    }

    pub(super) fn set_fill(&mut self, colour: Colour) {
        self.operator(&colour.components(), "rg");
    }

    /// A continuous line with round ends and corners.
    pub(super) fn set_pen(&mut self, colour: Colour, width: f64) {
        self.operator(&colour.components(), "RG");
        self.operator(&[width], "w 1 J 1 j");
        self.set_dashes(&[]);
    }

    pub(super) fn set_dashes(&mut self, lengths: &[f64]) {
        self.0.push('[');
        self.operator(lengths, "] 0 d");
    }

    pub(super) fn paint(&mut self, shape: &impl Shape, painting: Painting) {
        let path: BezPath = shape.to_path(0.01);
        let mut last = Point::ORIGIN;
        for step in path.iter() {
            match step {
                PathEl::MoveTo(a) => self.operator(&[a.x, a.y], "m"),
                PathEl::LineTo(a) => self.operator(&[a.x, a.y], "l"),
                PathEl::QuadTo(a, b) => {
                    let cubic = QuadBez::new(last, a, b).raise();
                    self.curve(cubic.p1, cubic.p2, b);
                }
                PathEl::CurveTo(a, b, c) => self.curve(a, b, c),
                PathEl::ClosePath => self.operator(&[], "h"),
            }
            last = step.end_point().unwrap_or(last);
        }
        let operator = match painting {
            Painting::Stroke => "S",
            Painting::Fill => "f",
            Painting::FillEvenOdd => "f*",
            Painting::FillAndStroke => "B",
            Painting::Clip => "W n",
        };
        self.operator(&[], operator);
    }

    /// Starts a glyph of a Type 3 font, which takes the colour of its text.
    pub(super) fn start_glyph(&mut self, width: f64, bounds: Rect) {
        let Rect { x0, y0, x1, y1 } = bounds;
        self.operator(&[width, 0.0, x0, y0, x1, y1], "d1");
    }

    fn curve(&mut self, a: Point, b: Point, c: Point) {
        self.operator(&[a.x, a.y, b.x, b.y, c.x, c.y], "c");
    }

    pub(super) fn matrix(&mut self, transform: Affine, operator: &str) {
        for number in transform.as_coeffs() {
            self.number(number, 1e6);
        }
        self.operator(&[], operator);
    }

    pub(super) fn operator(&mut self, operands: &[f64], operator: &str) {
        for &operand in operands {
            self.number(operand, 1e3);
        }
        self.0.extend([operator, "\n"]);
    }

    /// Rounded to so many parts of 1, and within the range that every viewer takes.
    fn number(&mut self, number: f64, parts: f64) {
        const LARGEST: f64 = 1e9;
        let number = if number.is_nan() { 0.0 } else { number };
        let rounded = (number.clamp(-LARGEST, LARGEST) * parts).round() / parts;
        self.write(format_args!("{rounded} "));
    }

    pub(super) fn write(&mut self, text: fmt::Arguments) {
        // Writing to a string cannot fail.
        self.0.write_fmt(text).ok();
    }
}

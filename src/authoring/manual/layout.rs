//! A directed graph as SVG. The `layout` crate places it, and the page's style sheet colours it.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use minijinja::Value;
use unicode_width::UnicodeWidthStr;

use crate::report::formats::html::templates::escaped;

/// The width of a letter, the height of a box and the room around a box, in pixels.
const LETTER: f64 = 6.7;
const HEIGHT: f64 = 22.0;
const ROOM: Point = Point { x: 56.0, y: 14.0 };

pub(super) struct GraphNode {
    pub(super) class: &'static str,
    pub(super) label: String,
    pub(super) href: Option<String>,
}

/// Each edge leads from one node to another, by their positions. There is at least one node.
pub(super) fn picture(nodes: &[GraphNode], edges: &[(usize, usize)]) -> Value {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut add = |node: &GraphNode| {
        let size = Point::new(node.label.width() as f64 * LETTER + 16.0, HEIGHT);
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::LeftToRight,
            size,
        );
        element.pos =
            layout::core::geometry::Position::new(Point::zero(), size, Point::zero(), ROOM);
        graph.add_node(element)
    };
    let handles: Vec<_> = nodes.iter().map(&mut add).collect();
    for &(from, to) in edges {
        graph.add_edge(Arrow::simple(""), handles[from], handles[to]);
    }
    let mut arrows = Arrows::default();
    graph.do_it(false, false, false, &mut arrows);

    let mut boxes = String::new();
    let mut bounds = arrows.bounds;
    for (GraphNode { class, label, href }, &handle) in nodes.iter().zip(&handles) {
        let (from, to) = graph.pos(handle).bbox(false);
        let area = kurbo::Rect::new(from.x, from.y, to.x, to.y);
        bounds = Some(bounds.unwrap_or(area).union(area));
        let href = href
            .as_ref()
            .map(|href| format!(" href=\"{}\"", escaped(href)));
        boxes += &format!(
            "<a class=\"{class}\"{}><rect x=\"{:.1}\" y=\"{:.1}\" \
             width=\"{:.1}\" height=\"{HEIGHT}\" rx=\"{}\"/>\
             <text x=\"{:.1}\" y=\"{:.1}\">{}</text></a>",
            href.unwrap_or_default(),
            area.x0,
            area.y0,
            area.width(),
            if *class == "input" { HEIGHT / 2.0 } else { 0.0 },
            area.center().x,
            area.center().y + 4.0,
            escaped(label),
        );
    }
    let bounds = bounds.unwrap_or_default().inflate(4.0, 4.0).expand();
    let width = bounds.width();
    let height = bounds.height();
    Value::from_safe_string(format!(
        "<svg class=\"graph\" width=\"{width}\" viewBox=\"{} {} {width} {height}\">{}{boxes}</svg>",
        bounds.x0, bounds.y0, arrows.paths
    ))
}

/// Collects the arrows. The crate gives their paths only to a back end that draws them.
#[derive(Default)]
struct Arrows {
    paths: String,
    bounds: Option<kurbo::Rect>,
}

impl RenderBackend for Arrows {
    /// The first pair is the start and a control point. Each later one is a control point and an
    /// end.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let at = |point: &Point| format!("{:.1} {:.1}", point.x, point.y);
        let steps = path
            .iter()
            .enumerate()
            .map(|(step, (first, second))| match step {
                0 => format!("M{}C{}", at(first), at(second)),
                1 => format!(" {} {}", at(first), at(second)),
                _ => format!("S{} {}", at(first), at(second)),
            });
        self.paths += &format!("<path d=\"{}\"/>", steps.collect::<String>());
        for (_, Point { x, y }) in path {
            let point = kurbo::Rect::new(*x, *y, *x, *y);
            self.bounds = Some(self.bounds.unwrap_or(point).union(point));
        }
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

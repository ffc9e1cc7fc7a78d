//! The title block and the other tables: cells that lie side by side.

use kurbo::{Point, Rect, Size, Vec2};
use petgraph::unionfind::UnionFind;

use super::survey::Survey;
use crate::readers::recognise::ink::{Enclosure, Linework, RectIndex, is_square_to};
use crate::readers::recognise::text::vocabulary::NoteTopic;
use crate::readers::recognise::text::{Phrase, spelling};

/// How far a cell's sides may be from its text, in heights of the sheet's usual letters.
const REACH: Size = Size::new(55.0, 13.0);

/// The fewest filled cells in a table.
const CELLS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TableKind {
    TitleBlock,
    PartsList,
    Holes,
    Other,
}

pub(super) struct Tables {
    /// The cell round each phrase, whether or not it is one of a table.
    cells: Vec<Option<Enclosure>>,
    /// The table that each phrase has a cell of.
    kinds: Vec<Option<TableKind>>,
    /// The cells of the title block.
    title_cells: RectIndex,
}

/// A letter or a number in the border, whose cells would join the title block to the whole sheet.
pub(crate) fn is_zone_mark(linework: &Linework, phrase: &Phrase) -> bool {
    let sheet = linework.bounds;
    let margin = 0.13 * sheet.size().min_side();
    let centre = phrase.centre();
    if phrase.text.chars().count() > 2 || sheet.inset(-margin).contains(centre) {
        return false;
    }
    // The border runs just inside it.
    let offset = centre - sheet.center();
    let is_at_side = sheet.width() / 2.0 - offset.x.abs() < sheet.height() / 2.0 - offset.y.abs();
    let (inward, length) = if is_at_side {
        (Vec2::new(-offset.x.signum(), 0.0), sheet.height())
    } else {
        (Vec2::new(0.0, -offset.y.signum()), sheet.width())
    };
    let probe = Rect::from_points(centre, centre + inward * 4.0 * phrase.axes.height);
    linework.within(probe).any(|line| {
        let ways = [line.direction, -line.direction];
        let drawn: f64 = ways
            .iter()
            .map(|&way| linework.reach(line.from, way, 0.0))
            .sum();
        is_square_to(line.direction, inward) && drawn > 0.7 * length
    })
}

impl Tables {
    pub(super) fn new(survey: &Survey) -> Self {
        let cell = |(at, phrase): (usize, &Phrase)| {
            let reach = REACH * (survey.linework.letter / phrase.axes.height).max(0.6);
            let inside = Point::new(phrase.bounds.center().x - phrase.slack() / 2.0, 0.5);
            let is_free = !survey.is_claimed(at) && !is_zone_mark(survey.linework, phrase);
            let cell = is_free
                .then(|| Enclosure::around(survey.linework, phrase.axes, inside, reach))??;
            // A view may have lines all round it too.
            let mut heads = survey.pointers.within(cell.on_sheet());
            let is_view = heads.nth(1).is_some() && cell.rect.height() > 6.0;
            (!is_view).then_some(cell)
        };
        let mut tables = Self {
            cells: survey.phrases.iter().enumerate().map(cell).collect(),
            kinds: vec![None; survey.phrases.len()],
            title_cells: RectIndex::new([], &survey.linework.effort),
        };
        for members in tables.clusters(survey) {
            let boxes = members
                .iter()
                .filter_map(|&at| Some(tables.cells[at]?.on_sheet()));
            let bounds = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
            let kind = tables.kind_of(survey, &members, bounds);
            for at in members {
                tables.kinds[at] = kind;
            }
        }
        let in_title_block = (0..)
            .zip(&tables.cells)
            .filter(|(at, _)| tables.kinds[*at] == Some(TableKind::TitleBlock));
        let boxes = in_title_block.filter_map(|(_, cell)| Some(cell.as_ref()?.on_sheet()));
        tables.title_cells = RectIndex::new(boxes, &survey.linework.effort);
        tables
    }

    /// The phrases whose cells touch, or have no more than an empty cell between them.
    fn clusters(&self, survey: &Survey) -> Vec<Vec<usize>> {
        let filled = (0..)
            .zip(&self.cells)
            .filter_map(|(at, cell)| Some((at, cell.as_ref()?.on_sheet())));
        let filled: Vec<(usize, Rect)> = filled.collect();
        let index = RectIndex::new(filled.iter().map(|it| it.1), &survey.linework.effort);
        let gap = 0.5 * survey.linework.letter;
        let mut sets = UnionFind::new(filled.len());
        for (own, (_, cell)) in filled.iter().enumerate() {
            for other in index.touching(cell.inflate(gap, gap)) {
                sets.union(own, other);
            }
        }
        let mut clusters = vec![Vec::new(); filled.len()];
        for (set, (at, _)) in sets.into_labeling().into_iter().zip(filled) {
            clusters[set].push(at);
        }
        clusters.retain(|members| !members.is_empty());
        clusters
    }

    fn kind_of(&self, survey: &Survey, members: &[usize], bounds: Rect) -> Option<TableKind> {
        let texts = || members.iter().map(|&at| survey.phrases[at].text.as_str());
        let labels =
            texts().filter(|it| NoteTopic::of_label(it.split(':').next().unwrap_or(it)).is_some());
        let headings = texts().filter(|it| NoteTopic::PartsList.is(it));
        let is_snug = |at: &&usize| self.cells[**at].is_some_and(|cell| cell.rect.height() < 6.0);
        let worded = texts().filter(|it| spelling::long_words(it) > 0).count();
        let is_table = members.iter().filter(is_snug).count() >= CELLS && worded > 0;
        let sheet = survey.linework.bounds;
        let margin = 0.06 * sheet.size().min_side();
        let is_at_side = bounds.x0 - sheet.x0 < margin || sheet.x1 - bounds.x1 < margin;
        let is_in_corner =
            is_at_side && (bounds.y0 - sheet.y0 < margin || sheet.y1 - bounds.y1 < margin);
        match (labels.count(), headings.count()) {
            (..4, _) if texts().any(|it| NoteTopic::HoleTable.is(it)) => Some(TableKind::Holes),
            (..4, 2..) => Some(TableKind::PartsList),
            (2.., _) => Some(TableKind::TitleBlock),
            (1, _) if is_in_corner => Some(TableKind::TitleBlock),
            _ => is_table.then_some(TableKind::Other),
        }
    }

    pub(super) fn has_title_block(&self) -> bool {
        self.kinds.contains(&Some(TableKind::TitleBlock))
    }

    pub(super) fn cell(&self, phrase: usize) -> Option<Enclosure> {
        self.cells[phrase]
    }

    /// The table that a phrase has a cell of.
    pub(super) fn kind(&self, phrase: usize) -> Option<TableKind> {
        self.kinds[phrase]
    }

    pub(super) fn is_by_title_block(&self, point: Point, margin: f64) -> bool {
        let near = Rect::from_center_size(point, (2.0 * margin, 2.0 * margin));
        self.title_cells.touching(near).next().is_some()
    }
}

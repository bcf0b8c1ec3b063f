//! A body's predecessors and successors, with time running down the page.

use std::fmt::Write;

use super::drawing::{Drawing, Item, MARGIN, Placed, needed_width};

const GAP: i32 = 14;
const STEP: i32 = 34;
const NARROWEST: i32 = 150;
const WIDEST: i32 = 420;
/// Room for arcs beside a single column.
const GUTTER: i32 = 64;

#[derive(Default)]
pub struct Lineage {
    pub items: Vec<Item>,
    /// From the earlier item to the later.
    pub successions: Vec<(usize, usize)>,
}

impl Lineage {
    /// In rows if every row fits and no arrow would cross one; else in one column.
    pub(super) fn draw(&self, width: i32) -> Drawing {
        let rows = self.generations();
        let row_of = |item| rows.iter().position(|row| row.contains(&item));
        let in_step = |&(from, to): &(usize, usize)| row_of(from).map(|row| row + 1) == row_of(to);
        let longest = rows.iter().map(Vec::len).max().unwrap_or(1) as i32;
        let width = width - 2 * MARGIN;
        if self.successions.iter().all(in_step) && longest * (NARROWEST + GAP) - GAP <= width {
            self.in_rows(&rows, width)
        } else {
            self.in_column(&rows.concat(), width)
        }
    }

    /// Each item comes after all its predecessors, where no cycle forbids it, and as late as it can.
    fn generations(&self) -> Vec<Vec<usize>> {
        let mut rows: Vec<Vec<usize>> = Vec::new();
        let mut waiting: Vec<usize> = (0..self.items.len()).collect();
        while let Some(&first) = waiting.first() {
            let is_ready = |&item: &usize| {
                !self.successions.iter().any(|&(from, to)| to == item && waiting.contains(&from))
            };
            let ready: Vec<usize> = waiting.iter().copied().filter(is_ready).collect();
            let row = if ready.is_empty() { vec![first] } else { ready };
            waiting.retain(|item| !row.contains(item));
            rows.push(row);
        }
        for at in (0..rows.len()).rev() {
            for item in rows[at].clone() {
                let succeeds = |other: &usize| self.successions.contains(&(item, *other));
                let next = rows.iter().position(|row| row.iter().any(succeeds));
                if let Some(next) = next.filter(|&next| next > at + 1) {
                    rows[at].retain(|&other| other != item);
                    rows[next - 1].push(item);
                }
            }
        }
        rows.retain(|row| !row.is_empty());
        rows
    }

    fn in_rows(&self, rows: &[Vec<usize>], width: i32) -> Drawing {
        let mut drawing = Drawing::default();
        let mut y = MARGIN;
        let span = |row: &[usize]| {
            let needed = row.iter().map(|&item| needed_width(&self.items[item])).max().unwrap_or(0);
            ((needed.min(WIDEST) + GAP) * row.len() as i32).min(width + GAP)
        };
        let widest = rows.iter().map(|row| span(row)).max().unwrap_or(0);
        for row in rows {
            let (start, each) = (MARGIN + (widest - span(row)) / 2, span(row) / row.len() as i32);
            let place = |(at, &item): (i32, &usize)| {
                Placed::new(&self.items[item], start + at * each, y, each - GAP).centred()
            };
            drawing.boxes.extend((0..).zip(row).map(place));
            y = drawing.height() - MARGIN + STEP;
        }
        for (from, to) in self.ends(&rows.concat()) {
            let (from, to) = (&drawing.boxes[from], &drawing.boxes[to]);
            let (x1, y1, x2, y2) = (from.centre(), from.bottom(), to.centre(), to.y - 7);
            let top = to.y - STEP;
            let _ = write!(drawing.edges, "M{x1} {y1}V{top}C{x1} {y2} {x2} {top} {x2} {y2}");
            let _ = write!(drawing.arrowheads, "M{x2} {}l-4-8h8z", to.y);
        }
        drawing
    }

    fn in_column(&self, order: &[usize], width: i32) -> Drawing {
        let mut drawing = Drawing::default();
        let x = MARGIN + GUTTER;
        let box_width =
            self.items.iter().map(needed_width).max().unwrap_or(0).min(WIDEST).min(width - GUTTER);
        for &item in order {
            let y = drawing.boxes.last().map_or(MARGIN, |last| last.bottom() + 9);
            drawing.boxes.push(Placed::new(&self.items[item], x, y, box_width));
        }
        for (from, to) in self.ends(order) {
            let bulge = x - (20 + 12 * from.abs_diff(to) as i32).min(GUTTER);
            let (y1, y2) = (drawing.boxes[from].middle() + 6, drawing.boxes[to].middle() - 6);
            let _ = write!(drawing.edges, "M{x} {y1}C{bulge} {y1} {bulge} {y2} {} {y2}", x - 7);
            let _ = write!(drawing.arrowheads, "M{x} {y2}l-8-4v8z");
        }
        drawing
    }

    /// The successions as places in `order`.
    fn ends(&self, order: &[usize]) -> Vec<(usize, usize)> {
        let place = |item| order.iter().position(|&other| other == item);
        self.successions.iter().filter_map(|&(from, to)| place(from).zip(place(to))).collect()
    }
}

//! Trees: indented like a table of contents, or spread on both sides of their root.

use std::fmt::Write;

use super::drawing::{Drawing, Item, MARGIN, Placed, needed_width};

const INDENT: i32 = 22;
const GAP: i32 = 7;
const CAPTION: i32 = 21;
/// Deeper levels are not indented further.
const NARROWEST: i32 = 150;

#[derive(Clone, Debug)]
pub struct Branch {
    pub item: Item,
    /// What it is to its parent. Shown once for a run of siblings.
    pub caption: Option<String>,
    pub children: Vec<Branch>,
}

impl Branch {
    pub fn leaf(item: Item) -> Self {
        Self { item, caption: None, children: Vec::new() }
    }

    fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    fn widest(&self) -> i32 {
        self.children
            .iter()
            .map(|child| child.widest() + INDENT)
            .fold(needed_width(&self.item), i32::max)
    }
}

pub(super) fn indented(root: &Branch, width: i32) -> Drawing {
    let mut drawing = Drawing::default();
    let right = (MARGIN + root.widest().max(NARROWEST + 2 * INDENT)).min(width - MARGIN);
    column(&mut drawing, std::slice::from_ref(root), (MARGIN, right), &mut MARGIN.clone());
    drawing
}

pub(super) fn two_sided(root: &Branch, width: i32) -> Drawing {
    const ROOT: i32 = 170;
    const REACH: i32 = 44;
    let (left, right) = root.children.split_at(divide(&root.children));
    let room = if left.is_empty() { 340 } else { (width - ROOT) / 2 - REACH - MARGIN };
    let side =
        root.children.iter().map(Branch::widest).fold(NARROWEST + INDENT, i32::max).min(room);
    let root_x = if left.is_empty() { MARGIN } else { MARGIN + side + REACH };
    let mut hub = Placed::fitted(&root.item, root_x, 0, if left.is_empty() { 260 } else { ROOT });
    let sides = [(left, MARGIN), (right, hub.right() + REACH)];

    let heights = sides.map(|(branches, x)| {
        let mut y = 0;
        column(&mut Drawing::default(), branches, (x, x + side), &mut y);
        y
    });
    let height = heights[0].max(heights[1]).max(hub.height() + CAPTION + GAP);
    // Level with the middle of a column whose first row is a caption.
    hub.y = MARGIN + (height - hub.height() + CAPTION - GAP) / 2;
    let mut drawing = Drawing::default();
    for ((branches, x), own_height) in sides.into_iter().zip(heights) {
        let mut y = MARGIN + (height - own_height) / 2;
        for at in column(&mut drawing, branches, (x, x + side), &mut y) {
            let other = &drawing.boxes[at];
            let (from, to) =
                if x < hub.x { (hub.x, other.right()) } else { (hub.right(), other.x) };
            let (bend, y1, y2) = ((from + to) / 2, hub.middle(), other.middle());
            let _ = write!(drawing.edges, "M{from} {y1}C{bend} {y1} {bend} {y2} {to} {y2}");
        }
    }
    drawing.boxes.insert(0, hub);
    drawing
}

/// How many branches go on the left: about half, and whole runs if that is nearly as even.
fn divide(branches: &[Branch]) -> usize {
    let total: usize = branches.iter().map(Branch::size).sum();
    let cost = |&at: &usize| {
        let left: usize = branches[..at].iter().map(Branch::size).sum();
        let splits_a_run = at > 0 && branches[at - 1].caption == branches[at].caption;
        (2 * left).abs_diff(total) + if splits_a_run { 3 } else { 0 }
    };
    (0..branches.len()).min_by_key(cost).unwrap_or(0)
}

/// Stacks branches between two edges from `y` down, and says which boxes are their own.
fn column(
    drawing: &mut Drawing,
    branches: &[Branch],
    (x, right): (i32, i32),
    y: &mut i32,
) -> Vec<usize> {
    let mut own = Vec::new();
    let mut last_caption = None;
    for branch in branches {
        if let Some(caption) = branch.caption.as_deref().filter(|&text| Some(text) != last_caption)
        {
            drawing.caption(caption, x + 1, *y + CAPTION - 6, right - x - 1);
            *y += CAPTION;
        }
        last_caption = branch.caption.as_deref();
        let placed = Placed::new(&branch.item, x, *y, right - x);
        let bottom = placed.bottom();
        *y = bottom + GAP;
        own.push(drawing.boxes.len());
        drawing.boxes.push(placed);

        let inner = (x + INDENT).min(right - NARROWEST).max(x);
        let trunk = inner - INDENT / 2;
        for at in column(drawing, &branch.children, (inner, right), y) {
            let turn = drawing.boxes[at].middle() - 5;
            let _ = write!(drawing.edges, "M{trunk} {bottom}V{turn}q0 5 5 5H{inner}");
        }
    }
    own
}

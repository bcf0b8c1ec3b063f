//! Pictures of an entity's surroundings, laid out here and drawn as SVG by a template.
//!
//! Text is never scaled to fit: each picture is laid out twice, for a wide screen and for a phone,
//! and grows downwards.

mod drawing;
mod lineage;
mod tree;

pub use drawing::{Drawing, Item, Look};
pub use lineage::Lineage;
pub use tree::Branch;

const WIDE: i32 = 700;
const NARROW: i32 = 330;

pub struct Picture {
    /// Names the picture in the page, and in the locale.
    pub name: &'static str,
    pub wide: Drawing,
    pub narrow: Drawing,
}

impl Picture {
    /// An entity in the middle of its neighbours.
    pub fn network(centre: &Branch) -> Self {
        let (wide, narrow) = (tree::two_sided(centre, WIDE), tree::indented(centre, NARROW));
        Self { name: "network", wide, narrow }
    }

    pub fn hierarchy(top: &Branch) -> Self {
        let (wide, narrow) = (tree::indented(top, WIDE), tree::indented(top, NARROW));
        Self { name: "hierarchy", wide, narrow }
    }

    pub fn lineage(lineage: &Lineage) -> Self {
        Self { name: "lineage", wide: lineage.draw(WIDE), narrow: lineage.draw(NARROW) }
    }

    pub fn drawings(&self) -> [(&'static str, &Drawing); 2] {
        [("wide", &self.wide), ("narrow", &self.narrow)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn item(number: usize) -> Item {
        let text =
            format!("Народна библиотека „Св. св. Кирил и Методий“ {}", "Щ".repeat(number % 70));
        Item { text, ..Item::default() }
    }

    fn assert_legible(picture: &Picture, boxes: usize) {
        for (drawing, most) in [(&picture.wide, WIDE), (&picture.narrow, NARROW)] {
            assert_eq!(drawing.boxes.len(), boxes);
            assert!(drawing.width() <= most);
            for (at, one) in drawing.boxes.iter().enumerate() {
                assert!(one.x >= 0 && one.y >= 0 && one.width >= 120);
                for other in &drawing.boxes[..at] {
                    let apart = one.right() < other.x
                        || other.right() < one.x
                        || one.bottom() < other.y
                        || other.bottom() < one.y;
                    assert!(apart, "{}: boxes overlap among {boxes}", picture.name);
                }
            }
        }
    }

    #[test]
    fn no_boxes_overlap_or_overflow_with_few_neighbours_or_many() {
        for count in [1, 2, 3, 7, 200] {
            let child = |at| Branch {
                item: item(at),
                caption: Some(format!("relation {}", at / 5)),
                children: vec![Branch::leaf(item(at))],
            };
            let centre =
                Branch { children: (0..count).map(child).collect(), ..Branch::leaf(item(0)) };
            assert_legible(&Picture::network(&centre), 2 * count + 1);
            assert_legible(&Picture::hierarchy(&centre), 2 * count + 1);
            let items = (0..=count).map(item).collect();
            let merger = Lineage { items, successions: (1..=count).map(|at| (at, 0)).collect() };
            assert_legible(&Picture::lineage(&merger), count + 1);
        }
    }

    #[test]
    fn a_body_that_took_its_old_name_back_is_drawn() {
        let items = (0..3).map(item).collect();
        let lineage = Lineage { items, successions: vec![(0, 1), (1, 0), (1, 2)] };
        assert_legible(&Picture::lineage(&lineage), 3);
    }
}

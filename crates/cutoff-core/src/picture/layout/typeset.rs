//! Sets what an arrow says in lines, so that two rules never look like one.
//!
//! Each alternative begins a line, with a bold "or" before all but the first. One that does several
//! things in one step has a frame around it. Whatever does not fit is replaced by an ellipsis.

use super::geometry::{Point, Rect};
use super::label::{Alternative, Wording};
use super::report::{Label, TextBlock};
use super::text::{LABEL_SIZE, LINE_HEIGHT, Line, SPACE, TextStyle};

/// Lines break at about this width.
const LINE_WIDTH: f64 = 130.0;
/// Several framed steps are easier to compare on a line each.
const WIDE_LINE_WIDTH: f64 = 190.0;
const MOST_LINES: usize = 5;
/// The room between a frame and its text, and between a frame and the next alternative.
const FRAME_PADDING: Point = Point::new(3.0, 1.0);
const FRAME_GAP: f64 = 2.0;

/// What an arrow says, before it has a place.
pub(super) struct Caption {
    /// As the language spells it.
    pub text: String,
    /// Their bounds are measured from the middle of the caption's top edge.
    blocks: Vec<TextBlock>,
    pub size: Point,
}

impl Caption {
    pub fn new(wording: &Wording) -> Self {
        let alternatives = &wording.alternatives;
        let total = alternatives.len() + wording.left_out;
        let has_frames = alternatives.iter().any(|alternative| alternative.is_compound);
        let width = if total > 1 && has_frames { WIDE_LINE_WIDTH } else { LINE_WIDTH };
        let mut caption = Self::empty(wording.text(", "));
        let mut set: Vec<_> =
            alternatives.iter().map(|it| (broken(it, width), it.is_compound)).collect();
        if total > 1 && set.iter().map(|(lines, _)| lines.len()).sum::<usize>() > MOST_LINES {
            abridge(&mut set, wording.left_out);
        }
        for (lines, framed) in set {
            caption.add(lines, framed);
        }
        caption.align_first_frame();
        caption
    }

    /// The first frame has no "or" to push it to the right, as the next one has.
    fn align_first_frame(&mut self) {
        if let [first, _or, second, ..] = &mut self.blocks[..]
            && first.framed
            && second.framed
        {
            first.bounds.x = second.bounds.x.min(self.size.x / 2.0 - first.bounds.width);
        }
    }

    /// Alternatives that take one line each.
    pub fn of_lines(lines: Vec<Line>) -> Self {
        let pieces = lines.iter().flat_map(|line| &line.0);
        let mut caption = Self::empty(pieces.map(|piece| piece.text.as_str()).collect());
        lines.into_iter().for_each(|line| caption.add(vec![line], false));
        caption
    }

    fn empty(text: String) -> Self {
        Self { text, blocks: Vec::new(), size: Point::default() }
    }

    /// Puts an alternative under those that are there.
    fn add(&mut self, mut lines: Vec<Line>, framed: bool) {
        let mut or = Line::default();
        let mut top = self.size.y;
        if let Some(above) = self.blocks.last() {
            or.push(&format!("or{SPACE}"), TextStyle::Keyword);
            if framed || above.framed {
                top += FRAME_GAP;
            }
        }
        // Only a frame needs its "or" in a block apart.
        if !framed {
            lines[0].0.splice(0..0, or.0.drain(..));
        }
        let padding = if framed { FRAME_PADDING } else { Point::default() };
        let size = room_for(&lines) + padding * 2.0;
        let or_width = or.width(LABEL_SIZE).ceil();
        let left = -(or_width + size.x) / 2.0;
        if or_width > 0.0 {
            let bounds = Rect { x: left, y: top + padding.y, width: or_width, height: LINE_HEIGHT };
            self.blocks.push(TextBlock { bounds, lines: vec![or.0], framed: false });
        }
        let bounds = Rect { x: left + or_width, y: top, width: size.x, height: size.y };
        let lines = lines.into_iter().map(|line| line.0).collect();
        self.blocks.push(TextBlock { bounds, lines, framed });
        self.size = Point::new(self.size.x.max(or_width + size.x), top + size.y);
    }

    pub fn at(&self, centre: Point, crossed: bool) -> Label {
        let bounds = Rect::around(centre, self.size);
        let mut blocks = self.blocks.clone();
        for block in &mut blocks {
            block.bounds.x += centre.x;
            block.bounds.y += bounds.y;
        }
        Label { bounds, blocks, crossed }
    }
}

/// Keeps the first alternatives, and counts those that follow. The last stays too if it is short,
/// since rules that a loop has made are then seen to run from one value to another.
fn abridge(set: &mut Vec<(Vec<Line>, bool)>, left_out: usize) {
    let total = set.len() + left_out;
    let may_keep_last = left_out == 0 && set.len() > 2;
    let last = set.pop_if(|(lines, _)| may_keep_last && lines.len() == 1);
    let mut used = 1 + last.iter().count();
    let fitting = set.iter().take_while(|(lines, _)| {
        used += lines.len();
        used <= MOST_LINES
    });
    let kept = fitting.count().max(1);
    set.truncate(kept);
    let mut rest = Line::default();
    let count = total - set.len() - last.iter().count();
    rest.push(&format!("{count}{SPACE}more{SPACE}…"), TextStyle::Upright);
    set.push((vec![rest], false));
    set.extend(last);
}

fn room_for(lines: &[Line]) -> Point {
    let width = lines.iter().map(|line| line.width(LABEL_SIZE)).fold(0.0, f64::max);
    Point::new(width.ceil(), lines.len() as f64 * LINE_HEIGHT)
}

/// One alternative in lines of about `width`.
fn broken(alternative: &Alternative, width: f64) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for word in alternative.words() {
        let is_full = lines.len() == MOST_LINES;
        match lines.last_mut() {
            Some(line) if line.width(LABEL_SIZE) + word.width(LABEL_SIZE) < width => {
                line.push(SPACE, TextStyle::Upright);
                line.append(&word);
            }
            Some(line) if is_full => {
                line.push(&format!("{SPACE}…"), TextStyle::Upright);
                break;
            }
            _ => lines.push(word),
        }
    }
    lines
}

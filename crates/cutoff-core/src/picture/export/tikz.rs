//! A drawing as a `tikzpicture`: styles first, then named nodes, then arrows with their labels.
//!
//! The coordinates are those of `place`, so the figure is easy to adjust by hand. It has no macro
//! parameter, since a bare `#` is an error in a Beamer frame and in the body of a macro.

use rustc_hash::FxHashMap;

use super::ExportError;
use super::legend;
use super::lines::Lines;
use super::tex::{FALLBACK, FALLBACK_DEFINITION, math};
use crate::model::protocol::Protocol;
use crate::picture::layout::{Arrow, DrawOptions, Drawing, DrawnLocation, Point, TextBlock, draw};

/// TeX's numbers end at 16,383. That goes for a coordinate, and for a distance in points.
pub(super) const FARTHEST: f64 = 16_000.0;
/// What is left of a longer gap between places, in a drawing that is too large for TeX.
const LONGEST_GAP: i32 = 200;
pub(super) const MOST_NODES: u32 = 300;
const MILLIMETRES_PER_UNIT: f64 = 0.2;

/// TeX measures the figure in a box, and shrinks it to the line and to a slide with a title.
const OPEN_BOX: &str = r"\begingroup\sbox0{%";
const CLOSE_BOX: &str = r"}% It shrinks to fit the line and the page.
\ifdim\wd0>\linewidth \sbox0{\resizebox{.99\linewidth}{!}{\box0}}\fi
\ifdim\ht0>.8\textheight \sbox0{\resizebox{!}{.8\textheight}{\box0}}\fi
\noindent\usebox0\endgroup";

const STYLES: &str = r"  location/.style={draw, circle, minimum size=8mm, inner sep=0pt, fill=black!4},
  wide/.style={rectangle, rounded corners=4mm},
  target/.style={double, double distance=1pt},
  rule/.style={-latex, rounded corners=1.5mm},
  bundle/.style={rule, black!60},
  caption/.style={font=\scriptsize, inner sep=0pt, align=center, text=black},
  one step/.style={caption, draw=black!70, fill=black!6, rounded corners=.7mm, inner sep=.3mm}";

const NOTE_STYLES: &str = r"  counted/.style={fill=black!18},
  leader/.style={font=\tiny, fill=black, text=white, inner sep=1pt, rounded corners=1pt},
  legend/.style={font=\footnotesize, align=center, anchor=north},
";

/// How a kind of figure differs from a protocol's.
pub(super) struct Look<'a> {
    /// More styles, each line ending in a comma.
    pub styles: &'a str,
    pub node: &'a dyn Fn(usize) -> Option<&'static str>,
    pub arrow: &'a dyn Fn(usize) -> Option<&'static str>,
    /// More commands, which come last.
    pub notes: &'a [String],
}

fn is_near(point: Point) -> bool {
    point.x.abs().max(point.y.abs()) <= FARTHEST
}

/// The `drawing` of `protocol`, or one with its places closer together if TeX cannot hold it.
pub(super) fn fitted(drawing: Drawing, protocol: &Protocol, options: &DrawOptions) -> Drawing {
    let [low, high] = drawing.bounds.corners();
    if [low, high, high - low].into_iter().all(is_near)
        || protocol.places.iter().all(Option::is_none)
    {
        return drawing;
    }
    let mut closer = protocol.clone();
    let (xs, ys): (Vec<_>, Vec<_>) =
        closer.places.iter_mut().flatten().map(|(x, y)| (x, y)).unzip();
    for mut axis in [xs, ys] {
        axis.sort_unstable();
        let (mut old, mut new) = (*axis[0], 0);
        for coordinate in axis {
            new += (*coordinate - old).min(LONGEST_GAP);
            old = std::mem::replace(coordinate, new);
        }
    }
    let mut drawing = draw(&closer, options);
    drawing.notes.push("The places were too far out for TeX, so they are moved together.".into());
    drawing
}

pub(super) fn protocol(
    protocol: &Protocol,
    drawing: &Drawing,
    lines: Lines,
) -> Result<String, ExportError> {
    let idle = |arrow: usize| drawing.arrows[arrow].rules.is_empty().then_some("dashed");
    let counted = |at: usize| drawing.locations[at].counted.then_some("counted");
    let legend: Vec<_> = legend::in_type(protocol, drawing).iter().map(|it| math(&it.0)).collect();
    let mut notes: Vec<_> = drawing.locations.iter().filter_map(leader_note).collect();
    let [low, high] = drawing.bounds.corners();
    let at = point(Point::new((low.x + high.x) / 2.0, high.y + 10.0));
    notes.push(format!("\\node[legend] at {at} {{{}}};", legend.join(" \\\\ ")));
    let look = Look { styles: NOTE_STYLES, node: &counted, arrow: &idle, notes: &notes };
    picture(drawing, "The diagram of a protocol.", &look, lines)
}

/// A tag on the upper rim of a location where leaders start.
fn leader_note(location: &DrawnLocation) -> Option<String> {
    let at = point(location.centre - Point::new(0.0, 20.0));
    Some(format!("\\node[leader] at {at} {{{}}};", legend::leaders(location)?))
}

pub(super) fn picture(
    drawing: &Drawing,
    title: &str,
    look: &Look,
    mut lines: Lines,
) -> Result<String, ExportError> {
    if !drawing.bounds.corners().into_iter().all(is_near) {
        return Err(ExportError::TooWide);
    }
    let names = node_names(drawing);
    let mut body = Vec::new();
    for (index, location) in drawing.locations.iter().enumerate() {
        body.push(node(location, &names[location.name.as_str()], (look.node)(index)));
    }
    if let [tail, .., tip] = drawing.start_arrow[..] {
        body.push(format!("\\draw[rule] {} -- {};", point(tail), point(tip)));
    }
    let round = drawing.locations.iter().filter(|location| location.is_round());
    let round = round.map(|it| (it.name.as_str(), names[it.name.as_str()].as_str())).collect();
    let mut on_top = Vec::new();
    for (index, arrow) in drawing.arrows.iter().enumerate() {
        body.push(edge(arrow, &round, (look.arrow)(index)));
        if let Some(label) = &arrow.label {
            let layer = if label.crossed { &mut on_top } else { &mut body };
            layer.extend(label.blocks.iter().map(|block| text_block(block, label.crossed)));
        }
    }
    body.append(&mut on_top);
    body.extend_from_slice(look.notes);
    let body = body.join("\n  ");

    let mut head = format!("% Needs \\usepackage{{tikz}}. {title}\n");
    head.extend(drawing.notes.iter().map(|note| format!("% {note}\n")));
    if body.contains(FALLBACK) {
        head += FALLBACK_DEFINITION;
    }
    let (unit, styles) = (MILLIMETRES_PER_UNIT, look.styles);
    lines.push(format!(
        "{head}{OPEN_BOX}\n\\begin{{tikzpicture}}[x={unit}mm, y=-{unit}mm,\n\
         {styles}{STYLES}]\n  {body}"
    ))?;
    Ok(lines.end_with(&format!("\\end{{tikzpicture}}%\n{CLOSE_BOX}"))?)
}

/// A location's own name where TikZ can take it. No such name has a hyphen, as the others do.
fn node_names(drawing: &Drawing) -> FxHashMap<&str, String> {
    let names = drawing.locations.iter().enumerate().map(|(index, location)| {
        let name = location.name.as_str();
        let plain = name.len() <= 24 && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        (name, if plain { name.to_owned() } else { format!("node-{index}") })
    });
    names.collect()
}

fn node(location: &DrawnLocation, name: &str, style: Option<&str>) -> String {
    let width = format!("wide, minimum width={:.0}mm", location.width * MILLIMETRES_PER_UNIT);
    let wide = (!location.is_round()).then_some(width.as_str());
    let styles = [Some("location"), wide, location.target.then_some("target"), style];
    let (at, text) = (point(location.centre), math(&location.label));
    format!("\\node[{}] ({name}) at {at} {{{text}}};", list(&styles))
}

fn edge(arrow: &Arrow, round: &FxHashMap<&str, &str>, style: Option<&str>) -> String {
    // TikZ would end an arrow at the rectangle around a wide node, so that gets a point.
    let end = |name: &str, at| round.get(name).map_or(point(at), |node| format!("({node})"));
    let (kind, way) = match (&arrow.branch, &arrow.path[..]) {
        (Some(branch), _) => {
            (if branch.head { "bundle" } else { "bundle, -" }, bends(&branch.path))
        }
        (None, &[first, out, back, last]) => {
            let (from, to) = (end(&arrow.from, first), end(&arrow.to, last));
            let straight = ((out - first).unit() - (last - first).unit()).length() < 0.02;
            let way = match straight {
                true => format!("{from} -- {to}"),
                false => format!("{from} .. controls {} and {} .. {to}", point(out), point(back)),
            };
            ("rule", way)
        }
        (None, path) => ("rule", bends(path)),
    };
    format!("\\draw[{}] {way};", list(&[Some(kind), style]))
}

fn text_block(block: &TextBlock, is_opaque: bool) -> String {
    let [low, high] = block.bounds.corners();
    let at = point(low.between(high, 0.5));
    let text: Vec<String> = block.lines.iter().map(|line| math(line)).collect();
    let style = match (block.framed, is_opaque) {
        (true, _) => "one step",
        (false, true) => "caption, fill=white",
        (false, false) => "caption",
    };
    format!("  \\node[{style}] at {at} {{{}}};", text.join(" \\\\ "))
}

/// A path of level and upright lines, by its corners. TikZ rounds them again.
fn bends(path: &[Point]) -> String {
    let turns = path.windows(4).step_by(3).filter(|s| s[0].x != s[3].x && s[0].y != s[3].y);
    let corner = |s: &[Point]| match s[0].x == s[1].x {
        true => Point::new(s[0].x, s[3].y),
        false => Point::new(s[3].x, s[0].y),
    };
    let points = [path[0]].into_iter().chain(turns.map(corner)).chain([path[path.len() - 1]]);
    points.map(point).collect::<Vec<_>>().join(" -- ")
}

fn point(point: Point) -> String {
    format!("({},{})", point.x.round() + 0.0, point.y.round() + 0.0)
}

fn list(styles: &[Option<&str>]) -> String {
    styles.iter().flatten().copied().collect::<Vec<_>>().join(", ")
}

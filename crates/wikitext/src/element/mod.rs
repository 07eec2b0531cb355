//! The wiki pairs HTML tags and the marks of tables only after it has expanded templates, so the
//! scanner does not know them. This module pairs them on request.

mod html;
mod table;

use crate::Span;

/// A boundary is a tag or a mark that opens or closes an element.
struct Boundary {
    span: Span,
    role: Role,
}

/// A role tells what a [`Boundary`] does to its element.
enum Role {
    /// It opens the element, as `<div>` and `{|` do.
    Opens,
    /// It closes the element, as `</div>` and `|}` do.
    Closes,
    /// It is the whole element, as `<div/>` is.
    SelfClosing,
}

/// Pairs `boundaries`, and returns the span of each element that stands inside no other. One that
/// is left open runs to `text_end`.
fn outermost_elements(boundaries: impl Iterator<Item = Boundary>, text_end: usize) -> Vec<Span> {
    let mut elements = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for Boundary { span, role } in boundaries {
        match role {
            Role::Opens => {
                if depth == 0 {
                    start = span.start;
                }
                depth += 1;
            }
            Role::Closes => {
                if depth == 1 {
                    elements.push(start..span.end);
                }
                depth = depth.saturating_sub(1);
            }
            Role::SelfClosing => {
                if depth == 0 {
                    elements.push(span);
                }
            }
        }
    }
    if depth > 0 {
        elements.push(start..text_end);
    }
    elements
}

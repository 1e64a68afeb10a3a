//! Making up one part of an input that is as long, or as deep, as a number in the code or its contracts.

use rascal_light_runtime::Value;
use rascal_light_shapes::{Alt, Head, Shape, Shapes};

use super::Generator;

/// Up to here, sizes come about by themselves.
pub(super) const USUAL: usize = 3;
/// A larger input is too slow to shrink.
pub(super) const LONGEST: usize = 300;
/// A run goes no deeper than a few times this.
const DEEPEST: usize = 64;

impl Generator {
    /// Decides whether the next input gets such a part, and how large.
    pub(super) fn choose_outsize(&mut self, size: usize) {
        self.outsize = None;
        if size > 0 && !self.hints.sizes.is_empty() && self.one_in(4) {
            let named = self.random.choice(self.hints.sizes.iter().copied());
            self.outsize =
                named.zip(self.pick(&[0, 0, 1, 1, -1])).map(|(named, &off)| named.saturating_add_signed(off));
        }
    }

    /// `None` if this place is not the one.
    pub(super) fn outsized(&mut self, shapes: &mut Shapes, shape: Shape) -> Option<Value> {
        let size = self.outsize.filter(|_| self.random.bool())?;
        let node = shapes.node(shape);
        let is_roomy = |alt: &&Alt| {
            alt.head.is_collection() && shapes.ints(alt.kids[0]).bounds().is_some_and(|(_, most)| most > USUAL as i64)
        };
        let roomy: Vec<&Alt> = node.alts.iter().filter(is_roomy).collect();
        if let Some(&alt) = self.pick(&roomy) {
            (self.outsize, self.length) = (None, Some(size));
            self.nodes_left += 8 * size;
            return self.build(shapes, alt, 0, &mut |this, shapes, _, kid, size| this.value(shapes, kid, size));
        }
        if node.scalars.strings.is_all() && self.one_in(3) {
            self.outsize = None;
            return Some(Value::string("a".repeat(size)));
        }
        if size > DEEPEST || ways_down(shapes, shape).is_empty() || !self.one_in(3) {
            return None;
        }
        self.outsize = None;
        self.nodes_left += 8 * size;
        self.chain(shapes, shape, size)
    }

    /// A value with a path through so many constructors, where the shape allows it.
    fn chain(&mut self, shapes: &mut Shapes, shape: Shape, depth: usize) -> Option<Value> {
        let ways = ways_down(shapes, shape);
        let Some((alt, down)) = self.pick(&ways).filter(|_| depth > 0) else { return self.value(shapes, shape, 0) };
        let mut is_taken = false;
        self.build(shapes, alt, 0, &mut |this, shapes, at, kid, size| {
            if at == *down && !std::mem::replace(&mut is_taken, true) {
                this.chain(shapes, kid, depth - 1)
            } else {
                this.value(shapes, kid, size)
            }
        })
    }
}

/// The children in which a constructor can be nested in itself, and the elements of collections.
fn ways_down(shapes: &Shapes, shape: Shape) -> Vec<(Alt, usize)> {
    let ways = |alt: &Alt| -> Vec<(Alt, usize)> {
        let leads_on = |&at: &usize| match alt.head {
            Head::Constructor(id) => {
                let kid = alt.kids[at];
                at < shapes.types().constructor(id).fields.len() && kid != Shape::VALUE && shapes.get(kid).reaches(id)
            }
            head => head.is_collection() && at == 1,
        };
        alt.subterms().filter(leads_on).map(|at| (alt.clone(), at)).collect()
    };
    shapes.get(shape).alts.iter().flat_map(ways).collect()
}

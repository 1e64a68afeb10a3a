//! The interpreter runs `finally` after an error that cannot be caught too, and a jump out of it drops that error.

use rascal_light_syntax::ast::{self, StmtKind};

use crate::core::{Expr, ExprKind};
use crate::lower::{Lowerer, build};
use crate::walk::Node;

impl<'p> Lowerer<'p> {
    /// Lets the analysis end the function in any way, if the block can jump.
    pub fn rescue_by_finally(&mut self, finally: &'p ast::Stmt) -> Option<Expr> {
        use StmtKind::{Break, Continue, Fail, Insert, Return, Throw};
        let jumps = |node: Node| {
            let Node::Stmt(statement) = node else { return false };
            matches!(
                statement.kind,
                Return { .. } | Throw { .. } | Insert { .. } | Break { .. } | Continue { .. } | Fail { .. }
            )
        };
        let result =
            self.locals.result.clone().filter(|_| self.interpreted && Node::Stmt(finally).descendants().any(jumps))?;
        let span = finally.span;
        let (anything, _) = self.unknown(span, "a jump out of `finally`", result, Vec::new());
        Some(build::readings(span, build::void(span), build::node(span, ExprKind::Return(Box::new(anything)))))
    }
}

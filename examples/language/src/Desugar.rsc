@synopsis{Rewrites the sugar away, on parse trees.}
module Desugar

import Syntax;

@shape{Plain = Program without unless, until, repeat}
@ensures{Plain _ := result} // expect: verified
@ensures{/(Stmt) `repeat <Stmt _> until <Expr _>` !:= result} // expect: verified, inferred
@safe // expect: verified
Program desugar(Program program) = visit (program) {
  case (Stmt) `unless <Expr c> do <Stmt s>` => (Stmt) `if <Expr c> then skip else <Stmt s>`
  case (Stmt) `until <Expr c> do <Stmt s>` => (Stmt) `while not (<Expr c>) do <Stmt s>`
  case (Stmt) `repeat <Stmt s> until <Expr c>` => (Stmt) `{<Stmt s>; while not (<Expr c>) do <Stmt s>}`
};

// This rule brings in sugar that a single pass from the bottom up does not see again.
@ensures{/(Stmt) `until <Expr _> do <Stmt _>` !:= result} // expect: refuted
Program hasty(Program program) = visit (program) {
  case (Stmt) `until <Expr c> do <Stmt s>` => (Stmt) `while not (<Expr c>) do <Stmt s>`
  case (Stmt) `repeat <Stmt s> until <Expr c>` => (Stmt) `{<Stmt s>; until <Expr c> do <Stmt s>}`
};

test bool keepsLayout() = // expect: passed
  "<desugar([Program] "a := 3;  until a do a := a-1")>" == "a := 3;  while not (a) do a := a-1";

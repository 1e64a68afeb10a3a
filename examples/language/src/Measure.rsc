@synopsis{Functions by cases on the productions.}
module Measure

import String;
import Syntax;

@safe // expect: verified
@ensures{result >= 0} // expect: verified
int operators((Expr) `<Id _>`) = 0;
int operators((Expr) `<Nat _>`) = 0;
int operators((Expr) `(<Expr e>)`) = operators(e);
int operators((Expr) `not <Expr e>`) = 1 + operators(e);
int operators((Expr) `<Expr a> * <Expr b>`) = 1 + operators(a) + operators(b);
int operators((Expr) `<Expr a> + <Expr b>`) = 1 + operators(a) + operators(b);
int operators((Expr) `<Expr a> - <Expr b>`) = 1 + operators(a) + operators(b);

// Every `Nat` is a number to `toInt`.
@safe // expect: verified
list[int] constants(Stmt stmt) = [toInt("<n>") | /Nat n := stmt];

// `repeat` is forgotten. The quick fix adds its case.
int depth(Stmt stmt) { // expect: missing-case
  switch (stmt) {
    case (Stmt) `skip`: return 0;
    case (Stmt) `<Id _> := <Expr _>`: return 0;
    case (Stmt) `{<{Stmt ";"}* body>}`: return 1 + (0 | it + depth(s) | s <- body);
    case (Stmt) `if <Expr _> then <Stmt a> else <Stmt b>`: return 1 + depth(a) + depth(b);
    case (Stmt) `while <Expr _> do <Stmt s>`: return 1 + depth(s);
    case (Stmt) `unless <Expr _> do <Stmt s>`: return 1 + depth(s);
    case (Stmt) `until <Expr _> do <Stmt s>`: return 1 + depth(s);
  }
}

module Convert

import ParseTree;
import String;
import Syntax;

data Term = ref(str id) | lit(int n) | neg(Term t) | mul(Term a, Term b) | add(Term a, Term b) | sub(Term a, Term b) | hole();

// Every production has its clause, but `toInt` reads `08` as octal.
@safe // expect: refuted
@ensures{/hole() !:= result} // expect: verified, inferred
Term convert((Expr) `<Id x>`) = ref("<x>");
Term convert((Expr) `<Nat n>`) = lit(toInt("<n>"));
Term convert((Expr) `(<Expr e>)`) = convert(e);
Term convert((Expr) `not <Expr e>`) = neg(convert(e));
Term convert((Expr) `<Expr a> * <Expr b>`) = mul(convert(a), convert(b));
Term convert((Expr) `<Expr a> + <Expr b>`) = add(convert(a), convert(b));
Term convert((Expr) `<Expr a> - <Expr b>`) = sub(convert(a), convert(b));

test bool converts() = convert([Expr] "(a + 2) * b") == mul(add(ref("a"), lit(2)), ref("b")); // expect: passed

// `until` is forgotten.
int depth(Stmt stmt) { // expect: missing-case
  switch (stmt) {
    case (Stmt) `skip`: return 0;
    case (Stmt) `<Id _> := <Expr _>`: return 0;
    case (Stmt) `{ <{Stmt ";"}* body> }`: return 1 + (0 | it + depth(s) | s <- body);
    case (Stmt) `if <Expr _> then <Stmt a> else <Stmt b>`: return 1 + depth(a) + depth(b);
    case (Stmt) `unless <Expr _> do <Stmt s>`: return 1 + depth(s);
    case (Stmt) `while <Expr _> do <Stmt s>`: return 1 + depth(s);
  }
}

Expr misspelt() = (Expr) `1 + * 2`; // expect: syntax-error

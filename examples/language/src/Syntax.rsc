@synopsis{A small language with sugar: `unless`, `until` and `repeat`.}
module Syntax

layout Blank = [\ \t\n]* !>> [\ \t\n];
keyword Reserved = "skip" | "if" | "then" | "else" | "while" | "do" | "not" | "unless" | "until" | "repeat";
lexical Id = [a-z] !<< [a-z]+ !>> [a-z] \ Reserved;
lexical Nat = "0" !>> [0-9] | [1-9] [0-9]* !>> [0-9];

start syntax Program = program: {Stmt ";"}* body;

syntax Expr
  = name: Id id
  | number: Nat digits
  | bracket "(" Expr inner ")"
  | negation: "not" Expr operand
  > left product: Expr lhs "*" Expr rhs
  > left ( sum: Expr lhs "+" Expr rhs | difference: Expr lhs "-" Expr rhs )
  ;

syntax Stmt
  = skip: "skip"
  | assign: Id target ":=" Expr rhs
  | block: "{" {Stmt ";"}* body "}"
  | choice: "if" Expr guard "then" Stmt yes "else" Stmt no
  | loop: "while" Expr guard "do" Stmt action
  | unless: "unless" Expr guard "do" Stmt action
  | until: "until" Expr guard "do" Stmt action
  | repeat: "repeat" Stmt action "until" Expr guard
  ;

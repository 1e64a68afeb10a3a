@synopsis{From text to a syntax tree that has no constructors for sugar.}
module Load

import Desugar;
import ParseTree;
import Syntax;

data Script = program(list[Command] body);

data Command
  = skip()
  | assign(str target, Term rhs)
  | block(list[Command] body)
  | choice(Term guard, Command yes, Command no)
  | loop(Term guard, Command action)
  ;

data Term
  = name(str id)
  | number(int n)
  | negation(Term operand)
  | product(Term lhs, Term rhs)
  | sum(Term lhs, Term rhs)
  | difference(Term lhs, Term rhs)
  ;

// Every production that is left has its constructor.
@safe // expect: verified
Script load(Program tree) = implode(#Script, desugar(tree));

// Without `desugar`, three do not.
Script careless(Program tree) = implode(#Script, tree); // expect: implode-mismatch

test bool loads() = // expect: passed
  program([choice(name("a"), skip(), assign("b", number(1)))])
    := load(parse(#start[Program], " unless a do b := 1 ").top);

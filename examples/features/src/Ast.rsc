module Ast

data Exp(str note = "") = lit(int n) | var(str name) | add(Exp l, Exp r) | neg(Exp e) | sugar(Exp e)
                        | call(str name, list[Exp] args, Exp fallback = lit(0));
data Stat = assign(str name, Exp e) | block(list[Stat] body) | skip();
alias Env = map[str name, Exp bound];

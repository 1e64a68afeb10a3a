module Pipeline

data Exp = lit(int n) | var(str name) | add(Exp left, Exp right) | neg(Exp operand)
         | sub(Exp left, Exp right) | twice(Exp operand);

@shape{Core = Exp without sub, twice}

@ensures{Core _ := result}
Exp desugar(Exp e) = visit (e) {
  case sub(a, b) => add(a, neg(b))
  case twice(a) => add(a, a)
};

data Op = push(int n) | load(str name) | plus() | negate();

@requires{Core _ := e}
@safe
list[Op] emit(Exp e) {
  switch (e) {
    case lit(n): return [push(n)];
    case var(name): return [load(name)];
    case add(a, b): return emit(a) + emit(b) + [plus()];
    case neg(a): return emit(a) + [negate()];
  }
}

@safe
@ensures{result != []}
list[Op] compile(Exp e) = emit(desugar(e));

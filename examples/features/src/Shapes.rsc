module Shapes

data Exp = number(int n) | var(str x) | funRef(str label) | add(Exp l, Exp r) | block(list[Stmt] steps) | Neg(Exp e);
data Stmt = eval(Exp e) | skip();
data Instr = push(int n) | pop() | jump(str label) | ret();

// ---- `+` adds an alternative wherever the shape recurs, also through other shapes.

@shape{Core = number(int) | var(str) | add(Core, Core) | block(list[Step]); Step = eval(Core) | skip()}
@shape{Shown = Core + funRef(str)}
@shape{Closed = Exp without var, funRef}

@requires{Core _ := e}
@ensures{Shown _ := result} // expect: verified
@ensures{Core + funRef(str) _ := result} // expect: verified
@ensures{Core + funRef("main") _ := result} // expect: verified
@ensures{Core + funRef("other") + Neg(Core) _ := result} // expect: refuted
@ensures{Core | funRef(str) _ := result} // expect: refuted
Exp reveal(Exp e) = visit (e) { case var("main") => funRef("main") };

@requires{Closed _ := e}
@ensures{Closed + funRef(str) _ := result} // expect: verified
@ensures{Closed + var(str) _ := result} // expect: refuted
Exp callMain(Exp e) = add(e, funRef("main"));

// ---- `with` asks for a subterm that matches each pattern.

@ensures{Exp with var, number(0) _ := result} // expect: verified
@ensures{(Exp with var(_) without funRef) _ := result} // expect: refuted
@ensures{Exp with var, number(1) _ := result} // expect: refuted
Exp padded(Exp e) = add(var("x"), add(number(0), e));

// ---- Sequences, and other shapes as the type in a pattern.

@ensures{[push(int)+] _ := result} // expect: verified
@ensures{list[push(int{0..9})]{1..2} _ := result} // expect: verified
@ensures{[push(_), pop()?] _ := result} // expect: refuted
@ensures{[push(_)*, ret()] _ := result} // expect: refuted
list[Instr] digits(bool both) = both ? [push(0), push(9)] : [push(1)];

@ensures{<int{1..} _, Neg(Closed) _> := result} // expect: verified
@ensures{<_, (number(_) | var(_)) _> := result} // expect: refuted
tuple[int, Exp] pair() = <1, Neg(number(2))>;

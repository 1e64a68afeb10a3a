module StackCompiler

import List;
import Map;
import Set;

// A compiler from a small imperative language to a stack machine, in seven passes.
data Op = add() | sub() | mul() | less() | greater() | equal() | unequal();
data Expr
  = lit(int n) | name(str id) | slot(int index) | binary(Op op, Expr lhs, Expr rhs) | negate(Expr arg)
  | call(str callee, list[Expr] args);
data Stmt
  = put(Expr target, Expr source) | bump(Expr target) | show(Expr source) | leave(Expr source) | pass()
  | group(list[Stmt] body) | choose(Expr cond, list[Stmt] yes, list[Stmt] no) | unless(Expr cond, list[Stmt] body)
  | loop(Expr cond, list[Stmt] body) | count(str id, Expr from, Expr to, list[Stmt] body);
data Routine = routine(str id, list[str] params, list[Stmt] body);
data Code
  = push(int n) | load(int index) | store(int index) | apply(Op op) | invoke(str callee, int arity) | print()
  | label(int at) | jump(int at) | jumpIfZero(int at) | ret();
data Unit = unit(str id, int slots, list[Code] code);

@shape{Surface = Expr without slot}
@shape{Plain = lit(int) | name(str) | binary(add() | sub() | mul() | less() | equal(), Plain, Plain) | call(str, list[Plain])}
@shape{Located = lit(int) | slot(int{0..}) | binary(add() | sub() | mul() | less() | equal(), Located, Located) | call(str, list[Located])}
@shape{Basic = put(name(str), Plain) | show(Plain) | leave(Plain) | pass() | group(list[Basic])
             | choose(Plain, list[Basic], list[Basic]) | loop(Plain, list[Basic])}
@shape{Flat = put(name(str), Plain) | show(Plain) | leave(Plain) | choose(Plain, list[Flat], list[Flat]) | loop(Plain, list[Flat])}
@shape{Placed = put(slot(int{0..}), Located) | show(Located) | leave(Located) | choose(Located, list[Placed], list[Placed])
              | loop(Located, list[Placed])}
@shape{Written = put(name(str), Surface) | bump(name(str)) | show(Surface) | leave(Surface) | pass() | group(list[Written])
               | choose(Surface, list[Written], list[Written]) | unless(Surface, list[Written]) | loop(Surface, list[Written])
               | count(str, Surface, Surface, list[Written])}
@shape{Computing = push(int) | load(int{0..}) | apply(add() | sub() | mul() | less() | equal()) | invoke(str, int{0..})}
int labels = 0;

@ensures{result > old(labels)} // expect: verified
@ensures{labels == old(labels) + 1} // expect: verified
int nextLabel() {
  labels += 1;
  return labels;
}

// ---- operators

@requires{Surface _ := e}
@ensures{Plain _ := result} // expect: verified
@ensures{/call(_, _) := e ==> /call(_, _) := result} // expect: verified
@ensures{/call(_, _) !:= e ==> /call(_, _) !:= result} // expect: verified
@ensures{/lit(_) !:= e ==> /lit(_) !:= result} // expect: refuted
@safe // expect: verified
Expr simplify(Expr e) {
  switch (e) {
    case negate(a): return binary(sub(), lit(0), simplify(a));
    case binary(greater(), a, b): return binary(less(), simplify(b), simplify(a));
    case binary(unequal(), a, b): return binary(equal(), binary(equal(), simplify(a), simplify(b)), lit(0));
    case binary(op, a, b): return binary(op, simplify(a), simplify(b));
    case call(f, args): return call(f, [simplify(a) | a <- args]);
    default: return e;
  }
}

// ---- statements

@requires{Written _ := s}
@ensures{Basic _ := result} // expect: verified
@ensures{/show(_) := s ==> /show(_) := result} // expect: verified
@ensures{s is count ==> /loop(_, _) := result} // expect: verified
@ensures{/group(_) !:= s ==> /group(_) !:= result} // expect: refuted
@safe // expect: verified
Stmt desugar(Stmt s) {
  switch (s) {
    case put(x, e): return put(x, simplify(e));
    case bump(x): return put(x, binary(add(), x, lit(1)));
    case show(e): return show(simplify(e));
    case leave(e): return leave(simplify(e));
    case group(body): return group(desugarAll(body));
    case choose(c, yes, no): return choose(simplify(c), desugarAll(yes), desugarAll(no));
    case unless(c, body): return choose(simplify(c), [], desugarAll(body));
    case loop(c, body): return loop(simplify(c), desugarAll(body));
    case count(x, from, to, body): {
      Stmt step = put(name(x), binary(add(), name(x), lit(1)));
      return group([put(name(x), simplify(from)), loop(binary(less(), name(x), simplify(to)), desugarAll(body) + step)]);
    }
    default: return s;
  }
}

@requires{list[Written] _ := body}
@ensures{list[Basic] _ := result} // expect: verified
@ensures{size(result) == size(body)} // expect: verified
@safe // expect: verified
list[Stmt] desugarAll(list[Stmt] body) {
  list[Stmt] done = [];
  for (s <- body) done += desugar(s);
  return done;
}

@requires{list[Basic] _ := body}
@ensures{list[Flat] _ := result} // expect: verified
@ensures{/leave(_) := body ==> /leave(_) := result} // expect: verified
@ensures{size(result) <= size(body)} // expect: refuted
@safe // expect: verified
list[Stmt] flatten(list[Stmt] body) = [*flattenOne(s) | s <- body];

private list[Stmt] flattenOne(pass()) = [];
private list[Stmt] flattenOne(group(body)) = flatten(body);
private list[Stmt] flattenOne(choose(c, yes, no)) = [choose(c, flatten(yes), flatten(no))];
private list[Stmt] flattenOne(loop(c, body)) = [loop(c, flatten(body))];
private default list[Stmt] flattenOne(Stmt s) = [s];

@requires{list[Flat] _ := body}
@ensures{list[Flat] _ := result} // expect: verified
@ensures{last(result) is leave} // expect: verified
@ensures{[*_, leave(_), _, *_] !:= result} // expect: verified
@ensures{size(result) <= size(body) + 1} // expect: verified
@ensures{size(result) >= size(body)} // expect: refuted
@safe // expect: verified
list[Stmt] endWithLeave(list[Stmt] body) {
  list[Stmt] live = [];
  for (s <- body) {
    live += s;
    if (s is leave) return live;
  }
  return live + leave(lit(0));
}

// ---- slots

@ensures{all(x <- params, x in result)} // expect: verified
@ensures{all(/name(x) := body, x in result)} // expect: verified
@ensures{map[str, int{0..}] _ := result} // expect: verified
@ensures{size(result) == size(params)} // expect: refuted
map[str, int] slotsFor(list[str] params, list[Stmt] body) {
  map[str, int] slots = ();
  for (x <- params, x notin slots) slots[x] = size(slots);
  for (/name(x) := body, x notin slots) slots[x] = size(slots);
  return slots;
}

@requires{list[Flat] _ := body && map[str, int{0..}] _ := slots}
@ensures{list[Placed] _ := result} // expect: verified
@ensures{size(result) == size(body)} // expect: verified
@ensures{[*_, leave(_)] := body ==> [*_, leave(_)] := result} // expect: verified
@safe{all(/name(x) := body, x in slots)} // expect: verified
@safe // expect: refuted
list[Stmt] locate(list[Stmt] body, map[str, int] slots) = visit (body) {
  case name(x) => slot(slots[x]) // expect: missing-key
};

// ---- code

@requires{Located _ := e}
@ensures{list[Computing]{1..} _ := result} // expect: verified
@ensures{e is binary ==> last(result) is apply} // expect: verified
@ensures{e is call ==> size(result) > size(e.args)} // expect: verified
@ensures{!(result[0] is apply)} // expect: unproved
@ensures{result[0] is push} // expect: refuted
@safe // expect: verified
list[Code] emitExpr(Expr e) {
  switch (e) {
    case lit(n): return [push(n)];
    case slot(i): return [load(i)];
    case binary(op, a, b): return emitExpr(a) + emitExpr(b) + apply(op);
    case call(f, args): return [*emitExpr(a) | a <- args] + invoke(f, size(args));
  }
  throw "not located";
}

@requires{Placed _ := s}
@ensures{result != []} // expect: verified
@ensures{s is leave ==> last(result) == ret()} // expect: verified
@ensures{s is loop ==> (result[0] is label && /jump(_) := result)} // expect: verified
@ensures{all(/store(i) := result, i >= 0)} // expect: verified
@ensures{labels >= old(labels)} // expect: verified
@ensures{all(/jump(l) := result, label(l) in result)} // expect: unproved
@ensures{/jump(_) !:= result} // expect: refuted
@safe // expect: verified
list[Code] emitStmt(Stmt s) {
  switch (s) {
    case put(slot(i), e): return emitExpr(e) + store(i);
    case show(e): return emitExpr(e) + print();
    case leave(e): return emitExpr(e) + ret();
    case choose(c, yes, no): {
      int other = nextLabel();
      int done = nextLabel();
      return [*emitExpr(c), jumpIfZero(other), *emitAll(yes), jump(done), label(other), *emitAll(no), label(done)];
    }
    case loop(c, body): {
      int again = nextLabel();
      int done = nextLabel();
      return [label(again), *emitExpr(c), jumpIfZero(done), *emitAll(body), jump(again), label(done)];
    }
  }
  throw "not placed";
}

@requires{list[Placed] _ := body}
@ensures{size(result) >= size(body)} // expect: verified
@ensures{[*_, leave(_)] := body ==> [*_, ret()] := result} // expect: verified
@safe // expect: verified
list[Code] emitAll(list[Stmt] body) = ([] | it + emitStmt(s) | s <- body);

// ---- peepholes

@ensures{size(result) <= size(code)} // expect: verified
@ensures{ret() in code ==> ret() in result} // expect: unproved
@ensures{[*_, ret()] := code ==> [*_, ret()] := result} // expect: verified
@ensures{result == code} // expect: refuted
@safe // expect: verified
list[Code] tighten(list[Code] code) {
  if ([push(0), apply(add()), *rest] := code) return tighten(rest);
  if ([jump(l), label(l), *rest] := code) return [label(l), *tighten(rest)];
  return [first, *rest] := code ? [first, *tighten(rest)] : [];
}

@ensures{all(l <- result, result[l] >= 0)} // expect: verified
@ensures{all(l <- result, result[l] < size(code))} // expect: unproved
@ensures{size(result) <= size(code)} // expect: verified
@safe // expect: verified
map[int, int] addresses(list[Code] code) {
  map[int, int] found = ();
  for (i <- [0 .. size(code)], label(l) := code[i]) found[l] = i;
  return found;
}

// ---- the whole

@requires{routine(_, _, list[Written] _) := r}
@ensures{result.id == r.id} // expect: verified
@ensures{result.slots >= 0} // expect: verified
@ensures{last(result.code) == ret()} // expect: verified
@ensures{/apply(greater()) !:= result && /apply(unequal()) !:= result} // expect: verified
@ensures{/print() !:= result} // expect: refuted
@safe // expect: verified
Unit compile(Routine r) {
  list[Stmt] body = endWithLeave(flatten(desugarAll(r.body)));
  map[str, int] slots = slotsFor(r.params, body);
  return unit(r.id, size(slots), tighten(emitAll(locate(body, slots))));
}

@requires{list[routine(_, _, list[Written])] _ := routines}
@ensures{size(result) == size(routines)} // expect: verified
@ensures{all(u <- result, u.code != [])} // expect: verified
@ensures{/routine("main", _, _) := routines ==> /unit("main", _, _) := result} // expect: unproved
@safe // expect: verified
list[Unit] compileAll(list[Routine] routines) = [compile(r) | r <- routines];

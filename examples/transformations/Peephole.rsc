module Peephole

import List;

data Op = push(int n) | pop() | dup() | add() | nop() | jump(str to) | label(str name) | comment(str text);

@ensures{/nop() !:= result && /comment(_) !:= result} // expect: verified, inferred
@ensures{size(result) <= size(code)} // expect: verified
@ensures{size(result) == size(code)} // expect: refuted
list[Op] strip(list[Op] code) = [op | op <- code, !(op is nop), comment(_) !:= op];

@ensures{[*_, push(_), pop(), *_] !:= result} // expect: verified
@ensures{/nop() !:= result} // expect: verified, inferred
@ensures{/pop() !:= result} // expect: refuted
@ensures{/jump(_) !:= code ==> /jump(_) !:= result} // expect: verified
list[Op] improve(list[Op] code) {
  solve (code) {
    code = visit (code) {
      case [*a, nop(), *b] => a + b
      case [*a, push(_), pop(), *b] => a + b
      case [*a, push(x), push(y), add(), *b] => [*a, push(x + y), *b]
    }
  }
  return code;
}

@ensures{all(name <- result, result[name] >= 0)} // expect: verified
@safe // expect: verified
map[str, int] addresses(list[Op] code) {
  map[str, int] found = ();
  for (i <- index(code), label(name) := code[i]) found[name] = i;
  return found;
}

@safe // expect: verified
@ensures{result >= 0} // expect: verified, inferred
int doubledPushes(list[Op] code) {
  int count = 0;
  int i = 0;
  while (i < size(code) - 1) {
    if (code[i] is push && code[i + 1] is dup) count += 1;
    i += 1;
  }
  return count;
}

@safe // expect: refuted
bool endsInJump(list[Op] code) = code[size(code) - 1] is jump; // expect: index-out-of-bounds

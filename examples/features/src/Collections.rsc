module Collections

import Ast;
import List;
import Map;
import Relation;
import Set;
import util::Maybe;

@ensures{/sugar(_) !:= result} // expect: verified, inferred
list[Exp] plainOnly(list[Exp] es) = [e | e <- es, /sugar(_) !:= e];

@requires{/sugar(_) !:= es}
@ensures{/sugar(_) !:= result} // expect: verified, inferred
@safe // expect: verified
list[Exp] shuffled(list[Exp] es) = size(es) < 2 ? es : sort(toSet(tail(es))) + last(es) + es[1..] + es[size(es) - 1];

@safe // expect: verified
Exp pick(set[Exp] es) = isEmpty(es) ? lit(0) : getOneFrom(es);

@safe // expect: verified
int pairs(list[int] ns) = (0 | it + ns[i] * ns[i - 1] | size(ns) > 1, i <- [1..size(ns)]);

@safe // expect: refuted
int pairsCarelessly(list[int] ns) = (0 | it + ns[i] * ns[i - 1] | i <- [1..size(ns)]); // expect: index-out-of-bounds

@safe // expect: verified
list[Exp] bounds(Env env) = [env[name] | name <- domain(env)];

@safe // expect: verified
list[Exp] sortedBounds(Env env) = [env[name] | name <- sort(domain(env))];

@shape{Lit = lit(_)}
@ensures{set[Lit] _ := result} // expect: verified
set[Exp] literals(rel[str, Exp] r) = {e | e:lit(_) <- range(r)};

@ensures{/var(_) !:= result} // expect: verified, inferred
set[Exp] images(rel[str name, Exp e] r) = {<name, lit(0)> | <name, _> <- r}["x"];

@ensures{just(lit(_)) := result || result == nothing()} // expect: verified, inferred
Maybe[Exp] constant(Exp e) = e is lit ? just(e) : nothing();

@safe // expect: verified
int valueOr(Maybe[Exp] m) = m is just && m.val has n ? m.val.n : 0;

@requires{all(n <- ns, n > 0)}
@ensures{result >= 1} // expect: verified, inferred
@safe // expect: verified
int product(list[int] ns) = (1 | it * n + 10 / n | n <- ns);

@ensures{result ==> es != []} // expect: verified
bool hasSugar(list[Exp] es) = any(e <- es, e is sugar);

@ensures{/sugar(_) !:= result} // expect: verified, inferred
list[Exp] unlessSugar(list[Exp] es) = any(e <- es, /sugar(_) := e) ? [] : es;

@ensures{/neg(_) !:= result} // expect: verified, inferred
list[Exp] appended(list[int] ns) {
  return for (n <- ns) {
    if (n < 0) continue;
    append lit(n);
  }
}

@ensures{result >= 0 && result <= 9} // expect: verified, inferred
int digit(int n) = n mod 10;

@shape{Small = list[int{0..4}]{5..5}}
@ensures{Small _ := result} // expect: verified
list[int] small() = [0..5];

@safe // expect: verified
int lookedUp(map[str, int] m, str k) = (m[k] ? 0) + (m[k]? ? m[k] : 1);

@ensures{k in result} // expect: verified
@safe // expect: verified
map[str, int] bumped(map[str, int] m, str k) {
  m[k] ? 0 += 1;
  return m;
}

@ensures{/skip() !:= result} // expect: verified, inferred
list[Stat] drained(list[Stat] todo) {
  done = [];
  outer: while (todo != []) {
    <s, todo> = pop(todo);
    switch (s) {
      case skip(): continue outer;
      case block(body): todo = body + todo;
      default: done += s;
    }
  }
  return done;
}

@ensures{result >= 1} // expect: verified, inferred
int atLeastOnce(int n) {
  count = 0;
  do {
    count += 1;
    n -= 1;
  } while (n > 0);
  return count;
}

module Functions

import Ast;
import List;

// Traversals and deep matches enter keyword fields.
@ensures{/sugar(_) !:= result} // expect: verified, inferred
Exp plain(Exp e) = visit (e) { case sugar(x) => x };

@ensures{/sugar(_) !:= result} // expect: refuted
Exp plainButForFallbacks(sugar(e)) = plainButForFallbacks(e);
Exp plainButForFallbacks(add(l, r)) = add(plainButForFallbacks(l), plainButForFallbacks(r));
Exp plainButForFallbacks(neg(e)) = neg(plainButForFallbacks(e));
Exp plainButForFallbacks(c:call(_, args)) = c[args = [plainButForFallbacks(a) | a <- args]];
default Exp plainButForFallbacks(Exp e) = e;

@ensures{result == lit(0)} // expect: verified
Exp defaultFallback() = call("f", []).fallback;

@ensures{result.note == "seen"} // expect: verified
Exp noted(Exp e) = e[note = "seen"];

@ensures{/sugar(_) !:= result} // expect: refuted
@ensures{strip ==> /sugar(_) !:= result} // expect: verified
Exp perhaps(Exp e, bool strip = true) = strip ? plain(e) : e;

@ensures{/sugar(_) !:= result} // expect: verified, inferred
Exp byDefault(Exp e) = perhaps(e);

@ensures{/sugar(_) !:= result} // expect: verified, inferred
list[Exp] mapped(list[Exp] es) = mapper(es, plain);

Exp negate(Exp e) = neg(e);

@ensures{neg(_) := result && /sugar(_) !:= result} // expect: verified, inferred
Exp composed(Exp e) = (negate o plain)(e);

&T twice(&T(&T) f, &T x) = f(f(x));

@ensures{neg(neg(_)) := result} // expect: verified, inferred
Exp doubled(Exp e) = twice(Exp(Exp x) { return neg(x); }, e);

@ensures{/var(_) !:= result} // expect: verified, inferred
Exp closed(Exp e, int n) {
  replace = Exp(Exp x) { return x is var ? lit(n) : x; };
  return visit (e) { case Exp x => replace(x) };
}

@ensures{/call(_, _) !:= result} // expect: verified, inferred
list[Stat] lifted(Exp e) {
  list[Stat] out = [];
  void emit(str name) { out += assign(name, lit(0)); }
  for (/call(name, _) := e) emit(name);
  return out;
}

data Sum = zero() | plus(Sum a, Sum b) | atom(str name);

Sum plus(zero(), Sum b) = b;
Sum plus(Sum a, zero()) = a;

@requires{/plus(zero(), _) !:= <a, b>}
@ensures{/plus(zero(), _) !:= result} // expect: verified, inferred
Sum summed(Sum a, Sum b) = plus(a, b);

// Either clause may be taken.
@ensures{result == 1} // expect: unverified
int overlapping(lit(_)) = 1;
int overlapping(lit(0)) = 2;
default int overlapping(Exp _) = 1;

@ensures{result != ""} // expect: verified, inferred
@safe // expect: verified
str show(lit(n)) = "<n>";
str show(var(name)) = "$<name>";
str show(call(name, args)) = "<name>(<for (a <- args) {><show(a)>,<}>)";
default str show(Exp _) = "?";

@safe // expect: verified
int sign(int n) = 1 when n > 0;
int sign(int n) = -1 when n < 0;
int sign(0) = 0;

private int size_(Exp e) = e.n;

@safe // expect: verified
int viaPrivate(Exp e) = e is lit ? size_(e) : 0;

private str nameOf(Exp e) = e.name; // expect: missing-field

str careless(Exp e) = e is lit ? "" : nameOf(e);

@ensures{result >= 0} // expect: verified
int count(Exp es...) = size(es);

@ensures{result == 2} // expect: verified, inferred
int two() = count(lit(1), lit(2));

// Only one nest of five constructors goes wrong.
@ensures{result != 0} // expect: refuted
int nested(Exp e) {
  if (e is add && e.l is neg && e.l.e is sugar && e.l.e.e is add && e.l.e.e.r is var) return 0;
  return 1;
}

bool isRare(Exp e) = e is neg && isOdd(e.e);
bool isOdd(Exp e) = add(sugar(x), _) := e && x is call && x.args != [] && x.args[0] is var;

@safe // expect: refuted
void rejectRare(Stat s) {
  for (/Exp e := s, isRare(e)) throw "rare";
}

@ensures{result > n} // expect: verified
int successor(int n) = n + 1;

@ensures{result >= a && result >= b} // expect: verified
int larger(int a, int b) = a > b ? a : b;

@ensures{size(result) == size(es)} // expect: verified
list[Exp] negated([]) = [];
list[Exp] negated(list[Exp] es) = [neg(es[0])] + negated(es[1..]) when es != [];

@ensures{/neg(_) := e ==> /sugar(_) := result} // expect: unverified
Exp sweetened(Exp e) = visit (e) { case neg(x) => sugar(x) };

@ensures{result == "1" || result == "?"} // expect: verified, inferred
str matched(str s) = /^1$/ := s ? "1" : "?";

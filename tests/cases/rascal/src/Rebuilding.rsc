module Rebuilding
// other diagnostics: any

data E = z() | n(int v) | s(E e) | pair(E l, E r) | var(str name);

E pair(z(), E r) = r;

// The rewrite function runs in every strategy.
@ensures{e is pair ==> result is pair} // expect: refuted
E downwards(E e) = top-down visit (e) { case n(_) => z() };
test bool topDown() = downwards(pair(n(0), var("a"))) == var("a"); // expect: passed

@ensures{e is pair ==> result is pair} // expect: refuted
E repeatedly(E e) = innermost visit (e) { case n(_) => z() };
test bool repeated() = repeatedly(pair(n(0), var("a"))) == var("a"); // expect: passed

// What the function cannot build is still proved absent.
@ensures{/n(_) !:= result} // expect: verified
E cleared(E e) = visit (e) { case n(_) => z() };

// A regular expression replaces each of its matches in a string.
test bool everyMatch() = visit ("abab") { case /^b/ => "c" } == "acac"; // expect: passed

// A case without a replacement runs once for each suffix.
@ensures{result <= 1} // expect: unproved
int visits() { int count = 0; visit ("abc") { case str _: count += 1; } return count; }
test bool suffixes() = visits() >= 3; // expect: passed

// Cases that cannot match a string leave it alone.
@ensures{result == var("max")} // expect: verified
E untouched() = visit (var("max")) { case var("x") => var("y") };

// A string cannot be replaced under a labelled pattern.
@safe // expect: refuted
E labelled(E e) = visit (e) { case str x: "b" => "c" };

@safe // expect: verified
E plain(E e) = visit (e) { case "b" => "c" case /d/ => "e" case str x => x };

@safe // expect: refuted
value notText() { value v = "a"; return visit (v) { case value _ => 0 }; }

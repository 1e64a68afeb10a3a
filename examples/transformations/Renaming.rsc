module Renaming

import Map;

data Type = basic(str name) | variable(int id) | arrow(Type from, Type to) | scheme(set[int] bound, Type body);
data Scope = scope(map[str, Type] names, list[Scope] inner);

@requires{from != to && from in s.names}
@ensures{from notin result.names} // expect: verified
@ensures{to in result.names} // expect: verified
@ensures{result.names[to] == s.names[from]} // expect: verified
@ensures{result.inner == s.inner} // expect: verified
@ensures{size(result.names) == size(s.names)} // expect: refuted
@safe // expect: verified
Scope rename(Scope s, str from, str to) {
  Type t = s.names[from];
  s.names = delete(s.names, from);
  s.names[to] = t;
  return s;
}

@requires{from in s.names}
@ensures{from notin result.names} // expect: refuted
Scope renameCarelessly(Scope s, str from, str to) {
  s.names = delete(s.names, from) + (to: s.names[from]);
  return s;
}

@requires{/variable(_) !:= solution}
@ensures{/variable(_) !:= result} // expect: verified, inferred
@safe // expect: verified
Type ground(Type t, map[int, Type] solution) = visit (t) {
  case variable(id) => id in solution ? solution[id] : basic("unit")
};

@ensures{/variable(_) !:= result} // expect: refuted
Type substitute(Type t, map[int, Type] solution) = visit (t) {
  case variable(id) => solution[id] ? basic("unit")
};

@ensures{all(name <- result, result[name] >= 1)} // expect: verified
@ensures{all(name <- result, result[name] == 1)} // expect: refuted
@safe // expect: verified
map[str, int] uses(Type t) {
  map[str, int] counts = ();
  for (/basic(name) := t) {
    if (name notin counts) counts[name] = 0;
    counts[name] += 1;
  }
  return counts;
}

@ensures{/scheme(_, _) !:= result.names} // expect: verified
@safe // expect: verified
Scope instantiate(Scope s) {
  s.names = (name: visit (s.names[name]) { case scheme(_, body) => body } | name <- s.names);
  return s;
}

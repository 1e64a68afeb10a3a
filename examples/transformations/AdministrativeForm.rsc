module AdministrativeForm

data Exp
  = num_(int n)
  | ref(str x)
  | prim(str op, list[Exp] args)
  | bind(str x, Exp bound, Exp body)
  | test_(Exp c, Exp yes, Exp no);

@shape{Atom = num_(_) | ref(_);
       Simple = Atom | prim(_, list[Atom]) | test_(Atom, Anf, Anf);
       Anf = Simple | bind(_, Simple, Anf)}

alias Bindings = lrel[str name, Exp bound];

int temporaries = 0;

tuple[Bindings, Exp] atom(Exp e) {
  <bindings, s> = simple(e);
  if (s is num_ || s is ref) return <bindings, s>;
  temporaries += 1;
  return <bindings + <"t<temporaries>", s>, ref("t<temporaries>")>;
}

tuple[Bindings, Exp] simple(Exp e) {
  switch (e) {
    case prim(op, args): {
      Bindings all_ = [];
      list[Exp] atoms = [];
      for (a <- args) {
        <more, x> = atom(a);
        all_ += more;
        atoms += x;
      }
      return <all_, prim(op, atoms)>;
    }
    case bind(x, bound, body): {
      <first, s> = simple(bound);
      <second, rest> = simple(body);
      return <first + <x, s> + second, rest>;
    }
    case test_(c, yes, no): {
      <bindings, x> = atom(c);
      return <bindings, test_(x, normalise(yes), normalise(no))>;
    }
    default: return <[], e>;
  }
}

@ensures{Anf _ := result} // expect: verified, inferred
@ensures{/bind(_, bind(_, _, _), _) !:= result} // expect: verified, inferred
@ensures{/bind(_, test_(_, _, _), _) !:= result} // expect: refuted
@ensures{Atom _ := e ==> result == e} // expect: verified
@safe // expect: verified
Exp normalise(Exp e) {
  <bindings, last> = simple(e);
  return (last | bind(b.name, b.bound, it) | b <- reverse(bindings));
}

module MissingModule
// other diagnostics: any

// It may add constructors to `D`, and clauses to any function.
import Absent;

data D = c(D d) | other(D d);

@safe // expect: unproved
D none(D x) { }

@ensures{/other(_) !:= result} // expect: unproved
D removed(D x) = visit (x) { case other(d) => c(d) };

// As far as it is known, `D` has no values.
@ensures{/other(_) !:= result} // expect: unproved
value same(value x) = x;

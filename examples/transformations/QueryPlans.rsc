module QueryPlans

data Test = always() | column(str name) | both(Test a, Test b);
data Plan = scan(str table) | select(Test t, Plan input) | project(list[str] columns, Plan input)
          | union(set[Plan] inputs)
          | order(str by, Plan input);

// Selections sink until they sit on a scan.
@ensures{/select(_, !scan(_)) !:= result} // expect: refuted
@ensures{/select(_, project(_, _)) !:= result && /select(_, order(_, _)) !:= result} // expect: verified, inferred
@ensures{/select(always(), _) !:= result} // expect: verified, inferred
@ensures{/order(_, order(_, _)) !:= result} // expect: verified, inferred
Plan pushDown(Plan p) = innermost visit (p) {
  case select(always(), input) => input
  case select(t, project(columns, input)) => project(columns, select(t, input))
  case select(t, order(by, input)) => order(by, select(t, input))
  case order(by, order(_, input)) => order(by, input)
};

@ensures{/union({union(_), *_}) !:= result} // expect: verified, inferred
@ensures{/union({_}) !:= result} // expect: verified, inferred
@ensures{/union({}) !:= result} // expect: refuted
Plan flatten(Plan p) = innermost visit (p) {
  case union({union(inner), *rest}) => union(inner + rest)
  case union({only}) => only
};

Plan sink(Test t, scan(table)) = select(t, scan(table));
Plan sink(Test t, select(u, input)) = sink(both(t, u), input);
Plan sink(Test t, project(columns, input)) = project(columns, sink(t, input));
Plan sink(Test t, order(by, input)) = order(by, sink(t, input));
Plan sink(Test t, union(inputs)) = union({sink(t, input) | input <- inputs});

@ensures{/select(_, !scan(_)) !:= result} // expect: verified, inferred
@ensures{/both(_, _) !:= p ==> /both(_, _) !:= result} // expect: refuted
@safe // expect: verified
Plan optimise(Plan p) = top-down-break visit (p) { case select(t, input) => sink(t, input) };

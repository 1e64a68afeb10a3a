module Imports

import Absent;
import Lits;
import names::Farr;
import Table = |csv+file:///table.csv|;

data Exp = lit(int n);

int approximated() = fromAbsent();

@ensures{lit(_) := result}
Exp doubted(Exp e) = e;

@ensures{result > 0}
int unknownResult() = fromAbsent();

@ensures{fromAbsent(result)}
int unknownCondition() = 1;

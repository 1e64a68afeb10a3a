module Hidden

import ;

data Exp = lit(int n);

int mayBeHidden() = elsewhere();

int clause(lit(0)) = 0;
int clause(lit(n) = 1;

@safe
int calls(Exp e) = clause(e);

@ensures{lit(_) := result}
Exp doubted(Exp e) = e;

int garbled() = f( ; int hidden(int n) = 1;
int hidden(0) = 0;

module Base

data Exp = lit(int n) | sugar(Exp e);

@ensures{/sugar(_) !:= result}
Exp plain(lit(n)) = lit(n);
Exp plain(sugar(e)) = plain(e);

@safe
int depth(lit(_)) = 0;
int depth(sugar(e)) = 1 + depth(e);

int supplied() = fromExtension();

Exp visited(Exp e) = visit (e) { case "text" => "other" };

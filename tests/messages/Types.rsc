// $ rascal-light check --dialect rascal Types.rsc
module Types

data Form = form(str title, int size = 0);
anno int Form@depth;

int limit = "ten";
map[int] halfAMap = ();

int one(int n) = n;

int result() = "one";
list[str] onlyIfEmpty(list[int] ns) = ns;
int wider(value v) = v;
int argument() = one("a");
int count() = one(1, 2);
int notCallable(int n) = n(1);
int closureArgument(int(int) f) = f("a");
int closureCount(int(int) f) = f(1, 2);
int operands(int n) = n - true;
str negated(str s) = -s;
int loneOperator(int n) = n+;
bool compared(int n) = n == "a";
bool member(list[int] ns) = "a" in ns;
bool matched(int n) = "a" := n;
bool enumerated(int n) = _ <- n;
list[int] ranged() = [1.."z"];
int indexed(list[int] ns) = ns["a"];
int keyed(map[str, int] m) = m[1];
int selected(int n) = n[0];
int element(tuple[int, int] pair) = pair[2];
set[int] column(rel[int, int] r) = r<2>;
value columns(int n) = n<0>;
str field(Form f) = f.titel;
Form updated(Form f) = f[title = 1];
Form annotated(Form f) = f[@depth = "deep"];
value annotation(int n) = n@depth;

void statements(int n, list[int] ns) {
  if (n) ns += "a";
  n = "a";
  n += [1];
  solve (n; "often") n = 1;
}

@ensures{result > 0}
int illTyped(int n) = n > n ? -"a" : 1;

int either(int a, int b) = a;
int either(str a, str b) = 1;
int partlyKnown(value v) = either(true, v.field);
int misspelt(Form f) = f@dept;
void assignedPart(list[int] ns) { ns[0] = "a"; }
Form replaced(Form f) = visit (f) { case int _ => "a" };
int listCalled() = [1](0);

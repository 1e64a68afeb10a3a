// $ rascal-light check --dialect rascal --hints Quiet.rsc
// $ rascal-light shapes --dialect rascal Quiet.rsc
module Quiet

data Figure = box(int width, int height) | line(int length);

int width(Figure f) = f.width;
int built(bool wide) = width(wide ? box(9, 9) : line(1));
int checked(int n) { if (n < 0) throw "negative"; return n; }
value unknown(value v) = v.field;
java int native();

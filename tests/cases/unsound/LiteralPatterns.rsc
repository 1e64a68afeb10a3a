module LiteralPatterns
// other diagnostics: any

int ticks = 0;
int tick() { ticks += 1; return ticks; }

@ensures{result == 0} // expect: unproved
int ofReal(real x) { switch (x) { case 1.5: return 0; default: return 1; } }

@ensures{result == 0} // expect: unproved
int ofLocation(loc x) { switch (x) { case |file:///a|: return 0; default: return 1; } }

@ensures{result == 1} // expect: unproved
int insideTuple(tuple[map[int, int], int] x) { switch (x) { case <(), _>: return 0; default: return 1; } }

@ensures{result == 0} // expect: unproved
int interpolated() { ticks = 0; if ("<tick()>" := "") ; return ticks; }

@ensures{result == 0} // expect: unproved
int interpolatedInside() { ticks = 0; if (<"<tick()>", 1> := <"", 1>) ; return ticks; }

@ensures{result == 0} // expect: unproved
int interpolatedInCase(str s) { ticks = 0; switch (s) { case "<tick()>": ticks = 0; } return ticks; }

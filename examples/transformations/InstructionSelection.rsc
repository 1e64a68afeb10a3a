module InstructionSelection

data Tree = const(int n) | temp(int id) | mem(Tree address) | plus(Tree l, Tree r) | times(Tree l, Tree r);
data Operand = immediate(int n) | register(int id) | indirect(int base, int offset);
data Instr = move(Operand to, Operand from) | add(Operand to, Operand from) | mul(Operand to, Operand from)
           | shift(Operand to, int bits);

@shape{Short = int{-128..127}}
@shape{Legal = Instr without move(immediate(_), _), add(immediate(_), _), mul(immediate(_), _), shift(immediate(_), _),
                             move(indirect(_, _), indirect(_, _))}

int registers = 0;

int allocate() {
  registers += 1;
  return registers;
}

@ensures{list[Legal] _ := result[1]} // expect: verified, inferred
@ensures{all(/indirect(_, offset) := result, Short _ := offset)} // expect: verified
@ensures{/times(_, _) !:= t ==> (/mul(_, _) !:= result && /shift(_, _) !:= result)} // expect: verified
@ensures{/mem(_) !:= t ==> /indirect(_, _) !:= result} // expect: verified
@ensures{/add(_, immediate(_)) !:= result} // expect: refuted
@ensures{result[1] != []} // expect: refuted
@safe // expect: verified
tuple[int, list[Instr]] munch(Tree t) {
  if (temp(id) := t) return <id, []>;
  int target = allocate();
  switch (t) {
    case const(n): return <target, [move(register(target), immediate(n))]>;
    case mem(plus(base, const(n))): {
      if (n < -128 || n > 127) fail;
      <r, code> = munch(base);
      return <target, code + move(register(target), indirect(r, n))>;
    }
    case mem(address): {
      <r, code> = munch(address);
      return <target, code + move(register(target), indirect(r, 0))>;
    }
    case plus(l, const(n)): {
      <r, code> = munch(l);
      return <target, code + [move(register(target), register(r)), add(register(target), immediate(n))]>;
    }
    case times(l, const(2)): {
      <r, code> = munch(l);
      return <target, code + [move(register(target), register(r)), shift(register(target), 1)]>;
    }
    default: {
      <a, first> = munch(t.l);
      <b, second> = munch(t.r);
      Instr op = t is plus ? add(register(target), register(b)) : mul(register(target), register(b));
      return <target, [*first, *second, move(register(target), register(a)), op]>;
    }
  }
}

module Back

import List;
import Map;
import Set;

// One AST for every language of the compiler. Each language is a shape.
data Op = read() | neg() | not() | plus() | minus() | and() | or() | eq() | lt() | le() | gt() | ge();
data Exp
  = number(int n) | truth(bool b) | var(str x) | funRef(str label, int arity)
  | prim(Op op, list[Exp] args) | let(str x, Exp rhs, Exp body) | cond(Exp c, Exp yes, Exp no) | app(Exp fun, list[Exp] args)
  | ret(Exp rhs) | assign(str x, Exp rhs, Exp next) | goto(str label) | branch(Exp c, str onTrue, str onFalse)
  | tailCall(Exp fun, list[Exp] args)
  | imm(int n) | reg(str r) | deref(str r, int offset);
data Instr
  = movq(Exp src, Exp dst) | addq(Exp src, Exp dst) | subq(Exp src, Exp dst) | xorq(Exp src, Exp dst) | negq(Exp dst)
  | cmpq(Exp src, Exp dst) | setcc(Op cc) | movzbq(Exp dst) | leaq(str label, Exp dst) | pushq(Exp src) | popq(Exp dst)
  | callq(str label) | icallq(Exp src) | tailJmp(Exp src) | ijmp(Exp src) | jmp(str label) | jcc(Op cc, str label) | retq();
data Def
  = def(str name, list[str] params, Exp body)
  | cdef(str name, list[str] params, map[str, Exp] blocks)
  | xdef(str name, int frame, map[str, list[Instr]] code);
data Prog = source(list[Def] defs, Exp main) | program(list[Def] defs) | assembly(map[str, list[Instr]] text);

@shape{Atom = number(int) | truth(bool) | var(str)}
@shape{Simple = Atom | funRef(str, int) | prim(read(), list[Atom]{0..0}) | prim(neg() | not(), list[Atom]{1..1})
              | prim(plus() | minus() | eq() | lt(), list[Atom]{2..2}) | app(Atom, list[Atom]{..6})}
@shape{Tail = ret(Simple) | assign(str, Simple, Tail) | goto(str) | tailCall(Atom, list[Atom]{..6})
            | branch(prim(eq() | lt(), list[Atom]{2..2}), str, str)}
@shape{CDef = cdef(str, list[str]{..6}, map[str, Tail]); CProg = program(list[CDef])}
@shape{VDst = var(str) | reg(str); VArg = VDst | imm(int)}
@shape{VInstr = movq(VArg, VDst) | addq(VArg, VDst) | subq(VArg, VDst) | xorq(VArg, VDst) | negq(VDst) | cmpq(VArg, VArg)
              | setcc(eq() | lt()) | movzbq(VDst) | leaq(str, VDst) | callq(str) | icallq(VArg) | tailJmp(VArg)
              | jmp(str) | jcc(eq() | lt(), str)}
@shape{VCode = list[VInstr]{1..}}
@shape{HDst = reg(str) | deref("rbp", int); HArg = HDst | imm(int)}
@shape{HInstr = movq(HArg, HDst) | addq(HArg, HDst) | subq(HArg, HDst) | xorq(HArg, HDst) | negq(HDst) | cmpq(HArg, HArg)
              | setcc(eq() | lt()) | movzbq(HDst) | leaq(str, HDst) | callq(str) | icallq(HArg) | tailJmp(HArg)
              | jmp(str) | jcc(eq() | lt(), str)}
@shape{Mem = deref("rbp", int); Small = imm(int{-2147483648..2147483647}); Near = reg(str) | Small}
@shape{Common = movq(HArg, reg(str)) | movq(Near, Mem) | addq(Near | Mem, reg(str)) | addq(Near, Mem)
              | subq(Near | Mem, reg(str)) | subq(Near, Mem) | xorq(Near | Mem, reg(str)) | xorq(Near, Mem)
              | cmpq(Near | Mem, reg(str)) | cmpq(Near, Mem) | negq(HDst) | setcc(eq() | lt()) | movzbq(reg(str))
              | leaq(str, reg(str)) | callq(str) | icallq(HDst) | jmp(str) | jcc(eq() | lt(), str)}
@shape{PInstr = Common | tailJmp(reg("rax"))}
@shape{XInstr = Common | subq(imm(int), reg("rsp")) | addq(imm(int), reg("rsp")) | pushq(reg(str)) | popq(reg(str))
              | ijmp(reg("rax")) | retq()}
@shape{VDef = xdef(str, int, map[str, list[VInstr]]); HDef = xdef(str, int, map[str, list[HInstr]])}
@shape{PDef = xdef(str, int, map[str, list[PInstr]]); XProg = assembly(map[str, list[XInstr]])}
list[str] argRegs = ["rdi", "rsi", "rdx", "rcx", "r8", "r9"];

bool leaves(Instr i) = i is jmp || i is tailJmp || i is ijmp || i is retq;

// ---- select instructions

@requires{Atom _ := a}
@ensures{VArg _ := result} // expect: verified
@ensures{result is imm} // expect: refuted
@safe // expect: verified
Exp selectAtom(Exp a) {
  switch (a) {
    case number(n): return imm(n);
    case truth(b): return imm(b ? 1 : 0);
    case var(_): return a;
  }
  throw "not an atom";
}

@requires{list[Atom] _ := args}
@ensures{size(result) == size(args)} // expect: verified
@ensures{/movq(_, reg("rax")) !:= result} // expect: verified
@safe{size(args) <= 6} // expect: verified
@safe{size(args) <= 7} // expect: refuted
list[Instr] passArgs(list[Exp] args) = [movq(selectAtom(args[i]), reg(argRegs[i])) | i <- [0 .. size(args)]];

@requires{Simple _ := e && VDst _ := dst}
@ensures{VCode _ := result} // expect: verified
@ensures{size(result) <= 8} // expect: verified
@ensures{last(result).dst == dst} // expect: verified
@ensures{e is app ==> /icallq(_) := result} // expect: verified
@ensures{size(result) <= 3} // expect: refuted
@safe // expect: verified
list[Instr] selectAssign(Exp e, Exp dst) {
  switch (e) {
    case funRef(f, _): return [leaq(f, dst)];
    case prim(read(), []): return [callq("read_int"), movq(reg("rax"), dst)];
    case prim(neg(), [a]): return [movq(selectAtom(a), dst), negq(dst)];
    case prim(not(), [a]): return [movq(selectAtom(a), dst), xorq(imm(1), dst)];
    case prim(plus(), [a, b]): return a == dst ? [addq(selectAtom(b), dst)] : [movq(selectAtom(a), dst), addq(selectAtom(b), dst)];
    case prim(minus(), [a, b]): return [movq(selectAtom(a), dst), subq(selectAtom(b), dst)];
    case prim(cc, [a, b]): return [cmpq(selectAtom(b), selectAtom(a)), setcc(cc), movzbq(dst)];
    case app(f, args): return passArgs(args) + [icallq(selectAtom(f)), movq(reg("rax"), dst)];
    default: return [movq(selectAtom(e), dst)];
  }
}

@requires{Tail _ := t}
@ensures{VCode _ := result} // expect: verified
@ensures{leaves(last(result))} // expect: verified
@ensures{[*_, jmp(_), _, *_] !:= result} // expect: verified
@ensures{[*_, !cmpq(_, _), jcc(_, _), *_] !:= result} // expect: verified
@ensures{[*_, jmp(_)] := result} // expect: refuted
@safe // expect: verified
list[Instr] selectTail(Exp t, str exit) {
  switch (t) {
    case ret(e): return selectAssign(e, reg("rax")) + jmp(exit);
    case assign(x, e, k): return selectAssign(e, var(x)) + selectTail(k, exit);
    case goto(l): return [jmp(l)];
    case branch(prim(cc, [a, b]), y, n): return [cmpq(selectAtom(b), selectAtom(a)), jcc(cc, y), jmp(n)];
    case tailCall(f, args): return passArgs(args) + tailJmp(selectAtom(f));
  }
  throw "not a tail";
}

@requires{CDef _ := d}
@ensures{VDef _ := result} // expect: verified
@ensures{domain(result.code) == domain(d.blocks)} // expect: verified
@ensures{all(l <- result.code, result.code[l] != [])} // expect: verified
@safe{"<d.name>.start" in d.blocks} // expect: verified
@safe // expect: refuted
Def selectDef(Def d) {
  map[str, list[Instr]] code = (l: selectTail(d.blocks[l], "<d.name>.end") | l <- d.blocks);
  str entry = "<d.name>.start";
  code[entry] = [movq(reg(argRegs[i]), var(d.params[i])) | i <- index(d.params)] + code[entry]; // expect: missing-key
  return xdef(d.name, 0, code);
}

// ---- assign homes

@ensures{result >= n} // expect: verified
@ensures{result % 16 == 0} // expect: verified
@ensures{result > n} // expect: refuted
int align(int n) = n % 16 == 0 ? n : n + (16 - n mod 16);

@requires{VDef _ := d}
@ensures{HDef _ := result} // expect: verified
@ensures{/var(_) !:= result} // expect: verified
@ensures{all(/deref(_, k) := result, k <= -8)} // expect: verified
@ensures{all(/deref(_, k) := result, -k <= result.frame)} // expect: unproved
@ensures{result.frame >= 0} // expect: verified
@ensures{result.frame % 16 == 0} // expect: verified
@ensures{/movq(deref(_, _), deref(_, _)) !:= result} // expect: refuted
@safe // expect: verified
Def assignHomes(Def d) {
  map[str, int] home = ();
  for (/var(x) := d.code, x notin home) home[x] = -8 * (size(home) + 1);
  code = visit (d.code) {
    case var(x) => deref("rbp", home[x])
  }
  return xdef(d.name, align(8 * size(home)), code);
}

// ---- patch instructions

bool big(Exp a) = imm(n) := a && (n < -2147483648 || n > 2147483647);

@requires{HInstr _ := i}
@ensures{list[PInstr] _ := result} // expect: verified
@ensures{/movq(deref(_, _), deref(_, _)) !:= result && /addq(deref(_, _), deref(_, _)) !:= result} // expect: verified
@ensures{/cmpq(_, imm(_)) !:= result} // expect: verified
@ensures{size(result) <= 3} // expect: verified
@ensures{result != []} // expect: refuted
@safe // expect: verified
list[Instr] patchInstr(Instr i) {
  Exp rax = reg("rax");
  Exp r11 = reg("r11");
  switch (i) {
    case movq(a, a): return [];
    case movq(_, reg(_)): return [i];
    case cmpq(a, imm(n)): return [movq(imm(n), rax), *patchInstr(cmpq(a, rax))];
    case movzbq(d: deref(_, _)): return [movzbq(rax), movq(rax, d)];
    case leaq(f, d: deref(_, _)): return [leaq(f, rax), movq(rax, d)];
    case icallq(imm(n)): return [movq(imm(n), rax), icallq(rax)];
    case tailJmp(f): return f == rax ? [i] : [movq(f, rax), tailJmp(rax)];
  }
  if (i has src && i has dst && (big(i.src) || (i.src is deref && i.dst is deref))) return [movq(i.src, r11), i[src = r11]];
  return [i];
}

@requires{HDef _ := d}
@ensures{PDef _ := result} // expect: verified
@ensures{result.frame == d.frame} // expect: verified
@ensures{all(l <- result.code, result.code[l] != [])} // expect: refuted
@safe // expect: verified
Def patch(Def d) = d[code = (l: [*patchInstr(i) | i <- d.code[l]] | l <- d.code)];

// ---- prelude and conclusion

@requires{PDef _ := d}
@ensures{map[str, list[XInstr]] _ := result} // expect: verified
@ensures{/tailJmp(_) !:= result} // expect: verified
@ensures{d.name in result} // expect: verified
@ensures{/retq() := result} // expect: verified
@ensures{result[d.name][0] == pushq(reg("rbp"))} // expect: verified
@ensures{/ijmp(_) !:= result} // expect: refuted
@safe // expect: verified
map[str, list[Instr]] frameUp(Def d) {
  list[Instr] undo = [addq(imm(d.frame), reg("rsp")), popq(reg("rbp"))];
  map[str, list[Instr]] out = ();
  for (l <- d.code) {
    out[l] = for (i <- d.code[l]) {
      if (tailJmp(f) := i) {
        append undo[0];
        append undo[1];
        append ijmp(f);
      } else append i;
    }
  }
  out["<d.name>.end"] = undo + retq();
  out[d.name] = [pushq(reg("rbp")), movq(reg("rsp"), reg("rbp")), subq(imm(d.frame), reg("rsp")), jmp("<d.name>.start")];
  return out;
}

// ---- the back end

@requires{CProg _ := p}
@ensures{XProg _ := result} // expect: verified
@ensures{/var(_) !:= result && /tailJmp(_) !:= result} // expect: verified
@ensures{/movq(deref(_, _), deref(_, _)) !:= result} // expect: verified
@ensures{all(l <- result.text, result.text[l] != [] && leaves(last(result.text[l])))} // expect: verified
@ensures{/read() !:= p ==> /callq(_) !:= result} // expect: verified
@ensures{all(d <- p.defs, d.name in result.text)} // expect: verified
@ensures{/deref(_, _) !:= result} // expect: refuted
@ensures{all(/jmp(l) := result, l in result.text)} // expect: refuted
@safe{all(d <- p.defs, "<d.name>.start" in d.blocks)} // expect: unproved
@safe // expect: refuted
Prog backEnd(Prog p) = assembly((() | it + frameUp(patch(assignHomes(selectDef(d)))) | d <- p.defs));

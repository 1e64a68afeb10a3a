module Ordered

import List;
import Node;

data Instr = work() | check() | leave();

@shape{Block = [(work() | check())*, leave()]; Sorted = [work()*, check()*]}
@ensures{Block _ := result} // expect: verified
@ensures{[(Instr without leave)*, leave()] _ := result} // expect: verified
@ensures{[work()+, leave()] _ := result} // expect: refuted
list[Instr] close(list[Instr] body) = [i | i <- body, i != leave()] + leave();

@ensures{Sorted _ := result} // expect: verified
list[Instr] partition(list[Instr] body) = [i | i <- body, i is work] + [i | i <- body, i is check];

@requires{Sorted _ := sorted && i != leave()}
@ensures{Sorted _ := result} // expect: verified
list[Instr] insertInto(Instr i, list[Instr] sorted) = i is work ? [i, *sorted] : sorted + i;

@requires{/leave() !:= body}
@ensures{Sorted _ := result} // expect: verified
@ensures{size(result) == size(body)} // expect: verified
list[Instr] sortAll(list[Instr] body) = ([] | insertInto(i, it) | i <- body);

@requires{Block _ := block}
@ensures{Block _ := result} // expect: verified
@safe // expect: verified
list[Instr] withoutChecks(list[Instr] block) = [i | i <- block, !(i is check)];

data Term(loc src = |unknown:///|) = atom() | twice(Term t) | sugar(Term t);

@ensures{/sugar(_) !:= result} // expect: verified
Term bare(Term t) = unsetRec(visit (t) { case sugar(x) => twice(x) });

// What would be true of data, and is false of parse trees under Rascal. Each test shows it.
module Insides

import Node;
import ParseTree;
import Set;

layout Blank = ([\ ] | ("#" Word "#"))* !>> [\ #];
lexical Word = [a-z]+ !>> [a-z];
lexical Path = "$" Word first "." Word second;
syntax Item = none: "0" | pair: "(" Item fst "," Item snd ")" | path: Path | many: "[" Item* items "]" | go: 'go';

@ensures{result == 1} // expect: unproved
int distinct() = size({(Item) `(0,0)`, (Item) `(0, 0)`});
test bool layoutCountsInASet() = distinct() == 2 && (Item) `(0,0)` == (Item) `(0, 0)`; // expect: passed

@ensures{result == 0} // expect: unproved
int words() { int n = 0; visit ((Item) `(0, #note# 0)`) { case Word _: n += 1; } return n; }
test bool aVisitEntersLayout() = words() == 1; // expect: passed

@ensures{/(Word) `a` !:= result} // expect: unproved
Item renamed(Item item) = visit (item) { case (Word) `a` => (Word) `b` };
test bool fragmentsPassOverLexicals() = "<renamed((Item) `$a.a`)>" == "$a.a"; // expect: passed

@ensures{!result} // expect: unproved
bool hasNumber() = /int _ := (Item) `0`;
test bool charactersAreNumbers() = hasNumber(); // expect: passed

@ensures{result == "none"} // expect: unproved
str name() = getName((Item) `0`);
test bool everyTreeIsAnAppl() = name() == "appl" && appl(prod(label("none", _), _, _), [_]) := (Item) `0`; // expect: passed

@ensures{result != ""} // expect: unproved
str inner((Item) `[<Item* items>]`) = "<items>";
default str inner(Item _) = "other";
test bool aTreeMayHaveNoText() = inner((Item) `[]`) == ""; // expect: passed

@ensures{result} // expect: unproved
bool isGo(Item item) = !(item is go) || item == (Item) `go`;
test bool caseCountsForEquality() = !isGo([Item] "GO"); // expect: passed

test bool treesKnowTheirPlace() = parse(#Item, "(0, [0])").snd@\loc.offset == 4; // expect: passed

test bool separatorsFollowTheirElements() = // expect: passed
  (Item) `[0 <Item* rest>]` := [Item] "[0  [] #a# 0]" && "<rest>" == "[] #a# 0" && "<(Item) `[<Item* rest> 0]`>" == "[[] #a# 0 0]";

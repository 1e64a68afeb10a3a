module StandardProofs

import DateTime;
import lang::json::IO;
import util::Benchmark;
import util::FileSystem;
import util::UUID;

extend lang::std::Id;

syntax Exp = Id | Exp "+" Exp;

int calls = 0;

Tree counted(Tree tree) {
  calls += 1;
  return tree;
}

@safe Exp openParse(str text) = parse(#Exp, text);
@ensures{result == 0} int openFilters() { calls = 0; parse(#Exp, "a", filters = {counted}); return calls; }
@ensures{result == 0} int openNonterminalIsTree(Exp e) = Tree _ := e ? 1 : 0;
@ensures{result == 0} int openNonterminalIsNode(Exp e) = node _ := e ? 1 : 0;
@ensures{result == 0} int openTreeHasFields(Tree t) = t has name ? 1 : 0;
@ensures{result == 0} int openTreeHasLabels(Tree t) = t is add ? 1 : 0;

@safe bool provedKindOfType(Symbol s) = isIntType(s);
@ensures{result is choice} Production provedChoice(set[Production] rules) = choice(sort("S"), rules);
@safe int openCast(value x) = typeCast(#int, x);

@ensures{result} bool openClock() = now() == now();
@ensures{result} bool openIdentifiers() = uuidi() == uuidi();
@ensures{result == 0} int openBlock() { calls = 0; realTimeOf(() { calls = 1; }); return calls; }
@safe datetime openDate(int day) = createDate(2020, 1, day);
@safe value openJson(str text) = parseJSON(#value, text);
@safe set[loc] openFiles(loc root) = files(root);
@safe set[loc] provedFiles(loc root) { try return files(root); catch: return {}; }

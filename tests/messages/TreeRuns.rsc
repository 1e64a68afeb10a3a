// $ rascal-light test --dialect rascal TreeRuns.rsc
module TreeRuns

import Node;
import ParseTree;
import util::Maybe;

lexical Word = [a-z]+ !>> [a-z];
syntax Pair = pair: Word left "," Word right;
syntax Bare = Word "," Word;
syntax Loud = loud: 'loud';
syntax Chars = chars: [a-z] [a-z];

data Ast = chars(str a, str b);
data Tree(int weight = 0);

value opaque(value v) = v;
Pair sample() = [Pair] "a,b";

test bool enumerated() = _ <- opaque(sample());
test bool sliced() = opaque(sample())[0..1] == [];
test bool rebuilt() = visit (sample()) { case lit(",") => lit(";") } is pair;
test bool character() = char(97) is char;
test bool asNode() = getChildren(sample()) == [];
test bool ordered() = opaque(sample()) < opaque([Pair] "a,c");
test bool noTree() = implode(#Ast, opaque(1)) is pair;
test bool ofClass() = implode(#Ast, ([Chars] "ab").args[0]) is chars;
test bool tupleLength() = implode(#tuple[str], [Bare] "a,b") == <"a">;
test bool withParameters() = implode(#Maybe[str], sample()) is just;
test bool keywordField() = opaque(sample())[weight = 1] is pair;
test bool caseless() = ([Loud] "loud").args[0].prod is prod;
test bool insideToken() = visit ([Word] "a") { case char(97) => opaque(([Word] "b").args[0].args[0]) } is word;

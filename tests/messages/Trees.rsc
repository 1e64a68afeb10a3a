// $ rascal-light check --dialect rascal --strict Trees.rsc
module Trees

import ParseTree;

layout Spaces = [\ ]*;
lexical Word = [a-z]+ !>> [a-z];
lexical Digit = digit: [0-9];
syntax Words = words: "(" Word* items ")";
syntax Maybe = maybe: "!" Word? held;
syntax Pair = "[" Word "," Word "]";
syntax Named = named: "#" Word word;
syntax Sign = "=" "a" | "=" "b" | "=" "c" | "=" "d" | "=" "e" | "=" "f" | "=" "g" | "=" "h" | "=" "i" | "=" "j";

data One = words(int items) | maybe(int held) | digit(int n);
data Truth = named(bool word);
data Nested = named(list[int] word);

One notAList(Words w) = implode(#One, w);
One notAnOption(Maybe m) = implode(#One, m);
One noLabel(Pair p) = implode(#One, p);
One notAString(Digit d) = implode(#One, d);
Truth notATruth(Named n) = implode(#Truth, n);
Nested notAToken(Named n) = implode(#Nested, n);

Pair endsEarly() = (Pair) `[a,`;
Sign manyExpected() = (Sign) `=z`;
bool noPlace(Words w) = (Words) `(<{Word ";"}* ws>)` := w;

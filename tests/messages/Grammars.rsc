// $ rascal-light check --dialect rascal Grammars.rsc
module Grammars

import ParseTree;

layout Spaces = [\ ]* !>> [\ ];
syntax Product = two: "2" | times: Product "*" Product;
syntax Answer = yes: "yes" | no: "no";
syntax Dangling = Absent;

data Reply = yes();

Answer noSentence() = (Answer) `maybe`;
Product twoTrees() = (Product) `2 * 2 * 2`;
Reply noConstructor(Answer a) = implode(#Reply, a);
int forgotten((Answer) `yes`) = 1;

// $ rascal-light check --dialect rascal SharedName.rsc
module SharedName

import ParseTree;

data Tree = leaf();

@ensures{leaf() := result}
Tree doubted(Tree t) = t is leaf ? t : leaf();

@synopsis{Trees drawn in text.}
module vis::Text

import ParseTree;

@synopsis{A drawing of a parse tree.}
@foreign
java str prettyTree(Tree tree, bool src = false, bool characters = true, bool \layout = false, bool literals = \layout);

@synopsis{A drawing of a node.}
java str prettyNode(node tree, bool keywords = true);

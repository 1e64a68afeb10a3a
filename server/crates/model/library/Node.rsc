@synopsis{Functions on constructors and untyped nodes.}
module Node

import Exception;

@synopsis{The name of the constructor or node.}
java str getName(node x);

@synopsis{The number of positional fields.}
java int arity(node x);

@synopsis{The positional fields.}
java list[value] getChildren(node x);

@synopsis{The keyword fields that are present.}
java map[str, value] getKeywordParameters(node x);

@synopsis{The node with just these keyword fields.}
java &T <: node setKeywordParameters(&T <: node x, map[str, value] fields);

@synopsis{The node with these keyword fields, besides its others.}
&T <: node mergeKeywordParameters(&T <: node x, map[str, value] fields)
  = setKeywordParameters(x, getKeywordParameters(x) + fields);

@synopsis{An untyped node.}
java node makeNode(str name, value children..., map[str, value] keywordParameters = ());

@synopsis{The node without keyword fields.}
java &T <: node unset(&T <: node x);

@synopsis{The node without the keyword fields of this name, or these names.}
java &T <: node unset(&T <: node x, str name);
java &T <: node unset(&T <: node x, set[str] names);

@synopsis{The value without keyword fields, at any depth.}
java &T unsetRec(&T x);

@synopsis{The value without the keyword fields of this name, or these names, at any depth.}
&T unsetRec(&T x, str name) = visit (x) { case node n => unset(n, name) };
&T unsetRec(&T x, set[str] names) = visit (x) { case node n => unset(n, names) };

@synopsis{The older name of `getKeywordParameters`.}
map[str, value] getAnnotations(node x) = getKeywordParameters(x);

@synopsis{The older name of `setKeywordParameters`.}
&T <: node setAnnotations(&T <: node x, map[str, value] annotations) = setKeywordParameters(x, annotations);

@synopsis{The older name of `unset`.}
&T <: node delAnnotation(&T <: node x, str name) = unset(x, name);

@synopsis{The older name of `unset`.}
&T <: node delAnnotations(&T <: node x) = unset(x);

@synopsis{The older name of `unsetRec`.}
&T delAnnotationsRec(&T x) = unsetRec(x);

@synopsis{The node as text.}
java str toString(node x);

@synopsis{The node as text, for reading.}
java str itoString(node x);

@synopsis{A random node.}
@effect{world}
java node arbNode();

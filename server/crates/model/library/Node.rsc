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
java &T <: node setKeywordParameters(&T <: node x, map[str, value] fields) throws IllegalArgument;

@synopsis{An untyped node.}
java node makeNode(str name, value children..., map[str, value] keywordParameters = ());

@synopsis{The node without keyword fields.}
java &T <: node unset(&T <: node x);

@synopsis{The node without the keyword fields of this name, or these names.}
java &T <: node unset(&T <: node x, str name);
java &T <: node unset(&T <: node x, set[str] names);

@synopsis{The value without keyword fields, at any depth.}
@opaqueResult
java &T unsetRec(&T x);

@synopsis{The value without the keyword fields of this name, or these names, at any depth.}
&T unsetRec(&T x, str name) = visit (x) { case node n => unset(n, name) };
&T unsetRec(&T x, set[str] names) = visit (x) { case node n => unset(n, names) };

@synopsis{The annotations.}
java map[str, value] getAnnotations(node x);

@synopsis{The node with just these annotations.}
&T <: node setAnnotations(&T <: node x, map[str, value] annotations) = withAnnotations(x, annotations);

@synopsis{The node without this annotation.}
&T <: node delAnnotation(&T <: node x, str name) = withAnnotations(x, getAnnotations(x) - (name: 0));

@synopsis{The node without annotations.}
&T <: node delAnnotations(&T <: node x) = withAnnotations(x, ());

@synopsis{The value without annotations, at any depth.}
&T delAnnotationsRec(&T x) = visit (x) { case node n => withAnnotations(n, ()) };

// Neither equality nor a shape sees annotations, so this counts as giving its argument back.
private java &T withAnnotations(&T x, map[str, value] annotations);

@synopsis{The node as text.}
java str toString(node x);

@synopsis{The node as text, for reading.}
java str itoString(node x);

@synopsis{A random node.}
@effect{world}
java node arbNode();

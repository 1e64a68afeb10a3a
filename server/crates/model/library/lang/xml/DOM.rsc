@synopsis{XML documents as values.}
module lang::xml::DOM

import Exception;

@synopsis{A document, or a part of one. The attributes of an element are among its children.}
data Node(map[str key, str val] attrs = ())
  = document(Node root)
  | element(Namespace namespace, str name, list[Node] children)
  | attribute(Namespace namespace, str name, str text)
  | charData(str text)
  | cdata(str text)
  | charRef(int code)
  | entityRef(str name)
  | comment(str text)
  | pi(str target, str text)
  ;

@synopsis{The namespace of a name.}
data Namespace = none() | namespace(str prefix, str uri);

@synopsis{An element in no namespace.}
Node element(str name, list[Node] children) = element(none(), name, children);

@synopsis{An attribute in no namespace.}
Node attribute(str name, str text) = attribute(none(), name, text);

@synopsis{Reads a document.}
@effect{world}
java Node parseXMLDOM(str text) throws IO, Java;

@synopsis{Reads a document, without the white space around its texts.}
@effect{world}
java Node parseXMLDOMTrim(str text) throws IO, Java;

@synopsis{The document as text, with its white space as it is.}
java str xmlRaw(Node document) throws IllegalArgument, IO, Java;

@synopsis{The document as text, with little white space.}
java str xmlCompact(Node document) throws IllegalArgument, IO, Java;

@synopsis{The document as indented text.}
java str xmlPretty(Node document) throws IllegalArgument, IO, Java;

@synopsis{An element for each node in the value.}
java Node toXML(value x);

@synopsis{A node for each element, and a string for each text.}
@foreign
java value implode(Node part);

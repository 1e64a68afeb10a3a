@synopsis{Types as values.}
module Type

import Exception;

@synopsis{A type, or a part of a grammar.}
data Symbol
  = \bool()
  | \int()
  | \rat()
  | \real()
  | \num()
  | \str()
  | \loc()
  | \datetime()
  | \node()
  | \value()
  | \void()
  | \list(Symbol symbol)
  | \set(Symbol symbol)
  | \bag(Symbol symbol)
  | \map(Symbol from, Symbol to)
  | \tuple(list[Symbol] symbols)
  | \rel(list[Symbol] symbols)
  | \lrel(list[Symbol] symbols)
  | \adt(str name, list[Symbol] parameters)
  | \cons(Symbol \adt, str name, list[Symbol] parameters)
  | \alias(str name, list[Symbol] parameters, Symbol aliased)
  | \func(Symbol ret, list[Symbol] parameters, list[Symbol] kwTypes)
  | \var-func(Symbol ret, list[Symbol] parameters, Symbol varArg)
  | \overloaded(set[Symbol] alternatives)
  | \reified(Symbol symbol)
  | \parameter(str name, Symbol bound)
  | \label(str name, Symbol symbol)
  ;

@synopsis{The definition of a constructor, or of a whole type.}
data Production
  = \cons(Symbol def, list[Symbol] symbols, list[Symbol] kwTypes, set[Attr] attributes)
  | \choice(Symbol def, set[Production] alternatives)
  | \composition(Production lhs, Production rhs)
  ;

@synopsis{What a definition is marked with.}
data Attr = \tag(value \tag);

@synopsis{What `typeCast` throws.}
data Exception = typeCastException(Symbol from, type[value] to);

@synopsis{The type of a function whose last parameter takes any number of arguments.}
Symbol \var-func(Symbol result, list[Symbol] parameters, Symbol each) = \func(result, [*parameters, \list(each)], []);

@synopsis{A choice among choices is one choice.}
Production choice(Symbol def, {choice(_, inner), *others}) = choice(def, inner + others);

@synopsis{The type that the value has at run time.}
java Symbol typeOf(value x);

@synopsis{Whether the values are the same. Unlike `==`, it tells `1` from `1.0`.}
bool eq(value x, value y) = [x] == [y];

@synopsis{The value, which must have this type.}
@foreign
java &T typeCast(type[&T] wanted, value x);

@synopsis{Applies the type's constructor of this name.}
@foreign
java &T make(type[&T] wanted, str name, list[value] fields);
@foreign
java &T make(type[&T] wanted, str name, list[value] fields, map[str, value] keywordFields);

@synopsis{Whether each value of the first type has the second.}
java bool subtype(Symbol lower, Symbol upper) throws Java;
java bool subtype(type[value] lower, type[value] upper) throws Java;
java bool subtype(list[Symbol] lower, list[Symbol] upper) throws Java;

@synopsis{Whether some value has both types.}
java bool intersects(Symbol a, Symbol b) throws Java;
java bool intersects(type[value] a, type[value] b) throws Java;

@synopsis{Whether one is a subtype of the other.}
bool comparable(Symbol a, Symbol b) = subtype(a, b) || subtype(b, a);

@synopsis{Whether each is a subtype of the other.}
bool equivalent(Symbol a, Symbol b) = subtype(a, b) && subtype(b, a);

@synopsis{The least type above both.}
java Symbol lub(Symbol a, Symbol b) throws Java;
java type[value] lub(type[value] a, type[value] b) throws Java;
java list[Symbol] lub(list[Symbol] a, list[Symbol] b) throws Java;

@synopsis{The greatest type below both.}
java Symbol glb(Symbol a, Symbol b) throws Java;
java type[value] glb(type[value] a, type[value] b) throws Java;
java list[Symbol] glb(list[Symbol] a, list[Symbol] b) throws Java;

// The symbol, and each that it stands for through labels, aliases and the bounds of parameters.
private list[Symbol] meanings(Symbol s) {
  switch (s) {
    case \label(_, inner): return [s, *meanings(inner)];
    case \alias(_, _, inner): return [s, *meanings(inner)];
    case \parameter(_, inner): return [s, *meanings(inner)];
  }
  return [s];
}

@synopsis{Whether it stands for `bool`.}
bool isBoolType(Symbol s) = \bool() in meanings(s);

@synopsis{Whether it stands for `int`.}
bool isIntType(Symbol s) = \int() in meanings(s);

@synopsis{Whether it stands for `rat`.}
bool isRatType(Symbol s) = \rat() in meanings(s);

@synopsis{Whether it stands for `real`.}
bool isRealType(Symbol s) = \real() in meanings(s);

@synopsis{Whether it stands for `num`.}
bool isNumType(Symbol s) = \num() in meanings(s);

@synopsis{Whether it stands for `str`.}
bool isStrType(Symbol s) = \str() in meanings(s);

@synopsis{Whether it stands for `loc`.}
bool isLocType(Symbol s) = \loc() in meanings(s);

@synopsis{Whether it stands for `datetime`.}
bool isDateTimeType(Symbol s) = \datetime() in meanings(s);

@synopsis{Whether it stands for `value`.}
bool isValueType(Symbol s) = \value() in meanings(s);

@synopsis{Whether it stands for `void`.}
bool isVoidType(Symbol s) = \void() in meanings(s);

@synopsis{Whether it stands for `node` or a data type.}
bool isNodeType(Symbol s) = any(m <- meanings(s), m is \node || m is \adt);

@synopsis{Whether it stands for a data type, or the type of a reified type.}
bool isADTType(Symbol s) = any(m <- meanings(s), m is \adt || m is \reified);

@synopsis{Whether it stands for a type of lists.}
bool isListType(Symbol s) = any(m <- meanings(s), m is \list || m is \lrel);

@synopsis{Whether it stands for a type of sets.}
bool isSetType(Symbol s) = any(m <- meanings(s), m is \set || m is \rel);

@synopsis{Whether it stands for a type of lists of tuples.}
bool isListRelType(Symbol s) = any(m <- meanings(s), m is \lrel || (\list(row) := m && isTupleType(row)));

@synopsis{Whether it stands for a type of sets of tuples.}
bool isRelType(Symbol s) = any(m <- meanings(s), m is \rel || (\set(row) := m && isTupleType(row)));

@synopsis{Whether it stands for a type of bags.}
bool isBagType(Symbol s) = any(m <- meanings(s), m is \bag);

@synopsis{Whether it stands for a type of maps.}
bool isMapType(Symbol s) = any(m <- meanings(s), m is \map);

@synopsis{Whether it stands for a type of tuples.}
bool isTupleType(Symbol s) = any(m <- meanings(s), m is \tuple);

@synopsis{Whether it stands for the type of a constructor.}
bool isConstructorType(Symbol s) = any(m <- meanings(s), m is \cons);

@synopsis{Whether it stands for a type of functions.}
bool isFunctionType(Symbol s) = any(m <- meanings(s), m is \func);

@synopsis{Whether it stands for the type of a reified type.}
bool isReifiedType(Symbol s) = any(m <- meanings(s), m is \reified);

@synopsis{Whether it stands for an alias.}
bool isAliasType(Symbol s) = any(m <- meanings(s), m is \alias);

@synopsis{Whether it stands for a type parameter.}
bool isTypeVar(Symbol s) = any(m <- meanings(s), m is \parameter);

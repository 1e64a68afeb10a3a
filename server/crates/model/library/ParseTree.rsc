@synopsis{Parse trees, the grammars that they follow, and parsers.}
module ParseTree

extend List;
extend Message;
extend Type;

import Exception;

@synopsis{A parse tree. Each nonterminal is a subtype of it.}
data Tree(loc src = |unknown:///|, loc parseError = |unknown:///|)
  = appl(Production prod, list[Tree] args)
  | amb(set[Tree] alternatives)
  | cycle(Symbol symbol, int cycleLength)
  | char(int character)
  ;

@synopsis{The text that the tree was parsed from.}
anno loc Tree@\loc;

@synopsis{A rule of a grammar, or a group of rules.}
data Production
  = prod(Symbol def, list[Symbol] symbols, set[Attr] attributes)
  | regular(Symbol def)
  | \priority(Symbol def, list[Production] choices)
  | \associativity(Symbol def, Associativity \assoc, set[Production] alternatives)
  | \reference(Symbol def, str cons)
  | \error(Symbol def, Production prod, int dot)
  | \skipped(Symbol def)
  ;

@synopsis{What a rule is marked with.}
data Attr = \assoc(Associativity \assoc) | \bracket();

@synopsis{To which side an operator groups.}
data Associativity = \left() | \right() | \assoc() | \non-assoc();

@synopsis{The characters from `begin` to `end`, both included.}
data CharRange = range(int begin, int end);

@synopsis{A set of characters.}
alias CharClass = list[CharRange];

@synopsis{What a rule is made of.}
data Symbol
  = \start(Symbol symbol)
  | \sort(str name)
  | \lex(str name)
  | \layouts(str name)
  | \keywords(str name)
  | \parameterized-sort(str name, list[Symbol] parameters)
  | \parameterized-lex(str name, list[Symbol] parameters)
  | \lit(str string)
  | \cilit(str string)
  | \char-class(list[CharRange] ranges)
  | \empty()
  | \opt(Symbol symbol)
  | \iter(Symbol symbol)
  | \iter-star(Symbol symbol)
  | \iter-seps(Symbol symbol, list[Symbol] separators)
  | \iter-star-seps(Symbol symbol, list[Symbol] separators)
  | \alt(set[Symbol] alternatives)
  | \seq(list[Symbol] symbols)
  | \conditional(Symbol symbol, set[Condition] conditions)
  ;

@synopsis{A restriction on where a symbol matches.}
data Condition
  = \follow(Symbol symbol)
  | \not-follow(Symbol symbol)
  | \precede(Symbol symbol)
  | \not-precede(Symbol symbol)
  | \delete(Symbol symbol)
  | \at-column(int column)
  | \begin-of-line()
  | \end-of-line()
  | \except(str label)
  ;

@synopsis{A failure in a part of a tree that the parser recovered from an error.}
data RuntimeException = ParseErrorRecovery(RuntimeException trigger, loc src);

@synopsis{What `treeAt` finds.}
data TreeSearchResult[&T <: Tree] = treeFound(&T tree) | treeNotFound();

@synopsis{An order of orders is one order.}
Production priority(Symbol def, [*higher, priority(_, inner), *lower]) = priority(def, [*higher, *inner, *lower]);

@synopsis{A group of rules, with the groups within it dissolved.}
java Production associativity(Symbol def, Associativity side, set[Production] alternatives);

@synopsis{Parses a text or a file.}
@foreign
java &T <: Tree parse(
  type[&T <: Tree] nonterminal, str text, bool allowAmbiguity = false, int maxAmbDepth = 2,
  bool allowRecovery = false, int maxRecoveryAttempts = 30, int maxRecoveryTokens = 3, bool hasSideEffects = false,
  set[Tree(Tree)] filters = {}
);
@foreign
java &T <: Tree parse(
  type[&T <: Tree] nonterminal, loc file, bool allowAmbiguity = false, int maxAmbDepth = 2,
  bool allowRecovery = false, int maxRecoveryAttempts = 30, int maxRecoveryTokens = 3, bool hasSideEffects = false,
  set[Tree(Tree)] filters = {}
);
@foreign
java &T <: Tree parse(
  type[&T <: Tree] nonterminal, str text, loc origin,
  bool allowAmbiguity = false, int maxAmbDepth = 2, bool allowRecovery = false, int maxRecoveryAttempts = 30,
  int maxRecoveryTokens = 3, bool hasSideEffects = false, set[Tree(Tree)] filters = {}
);

@synopsis{A function that parses a text or a file as this nonterminal.}
@foreign
java &T(value input, loc origin) parser(
  type[&T] nonterminal, bool allowAmbiguity = false, int maxAmbDepth = 2,
  bool allowRecovery = false, int maxRecoveryAttempts = 30, int maxRecoveryTokens = 3, bool hasSideEffects = false,
  set[Tree(Tree)] filters = {}
);

@synopsis{A function that parses a text or a file as any nonterminal of this grammar.}
@foreign
java &U(type[&U] nonterminal, value input, loc origin) parsers(
  type[&T] grammar,
  bool allowAmbiguity = false, int maxAmbDepth = 2, bool allowRecovery = false, int maxRecoveryAttempts = 30,
  int maxRecoveryTokens = 3, bool hasSideEffects = false, set[Tree(Tree)] filters = {}
);

@synopsis{Writes the parsers of a grammar to a file.}
@effect{world}
java void storeParsers(type[Tree] grammar, loc file) throws IO, Java, JavaCompilation, PathNotFound;

@synopsis{As `parser`, from a file that `storeParsers` wrote.}
@foreign
java &T(value input, loc origin) loadParser(
  type[&T] nonterminal, loc file,
  bool allowAmbiguity = false, int maxAmbDepth = 2, bool allowRecovery = false, int maxRecoveryAttempts = 30,
  int maxRecoveryTokens = 3, bool hasSideEffects = false, set[Tree(Tree)] filters = {}
);

@synopsis{As `parsers`, from a file that `storeParsers` wrote.}
@foreign
java &U(type[&U] nonterminal, value input, loc origin) loadParsers(
  loc file,
  bool allowAmbiguity = false, int maxAmbDepth = 2, bool allowRecovery = false, int maxRecoveryAttempts = 30,
  int maxRecoveryTokens = 3, bool hasSideEffects = false, set[Tree(Tree)] filters = {}
);

@synopsis{The first ambiguous part of a text or a file.}
@foreign
java Tree firstAmbiguity(type[Tree] nonterminal, str text);
@foreign
java Tree firstAmbiguity(type[Tree] nonterminal, loc file);

@synopsis{A function that finds the first ambiguous part of its input.}
@foreign
java Tree(value input, loc origin) firstAmbiguityFinder(
  type[Tree] nonterminal, bool hasSideEffects = false,
  set[Tree(Tree)] filters = {}
);

@synopsis{As `firstAmbiguityFinder`, for any nonterminal of this grammar.}
@foreign
java Tree(type[Tree] nonterminal, value input, loc origin) firstAmbiguityFinders(
  type[Tree] grammar,
  bool hasSideEffects = false, set[Tree(Tree)] filters = {}
);

@synopsis{The text of a tree.}
str unparse(Tree tree) = "<tree>";

@synopsis{The value of a data type whose constructors have the names of the tree's rules.}
@foreign
java &T implode(type[&T] wanted, Tree tree);

@synopsis{The innermost tree of this nonterminal around a place.}
@foreign
java TreeSearchResult[&T <: Tree] treeAt(type[&T <: Tree] nonterminal, loc place, Tree tree);

@synopsis{The tree with its locations worked out anew, on the kinds of subtree that are asked for.}
@foreign
java &T <: Tree reposition(
  &T <: Tree tree, loc file = |unknown:///|, bool markStart = true, bool markSyntax = true,
  bool markLexical = true, bool markSubLexical = true, bool markRegular = true, bool markLayout = true,
  bool markSubLayout = true, bool markLit = false, bool markSubLit = false, bool markAmb = false,
  bool markCycle = false, bool markChar = false
);

@synopsis{The symbol as a grammar spells it.}
java str printSymbol(Symbol symbol, bool withLayout) throws Java;

@synopsis{Whether the symbols are the same but for labels and conditions.}
java bool sameType(Symbol a, Symbol b);

@synopsis{Whether the symbol names a nonterminal.}
java bool isNonTerminalType(Symbol symbol);

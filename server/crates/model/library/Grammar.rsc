@synopsis{Grammars as values.}
module Grammar

extend ParseTree;

@synopsis{The start symbols, and the rules of each nonterminal.}
data Grammar = \grammar(set[Symbol] starts, map[Symbol sort, Production def] rules);

@synopsis{The grammar that one module declares, and the modules that it names.}
data GrammarModule = \module(str name, set[str] imports, set[str] extends, Grammar grammar);

@synopsis{The modules of a grammar, by name.}
data GrammarDefinition = \definition(str main, map[str name, GrammarModule \mod] modules);

@synopsis{A place among the symbols of a rule.}
data Item = item(Production production, int index);

@synopsis{The grammar with these start symbols and rules.}
java Grammar grammar(set[Symbol] starts, set[Production] rules) throws NoSuchField;

@synopsis{The grammar of a nonterminal.}
java Grammar grammar(type[&T <: Tree] nonterminal);

@synopsis{The rules and start symbols of both.}
@foreign
java Grammar compose(Grammar first, Grammar second);

@synopsis{Relates each module to those that it imports.}
rel[str, str] imports(GrammarDefinition whole)
  = {<name, other> | name <- whole.modules, other <- whole.modules[name].imports};

@synopsis{Relates each module to those that it extends, directly or not.}
rel[str, str] extends(GrammarDefinition whole)
  = {<name, other> | name <- whole.modules, other <- whole.modules[name].extends}+;

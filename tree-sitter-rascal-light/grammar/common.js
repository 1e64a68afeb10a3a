const BASIC_TYPES = [
  'bag', 'bool', 'datetime', 'int', 'list', 'loc', 'lrel', 'map', 'node', 'num', 'rat', 'real', 'rel', 'set', 'str',
  'tuple', 'type', 'value', 'void',
];

const separated1 = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const commas1 = rule => separated1(',', rule);
const commas = rule => optional(commas1(rule));

/** Positional items, then keyword items. Rascal lets the comma between the two groups be left out. */
const withKeywords = (positional, keyword) =>
  seq(optional(positional), optional(seq(optional(','), commas1(keyword))));

/** Text in which white space and comments mean nothing special. */
const verbatim = regex => token.immediate(prec(1, regex));

/** In a contract, a brace may be escaped. That it is nowhere else is checked after parsing. */
const braces = (...inside) => seq(choice('{', alias('\\{', '{')), ...inside, choice('}', alias('\\}', '}')));

module.exports = { BASIC_TYPES, separated1, commas1, commas, withKeywords, verbatim, braces };

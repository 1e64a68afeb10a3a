const { separated1, commas1, verbatim } = require('./common');

const QUOTED_CHARACTERS = /([^"'<>\\]|\\(.|\n)|\n[ \t]*')*/;

module.exports = {
  syntax_definition: $ => seq(
    choice(seq(optional('start'), 'syntax'), 'lexical', 'keyword', seq(optional($.visibility), 'layout')),
    field('name', $.nonterminal),
    optional($._symbol_parameters),
    '=',
    optional($._productions),
    ';',
  ),

  // An empty production leaves no node, so any number of separators may follow one another.
  _productions: $ => choice(
    seq($._production, repeat($._next_production)),
    repeat1($._next_production),
  ),

  _next_production: $ => seq(choice('|', '>'), optional($._production)),

  _production: $ => choice($.production, $.production_group, $.production_reference, '...'),

  production: $ => choice(
    seq(repeat1($._production_modifier), optional($.production_label), repeat($._symbol)),
    seq($.production_label, repeat($._symbol)),
    repeat1($._symbol),
  ),

  _production_modifier: $ => choice($.associativity, 'bracket', $.tag),

  associativity: _ => choice('left', 'right', 'assoc', 'non-assoc'),

  // The colon is part of the token, which keeps labels such as `left:` apart from modifiers.
  production_label: _ => /([A-Za-z_][A-Za-z0-9_]*|\\[A-Za-z_][A-Za-z0-9_-]*)\s*:/,

  production_group: $ => prec.dynamic(1, seq($.associativity, '(', $._productions, ')')),

  production_reference: $ => seq(':', $.identifier),

  _symbol: $ => choice(
    $.nonterminal,
    $.parameterized_symbol,
    $.symbol_parameter,
    $.start_symbol,
    $.terminal,
    $._class,
    $.separated_symbol,
    $.symbol_group,
    $.labelled_symbol,
    $.repeated_symbol,
    $.conditional_symbol,
  ),

  nonterminal: _ => /[A-Z][A-Za-z0-9_]*/,

  symbol_label: _ => /[a-z][A-Za-z0-9_]*|\\[A-Za-z_][A-Za-z0-9_-]*/,

  parameterized_symbol: $ => seq($.nonterminal, $._symbol_parameters),

  _symbol_parameters: $ => seq(token.immediate('['), commas1($._symbol), ']'),

  symbol_parameter: $ => seq('&', $.nonterminal),

  start_symbol: $ => seq(alias(/start\s*\[/, 'start['), $.nonterminal, ']'),

  terminal: _ => token(choice(seq('"', QUOTED_CHARACTERS, '"'), seq('\'', QUOTED_CHARACTERS, '\''))),

  separated_symbol: $ => seq('{', $._symbol, $._symbol, '}', choice('*', '+')),

  symbol_group: $ => seq('(', optional(separated1('|', repeat1($._symbol))), ')'),

  labelled_symbol: $ => prec('symbol_suffix', seq($._symbol, $.symbol_label)),

  repeated_symbol: $ => prec('symbol_suffix', seq($._symbol, choice('*', '+', '?'))),

  conditional_symbol: $ => choice(
    prec('symbol_suffix', seq($._symbol, choice('$', seq('@', $.integer), $.excluded_production))),
    prec('symbol_prefix', seq('^', $._symbol)),
    prec.left('symbol_condition', seq($._symbol, choice('>>', '!>>'), $._symbol)),
    prec.right('symbol_condition', seq($._symbol, choice('<<', '!<<'), $._symbol)),
    prec.left('symbol_exclusion', seq($._symbol, '\\', $._symbol)),
  ),

  excluded_production: _ => /!\s*\\?[a-z][A-Za-z0-9_]*/,

  _class: $ => choice($.character_class, $.class_operation),

  character_class: _ => seq('[', optional(verbatim(/([^\]\\]|\\(.|\n))+/)), ']'),

  // Operands are symbols because a parenthesised class reads as a group.
  class_operation: $ => choice(
    prec('class_complement', seq('!', $._class_operand)),
    prec.left('class_difference', seq($._class_operand, '-', $._class_operand)),
    prec.left('class_intersection', seq($._class_operand, '&&', $._class_operand)),
    prec.left('class_union', seq($._class_operand, '||', $._class_operand)),
  ),

  _class_operand: $ => choice($._class, $.symbol_group),
};

const { BASIC_TYPES, commas1, commas } = require('./common');

module.exports = {
  _type: $ => choice($.basic_type, $.named_type, $.function_type, $.type_variable, $.parenthesized_type, $.symbol_type),

  // A selector is no `_type`, because `#Sort.symbol` reads a field of `#Sort`.
  _declared_type: $ => choice($._type, $.selector_type),

  basic_type: $ => prec.right(seq(
    field('name', choice(...BASIC_TYPES)),
    optional(seq('[', commas1($.type_argument), ']')),
  )),

  named_type: $ => prec.right(seq(field('name', $._name), optional($.type_parameters))),

  type_parameters: $ => seq('[', commas1($._type), ']'),

  type_argument: $ => seq(field('type', $._declared_type), optional(field('name', $.identifier))),

  function_type: $ => prec('type_suffix', seq(field('result', $._type), '(', commas($.type_argument), ')')),

  type_variable: $ => prec.right('type_prefix', seq(
    '&', field('name', $.identifier), optional(seq('<:', field('bound', $._type))),
  )),

  selector_type: $ => seq(field('sort', $._name), '.', field('constructor', $.identifier)),

  parenthesized_type: $ => seq('(', $._type, ')'),

  // The types of parse trees.
  symbol_type: $ => choice(
    $._start_type,
    $.terminal,
    $.character_class,
    seq('!', $.character_class),
    seq(choice('syntax', 'lexical', 'layout', 'keyword', 'data'), '[', $._type, ']'),
    prec('type_suffix', seq($._type, choice('*', '+', '?'))),
    seq('{', $._symbol, $._symbol, '}', choice('*', '+')),
    seq('(', optional(seq($._type, choice(repeat1(seq('|', $._type)), repeat1($._sequence_item)))), ')'),
  ),

  _sequence_item: $ => seq(choice($.identifier, $.terminal), optional(choice('*', '+', '?'))),

  _start_type: $ => seq('start', '[', $._type, ']'),
};

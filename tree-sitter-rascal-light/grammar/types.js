const { BASIC_TYPES, commas1, commas } = require('./common');

module.exports = {
  _type: $ => choice($.basic_type, $.named_type, $.function_type, $.type_variable, $.parenthesized_type, $.symbol_type),

  // These are no `_type`, because `#Sort.symbol` reads a field of `#Sort`, and `#Sort && b` is a conjunction.
  _declared_type: $ => choice($._type, $.selector_type, alias($._symbol_operation, $.symbol_type)),

  basic_type: $ => prec.right(seq(
    field('name', choice(...BASIC_TYPES)),
    optional(seq('[', commas1($.type_argument), ']')),
  )),

  named_type: $ => prec.right(seq(field('name', $._name), optional($.type_parameters))),

  type_parameters: $ => seq('[', commas1($._declared_type), ']'),

  type_argument: $ => prec.right(seq(field('type', $._declared_type), optional(field('name', $.identifier)))),

  function_type: $ => prec('type_suffix', seq(field('result', $._type), '(', commas($.type_argument), ')')),

  type_variable: $ => prec.right('type_prefix', seq(
    '&', field('name', $.identifier), optional(seq('<:', field('bound', $._type))),
  )),

  selector_type: $ => seq(field('sort', $._name), '.', field('constructor', $.identifier)),

  parenthesized_type: $ => seq('(', $._declared_type, ')'),

  // The types of parse trees.
  symbol_type: $ => choice(
    $._start_type,
    $.terminal,
    $.character_class,
    seq(repeat1('!'), choice($.character_class, $.parenthesized_type)),
    prec('type_prefix', seq('^', $._type)),
    seq(choice('syntax', 'lexical', 'layout', 'keyword', 'data'), '[', $._type, ']'),
    prec('type_suffix', seq($._type, choice('*', '+', '?', '$', $.excluded_production, /@[0-9]+/))),
    prec('type_suffix', seq($._type, '(', $._type, repeat1(seq('|', $._type)), ')')),
    $._separated_type,
    seq('(', optional(seq($._type, choice(repeat1(seq('|', $._type)), repeat1($._sequence_item)))), ')'),
  ),

  _symbol_operation: $ => prec.left('type_infix', seq(
    $._declared_type, choice('-', '&&', '||', '>>', '!>>', '<<', '!<<', '\\'), $._type,
  )),

  _separated_type: $ => seq('{', $._symbol, $._symbol, '}', choice('*', '+')),

  _sequence_item: $ => choice(
    seq(choice(seq($.identifier, optional($.type_parameters)), $.terminal), optional(choice('*', '+', '?'))),
    $._separated_type,
  ),

  _start_type: $ => seq('start', '[', $._type, ']'),
};

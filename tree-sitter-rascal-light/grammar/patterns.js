const { commas1, commas, withKeywords, braces } = require('./common');

const typedName = $ => seq(
  choice(seq($._typed_name_ahead, field('type', $._declared_type)), seq($._shape_ahead, field('type', $.shape_type))),
  field('name', $.identifier),
);

module.exports = {
  _pattern: $ => choice(
    $._literal,
    $._name,
    $.concrete,
    $.typed_pattern,
    $.labelled_pattern,
    $.list_pattern,
    $.set_pattern,
    $.tuple_pattern,
    $.map_pattern,
    $.call_pattern,
    $.prefix_pattern,
    $.multi_variable,
    $.cast_pattern,
    $.reified_type_pattern,
  ),

  typed_pattern: $ => typedName($),

  labelled_pattern: $ => prec.dynamic(1, seq(
    choice(typedName($), field('name', $.identifier)), ':', $._inner_pattern,
  )),

  _inner_pattern: $ => prec('prefix_pattern', field('pattern', $._pattern)),

  list_pattern: $ => seq('[', commas($._pattern), ']'),

  set_pattern: $ => braces(commas($._pattern)),

  tuple_pattern: $ => seq('<', commas1($._pattern), '>'),

  map_pattern: $ => seq('(', commas(alias($._pattern_pair, $.pair)), ')'),

  _pattern_pair: $ => seq(field('key', $._pattern), ':', field('value', $._pattern)),

  call_pattern: $ => prec('call_pattern', seq(
    field('callee', $._pattern),
    '(',
    withKeywords(commas1($._pattern), alias($._keyword_pattern, $.keyword_argument)),
    ')',
  )),

  _keyword_pattern: $ => seq(field('name', $.identifier), '=', field('value', $._pattern)),

  prefix_pattern: $ => seq(field('operator', choice('*', '+', '-', '/', '!')), $._inner_pattern),

  // The older spelling of `*name`.
  multi_variable: $ => seq(field('name', $._name), '*'),

  cast_pattern: $ => seq($._cast_ahead, '[', field('type', $._type), ']', $._inner_pattern),

  reified_type_pattern: $ => seq('type', '(', field('symbol', $._pattern), ',', field('definitions', $._pattern), ')'),
};

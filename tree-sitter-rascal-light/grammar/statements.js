const { commas1, braces } = require('./common');

const label = $ => optional(seq(field('label', $.identifier), ':'));

module.exports = {
  _statements: $ => repeat1($._statement),

  _statement: $ => choice(
    $._value_statement,
    alias($._local_variables, $.variable_declaration),
    alias($._local_function, $.function_declaration),
  ),

  // What may follow `=`, `return` and their kin.
  _value_statement: $ => choice(
    $.empty_statement,
    $.expression_statement,
    $.visit_statement,
    $.block_statement,
    $.assignment,
    $.if_statement,
    $.switch_statement,
    $.for_statement,
    $.while_statement,
    $.do_statement,
    $.solve_statement,
    $.try_statement,
    $.assert_statement,
    $.return_statement,
    $.throw_statement,
    $.insert_statement,
    $.append_statement,
    $.jump_statement,
    $.filter_statement,
    $.global_statement,
  ),

  empty_statement: _ => ';',

  expression_statement: $ => seq($._expression, ';'),

  // These two end the statement wherever the next token could start another.
  visit_statement: $ => prec.right(1, seq(label($), $.visit, optional(';'))),

  block_statement: $ => choice(prec(1, seq(label($), $.block)), prec(-1, seq(label($), braces()))),

  block: $ => braces($._statements),

  // Which expressions can be assigned to is checked after parsing.
  assignment: $ => seq(
    field('target', $._expression),
    field('operator', choice('=', '+=', '-=', '*=', '/=', '&=', '?=', '<<=')),
    field('value', $._value_statement),
  ),

  conditions: $ => seq('(', commas1($._expression), ')'),

  if_statement: $ => prec.right(seq(
    label($), 'if', $.conditions, field('body', $._statement),
    optional(seq(choice('else', seq($._glued_else_ahead, alias($._glued_else, 'else'))), field('else', $._statement))),
  )),

  switch_statement: $ => seq(label($), 'switch', '(', field('subject', $._expression), ')', $.cases),

  visit: $ => seq(optional($.strategy), 'visit', '(', field('subject', $._expression), ')', $.cases),

  strategy: $ => seq(
    $._soft_keyword_ahead,
    choice('top-down', 'top-down-break', 'bottom-up', 'bottom-up-break', 'innermost', 'outermost'),
  ),

  cases: $ => braces(repeat1(seq($.case, optional(';')))),

  case: $ => choice(
    seq('case', field('pattern', $._pattern), '=>', field('replacement', $._expression), optional($.when_clause)),
    seq(choice(seq('case', field('pattern', $._pattern)), 'default'), ':', field('body', $._statement)),
  ),

  for_statement: $ => seq(label($), 'for', $.conditions, field('body', $._statement)),

  while_statement: $ => seq(label($), 'while', $.conditions, field('body', $._statement)),

  do_statement: $ => seq(
    label($), $._soft_keyword_ahead, 'do', field('body', $._statement),
    'while', '(', field('condition', $._expression), ')', ';',
  ),

  solve_statement: $ => seq(
    'solve', '(', commas1(field('variable', $._name)), optional(seq(';', field('bound', $._expression))), ')',
    field('body', $._statement),
  ),

  try_statement: $ => prec.right(seq(
    'try',
    field('body', $._statement),
    choice(seq(repeat1($.catch_clause), optional($._finally)), $._finally),
  )),

  catch_clause: $ => seq('catch', optional(field('pattern', $._pattern)), ':', field('body', $._statement)),

  _finally: $ => seq('finally', field('finally', $._statement)),

  assert_statement: $ => seq(
    'assert',
    choice(
      field('condition', $._expression),
      seq(field('condition', $._before_colon), ':', field('message', $._expression)),
    ),
    ';',
  ),

  return_statement: $ => seq('return', field('value', $._value_statement)),

  throw_statement: $ => seq('throw', field('value', $._value_statement)),

  insert_statement: $ => seq('insert', optional($._data_target), field('value', $._value_statement)),

  append_statement: $ => seq('append', optional($._data_target), field('value', $._value_statement)),

  _data_target: $ => prec(2, seq(field('label', $.identifier), ':')),

  jump_statement: $ => seq(
    field('kind', choice('break', 'continue', 'fail')), optional(field('label', $.identifier)), ';',
  ),

  filter_statement: _ => seq('filter', ';'),

  global_statement: $ => seq(
    $._soft_keyword_ahead, 'global', field('type', $._type), commas1(field('variable', $._name)), ';',
  ),
};

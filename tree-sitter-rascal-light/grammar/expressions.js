const { commas1, commas, withKeywords, braces } = require('./common');

/**
 * An expression whose loosest operator is `level`, or a tighter one.
 *
 * These operators are layered by rules, not by precedence. A precedence would settle too early what only later
 * text decides: whether `>` closes `<a == b>`, and whether the `?` in `a && b ? c` is followed by a `:`.
 */
function upTo($, level) {
  const layers = {
    operand: $._operand,
    equality: alias($._equality, $.binary_expression),
    otherwise: alias($._otherwise, $.binary_expression),
    match: $._match,
    implication: alias($._implication, $.binary_expression),
    and: alias($._and, $.binary_expression),
    or: alias($._or, $.binary_expression),
  };
  return choice(...Object.values(layers).slice(0, Object.keys(layers).indexOf(level) + 1));
}

const infix = (left, operator, right) => seq(field('left', left), field('operator', operator), right);

const rightOperand = rule => field('right', rule);

/** A block or a `visit` ends its statement before `[` and `@`, unless the scanner sees that a suffix starts there. */
const subject = $ => seq(field('subject', $._primary), optional($._suffix_ahead));

module.exports = {
  _expression: $ => choice(...upTo($, 'or').members, $.conditional),

  // Where a name can stand before a colon, as in `c ? a : visit ...`, it is no label.
  labelled_visit: $ => prec(-1, seq(field('label', $.identifier), ':', $.visit)),

  conditional: $ => prec.dynamic(1, seq(
    field('condition', upTo($, 'or')),
    '?',
    field('then', $._before_colon),
    ':',
    field('else', $._expression),
  )),

  // The scanner takes the `a : p := e` of `c ? a : p := e` for a match with a labelled pattern.
  _before_colon: $ => choice($._expression, $._name_before_match),

  _name_before_match: $ => seq($._match_ahead, $.identifier),

  _or: $ => infix(upTo($, 'or'), '||', rightOperand(upTo($, 'and'))),

  _and: $ => infix(upTo($, 'and'), '&&', rightOperand(upTo($, 'implication'))),

  _implication: $ => infix(upTo($, 'implication'), choice('==>', '<==>'), rightOperand(upTo($, 'match'))),

  // A match reads like a prefix operator, so it may also end a comparison: `ok == p := e`.
  _match: $ => choice($.match, alias($._equality_with_match, $.binary_expression)),

  _equality_with_match: $ => choice(
    infix(upTo($, 'equality'), choice('==', '!='), rightOperand($.match)),
    prec('member', infix($._operand, choice('in', 'notin'), rightOperand($.match))),
  ),

  match: $ => seq(
    $._match_ahead,
    field('pattern', $._pattern),
    field('operator', choice(':=', '!:=', '<-')),
    field('subject', upTo($, 'match')),
  ),

  _otherwise: $ => infix(upTo($, 'otherwise'), '?', rightOperand(upTo($, 'equality'))),

  _equality: $ => infix(upTo($, 'equality'), choice('==', '!='), rightOperand($._operand)),

  _operand: $ => choice($._primary, $.binary_expression, $.prefix_expression, $.cast),

  binary_expression: $ => choice(...[
    ['compose', 'o'],
    ['multiply', choice('*', '/', '%', 'join')],
    ['intersect', '&'],
    ['add', choice('+', '-', '<<', alias($._insert_before, '>>'))],
    ['modulo', 'mod'],
    ['member', choice('in', 'notin')],
    // `>=` is two tokens, so that `<a, b>= f()` and `"<a>=<b>"` can close at the `>`.
    ['compare', choice('<', '<=', '>', seq('>', token.immediate('=')))],
  ].map(([level, operator]) => prec.left(level, infix($._operand, operator, rightOperand($._operand))))),

  prefix_expression: $ => prec('prefix', seq(field('operator', choice('!', '-', '*')), field('operand', $._operand))),

  cast: $ => prec('prefix', seq($._cast_ahead, '[', field('type', $._type), ']', field('operand', $._operand))),

  _primary: $ => choice(
    $._atom,
    $._name,
    $.it,
    $.concrete,
    $.parenthesized_expression,
    $.range,
    $.list_comprehension,
    $.set_comprehension,
    $.map_comprehension,
    $.reducer,
    $.quantifier,
    $.block,
    $.visit,
    $.labelled_visit,
    $.closure,
    $.reify,
    $.reified_type,
    $.call,
    $.subscript,
    $.slice,
    $.field_access,
    $.field_update,
    $.projection,
    $.annotation_access,
    $.annotation_update,
    $.name_test,
    $.postfix_expression,
  ),

  _atom: $ => choice($._literal, $.list, $.set, $.tuple, $.map),

  it: _ => 'it',

  parenthesized_expression: $ => seq('(', $._expression, ')'),

  list: $ => seq('[', commas($._expression), ']'),

  set: $ => braces(commas($._expression)),

  // When there are too many readings, keep those that closed the tuple.
  tuple: $ => prec.dynamic(1, seq('<', commas1($._expression), choice('>', $._in_tuple))),

  map: $ => seq('(', commas($.pair), ')'),

  pair: $ => seq(field('key', $._before_colon), ':', field('value', $._expression)),

  range: $ => seq(
    '[',
    field('first', $._expression),
    optional(seq(',', field('second', $._expression))),
    '..',
    field('last', $._expression),
    ']',
  ),

  list_comprehension: $ => seq('[', commas1($._expression), $.generators, ']'),

  set_comprehension: $ => braces(commas1($._expression), $.generators),

  map_comprehension: $ => seq('(', $.pair, $.generators, ')'),

  reducer: $ => seq('(', field('initial', $._expression), '|', field('step', $._expression), $.generators, ')'),

  generators: $ => seq('|', commas1($._expression)),

  quantifier: $ => seq(field('kind', choice('any', 'all')), $.conditions),

  closure: $ => seq(
    optional(seq($._closure_ahead, field('type', $._type))),
    $._parameters_ahead,
    field('parameters', $.parameters),
    field('body', $.body),
  ),

  reify: $ => prec('type_prefix', seq('#', field('type', $._type))),

  reified_type: $ => seq('type', '(', field('symbol', $._expression), ',', field('definitions', $._expression), ')'),

  call: $ => seq(field('callee', $._primary), field('arguments', $.arguments)),

  arguments: $ => seq('(', withKeywords(commas1($._expression), $.keyword_argument), ')'),

  keyword_argument: $ => seq(field('name', $.identifier), '=', field('value', $._expression)),

  subscript: $ => seq(field('subject', $._primary), '[', commas1($._expression), ']'),

  slice: $ => seq(
    subject($),
    '[',
    optional(field('first', $._expression)),
    optional(seq(',', field('second', $._expression))),
    '..',
    optional(field('last', $._expression)),
    ']',
  ),

  field_access: $ => seq(field('subject', $._primary), '.', field('name', $.identifier)),

  field_update: $ => seq(subject($), '[', field('name', $.identifier), '=', field('value', $._expression), ']'),

  projection: $ => prec.dynamic(1, seq(
    field('subject', $._primary), '<', commas1(choice($.identifier, $.integer)), '>',
  )),

  annotation_access: $ => seq(subject($), '@', field('name', $.identifier)),

  annotation_update: $ => seq(
    subject($), '[', '@', field('name', $.identifier), '=', field('value', $._expression), ']',
  ),

  name_test: $ => seq(field('subject', $._primary), field('operator', choice('is', 'has')), field('name', $.identifier)),

  postfix_expression: $ => seq(
    field('operand', $._primary),
    field('operator', choice(alias($._postfix_plus, '+'), alias($._postfix_star, '*'), alias($._postfix_question, '?'))),
  ),
};

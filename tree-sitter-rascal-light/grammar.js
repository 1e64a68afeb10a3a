/**
 * @file Rascal, with the contracts of rascal-light.
 *
 * Expressions, patterns and types look alike for arbitrarily long: `f(x, y)` may go on with `;`, with `:= e`
 * or with `{`. Parsing all readings at once is slow, so the scanner looks ahead and announces the rarer ones with
 * a token of no width, named `_..._ahead`.
 */

const { BASIC_TYPES } = require('./grammar/common');

module.exports = grammar({
  name: 'rascal',

  word: $ => $.identifier,

  extras: $ => [
    /[\t-\r \u0085\u00A0\u1680\u180E\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF]/,
    $.comment,
  ],

  // In the order of `enum Token` in src/scanner.c.
  externals: $ => [
    $._match_ahead,
    $._typed_name_ahead,
    $._closure_ahead,
    $._parameters_ahead,
    $._cast_ahead,
    $._concrete_ahead,
    $._regex_ahead,
    $._location_ahead,
    $._dotted_real_ahead,
    $._soft_keyword_ahead,
    $._postfix_plus,
    $._postfix_star,
    $._postfix_question,
    $._insert_before,
    $._hole_end,
    $._suffix_ahead,
    $._glued_else_ahead,
    $._glued_else,
    $._contract_start,
    $._contract_end,
    $._shape_ahead,
    // Never produced, and valid only before a pattern of `with` or `without`.
    $._in_subterm_patterns,
    // Never produced, and valid only where a tuple can end.
    $._in_tuple,
    // Never produced, and valid only during error recovery.
    $._recovering,
  ],

  reserved: {
    global: _ => [
      ...BASIC_TYPES,
      'alias', 'all', 'anno', 'any', 'append', 'assert', 'break', 'case', 'catch', 'continue', 'data', 'default',
      'dynamic', 'else', 'extend', 'fail', 'false', 'filter', 'finally', 'for', 'if', 'import', 'in', 'insert',
      'it', 'join', 'keyword', 'layout', 'lexical', 'mod', 'module', 'notin', 'o', 'private', 'public', 'return',
      'solve', 'start', 'switch', 'syntax', 'tag', 'test', 'throw', 'throws', 'true', 'try', 'visit', 'while',
    ],
  },

  // Tightest first. The operators from `==` down are layered in grammar/expressions.js instead.
  precedences: _ => [
    ['prefix', 'compose', 'multiply', 'intersect', 'add', 'modulo', 'member', 'compare'],
    ['call_pattern', 'prefix_pattern'],
    ['type_suffix', 'type_prefix', 'type_infix'],
    ['symbol_suffix', 'symbol_prefix', 'symbol_condition', 'symbol_exclusion'],
    ['class_complement', 'class_difference', 'class_intersection', 'class_union'],
  ],

  conflicts: $ => [
    // `a < b` or `a<b>`.
    [$._operand, $.projection],
    // `>` compares, or closes a tuple or a hole.
    ...[$._expression, $._or, $._and, $._implication, $.match, $._otherwise, $._equality]
      .map(looser => [looser, $.binary_expression]),
    // `a ? b` gives a default, or goes on with `: c`.
    ...[$._expression, $.conditional, $._or, $._and, $._implication, $.match].map(looser => [looser, $._otherwise]),
    // `left (...)` groups productions, or starts one.
    [$._production_modifier, $.production_group],
    // `case x: ...` labels a pattern, or starts the statement.
    [$._pattern, $.labelled_pattern],
    [$.typed_pattern, $.labelled_pattern],
    [$._name_before_match, $.labelled_pattern],
  ],

  supertypes: $ => [$._expression, $._statement, $._pattern, $._type],

  inline: $ => [$._name, $._literal, $._atom, $._value_statement, $._declared_type, $._before_colon],

  rules: {
    // Tags stand beside the declaration that they describe, so that a broken tag leaves it whole.
    source_file: $ => repeat(choice($._tag, $.module_header, $.import, $._declaration)),

    ...require('./grammar/declarations'),
    ...require('./grammar/tags'),
    ...require('./grammar/syntax-definitions'),
    ...require('./grammar/types'),
    ...require('./grammar/statements'),
    ...require('./grammar/expressions'),
    ...require('./grammar/patterns'),
    ...require('./grammar/literals'),

    _name: $ => choice($.identifier, $.qualified_name),

    qualified_name: $ => seq($.identifier, repeat1(seq('::', $.identifier))),

    identifier: _ => /[A-Za-z_][A-Za-z0-9_]*|\\[A-Za-z_][A-Za-z0-9_-]*/,

    comment: _ => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});

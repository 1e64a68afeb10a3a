const { verbatim, braces } = require('./common');

const MARGIN = /\n[ \t\u00A0\u1680\u2000-\u200A\u202F\u205F\u3000]*'/;
const EXPONENT = /[eE][+-]?[0-9]+/;
const DATE = /[0-9]{4}-[01][0-9]-[0-3][0-9]|[0-9]{4}[01][0-9][0-3][0-9]/;
const TIME = /T[0-2][0-9]:?[0-5][0-9]:?[0-5][0-9]([,.][0-9]{1,3})?(Z|[+-][01][0-9](:?[0-5][0-9])?)?/;

const stringParts = $ => repeat(choice($.string_content, $.escape_sequence, $.interpolation, $.template));

module.exports = {
  _literal: $ => choice($.boolean, $.integer, $.real, $.rational, $.string, $.datetime, $.location, $.regex),

  boolean: _ => choice('true', 'false'),

  integer: _ => /0|[1-9][0-9]*|0[0-7]+|0[xX][0-9A-Fa-f]+/,

  real: $ => choice(
    seq($._dotted_real_ahead, /[0-9]+\./),
    token(choice(
      /[0-9]+\.?[dDfF]/,
      seq(choice(/[0-9]*\.[0-9]+/, seq(/[0-9]+\.?|[0-9]*\.[0-9]+/, EXPONENT)), optional(/[dDfF]/)),
    )),
  ),

  rational: _ => /[0-9]+r[0-9]*/,

  datetime: _ => token(seq('$', choice(DATE, TIME, seq(DATE, TIME)), '$')),

  string: $ => seq('"', stringParts($), token.immediate('"')),

  string_content: _ => verbatim(repeat1(choice(/[^"'<>\\]/, MARGIN))),

  escape_sequence: _ => token.immediate(
    /\\(["'<>\\bfnrt{}]|u[0-9A-Fa-f]{4}|U(0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4}|a[0-7][0-9A-Fa-f])/,
  ),

  // Of two readings of a `>`, the one that closes the hole wins.
  interpolation: $ => prec.dynamic(2, seq('<', $._expression, choice('>', alias($._hole_end, '>')))),

  template: $ => prec.dynamic(2, seq('<', choice($.if_template, $.for_template, $.while_template, $.do_template), '>')),

  if_template: $ => seq(
    'if', $.conditions, field('body', $.template_body), optional(seq('else', field('else', $.template_body))),
  ),

  for_template: $ => seq('for', $.conditions, field('body', $.template_body)),

  while_template: $ => seq('while', $.conditions, field('body', $.template_body)),

  do_template: $ => seq($._soft_keyword_ahead, 'do', field('body', $.template_body), 'while', $.conditions),

  template_body: $ => braces(
    optional(field('before', $._statements)), '>', stringParts($), '<', optional(field('after', $._statements)),
  ),

  location: $ => seq(
    $._location_ahead,
    '|',
    repeat(choice($.location_content, alias($._location_hole, $.interpolation))),
    token.immediate('|'),
  ),

  location_content: _ => verbatim(/[^\t\n\r <|]+/),

  _location_hole: $ => prec.dynamic(2, seq('<', $._expression, '>')),

  regex: $ => seq($._regex_ahead, '/', repeat(choice($.regex_content, $.regex_variable)), $.regex_end),

  regex_content: _ => verbatim(/([^/<>\\]|\\(.|\n))+/),

  regex_variable: $ => seq(
    '<', field('name', $.identifier), optional(seq(':', repeat(choice($.regex_content, $.regex_variable)))), '>',
  ),

  // The closing slash and the modifiers.
  regex_end: _ => verbatim(/\/[dims]*/),

  concrete: $ => seq(
    $._concrete_ahead,
    '(', field('type', $._declared_type), optional($.identifier), ')',
    '`', repeat(choice($.concrete_content, $.concrete_hole)), '`',
  ),

  concrete_content: _ => verbatim(/([^`<>\\]|\\[`<>\\])+/),

  concrete_hole: $ => seq('<', field('type', $._declared_type), field('name', $.identifier), '>'),
};

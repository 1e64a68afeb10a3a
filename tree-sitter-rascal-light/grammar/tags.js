const { BASIC_TYPES, separated1, commas1, commas, verbatim, braces } = require('./common');

const SHAPED_TYPES = ['int', 'list', 'set', 'map', 'tuple'];

const tagName = ($, name) => seq('@', field('name', alias(name, $.identifier)));

const subtermPatterns = ($, role) => commas1(seq(optional($._in_subterm_patterns), field(role, $._pattern)));

const contractBody = ($, condition) => seq('{', $._contract_start, condition, '}', optional($._contract_end));

module.exports = {
  _tag: $ => choice($.tag, $.contract, $.shape_tag, $.allow_tag),

  tag: $ => prec.right(seq(
    '@',
    field('name', $.identifier),
    optional(choice(field('text', $.tag_text), seq('=', field('value', $._tag_value)))),
  )),

  tag_text: $ => seq('{', repeat(choice(verbatim(/([^{}\\]|\\+[^\\])+/), $.tag_text)), '}'),

  // Only expressions that cannot swallow the start of the declaration or production after the tag.
  _tag_value: $ => prec.right(choice($._tag_operand, alias($._tag_operation, $.binary_expression))),

  _tag_operation: $ => prec.left(seq(
    field('left', $._tag_value), field('operator', choice('+', '-')), field('right', $._tag_operand),
  )),

  _tag_operand: $ => prec.right(choice(
    $._tag_subject,
    $._atom,
    $.parenthesized_expression,
    $.range,
    $.list_comprehension,
    $.set_comprehension,
    $.map_comprehension,
    $.reify,
    alias($._tag_prefix, $.prefix_expression),
  )),

  _tag_prefix: $ => seq(field('operator', choice('!', '-')), field('operand', $._tag_operand)),

  _tag_subject: $ => choice(
    $._name,
    alias($._tag_call, $.call),
    alias($._tag_field, $.field_access),
    alias($._tag_subscript, $.subscript),
  ),

  _tag_call: $ => prec(1, seq(field('callee', choice($._tag_subject, $.location)), field('arguments', $.arguments))),

  _tag_field: $ => seq(field('subject', $._tag_subject), '.', field('name', $.identifier)),

  _tag_subscript: $ => prec(1, seq(
    field('subject', $._tag_subject), token.immediate('['), commas1($._expression), ']',
  )),

  contract: $ => prec.right(choice(
    seq(tagName($, choice('requires', 'ensures')), contractBody($, field('condition', $._expression))),
    seq(tagName($, 'safe'), optional(contractBody($, optional(field('condition', $._expression))))),
  )),

  allow_tag: $ => seq(tagName($, 'allow'), '{', commas1($.diagnostic_code), '}'),

  diagnostic_code: _ => /[A-Za-z][A-Za-z0-9_-]*/,

  shape_tag: $ => seq(tagName($, 'shape'), '{', separated1(';', $.shape_definition), optional(';'), '}'),

  shape_definition: $ => seq(field('name', $.identifier), '=', field('shape', $._shape)),

  _shape: $ => choice($._listed_shape, $.with_shape, $.without_shape),

  // The type of a variable in a contract's pattern, where it is more than a type of Rascal.
  shape_type: $ => $._shape,

  // What may stand in a comma-separated list.
  _listed_shape: $ => choice($._shape_term, $.union_shape),

  without_shape: $ => seq(field('shape', $._shape), 'without', subtermPatterns($, 'excluded')),

  with_shape: $ => seq(field('shape', $._shape), 'with', subtermPatterns($, 'required')),

  union_shape: $ => seq($._shape_term, repeat1(seq('|', $._shape_term))),

  _shape_term: $ => choice($._shape_atom, $.extended_shape),

  extended_shape: $ => seq(field('shape', $._shape_atom), repeat1(seq('+', $._shape_atom))),

  _shape_atom: $ => choice(
    $.named_type,
    $.type_variable,
    alias($._unshaped_type, $.basic_type),
    alias($._start_type, $.symbol_type),
    alias($._function_shape, $.function_type),
    $.boolean,
    $.integer,
    $.negative_integer,
    $.string,
    $.constructor_shape,
    $.int_shape,
    $.collection_shape,
    $.tuple_shape,
    $.sequence_shape,
    $.parenthesized_shape,
  ),

  _unshaped_type: $ => seq(
    field('name', choice(...BASIC_TYPES.filter(name => !SHAPED_TYPES.includes(name)))),
    optional(seq('[', commas1($.type_argument), ']')),
  ),

  _function_shape: $ => seq(
    field('result', choice(alias($._unshaped_type, $.basic_type), alias($._int_type, $.basic_type))),
    '(', commas($.type_argument), ')',
  ),

  _int_type: _ => field('name', 'int'),

  constructor_shape: $ => seq(
    field('name', $._name), '(', commas(choice($._listed_shape, alias($._keyword_shape, $.keyword_argument))), ')',
  ),

  _keyword_shape: $ => seq(field('name', $.identifier), '=', field('value', $._listed_shape)),

  int_shape: $ => seq('int', optional($.bounds)),

  collection_shape: $ => seq(
    choice(
      seq(field('name', choice('list', 'set')), '[', field('element', $._shape), ']'),
      seq(field('name', 'map'), '[', field('key', $._listed_shape), ',', field('element', $._listed_shape), ']'),
    ),
    optional($.bounds),
  ),

  tuple_shape: $ => seq('tuple', '[', commas1($._listed_shape), ']'),

  sequence_shape: $ => seq('[', commas(choice($._listed_shape, $.repeated_shape)), ']'),

  repeated_shape: $ => seq(field('shape', $._shape_atom), field('operator', choice('*', '+', '?'))),

  parenthesized_shape: $ => seq('(', $._shape, ')'),

  bounds: $ => braces(
    optional(field('min', choice($.integer, $.negative_integer))),
    '..',
    optional(field('max', choice($.integer, $.negative_integer))),
  ),

  negative_integer: $ => seq('-', $.integer),
};

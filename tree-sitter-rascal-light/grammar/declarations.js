const { separated1, commas1, commas, withKeywords, braces } = require('./common');

const signatureAndBody = $ => seq(
  field('type', $._declared_type),
  field('name', $.identifier),
  field('parameters', $.parameters),
  optional(seq('throws', commas1(field('throws', $._declared_type)))),
  choice(
    ';',
    seq('=', field('value', $._expression), optional($.when_clause), ';'),
    field('body', $.body),
  ),
);

module.exports = {
  module_header: $ => prec.right(seq('module', field('name', $._name), optional($.type_parameters))),

  import: $ => seq(
    field('kind', choice('import', 'extend')),
    field('module', $._name),
    choice(
      seq(optional($.type_parameters), optional(seq('renaming', commas1($.renaming)))),
      seq('=', field('resource', $.location)),
    ),
    ';',
  ),

  renaming: $ => seq($.identifier, '=>', $.identifier),

  _declaration: $ => choice(
    $.function_declaration,
    $.variable_declaration,
    $.data_declaration,
    $.alias_declaration,
    $.annotation_declaration,
    $.tag_declaration,
    $.syntax_definition,
  ),

  visibility: _ => choice('public', 'private'),

  modifier: _ => choice('java', 'test', 'default'),

  function_declaration: $ => seq(optional($.visibility), repeat($.modifier), signatureAndBody($)),

  _local_function: $ => seq(
    choice(
      $._typed_name_ahead,
      seq(repeat1($._tag), optional($.visibility), repeat($.modifier)),
      seq(choice($.visibility, alias(choice('test', 'default'), $.modifier)), repeat($.modifier)),
      seq($._soft_keyword_ahead, repeat1($.modifier)),
    ),
    signatureAndBody($),
  ),

  when_clause: $ => seq('when', commas1($._expression)),

  parameters: $ => seq(
    '(', withKeywords(choice(seq(commas1($._pattern), optional('...')), '...'), $._keyword_formal), ')',
  ),

  _keyword_formal: $ => seq($._typed_name_ahead, $.keyword_parameter),

  keyword_parameter: $ => seq(
    field('type', $._declared_type), field('name', $.identifier), '=', field('value', $._expression),
  ),

  body: $ => braces(optional($._statements)),

  variable_declaration: $ => seq(optional($.visibility), field('type', $._declared_type), commas1($.variable), ';'),

  _local_variables: $ => seq(
    choice($._typed_name_ahead, 'dynamic'), field('type', $._declared_type), commas1($.variable), ';',
  ),

  variable: $ => seq(field('name', $.identifier), optional(seq('=', field('value', $._expression)))),

  data_declaration: $ => seq(
    optional($.visibility),
    'data',
    field('name', $._name),
    optional($.type_parameters),
    optional(seq('(', commas1($.keyword_parameter), ')')),
    optional(seq('=', separated1('|', $.variant))),
    ';',
  ),

  // That the positional fields come first is checked after parsing.
  variant: $ => seq(
    field('name', $.identifier),
    '(',
    choice(
      commas(choice($.type_argument, seq(optional($.type_argument), $.keyword_parameter))),
      seq(',', commas1($.keyword_parameter)),
    ),
    ')',
  ),

  alias_declaration: $ => seq(
    optional($.visibility),
    'alias',
    field('name', $._name),
    optional($.type_parameters),
    '=',
    field('type', $._declared_type),
    ';',
  ),

  annotation_declaration: $ => seq(
    optional($.visibility),
    'anno',
    field('type', $._type),
    field('on', choice($.named_type, $.basic_type, $.type_variable, alias($._start_type, $.symbol_type))),
    '@',
    field('name', $.identifier),
    ';',
  ),

  tag_declaration: $ => seq(
    optional($.visibility),
    'tag',
    choice('function', 'variable', 'all', 'anno', 'data', 'view', 'alias', 'module', 'tag'),
    field('name', $.identifier),
    'on',
    commas1($._declared_type),
    ';',
  ),
};

; A later pattern overrides an earlier one.

(identifier) @variable

((identifier) @variable.builtin
  (#eq? @variable.builtin "_"))

(it) @variable.builtin

(comment) @comment @spell

; Punctuation and operators

["(" ")" "[" "]" "{" "}"] @punctuation.bracket

["," ";" "." ":" "::"] @punctuation.delimiter

[
  "!" "!:=" "!<<" "!=" "!>>" "#" "%" "&" "&&" "&=" "*" "*=" "+" "+=" "-" "-=" ".." "..." "/" "/=" ":=" "<" "<-" "<:"
  "<<" "<<=" "<=" "<==>" "=" "==" "==>" "=>" ">" ">>" "?" "?=" "@" "^" "|" "||"
] @operator

(tuple ["<" ">"] @punctuation.bracket)
(tuple_pattern ["<" ">"] @punctuation.bracket)
(conditional ["?" ":"] @keyword.conditional.ternary)

; Keywords

["module" "import" "extend" "renaming"] @keyword.import
["data" "alias" "anno" "tag" "syntax" "lexical" "layout" "keyword"] @keyword.type
["if" "else" "switch" "case" "default" "when" "visit"] @keyword.conditional
["for" "while" "do" "solve" "break" "continue"] @keyword.repeat
["try" "catch" "finally" "throw" "throws"] @keyword.exception
["return" "insert" "append"] @keyword.return
["in" "notin" "is" "has" "join" "mod" "o" "any" "all" "with" "without"] @keyword.operator
["assert" "fail" "filter" "global" "dynamic" "start" "bracket" "on"] @keyword
[(visibility) (modifier) (strategy) (associativity)] @keyword.modifier
(modifier "default" @keyword.modifier)

; Literals

(boolean) @boolean
[(integer) (rational) (negative_integer)] @number
(real) @number.float
(datetime) @string.special
[(string_content) (terminal) "\""] @string
(escape_sequence) @string.escape
(character_class) @character
(location "|" @string.special.url)
(location_content) @string.special.url
(regex "/" @string.regexp)
[(regex_content) (regex_end)] @string.regexp
["`" (concrete_content)] @string.special

(interpolation ["<" ">"] @punctuation.special)
(template ["<" ">"] @punctuation.special)
(template_body ["<" ">"] @punctuation.special)
(regex_variable ["<" ">"] @punctuation.special)
(concrete_hole ["<" ">"] @punctuation.special)

; Names

(qualified_name (identifier) @module "::")
(module_header name: [(identifier) @module (qualified_name (identifier) @module)])
(import module: [(identifier) @module (qualified_name (identifier) @module)])

[
  "bag" "bool" "datetime" "int" "list" "loc" "lrel" "map" "node" "num" "rat" "real" "rel" "set" "str" "tuple" "type"
  "value" "void"
] @type.builtin

(named_type name: [(identifier) @type (qualified_name (identifier) @type .)])
(type_variable "&" @type name: (identifier) @type)
(nonterminal) @type
(data_declaration name: (identifier) @type.definition)
(alias_declaration name: (identifier) @type.definition)
(shape_definition name: (identifier) @type.definition)

(function_declaration name: (identifier) @function)
(call callee: [(identifier) @function.call (qualified_name (identifier) @function.call .)])

(variant name: (identifier) @constructor)
(call_pattern callee: [(identifier) @constructor (qualified_name (identifier) @constructor .)])
(constructor_shape name: (identifier) @constructor)
(without_shape excluded: (identifier) @constructor)
(with_shape required: (identifier) @constructor)
(name_test operator: "is" name: (identifier) @constructor)
(production_label) @constructor

(parameters (typed_pattern name: (identifier) @variable.parameter))
(keyword_parameter name: (identifier) @variable.parameter)
(keyword_argument name: (identifier) @variable.parameter)

(type_argument name: (identifier) @variable.member)
(field_access name: (identifier) @variable.member)
(field_update name: (identifier) @variable.member)
(annotation_access name: (identifier) @variable.member)
(annotation_update name: (identifier) @variable.member)
(name_test operator: "has" name: (identifier) @variable.member)
(symbol_label) @variable.member

(_ label: (identifier) @label)

; Tags

(tag "@" @attribute name: (identifier) @attribute)
(tag_text) @comment.documentation
(contract "@" @attribute.builtin name: (identifier) @attribute.builtin)
(shape_tag "@" @attribute.builtin name: (identifier) @attribute.builtin)
(allow_tag "@" @attribute.builtin name: (identifier) @attribute.builtin)
(diagnostic_code) @constant

[
  (body)
  (block)
  (cases)
  (case)
  (parameters)
  (arguments)
  (conditions)
  (parenthesized_expression)
  (list)
  (set)
  (map)
  (list_comprehension)
  (set_comprehension)
  (map_comprehension)
  (reducer)
  (data_declaration)
  (syntax_definition)
  (contract)
  (shape_tag)
] @indent.begin

(function_declaration value: (_)) @indent.begin

[")" "]" "}"] @indent.branch @indent.end

[(comment) (string) (tag_text) (concrete)] @indent.auto

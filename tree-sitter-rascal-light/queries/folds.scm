[
  (function_declaration)
  (data_declaration)
  (syntax_definition)
  (block)
  (cases)
  (case)
  (closure)
  (list)
  (set)
  (map)
  (string)
  (tag)
  (contract)
  (shape_tag)
  (comment)
] @fold

(import)+ @fold

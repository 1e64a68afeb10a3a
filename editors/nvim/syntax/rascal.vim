" Used until the tree-sitter parser is built, and in hovers.
if exists("b:current_syntax")
  finish
endif

syntax keyword rascalInclude module import extend
syntax keyword rascalKeyword append assert break case catch continue default do else fail filter finally for if
syntax keyword rascalKeyword innermost insert outermost return solve switch throw throws try visit when while
syntax keyword rascalKeyword all any has in is join mod notin with without
syntax keyword rascalStorage alias anno data java keyword layout lexical private public start syntax test
syntax keyword rascalType bool datetime int list loc lrel map node num rat real rel set str tuple type value void
syntax keyword rascalBoolean true false
syntax match rascalKeyword "\<\%(top-down\|bottom-up\)\%(-break\)\?\>"
syntax match rascalType "\<\u\w*"
syntax match rascalNumber "\<\d\+\%(\.\d\+\)\?\>"
syntax match rascalEscapedName "\\\h[[:alnum:]_-]*"
syntax match rascalString "|\a[[:alnum:]+.-]*://[^|]*|"
syntax match rascalTag "@\h\w*"
syntax region rascalText matchgroup=rascalTag start="@\%(requires\|ensures\|safe\|shape\)\@!\h\w*{" skip="\\[{}]" end="}" contains=rascalNested
syntax region rascalNested start="{" skip="\\[{}]" end="}" contained contains=rascalNested transparent
syntax region rascalString start=+"+ skip=+\\.+ end=+"+ contains=rascalHole
syntax region rascalHole matchgroup=rascalSpecial start="\\\@1<!<" end=">" contained contains=TOP
syntax region rascalString start="`" skip="\\." end="`" oneline
syntax match rascalComment "//.*" contains=@Spell
syntax region rascalComment start="/\*" end="\*/" contains=@Spell
syntax sync minlines=200

highlight default link rascalBoolean Boolean
highlight default link rascalComment Comment
highlight default link rascalInclude Include
highlight default link rascalKeyword Keyword
highlight default link rascalNumber Number
highlight default link rascalSpecial Special
highlight default link rascalStorage StorageClass
highlight default link rascalString String
highlight default link rascalTag PreProc
highlight default link rascalText Comment
highlight default link rascalType Type

let b:current_syntax = "rascal"

@synopsis{Comments from `//` to the end of the line.}
module lang::std::Comment

lexical Comment = "//" ![\r\n]*$;

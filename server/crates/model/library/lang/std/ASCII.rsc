@synopsis{Classes of ASCII characters, one character each.}
module lang::std::ASCII

lexical Ascii = [\a00-\a7F];
lexical Ctrl = [\a00-\a1F \a7F];
lexical Print = [\ -~];
lexical Graph = [!-~];
lexical Punt = [!-/ :-@ \[-` {-~];
lexical Blank = [\t \ ];
lexical Space = [\t-\r \ ];
lexical Digit = [0-9];
lexical HexNumber = [0-9 A-F a-f];
lexical Upper = [A-Z];
lexical Lower = [a-z];
lexical Alpha = [A-Z a-z];
lexical Alnum = [0-9 A-Z a-z];

module Extension

extend Base;

data Exp = name(str text) | pair(Exp l, Exp r);

Exp plain(pair(l, r)) = l;
Exp plain(name(text)) = size(text) * size(text) == 2 ? sugar(lit(0)) : lit(0);

int size(str text) = text == "" ? 0 : 1 + size(text[1..]);
int fromExtension() = 1;

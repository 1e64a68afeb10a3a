@synopsis{Functions on Booleans.}
module Boolean

import Exception;

@synopsis{A random Boolean.}
@effect{world}
java bool arbBool();

@synopsis{The Boolean that the string spells.}
bool fromString(str s) {
  if (s != "true" && s != "false") throw IllegalArgument(s, "not \"true\" or \"false\"");
  return s == "true";
}

@synopsis{1 for `true`, 0 for `false`.}
int toInt(bool b) = b ? 1 : 0;

@synopsis{1.0 for `true`, 0.0 for `false`.}
real toReal(bool b) = b ? 1.0 : 0.0;

@synopsis{The Boolean as text.}
str toString(bool b) = b ? "true" : "false";

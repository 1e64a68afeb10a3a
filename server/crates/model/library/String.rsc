@synopsis{Functions on strings. Positions count characters, from 0.}
module String

extend Exception;

@synopsis{The number of characters.}
java int size(str s);

@synopsis{Whether there are no characters.}
java bool isEmpty(str s);

@synopsis{The code of the character at `i`.}
java int charAt(str s, int i) throws IndexOutOfBounds;

@synopsis{The codes of the characters.}
java list[int] chars(str s);

@synopsis{The character with this code.}
@thrownFields{1}
java str stringChar(int code) throws IllegalArgument;

@synopsis{The characters with these codes.}
@thrownFields{1}
java str stringChars(list[int] codes) throws IllegalArgument;

@synopsis{Whether a character has this code.}
java bool isValidCharacter(int code);

@synopsis{The characters from `begin` on.}
java str substring(str s, int begin) throws IndexOutOfBounds;

@synopsis{The characters from `begin` up to, but without, `end`.}
java str substring(str s, int begin, int end) throws IndexOutOfBounds;

@synopsis{Whether the part occurs anywhere.}
java bool contains(str s, str part);

@synopsis{Whether the part occurs at the start.}
java bool startsWith(str s, str part);

@synopsis{Whether the part occurs at the end.}
java bool endsWith(str s, str part);

@synopsis{Where the part first occurs, or -1.}
java int findFirst(str s, str part);

@synopsis{Where the part last occurs, or -1.}
java int findLast(str s, str part);

@synopsis{Each position at which the part occurs.}
java list[int] findAll(str s, str part);

@synopsis{Replaces each occurrence of the part.}
java str replaceAll(str s, str part, str replacement);

@synopsis{Replaces the first occurrence of the part.}
java str replaceFirst(str s, str part, str replacement);

@synopsis{Replaces the last occurrence of the part.}
java str replaceLast(str s, str part, str replacement);

@synopsis{Replaces each character that is a key of the map.}
java str escape(str s, map[str, str] replacements);

@synopsis{Replaces Rascal's backslash escapes by the characters that they stand for.}
str deescape(str s) = visit (s) {
  case /^\\<c:[ "'\<\>\\]>/ => c
  case /^\\t/ => "\t"
  case /^\\n/ => "\n"
  case /^\\r/ => "\r"
  case /^\\f/ => "\f"
  case /^\\b/ => "\b"
  case /^\\a<code:[0-7][0-9a-fA-F]>/ => stringChar(toInt(code, 16))
  case /^\\u<code:[0-9a-fA-F]{4}>/ => stringChar(toInt(code, 16))
  case /^\\U<code:[0-9a-fA-F]{6}>/ => stringChar(toInt(code, 16))
};

@synopsis{The parts between the separators, without empty ones at the end.}
java list[str] split(str separator, str s);

@synopsis{The characters from last to first.}
java str reverse(str s);

@synopsis{The string without white space at either end.}
java str trim(str s);

@synopsis{The string in small letters.}
java str toLowerCase(str s);

@synopsis{The string in capitals.}
java str toUpperCase(str s);

@synopsis{The string with a capital at the start of each word.}
java str capitalize(str s);

@synopsis{The string with a small letter at the start of each word.}
java str uncapitalize(str s);

@synopsis{Adds spaces on the right, up to this width.}
java str left(str s, int width);

@synopsis{Adds the fill on the right, up to this width.}
java str left(str s, int width, str fill);

@synopsis{Adds spaces on the left, up to this width.}
java str right(str s, int width);

@synopsis{Adds the fill on the left, up to this width.}
java str right(str s, int width, str fill);

@synopsis{Adds spaces on both sides, up to this width.}
java str center(str s, int width);

@synopsis{Adds the fill on both sides, up to this width.}
java str center(str s, int width, str fill);

@synopsis{Puts the margin after each line break.}
str indent(str margin, str s, bool indentFirstLine = false)
  = (indentFirstLine ? margin : "") + replaceAll(s, "\n", "\n" + margin);

@synopsis{Breaks lines between words, so that they keep within the width.}
java str wrap(str s, int width) throws Java;

@synopsis{Shortens each run of one of these characters to a single one.}
java str squeeze(str s, str characters) throws Java;
java str squeeze(str s, type[value] characters);

@synopsis{Whether the regular expression matches the whole string.}
java bool rexpMatch(str s, str expression) throws Java;

@synopsis{The integer that the string spells.}
@thrownFields{2}
java int toInt(str s) throws IllegalArgument;

@synopsis{The integer that the string spells in this base.}
@thrownFields{0}
java int toInt(str s, int radix) throws IllegalArgument;

@synopsis{The real that the string spells.}
@thrownFields{0}
java real toReal(str s) throws IllegalArgument;

@synopsis{The location with this URI or path.}
java loc toLocation(str s) throws MalFormedURI;

@synopsis{Replaces the text of each region.}
str substitute(str s, map[loc, str] replacements) {
  set[loc] left = {region | region <- replacements};
  while (region <- left, !(other <- left && other.offset > region.offset)) {
    s = s[..region.offset] + (replacements[region] ? "") + s[region.offset + region.length..];
    left -= {region};
  }
  return s;
}

@synopsis{The string's bytes in base 64.}
java str toBase64(str s, str charset = "UTF-8", bool includePadding = true) throws IO, Java;

@synopsis{The string whose bytes these are in base 64.}
java str fromBase64(str s, str charset = "UTF-8") throws IO, Java;

@synopsis{The string's bytes in base 32.}
java str toBase32(str s, str charset = "UTF-8", bool includePadding = true) throws Java;

@synopsis{The string whose bytes these are in base 32.}
java str fromBase32(str s, str charset = "UTF-8") throws Java;

@synopsis{A random string of at most this length.}
@effect{world}
java str arbString(int length) throws Java;

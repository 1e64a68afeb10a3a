@synopsis{Values in files and strings.}
module ValueIO

import Exception;

@synopsis{Writes the value in binary form.}
@effect{world}
java void writeBinaryValueFile(loc file, value x, bool compression = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Writes the value as text.}
@effect{world}
java void writeTextValueFile(loc file, value x) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The number of bytes in the file.}
@effect{world}
java int getFileLength(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Reads a value of this type from a binary file.}
@effect{world}
java &T readBinaryValueFile(type[&T] expected, loc file) throws IO, PathNotFound, SchemeNotSupported, ParseError;

@synopsis{Reads a value of this type from a text file.}
@effect{world}
java &T readTextValueFile(type[&T] expected, loc file) throws IO, PathNotFound, SchemeNotSupported, ParseError;

@synopsis{Reads a value of this type from a text file that also holds reified types.}
@effect{world}
java &T readTextValueFileWithEmbeddedTypes(type[&T] expected, loc file)
  throws IO, PathNotFound, SchemeNotSupported, ParseError;

@synopsis{Reads a value of this type from a string.}
@effect{world}
java &T readTextValueString(type[&T] expected, str text) throws IO, PathNotFound, SchemeNotSupported, ParseError;

@synopsis{Reads any value from a binary file.}
value readBinaryValueFile(loc file) = readBinaryValueFile(#value, file);

@synopsis{Reads any value from a binary file.}
value readValueFile(loc file) = readBinaryValueFile(#value, file);

@synopsis{Reads any value from a text file.}
value readTextValueFile(loc file) = readTextValueFile(#value, file);

@synopsis{Reads any value from a string.}
value readTextValueString(str text) = readTextValueString(#value, text);

@synopsis{The console and files.}
module IO

import Exception;

@synopsis{The encoding of files, unless a call names another.}
public str DEFAULT_CHARSET = "UTF-8";

@synopsis{Prints the value.}
@effect{output}
java void print(value x);

@synopsis{Prints the value and a line break.}
@effect{output}
java void println(value x);

@synopsis{Prints a line break.}
@effect{output}
java void println();

@synopsis{Prints the value for reading.}
@effect{output}
java void iprint(value x, int lineLimit = 1000);

@synopsis{Prints the value for reading, and a line break.}
@effect{output}
java void iprintln(value x, int lineLimit = 1000);

@synopsis{Prints the value's structure.}
@effect{output}
java void rprint(value x);

@synopsis{Prints the value's structure and a line break.}
@effect{output}
java void rprintln(value x);

@synopsis{Prints the value and a line break, and gives `true`, for use in a condition.}
bool bprintln(value x) {
  println(x);
  return true;
}

@synopsis{Prints the value, and gives it back.}
&T printExp(&T x) {
  print(x);
  return x;
}

@synopsis{Prints the message and the value, and gives the value back.}
&T printExp(str message, &T x) {
  print("<message><x>");
  return x;
}

@synopsis{Prints the value and a line break, and gives it back.}
&T printlnExp(&T x) {
  println(x);
  return x;
}

@synopsis{Prints the message, the value and a line break, and gives the value back.}
&T printlnExp(str message, &T x) {
  println("<message><x>");
  return x;
}

@synopsis{Prints the value for reading, and gives it back.}
&T iprintExp(&T x) {
  iprint(x);
  return x;
}

@synopsis{Prints the value for reading and a line break, and gives it back.}
&T iprintlnExp(&T x) {
  iprintln(x);
  return x;
}

@synopsis{Prints the message alone, and gives the value back.}
&T discardPrintExp(str message, &T x) {
  print(message);
  return x;
}

@synopsis{Prints the message and a line break, and gives the value back.}
&T discardPrintlnExp(str message, &T x) {
  println(message);
  return x;
}

@synopsis{Whether there is such a file or folder.}
@effect{world}
java bool exists(loc file);

@synopsis{Whether it is a file.}
@effect{world}
java bool isFile(loc file);

@synopsis{Whether it is a folder.}
@effect{world}
java bool isDirectory(loc file);

@synopsis{The names of the known encodings.}
@effect{world}
java set[str] charsets();

@synopsis{The encodings that can hold the characters of this one.}
@effect{world}
java set[str] canEncode(str charset) throws Java;

@synopsis{A random location.}
@effect{world}
java loc arbLoc();

@synopsis{Text that a console shows as a link.}
@effect{world}
java str createLink(str title, str target);

@synopsis{Whether it may be read.}
@effect{world}
java bool isReadable(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Whether it may be written.}
@effect{world}
java bool isWritable(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The text of the file.}
@effect{world}
java str readFile(loc file, str charset = "UTF-8", bool inferCharset = false)
  throws IO, PathNotFound, SchemeNotSupported, Java, MalFormedURI;

@synopsis{The text of the file, in this encoding.}
@effect{world}
java str readFileEnc(loc file, str charset) throws IO, PathNotFound, SchemeNotSupported, Java, MalFormedURI;

@synopsis{The lines of the file.}
@effect{world}
java list[str] readFileLines(loc file, str charset = "UTF-8")
  throws IO, PathNotFound, SchemeNotSupported, Java, MalFormedURI;

@synopsis{The lines of the file, in this encoding.}
@effect{world}
java list[str] readFileLinesEnc(loc file, str charset) throws IO, PathNotFound, SchemeNotSupported, Java, MalFormedURI;

@synopsis{The bytes of the file.}
@effect{world}
java list[int] readFileBytes(loc file) throws IO, PathNotFound, SchemeNotSupported, MalFormedURI;

@synopsis{Writes the texts of the values.}
@effect{world}
java void writeFile(loc file, value parts..., str charset = "UTF-8")
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{Writes the texts of the values, in this encoding.}
@effect{world}
java void writeFileEnc(loc file, str charset, value parts...)
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{Writes the lines.}
@effect{world}
java void writeFileLines(loc file, list[str] lines, str charset = "UTF-8")
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{Writes the bytes.}
@effect{world}
java void writeFileBytes(loc file, list[int] bytes) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Adds the texts of the values at the end.}
@effect{world}
java void appendToFile(loc file, value parts..., str charset = "UTF-8", bool inferCharset = false)
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{Adds the texts of the values at the end, in this encoding.}
@effect{world}
java void appendToFileEnc(loc file, str charset, value parts...)
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{Writes the value for reading.}
@effect{world}
java void iprintToFile(loc file, value x, str charset = "UTF-8")
  throws IO, PathNotFound, SchemeNotSupported, Java, IllegalArgument;

@synopsis{The names in the folder.}
@effect{world}
java list[str] listEntries(loc folder) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The file of this name in the first folder that has one.}
@effect{world}
java loc find(str name, list[loc] folders) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The files with this path among the program's resources.}
@effect{world}
java set[loc] findResources(str path) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The files with this path among the program's resources.}
@effect{world}
java set[loc] findResources(loc path) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The only file with this path among the program's resources.}
@effect{world}
java loc getResource(str path) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The physical location behind a logical one.}
@effect{world}
java loc resolveLocation(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Says what logical locations stand for.}
@effect{world}
java void registerLocations(str scheme, str authority, map[loc logical, loc physical] locations)
  throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Forgets what logical locations stand for.}
@effect{world}
java void unregisterLocations(str scheme, str authority) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Makes the folder.}
@effect{world}
java void mkDirectory(loc folder) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Makes the file, or marks it as changed.}
@effect{world}
java void touch(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Deletes the file or folder.}
@effect{world}
java void remove(loc file, bool recursive = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Copies a file or folder.}
@effect{world}
java void copy(loc source, loc target, bool recursive = false, bool overwrite = true)
  throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Copies a file.}
@effect{world}
java void copyFile(loc source, loc target) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Copies a folder.}
@effect{world}
java void copyDirectory(loc source, loc target) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Moves a file or folder.}
@effect{world}
java void move(loc source, loc target, bool overwrite = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Renames a file or folder.}
@effect{world}
java void rename(loc source, loc target, bool overwrite = false) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{When the file last changed.}
@effect{world}
java datetime lastModified(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{When the file was made.}
@effect{world}
java datetime created(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Sets when the file last changed.}
@effect{world}
java void setLastModified(loc file, datetime moment) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The number of bytes in the file.}
@effect{world}
java int fileSize(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The MD5 digest of the file.}
@effect{world}
java str md5HashFile(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The bytes of the file in base 64.}
@effect{world}
java str toBase64(loc file, bool includePadding = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The bytes of the file in base 64.}
@effect{world}
java str readBase64(loc file, bool includePadding = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The bytes of the file in base 64.}
@effect{world}
java str uuencode(loc file) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The bytes of the file in base 32.}
@effect{world}
java str readBase32(loc file, bool includePadding = true) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Writes bytes that are given in base 64.}
@effect{world}
java void writeBase64(loc file, str bytes) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Writes bytes that are given in base 64.}
@effect{world}
java void uudecode(loc file, str bytes) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{Writes bytes that are given in base 32.}
@effect{world}
java void writeBase32(loc file, str bytes) throws IO, PathNotFound, SchemeNotSupported;

@synopsis{The MD5 digest of the value's text.}
java str md5Hash(value x);

@synopsis{What happened to a watched file.}
data FileSystemChange = created(loc file) | deleted(loc file) | modified(loc file);

@synopsis{What happened to a watched file, in the older form.}
data LocationChangeEvent = changeEvent(loc src, LocationChangeType changeType, LocationType \type);
data LocationChangeType = created() | deleted() | modified();
data LocationType = file() | directory();

@synopsis{Calls the watcher on each change.}
@foreign
java void watch(loc source, bool recursive, void(value event) watcher);

@synopsis{Stops calling the watcher.}
@foreign
java void unwatch(loc source, bool recursive, void(value event) watcher);

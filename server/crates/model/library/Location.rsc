@synopsis{Functions on source locations.}
module Location

import Exception;

@synopsis{Whether both are in one file.}
bool isSameFile(loc a, loc b) = a.top[fragment = ""] == b.top[fragment = ""];

@synopsis{Orders by file, then by offset, then by length.}
bool isLexicallyLess(loc a, loc b)
  = isSameFile(a, b) ? <from(a), to(a)> < <from(b), to(b)> : a.uri < b.uri;

@synopsis{Whether the inner region lies within the outer.}
bool isContainedIn(loc inner, loc outer) = isSameFile(inner, outer) && inner[fragment = ""] <= outer[fragment = ""];

@synopsis{Whether the inner region lies within the outer, and is smaller.}
bool isStrictlyContainedIn(loc inner, loc outer) = isContainedIn(inner, outer) && !isContainedIn(outer, inner);

@synopsis{Whether `a` begins before `b` begins.}
bool beginsBefore(loc a, loc b) = isSameFile(a, b) && from(a) < from(b);

@synopsis{Whether `a` ends before `b` begins.}
bool isBefore(loc a, loc b) = isSameFile(a, b) && to(a) <= from(b);

@synopsis{Whether `a` ends just where `b` begins.}
bool isImmediatelyBefore(loc a, loc b) = isSameFile(a, b) && to(a) == from(b);

@synopsis{Whether `a` begins after `b` begins.}
bool beginsAfter(loc a, loc b) = beginsBefore(b, a);

@synopsis{Whether `a` begins after `b` ends.}
bool isAfter(loc a, loc b) = isBefore(b, a);

@synopsis{Whether `a` begins just where `b` ends.}
bool isImmediatelyAfter(loc a, loc b) = isImmediatelyBefore(b, a);

@synopsis{Whether the regions share a character.}
bool isOverlapping(loc a, loc b) = isSameFile(a, b) && from(a) < to(b) && from(b) < to(a);

@synopsis{The least region that holds all of them.}
java loc cover(list[loc] regions) throws IllegalArgument, UnavailableInformation;

@synopsis{The file, relative to the folder.}
java loc relativize(loc folder, loc file);
java loc relativize(list[loc] folders, loc file);

@synopsis{The location with this Unix path.}
java loc locFromUnixPath(str path) throws MalFormedURI;

@synopsis{The location with this Windows path.}
java loc locFromWindowsPath(str path) throws MalFormedURI;

@synopsis{The Maven location of an archive, if it has one.}
@effect{world}
java loc mavenize(loc jar);

@synopsis{The location of what is inside an archive.}
@effect{world}
java loc jarify(loc jar);

@synopsis{The text of the region.}
@effect{world}
java str getContent(loc region) throws IO, PathNotFound, SchemeNotSupported;

private int from(loc region) = region.offset ? 0;
private int to(loc region) = from(region) + (region.length ? 0);

@synopsis{Functions on source locations.}
module Location

import Exception;

@synopsis{Whether both are in one file.}
bool isSameFile(loc a, loc b) = a.top[fragment = ""] == b.top[fragment = ""];

@synopsis{Orders by file, and then by offset.}
bool isLexicallyLess(loc a, loc b) = isSameFile(a, b) ? (a.offset ? 0) < (b.offset ? 0) : a.top < b.top;

@synopsis{Whether the inner region lies within the outer. A location without a region is the whole file.}
bool isContainedIn(loc inner, loc outer) {
  if (!isSameFile(inner, outer)) return false;
  if (!(outer.offset?)) return true;
  return (inner.offset?) && from(outer) <= from(inner) && to(inner) <= to(outer);
}

@synopsis{Whether the inner region lies within the outer, and is smaller.}
bool isStrictlyContainedIn(loc inner, loc outer)
  = isContainedIn(inner, outer) && ((outer.offset?) ? !isContainedIn(outer, inner) : from(inner) > 0);

@synopsis{Whether `a` begins before `b` begins.}
bool beginsBefore(loc a, loc b) = isSameFile(a, b) && a.offset < b.offset;

@synopsis{Whether `a` ends before `b` begins.}
bool isBefore(loc a, loc b) = isSameFile(a, b) && a.offset + a.length <= b.offset;

@synopsis{Whether `a` ends just where `b` begins.}
bool isImmediatelyBefore(loc a, loc b) = isSameFile(a, b) && a.offset + a.length == b.offset;

@synopsis{Whether `a` begins after `b` begins.}
bool beginsAfter(loc a, loc b) = beginsBefore(b, a);

@synopsis{Whether `a` begins after `b` ends.}
bool isAfter(loc a, loc b) = isBefore(b, a);

@synopsis{Whether `a` begins just where `b` ends.}
bool isImmediatelyAfter(loc a, loc b) = isImmediatelyBefore(b, a);

@synopsis{Whether one region begins inside the other.}
bool isOverlapping(loc a, loc b) = isSameFile(a, b) && (holds(a, b.offset) || holds(b, a.offset));

@synopsis{The least region that holds all of them.}
loc cover(list[loc] regions) {
  if ([loc only] := regions) return only;
  if ([loc first, *loc others] := regions) return (first | covering(it, other) | other <- others);
  throw IllegalArgument(regions, "there is no location to cover");
}

private loc covering(loc a, loc b) {
  if (a.top != b.top) throw IllegalArgument([a, b], "the locations are in different files");
  if (isContainedIn(a, b)) return b;
  if (isContainedIn(b, a)) return a;
  <first, last> = beginsBefore(a, b) ? <a, b> : <b, a>;
  int length = to(last) - from(first);
  return (first.begin?) && (last.end?) ? a(from(first), length, first.begin, last.end) : a(from(first), length);
}

@synopsis{The file, relative to the folder.}
java loc relativize(loc folder, loc file);
loc relativize(list[loc] folders, loc file) = relative
  when folder <- folders, loc relative := relativize(folder, file), relative != file;

@synopsis{The location with this Unix path.}
java loc locFromUnixPath(str path) throws MalFormedURI, Java;

@synopsis{The location with this Windows path.}
java loc locFromWindowsPath(str path) throws MalFormedURI, Java;

@synopsis{The Maven location of an archive, if it has one.}
@effect{world}
java loc mavenize(loc jar);

@synopsis{The location of what is inside an archive.}
@effect{world}
java loc jarify(loc jar);

@synopsis{The text of the region.}
@effect{world}
java str getContent(loc region) throws IO, PathNotFound, SchemeNotSupported;

private bool holds(loc region, int offset) = region.offset <= offset && offset < to(region);
private int from(loc region) = region.offset ? 0;
private int to(loc region) = from(region) + (region.length ? 0);

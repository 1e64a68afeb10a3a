@synopsis{Searches through folders.}
module util::FileSystem

import Exception;
import IO;

@synopsis{A file, or a folder with all that is in it.}
data FileSystem = file(loc l) | directory(loc l, set[FileSystem] children);

@synopsis{The tree of files at a location. With `checkExist`, the location must exist.}
@effect{world}
java FileSystem crawl(loc root, set[loc] exclude = {}, bool checkExist = false)
  throws IO, Java, PathNotFound, SchemeNotSupported;

@synopsis{The files at or below a location.}
@effect{world}
java set[loc] files(loc root, set[loc] exclude = {}, bool checkExist = false)
  throws IO, Java, PathNotFound, SchemeNotSupported;

@synopsis{As `files`, without what has a name that starts with a dot.}
@effect{world}
java set[loc] visibleFiles(loc root, bool checkExist = false) throws IO, Java, PathNotFound, SchemeNotSupported;

@synopsis{The files and folders at or below a location that have this extension, or pass this test.}
@effect{world}
java set[loc] find(loc root, str extension, set[loc] exclude = {}, bool checkExist = false)
  throws IO, Java, PathNotFound, SchemeNotSupported;
set[loc] find(loc root, bool(loc) wanted, set[loc] exclude = {}, bool checkExist = false)
  = {place | /loc place := crawl(root, exclude = exclude, checkExist = checkExist), wanted(place)};

@synopsis{Warns if the file does not exist, and gives `true`.}
@effect{world}
java bool warnNotExist(loc file) throws IO, Java, SchemeNotSupported;

@synopsis{Throws `PathNotFound` if the file does not exist, and gives `true` otherwise.}
bool throwNotExist(loc file) {
  if (exists(file)) return true;
  throw PathNotFound(file);
}

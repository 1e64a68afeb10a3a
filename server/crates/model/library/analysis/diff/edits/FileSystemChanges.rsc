@synopsis{Changes to files and folders.}
module analysis::diff::edits::FileSystemChanges

@synopsis{What happens to a file or a folder.}
data FileSystemChange
  = created(loc file)
  | removed(loc file)
  | renamed(loc from, loc to)
  | changed(loc file)
  | modified(loc file)
  ;

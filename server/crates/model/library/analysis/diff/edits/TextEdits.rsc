@synopsis{Changes to the text of files.}
module analysis::diff::edits::TextEdits

extend analysis::diff::edits::FileSystemChanges;

@synopsis{Edits to one file.}
data FileSystemChange = changed(loc file, list[TextEdit] edits);

@synopsis{The older name of `FileSystemChange`.}
alias DocumentEdit = FileSystemChange;

@synopsis{Puts a text in the place of another.}
data TextEdit = replace(loc range, str replacement);

@synopsis{Edits to the file that the first of them names.}
@foreign
java FileSystemChange changed(list[TextEdit] edits);

@synopsis{Removes the text in a range.}
TextEdit delete(loc range) = replace(range, "");

@synopsis{Puts a text and a separator in front of a range.}
@foreign
java TextEdit insertBefore(loc range, str text, str separator = " ");

@synopsis{Puts a separator and a text after a range.}
@foreign
java TextEdit insertAfter(loc range, str text, str separator = " ");

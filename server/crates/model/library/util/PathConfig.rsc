@synopsis{Where the sources, libraries and products of a project are.}
module util::PathConfig

import Message;

@synopsis{The folders of one project, and what went wrong in finding them.}
data PathConfig = pathConfig(
  loc projectRoot = |unknown:///|, list[loc] srcs = [], list[loc] ignores = [],
  loc bin = |unknown:///|, list[loc] resources = [], list[loc] libs = [],
  list[Message] messages = []
);

@synopsis{How a language turns the names of modules into those of files.}
data LanguageFileConfig = fileConfig(
  str packageSep = "::", str srcsExt = "rsc", str binExt = "tpl",
  str targetRoot = "rascal", str targetEsc = "$"
);

@synopsis{The newest of a module's source, compiled and library files.}
@foreign
java loc latestModuleFile(str name, PathConfig paths, LanguageFileConfig language);

@synopsis{The source file of a module.}
@foreign
java loc srcsFile(str name, PathConfig paths, LanguageFileConfig language, bool force = false);
@foreign
java loc srcsFile(str name, list[loc] folders, LanguageFileConfig language, bool force = false);

@synopsis{The module of a source file.}
@foreign
java str srcsModule(loc file, PathConfig paths, LanguageFileConfig language);
@foreign
java str srcsModule(loc file, list[loc] folders, LanguageFileConfig language);

@synopsis{The compiled file of a module.}
@foreign
java loc binFile(str name, PathConfig paths, LanguageFileConfig language);
@foreign
java loc binFile(str name, loc folder, LanguageFileConfig language);

@synopsis{The module of a compiled file.}
@foreign
java str binModule(loc file, PathConfig paths, LanguageFileConfig language);
@foreign
java str binModule(loc file, loc folder, LanguageFileConfig language);

@synopsis{The library file of a module.}
@foreign
java loc libsFile(str name, PathConfig paths, LanguageFileConfig language);
@foreign
java loc libsFile(str name, list[loc] folders, LanguageFileConfig language);

@synopsis{The module of a library file.}
@foreign
java str libsModule(loc file, PathConfig paths, LanguageFileConfig language);
@foreign
java str libsModule(loc file, list[loc] folders, LanguageFileConfig language);

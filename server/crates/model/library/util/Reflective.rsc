@synopsis{What a program can learn about Rascal itself, and about its own project.}
module util::Reflective

extend util::PathConfig;

import Exception;
import ParseTree;
import String;

@synopsis{The tool that a configuration is for.}
data RascalConfigMode = compiler() | interpreter();

@synopsis{The folders that older versions of Rascal configure.}
data PathConfig(loc generatedSources = |unknown:///|, list[loc] javaCompilerPath = [], list[loc] classloaders = []);

@synopsis{The entries of a `RASCAL.MF`.}
data RascalManifest = rascalManifest(
  str \Project-Name = "Project", str \Main-Module = "Plugin",
  str \Main-Function = "main", list[str] Source = ["src"], str Bin = "bin",
  list[str] \Required-Libraries = [],
  list[str] \Required-Dependencies = []
);

@synopsis{The entries of a bundle's `MANIFEST.MF`.}
data JavaBundleManifest = javaManifest(
  str \Manifest-Version = "", str \Bundle-Name = "", str \Bundle-SymbolicName = "",
  str \Bundle-Vendor = "", str \Bundle-Version = "0.0.0.qualifier",
  list[str] \Bundle-ClassPath = [],
  str \Bundle-RequiredExecutionEnvironment = "JavaSE-1.8",
  list[str] \Require-Bundle = [],
  list[str] \Export-Package = [], list[str] \Import-Package = []
);

@synopsis{The path of a module's file, from the root of its sources.}
str makeFileName(str name, str extension = "rsc") {
  str stem = replaceAll(name, "::", "/");
  return extension == "" ? stem : "<stem>.<extension>";
}

@synopsis{What is in front of the last dot, and what is after it.}
tuple[str, str] splitFileExtension(str path) = /^<stem:(?s:.*)>\.<last:[^.]*>\z/ := path ? <stem, last> : <path, "">;

@synopsis{The `RASCAL.MF` of a project.}
loc metafile(loc project) = project + "META-INF/RASCAL.MF";

@synopsis{What ends a line on this system.}
@effect{world}
java str getLineSeparator();

@synopsis{The version of Rascal.}
@effect{world}
java str getRascalVersion();

@synopsis{Whether the program was compiled.}
@effect{world}
java bool inCompiledMode();

@synopsis{The words that cannot be names.}
java set[str] getRascalReservedIdentifiers();

@synopsis{The configuration of a project.}
@foreign
java PathConfig getProjectPathConfig(loc project, RascalConfigMode mode = compiler());

@synopsis{The configuration with each project replaced by the folders that its `RASCAL.MF` names.}
@foreign
java PathConfig applyManifests(PathConfig paths);

@synopsis{The jar on the class path that holds this project.}
@foreign
java loc resolveProjectOnClasspath(str project);

@synopsis{The jar of the Rascal that is running.}
@foreign
java loc resolvedCurrentRascalJar();

@synopsis{The first file with this path in the sources or the libraries.}
@foreign
java loc getSearchPathLoc(str path, PathConfig paths);

@synopsis{The file of a module.}
@foreign
java loc getModuleLocation(str name, PathConfig paths, str extension = "rsc");

@synopsis{The module of a file.}
@foreign
java str getModuleName(loc file, PathConfig paths, set[str] extensions = {"tc", "tpl"});

@synopsis{Whether a module has a file with this extension, and where.}
@foreign
java tuple[bool, loc] getDerivedReadLoc(
  str name, str extension, PathConfig paths,
  set[str] srcExtensions = {"rsc", "mu"}, str rootDir = ""
);

@synopsis{Where a file with this extension is written for a module.}
@foreign
java loc getDerivedWriteLoc(
  str name, str extension, PathConfig paths,
  set[str] srcExtensions = {"rsc", "mu"}, str rootDir = ""
);

@synopsis{The parse tree of a module.}
@foreign
java Tree parseModule(loc file);

@synopsis{The parse tree of a module, with the layout around it.}
@foreign
java Tree parseModuleWithSpaces(loc file);

@synopsis{Runs commands as the console does, and gives the result and the output of each.}
@foreign
java lrel[str result, str out, str err] evalCommands(list[str] commands, loc origin);

@synopsis{Where two values differ.}
java str diff(value old, value new) throws Java;

@synopsis{Records a value, or compares it with the record, and gives it back.}
@foreign
java &T watch(type[&T] wanted, &T x, str name);
@foreign
java &T watch(type[&T] wanted, &T x, str name, value suffix);

@synopsis{The number by which the compiler dispatches on a value.}
@effect{world}
java int getFingerprint(value x, bool concretePatterns);
@effect{world}
java int getFingerprint(value x, int arity, bool concretePatterns);

@synopsis{The number by which the compiler dispatches on a node.}
@effect{world}
java int getFingerprintNode(node x);

@synopsis{The hash of a value.}
@effect{world}
java int getHashCode(value x);

@synopsis{Fails as a fault in Java code does.}
@foreign
java void throwNullPointerException();

@synopsis{Makes the folders and files of a new project.}
@foreign
java void newRascalProject(
  loc folder, str name = folder.file, str group = "org.rascalmpl",
  str version = "0.1.0-SNAPSHOT"
);

@synopsis{Writes the `RASCAL.MF` of a new project.}
@foreign
java void newRascalMfFile(loc folder, str name = folder.file);

@synopsis{Writes the `pom.xml` of a new project.}
@foreign
java void newRascalPomFile(
  loc folder, str name = folder.file, str group = "org.rascalmpl",
  str version = "0.1.0-SNAPSHOT"
);

@synopsis{Relations to and from files of comma-separated values.}
module lang::csv::IO

import Exception;

@synopsis{The rows of a file, as a relation of the type that its fields suggest.}
@effect{world}
java value readCSV(
  loc file, bool header = true, str separator = ",", str encoding = "UTF8",
  bool printInferredType = false
) throws IllegalArgument, IllegalTypeArgument, IO, Java, ParseError, PathNotFound;

@synopsis{The rows of a file, with the options in a map.}
@foreign
java value readCSV(loc file, map[str, str] options);

@synopsis{The rows of a file, as a relation of this type.}
@foreign
java &T readCSV(type[&T] wanted, loc file, bool header = true, str separator = ",", str encoding = "UTF8");

@synopsis{The type of relation that the fields of a file suggest.}
@effect{world}
java type[value] getCSVType(loc file, bool header = true, str separator = ",", str encoding = "UTF8")
  throws IllegalArgument, IllegalTypeArgument, IO, Java, ParseError, PathNotFound;

@synopsis{Writes a relation to a file. The labels of its type make the header.}
@effect{world}
java void writeCSV(type[&T] schema, &T rows, loc file, bool header = true, str separator = ",", str encoding = "UTF8")
  throws IllegalArgument, IllegalTypeArgument, IO, Java, PathNotFound;
@effect{world}
java void writeCSV(&T rows, loc file, bool header = true, str separator = ",", str encoding = "UTF8")
  throws IllegalArgument, IllegalTypeArgument, IO, Java, PathNotFound;

@synopsis{Values to and from JSON.}
module lang::json::IO

import Exception;
import util::Maybe;

@synopsis{What was wrong with a JSON text, and the path to where it was.}
data RuntimeException(str cause = "", str path = "");

@synopsis{Writes the values that it takes as JSON strings.}
alias JSONFormatter[&T] = str(&T);

@synopsis{Reads a value of the given type from a JSON string.}
alias JSONParser[&T] = &T(type[&T], str);

@synopsis{What `null` is read as, by the type that is expected.}
public map[type[value] forType, value nullValue] defaultJSONNULLValues = (
  #int: -1, #rat: -1r, #real: -1.0, #str: "", #loc: |unknown:///|, #list[value]: [], #set[value]: {},
  #map[value, value]: (), #Maybe[value]: nothing(), #node: "null"(), #value: "null"()
);

@synopsis{Reads a value of this type from a JSON text.}
@foreign
java &T parseJSON(
  type[&T] wanted, str text, str dateTimeFormat = "yyyy-MM-dd\'T\'HH:mm:ssZ", bool lenient = false,
  bool trackOrigins = false, JSONParser[value] parser = noParser, map[type[value], value] nulls = defaultJSONNULLValues,
  bool explicitConstructorNames = false, bool explicitDataTypes = false
);

@synopsis{Reads a value of this type from a JSON file.}
@foreign
java &T readJSON(
  type[&T] wanted, loc file, str dateTimeFormat = "yyyy-MM-dd\'T\'HH:mm:ssZ", bool lenient = false,
  bool trackOrigins = false, JSONParser[value] parser = noParser, map[type[value], value] nulls = defaultJSONNULLValues,
  bool explicitConstructorNames = false, bool explicitDataTypes = false
);

@synopsis{The value as a JSON text.}
@foreign
java str asJSON(
  value x, bool unpackedLocations = false, str dateTimeFormat = "yyyy-MM-dd\'T\'HH:mm:ssZ",
  bool dateTimeAsInt = false, bool rationalsAsString = false, int indent = 0, bool dropOrigins = true,
  JSONFormatter[value] formatter = noFormatter, bool explicitConstructorNames = false, bool explicitDataTypes = false
);

@synopsis{Writes the value to a JSON file.}
@foreign
java void writeJSON(
  loc file, value x, bool unpackedLocations = false, str dateTimeFormat = "yyyy-MM-dd\'T\'HH:mm:ssZ",
  bool dateTimeAsInt = false, bool rationalsAsString = false, int indent = 0, bool dropOrigins = true,
  JSONFormatter[value] formatter = noFormatter, bool explicitConstructorNames = false, bool explicitDataTypes = false
);

@synopsis{The value in the older encoding, which names each type.}
java str toJSON(value x) throws IO, Java;
java str toJSON(value x, bool compact) throws IO, Java;

@synopsis{Reads what `toJSON` wrote.}
java &T fromJSON(type[&T] wanted, str text) throws IO, Java;

private value noParser(type[value] wanted, str text) = text when false;

private str noFormatter(value x) = "" when false;

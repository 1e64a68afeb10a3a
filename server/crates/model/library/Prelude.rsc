@synopsis{The most used modules at once.}
module Prelude

extend Boolean;
extend DateTime;
extend Exception;
extend Grammar;
extend IO;
extend List;
extend ListRelation;
extend Map;
extend Node;
extend ParseTree;
extend Relation;
extend Set;
extend String;
extend Type;
extend ValueIO;

module Main // dialect: rascal
str f(str x) = x when true /*gap*/;
@ensures{result == "a"}
default str f(str x) = "a";

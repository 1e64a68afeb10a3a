module ReplacementInTypeArgument
// other diagnostics: any

import util::Maybe;

data Box = box(Maybe[int] content);

// The text does not fit the place of the number, which only the type argument says.
@safe // expect: refuted
Box relabel(Box b) = visit (b) { case 1 => "one" };

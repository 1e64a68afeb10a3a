@synopsis{One character of Unicode's white space.}
module lang::std::Whitespace

lexical Whitespace = [\t-\r \  \u0085 \u00A0 \u1680 \u180E \u2000-\u200A \u2028-\u2029 \u202F \u205F \u3000];

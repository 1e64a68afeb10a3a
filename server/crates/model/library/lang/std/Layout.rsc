@synopsis{Layout of white space and comments.}
module lang::std::Layout

extend lang::std::Comment;
extend lang::std::Whitespace;

lexical WhitespaceOrComment = comment: Comment | whitespace: Whitespace;

layout Standard = WhitespaceOrComment* !>> "//"
  !>> [\t-\r \  \u0085 \u00A0 \u1680 \u180E \u2000-\u200A \u2028-\u2029 \u202F \u205F \u3000];

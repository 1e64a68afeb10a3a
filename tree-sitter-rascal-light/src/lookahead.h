// Random access to the text ahead of the lexer, and recognisers over it.
//
// A recogniser takes the offset where a construct may start, and returns the offset after it or NO. NO is a valid
// argument everywhere and reads as the end of the text, so recognisers chain without checks. They are lenient
// inside brackets: the parser, not they, finds errors.

#ifndef RASCAL_LOOKAHEAD_H_
#define RASCAL_LOOKAHEAD_H_

#include <string.h>

#include "tree_sitter/array.h"
#include "tree_sitter/parser.h"

// These bound the work per token, and with it the size of the pattern before a `:=`.
enum { MAX_LOOKAHEAD = 32768, MAX_DEPTH = 100, MAX_PREFIXES = 16, NO = MAX_LOOKAHEAD };

enum Place { IN_CODE, IN_CONTRACT, IN_CONTRACT_WITH_UNION };

typedef struct {
  TSLexer *lexer;
  // One byte per character: all white space but a line feed is ' ', and all else outside ASCII is '~'.
  Array(char) text;
  int depth;
  // The outermost group that was read last; each recogniser tends to ask for the same one.
  int group_start, group_end;
  // Set from an `=` to the end of the outermost group: the default of a keyword parameter may hold statements.
  bool after_default;
  // Set while a regular expression is being told from a deep match, which must not nest.
  bool weighing_slash;
  // An `enum Place`. Nothing else is kept from one token to the next.
  char place;
} Ahead;

static bool is_space(int32_t c) {
  if (c < 0x85) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 || c == 0x180E || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

static inline bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }
static inline bool is_upper(int32_t c) { return c >= 'A' && c <= 'Z'; }
static inline bool is_letter(int32_t c) { return is_upper(c) || (c >= 'a' && c <= 'z') || c == '_'; }
static inline bool is_word(int32_t c) { return is_letter(c) || is_digit(c); }
static inline bool is_blank(char c) { return c == ' ' || c == '\n'; }
static inline bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

// The lexer rests on the last character that was read, so that a token can still end before it.
static char read_up_to(Ahead *a, int i) {
  if (i >= MAX_LOOKAHEAD) return 0;
  TSLexer *lexer = a->lexer;
  while ((int)a->text.size <= i) {
    if (a->text.size) lexer->advance(lexer, false);
    int32_t c = lexer->lookahead;
    char narrow = c > ' ' && c < 0x7F ? (char)c : c == '\n' ? '\n' : is_space(c) ? ' ' : '~';
    array_push(&a->text, !c && lexer->eof(lexer) ? 0 : narrow);
  }
  return a->text.contents[i];
}

// The character at an offset; 0 past the end.
static inline char at(Ahead *a, int i) { return i < (int)a->text.size ? a->text.contents[i] : read_up_to(a, i); }

static bool looking_at(Ahead *a, int i, const char *text) {
  for (; *text; text++, i++) {
    if (at(a, i) != *text) return false;
  }
  return true;
}

static int expect(Ahead *a, int i, char c) { return at(a, i) == c ? i + 1 : NO; }

// White space, comments, and the backslash before a brace in a tag.
static int layout(Ahead *a, int i) {
  for (;;) {
    char c = at(a, i);
    if (is_blank(c) || (c == '\\' && is_one_of(at(a, i + 1), "{}"))) {
      i++;
    } else if (c == '/' && at(a, i + 1) == '/') {
      while (at(a, i) && at(a, i) != '\n') i++;
    } else if (c == '/' && at(a, i + 1) == '*') {
      for (i += 2; !looking_at(a, i, "*/"); i++) {
        if (!at(a, i)) return NO;
      }
      i += 2;
    } else {
      return i;
    }
  }
}

static int word(Ahead *a, int i) {
  bool escaped = at(a, i) == '\\';
  i += escaped;
  if (!is_letter(at(a, i))) return NO;
  while (is_word(at(a, i)) || (escaped && at(a, i) == '-')) i++;
  return i;
}

static int qualified_name(Ahead *a, int i) {
  for (i = word(a, i); looking_at(a, layout(a, i), "::");) i = word(a, layout(a, layout(a, i) + 2));
  return i;
}

// Whether the word at `i` is among `words`, which are sorted, in lower case, and end in NULL.
static bool word_among(Ahead *a, int i, const char *const *words) {
  char first = at(a, i);
  if (first < 'a' || first > 'z') return false;
  for (; *words && **words <= first; words++) {
    if (**words == first && looking_at(a, i, *words) && !is_word(at(a, i + (int)strlen(*words)))) return true;
  }
  return false;
}

static bool word_is(Ahead *a, int i, const char *text) { return word_among(a, i, (const char *const[]){text, NULL}); }

static int group(Ahead *a, int i);
static int regex(Ahead *a, int i);

// A hole in the scheme of a location. It is not read by `group`, which asks for locations in turn.
static int scheme_hole(Ahead *a, int i) {
  int depth = 0;
  bool in_string = false;
  for (char c; (c = at(a, ++i)) && c != '\n';) {
    if (c == '\\' || looking_at(a, i, "||")) i++;
    else if (c == '"') in_string = !in_string;
    else if (in_string) continue;
    else if (c == '>' && !depth) return i + 1;
    else if (c == ';' || (c == '|' && !depth)) break;
    else depth += is_one_of(c, "([{") - is_one_of(c, ")]}");
  }
  return NO;
}

// A bar, a scheme, which may have holes, and `://`.
static bool starts_location(Ahead *a, int i) {
  if (at(a, i++) != '|') return false;
  while (!looking_at(a, i, "://")) {
    if (at(a, i) == '<') i = scheme_hole(a, i);
    else if (is_word(at(a, i)) || is_one_of(at(a, i), "+-.:")) i++;
    else return false;
  }
  return true;
}

// A string, a location or a concrete fragment, from its opening mark. The holes of the first two may hold that mark.
static int quoted(Ahead *a, int i) {
  char mark = at(a, i++);
  for (char c; (c = at(a, i));) {
    if (c == mark) return i + 1;
    i = c == '<' && mark != '`' ? group(a, i) : i + (c == '\\' ? 2 : 1);
  }
  return NO;
}

// From an opening bracket to its partner. Fails at a `;`, which no pattern or type holds.
static int group(Ahead *a, int i) {
  char open = at(a, i);
  char close = open == '(' ? ')' : open == '[' ? ']' : open == '{' ? '}' : '>';
  if (a->depth >= MAX_DEPTH) return NO;
  if (i == a->group_start) return a->group_end;
  int start = i;
  a->depth++;
  bool after_operand = false;
  for (i++;;) {
    i = layout(a, i);
    char c = at(a, i);
    if (c == close) break;
    int regex_end;
    if (is_word(c)) {
      while (is_word(at(a, i))) i++;
    } else if (!c || (c == ';' && !a->after_default) || c == ')' || c == ']' || c == '}') {
      i = NO;
      break;
    } else if (c == '(' || c == '[' || c == '{' || (c == '<' && open == '<' && !after_operand)) {
      i = group(a, i);
    } else if (c == '"' || c == '\'' || c == '`' || (c == '|' && !after_operand && starts_location(a, i))) {
      i = quoted(a, i);
    } else if (c == '/' && !after_operand && (regex_end = regex(a, i)) != NO) {
      i = regex_end;
    } else {
      a->after_default |= c == '=' && open == '(' && after_operand && !is_one_of(at(a, i + 1), "=>");
      i += c == '\\' ? 2 : 1;
      after_operand = c == '\\' || c == '&';
      continue;
    }
    after_operand = true;
  }
  int end = i == NO ? NO : i + 1;
  if (--a->depth == 0) {
    a->group_start = start;
    a->group_end = end;
    a->after_default = false;
  }
  return end;
}

#endif

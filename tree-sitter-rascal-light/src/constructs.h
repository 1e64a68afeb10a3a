// Recognisers for the constructs that the parser cannot tell apart with one token of lookahead.

#ifndef RASCAL_CONSTRUCTS_H_
#define RASCAL_CONSTRUCTS_H_

#include "lookahead.h"

static const char *const BASIC_TYPES[] = {
  "bag", "bool", "datetime", "int", "list", "loc", "lrel", "map", "node", "num", "rat", "real", "rel", "set",
  "str", "tuple", "type", "value", "void", NULL,
};

// Reserved words that start neither a type nor a pattern.
static const char *const KEYWORDS[] = {
  "all", "any", "append", "assert", "break", "case", "catch", "continue", "default", "dynamic", "else", "fail",
  "filter", "finally", "for", "if", "in", "insert", "it", "join", "mod", "notin", "o", "private", "public",
  "return", "solve", "switch", "test", "throw", "try", "visit", "while", NULL,
};

// Words that follow an expression: always, or unless they are used as names.
static const char *const FOLLOWERS[] = {"case", "default", "in", "join", "mod", "notin", "o", NULL};
static const char *const SOFT_FOLLOWERS[] = {"has", "is", "when", NULL};

static bool starts_follower(Ahead *a, int i) {
  if (word_among(a, i, FOLLOWERS)) return true;
  if (!word_among(a, i, SOFT_FOLLOWERS)) return false;
  int next = layout(a, word(a, i));
  if (at(a, i) != 'w') return word(a, next) != NO && !word_among(a, next, FOLLOWERS);
  return !is_one_of(at(a, next), "=;,:.)]}>+&?|*%") && !looking_at(a, next, "<-");
}

static bool starts_name(Ahead *a, int i) { return word(a, i) != NO && !starts_follower(a, i); }

static bool starts_operand(Ahead *a, int i) {
  char c = at(a, i);
  switch (c) {
    case '(': case '[': case '{': case '"': case '#': case '$': case '/': return true;
    case '-': return at(a, i + 1) != '=';
    case '!': return at(a, i + 1) != '=' && at(a, i + 1) != ':';
    case '<': return at(a, i + 1) != '=';
    case '.': return is_digit(at(a, i + 1));
    case '|': return starts_location(a, i);
    default: return is_digit(c) || starts_name(a, i);
  }
}

static bool starts_match_operator(Ahead *a, int i) {
  return looking_at(a, i, ":=") || looking_at(a, i, "!:=") || looking_at(a, i, "<-");
}

typedef struct {
  int end;
  // Where the last pair of parentheses starts, if the type ends with one.
  int parentheses;
  // It ends in `*`, `+` or `?`, which might also be an operator.
  bool repeated;
} Type;

static Type type(Ahead *a, int i);

static int separated_list(Ahead *a, int i) {
  if (a->depth >= MAX_DEPTH) return NO;
  a->depth++;
  int element = type(a, layout(a, i + 1)).end;
  // A separator in parentheses has been read as a part of the element.
  int next = layout(a, element);
  bool has_separator = at(a, next) != '}' || (element != NO && at(a, element - 1) == ')');
  if (at(a, next) != '}') next = layout(a, type(a, next).end);
  a->depth--;
  i = layout(a, expect(a, next, '}'));
  return has_separator && is_one_of(at(a, i), "*+") ? i + 1 : NO;
}

// `[a-z]`, `![a-z]` or `[a-z] - [x]`, which may just as well be a list or a cast.
static int character_class(Ahead *a, int i) {
  for (;;) {
    while (at(a, i) == '!') i++;
    if (at(a, i) != '[') return NO;
    for (i++; at(a, i) != ']'; i += at(a, i) == '\\' ? 2 : 1) {
      if (!at(a, i) || is_one_of(at(a, i), "[\"'<>")) return NO;
    }
    int next = layout(a, ++i);
    int length = at(a, next) == '-' ? 1 : looking_at(a, next, "&&") || looking_at(a, next, "||") ? 2 : 0;
    next = layout(a, next + length);
    // In a contract, `[x] && [A*] _` is a conjunction.
    if (!length || !is_one_of(at(a, next), "[!") || a->place != IN_CODE) return i;
    i = next;
  }
}

// `name = ...`
static bool is_initialised(Ahead *a, int name) {
  int after = layout(a, word(a, name));
  return at(a, after) == '=' && !is_one_of(at(a, after + 1), "=>");
}

// Whether what follows a character class makes it a type. `[Sort] text` parses the text, unless that is assigned to.
static bool is_class_a_type(Ahead *a, int start, int end) {
  int next = layout(a, end);
  if (is_one_of(at(a, end), "*+?") || at(a, next) == '}') return true;
  if (!starts_name(a, next)) return false;
  while (at(a, start) == '!') start++;
  return is_initialised(a, next) || layout(a, type(a, layout(a, start + 1)).end) != end - 1;
}

static Type type(Ahead *a, int i) {
  Type result = {NO, NO, false};
  i += at(a, i) == '^';
  while (at(a, i) == '&') {
    int end = word(a, layout(a, i + 1));
    if (!looking_at(a, layout(a, end), "<:")) break;
    i = layout(a, layout(a, end) + 2);
  }
  char first = at(a, i);
  bool is_basic = word_among(a, i, BASIC_TYPES);
  // Only a capitalised name can be a nonterminal, and take a `*`.
  bool takes_suffix = true;
  if (first == '&') {
    i = word(a, layout(a, i + 1));
  } else if (first == '(') {
    result.parentheses = i;
    i = group(a, i);
  } else if (first == '{') {
    i = separated_list(a, i);
  } else if (first == '"' || first == '\'') {
    i = quoted(a, i);
  } else if (first == '[' || first == '!') {
    int start = i;
    i = character_class(a, start);
    if (i == NO || !is_class_a_type(a, start, i)) return result;
  } else if (word_among(a, i, KEYWORDS)) {
    return result;
  } else {
    int start = i;
    i = qualified_name(a, i);
    if (i == NO) return result;
    int last = i;
    while (last > start && is_word(at(a, last - 1))) last--;
    takes_suffix = is_basic || is_upper(at(a, last)) || word_is(a, start, "start");
    int next = layout(a, i);
    if (at(a, next) == '[') i = group(a, next);
    if (at(a, next) == '.' && takes_suffix) i = word(a, layout(a, next + 1));
  }
  for (;;) {
    int next = layout(a, i);
    char c = at(a, next);
    if (c == '(') {
      int end = group(a, next);
      // At the end of a line, `f(x)` is far more often a call that lacks its `;` than a function type.
      int after = end;
      while (at(a, after) == ' ') after++;
      bool has_name = word(a, after) != NO && !word_among(a, after, KEYWORDS);
      if (!takes_suffix && !has_name && at(a, layout(a, end)) != '{') break;
      result.parentheses = next;
      result.repeated = false;
      i = end;
    } else if (takes_suffix && !is_basic && (c == '*' || c == '+' || (c == '?' && next == i))) {
      result.parentheses = NO;
      result.repeated = true;
      i = next + 1;
    } else if (takes_suffix && next == i && c == '!' && is_letter(at(a, i + 1))) {
      i = word(a, i + 1);
    } else if (takes_suffix && next == i && c == '$') {
      i++;
    } else {
      break;
    }
  }
  result.end = i;
  return result;
}

// `Type name`
static int typed_name(Ahead *a, int i) {
  int name = layout(a, type(a, i).end);
  return starts_name(a, name) ? word(a, name) : NO;
}

// `(Symbol)` before a backquote.
static bool starts_concrete(Ahead *a, int i) { return at(a, i) == '(' && at(a, layout(a, group(a, i))) == '`'; }

// `[Type]` before an operand. What could also continue a list, such as `[0]` or `- x`, does so.
static int cast(Ahead *a, int i, bool in_pattern) {
  if (at(a, i) != '[') return NO;
  int inside = layout(a, i + 1), type_end = type(a, inside).end;
  int end = expect(a, layout(a, type_end == NO ? character_class(a, inside) : type_end), ']');
  int next = layout(a, end);
  if (is_initialised(a, next)) return NO;
  if (type_end == NO) return at(a, next) == '"' || starts_name(a, next) ? end : NO;
  bool is_no_list = in_pattern || (word_among(a, inside, BASIC_TYPES) && !word_is(a, inside, "type"));
  return starts_operand(a, next) && (is_no_list || !is_one_of(at(a, next), "[-</")) ? end : NO;
}

static int pattern_head(Ahead *a, int i) {
  char c = at(a, i);
  if (c == '(' || c == '[' || c == '{' || c == '<') {
    int end = group(a, i);
    return c == '(' && at(a, layout(a, end)) == '`' ? quoted(a, layout(a, end)) : end;
  }
  if (c == '"' || starts_location(a, i)) return quoted(a, i);
  if (c == '$') {
    for (i++; is_word(at(a, i)) || is_one_of(at(a, i), "+-:.,");) i++;
    return expect(a, i, '$');
  }
  if (is_digit(c) || (c == '.' && is_digit(at(a, i + 1)))) {
    while (is_word(at(a, i)) || at(a, i) == '.' || (is_one_of(at(a, i), "+-") && is_one_of(at(a, i - 1), "eE"))) i++;
    return i;
  }
  return word_among(a, i, KEYWORDS) ? NO : qualified_name(a, i);
}

static int argument_lists(Ahead *a, int i) {
  while (at(a, layout(a, i)) == '(') i = group(a, layout(a, i));
  return i;
}

static int shaped_name(Ahead *a, int start, bool has_unions);

static int shaped_name_in_contract(Ahead *a, int i) {
  return a->place == IN_CODE ? NO : shaped_name(a, i, a->place == IN_CONTRACT_WITH_UNION);
}

static int pattern(Ahead *a, int i, bool may_be_labelled) {
  for (int prefixes = 0; prefixes < MAX_PREFIXES; prefixes++) {
    i = layout(a, i);
    char c = at(a, i);
    int end = c == '/' ? regex(a, i) : NO;
    if (end != NO) return argument_lists(a, end);
    int shaped = shaped_name_in_contract(a, i);
    if (shaped == NO && is_one_of(c, "/!*+-")) {
      i++;
      continue;
    }
    if (shaped == NO && (end = cast(a, i, true)) != NO && !looking_at(a, layout(a, end), "<-")) {
      i = end;
      continue;
    }
    bool is_typed = (end = shaped == NO ? typed_name(a, i) : shaped) != NO;
    if (!is_typed) end = pattern_head(a, i);
    int next = layout(a, end);
    bool is_label = at(a, next) == ':' && at(a, next + 1) != '=' && (is_typed || (may_be_labelled && end == word(a, i)));
    if (is_label && !word_is(a, i, "true") && !word_is(a, i, "false")) {
      i = next + 1;
      continue;
    }
    return argument_lists(a, end);
  }
  return NO;
}

// The closing slash of the regular expression that would start at `i`.
static int closing_slash(Ahead *a, int i) {
  int open_variables = 0;
  for (i++;; i++) {
    switch (at(a, i)) {
      case 0: return NO;
      case '/': return open_variables ? NO : i;
      case '\\': i++; break;
      case '>':
        if (!open_variables--) return NO;
        break;
      case '<':
        i = word(a, i + 1);
        if (at(a, i) == ':') open_variables++;
        else if (at(a, i) != '>') return NO;
        break;
    }
  }
}

static bool starts_pattern_follower(Ahead *a, int i) {
  return is_one_of(at(a, i), ":,)]}>") || starts_match_operator(a, i) || looking_at(a, i, "=>");
}

// A regular expression, as opposed to a deep match with another slash somewhere after it.
static int regex(Ahead *a, int i) {
  int slash = closing_slash(a, i);
  if (slash == NO) return NO;
  int end = slash + 1;
  while (is_one_of(at(a, end), "dims")) end++;
  int next = layout(a, end);
  if (at(a, slash + 1) == '/' || at(a, slash + 1) == '*') return NO;
  bool is_called = at(a, end) == '(';
  if (!starts_pattern_follower(a, next) && at(a, next) != ';' && !is_called) return NO;

  // It is code after all if the second slash is in a string, or divides by or searches for a name like `id`.
  bool in_string = false, has_blank = false, has_line_break = false;
  for (int k = i; k < slash; k++) {
    in_string ^= at(a, k) == '"';
    has_blank |= is_blank(at(a, k));
    has_line_break |= at(a, k) == '\n';
  }
  bool has_modifiers = end > slash + 1;
  if (a->weighing_slash || !(in_string || has_modifiers || has_line_break || is_called)) return end;
  a->weighing_slash = true;
  int deep = pattern(a, i + 1, false);
  a->weighing_slash = false;
  int after = layout(a, deep);
  bool is_deep = starts_pattern_follower(a, after) && (deep > slash || has_blank || starts_match_operator(a, after));
  return is_deep ? NO : end;
}

#endif

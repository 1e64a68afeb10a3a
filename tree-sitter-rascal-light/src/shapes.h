// Recognisers for a shape that stands as the type in a contract's pattern.

#ifndef RASCAL_SHAPES_H_
#define RASCAL_SHAPES_H_

#include "constructs.h"

static const char *const SUBTERM_WORDS[] = {"with", "without", NULL};

static bool starts_bounds(Ahead *a, int i) {
  if (at(a, i) != '{') return false;
  for (i = layout(a, i + 1); is_digit(at(a, i)) || at(a, i) == '-';) i = layout(a, i + 1);
  return looking_at(a, i, "..");
}

static int shape_atom(Ahead *a, int i) {
  char first = at(a, i);
  if (first == '(' || first == '[') return group(a, i);
  if (first == '"') return quoted(a, i);
  if (is_digit(at(a, i + (first == '-')))) {
    for (i++; is_digit(at(a, i));) i++;
    return i;
  }
  i = word_among(a, i, KEYWORDS) ? NO : qualified_name(a, i);
  if (is_one_of(at(a, layout(a, i)), "[(")) i = group(a, layout(a, i));
  return starts_bounds(a, layout(a, i)) ? group(a, layout(a, i)) : i;
}

static bool is_matched_name(Ahead *a, int i) { return starts_match_operator(a, layout(a, word(a, i))); }

// The patterns after `with` or `without`. Outside parentheses they end only at the name before a match operator.
static int subterm_patterns(Ahead *a, int i) {
  for (i = layout(a, i); !is_matched_name(a, i); i = layout(a, i)) {
    char c = at(a, i);
    if (word(a, i) != NO) i = word(a, i);
    else if (is_one_of(c, "([{<")) i = group(a, i);
    else if (c == '"' || c == '`') i = quoted(a, i);
    else if (is_digit(c) || is_one_of(c, ",/!*-.:")) i++;
    else return NO;
  }
  return i;
}

// Whether the text has something that only a shape has, and nothing that only a grammar symbol has.
static bool is_more_than_type(Ahead *a, int i, int end) {
  bool is_more = false;
  while ((i = layout(a, i)) < end) {
    char c = at(a, i);
    int word_end = word(a, i), next = layout(a, word_end == NO ? i + 1 : word_end);
    if (word_among(a, i, SUBTERM_WORDS) && starts_operand(a, next)) return true;
    if ((c == '{' && !starts_bounds(a, i)) || (c == '-' && is_word(at(a, i - 1)))) return false;
    if (word_end != NO) {
      bool is_constructor = at(a, next) == '(' && !is_upper(c) && !word_among(a, i, BASIC_TYPES);
      is_more |= is_constructor || word_is(a, i, "true") || word_is(a, i, "false");
      i = at(a, next) == '[' ? next + 1 : word_end;
    } else {
      is_more |= is_digit(c) || is_one_of(c, "[{|\"") || (c == '+' && next < end && starts_operand(a, next));
      i = c == '"' ? quoted(a, i) : i + 1;
    }
  }
  return is_more;
}

// `Shape name`. A bar outside brackets is a union only if `has_unions`, since it may belong to a comprehension.
static int shaped_name(Ahead *a, int start, bool has_unions) {
  int end = shape_atom(a, start), name = layout(a, end);
  while (at(a, name) == '+' || (has_unions && at(a, name) == '|')) {
    end = shape_atom(a, layout(a, name + 1));
    name = layout(a, end);
  }
  if (word_among(a, name, SUBTERM_WORDS) && starts_operand(a, layout(a, word(a, name))) && !is_matched_name(a, name)) {
    return word(a, subterm_patterns(a, word(a, name)));
  }
  if (!starts_name(a, name)) return NO;
  // `[Type] name` is a cast.
  if (at(a, start) == '[') {
    int inside = layout(a, start + 1);
    Type only = type(a, inside);
    if (layout(a, only.end) == end - 1 && !only.repeated && !is_more_than_type(a, inside, only.end)) return NO;
  }
  return is_more_than_type(a, start, end) ? word(a, name) : NO;
}

// Whether a contract has a single bar outside all brackets, where only a union can stand.
static bool has_bare_union(Ahead *a, int i) {
  for (char c; (c = at(a, i = layout(a, i))) && c != '}';) {
    if (is_one_of(c, "([{")) i = group(a, i);
    else if (c == '"' || c == '`' || starts_location(a, i)) i = quoted(a, i);
    else if (looking_at(a, i, "||")) i += 2;
    else if (c == '|') return true;
    else i++;
  }
  return false;
}

#endif

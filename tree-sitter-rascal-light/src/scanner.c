// Tokens that depend on the text after them. The scanner keeps nothing from one token to the next.

#include "constructs.h"
#include "tree_sitter/alloc.h"

// In the order of `externals` in grammar.js.
enum Token {
  MATCH_AHEAD,
  TYPED_NAME_AHEAD,
  CLOSURE_AHEAD,
  PARAMETERS_AHEAD,
  CAST_AHEAD,
  CONCRETE_AHEAD,
  REGEX_AHEAD,
  LOCATION_AHEAD,
  DOTTED_REAL_AHEAD,
  SOFT_KEYWORD_AHEAD,
  POSTFIX_PLUS,
  POSTFIX_STAR,
  POSTFIX_QUESTION,
  INSERT_BEFORE,
  HOLE_END,
  RECOVERING,
  NONE,
};

// Lets the token end at an offset. The character after it must not have been looked at yet.
static void end_token(Ahead *a, int i) {
  at(a, i);
  a->lexer->mark_end(a->lexer);
}

static enum Token postfix(Ahead *a, enum Token token) {
  end_token(a, 1);
  bool is_assignment = at(a, 1) == '=' && !(token == POSTFIX_QUESTION && is_one_of(at(a, 2), "=>"));
  return is_assignment || starts_operand(a, layout(a, 1)) ? NONE : token;
}

// Whether the text after a `>` can only be a part of a string. If not, the parser tries both readings.
static bool is_plainly_text(Ahead *a, bool after_space) {
  int i = at(a, 1) == '=' ? 2 : 1;
  if (!starts_operand(a, layout(a, i))) return true;
  for (;;) {
    char c = at(a, i);
    if (!c || is_one_of(c, "';)]}")) return true;
    if (is_one_of(c, ">?&|")) return false;
    if (c == '"' || c == '<') return !after_space;
    i = is_one_of(c, "([{") ? group(a, i) : i + (c == '\\' ? 2 : 1);
  }
}

static enum Token closing_angle(Ahead *a, const bool *valid, bool after_space) {
  end_token(a, 1);
  if (at(a, 1) != '>') return valid[HOLE_END] && is_plainly_text(a, after_space) ? HOLE_END : NONE;
  end_token(a, 2);
  // Otherwise it closes two tuples, or a tuple and a hole.
  bool is_operator = after_space ? starts_operand(a, layout(a, 2)) : starts_name(a, 2) || at(a, 2) == '{';
  return valid[INSERT_BEFORE] && is_operator ? INSERT_BEFORE : NONE;
}

// `N * x;` multiplies, while `Stat* xs;` and `Stat * xs = ...` declare.
static bool declares(Ahead *a, Type type) {
  int name = layout(a, type.end);
  if (!starts_name(a, name)) return false;
  if (!type.repeated) return true;
  int next = layout(a, word(a, name));
  if (at(a, next) == '=') return at(a, next + 1) != '=';
  return !is_blank(at(a, type.end - 2)) && name > type.end && is_one_of(at(a, next), ";(");
}

static enum Token construct_ahead(Ahead *a, const bool *valid) {
  bool in_pattern = valid[TYPED_NAME_AHEAD] && !valid[MATCH_AHEAD];
  if (valid[MATCH_AHEAD] && starts_match_operator(a, layout(a, pattern(a, 0, true)))) {
    return MATCH_AHEAD;
  }
  if (valid[CONCRETE_AHEAD] && starts_concrete(a, 0)) return CONCRETE_AHEAD;
  if (valid[CAST_AHEAD]) {
    int end = cast(a, 0, in_pattern);
    if (end != NO && !looking_at(a, layout(a, end), "<-")) return CAST_AHEAD;
  }
  if (valid[PARAMETERS_AHEAD] && at(a, 0) == '(' && at(a, layout(a, group(a, 0))) == '{') return PARAMETERS_AHEAD;
  if (!valid[CLOSURE_AHEAD] && !valid[TYPED_NAME_AHEAD]) return NONE;

  Type ahead = type(a, 0);
  int next = layout(a, ahead.end);
  if (valid[CLOSURE_AHEAD] && ahead.parentheses != NO && !ahead.repeated && at(a, next) == '{') {
    // In `N * (int x) {`, `N*` is no result type.
    int before = ahead.parentheses - 1;
    while (before > 0 && is_blank(at(a, before))) before--;
    if (before <= 0 || !is_one_of(at(a, before), "*+") || !is_blank(at(a, before - 1))) return CLOSURE_AHEAD;
  }
  if (!valid[TYPED_NAME_AHEAD] || (valid[POSTFIX_PLUS] && starts_follower(a, 0))) return NONE;
  // Nothing else starts like this, and announcing it gives a better error if the name is missing.
  bool is_basic = word_among(a, 0, BASIC_TYPES) && !(word_is(a, 0, "type") && ahead.parentheses != NO);
  return is_basic || (in_pattern ? starts_name(a, next) : declares(a, ahead)) ? TYPED_NAME_AHEAD : NONE;
}

// Words that are keywords only before certain text, and else names.
static bool starts_soft_keyword(Ahead *a) {
  if (word_is(a, 0, "do")) return at(a, layout(a, 2)) == '{' || starts_name(a, layout(a, 2));
  if (word_is(a, 0, "global")) return typed_name(a, layout(a, word(a, 0))) != NO;
  return (word_is(a, 0, "innermost") || word_is(a, 0, "outermost")) && word_is(a, layout(a, word(a, 0)), "visit");
}

// `1.`, but not the start of `1..5` or `1.5`.
static bool starts_dotted_real(Ahead *a) {
  int i = 0;
  while (is_digit(at(a, i))) i++;
  return i > 0 && at(a, i) == '.' && at(a, i + 1) != '.' && !is_word(at(a, i + 1));
}

static enum Token next_token(Ahead *a, const bool *valid, bool after_space) {
  char first = at(a, 0);
  if (valid[POSTFIX_PLUS]) {
    if (first == '+') return postfix(a, POSTFIX_PLUS);
    if (first == '*') return postfix(a, POSTFIX_STAR);
    if (first == '?') return postfix(a, POSTFIX_QUESTION);
  }
  if (first == '>') return closing_angle(a, valid, after_space);
  if (is_one_of(first, ",;)]}=:")) return NONE;
  if (first == '/' && is_one_of(at(a, 1), "/*")) return NONE;

  if (valid[SOFT_KEYWORD_AHEAD] && starts_soft_keyword(a)) return SOFT_KEYWORD_AHEAD;
  enum Token construct = construct_ahead(a, valid);
  if (construct != NONE) return construct;
  if (valid[REGEX_AHEAD] && first == '/' && regex(a, 0) != NO) return REGEX_AHEAD;
  if (valid[LOCATION_AHEAD] && starts_location(a, 0)) return LOCATION_AHEAD;
  return valid[DOTTED_REAL_AHEAD] && starts_dotted_real(a) ? DOTTED_REAL_AHEAD : NONE;
}

bool tree_sitter_rascal_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  if (valid[RECOVERING]) return false;
  bool after_space = false;
  for (; is_space(lexer->lookahead); after_space = true) lexer->advance(lexer, true);
  lexer->mark_end(lexer);

  Ahead *a = payload;
  a->lexer = lexer;
  array_clear(&a->text);
  a->group_start = a->group_end = NO;
  a->after_default = false;
  lexer->result_symbol = next_token(a, valid, after_space);
  return lexer->result_symbol != NONE;
}

void *tree_sitter_rascal_external_scanner_create(void) { return ts_calloc(1, sizeof(Ahead)); }

void tree_sitter_rascal_external_scanner_destroy(void *payload) {
  array_delete(&((Ahead *)payload)->text);
  ts_free(payload);
}

unsigned tree_sitter_rascal_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload, (void)buffer;
  return 0;
}

void tree_sitter_rascal_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload, (void)buffer, (void)length;
}

// Tokens that depend on the text after them. From one token to the next, the scanner keeps only whether it is in a
// contract.

#include "shapes.h"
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
  SUFFIX_AHEAD,
  GLUED_ELSE_AHEAD,
  GLUED_ELSE,
  CONTRACT_START,
  CONTRACT_END,
  SHAPE_AHEAD,
  IN_SUBTERM_PATTERNS,
  IN_TUPLE,
  RECOVERING,
  NONE,
};

// Lets the token end at an offset. The character after it must not have been looked at yet.
static void end_token(Ahead *a, int i) {
  at(a, i);
  a->lexer->mark_end(a->lexer);
}

// A `<` or `<<` that no `>` closes, and so opens no tuple.
static bool is_less_than(Ahead *a, int i) {
  return at(a, i) == '<' && is_blank(at(a, i + 1 + (at(a, i + 1) == '<'))) && group(a, i) == NO;
}

static enum Token postfix(Ahead *a, enum Token token, bool after_space) {
  end_token(a, 1);
  if (at(a, 1) == '=' && !(token == POSTFIX_QUESTION && is_one_of(at(a, 2), "=>"))) return NONE;
  int next = layout(a, 1);
  if (!after_space) return starts_operand(a, next) && !is_less_than(a, next) ? NONE : token;
  bool is_when_a_name = looking_at(a, next, "when(") || looking_at(a, next, "when[");
  bool is_branch = token == POSTFIX_QUESTION && is_one_of(at(a, next), "*&") && is_letter(at(a, next + 1));
  return starts_operand(a, next) || is_when_a_name || is_branch ? NONE : token;
}

// After a block or a `visit`: text that goes on with it, although its first character could start a statement.
static bool starts_suffix(Ahead *a) {
  if (at(a, 0) == '[') {
    int inside = layout(a, 1), next = layout(a, word(a, inside));
    return at(a, inside) == '@' || looking_at(a, inside, "..") || (at(a, next) == '=' && at(a, next + 1) != '=');
  }
  int i = 0;
  while (at(a, i) == '@') i = layout(a, word(a, layout(a, i + 1)));
  if (i == 0) return false;
  // Otherwise these are the tags of a function.
  if (starts_follower(a, i)) return !word_is(a, i, "default");
  if (at(a, i) == '[') return type(a, i).end == NO;
  return is_one_of(at(a, i), ";.+-*/%<>?|") || looking_at(a, i, "&&") || looking_at(a, i, "==") ||
         looking_at(a, i, "!=");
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

// Whether a quote more likely ends a string than starts one: punctuation follows, and it has no partner on its line.
static bool ends_string(Ahead *a, int i) {
  if (at(a, i) != '"' || !is_one_of(at(a, i + 1), " ;,)]}")) return false;
  bool is_unpaired = false;
  for (; at(a, i) && at(a, i) != '\n'; i += at(a, i) == '\\' ? 2 : 1) {
    if (at(a, i) == '"') is_unpaired = !is_unpaired;
  }
  return is_unpaired;
}

static enum Token closing_angle(Ahead *a, const bool *valid, bool after_space) {
  end_token(a, 1);
  if (at(a, 1) != '>') return valid[HOLE_END] && is_plainly_text(a, after_space) ? HOLE_END : NONE;
  end_token(a, 2);
  // Otherwise it closes two tuples, or a tuple and a hole.
  if (valid[IN_TUPLE] && ends_string(a, 2)) return NONE;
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
  if (valid[SHAPE_AHEAD] && !valid[IN_SUBTERM_PATTERNS] && shaped_name_in_contract(a, 0) != NO) return SHAPE_AHEAD;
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
  // What follows the last pattern of a shape is no name of that pattern.
  if (valid[IN_SUBTERM_PATTERNS] && (word_among(a, next, SUBTERM_WORDS) || is_matched_name(a, next))) return NONE;
  // Nothing else starts like this, and announcing it gives a better error if the name is missing.
  bool is_basic = word_among(a, 0, BASIC_TYPES) && !(word_is(a, 0, "type") && ahead.parentheses != NO);
  // A pattern has no conditionals, so there `Sort ? name` declares.
  if (in_pattern && at(a, next) == '?') next = layout(a, next + 1);
  return is_basic || (in_pattern ? starts_name(a, next) : declares(a, ahead)) ? TYPED_NAME_AHEAD : NONE;
}

// After `do`. What could also go on from a name `do`, such as `(x);`, is the body if `while (...);` follows it.
static bool starts_loop_body(Ahead *a, int i) {
  if (!is_one_of(at(a, i), "([-</;")) return starts_operand(a, i);
  while (at(a, i) && at(a, i) != ';') i++;
  i = layout(a, expect(a, i, ';'));
  return word_is(a, i, "while") && at(a, layout(a, group(a, layout(a, word(a, i))))) == ';';
}

// Words that are keywords only before certain text, and else names.
static bool starts_soft_keyword(Ahead *a, int i) {
  if (word_is(a, i, "do")) return starts_loop_body(a, layout(a, i + 2));
  if (word_is(a, i, "global") || word_is(a, i, "java")) {
    int next = layout(a, word(a, i));
    return !starts_follower(a, next) && typed_name(a, next) != NO;
  }
  static const char *const STRATEGIES[] = {"bottom-up", "innermost", "outermost", "top-down", NULL};
  for (const char *const *strategy = STRATEGIES; *strategy; strategy++) {
    if (!looking_at(a, i, *strategy)) continue;
    int end = i + (int)strlen(*strategy);
    if (strchr(*strategy, '-')) end += looking_at(a, end, "-break") ? 6 : 0;
    else if (is_word(at(a, end))) return false;
    return word_is(a, layout(a, end), "visit");
  }
  return false;
}

// `else`, with a number or another keyword after it in one word. Rascal never reads that as a name.
static bool starts_glued_else(Ahead *a) {
  if (!looking_at(a, 0, "else")) return false;
  int next = layout(a, word(a, 0));
  bool is_assigned = at(a, next) == '=' || (is_one_of(at(a, next), "+-*/&?") && at(a, next + 1) == '=');
  return !is_assigned && (is_digit(at(a, 4)) || word_among(a, 4, KEYWORDS) || starts_soft_keyword(a, 4));
}

// `1.`, but not the start of `1..5` or `1.5`.
static bool starts_dotted_real(Ahead *a) {
  int i = 0;
  while (is_digit(at(a, i))) i++;
  return i > 0 && at(a, i) == '.' && at(a, i + 1) != '.' && !is_word(at(a, i + 1));
}

static enum Token next_token(Ahead *a, const bool *valid, bool after_space) {
  if (valid[CONTRACT_START]) {
    a->place = has_bare_union(a, 0) ? IN_CONTRACT_WITH_UNION : IN_CONTRACT;
    return CONTRACT_START;
  }
  char first = at(a, 0);
  if (valid[POSTFIX_PLUS]) {
    if (first == '+') return postfix(a, POSTFIX_PLUS, after_space);
    if (first == '*') return postfix(a, POSTFIX_STAR, after_space);
    if (first == '?') return postfix(a, POSTFIX_QUESTION, after_space);
  }
  if (first == '>') return closing_angle(a, valid, after_space);
  if (is_one_of(first, ",;)]}=:")) return NONE;
  if (first == '/' && is_one_of(at(a, 1), "/*")) return NONE;

  if (valid[GLUED_ELSE]) {
    end_token(a, 4);
    return GLUED_ELSE;
  }
  if (valid[GLUED_ELSE_AHEAD] && starts_glued_else(a)) return GLUED_ELSE_AHEAD;
  if (valid[SUFFIX_AHEAD] && valid[TYPED_NAME_AHEAD] && starts_suffix(a)) return SUFFIX_AHEAD;
  if (valid[SOFT_KEYWORD_AHEAD] && starts_soft_keyword(a, 0)) return SOFT_KEYWORD_AHEAD;
  enum Token construct = construct_ahead(a, valid);
  if (construct != NONE) return construct;
  if (valid[REGEX_AHEAD] && first == '/' && regex(a, 0) != NO) return REGEX_AHEAD;
  if (valid[LOCATION_AHEAD] && starts_location(a, 0)) return LOCATION_AHEAD;
  return valid[DOTTED_REAL_AHEAD] && starts_dotted_real(a) ? DOTTED_REAL_AHEAD : NONE;
}

bool tree_sitter_rascal_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  if (valid[RECOVERING]) return false;
  Ahead *a = payload;
  if (valid[CONTRACT_END]) {
    a->place = IN_CODE;
    lexer->result_symbol = CONTRACT_END;
    return true;
  }
  bool after_space = false;
  for (; is_space(lexer->lookahead); after_space = true) lexer->advance(lexer, true);
  lexer->mark_end(lexer);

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
  buffer[0] = ((Ahead *)payload)->place;
  return buffer[0] != IN_CODE;
}

void tree_sitter_rascal_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  ((Ahead *)payload)->place = length ? buffer[0] : (char)IN_CODE;
}

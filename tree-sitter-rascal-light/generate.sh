#!/bin/sh
# Regenerates src/parser.c from grammar.js. Needs cargo and Node.js.
# The tree-sitter CLI is installed into .tools/ once, unless TREE_SITTER names one.
set -eu
cd "$(dirname "$0")"

version=0.27.1
tools=$(cd .. && pwd)/.tools
cli=${TREE_SITTER:-$tools/bin/tree-sitter}
if [ -z "${TREE_SITTER:-}" ] && [ "$("$cli" --version 2>/dev/null)" != "tree-sitter $version" ]; then
  # A debug build takes an eighth of the time, and generates the same parser.
  CARGO_PROFILE_DEV_DEBUG=0 cargo install tree-sitter-cli --locked --version "$version" --debug \
    --no-default-features --root "$tools"
fi

"$cli" generate

# The CLI turns optimisation off for a lexer of this size, to save compile time. Here it saves next to none.
sed '/^#ifdef _MSC_VER$/,/^$/d' src/parser.c >src/parser.c.new
mv src/parser.c.new src/parser.c

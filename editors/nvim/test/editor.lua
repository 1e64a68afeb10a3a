-- Drives the plugin in real Neovim, loaded from the repository's root as a plugin manager would:
--   RASCAL_LIGHT_BIN=target/debug/rascal-light nvim --clean --headless -n -l editors/nvim/test/editor.lua
local repository = vim.fn.fnamemodify(arg[0], ":p:h:h:h:h")
local scratch = vim.fn.tempname()
vim.fn.mkdir(scratch, "p")
vim.env.XDG_DATA_HOME = scratch

vim.opt.runtimepath:prepend(repository)
vim.cmd.runtime("plugin/rascal-light.lua")
vim.lsp.config("rascal_light", { cmd = { vim.fs.abspath(assert(vim.env.RASCAL_LIGHT_BIN)), "lsp" } })

---@param name string
---@param body fun()
local function step(name, body)
  body()
  io.stdout:write("ok ", name, "\n")
end

--- Waits until what `observe` gives holds `expected`; with `absent`, until it does not.
---@param observe fun(): string
---@param expected string
---@param absent boolean?
local function see(observe, expected, absent)
  local function holds()
    return (observe():find(expected, 1, true) == nil) == (absent or false)
  end
  assert(vim.wait(120000, holds, 20), ("%q is %s:\n%s"):format(expected, absent and "still in" or "not in", observe()))
end

---@param name string
---@param lines string[]
local function edit(name, lines)
  local path = vim.fs.joinpath(scratch, name)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(lines, path)
  vim.cmd.edit(vim.fn.fnameescape(path))
end

---@param buffer integer?
local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

---@param items any[]
---@param describe fun(item: any): string
local function listed(items, describe)
  return table.concat(vim.tbl_map(describe, items), "\n")
end

local function diagnostics()
  return listed(vim.diagnostic.get(0), function(diagnostic)
    return vim.diagnostic.severity[diagnostic.severity] .. " " .. diagnostic.code
  end)
end

local function hints()
  return listed(vim.lsp.inlay_hint.get({ bufnr = 0 }), function(hint)
    return hint.inlay_hint.label
  end)
end

local function lenses()
  return listed(vim.lsp.codelens.get(0), function(lens)
    return lens.command.title
  end)
end

local function windows()
  return listed(vim.api.nvim_list_wins(), function(window)
    return text(vim.api.nvim_win_get_buf(window))
  end)
end

---@param word string
local function go_to(word)
  assert(vim.fn.search("\\V" .. word, "cw") > 0, word)
end

---@param title string
local function act(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
end

local function buffer_name()
  return vim.api.nvim_buf_get_name(0)
end

--- The hints that are on the screen, which need not be those that Neovim has received.
local function drawn_hints()
  vim.cmd("redraw!")
  local namespace = vim.api.nvim_get_namespaces()["nvim.lsp.inlayhint"]
  return listed(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }), function(mark)
    return vim.iter(mark[4].virt_text):flatten():join("")
  end)
end

--- The counts may be right before the check has come to all functions, so they count only after it.
local function status()
  local line = require("rascal-light").status()
  return line:find("checking", 1, true) and "" or line
end

step("RouterOS scripts are left alone", function()
  edit("router.rsc", { "/ip address", "add address=10.0.0.1/24 comment=module one" })
  assert(vim.bo.filetype == "routeros", vim.bo.filetype)
end)

step("a file in a Rascal project needs no header", function()
  edit("project/META-INF/RASCAL.MF", { "Source: src" })
  assert(vim.filetype.match({ filename = scratch .. "/project/src/New.rsc" }) == "rascal")
  for group, filetype in pairs({ ["org.rascalmpl"] = "rascal", junit = "routeros" }) do
    edit(group .. "/pom.xml", { "<project><groupId>" .. group .. "</groupId></project>" })
    assert(vim.filetype.match({ filename = scratch .. "/" .. group .. "/src/New.rsc" }) == filetype)
  end
end)

step("the tour shows verdicts, hints, lenses and a warning", function()
  edit("tour/Tour.rsc", vim.fn.readfile(repository .. "/examples/tour/Tour.rsc"))
  assert(vim.bo.filetype == "rascal", vim.bo.filetype)
  see(status, "1 verified, 1 refuted, 1 unverified")
  see(hints, "→ without implies")
  see(hints, "? unverified")
  see(lenses, "1 verified, 1 refuted")
  see(diagnostics, "WARN unverified-property")
end)

step("without the parser, the syntax file highlights", function()
  go_to("visit")
  assert(vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name") == "rascalKeyword")
end)

step("a hover shows the shape", function()
  go_to("normalise(Prop")
  vim.lsp.buf.hover()
  see(windows, "Prop without implies, not(!letter(_))")
  vim.cmd("fclose!")
end)

step("a mending save clears the warning", function()
  go_to("int spread")
  vim.api.nvim_set_current_line("int spread(int a, int b) = abs(a - b) * abs(a - b);")
  vim.cmd("silent write")
  see(status, "2 verified, 1 refuted, 0 unverified")
  see(diagnostics, "unverified-property", true)
end)

step("a code action adds the missing cases", function()
  see(diagnostics, "WARN missing-case")
  go_to("switch")
  act("Add the missing cases")
  see(text, "case both(_, _): throw")
  vim.cmd("silent write")
  see(hints, 'throws "not handled yet"')
  see(diagnostics, "missing-case", true)
end)

step("a lens opens a read-only document", function()
  go_to("plain(Prop")
  vim.lsp.codelens.run()
  see(text, "returns       Prop without implies")
  assert(not vim.bo.modifiable)
  vim.cmd.close()
end)

step("settings apply at once, and outlast a restart", function()
  require("rascal-light").configure({ severity = { ["refuted-property"] = "hint" }, inlayHints = { results = false } })
  see(diagnostics, "HINT refuted-property")
  see(hints, "→", true)
  local before = vim.lsp.get_clients()[1].id
  vim.cmd("RascalLight restart")
  see(diagnostics, "HINT refuted-property")
  local clients = vim.lsp.get_clients({ bufnr = 0 })
  assert(#clients == 1 and clients[1].id ~= before)
end)

step("hints are drawn after every save, however the screen is redrawn meanwhile", function()
  require("rascal-light").configure({ inlayHints = { results = true } })
  edit("saves/Saves.rsc", { "module Saves", "int f() = 0;" })
  see(drawn_hints, "→ 0")
  local redrawing = vim.api.nvim_create_autocmd("LspRequest", { command = "redraw!" })
  for round = 1, 60 do
    vim.api.nvim_buf_set_text(0, 1, #"int f() = ", 1, -1, { ("%d;"):format(100 + round) })
    if round % 2 == 0 then
      see(drawn_hints, "→", true)
    end
    vim.cmd("silent write")
    see(drawn_hints, ("→ %d"):format(100 + round))
  end
  vim.api.nvim_del_autocmd(redrawing)
end)

step("a buffer without a name gets its own diagnostics, and then a file", function()
  vim.cmd.enew()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "module Fresh", "int f() = 1 / 0;" })
  vim.bo.filetype = "rascal"
  see(diagnostics, "division-by-zero")
  assert(vim.fn.bufexists("/") == 0)
  vim.cmd("silent write " .. vim.fn.fnameescape(scratch .. "/saves/Fresh.rsc"))
  see(buffer_name, "/saves/Fresh.rsc")
  assert(not vim.bo.modified)
  vim.api.nvim_buf_set_lines(0, 1, 2, false, { "int f() = missing;" })
  vim.cmd("silent write")
  see(diagnostics, "unknown-name")
end)

step("= indents", function()
  local lines = vim.fn.readfile(repository .. "/editors/nvim/test/Indented.rsc")
  edit("indent/Indented.rsc", vim.tbl_map(vim.trim, lines))
  vim.cmd("silent normal! gg=G")
  assert(text() == table.concat(lines, "\n"), text())
  vim.cmd("silent normal! Govoid typed() {\rif (true) {\rreturn;\r}\r}")
  see(text, "void typed() {\n  if (true) {\n    return;\n  }\n}")
  vim.cmd("silent write")
end)

step("closed files have diagnostics, and a tree of contracts leads to them", function()
  edit("project/src/lib/Numbers.rsc", { "module lib::Numbers", "@ensures{result > 0}", "int twice(int n) = 2 * n;" })
  vim.cmd.bwipeout()
  edit("project/src/Main.rsc", {
    "module Main",
    "import lib::Numbers;",
    "data Sink = sink(void (str text, int level) write);",
    "int main() = abs(twice(1));",
    'void log(Sink s) { for (n <- [1, 2]) s.write("a", n); }',
  })
  see(function()
    return listed(vim.diagnostic.get(), function(diagnostic)
      return vim.fs.basename(vim.api.nvim_buf_get_name(diagnostic.bufnr)) .. " " .. diagnostic.code
    end)
  end, "Numbers.rsc refuted-property")
  vim.cmd("RascalLight contracts")
  see(text, "lib::Numbers\n  ✗ refuted    twice  @ensures{result > 0}")
  go_to("twice")
  vim.cmd("normal \r")
  assert(vim.endswith(buffer_name(), "Numbers.rsc") and vim.fn.line(".") == 2, buffer_name())
  vim.cmd("silent only | buffer Main.rsc")
end)

step("a quick fix adds an import, whose function opens read-only", function()
  see(diagnostics, "unknown-name")
  go_to("abs")
  act("Import util::Math")
  see(text, "import util::Math;")
  vim.cmd("silent write")
  see(diagnostics, "unknown-name", true)
  go_to("abs")
  vim.lsp.buf.definition()
  see(buffer_name, "rascal-light://library/util/Math.rsc")
  assert(vim.fn.expand("<cword>") == "abs" and not vim.bo.modifiable and vim.bo.filetype == "rascal")
  vim.lsp.buf.hover()
  see(function()
    return #vim.api.nvim_list_wins() .. " windows"
  end, "2 windows")
  vim.cmd("fclose!")
  vim.cmd.buffer("Main.rsc")
end)

step("callers, the signature of a field and the types of variables show", function()
  go_to("twice")
  vim.lsp.buf.incoming_calls()
  see(windows, "| main")
  vim.cmd.cclose()
  go_to('"a"')
  vim.lsp.buf.signature_help()
  see(windows, "void write(str text, int level)")
  vim.cmd("fclose!")
  require("rascal-light").configure({ inlayHints = { variableTypes = true } })
  see(drawn_hints, ": int")
end)

step("renaming a module moves its file", function()
  go_to("Numbers")
  vim.lsp.buf.rename("maths::Counting")
  see(text, "import maths::Counting;")
  vim.cmd("silent wall")
  assert(vim.fn.readfile(scratch .. "/project/src/maths/Counting.rsc")[1] == "module maths::Counting")
  assert(vim.fn.filereadable(scratch .. "/project/src/lib/Numbers.rsc") == 0)
end)

step("a folder is moved, and its modules are renamed", function()
  vim.cmd.buffer("Main.rsc")
  local from, to = scratch .. "/project/src/maths", scratch .. "/project/src/numbers/whole"
  local refusal
  local notify = vim.notify
  vim.notify = function(message)
    refusal = message
  end
  vim.cmd.RascalLight({ "move", from, scratch .. "/project/META-INF" })
  vim.notify = notify
  assert(vim.endswith(refusal, "META-INF exists already"), refusal)

  vim.cmd.RascalLight({ "move", from, to })
  see(text, "import numbers::whole::Counting;")
  vim.cmd("silent wall")
  assert(vim.fn.readfile(to .. "/Counting.rsc")[1] == "module numbers::whole::Counting")
  assert(vim.fn.isdirectory(from) == 0)
  see(diagnostics, "unresolved-import", true)
end)

step("a definition leads into a jar", function()
  edit("packed/.lib/Packed.rsc", { "module Packed", "int packed() = 7;" })
  vim.cmd.bwipeout()
  local zip = { "python3", "-m", "zipfile", "-c", "a library.jar", ".lib/Packed.rsc" }
  assert(vim.system(zip, { cwd = scratch .. "/packed" }):wait().code == 0)
  edit("packed/META-INF/RASCAL.MF", { "Source: src", "Require-Libraries: a library.jar" })
  edit("packed/src/User.rsc", { "module User", "import Packed;", "int use() = packed();" })
  see(hints, "→ 7")
  go_to("packed(")
  vim.lsp.buf.definition()
  see(buffer_name, "rascal-light://jar/")
  assert(text() == "module Packed\nint packed() = 7;" and vim.fn.expand("<cword>") == "packed", text())
  assert(not vim.bo.modifiable)
end)

step("each kind of quick fix is applied", function()
  edit("fixes/rascal-light.toml", { "strict = true", 'dialect = "rascal"' })
  edit("fixes/Fixes.rsc", {
    "module Fixes",
    "import Set;",
    "data Exp = lit(int n) | neg(Exp e);",
    "int slip(int length) = lenght;",
    "int number(Exp e) = e.n;",
    "int never() = 1 / 0;",
    "@ensures{result > 0}",
    "int twice(int n) = 2 * n;",
  })
  see(status, "1 refuted")
  for _, fix in ipairs({
    { "@ensures", "Add a test", "test bool" },
    { "1 / 0", "Allow division-by-zero", "@allow{division-by-zero}\nint never" },
    { "e.n", "State what e needs", "@requires{" },
    { "lenght", "Change lenght to length", "= length;" },
  }) do
    go_to(fix[1])
    act(fix[2])
    see(text, fix[3])
  end
  -- An import counts as unused only once all names are known.
  vim.cmd("silent write")
  see(diagnostics, "WARN unused")
  go_to("import Set")
  act("Remove the import")
  see(text, "module Fixes\ndata")
  vim.cmd("silent write")
  see(diagnostics, "unused", true)
  assert(#vim.diagnostic.get(0) == 1 and diagnostics():find("refuted-property", 1, true), diagnostics())
  vim.cmd.buffer("Tour.rsc")
end)

step("the parser builds, and all queries fit it", function()
  vim.cmd("silent RascalLight build-parser")
  vim.cmd.edit()
  for _, query in ipairs({ "highlights", "folds", "indents" }) do
    assert(vim.treesitter.query.get("rascal", query), query)
  end
  assert(not vim.treesitter.get_parser():parse()[1]:root():has_error())
  go_to("switch")
  local captures = vim.treesitter.get_captures_at_cursor()
  assert(vim.startswith(captures[1] or "", "keyword"), vim.inspect(captures))
end)

step("gq formats a line, and the server the whole buffer", function()
  edit("Messy.rsc", { "module Messy", "@safe int one( )=1;", "int two(int a){a+=1;return a;}" })
  see(status, "1 verified")
  vim.cmd("setlocal expandtab shiftwidth=2 | normal! 2Ggqq")
  assert(text() == "module Messy\n@safe int one() = 1;\nint two(int a){a+=1;return a;}", text())
  vim.lsp.buf.format({ timeout_ms = 120000 })
  assert(text() == "module Messy\n@safe int one() = 1;\nint two(int a) {\n  a += 1;\n  return a;\n}", text())
  vim.cmd("silent write")
end)

step("the example language is proved, and leads from a fragment to its grammar", function()
  vim.cmd.edit(vim.fn.fnameescape(repository .. "/examples/language/src/Desugar.rsc"))
  see(status, "3 verified, 1 refuted")
  see(hints, "→ Plain")
  go_to("Expr c> do")
  vim.lsp.buf.definition()
  see(vim.api.nvim_get_current_line, "syntax Expr")
end)

step("the health check passes", function()
  vim.cmd("silent checkhealth rascal-light")
  see(text, "OK rascal-light 0.")
  see(text, "OK The tree-sitter parser is built")
end)

step("the help's tags are up to date", function()
  local doc = repository .. "/editors/nvim/doc/"
  edit("doc/rascal-light.txt", vim.fn.readfile(doc .. "rascal-light.txt"))
  vim.cmd.helptags(vim.fn.fnameescape(scratch .. "/doc"))
  assert(vim.deep_equal(vim.fn.readfile(scratch .. "/doc/tags"), vim.fn.readfile(doc .. "tags")))
end)

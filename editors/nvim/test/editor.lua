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

local status = require("rascal-light").status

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
  vim.lsp.buf.code_action({ context = { only = { "quickfix" }, diagnostics = {} }, apply = true })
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

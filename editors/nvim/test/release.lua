-- Loads an unpacked release as a plugin, with no other program to be found:
--   PATH= nvim --clean --headless -n -l editors/nvim/test/release.lua FOLDER
local release = vim.fs.abspath(assert(arg[1]))
for _, program in ipairs({ "rascal-light", "cargo", "cc", "node" }) do
  assert(vim.fn.executable(program) == 0, program .. " is on PATH")
end
vim.env.XDG_DATA_HOME = vim.fn.tempname()

vim.opt.runtimepath:prepend(release)
vim.cmd.runtime("plugin/rascal-light.lua")
vim.cmd.edit(vim.fn.fnameescape(release .. "/examples/tour/Tour.rsc"))

local function is_checked()
  return require("rascal-light").status() == "1 verified, 1 refuted, 1 unverified"
end
assert(vim.wait(120000, is_checked, 20), "the status is " .. require("rascal-light").status())
local server = vim.lsp.get_clients()[1].config.cmd[1]
assert(vim.startswith(server, release), server)

vim.treesitter.get_parser():parse()
local captures = vim.treesitter.get_captures_at_pos(0, 0, 0)
assert(captures[1] and vim.startswith(captures[1].capture, "keyword"), vim.inspect(captures))
io.stdout:write("ok a release brings its own server and parser\n")

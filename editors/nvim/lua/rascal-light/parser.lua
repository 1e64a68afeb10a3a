--- The tree-sitter parser, compiled from the grammar in the plugin's checkout.
local M = {}

---@return string
local function library()
  return vim.fs.joinpath(vim.fn.stdpath("data") --[[@as string]], "rascal-light", "parser.so")
end

--- The parser that comes compiled in a release.
---@return string?
local function bundled()
  local path = vim.fs.joinpath(require("rascal-light.paths").repository, "editors", "nvim", "parser", "rascal.so")
  return vim.uv.fs_stat(path) and path
end

--- Makes the parser known to Neovim, if it has been built.
---@return boolean loaded
function M.load()
  local path = bundled() or library()
  return vim.uv.fs_stat(path) ~= nil and vim.treesitter.language.add("rascal", { path = path }) == true
end

--- Raises an error that says why, if it cannot be built.
function M.build()
  if bundled() then
    error("a release comes with its parser, so there is nothing to build", 0)
  end
  local compiler = vim.split(vim.env.CC or "cc", " ", { trimempty = true })
  if vim.fn.executable(compiler[1]) == 0 then
    error(("there is no C compiler `%s`; install one, or set $CC"):format(compiler[1]), 0)
  end
  local sources = vim.fs.joinpath(require("rascal-light.paths").repository, "tree-sitter-rascal-light", "src")
  -- Written beside the old one and then moved, since a running Neovim may have that one mapped.
  local fresh = library() .. ".new"
  vim.fn.mkdir(vim.fs.dirname(fresh), "p")
  local command = vim.list_extend(compiler, { "-shared", "-fPIC", "-O1", "-I.", "-o", fresh, "parser.c", "scanner.c" })
  local result = vim.system(command, { cwd = sources, text = true }):wait()
  if result.code ~= 0 then
    error("the parser did not compile:\n" .. result.stderr, 0)
  end
  assert(vim.uv.fs_rename(fresh, library()))
end

return M

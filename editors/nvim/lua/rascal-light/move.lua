--- :RascalLight move, since Neovim itself does not tell a server when a file moves.
local M = {}

--- In milliseconds. The edits must be there before the file moves.
local PATIENCE = 30000

--- As `assert`, without the place in the plugin.
---@param condition any
---@param problem string
local function demand(condition, problem)
  if not condition then
    error(problem, 0)
  end
end

--- Moves a file or folder, and renames the modules in it. The edited buffers are left to be written.
---@param from string
---@param to string
function M.move(from, to)
  from, to = vim.fs.normalize(vim.fs.abspath(from)), vim.fs.normalize(vim.fs.abspath(to))
  demand(vim.uv.fs_lstat(from), ("%s does not exist"):format(from))
  demand(not vim.uv.fs_lstat(to), ("%s exists already"):format(to))
  demand(not vim.fs.relpath(from, to), ("%s cannot be moved into itself"):format(from))
  local client = vim.lsp.get_clients({ name = "rascal_light", bufnr = 0 })[1]
  demand(client, "open a Rascal file of the project first")
  local files = { { oldUri = vim.uri_from_fname(from), newUri = vim.uri_from_fname(to) } }
  local reply, problem = client:request_sync("workspace/willRenameFiles", { files = files }, PATIENCE, 0)
  problem = reply and reply.err and reply.err.message or problem
  demand(reply and not problem, ("nothing was moved: %s"):format(problem))
  if reply.result then
    vim.lsp.util.apply_workspace_edit(reply.result, client.offset_encoding)
  end
  vim.lsp.util.rename(from, to)
end

return M

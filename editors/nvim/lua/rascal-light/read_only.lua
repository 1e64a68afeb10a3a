--- The modules of jars and of the built-in library, whose text comes from the server.
local M = {}

--- In milliseconds. A buffer must have its text before the jump into it goes on.
local PATIENCE = 10000

---@param buffer integer
function M.load(buffer)
  local uri = vim.api.nvim_buf_get_name(buffer)
  -- The server of the file that the jump comes from knows the project.
  local client = vim.lsp.get_clients({ name = "rascal_light", bufnr = math.max(vim.fn.bufnr("#"), 0) })[1]
    or vim.lsp.get_clients({ name = "rascal_light" })[1]
  local reply = client and client:request_sync("workspace/textDocumentContent", { uri = uri }, PATIENCE, buffer)
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].swapfile = false
  if not (reply and reply.result) then
    local cause = reply and reply.err.message or ("no server gave the text of %s"):format(uri)
    return vim.notify("rascal-light: " .. cause, vim.log.levels.ERROR)
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split((reply.result.text:gsub("\n$", "")), "\n"))
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].filetype = "rascal"
  vim.lsp.buf_attach_client(buffer, client.id)
end

return M

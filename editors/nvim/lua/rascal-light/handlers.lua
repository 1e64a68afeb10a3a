--- What the server sends beyond what Neovim handles by itself.
local M = {}

---@class rascal-light.Status
---@field uri string
---@field state "checking"|"edited"|"checked"
---@field verified integer
---@field refuted integer
---@field unverified integer

---@param status rascal-light.Status
M["rascalLight/status"] = function(_, status)
  local buffer = vim.uri_to_bufnr(status.uri)
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.b[buffer].rascal_light_status = status
    vim.cmd("redrawstatus!")
    -- Neovim 0.11 asks for lenses only when told to.
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
end

--- Neovim 0.11 draws a line's hints once for each version of the text. If the screen is redrawn while it asks for the
--- hints of a new check, it takes the old ones for drawn and never shows the new. Enabling them anew holds the drawing
--- back until the answer is there, and reaches hidden buffers too.
---@param context lsp.HandlerContext
M["workspace/inlayHint/refresh"] = function(problem, parameters, context)
  for _, buffer in ipairs(vim.lsp.get_buffers_by_client_id(context.client_id)) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
  return vim.lsp.handlers["workspace/inlayHint/refresh"](problem, parameters, context)
end

---@param results rascal-light.Results
---@param context lsp.HandlerContext
M["rascalLight/results"] = function(_, results, context)
  require("rascal-light.contracts").update(context.client_id, results)
end

---@param document { title: string, text: string }
M["rascalLight/document"] = function(_, document)
  local name = "rascal-light://" .. document.title
  local buffer = vim.fn.bufadd(name)
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].swapfile = false
  vim.fn.bufload(buffer)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(document.text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].syntax = "rascal"
  if vim.fn.bufwinid(buffer) == -1 then
    vim.api.nvim_open_win(buffer, true, { split = "below" })
  end
end

return M

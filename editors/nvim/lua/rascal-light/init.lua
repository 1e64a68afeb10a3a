local M = {}

--- A buffer's verdicts, for a status line: "3 verified, 1 refuted, 0 unverified". Empty until it has been checked.
---@param buffer integer? The current one by default.
---@return string
function M.status(buffer)
  ---@type rascal-light.Status?
  local status = vim.b[buffer or 0].rascal_light_status
  if not status then
    return ""
  end
  local counts = ("%d verified, %d refuted, %d unverified"):format(status.verified, status.refuted, status.unverified)
  return status.state == "checked" and counts or ("%s (%s)"):format(counts, status.state)
end

--- Changes settings, for the running servers too.
---@param settings table See |rascal-light-settings|. What it does not mention stays as it is.
function M.configure(settings)
  vim.lsp.config("rascal_light", { settings = { rascalLight = settings } })
  for _, client in ipairs(vim.lsp.get_clients({ name = "rascal_light" })) do
    client.settings = vim.lsp.config.rascal_light.settings
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  end
end

return M

if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
vim.bo.suffixesadd = ".rsc"
-- As the formatter does by default.
vim.bo.expandtab, vim.bo.shiftwidth, vim.bo.softtabstop = true, 2, -1
vim.b.undo_ftplugin = "setlocal commentstring< comments< suffixesadd< expandtab< shiftwidth< softtabstop<"
  .. " | lua vim.treesitter.stop()"

-- A parser left from an older checkout may not fit the queries; :checkhealth says so, and syntax/ takes over.
pcall(function()
  if require("rascal-light.parser").load() then
    vim.treesitter.start()
  end
end)

-- Neovim skips a missing server in silence.
local command = vim.lsp.is_enabled("rascal_light") and vim.lsp.config.rascal_light.cmd
if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
  local advice = require("rascal-light.paths").how_to_get_a_server
  vim.notify_once(("rascal-light: no server at `%s`. %s"):format(command[1], advice), vim.log.levels.WARN)
end

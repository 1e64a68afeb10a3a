--- :RascalLight
local M = {}

---@type table<string, fun()>
local commands = {}

function commands.restart()
  local clients = vim.lsp.get_clients({ name = "rascal_light" })
  vim.lsp.enable("rascal_light", false)
  for _, client in ipairs(clients) do
    client:stop()
  end
  vim.wait(2000, function()
    return #vim.lsp.get_clients({ name = "rascal_light" }) == 0
  end)
  vim.lsp.enable("rascal_light")
end

function commands.contracts()
  require("rascal-light.contracts").show()
end

commands["build-parser"] = function()
  require("rascal-light.parser").build()
  vim.notify("rascal-light: built the parser. Reopen Rascal files to use it.")
end

---@param typed string
---@return string[]
function M.complete(typed)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, typed)
  end, vim.tbl_keys(commands))
  table.sort(names)
  return names
end

---@param name string
function M.run(name)
  local succeeded, problem = false, ("no command `%s`; try %s"):format(name, table.concat(M.complete(""), ", "))
  if commands[name] then
    succeeded, problem = pcall(commands[name])
  end
  if not succeeded then
    vim.notify("rascal-light: " .. problem, vim.log.levels.ERROR)
  end
end

return M

--- :RascalLight
local M = {}

---@type table<string, fun(...: string)>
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

function commands.move(...)
  local paths = vim.tbl_map(vim.fs.normalize, { ... })
  if #paths == 1 then
    table.insert(paths, 1, vim.api.nvim_buf_get_name(0))
  end
  if #paths ~= 2 then
    error("`move` takes the new path of this file, or an old path and a new one", 0)
  end
  require("rascal-light.move").move(unpack(paths))
end

commands["build-parser"] = function()
  require("rascal-light.parser").build()
  vim.notify("rascal-light: built the parser. Reopen Rascal files to use it.")
end

---@param typed string
---@param line string? All of the command line.
---@return string[]
function M.complete(typed, line)
  if line and line:match("%smove%s") then
    return vim.fn.getcompletion(typed, "file")
  end
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, typed)
  end, vim.tbl_keys(commands))
  table.sort(names)
  return names
end

---@param name string
---@param ... string
function M.run(name, ...)
  local succeeded, problem = false, ("no command `%s`; try %s"):format(name, table.concat(M.complete(""), ", "))
  if commands[name] then
    succeeded, problem = pcall(commands[name], ...)
  end
  if not succeeded then
    vim.notify("rascal-light: " .. problem, vim.log.levels.ERROR)
  end
end

return M

--- :checkhealth rascal-light
local M = {}

local function check_server()
  local command = vim.lsp.config.rascal_light.cmd
  if type(command) ~= "table" then
    return vim.health.info("The server is started by a function of your own")
  end
  if vim.fn.executable(command[1]) == 0 then
    return vim.health.error(("No server at `%s`"):format(command[1]), require("rascal-light.paths").how_to_get_a_server)
  end
  local result = vim.system({ command[1], "--version" }, { text = true }):wait(5000)
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(("`%s --version` failed: %s"):format(command[1], result.stderr))
  end
end

local function check_parser()
  local succeeded, outcome = pcall(function()
    return require("rascal-light.parser").load() and vim.treesitter.query.get("rascal", "highlights")
  end)
  if succeeded and outcome then
    vim.health.ok("The tree-sitter parser is built")
  elseif succeeded then
    vim.health.info("No tree-sitter parser, so highlighting is simpler. `:RascalLight build-parser` builds it.")
  else
    vim.health.error("The tree-sitter parser is out of date: " .. outcome, "Run `:RascalLight build-parser`")
  end
end

function M.check()
  vim.health.start("rascal-light")
  if vim.fn.has("nvim-0.11.2") == 0 then
    return vim.health.error("Neovim 0.11.2 or later is needed")
  end
  check_server()
  check_parser()
end

return M

if vim.g.loaded_rascal_light then
  return
end
vim.g.loaded_rascal_light = true

if vim.fn.has("nvim-0.11.2") == 0 then
  vim.notify("rascal-light needs Neovim 0.11.2 or later", vim.log.levels.WARN)
  return
end

vim.filetype.add({
  extension = {
    rsc = function(path, buffer)
      return require("rascal-light.filetype").detect(path, buffer)
    end,
  },
})

vim.api.nvim_create_user_command("RascalLight", function(call)
  require("rascal-light.commands").run(call.args)
end, {
  nargs = 1,
  desc = "Restart the Rascal Light server, or build its tree-sitter parser",
  complete = function(typed)
    return require("rascal-light.commands").complete(typed)
  end,
})

vim.lsp.enable("rascal_light")

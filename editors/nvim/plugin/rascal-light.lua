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
  require("rascal-light.commands").run(unpack(call.fargs))
end, {
  nargs = "+",
  desc = "List all contracts, move a module, restart the Rascal Light server, or build its tree-sitter parser",
  complete = function(typed, line)
    return require("rascal-light.commands").complete(typed, line)
  end,
})

vim.api.nvim_create_autocmd("BufReadCmd", {
  group = vim.api.nvim_create_augroup("rascal-light", {}),
  pattern = { "rascal-light://library/*", "rascal-light://jar/*" },
  callback = function(event)
    require("rascal-light.read_only").load(event.buf)
  end,
})

vim.lsp.enable("rascal_light")

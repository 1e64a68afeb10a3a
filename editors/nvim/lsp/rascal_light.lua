local paths = require("rascal-light.paths")

---@type vim.lsp.Config
return {
  cmd = { paths.server(), "lsp" },
  filetypes = { "rascal" },
  root_dir = function(buffer, start)
    local path, unnamed = vim.api.nvim_buf_get_name(buffer), require("rascal-light.unnamed")
    local project_of = require("rascal-light.filetype").project_of
    if path == "" then
      unnamed.give_stand_in_name(buffer)
    end
    if unnamed.is_stand_in(buffer) then
      return start(project_of(vim.fs.joinpath(vim.fn.getcwd(), "untitled")))
    end
    start(project_of(path) or vim.fs.root(buffer, ".git") or vim.fs.dirname(path))
  end,
  capabilities = {
    workspace = { textDocumentContent = { dynamicRegistration = false } },
    experimental = { rascalLight = { status = true, document = true, results = true } },
  },
  handlers = require("rascal-light.handlers"),
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}

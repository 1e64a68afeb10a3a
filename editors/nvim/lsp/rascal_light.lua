local paths = require("rascal-light.paths")

---@type vim.lsp.Config
return {
  cmd = { paths.server(), "lsp" },
  filetypes = { "rascal" },
  root_dir = function(buffer, start)
    local path = vim.api.nvim_buf_get_name(buffer)
    start(require("rascal-light.filetype").project_of(path) or vim.fs.root(buffer, ".git") or vim.fs.dirname(path))
  end,
  capabilities = { experimental = { rascalLight = { status = true, document = true } } },
  handlers = require("rascal-light.handlers"),
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}

--- Where the server and the grammar are.
local M = {}

--- The checkout that this plugin is part of.
M.repository = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h")

M.how_to_get_a_server = ("Run `cargo build --release --locked` in %s, or put rascal-light on PATH."):format(M.repository)

--- The server of the plugin's own release or checkout, which matches the plugin; else the one on PATH.
---@return string
function M.server()
  for _, folder in ipairs({ "bin", "target/release" }) do
    local own = vim.fn.exepath(vim.fs.joinpath(M.repository, folder, "rascal-light"))
    if own ~= "" then
      return own
    end
  end
  return "rascal-light"
end

return M

--- Tells Rascal modules from RouterOS scripts, which also end in .rsc.
local M = {}

--- Licences and documentation can put the header far down.
local HEADER_SEARCH_LINES = 500

---@param buffer integer?
---@return boolean
local function has_module_header(buffer)
  local lines = buffer and buffer > 0 and vim.api.nvim_buf_get_lines(buffer, 0, HEADER_SEARCH_LINES, false) or {}
  return vim.iter(lines):any(function(line)
    return line:match("^%s*module%s+[%a_\\]") or line:match("^%s*@.*}%s*module%s+[%a_\\]")
  end)
end

---@param path string
---@return string? folder The nearest one above `path` that holds META-INF/RASCAL.MF.
function M.project_of(path)
  return vim.iter(vim.fs.parents(vim.fs.abspath(path))):find(function(folder)
    return vim.uv.fs_stat(vim.fs.joinpath(folder, "META-INF", "RASCAL.MF")) ~= nil
  end)
end

---@param path string
---@param buffer integer?
---@return string filetype
function M.detect(path, buffer)
  return (has_module_header(buffer) or M.project_of(path)) and "rascal" or "routeros"
end

return M

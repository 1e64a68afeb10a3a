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

---@param folder string
---@return boolean
local function is_project(folder)
  local function has(name)
    return vim.fn.filereadable(vim.fs.joinpath(folder, name)) == 1
  end
  local function pom_names_rascal()
    return table.concat(vim.fn.readfile(vim.fs.joinpath(folder, "pom.xml"))):find("org.rascalmpl", 1, true) ~= nil
  end
  return has("META-INF/RASCAL.MF") or has("rascal-light.toml") or (has("pom.xml") and pom_names_rascal())
end

---@param path string
---@return string? folder The nearest Rascal project above `path`.
function M.project_of(path)
  return vim.iter(vim.fs.parents(vim.fs.abspath(path))):find(is_project)
end

---@param path string
---@param buffer integer?
---@return string filetype
function M.detect(path, buffer)
  return (has_module_header(buffer) or M.project_of(path)) and "rascal" or "routeros"
end

return M

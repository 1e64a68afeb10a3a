--- :RascalLight contracts, a tree of every contract and assertion with its verdict.
local M = {}

---@class rascal-light.Property
---@field function string
---@field text string
---@field range lsp.Range
---@field verdict "verified"|"refuted"|"unverified"

---@class rascal-light.Results
---@field uri string
---@field module string
---@field properties rascal-light.Property[]

local NAME = "rascal-light://contracts"
local MARKS = { verified = "✓", refuted = "✗", unverified = "?" }
local COLOURS = { verified = "DiagnosticOk", refuted = "DiagnosticError", unverified = "DiagnosticWarn" }
local namespace = vim.api.nvim_create_namespace("rascal-light.contracts")

--- By client, then by URI.
---@type table<integer, table<string, rascal-light.Results>>
local known = {}

--- Where each line of the tree leads.
---@type lsp.Location[]
local targets = {}

---@type integer?
local tree

---@return rascal-light.Results[]
local function files()
  local by_uri = {}
  for client, results in pairs(known) do
    by_uri = vim.lsp.get_client_by_id(client) and vim.tbl_extend("force", by_uri, results) or by_uri
  end
  local sorted = vim.tbl_values(by_uri)
  table.sort(sorted, function(one, other)
    return one.module .. " " .. one.uri < other.module .. " " .. other.uri
  end)
  return sorted
end

---@param buffer integer
local function draw(buffer)
  local lines, colours = {}, {}
  targets = {}
  for _, file in ipairs(files()) do
    table.insert(lines, file.module)
    table.insert(targets, { uri = file.uri, range = file.properties[1].range })
    colours[#lines] = { "Title", #file.module }
    for _, property in ipairs(file.properties) do
      local verdict = ("  %s %-10s"):format(MARKS[property.verdict], property.verdict)
      table.insert(lines, ("%s %s  %s"):format(verdict, property["function"], property.text))
      table.insert(targets, { uri = file.uri, range = property.range })
      colours[#lines] = { COLOURS[property.verdict], #verdict }
    end
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, #lines > 0 and lines or { "No contracts have been found." })
  vim.bo[buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for line, colour in ipairs(colours) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, 0, { hl_group = colour[1], end_col = colour[2] })
  end
end

local function jump()
  local target = targets[vim.fn.line(".")]
  if target then
    vim.cmd.wincmd("p")
    local client = vim.lsp.get_clients({ name = "rascal_light" })[1]
    vim.lsp.util.show_document(target, client and client.offset_encoding or "utf-8", { focus = true })
  end
end

---@param client integer
---@param results rascal-light.Results
function M.update(client, results)
  known[client] = known[client] or {}
  known[client][results.uri] = #results.properties > 0 and results or nil
  if tree and vim.api.nvim_buf_is_loaded(tree) then
    draw(tree)
  end
end

function M.show()
  if not (tree and vim.api.nvim_buf_is_loaded(tree)) then
    tree = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(tree, NAME)
    vim.bo[tree].bufhidden = "wipe"
    vim.bo[tree].shiftwidth = 2
    vim.keymap.set("n", "<CR>", jump, { buffer = tree, desc = "Go to the contract" })
    local window = vim.api.nvim_open_win(tree, false, { split = "below", height = 12 })
    for option, value in pairs({ foldmethod = "indent", foldlevel = 1, wrap = false }) do
      vim.wo[window][0][option] = value
    end
  end
  draw(tree)
  vim.fn.win_gotoid(vim.fn.win_findbuf(tree)[1])
end

return M

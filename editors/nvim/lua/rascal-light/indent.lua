--- 'indentexpr'. It reads brackets rather than a syntax tree, since the text above the cursor rarely parses.
local M = {}

--- How far up the start of a declaration is looked for.
local MAX_LINES = 1000

---@class rascal-light.Bracket
---@field closer string
---@field outer integer The indentation of what holds it.
---@field is_block boolean It holds statements, and not the parts of an expression.
---@field is_tag boolean
---@field first_item integer? The column of its first item, if that follows it on its line.
---@field in_case boolean A `case` has come before, directly in it.
---@field statement integer? The indentation of the statement that is under way in it.

---@class rascal-light.Reading
---@field open rascal-light.Bracket[] The module itself comes first.
---@field prose string? What ends the comment, string or fragment that is open.
---@field last string The last word or character of code.
---@field closed_from integer? If that closed a bracket, the indentation of what holds it.

local CLOSERS = { ["{"] = "}", ["("] = ")", ["["] = "]" }
local PROSE_ENDS = { ['"'] = '"', ["`"] = "`", ["/*"] = "*/" }
local BEFORE_BLOCK = { [""] = true, [")"] = true, [":"] = true, [";"] = true, ["{"] = true, ["}"] = true }

---@param line string
---@return boolean
local function starts_case(line)
  return (line:match("^%s*case%f[^%w_]") or line:match("^%s*default%s*:")) ~= nil
end

---@param reading rascal-light.Reading
---@param word string
---@param indent integer Of its line.
local function read_word(reading, word, indent)
  local inner, last = reading.open[#reading.open], reading.last
  reading.last = word
  if word == inner.closer then
    table.remove(reading.open)
    if inner.is_block or inner.is_tag then
      reading.open[#reading.open].statement = nil
    end
  elseif word == ";" or (word:match("^@%w") and not inner.statement) or (word == ":" and inner.in_case) then
    inner.statement = nil
  elseif CLOSERS[word] then
    local is_tag = word == "{" and last:match("^@%w") ~= nil
    local follows_keyword = last:match("^[%a_]") ~= nil and last ~= "return" and last ~= "in"
    local is_block = word == "{" and (BEFORE_BLOCK[last] or follows_keyword)
    -- A block after a header of several lines closes under the header's first.
    local outer = is_block and last == ")" and reading.closed_from or indent
    table.insert(reading.open, {
      closer = CLOSERS[word],
      outer = outer,
      is_block = is_block,
      is_tag = is_tag,
      in_case = false,
    })
  else
    inner.statement = inner.statement or indent
  end
  reading.closed_from = word == inner.closer and inner.outer or nil
end

---@param reading rascal-light.Reading
---@param number integer
local function read_line(reading, number)
  local line, indent, at = vim.fn.getline(number), vim.fn.indent(number), 1
  if not reading.prose and starts_case(line) then
    local inner = reading.open[#reading.open]
    inner.in_case, inner.statement = true, nil
  end
  while at <= #line do
    local word = line:match("^@?[%w_]+", at) or line:match("^\\.", at) or line:match("^/[/*]", at)
    word = word or line:match("^%*/", at) or line:sub(at, at)
    at = at + #word
    if reading.prose then
      reading.prose = reading.prose ~= word and reading.prose or nil
    elseif word == "//" and line:sub(at - 3, at - 3) ~= ":" then
      break
    elseif word == "/*" then
      reading.prose = PROSE_ENDS[word]
    elseif not word:match("%s") then
      reading.prose = PROSE_ENDS[word]
      read_word(reading, word, indent)
      if CLOSERS[word] and line:match("^%s*[^%s/]", at) then
        reading.open[#reading.open].first_item = vim.fn.strdisplaywidth(line:sub(1, at - 1))
      end
    end
  end
  if #reading.open == 1 and line:match("^%s*module%s") then
    reading.open[1].statement = nil
  end
end

--- The nearest line above that starts at the margin, after one that ends a declaration there.
---@param number integer
---@return integer
local function start_of_declaration(number)
  local first = math.max(1, number - MAX_LINES)
  for above = number - 1, first + 1, -1 do
    local before = vim.fn.getline(vim.fn.prevnonblank(above - 1))
    if vim.fn.getline(above):match("^[%a@]") and (before:match("^}") or before:match("^%a.*;%s*$")) then
      return above
    end
  end
  return first
end

--- Where the alternatives of a `data` or `syntax` declaration start.
---@param number integer
---@return integer?
local function under_equals_sign(number)
  local above = vim.fn.getline(vim.fn.prevnonblank(number - 1))
  local before = above:match("^(%s*)[|>]") or above:match("^([^=]*)=")
  return before and vim.fn.strdisplaywidth(before)
end

---@param number integer
---@return integer indent Or -1, to leave the line as it is.
function M.of_line(number)
  local module = { closer = "", outer = -vim.fn.shiftwidth(), is_block = true, is_tag = false, in_case = false }
  ---@type rascal-light.Reading
  local reading = { open = { module }, last = "" }
  for above = start_of_declaration(number), number - 1 do
    read_line(reading, above)
  end
  local line, inner, step = vim.fn.getline(number), reading.open[#reading.open], vim.fn.shiftwidth()
  local first = line:match("%S") or " "
  if reading.prose or (inner.is_tag and first ~= "}") then
    return -1
  elseif first == inner.closer then
    return inner.outer
  elseif not inner.is_block then
    return inner.first_item or inner.outer + step
  elseif starts_case(line) then
    return inner.outer + step
  elseif inner == module and inner.statement and first:match("[|>]") then
    return under_equals_sign(number) or inner.statement + step
  elseif inner.statement then
    return inner.statement + (first == "{" and reading.last == ")" and 0 or step)
  end
  return inner.outer + (inner.in_case and 2 or 1) * step
end

return M

--- A Rascal buffer without a name. Neovim sends all those as `file://`, and puts what comes back in a buffer named `/`.
local M = {}

local SCHEME = "untitled://"

---@param buffer integer
---@return boolean
function M.is_stand_in(buffer)
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), SCHEME)
end

--- Names the buffer, until `:write {file}` gives it a file as it would have without a name.
---@param buffer integer
function M.give_stand_in_name(buffer)
  vim.api.nvim_buf_set_name(buffer, SCHEME .. buffer)
  local refusal = vim.api.nvim_create_autocmd("BufWriteCmd", {
    pattern = SCHEME .. buffer,
    callback = function()
      vim.notify("E32: No file name", vim.log.levels.ERROR)
    end,
  })
  vim.api.nvim_create_autocmd("BufWritePost", {
    buffer = buffer,
    once = true,
    callback = vim.schedule_wrap(function(event)
      vim.api.nvim_del_autocmd(refusal)
      if vim.api.nvim_buf_is_loaded(buffer) and M.is_stand_in(buffer) then
        -- Writing has made a buffer of that name, as the alternate file.
        local namesake = vim.fn.bufnr("^" .. vim.fn.fnameescape(event.match) .. "$")
        if namesake ~= -1 and not vim.api.nvim_buf_is_loaded(namesake) then
          vim.api.nvim_buf_delete(namesake, {})
        end
        for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer })) do
          vim.lsp.buf_detach_client(buffer, client.id)
        end
        vim.api.nvim_buf_set_name(buffer, event.match)
        vim.api.nvim_buf_call(buffer, function()
          vim.cmd("silent write! | setlocal filetype=rascal")
        end)
      end
    end),
  })
end

return M

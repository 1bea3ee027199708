-- Works as a user would, and leaves what it saw in seen.json for neovim.test.ts to judge.
local PATIENCE = 60000
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 20), "Gave up waiting for " .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function ask(method, line, character)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, PATIENCE)))
  return answer.result
end

local function first_error(file)
  vim.cmd("edit " .. file)
  wait_for("an error in " .. file, function()
    return #errors() > 0
  end)
  local found = errors()[1]
  return { code = found.code, text = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }
end

local function root()
  local client
  wait_for("the server to attach", function()
    local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
    client = select(2, next(clients))
    return client ~= nil
  end)
  return client.config.root_dir or "none"
end

local function run()
  -- First, so that no other server is there to be shared.
  seen.loose = first_error("../../loose.csvt")
  seen.loose_root = root()
  vim.cmd("edit ../../alone/src/lib.rs")
  seen.package_root = root()

  seen.rust = first_error("src/lib.rs")
  seen.workspace_root = root()
  seen.template = first_error("src/planets.csvt")
  seen.filetype = vim.bo.filetype

  local column = vim.fn.getline(2):find("nam", 1, true)
  for _, item in ipairs(ask("textDocument/completion", 1, column).items) do
    if item.label == "name" then
      vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
    end
  end
  seen.completed = vim.fn.getline(2)
  wait_for("the error to clear", function()
    return #errors() == 0
  end)
  seen.hover = ask("textDocument/hover", 0, 0).contents.value

  vim.cmd("write")
  wait_for("the generated file", function()
    return vim.fn.filereadable("src/planets.rs") == 1
  end)
  seen.generated = table.concat(vim.fn.readfile("src/planets.rs"), "\n")

  vim.cmd("edit src/planets.csv")
  vim.fn.append("$", "Earth,1")
  vim.cmd("write")
end

local ok, failure = pcall(run)
seen.failure = not ok and tostring(failure) or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")

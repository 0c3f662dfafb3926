-- For wrk. Arguments: `read FILE`, with one path a line, all of one length; or `save LABEL`.

function init(arguments)
  if arguments[1] == "read" then
    local paths = assert(io.open(arguments[2])):read("*a")
    local width = paths:find("\n")
    local count = #paths / width
    next_request = function()
      local start = (math.random(count) - 1) * width
      return "GET " .. paths:sub(start + 1, start + width - 1) .. " HTTP/1.1\r\nHost: localhost\r\n\r\n"
    end
    math.randomseed(os.time())
  else
    local headers = { ["Content-Type"] = "application/json" }
    local padding = string.rep("x", 500)
    local number = 0
    next_request = function()
      number = number + 1
      local body = string.format('{"source":"%s %d %s"}', arguments[2], number, padding)
      return wrk.format("POST", "/api/shares", headers, body)
    end
  end
end

function request()
  return next_request()
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  local rate = summary.requests / summary.duration * 1e6
  print(string.format("%f %f %d", rate, latency:percentile(99) / 1000, failed))
end

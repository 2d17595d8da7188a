-- Sends the requests of a file in turn. Each line is a path, a header's name, its value and a JSON body or none, separated by tabs.
local requests, at = {}, 0

function init(args)
  for line in io.lines(args[1]) do
    local path, name, value, body = line:match("([^\t]+)\t([^\t]+)\t([^\t]+)\t(.*)")
    if body == "" then
      requests[#requests + 1] = wrk.format("GET", path, { [name] = value })
    else
      requests[#requests + 1] = wrk.format("POST", path, { [name] = value, ["content-type"] = "application/json" }, body)
    end
  end
end

function request()
  at = at % #requests + 1
  return requests[at]
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"requests":%d,"seconds":%f,"failures":%d,"p50Ms":%f,"p99Ms":%f}\n', summary.requests, summary.duration / 1e6,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout, latency:percentile(50) / 1e3, latency:percentile(99) / 1e3))
end

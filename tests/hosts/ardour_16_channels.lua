-- Plays "Squall 16" on a 16-channel track of a headless Ardour, and checks each channel's level.
-- Usage: ardour7-lua ardour_16_channels.lua NEW_SESSION_FOLDER

local backend = AudioEngine:set_backend("None (Dummy)", "", "")
backend:set_device_name("Silence")
local session = assert(create_session(arg[1], "squall", 48000), "no session")

local track = session:new_audio_route(16, 16, nil, 1, "Weather", ARDOUR.PresentationInfo.Flag.AudioBus, ARDOUR.PresentationInfo.max_order):front()
local squall = ARDOUR.LuaAPI.new_plugin(session, "Squall 16", ARDOUR.PluginType.VST3, "")
assert(not squall:isnil(), "Ardour has not scanned Squall 16")
assert(track:add_processor_by_index(squall, 0, nil, true) == 0, "the track refused the plugin")

-- Counts the channels that peak over -80 dBFS.
local function sounding()
  sleep(1)
  track:peak_meter():reset_max()
  sleep(1)
  local count, levels = 0, {}
  for channel = 0, 15 do
    local level = track:peak_meter():meter_level(channel, ARDOUR.MeterType.MeterMaxPeak)
    levels[#levels + 1] = string.format("%.0f", level)
    count = count + (level > -80 and 1 or 0)
  end
  print(table.concat(levels, " "))
  return count
end

local function set(name, value)
  local plugin = squall:to_insert():plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == name then
      return assert(ARDOUR.LuaAPI.set_processor_param(squall, index, value))
    end
  end
  error("no parameter " .. name)
end

assert(sounding() == 16, "third-order Ambisonics should fill every channel")
set("Output Mode", 7)
assert(sounding() == 11, "7.1.4 should play on the first twelve channels but the LFE")
close_session()
print("passed")

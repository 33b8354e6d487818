-- Saves a session in which Squall follows a Rain Intensity lane.
-- Usage: ardour7-lua ardour_save.lua NEW_SESSION_FOLDER RATE SEED SECONDS,INTENSITY...

local folder, rate, seed = arg[1], tonumber(arg[2]), tonumber(arg[3])
local backend = AudioEngine:set_backend("None (Dummy)", "", "")
backend:set_device_name("Silence")
local session = assert(create_session(folder, "squall", rate), "no session")

local notes = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
local stereo = ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
local track = session:new_midi_track(notes, stereo, false, ARDOUR.PluginInfo(), nil, nil, 1,
  "Weather", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
local squall = ARDOUR.LuaAPI.new_plugin(session, "Squall", ARDOUR.PluginType.VST3, "")
assert(not squall:isnil(), "Ardour has not scanned Squall")
assert(track:add_processor_by_index(squall, 0, nil, true) == 0, "the track refused the plugin")
local plugin = squall:to_insert():plugin(0)

local function index_of(name)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == name then
      return index
    end
  end
  error("no parameter " .. name)
end

assert(ARDOUR.LuaAPI.set_processor_param(squall, index_of("Seed"), seed))

local intensity = index_of("Rain Intensity")
local lane = ARDOUR.LuaAPI.plugin_automation(squall, intensity)
for at = 4, #arg do
  local seconds, value = arg[at]:match("(.+),(.+)")
  lane:add(Temporal.timepos_t(math.floor(seconds * rate)), tonumber(value), false, false)
end
local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, intensity)
squall:to_automatable():automation_control(id, false):set_automation_state(ARDOUR.AutoState.Play)

-- The seed reaches the plugin with its next block.
sleep(1)
assert(session:save_state("", false, false, false, false, false) == 0, "cannot save")
close_session()

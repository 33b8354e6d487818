-- Opens a session that ardour_save.lua made, and exports its start to export.wav in its folder.
-- Usage: ardour7-lua ardour_export.lua SESSION_FOLDER FRAMES

-- Ardour's preset "WAV @ session-rate": 16 bits, with shaped dither.
local WAV = "75969a1c-3133-4694-864b-a1fa50e43348"

local backend = AudioEngine:set_backend("None (Dummy)", "", "")
backend:set_device_name("Silence")
local session = assert(load_session(arg[1], "squall"), "no session")

local export = session:simple_export()
export:set_name("export")
export:set_folder(arg[1])
export:set_range(0, tonumber(arg[2]))
assert(export:set_preset(WAV), "no such export preset")
assert(export:check_outputs(), "the master bus has no output")
assert(export:run_export(), "the export failed")
close_session()

// One channel of each of three examples that come with Faust.
leftOf(stereo) = stereo : ba.selector(0, 2);
ba = library("basics.lib");
flames = library("fire.dsp");

process = leftOf(component("rain.dsp")) + flames.fire(1) + leftOf(component("wind.dsp"));

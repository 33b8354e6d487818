// A Faust architecture file that prints the CPU seconds per audio second of the quickest run.
// Linking with -ffast-math flushes denormals, as a host does.

#include <cmath>
#include <ctime>
#include <iostream>
#include <memory>

#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>

<<includeIntrinsic>>
<<includeclass>>

static const int RATE = 48000, BLOCK = 128, SECONDS = 5, RUNS = 7;

static double timeOneRun() {
    static volatile float heard;
    FAUSTFLOAT block[BLOCK], *channels[] = {block};
    const auto weather = std::make_unique<mydsp>();
    weather->init(RATE);
    std::clock_t ticks = -std::clock();
    for (int left = SECONDS * RATE; left > 0; left -= BLOCK) {
        weather->compute(BLOCK, nullptr, channels);
        heard = block[0];
    }
    ticks += std::clock();
    return 1.0 * ticks / CLOCKS_PER_SEC / SECONDS;
}

int main() {
    double quickest = timeOneRun();
    for (int run = 1; run < RUNS; ++run) quickest = std::fmin(quickest, timeOneRun());
    std::cout << quickest << '\n';
}

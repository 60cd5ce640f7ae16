/* The adapter for KISS FFT. Its C library is packaged in float only, which would use up the series'
 * error bound, so this takes its C++ template. That needs p^2 steps for a prime factor p: lengths
 * with a large one become a convolution with a chirp (Bluestein), at a power of two. */
#include "diffraction/fft.h"

#include <kissfft.hh>

#include <algorithm>
#include <cmath>
#include <new>

using complex = std::complex<double>;

static size_t working_length(size_t length) {
    size_t rest = length, padded = 1;
    for (size_t factor = 2; factor <= 23; factor++)
        while (rest % factor == 0) rest /= factor;
    if (rest == 1) return length;
    while (padded < 2 * length) padded *= 2;
    return padded;
}

struct fft_plan {
    size_t length, padded;
    kissfft<double> kiss;
    std::vector<complex> chirp, response, signal, spectrum;

    explicit fft_plan(size_t n) : length(n), padded(working_length(n)), kiss(padded, false) {
        if (padded == length) return;
        for (auto *buffer : {&chirp, &response, &signal, &spectrum}) buffer->resize(padded);
        for (size_t j = 0; j < n; j++) {
            chirp[j] = std::polar(1.0, -M_PI * double(j * j % (2 * n)) / double(n));
            signal[j] = signal[(padded - j) % padded] = std::conj(chirp[j]) / double(padded);
        }
        kiss.transform(signal.data(), response.data());
    }

    void convolve(const complex *in, complex *out) {
        std::fill(signal.begin(), signal.end(), 0.0);
        for (size_t j = 0; j < length; j++) signal[j] = in[j] * chirp[j];
        kiss.transform(signal.data(), spectrum.data());
        for (size_t k = 0; k < padded; k++) spectrum[k] = std::conj(spectrum[k] * response[k]);
        kiss.transform(spectrum.data(), signal.data());
        for (size_t k = 0; k < length; k++) out[k] = std::conj(signal[k]) * chirp[k];
    }
};

fft_plan *fft_plan_create(size_t length) {
    try {
        return new fft_plan(length);
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void fft_plan_destroy(fft_plan *plan) {
    delete plan;
}

void fft_run(fft_plan *plan, const phasor *in, phasor *out) {
    const auto *source = reinterpret_cast<const complex *>(in);
    auto *result = reinterpret_cast<complex *>(out);
    if (plan->length == 1)
        *result = *source;
    else if (plan->padded == plan->length)
        plan->kiss.transform(source, result);
    else
        plan->convolve(source, result);
}

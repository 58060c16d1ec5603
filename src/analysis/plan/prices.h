#pragma once

#include <functional>

#include "analysis/plan/costs.h"

namespace dofsp::analysis {

inline double real(std::uint64_t number) { return static_cast<double>(number); }

inline Forecast operator+(Forecast a, Forecast b) {
  return {a.bytes + b.bytes, a.rounds + b.rounds, a.hops + b.hops};
}

inline Forecast operator-(Forecast a, Forecast b) {
  return {a.bytes - b.bytes, a.rounds - b.rounds, a.hops - b.hops};
}

inline Forecast operator*(std::uint64_t times, Forecast each) {
  return {real(times) * each.bytes, times * each.rounds, times * each.hops};
}

/// A vector that goes out in chunks: so many headers a chunk, and so many copies of its body.
inline double chunked(std::uint64_t size, std::uint64_t chunk, unsigned width,
                      std::uint64_t headers, std::uint64_t copies) {
  return real(headers * kHeaderBytes * ceil_div(size, chunk)) +
         real(copies) *
             real(size / chunk * bytes_for(chunk * width) + bytes_for(size % chunk * width));
}

/// What each step of the search takes, in a scheme that has one.
struct Prices {
  Forecast setup;  ///< With the submissions.
  std::function<Forecast(std::uint64_t items)> evaluate;
  Forecast key_bit;
  Forecast hash_key;  ///< Before the tests of a window, or of a new key.
  std::function<Forecast(std::uint64_t tests)> test;
  std::function<Forecast(std::uint64_t items)> open;
  Forecast stop_check{};  ///< At most, after a group that may not be the last.
  double busiest_share = 1;
};

/// They refer to the plan.
Prices opener_prices(const Plan& plan);
Prices pair_prices(const Plan& plan);
Prices trio_prices(const Plan& plan);

}  // namespace dofsp::analysis

#pragma once

#include <algorithm>
#include <chrono>

namespace dofsp::web {

struct Rate {
  double burst;
  double per_second;
};

/// A token bucket. It starts full.
class Allowance {
 public:
  using Clock = std::chrono::steady_clock;

  bool spend(const Rate& rate, double cost = 1, Clock::time_point now = Clock::now()) {
    recover(rate, now);
    if (spent_ + cost > rate.burst) return false;
    spent_ += cost;
    return true;
  }
  bool is_full(const Rate& rate, Clock::time_point now = Clock::now()) {
    recover(rate, now);
    return spent_ == 0;
  }

 private:
  void recover(const Rate& rate, Clock::time_point now) {
    const std::chrono::duration<double> passed = now - last_;
    spent_ = std::max(0.0, spent_ - passed.count() * rate.per_second);
    last_ = now;
  }

  double spent_ = 0;
  Clock::time_point last_;
};

}  // namespace dofsp::web

#include "analysis/audit/views.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "analysis/audit/ideal.h"
#include "protocol/scheme.h"

namespace dofsp::analysis {
namespace {

void verify(bool holds, const char* otherwise) {
  if (!holds) throw std::logic_error(otherwise);
}

}  // namespace

const Subspace* SubspacePool::span_of(unsigned prime, const std::vector<Vector>& generators) {
  Subspace space(prime, generators);
  const std::lock_guard lock(mutex_);
  return &*spaces_.insert(std::move(space)).first;
}

ViewRecorder::ViewRecorder(const Plan& plan, const std::vector<BitVector>& sets, Tape& tape,
                           const std::vector<Observer>& observers)
    : plan_(plan),
      tape_(tape),
      observers_(observers),
      secrets_(has_equals(plan.layout.scheme()) ? ideal_secrets(plan) : secrets_of(plan)),
      prime_(std::max(2U, plan.field)),
      views_(observers.size()) {
  for (const BitVector& set : sets) sets_.push_back(&set);
}

void ViewRecorder::record(NodeId from, NodeId to, const Message& message) {
  for (std::size_t i = 0; i < observers_.size(); ++i) {
    if (std::ranges::count(observers_[i], to) == 0) continue;
    View& view = views_[i];
    // In a job small enough to audit, each of these fits a byte.
    for (const std::uint64_t field :
         {std::uint64_t{from}, std::uint64_t{to}, static_cast<std::uint64_t>(message.kind),
          message.range.begin, message.range.end, message.step, message.symbols,
          message.body.size()}) {
      verify(field < 255, "a message is too large for the audit");
      view.shape += static_cast<char>(field);
    }
    if (plan_.field != 0) {
      const Symbols symbols = Symbols::unpack(prime_, message.symbols, message.body).value();
      for (std::size_t at = 0; at < symbols.size(); ++at)
        view.entries += static_cast<char>(symbols.at(at));
    } else {
      for (std::size_t at = 0; at < 8 * message.body.size(); ++at)
        view.entries += static_cast<char>(bit_at(raw(message.body), at));
    }
  }
}

Message ViewRecorder::outcomes_in(Message answer) {
  if (!first_answer_) {
    first_answer_ = std::exchange(answer.body, {});
    return answer;
  }
  for (std::size_t test = 0; test < answer.body.size(); ++test)
    answer.body[test] = answer.body[test] != first_answer_->at(test) ? 1 : 0;
  first_answer_.reset();
  return answer;
}

Outcome ViewRecorder::run_once() {
  for (View& view : views_) {
    view.shape.assign(1, static_cast<char>(prime_));
    view.entries.clear();
  }
  // Equals run on threads, so only the order between each two of them is fixed.
  std::multimap<std::pair<NodeId, NodeId>, Message> between_equals;
  const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
    if (!has_equals(plan_.layout.scheme()))
      return record(
          from, to,
          tape_.ideal_tests && message.kind == Kind::kAnswer ? outcomes_in(message) : message);
    if (message.kind != kIntoBox) between_equals.emplace(std::pair(from, to), message);
  };
  Outcome outcome =
      run_locally(plan_, sets_, tape_.coins_for(plan_, secrets_), {1, tap, {}, take_ideal_part})
          .outcome;
  for (const auto& [link, message] : between_equals) record(link.first, link.second, message);
  verify(!outcome_ || outcome == *outcome_, "the result depends on the coins");
  if (!outcome_) outcome_ = outcome;
  for (std::size_t i = 0; i < observers_.size(); ++i) {
    views_[i].shape += '\xFF';
    for (const Tape::Coin& coin : tape_.coins) {
      if (std::ranges::find_first_of(coin.known_to, observers_[i]) == coin.known_to.end()) continue;
      (coin.additive ? views_[i].entries : views_[i].shape) += static_cast<char>(coin.value);
    }
  }
  return outcome;
}

// An affine map is known from its value at zero and at each unit vector. One more run, at a
// point that changes each time, checks that the view is one.
void ViewRecorder::add_cosets(SubspacePool& pool, std::vector<Mixture>& mixtures) {
  run_once();
  const std::vector<View> origin = views_;
  std::vector<View> predicted = origin;
  std::vector<std::vector<Vector>> directions(origin.size());
  std::vector<std::pair<Tape::Coin*, unsigned>> spot;
  for (Tape::Coin& coin : tape_.coins) {
    if (!coin.additive) continue;
    coin.value = 1;
    run_once();
    coin.value = 0;
    spot_checks_ = spot_checks_ * 6364136223846793005 + 1442695040888963407;
    spot.emplace_back(&coin, (spot_checks_ >> 33) % prime_);
    for (std::size_t i = 0; i < origin.size(); ++i) {
      verify(views_[i].shape == origin[i].shape, "a view's shape depends on an additive coin");
      add_multiple(views_[i].entries, origin[i].entries, prime_ - 1, prime_);
      add_multiple(predicted[i].entries, views_[i].entries, spot.back().second, prime_);
      directions[i].push_back(views_[i].entries);
    }
  }
  for (const auto& [coin, value] : spot) coin->value = value;
  if (!spot.empty()) run_once();
  for (const auto& [coin, value] : spot) coin->value = 0;
  for (std::size_t i = 0; i < origin.size(); ++i) {
    verify(views_[i].entries == predicted[i].entries, "a view is not affine in its additive coins");
    mixtures[i].push_back(
        {origin[i].shape, pool.span_of(prime_, directions[i]), origin[i].entries});
  }
}

std::vector<Mixture> ViewRecorder::enumerate(SubspacePool& pool) {
  std::vector<Mixture> mixtures(observers_.size());
  for (bool more = true; more;) {
    add_cosets(pool, mixtures);
    more = false;
    for (Tape::Coin& coin : tape_.coins) {
      if (coin.additive) continue;
      coin.value = (coin.value + 1) % coin.values;
      more = coin.value != 0;
      if (more) break;
    }
  }
  return mixtures;
}

double ViewRecorder::runs_for(const Tape& tape) {
  double choices = 1;
  double each = 2;
  for (const Tape::Coin& coin : tape.coins) {
    choices *= coin.additive ? 1 : coin.values;
    each += coin.additive ? 1 : 0;
  }
  return choices * (each == 2 ? 1 : each);
}

}  // namespace dofsp::analysis

#include "problem/criteria.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "dofsp/error.h"
#include "problem/limits.h"

namespace dofsp {
namespace {

void check_total(const Criteria& criteria) {
  if (criteria.quorum == 0) return;
  if (criteria.prefer == Preference::kLowestTotal || criteria.scale.least < 0) {
    throw InputError(
        "under a quorum, rejecting an item would then improve its total; give --maximize-total "
        "with a scale from 0 up, or drop --quorum");
  }
  if (criteria.top_rating() > kMaxScaleSteps)
    throw InputError(
        fmt::format("under a quorum a scale counts from 0, which puts this one over the limit of "
                    "{} steps; round it",
                    kMaxScaleSteps));
}

}  // namespace

RatingUnits::RatingUnits(const Criteria& criteria)
    : base(criteria.quorum > 0 ? 0 : criteria.scale.least),
      unit(std::gcd(criteria.scale.least - base, criteria.scale.step)) {}

Criteria Criteria::of(const Question& question, std::size_t parties) {
  Criteria made{question.top, question.quorum, question.require, question.prefer,
                Scale::parse(question.ratings.scale)};
  if (made.top > kMaxTop)
    throw InputError(
        fmt::format("--top is over the limit of {}; lower it, or use intersect", kMaxTop));
  if (made.quorum > parties)
    throw InputError(
        fmt::format("a quorum of {} is more than the {} parties; lower it", made.quorum, parties));
  if (made.quorum == parties && made.prefer != Preference::kMost) made.quorum = 0;
  std::ranges::sort(made.required);
  made.required.erase(std::unique(made.required.begin(), made.required.end()), made.required.end());
  if (!made.required.empty() && made.required.back() >= parties)
    throw InputError(
        fmt::format("a required party is not one of the {}; choose among them", parties));
  if (made.sums()) {
    check_total(made);
  } else if (question.ratings != Ratings()) {
    throw InputError(
        "a scale and ratings are for a total; add --maximize-total or --minimize-total, or drop "
        "them");
  }
  return made;
}

Criteria Criteria::in(Operation operation) const {
  return operation == Operation::kSolve ? *this : Criteria{0, quorum, required};
}

std::size_t Criteria::needed(std::size_t answered) const {
  return quorum > 0 ? quorum : prefer == Preference::kMost ? 1 : answered;
}

bool Criteria::must_accept(std::size_t party) const {
  return (quorum == 0 && prefer != Preference::kMost) ||
         std::ranges::binary_search(required, party);
}

unsigned Criteria::planes() const {
  return sums() ? 1 + static_cast<unsigned>(std::bit_width(top_rating())) : 1;
}

std::uint64_t Criteria::top_rating() const { return RatingUnits(*this).count(scale.most); }

BitVector Criteria::rated_input(const BitVector& set, const Rated& rated) const {
  if (rated.scale != scale) {
    throw InputError(
        fmt::format("a set is rated on the scale {}, and the question's is {}; read it with the "
                    "question's ratings",
                    rated.scale.text(), scale.text()));
  }
  const RatingUnits units(*this);
  BitVector input(input_bits(set.size(), planes()));
  set.for_each_one([&](std::uint64_t rank) {
    std::uint64_t bits = 2 * units.count(scale.least + rated.steps[rank] * scale.step) + 1;
    for (unsigned plane = 0; bits != 0; ++plane, bits /= 2) {
      if (bits % 2 == 1) input.set(plane_start(set.size(), plane) + rank);
    }
  });
  return input;
}

std::string Criteria::total(std::uint64_t key, std::size_t answered) const {
  if (!sums()) return prefer == Preference::kMost ? std::to_string(key) : "";
  const RatingUnits units(*this);
  return scale.decimal(units.base * static_cast<std::int64_t>(answered) +
                       units.unit * static_cast<std::int64_t>(key));
}

}  // namespace dofsp

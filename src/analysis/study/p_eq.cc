#include <algorithm>

#include "analysis/study/study.h"

namespace dofsp::analysis {
namespace {

mpz_class power(unsigned base, unsigned exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

// The score functions under which the first r - 1 levels each hold one item that is not common,
// and level r holds all the rest, summed over r up to `most_levels`.
mpz_class single_file(const StudyCase& study, unsigned most_levels, bool count_orders) {
  mpz_class total;
  mpz_class orders = 1;
  for (unsigned levels = 1; levels <= most_levels; ++levels) {
    mpz_class scores;
    mpz_bin_uiui(scores.get_mpz_t(), study.tau, levels);
    total += scores * orders;
    if (count_orders) orders *= study.size - study.common + 1 - levels;
  }
  return total;
}

mpq_class share_of_all(const mpz_class& count, const StudyCase& study) {
  mpq_class share(count, power(study.tau, study.size));
  share.canonicalize();
  return share;
}

unsigned most_ring_levels(const StudyCase& study) {
  return study.size + 1 - std::max(2U, study.common);
}

}  // namespace

mpq_class exact_p_eq(const StudyCase& study) {
  if (study.setup == Setup::kTwoParty)
    return share_of_all(single_file(study, study.size - study.common, true), study);
  if (study.setup == Setup::kRing)
    return share_of_all(single_file(study, most_ring_levels(study), true), study);
  // The common items all take the worst score in use, and are not a lone last item.
  mpz_class total;
  for (unsigned worst = 1; worst <= study.tau; ++worst) {
    total += power(worst, study.size - study.common);
    if (study.common == 1) total -= power(worst - 1, study.size - 1);
  }
  return share_of_all(total, study);
}

mpq_class printed_ring_p_eq(const StudyCase& study) {
  return share_of_all(single_file(study, most_ring_levels(study), false), study);
}

}  // namespace dofsp::analysis

#include <fmt/format.h>

#include <sstream>
#include <stdexcept>

#include "harness.h"
#include "support/process.h"

namespace dofsp::bench {
namespace {

// The two solve different problems: ECDH needs no public catalog and no third node.
void ecdh_psi() {
  constexpr std::uint64_t kEach = 1 << 12;
  const test::Finished rival =
      test::Process({"node", DOFSP_SOURCE_DIR "/bench/psi.js", std::to_string(kEach)}).wait();
  if (rival.code != 0)
    throw std::runtime_error("psi.js failed; run it through `./dev bench psi`: " + rival.err);
  double seconds = 0;
  Cost cost{1};
  std::istringstream(rival.out) >> seconds >> cost.bytes;
  show("@openmined/psi.js", describe(seconds, cost));

  std::vector<std::string> names(2 * kEach - 1);
  for (std::size_t item = 0; item < names.size(); ++item) names[item] = fmt::format("sku{}", item);
  for (const Scheme scheme : {Scheme::kSieve, Scheme::kShares}) {
    const double time = race({[&] {
      const Catalog catalog = Catalog::of(names);
      const std::vector sets = {catalog.set_of(std::span(names).first(kEach)),
                                catalog.set_of(std::span(names).last(kEach))};
      const Result result = intersect(catalog, sets, {scheme});
      require(result.items == Words{kEach - 1});
      cost = result.cost;
    }})[0];
    show(scheme == Scheme::kSieve ? "dofsp intersect, sieve" : "dofsp intersect, shares",
         describe(time, cost));
  }
}

const Register kPsi("psi: one process, two sets of 4096 names with one in common", ecdh_psi, false);

}  // namespace
}  // namespace dofsp::bench

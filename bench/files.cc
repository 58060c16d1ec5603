#include <fmt/format.h>
#include <fmt/os.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "harness.h"
#include "support/process.h"

namespace dofsp::bench {
namespace {

using test::operator+;  // NOLINT(misc-unused-using-decls): the check misses operators

// It keeps only the first list in memory, and then streams the other files past it.
constexpr const char* kAwk = R"(
FNR == 1 { file++ }
file == 1 { seen[$1] = 1; next }
file <= 4 { if (($1 in seen) && seen[$1] == file - 1) seen[$1] = file; next }
FNR > 1 && ($1 in seen) && seen[$1] == 4 && (best == "" || $2 + 0 < least) { best = $1; least = $2 + 0 }
END { print best })";

// A catalog in random order of score, and four shuffled lists that each hold half of it. The
// worst item is the only common one.
class Files {
 public:
  explicit Files(std::uint32_t rows) : answer_(fmt::format("sku{}\n", rows - 1)) {
    std::mt19937_64 random(1);
    const std::vector<Words> sets = worst_sets(4, rows);
    std::vector<std::uint32_t> order(rows);
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t party = 0; party < 4; ++party) {
      std::ranges::shuffle(order, random);
      lists_.push_back(folder_.path(fmt::format("{}.txt", party)));
      auto list = fmt::output_file(lists_.back());
      std::uint32_t wanted = rows / 2 - 1;
      const auto has = [&](std::size_t holder, std::uint32_t item) {
        return (sets[holder][item / 64] >> (item % 64) & 1) != 0;
      };
      list.print("{}", answer_);
      // The sets fall just short of half, so items that the next party never gets fill them up.
      for (const bool filling : {false, true}) {
        for (const std::uint32_t item : order) {
          const bool fits =
              filling ? !has(party, item) && !has((party + 1) % 4, item) && item % 4 == party
                      : has(party, item);
          if (!fits || item == rows - 1 || wanted == 0) continue;
          list.print("sku{}\n", item);
          --wanted;
        }
      }
      require(wanted == 0);
    }
    std::ranges::shuffle(order, random);
    auto catalog = fmt::output_file(catalog_);
    catalog.print("item,price\n");
    for (const std::uint32_t item : order)
      catalog.print("sku{},{}.{:02}\n", item, item / 100, item % 100);
  }

  [[nodiscard]] double bytes() const {
    double total = 0;
    for (const std::string& path : lists_ + test::Words{catalog_})
      total += std::filesystem::file_size(path);
    return total;
  }

  void run_dofsp() {
    peak = run(
        test::program(test::Words{"solve", "--catalog", catalog_, "--minimize", "price"} + lists_));
  }
  void run_awk() { run(test::Words{"mawk", "-F,", kAwk} + lists_ + test::Words{catalog_}); }

  double peak = 0;

 private:
  double run(const test::Words& command) {
    const auto [out, bytes] = run_measured(command);
    require(out == answer_);
    return bytes;
  }

  test::Scratch folder_;
  std::string catalog_ = folder_.path("catalog.csv");
  test::Words lists_;
  std::string answer_;
};

void whole_program() {
  Files small(1'000'000);
  Files large(10'000'000);
  const std::vector<double> times =
      race({[&] { small.run_dofsp(); }, [&] { large.run_dofsp(); }}, 7);
  const double awk = race({[&] { large.run_awk(); }}, 0)[0];
  show("dofsp, 10^6 rows", fmt::format("{}, peak {:.0f} MB", millis(times[0]), small.peak / 1e6));
  show("dofsp, 10^7 rows", fmt::format("{}, peak {:.0f} MB, files {:.0f} MB", millis(times[1]),
                                       large.peak / 1e6, large.bytes() / 1e6));
  show("mawk, 10^7 rows", millis(awk));
  judge("dofsp / awk", times[1] / awk, 1.0 / 3);
  judge("peak memory / files", large.peak / large.bytes(), 3);
  judge("ten times the rows: time", times[1] / times[0], 12);
  judge("ten times the rows: memory", large.peak / small.peak, 12);
}

const Register kFiles("files: the whole program, a CSV catalog and four lists of half its size",
                      whole_program);

}  // namespace
}  // namespace dofsp::bench

#include <fmt/format.h>

#include <set>

#include "input/catalog/catalogs.h"
#include "input/models/constraints.h"
#include "input/models/grid.h"
#include "input/models/rounding.h"
#include "input/sets/point_reader.h"
#include "input/values/decimal.h"
#include "problem/parts.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

const toml::table& variables_of(const TomlReader& in) {
  if (const toml::node* version = in.root().get("version")) in.version(*version, 1);
  in.allow_only(in.root(), {"minimize", "maximize", "variables", "version"});
  const toml::table& variables = in.table(in.require(in.root(), "variables"));
  if (in.root().contains("minimize") == in.root().contains("maximize")) {
    in.fail(in.root(),
            "a model needs one objective; put minimize = \"...\" or maximize = \"...\" above "
            "[variables]");
  }
  return variables;
}

class ModelCatalog final : public RankedItems {
 public:
  ModelCatalog(const TomlReader& in, const Reporter& report) : grid_(in, variables_of(in)) {
    const bool minimize = in.root().contains("minimize");
    const toml::node& source = *in.root().get(minimize ? "minimize" : "maximize");
    const std::string text = in.string(source);
    try {
      objective_ = translate(text, grid_.vocabulary());
      if (objective_.text.empty()) throw InputError("the objective is empty; write an expression");
      if (objective_.is_condition)
        throw InputError("the objective is a comparison; write just the expression to optimise");
      if (const auto point = rank(minimize ? Goal::kMinimize : Goal::kMaximize)) {
        tell(report, Severity::kWarning,
             fmt::format("{}: part of the objective is undefined at {}, though the whole has a "
                         "value; if that value is not meant, leave the point out of the grid",
                         in.where(source), printable(grid_.name(*point))));
      }
    } catch (const InputError& error) {
      in.fail(source, error.what());
    }
  }

  [[nodiscard]] std::string name(std::uint64_t item) const override { return grid_.name(item); }

  [[nodiscard]] std::string score(std::uint64_t item) const override {
    std::vector<double> values = grid_.values_at(item);
    const double score = settle_whole(Expression(objective_, values).evaluate().number);
    return number_text(
        is_whole(score) ? score : Decimal::parse(fmt::format("{:.12g}", score))->to_double());
  }

  void find(const NameList& names, std::span<std::uint32_t> found,
            DateOrder /*dates*/) const override {
    for (std::size_t i = 0; i < names.size(); ++i)
      found[i] = static_cast<std::uint32_t>(grid_.find(names[i]).value_or(kNoItem));
  }

  [[nodiscard]] Listing listed(const Text& text, const SetOptions& options) const override {
    return read_points(*this, grid_, text, options);
  }

  [[nodiscard]] BitVector satisfying(const Text& text, const SetOptions& options) const override {
    using Notices = std::vector<std::pair<Severity, std::string>>;
    BitVector points(size());
    const auto meet = [&](Range part) {
      Notices notices;
      SetOptions own = options;
      own.report = [&](Severity severity, const std::string& notice) {
        notices.emplace_back(severity, notice);
      };
      std::vector<double> values(grid_.variables().size());
      Constraints constraints(text, grid_.vocabulary(), values, own);
      grid_.for_each(part, values, [&](std::uint64_t point) {
        if (constraints.hold()) points.set(point);
      });
      return notices;
    };
    std::set<std::string> told;
    for (const Notices& notices : in_parts(size(), meet)) {
      for (const auto& [severity, notice] : notices) {
        if (told.insert(notice).second) tell(options.report, severity, notice);
      }
    }
    return points;
  }

 private:
  // Both return the first point at which part of the objective is undefined.
  std::optional<std::uint64_t> score_part(Range part, SortEntry* entries) const {
    std::optional<std::uint64_t> doubtful;
    std::vector<double> values(grid_.variables().size());
    const Expression objective(objective_, values);
    grid_.for_each(part, values, [&](std::uint64_t point) {
      const auto [score, defined] = objective.evaluate();
      if (!defined && !doubtful) doubtful = point;
      if (!std::isfinite(score)) {
        throw InputError(fmt::format(
            "the objective is not finite at {}; change it, or leave that point out of the grid",
            printable(grid_.name(point))));
      }
      entries[point] = {point, key_of(score)};
    });
    return doubtful;
  }

  std::optional<std::uint64_t> rank(Goal goal) {
    LargeBuffer<SortEntry> entries(grid_.size());
    std::optional<std::uint64_t> doubtful;
    for (const auto& point :
         in_parts(grid_.size(), [&](Range part) { return score_part(part, entries.data()); })) {
      if (!doubtful) doubtful = point;
    }
    const auto close = [](std::uint64_t a, std::uint64_t b) {
      return nearly_equal(value_of(a), value_of(b));
    };
    ranking_ = Ranking(std::move(entries), grid_.size(), goal, {.close = close});
    return doubtful;
  }

  void hash_items(Hasher& hasher) const override {
    hasher.add("grid");
    for (const Variable& variable : grid_.variables()) {
      hasher.add(variable.name()).add(variable.size());
      std::vector<double> block;
      for (std::uint64_t i = 0; i < variable.size(); ++i) {
        block.push_back(variable.value(i));
        if (block.size() < 4096 && i + 1 < variable.size()) continue;
        hasher.add(block.data(), block.size() * sizeof(double));
        block.clear();
      }
    }
  }

  Grid grid_;
  Translation objective_;
};

}  // namespace

std::shared_ptr<const RankedItems> model_catalog(const Text& text, const Reporter& report) {
  return std::make_shared<ModelCatalog>(TomlReader(text), report);
}

}  // namespace dofsp
